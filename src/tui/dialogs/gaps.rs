//! Asks for what an import cannot know: the figures that are still an example's, or were assumed.

use super::form::{Form, Row};
use super::team;
use crate::report::Page;
use crate::scenario::{Key, Origin, Reader, Scenario, Setting, Style, show};
use crate::tui::field::Field;

/// The inputs that may be asked for, each with the hint for its field.
const QUESTIONS: [(Key, &str); 6] = [
    (Key::CurrentHeadcount, "those who use no AI too"),
    (Key::Salary, "such as 225k/yr, or 18k for a month"),
    (Key::Budget, "such as 29.5M/yr"),
    (Key::AiBudget, "if it has its own; such as 2.5M/yr"),
    (Key::PeriodStart, "such as 2027-01"),
    (Key::TokenPrice, "such as 0.70"),
];

/// The keys to ask for, and a row for each.
pub(super) fn form(scenario: &Scenario) -> (Vec<Key>, Form) {
    let is_open = |key: Key| match key {
        Key::TokenPrice => scenario.origin(key) == Origin::Example,
        Key::CurrentHeadcount if scenario.parameters.current_headcount.is_none() => true,
        Key::AiBudget | Key::PeriodStart => scenario.origin(key) != Origin::Typed,
        _ => scenario.origin(key).supplied().is_some(),
    };
    let asked = QUESTIONS.into_iter().filter(|(key, ..)| is_open(*key));
    let (keys, rows) = asked
        .map(|(key, hint)| (key, (team::label(key), Row::Typed(Field::default(), hint))))
        .unzip();
    (keys, Form { rows, active: 0 })
}

/// The rows that were filled in, or the first that does not read.
pub(super) fn answers(
    scenario: &Scenario,
    keys: &[Key],
    form: &Form,
) -> Result<Vec<Setting>, (usize, String)> {
    let filled = keys.iter().enumerate().filter(|(row, _)| !form.text(*row).is_empty());
    let answer = |(row, key): (usize, &Key)| {
        Reader::new(scenario, Style::Flag)
            .value(*key, form.text(row))
            .map_err(|error| (row, error.reason()))?;
        Ok(Setting::Parameter(*key, form.text(row).to_owned()))
    };
    filled.map(answer).collect()
}

/// Says what stands if the selected row is left empty.
pub(super) fn page(scenario: &Scenario, selected: Key, problem: Option<&str>) -> Page {
    let mut page = Page::titled("What the export cannot say");
    let value = show::as_given(scenario, selected);
    match (problem, scenario.origin(selected)) {
        (Some(problem), _) => page.warn(problem),
        _ if selected == Key::AiBudget => {
            page.aside("Left empty, AI has whatever the budget leaves after pay.")
        }
        _ if selected == Key::CurrentHeadcount && scenario.parameters.current_headcount.is_none() => {
            page.aside("Bills name nobody. Left empty, there is no forecast of the year until you give it.")
        }
        (_, Origin::Default) if selected == Key::PeriodStart => {
            page.aside("Left empty, the year starts next month.")
        }
        _ if selected == Key::PeriodStart => {
            page.aside(format!("Left empty, the year starts in {value}."))
        }
        (_, Origin::Measured) => page
            .aside(format!("Left empty, it is the {value} people of the export's latest month, and each refresh counts them again. A number that you type stays.")),
        (_, Origin::Example) => page
            .aside(format!("Left empty, it stays an example's {value}, and every answer says so.")),
        _ => page.aside(
            "Left empty, you get the year's total, and can give a budget later.",
        ),
    }
    page
}
