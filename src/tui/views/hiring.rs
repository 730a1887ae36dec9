//! View 1 over the year: a cursor walks along the hires and the cap that each forces.

use std::io::{self, Write};

use super::view::{Context, Hire, Reply, View, ViewAction, moved};
use super::year_or_month::OfTheYear;
use crate::analysis::forecast::NoForecast;
use crate::analysis::forecast::hiring::Hiring;
use crate::model::{Change, ChangeKind, Parameters};
use crate::report::pages::{hiring, sentence, year};
use crate::report::{Page, columns, csv};
use crate::scenario::Scenario;
use crate::tui::workers::{Following, Lane, Live};

#[derive(Default)]
pub(super) struct Hires {
    live: Live<Scenario, Result<Hiring, NoForecast>>,
    /// A headcount, so that the cursor stays on a team once it is adopted.
    cursor: Option<i64>,
}

impl Hires {
    fn shown(&self) -> Option<(&Scenario, &Hiring)> {
        let (scenario, found) = self.live.shown()?;
        Some((scenario, found.as_ref().ok()?))
    }

    /// The place of the point nearest to the cursor, which starts on today's team.
    fn place(&self, hiring: &Hiring) -> Option<usize> {
        let change = self.cursor.map_or(0, |team| team - hiring.team as i64);
        (0..hiring.points.len()).min_by_key(|at| hiring.points[*at].change.abs_diff(change))
    }

    fn hire(&self) -> Option<Box<Hire>> {
        let (scenario, hiring) = self.shown()?;
        let point = &hiring.points[self.place(hiring)?];
        let change = Change::new(hiring.from, ChangeKind::Engineers, point.change as f64);
        Some(Box::new(Hire {
            basis: scenario.clone(),
            change: (point.change != 0).then_some(change),
            cap: point.cap.map(|(cap, _)| year::cap_to_adopt(cap)),
        }))
    }
}

impl OfTheYear for Hires {
    const LACKING: &str = "Hires over the year need your team and your own budget. T enters them.";

    fn applies(p: &Parameters) -> bool {
        Hiring::applies(p)
    }
}

impl View for Hires {
    fn update(&mut self, context: &Context) {
        self.live.follow(context.scenario.clone(), Some(Lane::View), context.workers, Hiring::of);
    }

    fn page(&self, context: &Context) -> Option<Page> {
        let mut page = Page::titled(hiring::TITLE);
        match self.live.shown() {
            Some((scenario, Ok(found))) => {
                let cursor = self.place(found).filter(|_| context.has_focus);
                page = hiring::page(scenario, found, cursor.map(|at| &found.points[at]));
            }
            Some((_, Err(reason))) => page.warn(sentence(&reason.to_string())),
            None => {}
        }
        Some(page)
    }

    fn result(&mut self) -> &mut dyn Following {
        &mut self.live
    }

    fn needs_plan(&self) -> bool {
        false
    }

    fn move_cursor(&mut self, across: isize, _: isize) -> bool {
        if let Some((_, hiring)) = self.shown().filter(|_| across != 0)
            && let Some(at) = self.place(hiring)
        {
            let point = &hiring.points[moved(at, across, hiring.points.len())];
            self.cursor = Some(hiring.team as i64 + point.change);
        }
        across != 0
    }

    fn act(&mut self, action: ViewAction) -> Reply {
        match (action, self.hire()) {
            (_, None) if self.live.is_stale() => Reply::not_yet(),
            (_, None) => Reply::Say("There is no team here to choose.".to_owned()),
            (ViewAction::Adopt, Some(hire)) => Reply::Hire(hire),
            (_, Some(hire)) => Reply::TryHire(hire),
        }
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        self.shown()
            .map_or(Ok(()), |(scenario, hiring)| csv::write(columns::hiring(scenario, hiring), out))
    }
}
