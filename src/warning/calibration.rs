//! Warnings about what was measured, and about the scenario written from it.

use super::{Caution, Warning};
use crate::text::number;

/// Tokens and satiation are in MTok per engineer per month.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum CalibrationCaution {
    FewPeople {
        people: usize,
    },
    ThinLatestMonth {
        people: usize,
        people_before: usize,
    },
    DailyFigures,
    Currency {
        of_costs: &'static str,
        of_scenario: String,
    },
    DoubtfulTokenUnit,
    /// `price` is as the scenario shows it.
    AssumedPrice {
        price: String,
        is_in_requests: bool,
    },
    PastSatiation {
        tokens: f64,
    },
    AssumedSatiation {
        tokens: f64,
        old: f64,
        new: f64,
    },
    /// Each key's name, and its value as the scenario shows it.
    IllustrativeBase {
        stand_ins: Vec<(&'static str, String)>,
    },
    IgnoredSwing,
}

impl From<CalibrationCaution> for Warning {
    fn from(caution: CalibrationCaution) -> Self {
        Caution::Calibration(caution).into()
    }
}

impl CalibrationCaution {
    pub(super) fn code(&self) -> &'static str {
        match self {
            Self::FewPeople { .. } => "few-people",
            Self::ThinLatestMonth { .. } => "thin-latest-month",
            Self::DailyFigures => "daily-figures",
            Self::Currency { .. } => "currency",
            Self::DoubtfulTokenUnit => "assumed-price",
            Self::AssumedPrice { .. } => "assumed-price",
            Self::PastSatiation { .. } => "past-satiation",
            Self::AssumedSatiation { .. } => "assumed-satiation",
            Self::IllustrativeBase { .. } => "illustrative-base",
            Self::IgnoredSwing => "ignored-input",
        }
    }

    pub(super) fn message(&self) -> String {
        match self {
            Self::FewPeople { people } => format!(
                "The spread and the skew rest on {people} people. So few seldom include the rare \
                 very heavy user, so both are probably too low, and their intervals too narrow."
            ),
            Self::ThinLatestMonth { people, people_before } => format!(
                "The latest month, which gives the mean and today's headcount, has {people} of the \
                 {people_before} people of the month before. Check that its download is complete."
            ),
            Self::DailyFigures => {
                "Published figures are often per day. If these are, a month's spread may be lower."
                    .to_owned()
            }
            Self::Currency { of_costs, of_scenario } => format!(
                "The costs are in {of_costs} and the scenario in {of_scenario}. Nothing was \
                 converted."
            ),
            Self::DoubtfulTokenUnit => {
                "No price or level of usage was written, as the token counts look too small. \
                 --token-unit settles their unit."
                    .to_owned()
            }
            Self::AssumedPrice { price, is_in_requests } => {
                let what = if *is_in_requests {
                    "requests give no price"
                } else {
                    "no level of usage was written"
                };
                format!(
                    "The price is still an example's {price} per MTok, and {what}. Give yours with \
                     --set token_price=PRICE, or in the import form."
                )
            }
            Self::PastSatiation { tokens } => format!(
                "Your team averages {} MTok, past the satiation that you gave. Any advice to cut \
                 usage rests on that figure alone.",
                number::tokens(*tokens)
            ),
            Self::AssumedSatiation { tokens, old, new } => format!(
                "Satiation is an assumption, as usage cannot measure it. Your team's {} MTok is \
                 past the base's {}, so it was moved to {}. It largely decides the tokens in the \
                 plan: try other values.",
                number::tokens(*tokens),
                number::tokens(*old),
                number::tokens(*new)
            ),
            Self::IllustrativeBase { stand_ins } => {
                let values: Vec<_> =
                    stand_ins.iter().map(|(key, value)| format!("{key} {value}")).collect();
                let flags: Vec<_> =
                    stand_ins.iter().map(|(key, _)| format!("--set {key}=...")).collect();
                format!(
                    "Still an example's: {}. Give yours with {}, or in the explorer.",
                    values.join(", "),
                    flags.join(" ")
                )
            }
            Self::IgnoredSwing => {
                "The Cornish-Fisher risk model ignores the shared swing. Set risk_model to gamma \
                 to plan for it."
                    .to_owned()
            }
        }
    }
}
