//! View 2: output against tokens, for teams that the user may choose.

use std::io::{self, Write};

use super::view::{Context, Question, Reply, View, ViewAction};
use crate::analysis::teams::{TeamsStudy, lean_and_large};
use crate::math::round::{step_at_least, tidy};
use crate::plan::Solution;
use crate::report::{Page, pages};
use crate::report::{columns, csv};
use crate::scenario::{Key, Scenario};
use crate::tui::workers::{Following, Live};

/// About how many steps the cursor takes to cross the chart.
const CURSOR_STEPS: f64 = 60.0;
/// More curves than these and the plan's cannot be told apart.
const MOST_TEAMS: usize = 3;

#[derive(Default)]
pub(super) struct Output {
    live: Live<(Scenario, Solution, Vec<u64>), TeamsStudy>,
    /// The teams beside the plan; empty to have them chosen.
    teams: Vec<u64>,
    /// The cursor's place in MTok. Until the user moves it, it stands on the plan.
    cursor: Option<f64>,
}

impl Output {
    fn cursor(&self) -> Option<f64> {
        let ((_, solution, _), study) = self.live.shown()?;
        Some(
            self.cursor
                .filter(|tokens| *tokens <= study.most_tokens)
                .unwrap_or(solution.plan.tokens),
        )
    }
}

impl View for Output {
    fn update(&mut self, context: &Context) {
        if let Some((scenario, solution)) = context.planned() {
            let teams = if self.teams.is_empty() {
                lean_and_large(&scenario.parameters, &solution)
            } else {
                self.teams.clone()
            };
            self.live.follow(
                (scenario, solution, teams),
                context.lane(),
                context.workers,
                |(scenario, solution, teams), progress| {
                    TeamsStudy::of(&scenario.parameters, solution, teams, progress)
                },
            );
        }
    }

    fn page(&self, context: &Context) -> Option<Page> {
        let ((scenario, solution, _), study) = self.live.shown()?;
        Some(pages::output::page(
            scenario,
            solution,
            study,
            self.cursor().filter(|_| context.has_focus),
            context.room,
        ))
    }

    fn result(&mut self) -> &mut dyn Following {
        &mut self.live
    }

    fn move_cursor(&mut self, across: isize, _: isize) -> bool {
        if let Some((tokens, (_, study))) =
            self.cursor().zip(self.live.shown()).filter(|_| across != 0)
        {
            let step = step_at_least(study.most_tokens / CURSOR_STEPS);
            let steps = ((tokens / step).round() + across as f64)
                .max(0.0)
                .min((study.most_tokens / step).floor());
            self.cursor = Some(tidy(steps * step));
        }
        across != 0
    }

    fn act(&mut self, _: ViewAction) -> Reply {
        Reply::Ask(Question {
            title: "Teams to show beside the plan".to_owned(),
            advice: "Headcounts such as 24 50. Leave it empty for a lean and a large team."
                .to_owned(),
        })
    }

    fn answer(&mut self, text: &str, _: &Scenario) -> Result<(), String> {
        let words = text.split([' ', ',', ';']).filter(|word| !word.is_empty() && *word != "and");
        let read = |word: &str| {
            Key::MinHeadcount.read(word, "").map_err(|error| format!("{word}: {}", error.reason()))
        };
        let teams: Vec<u64> = words
            .map(|word| Ok(read(word)?.number().unwrap_or(1.0) as u64))
            .collect::<Result<_, String>>()?;
        if teams.len() > MOST_TEAMS {
            return Err(format!("give at most {MOST_TEAMS} teams"));
        }
        self.teams = teams;
        Ok(())
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some(((scenario, ..), study)) = self.live.shown() else { return Ok(()) };
        let rows = study.teams.iter().flat_map(|team| {
            let in_sight = team.curve.iter().filter(|point| point.0 <= study.most_tokens);
            in_sight.map(|point| columns::team_point(scenario, team, *point))
        });
        csv::write(rows, out)
    }
}
