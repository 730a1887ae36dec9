//! A scenario: parameters with a name, notes and a currency, and a record of how each was given.

use super::editing::ValueError;
use super::key::Key;
use super::link::Link;
use super::spec::Need;
use super::table::KEYS;
use super::value::Value;
use crate::model::{Origin, Parameters};
use crate::text::number::Currency;
use crate::text::{TokenUnit, Units, fit, printable};
use crate::usage::Remembered;

pub(crate) const DEFAULT_CURRENCY: &str = "$";

/// How a value was given, where that is not the plain way. It is saved, and shown, the same way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Notation {
    Yearly,
    /// Tokens, as what they cost.
    Money,
}

/// What a scenario knows about a value besides the value itself.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Record {
    pub(crate) origin: Origin,
    pub(crate) notation: Option<Notation>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scenario {
    pub(crate) name: String,
    pub(crate) notes: String,
    pub(crate) currency: String,
    pub(crate) parameters: Parameters,
    /// `Some` for a what-if.
    pub(crate) link: Option<Link>,
    /// What a refresh reads.
    pub(crate) import: Option<Remembered>,
    /// By key. A handle shares the record of the key that it sets.
    records: [Record; KEYS.len()],
}

impl Scenario {
    /// The defaults, with the baseline's figures standing in for the required keys.
    pub(super) fn blank(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            notes: String::new(),
            currency: DEFAULT_CURRENCY.to_owned(),
            parameters: Parameters::BASELINE,
            link: None,
            import: None,
            records: [Record::default(); KEYS.len()],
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

    pub(crate) fn record(&self, key: Key) -> Record {
        self.records[key.target() as usize]
    }

    pub(super) fn set_record(&mut self, key: Key, record: Record) {
        self.records[key.target() as usize] = record;
        if key == Key::Budget {
            self.parameters.year.is_budget_real =
                !matches!(record.origin, Origin::Assumed | Origin::Example);
        }
    }

    /// Whose figure this is. Everything that needs to know asks here.
    pub(crate) fn origin(&self, key: Key) -> Origin {
        self.record(key).origin
    }

    /// Does nothing for a key that was left to its default.
    pub(super) fn set_origin(&mut self, key: Key, origin: Origin) {
        if self.origin(key).is_given() {
            self.set_record(key, Record { origin, ..self.record(key) });
        }
    }

    pub(crate) fn notation(&self, key: Key) -> Option<Notation> {
        self.record(key).notation
    }

    /// Does nothing for a key that was left to its default.
    pub(crate) fn set_notation(&mut self, key: Key, notation: Option<Notation>) {
        if self.origin(key).is_given() {
            self.set_record(key, Record { notation, ..self.record(key) });
        }
    }

    pub(crate) fn is_yearly(&self, key: Key) -> bool {
        self.notation(key) == Some(Notation::Yearly)
    }

    /// An assumed budget is what today's team needs at the allowed risk, so that team's chance of
    /// passing it says nothing.
    pub(crate) fn has_assumed_budget(&self) -> bool {
        self.origin(Key::Budget) == Origin::Assumed
    }

    /// The paper's keys whose value is a default. The later keys default to doing nothing.
    pub(crate) fn defaulted(&self) -> impl Iterator<Item = Key> {
        Key::added_in_format(1)
            .filter(|key| key.spec().need == Need::Defaulted && !self.origin(*key).is_given())
    }

    /// Whether the two differ in nothing but which defaults they spell out.
    pub(crate) fn same_content(&self, other: &Self) -> bool {
        let content = |record: Record| (record.origin.supplied(), record.notation);
        self.records.map(content) == other.records.map(content)
            && *self == Self { records: self.records, ..other.clone() }
    }

    /// Makes the value the user's own.
    pub(crate) fn put(&mut self, key: Key, value: impl Into<Value>) -> Result<(), ValueError> {
        self.put_from(key, value, Origin::Typed)
    }

    pub(crate) fn put_from(
        &mut self,
        key: Key,
        value: impl Into<Value>,
        origin: Origin,
    ) -> Result<(), ValueError> {
        let value = value.into();
        // A headcount that only stood in for the user's is no history.
        let stood_in = key == Key::CurrentHeadcount && !self.origin(key).is_own();
        let actuals = stood_in.then(|| self.parameters.year.actuals.clone());
        self.parameters.put(key, value)?;
        if let Some(actuals) = actuals {
            self.parameters.year.actuals = actuals;
        }
        let record = Record { origin, ..self.record(key) };
        self.set_record(key, if value.is_set() { record } else { Record::default() });
        Ok(())
    }
}
