//! Goal seek, answered as the goal is typed.

use super::dialog::{Dialog, Flow, Sheet};
use super::form::{Form, Row};
use crate::analysis::Measure;
use crate::analysis::seek::{self, OutOfReach, Sought};
use crate::model::Parameters;
use crate::report::pages::{self, sentence};
use crate::report::{Page, Room};
use crate::scenario::{Key, Scenario};
use crate::tui::field::Field;
use crate::tui::input::Input;
use crate::tui::state::State;
use crate::tui::workers::{Following, Lane, Live};

const GOAL: usize = 0;
const MEASURE: usize = 1;
const INPUT: usize = 2;

type Question = (Parameters, (Measure, f64), Key);

pub(in crate::tui) struct GoalSeek {
    scenario: Scenario,
    keys: Vec<Key>,
    form: Form,
    answer: Live<Question, Result<Sought, OutOfReach>>,
    /// Enter was pressed, perhaps before the answer was ready.
    is_accepted: bool,
}

impl GoalSeek {
    pub(in crate::tui) fn new(scenario: Scenario, selected: Key) -> Self {
        let matters = |key: &Key| {
            !key.describes_team()
                && !key.is_for_the_year()
                && key.idle_reason(&scenario.parameters).is_none()
        };
        let keys: Vec<Key> = Key::numeric().filter(matters).collect();
        let rows = vec![
            ("Reach", Row::Typed(Field::default(), "a number, such as 50")),
            ("of", Row::Chosen(Measure::ALL.map(Measure::unit).to_vec(), 0)),
            (
                "by changing",
                Row::Chosen(
                    keys.iter().map(|key| key.label()).collect(),
                    keys.iter().position(|key| *key == selected).unwrap_or(0),
                ),
            ),
        ];
        Self {
            scenario,
            keys,
            form: Form { rows, active: GOAL },
            answer: Live::default(),
            is_accepted: false,
        }
    }

    fn question(&self) -> Result<Question, String> {
        let measure = Measure::ALL[self.form.chosen(MEASURE)];
        Ok((
            self.scenario.parameters.clone(),
            (measure, measure.read(self.form.text(GOAL))?),
            self.keys[self.form.chosen(INPUT)],
        ))
    }
}

impl Dialog for GoalSeek {
    fn take(&mut self, input: &Input, _: &mut State) -> Flow {
        self.is_accepted = *input == Input::Enter;
        self.form.take(input);
        if *input == Input::Esc { Flow::Close } else { Flow::Stay }
    }

    fn update(&mut self, state: &mut State) -> Flow {
        let lane = self.scenario.parameters.risk_model.is_slow().then_some(Lane::Dialog);
        match self.question() {
            Ok(question) => {
                self.answer.follow(question, lane, &state.workers, |(p, goal, key), watch| {
                    seek::watched(p, *goal, *key, watch)
                })
            }
            Err(_) => self.answer.forget(),
        }
        let Some(((_, goal, key), Ok(sought))) =
            self.answer.shown().filter(|_| self.is_accepted && !self.answer.is_stale())
        else {
            return Flow::Stay;
        };
        match state.set(&[(*key, sought.value.into())]) {
            Ok(_) => state.say(format!(
                "{} u undoes it.",
                pages::seek::in_words(&self.scenario, *goal, *key, sought, state.unit)
            )),
            Err(problem) => state.complain(sentence(&problem)),
        }
        state.key = *key;
        Flow::Close
    }

    fn sheet(&self, _: &State, room: Room) -> Sheet {
        let mut page = Page::titled("Goal seek");
        match (self.question(), self.answer.progress(), self.answer.shown()) {
            _ if self.form.text(GOAL).is_empty() => {
                page.aside("Type the goal. The answer appears here.")
            }
            (Err(problem), ..) => page.warn(sentence(&problem)),
            (_, Some(percent), _) => page.aside(format!("Searching… {percent}%")),
            (.., Some(((_, goal, key), Ok(sought)))) => {
                page.say(pages::seek::in_words(&self.scenario, *goal, *key, sought, room.unit))
            }
            (.., Some((_, Err(miss)))) => page.warn(sentence(&miss.to_string())),
            (.., None) => {}
        }
        let keys = vec![("↑↓", "row"), ("←→", "choose"), ("Enter", "apply"), ("Esc", "cancel")];
        Sheet { head: self.form.lines(room), page, keys }
    }
}
