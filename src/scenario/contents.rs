//! All that a scenario holds, as one tree. Files and JSON are both written from it, so neither can
//! leave a part out.

use serde_json::{Map, Value as Json, json};
use strum::VariantArray;

use super::changes;
use super::key::Key;
use super::record::Scenario;
use super::spec::Kind;
use super::value::Value;
use super::vendors::Term;
use crate::model::{Change, ChangeKind, Ranges, RiskModel, Vendor, When};

/// Numbers, text, lists and tables by name. Null stands for a key that is unset.
pub(crate) type Contents = Map<String, Json>;

impl Scenario {
    /// The oldest format that can hold the values, leaving out where they came from.
    pub(crate) fn format_of_values(&self) -> i64 {
        let p = &self.parameters;
        let holds_something_new = Key::added_in_format(2).any(|key| self.origin(key).is_given())
            || p.usage_shape.is_some()
            || !p.year.actuals.is_empty()
            || p.risk_model == RiskModel::Observed
            || p.ranges != Ranges::NONE
            || Key::stored().any(|key| self.notation(key).is_some());
        let is_for_a_company = Key::added_in_format(3).any(|key| self.origin(key).is_given())
            || !p.year.vendors.is_empty()
            || !p.year.changes.is_empty();
        if is_for_a_company {
            3
        } else if holds_something_new {
            2
        } else {
            1
        }
    }

    /// The scenario as a tree, with its parameters stated under these `keys`.
    pub(crate) fn contents(&self, keys: impl Iterator<Item = Key>) -> Contents {
        let Self { name, notes, currency, parameters, .. } = self;
        let texts = [("name", name), ("notes", notes), ("currency", currency)];
        let texts = texts.into_iter().map(|(name, text)| (name, json!(text)));
        let values = keys.map(|key| (key.name(), key.to_json(key.value(parameters))));
        let ranges = Key::RANGED
            .into_iter()
            .filter_map(|key| Some((key.name(), json!(parameters.range(key)?))));
        let origins = Key::all().filter_map(|key| Some((key.name(), self.origin(key).supplied()?)));
        let actuals = || parameters.year.actuals.iter().map(|(month, it)| (month.to_string(), it));
        let months = actuals().filter_map(|(month, it)| Some((month, it.origin.supplied()?)));
        let tables = [
            ("usage_shape", json!(parameters.usage_shape.as_ref().map(|shape| shape.steps()))),
            ("ranges", Json::from_iter(ranges)),
            ("actuals", actuals().map(|(month, it)| (month, it.bill)).collect()),
            (
                "vendors",
                parameters.year.vendors.iter().map(|it| (it.name.clone(), vendor(it))).collect(),
            ),
            ("changes", parameters.year.changes.iter().map(change).collect()),
            (
                "origins",
                origins.map(|(name, origin)| (name.to_owned(), origin)).chain(months).collect(),
            ),
        ];
        texts.chain(values).chain(tables).map(|(name, value)| (name.to_owned(), value)).collect()
    }
}

/// Its share, and the terms that it has.
fn vendor(vendor: &Vendor) -> Json {
    let stated = |term: &Term| {
        let value =
            term.of(vendor).filter(|it| *it > 0.0 || matches!(term, Term::Share | Term::Seats))?;
        Some((term.name(), term.like().to_json(value)))
    };
    Term::VARIANTS.iter().filter_map(stated).collect()
}

fn change(change: &Change) -> Json {
    let month = |month: When| match month {
        When::Number(number) => json!(number),
        When::Date(date) => json!(date.to_string()),
    };
    let amount = match change.kind {
        ChangeKind::Engineers => json!(change.amount as i64),
        ChangeKind::Money => json!(change.amount),
        _ => json!(changes::amount_text(change)),
    };
    let parts = [
        ("from", Some(month(change.from))),
        ("until", change.until.map(month)),
        ("vendor", change.vendor.as_ref().map(|name| json!(name))),
        (change.kind.name(), Some(amount)),
        ("note", (!change.note.is_empty()).then(|| json!(change.note))),
    ];
    parts.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}

impl Key {
    pub(crate) fn to_json(self, value: impl Into<Value>) -> Json {
        match value.into() {
            Value::Number(count) if self.spec().kind == Kind::Headcount => json!(count as u64),
            Value::Number(number) => json!(number),
            Value::Month(month) => json!(month.to_string()),
            choice => json!(choice.word()),
        }
    }
}
