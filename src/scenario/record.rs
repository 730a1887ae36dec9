//! A scenario: parameters with a name, notes and a currency.

use std::collections::HashSet;
use std::str::FromStr;

use super::editing::ValueError;
use super::key::{Key, Need, UnknownKey, canonical};
use super::value::Value;
use crate::model::Parameters;
use crate::text::number::Currency;
use crate::text::{fit, printable};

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

    /// The currency goes first, as amounts may carry its label; satiation last, as it holds
    /// whatever β has become.
    pub(super) fn order(&self) -> u8 {
        match self.key() {
            None => 0,
            Some(Key::Satiation) => 2,
            Some(_) => 1,
        }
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
        }
    }

    /// A scenario that states the required keys only.
    pub(crate) fn starter(name: &str) -> Self {
        let required = Key::all().filter(|key| key.spec().need == Need::Required);
        Self { given: required.collect(), ..Self::blank(name) }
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

    pub(crate) fn show(&self, key: Key) -> String {
        key.show(key.value(&self.parameters), &self.money())
    }

    pub(crate) fn is_given(&self, key: Key) -> bool {
        self.given.contains(&key.target())
    }

    /// The keys whose value is a default.
    pub(crate) fn defaulted(&self) -> impl Iterator<Item = Key> {
        Key::all().filter(|key| key.spec().need == Need::Defaulted && !self.is_given(*key))
    }

    /// Whether the two differ in nothing but which defaults they spell out.
    pub(crate) fn same_content(&self, other: &Self) -> bool {
        *self == Self { given: self.given.clone(), ..other.clone() }
    }

    pub(crate) fn put(&mut self, key: Key, value: impl Into<Value>) -> Result<(), ValueError> {
        let value = value.into();
        self.parameters.put(key, value)?;
        if value.is_set() {
            self.given.insert(key.target());
        } else {
            self.given.remove(&key.target());
        }
        Ok(())
    }

    /// Applies the settings in the order given, but for satiation, which comes last.
    pub(crate) fn apply(&mut self, settings: &[Setting]) -> Result<(), ValueError> {
        let mut ordered: Vec<&Setting> = settings.iter().collect();
        ordered.sort_by_key(|setting| setting.order());
        ordered.into_iter().try_for_each(|setting| self.apply_one(setting))
    }

    pub(super) fn apply_one(&mut self, setting: &Setting) -> Result<(), ValueError> {
        match setting {
            Setting::Parameter(key, text) => self.put(*key, key.read(text, &self.currency)?)?,
            Setting::Name(name) if name.trim().is_empty() => {}
            Setting::Name(name) => self.name.clone_from(name),
            Setting::Notes(notes) => self.notes.clone_from(notes),
            Setting::Currency(label) => self.currency.clone_from(label),
        }
        Ok(())
    }
}
