//! How a value is written in a scenario's file, so that it reads back as it was given.

use serde_json::{Value as Json, json};

use super::editing::plain;
use super::key::Key;
use super::record::{Notation, Scenario};
use super::spec::Kind;
use super::typed;
use super::value::Value;
use crate::math::round::tidy;

/// A number, or text where only that says how the value was given.
pub(super) fn spelled(scenario: &Scenario, key: Key, value: f64) -> Json {
    let is_text = match key.spec().kind {
        Kind::Tokens => scenario.notation(key).is_some(),
        Kind::Money => scenario.is_yearly(key),
        // A bare 1.5 would be refused as a percentage that lacks its sign.
        Kind::Share => key.can_be_negative() && value >= 1.0,
        _ => false,
    };
    match is_text {
        true => json!(as_text(scenario, key, value)),
        false => key.to_json(if key.target() == key { value } else { tidy(value) }),
    }
}

pub(super) fn as_text(scenario: &Scenario, key: Key, value: f64) -> String {
    let (digits, price) =
        (|value: f64| unambiguous(plain(tidy(value))), scenario.parameters.token_price);
    match (key.spec().kind, scenario.notation(key)) {
        (Kind::Share, _) => format!("{}%", digits(100.0 * value)),
        (_, Some(Notation::Yearly)) => format!("{}/yr", digits(12.0 * value)),
        (_, Some(Notation::Money)) if price > 0.0 => {
            let own = format!("{}{}", scenario.currency.trim(), digits(value * price));
            let reads_back = typed::has_currency(&own, &scenario.currency)
                && !own.contains("..")
                && typed::number(&own, Kind::Money, &scenario.currency)
                    .is_ok_and(|it| it.value == tidy(value * price));
            if reads_back { own } else { format!("${}", digits(value * price)) }
        }
        _ => digits(value),
    }
}

/// A fourth decimal keeps a number such as 15.125 from looking like thousands.
pub(super) fn unambiguous(digits: String) -> String {
    let has_three =
        digits.rsplit_once('.').is_some_and(|(_, rest)| rest.len() == 3 && !rest.contains('e'));
    if has_three { digits + "0" } else { digits }
}

/// A value of the key as text, or `None` if it is unset.
pub(super) fn value_text(scenario: &Scenario, key: Key, value: Value) -> Option<String> {
    let json = value.number().map_or(key.to_json(value), |number| spelled(scenario, key, number));
    match json.as_f64() {
        Some(number) => Some(unambiguous(plain(number))),
        None => json.as_str().map(str::to_owned),
    }
}

/// `1%..25%`.
pub(super) fn range_text(scenario: &Scenario, key: Key) -> Option<String> {
    let [low, high] = scenario.parameters.range(key)?.map(|end| as_text(scenario, key, end));
    Some(format!("{low}..{high}"))
}
