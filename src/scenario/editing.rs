//! Reading, checking, stepping and showing the value of a key.

use std::fmt;

use super::key::Key;
use super::spec::{Kind, Need, Range};
use super::typed;
use super::value::Value;
use crate::math::round::{step_at_least, tidy};
use crate::model::Parameters;
use crate::text::number::{self, Currency};
use crate::text::{canonical, fit, printable, split_first};

/// A value that its key does not take. The message names both, and says what is allowed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{subject}{}: {}", fit(&printable(.value), 40), self.reason())]
pub struct ValueError {
    subject: Subject,
    value: String,
    problem: String,
    /// Whether to go on and say what the key allows.
    has_advice: bool,
}

/// What a value was given for.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Subject {
    Key(Key),
    /// A vendor's term, by its path.
    Term(String),
    Change,
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Key(key) => write!(f, "{key} = "),
            Self::Term(path) => write!(f, "{} = ", fit(&printable(path), 60)),
            Self::Change => Ok(()),
        }
    }
}

impl ValueError {
    pub(super) fn new(subject: Subject, value: &str, problem: String) -> Self {
        Self { subject, value: format!("\"{value}\""), problem, has_advice: true }
    }

    pub(crate) fn key(&self) -> Option<Key> {
        if let Subject::Key(key) = self.subject { Some(key) } else { None }
    }

    /// The message, after the flag that gave the value.
    pub(crate) fn with_flag(&self) -> String {
        format!("{} {self}", if self.subject == Subject::Change { "--change" } else { "--set" })
    }

    /// The message without the key and the value, for showing beside them.
    pub(crate) fn reason(&self) -> String {
        match self.key().filter(|_| self.has_advice) {
            Some(key) => format!("{}; it must be {}", self.problem, key.allowed()),
            None => self.problem.clone(),
        }
    }

    pub(super) fn about(self, key: Key) -> Self {
        Self { subject: Subject::Key(key), ..self }
    }

    pub(crate) fn without_advice(self) -> Self {
        Self { has_advice: false, ..self }
    }
}

/// The shortest text that reads back as `value`.
pub(super) fn plain(value: f64) -> String {
    let is_ordinary = value == 0.0 || (1e-6..1e15).contains(&value.abs());
    if is_ordinary { value.to_string() } else { format!("{value:e}") }
}

impl Key {
    pub(crate) fn refuse(self, value: &str, problem: impl Into<String>) -> ValueError {
        ValueError::new(Subject::Key(self), value, problem.into())
    }

    pub(crate) fn allows(self, value: f64) -> bool {
        self.check(value.into()).is_ok()
    }

    pub(super) fn check(self, value: Value) -> Result<(), &'static str> {
        let spec = self.spec();
        match value {
            Value::Month(_) if spec.kind == Kind::Month => Ok(()),
            Value::Unset if self.target().spec().need == Need::Optional => Ok(()),
            Value::Unset => Err("a value is needed"),
            Value::Number(number) if self.is_numeric() => match spec.kind {
                _ if !spec.range.holds(number) => Err("this is out of range"),
                Kind::Headcount if number.fract() != 0.0 => Err("this is not whole"),
                _ => Ok(()),
            },
            _ if self.choices().contains(&value) => Ok(()),
            _ => Err("this is not a choice"),
        }
    }

    fn words(self) -> impl Iterator<Item = &'static str> {
        self.choices().into_iter().filter_map(Value::word)
    }

    /// What the key takes, to follow "it must be".
    pub(crate) fn allowed(self) -> String {
        let spec = self.spec();
        let percent = |share: f64| number::trimmed(100.0 * share, 3);
        let range = match (spec.kind, spec.range) {
            (Kind::Choice, _) => self.words().collect::<Vec<_>>().join(" or "),
            (Kind::Month, _) => "a month such as 2027-01".to_owned(),
            (_, Range::Growth) => "above -100%".to_owned(),
            (Kind::Headcount, Range::Within(_, most)) if most < 1e9 => {
                format!("a whole number from 1 to {most}")
            }
            (Kind::Headcount, _) => "a whole number from 1 to a billion".to_owned(),
            (Kind::Share, Range::Within(least, most)) => {
                format!("from {}% to {}%", percent(least), percent(most))
            }
            (Kind::Share, _) => "above 0% and below 100%".to_owned(),
            (_, Range::Positive) => "above 0".to_owned(),
            (_, Range::Within(least, most)) if most < f64::MAX => {
                format!("from {} to {}", number::whole(least), number::whole(most))
            }
            (_, Range::Within(least, _)) => format!("{least} or more"),
            (_, Range::Fraction) => "above 0 and below 1".to_owned(),
        };
        if self.target().spec().need == Need::Optional { range + ", or none" } else { range }
    }

    /// The allowed value nearest to `value`. An open end is approached to within a thousandth.
    pub(crate) fn clamp(self, value: f64) -> f64 {
        let value = if self.spec().kind == Kind::Headcount { value.round() } else { value };
        match self.spec().range {
            range if range.holds(value) => value,
            Range::Positive => value.clamp(f64::MIN_POSITIVE, f64::MAX),
            Range::Growth => value.clamp(-0.999, f64::MAX),
            Range::Within(least, most) => value.clamp(least, most),
            Range::Fraction => value.clamp(0.001, 0.999),
        }
    }

    /// A value from a file or a flag, checked.
    pub(crate) fn read(self, text: &str, currency: &str) -> Result<Value, ValueError> {
        let kind = self.spec().kind;
        let word = canonical(text);
        let value = match kind {
            _ if word.is_empty() || word == "none" => Value::Unset,
            Kind::Choice => {
                let is_it = |known: &str| known.replace('_', "") == word.replace('_', "");
                let choice = self.choices().into_iter().find(|it| it.word().is_some_and(is_it));
                choice.ok_or_else(|| self.refuse(text, "this is not a choice"))?
            }
            Kind::Month => {
                Value::Month(text.parse().map_err(|problem| self.refuse(text, problem))?)
            }
            _ if word.starts_with('*') => {
                return Err(self.refuse(
                    text,
                    "a change works only in the explorer or with --set, so give the value",
                ));
            }
            _ => {
                let typed =
                    typed::number(text, kind, currency).map_err(|e| self.refuse(text, e))?;
                let lacks_sign =
                    kind == Kind::Share && !typed.is_percent && typed.value.abs() >= 1.0;
                // Nobody means 12 as growth of 1,200% a month.
                let is_unlikely = !self.allows(typed.value) || self.can_be_negative();
                if lacks_sign && is_unlikely && self.allows(typed.value / 100.0) {
                    let hint = format!("for a percentage, write {}%", text.trim());
                    return Err(self.refuse(text, hint));
                }
                Value::Number(typed.value)
            }
        };
        self.check(value).map_err(|problem| self.refuse(text, problem))?;
        Ok(value)
    }

    /// A value from the editor, where `+10%` and `*2` change the `present` one, a bare number in
    /// a percentage field is a percentage, and a choice needs only its first letters.
    pub(crate) fn read_edit(
        self,
        text: &str,
        present: Option<f64>,
        currency: &str,
    ) -> Result<Value, ValueError> {
        let (text, kind) = (text.trim(), self.spec().kind);
        if self.is_change(text) {
            let value = self.changed(text, present, currency).map_err(|e| self.refuse(text, e))?;
            self.check(value.into()).map_err(|problem| self.refuse(text, problem))?;
            return Ok(value.into());
        }
        if kind == Kind::Choice {
            let begun =
                self.words().find(|word| !text.is_empty() && word.starts_with(&canonical(text)));
            return self.read(begun.unwrap_or(text), currency);
        }
        match typed::number(text, kind, currency) {
            Ok(bare) if kind == Kind::Share && !bare.is_percent => {
                if bare.value != 0.0 && bare.value.abs() < 1.0 && self.allows(bare.value) {
                    let (small, large) = (plain(bare.value), plain(tidy(100.0 * bare.value)));
                    return Err(self.refuse(text, format!("type {small}% or {large}%")));
                }
                self.read(&format!("{text}%"), currency)
            }
            _ => self.read(text, currency),
        }
    }

    pub(super) fn is_change(self, text: &str) -> bool {
        let is_signed = text.starts_with('+') || (text.starts_with('-') && text.ends_with('%'));
        self.is_numeric()
            && (text.starts_with(['*', 'x', '×', '/']) || (is_signed && !self.can_be_negative()))
    }

    fn changed(self, text: &str, present: Option<f64>, currency: &str) -> Result<f64, String> {
        let present = present.ok_or("there is no value to change yet")?;
        let kind = self.spec().kind;
        let (operator, rest) = split_first(text);
        let factor = |text: &str| typed::number(text, Kind::Number, "").map(|typed| typed.value);
        let value = match operator {
            "+" | "-" if kind == Kind::Share => {
                return Err("points or a share of it? Type the new value, or *1.1".to_owned());
            }
            "+" | "-" if text.ends_with('%') => present * (1.0 + factor(text)?),
            "+" => present + typed::number(rest, kind, currency)?.value,
            "/" => present / factor(rest)?,
            _ => present * factor(rest)?,
        };
        Ok(if kind == Kind::Headcount { value.round() } else { tidy(value) })
    }

    /// The choice after or before the present one, of those that the scenario can take. They go round.
    pub(crate) fn next_choice(self, parameters: &Parameters, is_after: bool) -> Value {
        let (present, mut choices) = (self.value(parameters), self.choices());
        choices.retain(|choice| parameters.clone().put(self, *choice).is_ok());
        let Some(at) = choices.iter().position(|choice| *choice == present) else { return present };
        choices[(at + if is_after { 1 } else { choices.len() - 1 }) % choices.len()]
    }

    /// The next round value above or below, or `None` at the end of the range.
    pub(crate) fn step(self, value: f64, up: bool) -> Option<f64> {
        let (share, least) = self.spec().step;
        // Sized just beyond the value, so that a step back returns to where it came from.
        let nudged = value * if up { 1.0 + 1e-6 } else { 1.0 - 1e-6 };
        let step = step_at_least((nudged * share).max(least));
        let count = tidy(value / step);
        let next = tidy(step * if up { count.floor() + 1.0 } else { count.ceil() - 1.0 });
        self.allows(next).then_some(next + 0.0)
    }

    /// A value for the eye, with its unit.
    pub(crate) fn show(self, value: impl Into<Value>, currency: &Currency) -> String {
        let value = match value.into() {
            Value::Number(value) => value,
            Value::Month(month) => return month.to_string(),
            other => return other.word().unwrap_or("none").to_owned(),
        };
        match self.spec().kind {
            Kind::Money => currency.amount(value),
            Kind::Price => currency.with(value, |price| match number::trimmed(price, 5) {
                text if text.rfind('.') == text.len().checked_sub(2) && text.len() > 2 => {
                    text + "0"
                }
                text => text,
            }),
            Kind::Share => format!("{}%", number::trimmed(100.0 * value, 3)),
            Kind::Tokens => format!("{} MTok", number::trimmed(value, 4)),
            Kind::Number | Kind::Choice | Kind::Month => number::trimmed(value, 4),
            Kind::Headcount => number::whole(value),
        }
    }

    /// A value as it could be typed again, in any field and with no ambiguity.
    pub(crate) fn retype(self, value: f64) -> String {
        match self.spec().kind {
            Kind::Share => format!("{}%", plain(number::round_to(100.0 * value, 6))),
            Kind::Money if value >= 1e3 => number::compact(value, 3).replace(',', ""),
            Kind::Money => plain(number::round_to(value, 3)),
            _ => plain(number::round_to(value, 6)),
        }
    }
}
