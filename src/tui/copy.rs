//! Copying a summary to the clipboard: a team's decision, or else the plan.

use super::answers::Solved;
use super::state::{Request, State};
use super::workers::Lane;
use crate::analysis::decision::Decision;
use crate::report::pages::{decision, plan};
use crate::report::{Page, Room, layout};
use crate::scenario::Scenario;

/// The text, or why there is none.
pub(super) type Summary = Result<String, &'static str>;

/// Wide enough that no paragraph is broken, as it will be pasted into a message.
const WIDTH: usize = 10_000;

impl State {
    pub(super) fn copy(&mut self, scenario: Scenario) {
        let (room, is_year) = (self.room(WIDTH, None), self.is_about_the_year());
        if let Some(solved) = self.answers.plan(&scenario.parameters).filter(|_| !is_year) {
            return self.send(of_the_plan(&scenario, &solved, room));
        }
        let solve = self.answers.solver(&scenario.parameters);
        self.copying = Some(self.workers.start(Lane::Plan, move |progress| match is_year {
            true => Some(of_the_decision(&scenario, &Decision::of(&scenario, progress)?, room)),
            false => Some(of_the_plan(&scenario, &solve(), room)),
        }));
        self.say("The summary will be copied once it is worked out.");
    }

    pub(super) fn copy_once_ready(&mut self) {
        if let Some(summary) = self.copying.as_ref().and_then(|task| task.take()) {
            self.send(summary);
        }
    }

    fn send(&mut self, summary: Summary) {
        self.copying = None;
        match summary {
            Ok(text) => {
                self.requests.push(Request::Copy(text));
                self.say(
                    "Asked your terminal to copy the summary. If nothing arrives, e writes a file.",
                );
            }
            Err(problem) => self.complain(problem),
        }
    }
}

fn of_the_plan(scenario: &Scenario, solved: &Solved, room: Room) -> Summary {
    let solution = solved.as_ref().map_err(|_| "There is no plan to copy.")?;
    let (mut lines, units) = (vec![scenario.title()], &scenario.units(room.unit));
    lines.extend(plan::in_words(scenario, solution, units));
    let warnings = plan::warnings(scenario, Some(solution));
    lines.extend(warnings.iter().map(|warning| format!("Warning: {}", warning.message_in(units))));
    Ok(lines.join("\n"))
}

fn of_the_decision(scenario: &Scenario, found: &Decision, room: Room) -> Summary {
    let mut page = Page { title: scenario.title(), ..decision::answers(scenario, found) };
    decision::warnings(scenario, &found.year).into_iter().for_each(|it| page.warn(it.message));
    let mut bytes = Vec::new();
    layout::write(&page, room, WIDTH, &mut bytes).map_err(|_| "The summary could not be made.")?;
    Ok(String::from_utf8_lossy(&bytes).trim_end().to_owned())
}
