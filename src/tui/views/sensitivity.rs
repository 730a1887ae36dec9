//! View 5: the tornado.

use std::io::{self, Write};

use super::view::{Context, Question, Reply, View, ViewAction, moved};
use crate::analysis::Measure;
use crate::analysis::sensitivity::{Count, Rank, Sensitivity};
use crate::plan::Solution;
use crate::report::{Page, pages};
use crate::report::{columns, csv};
use crate::scenario::{Kind, Scenario, positive};
use crate::tui::workers::{Following, Lane, Live};

#[derive(Clone, PartialEq)]
struct Request {
    scenario: Scenario,
    solution: Solution,
    by: f64,
    is_year: bool,
}

#[derive(Default)]
pub(super) struct Tornado {
    live: Live<Request, Sensitivity>,
    by: Option<f64>,
    /// A place among the rankings that the scenario offers.
    choice: usize,
    rank: Option<Rank>,
    cursor: usize,
}

impl Tornado {
    fn rank(&self) -> Rank {
        self.rank.unwrap_or(Rank::Effect(Measure::Headcount))
    }
}

impl View for Tornado {
    fn update(&mut self, context: &Context) {
        if let Some((scenario, solution)) = context.planned() {
            // Spend is the tokens in money, and the year needs a team.
            let is_offered = |rank: &Rank| match rank {
                Rank::Effect(Measure::Spend) => false,
                _ => !rank.is_for_the_year() || scenario.parameters.today().is_some(),
            };
            let offered: Vec<Rank> = Rank::ALL.into_iter().filter(is_offered).collect();
            self.rank = Some(offered[self.choice % offered.len()]);
            let is_year = self.rank().is_for_the_year();
            if self.live.shown().is_some_and(|(request, _)| request.is_year != is_year) {
                self.live.forget();
            }
            let lane = if is_year { Some(Lane::View) } else { context.lane() };
            let request = Request { scenario, solution, by: self.by.unwrap_or(0.1), is_year };
            self.live.follow(request, lane, context.workers, |request, progress| {
                let Request { scenario, solution, by, .. } = request;
                if request.is_year {
                    return Sensitivity::of_the_year(&scenario.parameters, *by, progress);
                }
                Sensitivity::of(
                    &scenario.parameters,
                    &solution.plan,
                    *by,
                    Count::Fractions,
                    progress,
                )
            });
        }
        if let Some((_, study)) = self.live.shown() {
            self.cursor = moved(self.cursor, 0, study.effects.len());
        }
    }

    fn page(&self, context: &Context) -> Option<Page> {
        let (Request { scenario, .. }, study) = self.live.shown()?;
        Some(pages::sensitivity::page(
            scenario,
            study,
            self.rank(),
            context.has_focus.then_some(self.cursor),
            context.room,
        ))
    }

    fn result(&mut self) -> &mut dyn Following {
        &mut self.live
    }

    /// At either end the page scrolls instead, to the text around the chart.
    fn move_cursor(&mut self, across: isize, down: isize) -> bool {
        let count = self.live.shown().map_or(0, |(_, study)| study.effects.len());
        let next = moved(self.cursor, across + down, count);
        std::mem::replace(&mut self.cursor, next) != next
    }

    fn act(&mut self, action: ViewAction) -> Reply {
        if action == ViewAction::Metric {
            self.choice += 1;
            return Reply::Nothing;
        }
        let advice = "A percentage, such as 25.".to_owned();
        Reply::Ask(Question { title: "How far to move each input".to_owned(), advice })
    }

    fn answer(&mut self, text: &str, _: &Scenario) -> Result<(), String> {
        self.by =
            Some(positive(&format!("{}%", text.trim().trim_end_matches('%')), Kind::Share, "")?);
        Ok(())
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some((_, study)) = self.live.shown() else { return Ok(()) };
        csv::write(study.ranked(self.rank()).map(columns::effect), out)
    }
}
