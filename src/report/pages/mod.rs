//! One file for each kind of result. A page serves its view, its command and the brief.

pub(crate) mod advice;
pub(crate) mod brief;
pub(crate) mod calibration;
pub(crate) mod changes;
pub(crate) mod compare;
pub(crate) mod decision;
pub(crate) mod details;
mod first_sheet;
pub(crate) mod frontier;
pub(crate) mod hiring;
mod measured;
pub(crate) mod output;
pub(crate) mod plan;
pub(crate) mod risk;
pub(crate) mod seek;
pub(crate) mod sensitivity;
mod sources;
pub(crate) mod sweep;
mod terms;
pub(crate) mod two_way;
mod what_was_read;
pub(crate) mod year;

use super::{Block, Page, Tone};
use crate::scenario::Scenario;
use crate::warning::{Caution, ScenarioCaution};

const PLAN_MARKER: char = '●';
const SAFEST_MARKER: char = '▲';
const TODAY_MARKER: char = '◆';
const CURSOR_MARKER: char = '+';

/// The letter that names one of several scenarios, in tables and on their curves.
fn letter(at: usize) -> char {
    char::from(b'A' + (at % 26) as u8)
}

/// A team's other screens are about its year, so one that is about a month says so first.
pub(crate) fn for_one_month(scenario: &Scenario, title: &str) -> String {
    if !scenario.parameters.has_team() {
        return title.to_owned();
    }
    let (first, rest) = crate::text::split_first(title);
    format!("One month: {}{rest}", first.to_lowercase())
}

fn tone_of_change(change: f64) -> Tone {
    if change < 0.0 { Tone::Bad } else { Tone::Good }
}

fn capitalised(text: &str) -> String {
    let (first, rest) = crate::text::split_first(text);
    first.to_uppercase() + rest
}

/// A message as a sentence of its own. A key keeps its spelling.
pub(crate) fn sentence(message: &str) -> String {
    let starts_with_key = message.split(' ').next().is_some_and(|word| word.contains('_'));
    format!(
        "{}.",
        if starts_with_key {
            message.to_owned()
        } else {
            capitalised(message.trim_end_matches('.'))
        }
    )
}

/// With an example's money, a year's amount read as a month's, a lost original or a change that is
/// past, an answer may not be about the user's question at all. So the page says that first.
pub(crate) fn lead_with_doubts(page: &mut Page, scenario: &Scenario) {
    for warning in scenario.warnings() {
        if let Caution::Scenario(
            ScenarioCaution::IllustrativeBase { .. }
            | ScenarioCaution::LostOriginal { .. }
            | ScenarioCaution::PastChange { .. }
            | ScenarioCaution::LooksYearly { .. },
        ) = warning.cause
        {
            page.blocks
                .retain(|block| !matches!(block, Block::Warning(text) if *text == warning.message));
            page.blocks.insert(0, Block::Warning(warning.message));
        }
    }
}
