//! Warnings about the year's forecast. Amounts are as the scenario shows them.

use super::{Caution, Warning};
use crate::text::number;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum YearCaution {
    NoGrowth,
    NoGrowthRange,
    /// The last month's spend per engineer, over today's.
    LongExtrapolation {
        times: f64,
    },
    StaleLevel {
        month: String,
        paid: String,
        expected: String,
    },
    NoBudget,
}

impl From<YearCaution> for Warning {
    fn from(caution: YearCaution) -> Self {
        Caution::Year(caution).into()
    }
}

impl YearCaution {
    pub(super) fn code(&self) -> &'static str {
        match self {
            Self::NoGrowth => "no-growth",
            Self::NoGrowthRange => "no-growth-range",
            Self::LongExtrapolation { .. } => "long-extrapolation",
            Self::StaleLevel { .. } => "stale-level",
            Self::NoBudget => "no-budget",
        }
    }

    pub(super) fn message(&self) -> String {
        match self {
            Self::NoGrowth => "No growth was given, so spend is taken to stay flat. Growth is what breaks most budgets: give a spend_growth, such as 0%..5%..15%.".to_owned(),
            Self::NoGrowthRange => "Growth has no range, so the band is narrower than the real doubt. Give spend_growth one, such as 0%..15%.".to_owned(),
            Self::LongExtrapolation { times } => format!(
                "By the last month each engineer would want {} times today's spend. Few trends last that long; growth_fade lets this one level off.",
                number::trimmed(*times, 2)
            ),
            Self::StaleLevel { month, paid, expected } => format!(
                "{month} really cost {paid}, but today's spend gives {expected}. The forecast starts from today's spend, so bring that up to date."
            ),
            Self::NoBudget => "The budget is not yours, so there is nothing to run out of. Give a budget, or an ai_budget for AI alone.".to_owned(),
        }
    }
}
