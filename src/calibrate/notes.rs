//! The one line of a scenario's notes that says what it was calibrated from.

use super::Measured;
use crate::scenario::examples;
use crate::usage::Measure;

/// The lines in which format 1 recorded what origins now do.
const FORMAT_1_HEADS: [&str; 5] = [
    "Measured: ",
    "From published figures: ",
    "Given at calibration: ",
    "Assumed at calibration: ",
    "Caution at calibration: ",
];
/// Ends the line for an export that names nobody.
const WHOLE_TEAM: &str = "the whole team.";
const PUBLISHED: &str = "Calibrated from published figures.";

/// The user's own notes, and then this calibration's line. An example's notes no longer hold, and
/// an earlier measurement does until there is another.
pub(super) fn rewritten(notes: &str, measured: Option<&Measured>) -> String {
    let is_examples = examples::all().any(|example| example.notes == notes);
    let is_outdated = |line: &str| {
        FORMAT_1_HEADS.iter().any(|head| line.starts_with(head))
            || line == PUBLISHED
            || (measured.is_some() && is_measurement(line))
    };
    let kept = notes.lines().filter(|line| !is_examples && !is_outdated(line));
    let own = measured.map_or(PUBLISHED.to_owned(), measurement);
    kept.chain([own.as_str()]).collect::<Vec<_>>().join("\n")
}

fn head(measure: Measure) -> String {
    format!("Measured from the {} of ", measure.name())
}

fn is_measurement(line: &str) -> bool {
    [Measure::Tokens, Measure::Spend, Measure::Requests]
        .into_iter()
        .filter_map(|measure| line.strip_prefix(&head(measure)))
        .any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()) || rest == WHOLE_TEAM)
}

fn measurement(measured: &Measured) -> String {
    let months: Vec<&str> =
        measured.months.iter().filter_map(|month| month.month.as_deref()).collect();
    let period = match months[..] {
        [] => String::new(),
        [only] => format!(", {only}"),
        [first, .., last] => format!(", {first} to {last}"),
    };
    let whose = match measured.people {
        0 => WHOLE_TEAM.to_owned(),
        1 => format!("1 person{period}."),
        people => format!("{people} people{period}."),
    };
    head(measured.measure) + &whose
}
