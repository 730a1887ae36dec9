//! View 1 over the paper's month: a cursor walks along the frontier.

use std::io::{self, Write};

use super::view::{Context, View, moved};
use crate::analysis::frontier::{FrontierStudy, Stop};
use crate::plan::Solution;
use crate::report::{Page, pages};
use crate::report::{columns, csv};
use crate::scenario::Scenario;
use crate::tui::workers::{Following, Live};

#[derive(Default)]
pub(super) struct Month {
    live: Live<(Scenario, Solution), FrontierStudy>,
    /// How many points the cursor is from the plan.
    offset: isize,
}

impl Month {
    /// The places of the plan and of the cursor among the stops.
    fn plan_and_cursor(&self, offset: isize) -> Option<(usize, usize)> {
        let ((_, solution), study) = self.live.shown()?;
        let plan = study.stops.iter().position(|stop| stop.headcount == solution.plan.headcount)?;
        Some((plan, moved(plan, offset, study.stops.len())))
    }
}

impl View for Month {
    fn update(&mut self, context: &Context) {
        if let Some(planned) = context.planned() {
            self.live.follow(
                planned,
                context.lane(),
                context.workers,
                |(scenario, solution), progress| {
                    FrontierStudy::of(&scenario.parameters, solution, progress)
                },
            );
        }
    }

    fn page(&self, context: &Context) -> Option<Page> {
        let ((scenario, solution), study) = self.live.shown()?;
        let cursor = self
            .plan_and_cursor(self.offset)
            .filter(|_| context.has_focus)
            .map(|(_, cursor)| &study.stops[cursor]);
        Some(pages::frontier::page(scenario, solution, study, cursor, context.room))
    }

    fn result(&mut self) -> &mut dyn Following {
        &mut self.live
    }

    fn move_cursor(&mut self, across: isize, down: isize) -> bool {
        if let Some((plan, cursor)) = self.plan_and_cursor(self.offset + across + down) {
            self.offset = cursor as isize - plan as isize;
        }
        true
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some(((scenario, solution), study)) = self.live.shown() else { return Ok(()) };
        let row = |stop: &Stop| columns::frontier_stop(scenario, &solution.plan, stop);
        csv::write(study.stops.iter().map(row), out)
    }
}
