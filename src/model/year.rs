//! The inputs of the budget year, which the monthly plan ignores.

use std::collections::BTreeMap;

use crate::calendar::YearMonth;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Year {
    pub(crate) spend_growth: f64,
    pub(crate) growth_fade: f64,
    pub(crate) hires: f64,
    pub(crate) ai_budget: Option<f64>,
    pub(crate) seat_credit: f64,
    pub(crate) period_start: Option<YearMonth>,
    pub(crate) period_months: u64,
    /// The AI bills that were really paid.
    pub(crate) actuals: BTreeMap<YearMonth, f64>,
    /// False for a budget that was assumed or is an example's, which is nothing to run out of. It is
    /// not stored: a scenario's origins set it for an analysis.
    pub(crate) is_budget_real: bool,
}

impl Year {
    pub(crate) const DEFAULT: Self = Self {
        spend_growth: 0.0,
        growth_fade: 0.0,
        hires: 0.0,
        ai_budget: None,
        seat_credit: 0.0,
        period_start: None,
        period_months: 12,
        actuals: BTreeMap::new(),
        is_budget_real: true,
    };

    /// The month of the latest actual.
    pub(crate) fn latest(&self) -> Option<YearMonth> {
        self.actuals.keys().next_back().copied()
    }
}
