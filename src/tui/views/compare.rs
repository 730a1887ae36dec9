//! View 4: side by side, the marked scenarios, a scenario and its what-ifs, or an edit and its
//! saved self.

use std::io::{self, Write};

use super::view::{Context, Reply, View, ViewAction, moved};
use crate::analysis::forecast::Forecast;
use crate::analysis::forecast::hiring::Hiring;
use crate::plan::is_instant;
use crate::report::Page;
use crate::report::pages::compare::hires::{self, Hires};
use crate::report::pages::compare::{self, Compared};
use crate::report::{columns, csv};
use crate::scenario::Scenario;
use crate::tui::memo::Memo;
use crate::tui::workers::{Following, Lane, Live};
use crate::tui::workspace::Id;

#[derive(Default)]
pub(super) struct Compare {
    live: Live<Vec<Scenario>, Vec<Compared>>,
    known: Memo<Scenario, Compared>,
    hires: Live<Vec<Scenario>, Vec<Hires>>,
    known_hires: Memo<Scenario, Hires>,
    offers_hires: bool,
    shows_hires: bool,
    /// The entries compared, base first.
    order: Vec<Id>,
    /// Columns scrolled out to the left, and how many can be.
    skip: usize,
    hidden: usize,
}

impl Compare {
    /// The selected scenario's column. Beside its saved self it has none of its own.
    fn selected(&self, context: &Context) -> Option<usize> {
        let id = context.workspace.current()?.id;
        self.order.iter().position(|it| *it == id).filter(|_| self.order.len() > 1)
    }

    /// Each curve costs several forecasts, so they are worked out only while on show.
    fn follow_hires(&mut self, scenarios: &[Scenario], context: &Context) {
        self.offers_hires = scenarios.iter().any(|it| Hiring::applies(&it.parameters));
        self.shows_hires &= self.offers_hires;
        if !self.shows_hires {
            return self.hires.forget();
        }
        let known = self.known_hires.clone();
        self.hires.follow(
            scenarios.to_vec(),
            Some(Lane::View),
            context.workers,
            move |all, progress| {
                let curves = all.iter().enumerate().map(|(at, it)| {
                    let share =
                        |done: usize, total: usize| progress(at * total + done, all.len() * total);
                    if !Hiring::applies(&it.parameters) {
                        return Some(None);
                    }
                    known.get_or(it, || Hiring::of(it, &share).map(Some))
                });
                curves.collect()
            },
        );
    }

    fn scenarios(&mut self, context: &Context) -> Vec<Scenario> {
        let current = context.workspace.current();
        let mut entries = context.workspace.compared();
        let base = entries.iter().position(|entry| Some(entry.id) == context.base);
        entries.rotate_left(base.unwrap_or(0));
        self.order = entries.iter().map(|entry| entry.id).collect();
        if entries.len() > 1 {
            return entries.iter().filter_map(|entry| entry.scenario.clone()).collect();
        }
        let saved = current
            .and_then(|entry| entry.saved.clone())
            .map(|saved| saved.named("Saved".to_owned()));
        saved.into_iter().chain([context.scenario.clone().named("Edited".to_owned())]).collect()
    }
}

impl View for Compare {
    fn update(&mut self, context: &Context) {
        let scenarios = self.scenarios(context);
        self.follow_hires(&scenarios, context);
        let lane = scenarios
            .iter()
            .any(|it| !is_instant(&it.parameters) || it.parameters.today().is_some())
            .then_some(Lane::View);
        // The selected scenario's plan is on its way, and is not solved a second time.
        if context.solved.is_some() {
            let known = self.known.clone();
            let solvers: Vec<_> =
                scenarios.iter().map(|it| context.answers.solver(&it.parameters)).collect();
            self.live.follow(scenarios, lane, context.workers, move |scenarios, progress| {
                let columns = scenarios.iter().zip(solvers).enumerate().map(|(at, (it, solve))| {
                    let share = |done: usize, total: usize| {
                        progress(at * total + done, scenarios.len() * total)
                    };
                    known.get_or(it, || Compared::new(it.clone(), share(0, 1).then(solve)?, &share))
                });
                columns.collect()
            });
        }
        let Some((_, scenarios)) = self.live.shown() else { return };
        let others_in_sight = compare::columns_within(context.room.width) - 1;
        self.hidden = scenarios.len().saturating_sub(others_in_sight + 1);
        // While the user edits, the column that changes stays in sight.
        if let Some(at) = self.selected(context).filter(|at| *at > 0 && !context.has_focus) {
            self.skip = self.skip.clamp(at.saturating_sub(others_in_sight), at - 1);
        }
        self.skip = self.skip.min(self.hidden);
    }

    fn page(&self, context: &Context) -> Option<Page> {
        if self.shows_hires {
            let (scenarios, curves) = self.hires.shown()?;
            let mut page = hires::page(scenarios, curves);
            page.readout =
                "Each line is the loosest cap that holds the year. m goes back.".to_owned();
            return Some(page);
        }
        let (_, scenarios) = self.live.shown()?;
        let options = compare::Options {
            skip: self.skip,
            selected: self.selected(context),
            shows_chart: context.is_zoomed,
        };
        let mut page = compare::page(scenarios, options, context.room);
        page.readout = match self.hidden {
            _ if context.is_zoomed && self.offers_hires => {
                "z goes back to the table, and m charts the room to hire."
            }
            _ if context.is_zoomed => "z goes back to the table.",
            0 if self.offers_hires => {
                "[ and ] select, Enter edits, Space marks, and m charts the room to hire."
            }
            0 => "[ and ] select a scenario, Enter edits it, and Space marks it for this view.",
            _ if self.offers_hires => {
                "← and → scroll to the other scenarios, and m charts the room to hire."
            }
            _ => "← and → scroll to the other scenarios.",
        }
        .to_owned();
        Some(page)
    }

    fn result(&mut self) -> &mut dyn Following {
        if self.shows_hires { &mut self.hires } else { &mut self.live }
    }

    fn needs_plan(&self) -> bool {
        false
    }

    fn is_behind(&self, context: &Context) -> bool {
        context.solved.is_none()
    }

    fn move_cursor(&mut self, across: isize, _: isize) -> bool {
        self.skip = moved(self.skip, across, self.hidden + 1);
        across != 0
    }

    fn act(&mut self, action: ViewAction) -> Reply {
        match action {
            ViewAction::Metric if self.offers_hires => self.shows_hires ^= true,
            ViewAction::Metric => {
                return Reply::Say(
                    "The room to hire needs your team and its budget. T enters them.".to_owned(),
                );
            }
            _ => {}
        }
        Reply::Nothing
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some((_, scenarios)) = self.live.shown() else { return Ok(()) };
        csv::write(
            scenarios.iter().map(|it| {
                columns::compared(
                    &it.scenario,
                    it.solution.as_ref().ok(),
                    it.forecast().map(Forecast::outcome),
                )
            }),
            out,
        )
    }
}
