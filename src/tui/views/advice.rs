//! View 0 over one month: the verdict, and a cursor over the guesses.

use std::io::{self, Write};

use super::view::{Context, Reply, View, ViewAction, moved};
use crate::analysis::advice::{Advice, GUESSES};
use crate::analysis::forecast::Forecast;
use crate::plan::{NoPlan, Solution};
use crate::report::{Block, Page, Tone, columns, csv, pages};
use crate::scenario::Scenario;
use crate::tui::workers::{Following, Lane, Live};

type Answers = (Result<Advice, NoPlan>, Option<Forecast>);

#[derive(Default)]
pub(super) struct Advisor {
    live: Live<(Scenario, Solution), Answers>,
    /// A place among the guesses, once the cursor has been moved.
    cursor: Option<usize>,
}

impl View for Advisor {
    fn update(&mut self, context: &Context) {
        if let Some(planned) = context.planned() {
            let lane = context.lane().or(context.scenario.parameters.today().map(|_| Lane::View));
            self.live.follow(planned, lane, context.workers, |(scenario, solution), progress| {
                Some((
                    Advice::of(&scenario.parameters, solution, progress)?,
                    Forecast::without_remedies(scenario).ok(),
                ))
            });
        }
        self.cursor = self.cursor.filter(|_| context.has_focus);
    }

    fn page(&self, context: &Context) -> Option<Page> {
        let ((scenario, solution), (advice, _)) = self.live.shown()?;
        let mut page = match advice {
            Ok(advice) => {
                pages::advice::page(scenario, solution, advice, self.cursor, context.room)
            }
            Err(failure) => {
                let mut page = Page::titled("Advice");
                page.warn(format!(
                    "At one end of the ranges there is no plan: {}.",
                    failure.explain(&scenario.money())
                ));
                page
            }
        };
        if !scenario.parameters.ranges.are_about_ai() {
            page.blocks
                .insert(1, Block::Text("a adds the typical ranges.".to_owned(), Tone::Accent));
        }
        page.readout = match self.cursor {
            Some(at) => format!("{} Enter edits its range.", GUESSES[at].spec().help),
            None => "The line is the most output lost over the guesses, and the shading reaches down to the least. ↓ goes to the guesses.".to_owned(),
        };
        Some(page)
    }

    fn result(&mut self) -> &mut dyn Following {
        &mut self.live
    }

    /// Past either end the page scrolls instead.
    fn move_cursor(&mut self, across: isize, down: isize) -> bool {
        let next = match self.cursor {
            None | Some(0) if across + down < 0 => None,
            None => Some(0),
            Some(at) => Some(moved(at, across + down, GUESSES.len())),
        };
        std::mem::replace(&mut self.cursor, next) != next && next.is_some()
    }

    fn act(&mut self, action: ViewAction) -> Reply {
        match (action, self.cursor) {
            (ViewAction::Adopt, _) => Reply::AddRanges,
            (ViewAction::Values, Some(at)) => Reply::EditRange(GUESSES[at]),
            (ViewAction::Values, None) => Reply::Choose,
            _ => Reply::Nothing,
        }
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some(((scenario, _), (Ok(advice), year))) = self.live.shown() else { return Ok(()) };
        csv::write([columns::advice(scenario, advice, year.as_ref())], out)
    }
}
