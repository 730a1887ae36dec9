//! A scenario's values as people read them.

use super::key::Key;
use super::record::{Notation, Scenario};
use super::spec::Kind;
use super::value::Value;
use crate::text::{TokenUnit, Units, number};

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

/// A dated change in one line, without its note: `+12 engineers from March 2027`.
pub(crate) fn change(scenario: &Scenario, change: &crate::model::Change) -> String {
    use crate::model::{ChangeKind, When};
    let month = |when: When| when.date().map_or(format!("month {when}"), |it| it.in_words());
    let amount = super::changes::amount_text(change);
    let what = match (change.kind, &change.vendor) {
        (ChangeKind::Money, _) => format!("{} a month", scenario.money().amount(change.amount)),
        (_, Some(name)) => format!("{amount} price of {}", crate::text::printable(name)),
        (kind, None) => format!("{amount} {}", kind.name()),
    };
    let until = change.until.map_or(String::new(), |it| format!(" until {}", month(it)));
    format!("{what} from {}{until}", month(change.from))
}
