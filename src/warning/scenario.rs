//! Warnings about where a scenario's figures came from. Amounts are as the scenario shows them.

use super::{Caution, Warning};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ScenarioCaution {
    /// Each key's name, and its value.
    IllustrativeBase {
        stand_ins: Vec<(&'static str, String)>,
    },
    AssumedPrice {
        price: String,
    },
    Unconverted {
        currency: String,
    },
    LooksYearly {
        key: &'static str,
        amount: String,
    },
}

impl From<ScenarioCaution> for Warning {
    fn from(caution: ScenarioCaution) -> Self {
        Caution::Scenario(caution).into()
    }
}

impl ScenarioCaution {
    pub(super) fn code(&self) -> &'static str {
        match self {
            Self::IllustrativeBase { .. } => "illustrative-base",
            Self::AssumedPrice { .. } => "assumed-price",
            Self::Unconverted { .. } => "currency",
            Self::LooksYearly { .. } => "looks-yearly",
        }
    }

    pub(super) fn message(&self) -> String {
        match self {
            Self::IllustrativeBase { stand_ins } => {
                let values: Vec<_> =
                    stand_ins.iter().map(|(key, value)| format!("{key} {value}")).collect();
                format!(
                    "Still an example's: {}. Give yours before you quote this.",
                    values.join(", ")
                )
            }
            Self::AssumedPrice { price } => format!(
                "Today's bill rests on an assumed price of {price} per MTok. Give your own token_price: \
                 a month's bill divided by its MTok."
            ),
            Self::Unconverted { currency } => format!(
                "The typical price and satiation are dollar amounts, and were not converted to {currency}."
            ),
            Self::LooksYearly { key, amount } => {
                format!("The {key} was read as {amount} a month. If it is for a year, add /yr.")
            }
        }
    }
}
