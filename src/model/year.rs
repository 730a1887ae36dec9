//! The inputs of the budget year, which the monthly plan ignores.

use crate::calendar::YearMonth;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Year {
    pub(crate) spend_growth: f64,
    pub(crate) ai_budget: Option<f64>,
    pub(crate) period_start: Option<YearMonth>,
}

impl Year {
    pub(crate) const DEFAULT: Self =
        Self { spend_growth: 0.0, ai_budget: None, period_start: None };
}
