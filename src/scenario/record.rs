//! A scenario: parameters with a name, notes and a currency.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::str::FromStr;

use super::editing::ValueError;
use super::key::Key;
use super::names::{UnknownKey, canonical};
use super::origin::Origin;
use super::reader::{Notation, Reader, Style};
use super::spec::{Kind, Need};
use super::typed;
use super::value::Value;
use crate::calendar::YearMonth;
use crate::model::Parameters;
use crate::text::number::{self, Currency};
use crate::text::{TokenUnit, Units, fit, printable};

pub(super) const TEXT_KEYS: &[&str] = &["name", "notes", "currency"];
pub(super) const DEFAULT_CURRENCY: &str = "$";

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scenario {
    pub(crate) name: String,
    pub(crate) notes: String,
    pub(crate) currency: String,
    pub(crate) parameters: Parameters,
    /// The keys that were stated, as against left to their defaults.
    pub(super) given: HashSet<Key>,
    /// A key that is given and has no origin is the user's own. Neither map holds a handle.
    pub(super) origins: HashMap<Key, Origin>,
    pub(super) notations: HashMap<Key, Notation>,
    /// Of the actuals.
    pub(super) month_origins: BTreeMap<YearMonth, Origin>,
}

/// One `KEY=VALUE`, whose value is still text.
#[derive(Clone, Debug)]
pub(crate) enum Setting {
    Parameter(Key, String),
    Name(String),
    Notes(String),
    Currency(String),
}

impl Setting {
    pub(super) fn new(name: &str, value: String) -> Result<Self, UnknownKey> {
        Ok(match canonical(name).as_str() {
            "name" => Self::Name(value),
            "notes" => Self::Notes(value),
            "currency" => Self::Currency(value),
            _ => {
                let key = name.parse().map_err(|_| UnknownKey::among(name, TEXT_KEYS))?;
                Self::Parameter(key, value)
            }
        })
    }

    pub(crate) fn key(&self) -> Option<Key> {
        match self {
            Self::Parameter(key, _) => Some(*key),
            _ => None,
        }
    }

    /// The currency goes first, as amounts may carry its label.
    pub(super) fn order(&self) -> u8 {
        self.key().map_or(0, Key::order)
    }
}

impl FromStr for Setting {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, value) = text.split_once('=').ok_or("write KEY=VALUE, such as budget=1.2M")?;
        Self::new(name, value.to_owned()).map_err(|error| error.to_string())
    }
}

impl Scenario {
    /// The defaults, with the baseline's figures standing in for the required keys.
    pub(super) fn blank(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            notes: String::new(),
            currency: DEFAULT_CURRENCY.to_owned(),
            parameters: Parameters::BASELINE,
            given: HashSet::new(),
            origins: HashMap::new(),
            notations: HashMap::new(),
            month_origins: BTreeMap::new(),
        }
    }

    pub(crate) fn named(self, name: String) -> Self {
        Self { name, ..self }
    }

    /// The name, safe to print.
    pub(crate) fn title(&self) -> String {
        fit(&printable(&self.name), 120)
    }

    pub(crate) fn money(&self) -> Currency {
        Currency::new(&self.currency)
    }

    /// With no `unit` chosen, a scenario with today's team is in money. Free tokens never are.
    pub(crate) fn units(&self, unit: Option<TokenUnit>) -> Units {
        let (p, money) = (&self.parameters, self.money());
        let usual = if p.today().is_some() { TokenUnit::Money } else { TokenUnit::Mtok };
        let unit = if p.token_price > 0.0 { unit.unwrap_or(usual) } else { TokenUnit::Mtok };
        Units { money, price: p.token_price, unit }
    }

    /// The key's value, with tokens as they were given.
    pub(crate) fn show(&self, key: Key) -> String {
        let is_money = self.notation(key) == Some(Notation::Money);
        self.show_in(
            key,
            &self.units(Some(if is_money { TokenUnit::Money } else { TokenUnit::Mtok })),
        )
    }

    pub(crate) fn show_in(&self, key: Key, units: &Units) -> String {
        self.show_value(key, key.value(&self.parameters), units)
    }

    /// Any value of the key, by the year if the key's own was given so.
    pub(crate) fn show_value(&self, key: Key, value: impl Into<Value>, units: &Units) -> String {
        match value.into() {
            Value::Number(tokens) if key.spec().kind == Kind::Tokens && units.are_money() => {
                units.spend(tokens)
            }
            Value::Number(amount) if self.is_yearly(key) => {
                units.money.with(12.0 * amount, |amount| number::compact(amount, 4) + "/yr")
            }
            value => key.show(value, &units.money),
        }
    }

    /// A value of the key as it could be typed again, in these units.
    pub(crate) fn retype(&self, key: Key, value: f64, units: &Units) -> String {
        match key.spec().kind {
            Kind::Tokens if units.are_money() => Key::CurrentSpend.retype(units.scale(value)),
            _ if self.is_yearly(key) => key.retype(12.0 * value) + "/yr",
            _ => key.retype(value),
        }
    }

    /// `1% to 25%`.
    pub(crate) fn show_range(&self, key: Key, units: &Units) -> Option<String> {
        let [low, high] = self.parameters.range(key)?.map(|end| self.show_value(key, end, units));
        Some(format!("{} to {high}", low.trim_end_matches(" MTok")))
    }

    pub(crate) fn label(&self, key: Key, units: &Units) -> &'static str {
        match key {
            Key::Budget if self.is_yearly(key) => "Yearly budget",
            Key::CurrentTokens if units.are_money() => Key::CurrentSpend.label(),
            _ => key.label(),
        }
    }

    pub(crate) fn origin(&self, key: Key) -> Option<Origin> {
        self.origins.get(&key.target()).copied()
    }

    /// Such a budget is what today's team needs at the allowed risk, so that team's risk against it
    /// says nothing.
    pub(crate) fn has_assumed_budget(&self) -> bool {
        self.origin(Key::Budget) == Some(Origin::Assumed)
    }

    /// The origin in a word, for a value that is the user's or a default too.
    pub(crate) fn source(&self, key: Key) -> &'static str {
        self.origin(key).map_or(if self.is_given(key) { "yours" } else { "default" }, Origin::name)
    }

    pub(crate) fn set_origin(&mut self, key: Key, origin: Option<Origin>) {
        match origin.filter(|_| self.is_given(key)) {
            Some(origin) => self.origins.insert(key.target(), origin),
            None => self.origins.remove(&key.target()),
        };
    }

    pub(crate) fn notation(&self, key: Key) -> Option<Notation> {
        self.notations.get(&key.target()).copied()
    }

    pub(crate) fn is_yearly(&self, key: Key) -> bool {
        self.notation(key) == Some(Notation::Yearly)
    }

    /// Records how the key's value was given.
    pub(crate) fn set_notation(&mut self, key: Key, notation: Option<Notation>) {
        match notation.filter(|_| self.is_given(key)) {
            Some(notation) => self.notations.insert(key.target(), notation),
            None => self.notations.remove(&key.target()),
        };
    }

    pub(crate) fn is_given(&self, key: Key) -> bool {
        self.given.contains(&key.target())
    }

    /// The paper's keys whose value is a default. The later keys default to doing nothing.
    pub(crate) fn defaulted(&self) -> impl Iterator<Item = Key> {
        Key::added_in_format(1)
            .filter(|key| key.spec().need == Need::Defaulted && !self.is_given(*key))
    }

    /// Whether the two differ in nothing but which defaults they spell out.
    pub(crate) fn same_content(&self, other: &Self) -> bool {
        *self == Self { given: self.given.clone(), ..other.clone() }
    }

    /// Makes the value the user's own.
    pub(crate) fn put(&mut self, key: Key, value: impl Into<Value>) -> Result<(), ValueError> {
        let value = value.into();
        self.parameters.put(key, value)?;
        if value.is_set() {
            self.given.insert(key.target());
        } else {
            self.given.remove(&key.target());
            self.notations.remove(&key.target());
        }
        self.origins.remove(&key.target());
        Ok(())
    }

    pub(crate) fn put_from(
        &mut self,
        key: Key,
        value: impl Into<Value>,
        origin: Origin,
    ) -> Result<(), ValueError> {
        self.put(key, value)?;
        self.set_origin(key, Some(origin));
        Ok(())
    }

    pub(crate) fn reader(&self, style: Style) -> Reader<'_> {
        Reader { parameters: &self.parameters, currency: &self.currency, style }
    }

    /// Takes a value or a range as it was typed. Nothing changes if it is refused.
    pub(crate) fn enter(&mut self, key: Key, text: &str, style: Style) -> Result<(), ValueError> {
        if text.contains("..") {
            return self.enter_range(key, text, style);
        }
        let (value, notation) = self.reader(style).value(key, text)?;
        let is_change = style != Style::File && key.is_change(text.trim());
        if is_change || matches!(style, Style::Editor(_)) {
            self.check_period(key, text, value)?;
        }
        self.put(key, value)?;
        if !is_change {
            self.set_notation(key, notation);
        }
        Ok(())
    }

    /// A value that the range leaves out moves to its nearer end.
    fn enter_range(&mut self, key: Key, text: &str, style: Style) -> Result<(), ValueError> {
        let ranged = self.reader(style).ranged(key, text)?;
        let [low, high] = ranged.ends;
        let held = self.parameters.get(key).map(|value| value.clamp(low, high));
        self.put(key, ranged.value.or(held))?;
        self.parameters.put_range(key, ranged.ends);
        self.set_notation(key, ranged.notation);
        Ok(())
    }

    /// In a field that shows a year's amount, a bare figure may well be meant for a year too.
    fn check_period(&self, key: Key, text: &str, value: Value) -> Result<(), ValueError> {
        let text = text.trim();
        let is_factor = text.ends_with('%') || (key.is_change(text) && !text.starts_with('+'));
        let is_bare = self.is_yearly(key) && !is_factor && !typed::names_its_period(text);
        let is_nearer_a_year = value
            .number()
            .zip(self.parameters.get(key))
            .is_some_and(|(new, old)| new > 12f64.sqrt() * old);
        if is_bare && (is_nearer_a_year || key.is_change(text)) {
            return Err(key.refuse(text, "for a year or a month? Add /yr or /mo").without_advice());
        }
        Ok(())
    }

    /// Applies the settings in the order given, but for the price and satiation; see [`Key::order`].
    pub(crate) fn apply(&mut self, settings: &[Setting]) -> Result<(), ValueError> {
        let mut ordered: Vec<&Setting> = settings.iter().collect();
        ordered.sort_by_key(|setting| setting.order());
        ordered.into_iter().try_for_each(|setting| self.apply_one(setting, Style::Flag))
    }

    /// The settings with each change, such as `+50k`, turned into the value that it gives here. Only
    /// then may they be applied more than once.
    pub(crate) fn resolved(&self, settings: &[Setting]) -> Result<Vec<Setting>, ValueError> {
        let resolve = |(at, setting): (usize, &Setting)| match setting {
            Setting::Parameter(key, text) if key.is_change(text.trim()) => {
                let mut changed = self.clone();
                changed.apply(&settings[..=at])?;
                let value = changed.parameters.get(*key).unwrap_or_default();
                Ok(Setting::Parameter(*key, format!("{value:e}")))
            }
            _ => Ok(setting.clone()),
        };
        settings.iter().enumerate().map(resolve).collect()
    }

    /// This scenario with the change from `before` to `after` taken back, but for later edits.
    pub(crate) fn without_change(&self, before: &Self, after: &Self) -> Self {
        if self.same_content(after) {
            return before.clone();
        }
        let mut kept = self.clone();
        for key in Key::on_screen().filter(|key| key.target() == *key) {
            let of = |it: &Self| (key.value(&it.parameters), it.parameters.range(key));
            let (value, range) = of(before);
            if of(self) == of(after) && of(self) != of(before) && kept.put(key, value).is_ok() {
                kept.parameters.put_range(key, range.unwrap_or_default());
                kept.set_origin(key, before.origin(key));
                kept.set_notation(key, before.notation(key));
            }
        }
        for (text, before, after) in [
            (&mut kept.name, &before.name, &after.name),
            (&mut kept.notes, &before.notes, &after.notes),
            (&mut kept.currency, &before.currency, &after.currency),
        ] {
            if text == after {
                text.clone_from(before);
            }
        }
        kept
    }

    pub(super) fn apply_one(&mut self, setting: &Setting, style: Style) -> Result<(), ValueError> {
        match setting {
            Setting::Parameter(key, text) => self.enter(*key, text, style)?,
            Setting::Name(name) if name.trim().is_empty() => {}
            Setting::Name(name) => self.name.clone_from(name),
            Setting::Notes(notes) => self.notes.clone_from(notes),
            Setting::Currency(label) => self.currency.clone_from(label),
        }
        Ok(())
    }
}
