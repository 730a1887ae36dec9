//! View 5: the tornado.

use std::io::{self, Write};

use super::view::{Context, Question, Reply, View, ViewAction, moved};
use crate::analysis::Measure;
use crate::analysis::sensitivity::{Count, Rank, Sensitivity};
use crate::plan::Plan;
use crate::report::{Page, pages};
use crate::report::{columns, csv};
use crate::scenario::{Kind, Scenario, positive};
use crate::tui::workers::{Following, Lane, Live};

#[derive(Clone, PartialEq)]
struct Request {
    scenario: Scenario,
    /// `None` for the year, which needs no plan.
    plan: Option<Plan>,
    by: f64,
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
        let has_team = context.scenario.parameters.has_team();
        // Spend is the tokens in money, and the year needs a team.
        let is_offered = |rank: &Rank| {
            *rank != Rank::Effect(Measure::Spend) && (has_team || !rank.is_for_the_year())
        };
        let mut offered: Vec<Rank> = Rank::ALL.into_iter().filter(is_offered).collect();
        offered.sort_by_key(|rank| !rank.is_for_the_year());
        self.rank = Some(offered[self.choice % offered.len()]);
        let is_year = self.rank().is_for_the_year();
        if self.live.shown().is_some_and(|(request, _)| request.plan.is_none() != is_year) {
            self.live.forget();
        }
        let plan = context.planned().map(|(_, solution)| solution.plan).filter(|_| !is_year);
        if is_year || plan.is_some() {
            let lane = if is_year { Some(Lane::View) } else { context.lane() };
            let request =
                Request { scenario: context.scenario.clone(), plan, by: self.by.unwrap_or(0.1) };
            self.live.follow(request, lane, context.workers, |request, progress| {
                let (p, by) = (&request.scenario.parameters, request.by);
                match &request.plan {
                    Some(plan) => Sensitivity::of(p, plan, by, Count::Fractions, progress),
                    None => Sensitivity::of_the_year(p, by, progress),
                }
            });
        }
        if let Some((_, study)) = self.live.shown() {
            self.cursor = moved(self.cursor, 0, study.effects.len());
        }
    }

    fn page(&self, context: &Context) -> Option<Page> {
        let (Request { scenario, .. }, study) = self.live.shown()?;
        if self.rank().is_for_the_year() && study.base.year.is_none() {
            let mut page = Page::titled("What moves the year");
            page.warn("The year cannot be worked out. View 0 says why.");
            return Some(page);
        }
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

    fn needs_plan(&self) -> bool {
        !self.rank().is_for_the_year()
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
