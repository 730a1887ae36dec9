//! What older formats did not record, inferred from what they did.

use std::collections::HashMap;

use super::key::Key;
use super::record::Scenario;
use crate::model::Origin;
use crate::model::{Parameters, Regime};

/// The lines that a format-1 calibration wrote in the notes, and the origin of what each lists.
const NOTE_HEADS: [(&str, Origin); 3] = [
    ("Assumed at calibration: ", Origin::Assumed),
    ("From published figures: ", Origin::Published),
    ("Measured: ", Origin::Measured),
];
/// The notes give three digits or more. A value farther off than this has since been edited.
const NOTED_PRECISION: f64 = 0.006;

/// Formats 1 and 2 do not say whose the range of growth is. It is the program's if growth itself is,
/// or if it is just what release 0.2.0 gave a typed growth.
pub(super) fn has_format_2_range(scenario: &Scenario) -> bool {
    let p = &scenario.parameters;
    let Some(ends) = p.ranges.spend_growth else { return false };
    let growth = p.year.spend_growth;
    let released = [(growth - 0.05).min(0.0), (growth + 0.05).max(0.0)];
    matches!(scenario.origin(Key::SpendGrowth), Origin::Measured | Origin::Assumed)
        || (0..2).all(|end| (ends[end] - Key::SpendGrowth.clamp(released[end])).abs() < 1e-9)
}

/// Format 1 has no origins. They follow from the notes, and from the example of the same name.
pub(super) fn infer_origins(scenario: &mut Scenario, example: Option<&Scenario>) {
    let (p, mut origins) = (&scenario.parameters, HashMap::new());
    for (head, origin) in NOTE_HEADS {
        for line in scenario.notes.lines().filter_map(|line| line.strip_prefix(head)) {
            for key in Key::all().filter(|key| is_listed(line, *key, scenario)) {
                // A calibration listed a stand-in budget or salary among its assumptions.
                let is_stand_in = matches!(key, Key::Budget | Key::Salary | Key::TokenPrice);
                let is_examples = is_stand_in && origin == Origin::Assumed;
                origins.insert(key.target(), if is_examples { Origin::Example } else { origin });
            }
        }
    }
    // A guess that the user gave was listed among the assumptions too.
    for line in
        scenario.notes.lines().filter_map(|line| line.strip_prefix("Given at calibration: "))
    {
        for key in Key::all().filter(|key| is_listed(line, *key, scenario)) {
            origins.remove(&key.target());
        }
    }
    if let Some(example) = example {
        for key in Key::stored().filter(|key| key.value(p) == key.value(&example.parameters)) {
            if example.origin(key).is_given() {
                origins.insert(key, example.origin(key));
            }
        }
    }
    if p.token_price == Parameters::BASELINE.token_price {
        origins.insert(Key::TokenPrice, Origin::Example);
    }
    for key in Key::stored() {
        scenario.set_origin(key, origins.get(&key).copied().unwrap_or(Origin::Typed));
    }
}

/// Whether `line` lists the key with the value that it still has.
fn is_listed(line: &str, key: Key, scenario: &Scenario) -> bool {
    let p = &scenario.parameters;
    if key == Key::Regime && line.contains("the proportional regime") {
        return p.regime == Regime::Proportional;
    }
    let Some((_, rest)) = line.split_once(&format!("{key} ")) else { return false };
    let end = [", ", "; ", " (", ". "].iter().filter_map(|mark| rest.find(mark)).min();
    let noted = rest[..end.unwrap_or(rest.len())].trim_end_matches('.');
    key.read(noted, &scenario.currency).is_ok_and(|noted| match noted.number().zip(p.get(key)) {
        Some((noted, now)) => (noted - now).abs() <= NOTED_PRECISION * now,
        None => noted == key.value(p),
    })
}
