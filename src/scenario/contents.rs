//! All that a scenario holds, as one tree. Files and JSON are both written from it, so neither can
//! leave a part out.

use serde_json::{Map, Value as Json, json};

use super::key::Key;
use super::record::Scenario;
use super::spec::Kind;
use super::value::Value;
use crate::model::{Ranges, RiskModel};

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
        if holds_something_new { 2 } else { 1 }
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
                "origins",
                origins.map(|(name, origin)| (name.to_owned(), origin)).chain(months).collect(),
            ),
        ];
        texts.chain(values).chain(tables).map(|(name, value)| (name.to_owned(), value)).collect()
    }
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
