//! Reads what is typed for a key in the light of its scenario: money in a token field, an amount
//! for a year, and ranges.

use super::editing::ValueError;
use super::key::Key;
use super::record::{Notation, Scenario};
use super::spec::Kind;
use super::typed;
use super::value::Value;
use crate::math::round::tidy;
use crate::model::Ends;
use crate::text::{TokenUnit, fit, printable};

const FREE_TOKENS: &str = "tokens are free here, so give them in MTok";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    /// What is stored, where `500k` in a token field has always been 500,000 tokens.
    File,
    /// A command-line flag, which reads as a file does, except that `+10%` changes the value.
    Flag,
    /// A bare number is in the unit on screen, and `+10%` changes the present value.
    Editor(TokenUnit),
}

pub(crate) struct Reader<'a> {
    scenario: &'a Scenario,
    style: Style,
}

/// `LOW..HIGH`, or `LOW..VALUE..HIGH`.
pub(super) struct Ranged {
    pub(super) ends: Ends,
    pub(super) value: Option<f64>,
    pub(super) notation: Option<Notation>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(scenario: &'a Scenario, style: Style) -> Self {
        Self { scenario, style }
    }

    /// A month's bill, or `None` for "none".
    pub(crate) fn actual(&self, text: &str) -> Result<Option<f64>, String> {
        if typed::is_yearly(text) {
            return Err("an actual is one month's bill".to_owned());
        }
        let bill = Key::CurrentSpend.read(text, &self.scenario.currency);
        bill.map(Value::number).map_err(|error| error.reason())
    }

    /// A figure above zero that is no input, such as a goal. Money comes back for a month, and tokens
    /// may be given as what they cost.
    pub(crate) fn figure(&self, kind: Kind, text: &str) -> Result<f64, String> {
        let Scenario { currency, parameters, .. } = self.scenario;
        if kind != Kind::Tokens || !typed::has_currency(text, currency) {
            return typed::positive(text, kind, currency);
        }
        let tokens = typed::positive(text, Kind::Money, currency)? / parameters.token_price;
        if tokens.is_finite() { Ok(tokens) } else { Err(FREE_TOKENS.to_owned()) }
    }

    /// Money for a whole year: `2.4M`, `2.4M a year` and `200k/mo` are the same.
    pub(crate) fn yearly_total(&self, text: &str) -> Result<f64, String> {
        let amount = self.figure(Kind::Money, text)?;
        Ok(if typed::names_its_period(text) { tidy(12.0 * amount) } else { amount })
    }

    /// The ends of a sweep, as in `500k..2M`.
    pub(crate) fn span(&self, key: Key, text: &str) -> Result<Ends, String> {
        let malformed =
            || format!("\"{}\" is not a range such as 500k..2M", fit(&printable(text), 40));
        let (from, to) =
            text.split_once("..").filter(|_| !text.contains("...")).ok_or_else(malformed)?;
        let read = |text| {
            let (value, notation) = self.value(key, text).map_err(|error| error.to_string())?;
            Ok::<_, String>((value.number().ok_or_else(malformed)?, notation, text))
        };
        let ends = [read(from)?, read(to)?];
        // In `20M..30M/yr` and `$400..1600`, the unit of one end was surely meant for both.
        for [(bare, _, text), (other, notation, _)] in [ends, [ends[1], ends[0]]] {
            let is_doubtful = match notation {
                Some(Notation::Yearly) => {
                    !typed::names_its_period(text) && is_nearer_a_year(bare, other)
                }
                Some(Notation::Money) if key.spec().kind == Kind::Tokens => {
                    bare > 0.0 && !self.is_money(text) && !typed::names_tokens(text)
                }
                _ => false,
            };
            if is_doubtful && !key.is_change(text.trim()) {
                let units =
                    if key.spec().kind == Kind::Tokens { "$ or MTok" } else { "/yr or /mo" };
                return Err(format!("{key}: only one end has a unit; give {units} with each"));
            }
        }
        Ok(ends.map(|(value, ..)| value))
    }

    /// In a field that shows a year's amount, a bare figure may well be meant for a year too.
    fn check_period(&self, key: Key, text: &str, value: Value) -> Result<(), ValueError> {
        let is_change = self.style != Style::File && key.is_change(text);
        let is_factor = text.ends_with('%') || (is_change && !text.starts_with('+'));
        let names_period = typed::names_its_period(text) || text.ends_with("/12");
        let looks_yearly = matches!(self.style, Style::Editor(_))
            && value
                .number()
                .zip(self.scenario.parameters.get(key))
                .is_some_and(|(new, old)| is_nearer_a_year(new, old));
        if self.scenario.is_yearly(key)
            && !is_factor
            && !names_period
            && (is_change || looks_yearly)
        {
            return Err(key.refuse(text, "for a year or a month? Add /yr or /mo").without_advice());
        }
        Ok(())
    }

    pub(crate) fn value(
        &self,
        key: Key,
        text: &str,
    ) -> Result<(Value, Option<Notation>), ValueError> {
        let (text, kind, present) =
            (text.trim(), key.spec().kind, self.scenario.parameters.get(key));
        if kind == Kind::Tokens && self.is_money(text) {
            return self.tokens_for_money(key, text);
        }
        let notation = match key {
            Key::CurrentSpend => Some(Notation::Money),
            _ => (kind == Kind::Money && typed::is_yearly(text)).then_some(Notation::Yearly),
        };
        let value = self.plain(key, text, present)?;
        self.check_period(key, text, value)?;
        Ok((value, notation))
    }

    fn plain(&self, key: Key, text: &str, present: Option<f64>) -> Result<Value, ValueError> {
        match self.style {
            Style::File if key.spec().kind == Kind::Tokens && typed::is_in_thousands(text) => {
                key.read(&typed::as_tokens(text), &self.scenario.currency)
            }
            Style::Flag if key.is_change(text) => {
                key.read_edit(text, present, &self.scenario.currency)
            }
            Style::File | Style::Flag => key.read(text, &self.scenario.currency),
            Style::Editor(_) => key.read_edit(text, present, &self.scenario.currency),
        }
    }

    fn is_money(&self, text: &str) -> bool {
        let is_bare = text.contains(|c: char| c.is_ascii_digit()) && !typed::names_tokens(text);
        typed::has_currency(text, &self.scenario.currency)
            || (is_bare && self.style == Style::Editor(TokenUnit::Money))
    }

    fn tokens_for_money(
        &self,
        key: Key,
        text: &str,
    ) -> Result<(Value, Option<Notation>), ValueError> {
        let price = self.scenario.parameters.token_price;
        if price == 0.0 {
            return Err(key.refuse(text, FREE_TOKENS));
        }
        let present = self.scenario.parameters.get(key).map(|tokens| tokens * price);
        let spend =
            self.plain(Key::CurrentSpend, text, present).map_err(|error| error.about(key))?;
        let tokens = Value::from(spend.number().map(|spend| spend / price));
        key.check(tokens).map_err(|problem| key.refuse(text, problem))?;
        Ok((tokens, Some(Notation::Money)))
    }

    pub(super) fn ranged(&self, key: Key, text: &str) -> Result<Ranged, ValueError> {
        let refuse = |problem: &str| key.refuse(text, problem).without_advice();
        if !Key::RANGED.contains(&key) {
            let keys = Key::RANGED.map(Key::name).join(", ");
            return Err(refuse(&format!(
                "to try several values, use sweep. Only {keys} take a range"
            )));
        }
        let malformed = || refuse("a range is LOW..HIGH, or LOW..VALUE..HIGH");
        if text.contains("...") {
            return Err(malformed());
        }
        let (mut numbers, mut notations) = (Vec::new(), Vec::new());
        for part in text.split("..") {
            let (value, notation) = self.value(key, part)?;
            numbers.push(value.number().ok_or_else(malformed)?);
            notations.push(notation);
        }
        let (ends, value) = match numbers[..] {
            [low, high] => ([low, high], (low == high).then_some(low)),
            [low, value, high] => ([low, high], Some(value)),
            _ => return Err(malformed()),
        };
        if notations.iter().any(|notation| *notation != notations[0]) {
            return Err(refuse("give every part as money, or every part in MTok"));
        }
        if !numbers.is_sorted() {
            return Err(refuse("the range is reversed; put the lowest first"));
        }
        Ok(Ranged { ends, value, notation: notations[0] })
    }
}

/// Whether `amount` is nearer, by ratio, to twelve times the `monthly` amount than to that itself.
fn is_nearer_a_year(amount: f64, monthly: f64) -> bool {
    amount > 12f64.sqrt() * monthly
}
