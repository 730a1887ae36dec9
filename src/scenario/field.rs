//! How a row of the table reaches its field of [`Parameters`].

use super::value::Value;
use crate::calendar::YearMonth;
use crate::model::{Parameters, Regime, RiskModel};

pub(super) struct Field {
    pub(super) get: fn(&Parameters) -> Value,
    /// Takes a value that has been checked.
    pub(super) put: fn(&mut Parameters, Value),
}

macro_rules! field {
    ($($name:ident).+) => {
        Field {
            get: |p| p.$($name).+.into(),
            put: |p, value| {
                if let Some(value) = super::field::FromValue::from_value(value) {
                    p.$($name).+ = value;
                }
            },
        }
    };
}
pub(super) use field;

pub(super) trait FromValue: Sized {
    /// `None` for a value of another kind.
    fn from_value(value: Value) -> Option<Self>;
}

impl FromValue for f64 {
    fn from_value(value: Value) -> Option<Self> {
        value.number()
    }
}

impl FromValue for u64 {
    fn from_value(value: Value) -> Option<Self> {
        value.number().map(|count| count as u64)
    }
}

impl FromValue for Regime {
    fn from_value(value: Value) -> Option<Self> {
        if let Value::Regime(regime) = value { Some(regime) } else { None }
    }
}

impl FromValue for RiskModel {
    fn from_value(value: Value) -> Option<Self> {
        if let Value::RiskModel(model) = value { Some(model) } else { None }
    }
}

impl FromValue for YearMonth {
    fn from_value(value: Value) -> Option<Self> {
        if let Value::Month(month) = value { Some(month) } else { None }
    }
}

impl<T: FromValue> FromValue for Option<T> {
    fn from_value(value: Value) -> Option<Self> {
        Some(T::from_value(value))
    }
}
