//! View 6: the month's bill, for the plan or for today's team, and a cursor over the caps.

use std::io::{self, Write};

use super::view::{Context, Reply, View, ViewAction, moved};
use crate::analysis::overrun::{OverrunStudy, Subject};
use crate::report::{Page, pages};
use crate::report::{columns, csv};
use crate::scenario::{Key, Scenario};
use crate::tui::workers::{Following, Lane, Live};

#[derive(Default)]
pub(super) struct Risk {
    live: Live<(Scenario, Subject), OverrunStudy>,
    /// What the user chose. Until then, the user's own team is judged, and an example's plan.
    chose_today: Option<bool>,
    is_today: bool,
    has_today: bool,
    /// A place among the caps, once the cursor has been moved.
    cursor: Option<usize>,
}

impl View for Risk {
    fn update(&mut self, context: &Context) {
        let today = Subject::today(&context.scenario.parameters);
        self.has_today = today.is_some();
        let is_own = context.scenario.origin(Key::CurrentHeadcount).is_own();
        self.is_today = self.has_today && self.chose_today.unwrap_or(is_own);
        let plan = context
            .solved
            .and_then(|solved| solved.as_ref().ok())
            .map(|solution| Subject::plan(&solution.plan));
        if let Some(subject) = today.filter(|_| self.is_today).or(plan) {
            self.live.follow(
                (context.scenario.clone(), subject),
                Some(Lane::View),
                context.workers,
                |(scenario, subject), progress| {
                    OverrunStudy::of(&scenario.parameters, *subject, progress)
                },
            );
        }
        self.cursor = self.cursor.filter(|_| context.has_focus);
    }

    fn page(&self, context: &Context) -> Option<Page> {
        let ((scenario, _), study) = self.live.shown()?;
        let mut page = pages::risk::page(scenario, study, self.cursor, context.room);
        if self.cursor.is_none() {
            page.readout = "← and → step through the caps, and a adopts one. ↓ scrolls.".to_owned();
        }
        Some(page)
    }

    fn result(&mut self) -> &mut dyn Following {
        &mut self.live
    }

    fn needs_plan(&self) -> bool {
        !self.is_today
    }

    fn move_cursor(&mut self, across: isize, _: isize) -> bool {
        if let Some((_, study)) = self.live.shown().filter(|_| across != 0) {
            self.cursor =
                Some(self.cursor.map_or(0, |cursor| moved(cursor, across, study.caps.len())));
        }
        across != 0
    }

    fn act(&mut self, action: ViewAction) -> Reply {
        if action == ViewAction::Toggle {
            self.chose_today = self.has_today.then_some(!self.is_today);
            return match self.has_today {
                true => Reply::Nothing,
                false => {
                    Reply::Say("Give today's engineers and AI spend first, or press T.".to_owned())
                }
            };
        }
        let chosen = self.live.shown().and_then(|(_, study)| study.caps.get(self.cursor.take()?));
        chosen.map_or(Reply::Choose, |option| {
            Reply::Adopt(vec![(Key::SpendCap, option.spend_cap.into())])
        })
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some(((scenario, _), study)) = self.live.shown() else { return Ok(()) };
        csv::write(
            study.caps.iter().map(|option| columns::cap_option(scenario, study, option)),
            out,
        )
    }
}
