//! Why a scenario has no forecast.

use crate::calendar::YearMonth;
use crate::text::printable;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum NoForecast {
    #[error(
        "the forecast follows today's team, so it needs current_headcount, and current_tokens or current_spend above 0"
    )]
    NoTeam,
    #[error(
        "{0} is missing from the actuals. Every month from the period's start to the latest actual needs its bill; or move period_start"
    )]
    MissingMonth(YearMonth),
    #[error(
        "{month} has no bill, as {name}'s figures miss it. Import what is missing, or if {name} really began or ended then, import again with --vendor-months",
        name = printable(.vendor)
    )]
    VendorGap { month: YearMonth, vendor: String },
    #[error(
        "growth this fast soon passes any sum of money; lower spend_growth, or give a growth_fade"
    )]
    Overflow,
    #[error("usage is spread too widely to forecast; lower usage_cv or usage_sd")]
    TooSpread,
}
