//! View 7: the working.

use std::io::{self, Write};

use super::view::{Context, View};
use crate::plan::Solution;
use crate::report::{Page, pages};
use crate::report::{columns, csv};
use crate::scenario::Scenario;
use crate::tui::workers::{Following, Live};

#[derive(Default)]
pub(super) struct Details {
    live: Live<(Scenario, Solution), ()>,
}

impl View for Details {
    fn update(&mut self, context: &Context) {
        if let Some(planned) = context.planned() {
            self.live.follow(planned, None, context.workers, |_, _| Some(()));
        }
    }

    fn page(&self, context: &Context) -> Option<Page> {
        let ((scenario, solution), ()) = self.live.shown()?;
        Some(Page {
            readout: "↑ and ↓ scroll.".to_owned(),
            ..pages::details::page(scenario, solution, context.room)
        })
    }

    fn result(&mut self) -> &mut dyn Following {
        &mut self.live
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some(((scenario, solution), ())) = self.live.shown() else { return Ok(()) };
        csv::write([columns::solved(scenario, Some(solution))], out)
    }
}
