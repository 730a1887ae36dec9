//! All that a scenario holds, as one tree. Files and JSON are both written from it, so neither can
//! leave a part out.

use serde_json::{Map, Value as Json, json};

use super::key::{Key, Kind};
use super::record::Scenario;
use super::value::Value;

/// Numbers, text, lists and tables by name. Null stands for a key that is unset.
pub(crate) type Contents = Map<String, Json>;

impl Scenario {
    /// The oldest format that can hold the scenario.
    pub(crate) fn format(&self) -> i64 {
        1
    }

    /// With these `keys` standing for the parameters.
    pub(crate) fn contents(&self, keys: impl Iterator<Item = Key>) -> Contents {
        // Spelled out, so that a new field does not compile until it has a place here.
        let Self { name, notes, currency, parameters, given: _ } = self;
        let texts = [("name", name), ("notes", notes), ("currency", currency)];
        let texts = texts.into_iter().map(|(name, text)| (name, json!(text)));
        let values = keys.map(|key| (key.name(), key.to_json(key.value(parameters))));
        texts.chain(values).map(|(name, value)| (name.to_owned(), value)).collect()
    }
}

impl Key {
    pub(crate) fn to_json(self, value: impl Into<Value>) -> Json {
        match value.into() {
            Value::Number(count) if self.spec().kind == Kind::Headcount => json!(count as u64),
            Value::Number(number) => json!(number),
            choice => json!(choice.word()),
        }
    }
}
