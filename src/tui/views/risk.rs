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
    wants_today: bool,
    has_today: bool,
    /// A place among the caps, once the cursor has been moved.
    cursor: Option<usize>,
}

impl View for Risk {
    fn update(&mut self, context: &Context) {
        let today = Subject::today(&context.scenario.parameters);
        self.has_today = today.is_some();
        let plan = context
            .solved
            .and_then(|solved| solved.as_ref().ok())
            .map(|solution| Subject::plan(&solution.plan));
        if let Some(subject) = today.filter(|_| self.wants_today).or(plan) {
            self.live.follow(
                (context.scenario.clone(), subject),
                Some(Lane::View),
                context.workers,
                |(scenario, subject), watch| {
                    OverrunStudy::of(&scenario.parameters, *subject, watch)
                },
            );
        }
        self.cursor = self.cursor.filter(|_| context.has_focus);
    }

    fn page(&self, _: &Context) -> Option<Page> {
        let ((scenario, _), study) = self.live.shown()?;
        let mut page = pages::risk::page(scenario, study, self.cursor);
        if self.cursor.is_none() {
            page.readout = "← and → step through the caps, and a adopts one. ↓ scrolls.".to_owned();
        }
        Some(page)
    }

    fn result(&mut self) -> &mut dyn Following {
        &mut self.live
    }

    fn needs_plan(&self) -> bool {
        !(self.wants_today && self.has_today)
    }

    fn move_cursor(&mut self, across: isize, _: isize) -> bool {
        if let Some((_, study)) = self.live.shown().filter(|_| across != 0) {
            self.cursor =
                Some(self.cursor.map_or(0, |cursor| moved(cursor, across, study.caps.len())));
        }
        across != 0
    }

    fn act(&mut self, action: ViewAction) -> Reply {
        if action == ViewAction::Today {
            self.wants_today = true;
            return Reply::Nothing;
        }
        if action == ViewAction::Toggle {
            self.wants_today = self.has_today && !self.wants_today;
            return match self.has_today {
                true => Reply::Nothing,
                false => {
                    Reply::Say("Set Engineers now and Tokens now first, under Team.".to_owned())
                }
            };
        }
        let chosen = self.live.shown().and_then(|((scenario, _), study)| {
            Some((scenario, study.cap_model, study.caps.get(self.cursor?)?))
        });
        let Some((scenario, model, option)) = chosen else {
            return Reply::Choose;
        };
        // The default model would ignore the cap.
        let needs_model = option.spend_cap.is_some() && model != scenario.parameters.risk_model;
        let model = needs_model.then_some((Key::RiskModel, model.into()));
        let values = [(Key::SpendCap, option.spend_cap.into())].into_iter().chain(model).collect();
        self.cursor = None;
        Reply::Adopt(values)
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some(((scenario, _), study)) = self.live.shown() else { return Ok(()) };
        csv::write(
            study.caps.iter().map(|option| columns::cap_option(scenario, study, option)),
            out,
        )
    }
}
