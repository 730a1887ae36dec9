//! The value of a key, whatever its kind.

use strum::VariantArray;

use crate::calendar::YearMonth;
use crate::model::{Regime, RiskModel};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value {
    Unset,
    Number(f64),
    Regime(Regime),
    RiskModel(RiskModel),
    Month(YearMonth),
}

impl Value {
    pub(crate) fn number(self) -> Option<f64> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    pub(crate) fn is_set(self) -> bool {
        self != Self::Unset
    }

    /// How a choice is spelled in files, flags and JSON.
    pub(crate) fn word(self) -> Option<&'static str> {
        match self {
            Self::Regime(regime) => Some(regime.name()),
            Self::RiskModel(model) => Some(model.name()),
            Self::Unset | Self::Number(_) | Self::Month(_) => None,
        }
    }

    /// Every choice that a key with this kind of value can take.
    pub(super) fn alternatives(self) -> Vec<Self> {
        match self {
            Self::Regime(_) => Regime::VARIANTS.iter().copied().map(Self::Regime).collect(),
            Self::RiskModel(_) => RiskModel::all().map(Self::RiskModel).collect(),
            Self::Unset | Self::Number(_) | Self::Month(_) => Vec::new(),
        }
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<u64> for Value {
    fn from(count: u64) -> Self {
        Self::Number(count as f64)
    }
}

impl From<Regime> for Value {
    fn from(regime: Regime) -> Self {
        Self::Regime(regime)
    }
}

impl From<RiskModel> for Value {
    fn from(model: RiskModel) -> Self {
        Self::RiskModel(model)
    }
}

impl From<YearMonth> for Value {
    fn from(month: YearMonth) -> Self {
        Self::Month(month)
    }
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Unset, T::into)
    }
}
