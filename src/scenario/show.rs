//! A scenario's values as people read them.

use super::key::Key;
use super::record::{Notation, Scenario};
use super::spec::Kind;
use super::value::Value;
use super::vendors::Term;
use crate::model::{Change, ChangeKind, Vendor, When};
use crate::text::{TokenUnit, Units, fit, number, printable};

/// The key's value, with tokens in the unit that they were given in.
pub(crate) fn as_given(scenario: &Scenario, key: Key) -> String {
    let is_money = scenario.notation(key) == Some(Notation::Money);
    let unit = if is_money { TokenUnit::Money } else { TokenUnit::Mtok };
    input(scenario, key, &scenario.units(Some(unit)))
}

/// The key's value, with tokens in these units.
pub(crate) fn input(scenario: &Scenario, key: Key, units: &Units) -> String {
    value(scenario, key, key.value(&scenario.parameters), units)
}

/// Any value that the key could take. It is by the year if the scenario's own value is.
pub(crate) fn value(
    scenario: &Scenario,
    key: Key,
    value: impl Into<Value>,
    units: &Units,
) -> String {
    match value.into() {
        Value::Number(tokens) if key.spec().kind == Kind::Tokens && units.are_money() => {
            units.spend(tokens)
        }
        Value::Number(amount) if scenario.is_yearly(key) => {
            units.money.with(12.0 * amount, |amount| number::compact(amount, 4) + "/yr")
        }
        value => key.show(value, &units.money),
    }
}

/// A value of the key as it could be typed again, in these units.
pub(crate) fn to_retype(scenario: &Scenario, key: Key, value: f64, units: &Units) -> String {
    match key.spec().kind {
        Kind::Tokens if units.are_money() => Key::CurrentSpend.retype(units.scale(value)),
        _ if scenario.is_yearly(key) => key.retype(12.0 * value) + "/yr",
        _ => key.retype(value),
    }
}

/// `1% to 25%`.
pub(crate) fn range(scenario: &Scenario, key: Key, units: &Units) -> Option<String> {
    let [low, high] = scenario.parameters.range(key)?.map(|end| value(scenario, key, end, units));
    Some(format!("{} to {high}", low.trim_end_matches(" MTok")))
}

pub(crate) fn label(scenario: &Scenario, key: Key, units: &Units) -> &'static str {
    match key {
        Key::Budget if scenario.is_yearly(key) => "Yearly budget",
        Key::CurrentTokens if units.are_money() => Key::CurrentSpend.label(),
        _ => key.label(),
    }
}

/// `+12 engineers from March 2027`, without the note.
pub(crate) fn change(scenario: &Scenario, change: &Change) -> String {
    let (what, from) = (what_changes(scenario, change), month(change.from));
    match change.until {
        None => format!("{what} from {from}"),
        Some(until) if until == change.from => format!("{what} in {from}"),
        Some(until) => format!("{what} from {from} to {}", month(until)),
    }
}

/// `+12 engineers`, or `Copilot price +20%`.
pub(crate) fn what_changes(scenario: &Scenario, change: &Change) -> String {
    let amount = change_amount(scenario, change);
    match change.kind {
        ChangeKind::Engineers if change.amount.abs() == 1.0 => format!("{amount} engineer"),
        ChangeKind::Engineers => format!("{amount} engineers"),
        ChangeKind::Money => format!("{amount} a month"),
        _ => format!("{} {amount}", change_subject(change)),
    }
}

/// `engineers`, or `Copilot price`.
pub(crate) fn change_subject(change: &Change) -> String {
    let whose = change.vendor.as_ref().map(|name| vendor_name(name) + " ");
    whose.unwrap_or_default() + change.kind.name()
}

/// `+12`, `-30%` or `+$5,000`.
pub(crate) fn change_amount(scenario: &Scenario, change: &Change) -> String {
    number::signed(change.amount, |size| match change.kind {
        ChangeKind::Engineers => number::whole(size),
        ChangeKind::Money => scenario.money().amount(size),
        _ => percentage(size),
    })
}

/// A vendor's name, safe to print and short enough for a line.
pub(crate) fn vendor_name(name: &str) -> String {
    fit(&printable(name), 30)
}

pub(crate) fn vendor_term(scenario: &Scenario, vendor: &Vendor, term: Term) -> String {
    match (term, term.of(vendor)) {
        (_, None) => "all".to_owned(),
        (Term::Share, Some(share)) => percentage(share),
        (Term::Seats, Some(seats)) => number::whole(seats),
        (Term::SeatFee | Term::SeatCredit, Some(amount)) => scenario.money().amount(amount),
    }
}

fn percentage(share: f64) -> String {
    number::trimmed(100.0 * share, 3) + "%"
}

pub(crate) fn month(when: When) -> String {
    when.date().map_or(format!("month {when}"), |date| date.in_words())
}
