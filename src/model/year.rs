//! The inputs of the budget year, which the monthly plan ignores.

use std::collections::BTreeMap;

use super::Origin;
use crate::calendar::YearMonth;

/// What AI really cost in one month.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Actual {
    pub(crate) bill: f64,
    pub(crate) origin: Origin,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Year {
    pub(crate) spend_growth: f64,
    pub(crate) growth_fade: f64,
    pub(crate) hires: f64,
    pub(crate) ai_budget: Option<f64>,
    pub(crate) seat_credit: f64,
    pub(crate) period_start: Option<YearMonth>,
    pub(crate) period_months: u64,
    pub(crate) actuals: BTreeMap<YearMonth, Actual>,
    /// For a month that has no actual, the vendor whose files missed it.
    pub(crate) gaps: BTreeMap<YearMonth, String>,
    /// Whether the budget is the user's own. Until it is, the forecast gives totals but no chance
    /// of an overrun. A scenario sets this from the budget's origin.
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
        gaps: BTreeMap::new(),
        is_budget_real: true,
    };

    pub(crate) fn bill(&self, month: YearMonth) -> Option<f64> {
        self.actuals.get(&month).map(|actual| actual.bill)
    }

    /// The month of the latest actual, which the forecast takes for today.
    pub(crate) fn latest(&self) -> Option<YearMonth> {
        self.actuals.keys().next_back().copied()
    }
}
