//! Entering the team's figures, with the answer as they are typed.

use super::dialog::{Dialog, Flow, Sheet};
use super::form::{Form, Row};
use super::prompt::unused_name;
use crate::analysis::forecast::{Forecast, NoForecast};
use crate::calibrate::start;
use crate::report::pages::{decision, sentence};
use crate::report::{Page, Room};
use crate::scenario::{Key, Scenario, Style};
use crate::text::TokenUnit;
use crate::tui::field::Field;
use crate::tui::input::Input;
use crate::tui::state::State;
use crate::tui::workers::{Following, Lane, Live};

const QUESTIONS: [(Key, &str, &str); 8] = [
    (Key::CurrentHeadcount, "Engineers today", "such as 120"),
    (Key::Salary, "Full cost of one", "such as 225k/yr, or 18k for a month"),
    (Key::CurrentSpend, "AI bill last month", "the whole team's, without seat fees; such as 96k"),
    (Key::Budget, "Budget, pay and AI", "optional; such as 29.5M/yr"),
    (Key::SpendGrowth, "AI growth a month", "optional; such as 12%"),
    (Key::AiBudget, "Budget for AI alone", "optional; such as 2.5M/yr"),
    (Key::PeriodStart, "Budget year starts", "optional; such as 2027-01"),
    (Key::SpendCap, "Cap on each, a month", "optional; one that held last month, such as 1500"),
];
/// What a form calls the input, so that the import asks for it in the same words.
pub(super) fn label(key: Key) -> &'static str {
    QUESTIONS.iter().find(|(asked, ..)| *asked == key).map_or(key.label(), |(_, label, _)| label)
}

/// The first questions, which need an answer.
const REQUIRED: usize = 3;
const NAME: usize = QUESTIONS.len();

pub(in crate::tui) struct TeamForm {
    form: Form,
    /// The scenario so far, or the row at fault and why.
    scenario: Result<Scenario, (usize, String)>,
    answer: Live<Scenario, Result<Forecast, NoForecast>>,
    /// A fault is not shown while its row is being typed, unless Enter was pressed on it.
    was_entered: bool,
}

impl TeamForm {
    pub(in crate::tui) fn new(state: &State) -> Self {
        let mut rows: Vec<_> = QUESTIONS
            .iter()
            .map(|(_, label, hint)| (*label, Row::Typed(Field::default(), hint)))
            .collect();
        rows.push((
            "Name",
            Row::Typed(Field::offering(&state.workspace.free_name("Our team")), ""),
        ));
        Self {
            form: Form { rows, active: 0 },
            scenario: Err((0, String::new())),
            answer: Live::default(),
            was_entered: false,
        }
    }

    fn read(&self, state: &State) -> Result<Scenario, (usize, String)> {
        let given = |(row, (key, ..)): (usize, &(Key, &str, &str))| {
            Some((*key, self.form.text(row).to_owned())).filter(|(_, text)| !text.is_empty())
        };
        let answers: Vec<_> = QUESTIONS.iter().enumerate().filter_map(given).collect();
        let scenario =
            start("", &answers, &[], Style::Editor(TokenUnit::Money)).map_err(|error| {
                let row =
                    QUESTIONS.iter().position(|(key, ..)| Some(*key) == error.key()).unwrap_or(0);
                (row, error.reason().replace(", or none", ""))
            })?;
        let is_missing = |row: &usize| {
            self.form.text(*row).is_empty() || !scenario.origin(QUESTIONS[*row].0).is_given()
        };
        if let Some(row) = (0..REQUIRED).find(is_missing) {
            return Err((row, String::new()));
        }
        Ok(scenario.named(
            unused_name(state, self.form.text(NAME), false).map_err(|problem| (NAME, problem))?,
        ))
    }

    /// Enter finishes on the last row, or on an optional one that is left empty.
    fn would_finish(&self) -> bool {
        let row = self.form.active;
        row == NAME || (row >= REQUIRED && self.form.text(row).is_empty())
    }

    fn enter(&mut self, state: &mut State) -> Flow {
        let (row, is_last) = (self.form.active, self.would_finish());
        match &self.scenario {
            Ok(scenario) if is_last => {
                state.add(scenario.clone());
                state.say("Added, and not yet saved: s saves it.");
                return Flow::Close;
            }
            Err((at_fault, _)) if is_last || *at_fault == row => self.form.active = *at_fault,
            _ => self.form.active += 1,
        }
        Flow::Stay
    }
}

impl Dialog for TeamForm {
    fn handle_input(&mut self, input: &Input, state: &mut State) -> Flow {
        self.was_entered = *input == Input::Enter;
        match input {
            Input::Esc => return Flow::Close,
            Input::Enter => return self.enter(state),
            _ => self.form.handle_input(input),
        }
        self.scenario = self.read(state);
        Flow::Stay
    }

    fn update(&mut self, state: &mut State) -> Flow {
        if let Ok(scenario) = &self.scenario {
            self.answer.follow(
                scenario.clone(),
                Some(Lane::Dialog),
                &state.workers,
                |scenario, _| Some(Forecast::without_remedies(scenario)),
            );
        } else {
            self.answer.forget();
        }
        Flow::Stay
    }

    fn sheet(&self, _: &State, room: Room) -> Sheet {
        let mut page = Page::titled("Your team");
        match (&self.scenario, self.answer.shown()) {
            (Err((row, problem)), _) if !problem.is_empty() && (self.was_entered || *row != self.form.active) => {
                page.warn(sentence(&format!("{}: {problem}", self.form.rows[*row].0)))
            }
            (Err(_), _) => page.aside("The answer appears here once the first three are filled in. Amounts are for a month, unless they end in /yr."),
            (Ok(_), _) if self.answer.is_stale() => page.aside("Working it out…"),
            (Ok(_), None) | (Ok(_), Some((_, Err(NoForecast::NoTeam)))) => {}
            (Ok(_), Some((scenario, year))) => {
                scenario.warnings().into_iter().for_each(|warning| page.warn(warning.message));
                decision::standing(scenario, year, &mut page);
            }
        }
        let keys = vec![
            ("Enter", if self.would_finish() { "finish" } else { "next" }),
            ("↑↓", "row"),
            ("Esc", "cancel"),
        ];
        Sheet { head: self.form.lines(room), page, keys }
    }
}
