//! Why a scenario has no forecast.

use crate::calendar::YearMonth;

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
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
        "growth this fast soon passes any sum of money; lower spend_growth, or give a growth_fade"
    )]
    Overflow,
    #[error("usage is spread too widely to forecast; lower usage_cv or usage_sd")]
    TooSpread,
}
