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
    measures: Vec<Measure>,
    form: Form,
    answer: Live<Question, Result<Sought, OutOfReach>>,
    /// Enter was pressed, perhaps before the answer was ready.
    is_accepted: bool,
}

impl GoalSeek {
    pub(in crate::tui) fn new(scenario: Scenario, selected: Key) -> Self {
        let has_team = scenario.parameters.today().is_some();
        let matters = |key: &Key| {
            let p = &scenario.parameters;
            let moves_plan =
                !key.describes_team() && !key.is_for_the_year() && key.idle_reason(p).is_none();
            moves_plan || (has_team && key.moves_the_year(p) && *key != Key::CurrentSpend)
        };
        let measures: Vec<Measure> =
            Measure::ALL.into_iter().filter(|it| has_team || !it.needs_a_team()).collect();
        // An input that cannot move the plan opens on a figure that it does move.
        let first =
            measures.iter().position(|it| it.is_for_the_year() == selected.moves_only_the_year());
        let keys: Vec<Key> = Key::numeric().filter(matters).collect();
        let rows = vec![
            ("Reach", Row::Typed(Field::default(), "a number, such as 50")),
            ("of", Row::choice(measures.iter().map(|it| it.unit()).collect(), first.unwrap_or(0))),
            (
                "by changing",
                Row::choice(
                    keys.iter().map(|key| key.label()).collect(),
                    keys.iter().position(|key| *key == selected).unwrap_or(0),
                ),
            ),
        ];
        Self {
            scenario,
            keys,
            measures,
            form: Form { rows, active: GOAL },
            answer: Live::default(),
            is_accepted: false,
        }
    }

    fn question(&self) -> Result<Question, String> {
        let measure = self.measures[self.form.chosen(MEASURE)];
        Ok((
            self.scenario.parameters.clone(),
            (measure, measure.read(self.form.text(GOAL), &self.scenario)?),
            self.keys[self.form.chosen(INPUT)],
        ))
    }
}

impl Dialog for GoalSeek {
    fn handle_input(&mut self, input: &Input, _: &mut State) -> Flow {
        self.is_accepted = *input == Input::Enter;
        self.form.handle_input(input);
        if *input == Input::Esc { Flow::Close } else { Flow::Stay }
    }

    fn update(&mut self, state: &mut State) -> Flow {
        let is_for_the_year = self.measures[self.form.chosen(MEASURE)].is_for_the_year();
        let lane = (self.scenario.parameters.risk_model.is_slow() || is_for_the_year)
            .then_some(Lane::Dialog);
        match self.question() {
            Ok(question) => {
                self.answer.follow(question, lane, &state.workers, |(p, goal, key), progress| {
                    seek::with_progress(p, *goal, *key, progress)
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
        (state.key, state.term) = (*key, None);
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
