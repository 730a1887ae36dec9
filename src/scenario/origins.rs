//! The `[origins]` table, which ends a file. Each line says where a figure came from and what it was
//! then, as in `spend_growth = "measured: 0.04"`. A figure that is now anything else was edited in
//! the file, so it is the user's.

use super::changes;
use super::contents::Contents;
use super::editing::plain;
use super::key::Key;
use super::reader::{Reader, Style};
use super::record::Scenario;
use super::setters;
use super::spec::Kind;
use super::spelling::{as_text, value_text};
use super::vendors::{self, Term};
use crate::math::round::tidy;
use crate::model::{Change, Ends, Origin, part_hire, whole_team};
use crate::text::canonical;
use crate::text::number::round_to;

pub(super) const HEADING: &str = "\n# Where each figure came from, and what it was then. Change one above, and it becomes yours.\n";
/// The line for a range of growth that the program supplied.
pub(super) const GROWTH_RANGE: &str = "growth_range";
/// The line for today's headcount with the fraction of a hire that rounding left out.
const EXACT_HEADCOUNT: &str = "exact_headcount";
/// How the line for a change that the program made starts.
const CHANGE: &str = "change_";
/// Fewer digits than these are a new figure and not a rounding: 96,000 for 96,123 is an edit.
const LEAST_DIGITS: usize = 3;

/// The table for a file that states its values under these `keys`.
pub(super) fn table(scenario: &Scenario, keys: impl Iterator<Item = Key>) -> Contents {
    let (p, mut table) = (&scenario.parameters, Contents::new());
    let mut add = |name: String, origin: Origin, value: Option<String>| {
        let line = origin.supplied().zip(value).map(|(origin, value)| format!("{origin}: {value}"));
        table.extend(line.map(|line| (name, line.into())));
    };
    for key in keys {
        add(key.name().to_owned(), scenario.origin(key), value_text(scenario, key, key.value(p)));
    }
    if let Some([low, high]) = p.supplied_growth_range() {
        let parts =
            [low, p.year.spend_growth, high].map(|it| as_text(scenario, Key::SpendGrowth, it));
        let is_measured = scenario.origin(Key::SpendGrowth) == Origin::Measured;
        let origin = if is_measured { Origin::Measured } else { Origin::Assumed };
        add(GROWTH_RANGE.to_owned(), origin, Some(parts.join("..")));
    }
    if let Some(headcount) = p.current_headcount.filter(|_| p.year.part_hire != 0.0) {
        let exact = plain(tidy(headcount as f64 + p.year.part_hire));
        add(EXACT_HEADCOUNT.to_owned(), Origin::Assumed, Some(exact));
    }
    for vendor in &p.year.vendors {
        add(
            canonical(&Term::Share.path(&vendor.name)),
            vendor.share_origin,
            Some(plain(vendor.share)),
        );
    }
    for (at, change) in p.year.changes.iter().enumerate() {
        add(format!("{CHANGE}{}", at + 1), change.origin, Some(without_note(change)));
    }
    for (month, actual) in &p.year.actuals {
        add(
            month.to_string(),
            actual.origin,
            value_text(scenario, Key::CurrentSpend, actual.bill.into()),
        );
    }
    table
}

/// Takes one line of the table. `growth_range` is the one under `[ranges]`, as it is written there.
/// A line with no value, as format 2 wrote them, holds whatever the figure is now.
pub(super) fn read_line(
    scenario: &mut Scenario,
    name: &str,
    line: &str,
    growth_range: Option<Ends>,
) -> Result<(), String> {
    let (word, then) = line.split_once(':').map_or((line, None), |(word, then)| (word, Some(then)));
    let origin = Origin::SUPPLIED.into_iter().find(|origin| origin.name() == canonical(word));
    let origin = origin.ok_or("an origin must be example, published, assumed or measured")?;
    let reader = Reader::new(scenario, Style::File);
    if let Ok(month) = name.parse() {
        let then = then.map(|text| reader.actual(text).ok().flatten());
        if let Some(actual) = scenario.parameters.year.actuals.get_mut(&month)
            && then.is_none_or(|then| then.is_some_and(|then| is_rounding(then, actual.bill)))
        {
            actual.origin = origin;
        }
    } else if canonical(name) == GROWTH_RANGE {
        let then = then.and_then(|text| reader.ranged(Key::SpendGrowth, text).ok());
        if let (Some(then), Some(now)) = (then, growth_range)
            && let Some(growth_then) = then.value
            && (0..2).all(|end| is_rounding(then.ends[end], now[end]))
        {
            let p = &mut scenario.parameters;
            p.ranges.spend_growth = None;
            let growth = p.year.spend_growth;
            let ends =
                if is_rounding(growth_then, growth) { now } else { setters::growth_range(growth) };
            p.supply_range(Key::SpendGrowth, ends);
        }
    } else if canonical(name) == EXACT_HEADCOUNT {
        let exact = then.and_then(|text| text.trim().parse::<f64>().ok());
        let p = &mut scenario.parameters;
        if let Some(exact) =
            exact.filter(|it| *it >= 0.5 && p.current_headcount == Some(whole_team(*it)))
        {
            p.year.part_hire = part_hire(exact);
        }
    } else if canonical(name).starts_with(CHANGE) {
        let mut all = scenario.parameters.year.changes.iter_mut();
        if let Some(change) =
            all.find(|it| then.is_some_and(|then| then.trim() == without_note(it)))
        {
            change.origin = origin;
        }
    } else if let Some(path) = vendors::read_path(name) {
        let ((name, _), then) = (path?, then.and_then(|text| text.trim().parse::<f64>().ok()));
        for vendor in scenario.parameters.year.vendors.iter_mut().filter(|it| it.is_named(&name)) {
            if then.is_some_and(|then| is_rounding(then, vendor.share)) {
                vendor.share_origin = origin;
            }
        }
    } else {
        let key = name.parse::<Key>().map_err(|error| error.to_string())?;
        if then.is_none_or(|then| is_unedited(scenario, key, then)) {
            scenario.set_origin(key, origin);
        }
    }
    Ok(())
}

fn without_note(change: &Change) -> String {
    changes::text(&Change { note: String::new(), ..change.clone() })
}

/// `then` is read at the file's present price, so `"$2000"` stays the same when only that changes.
pub(super) fn is_unedited(scenario: &Scenario, key: Key, then: &str) -> bool {
    let Ok((then, _)) = Reader::new(scenario, Style::File).value(key, then) else { return false };
    let now = key.value(&scenario.parameters);
    let Some((then_number, now_number)) = then.number().zip(now.number()) else {
        return then == now;
    };
    // A figure may have been rounded in either of the units that it can be written in.
    let other_unit = match key.spec().kind {
        Kind::Headcount => return then == now,
        Kind::Money => 12.0,
        Kind::Tokens if scenario.parameters.token_price > 0.0 => scenario.parameters.token_price,
        _ => 1.0,
    };
    [1.0, other_unit].into_iter().any(|scale| is_rounding(scale * then_number, scale * now_number))
}

/// Whether `now` is `then`, to all its digits or to fewer.
pub(super) fn is_rounding(then: f64, now: f64) -> bool {
    (LEAST_DIGITS..=12).any(|digits| (round_to(then, digits) - now).abs() <= 1e-9 * now.abs())
}
