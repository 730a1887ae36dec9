//! Today's level of use, held against the latest bill that was really paid.

use crate::model::Parameters;
use crate::risk::Bill;

/// The MTok that the cap lets through of each engineer's `demand`, machines included.
pub(crate) fn let_through(p: &Parameters, headcount: u64, demand: f64) -> f64 {
    let machines = p.year.uncapped_share * demand;
    machines + Bill::unchecked(p, p.model_for_caps(), headcount, demand - machines).tokens()
}

/// The mean AI bill of today's team: seats, and capped usage less the pooled credit.
pub(crate) fn todays_bill(p: &Parameters) -> Option<f64> {
    let (headcount, demand) = p.today()?;
    let used = headcount as f64 * let_through(p, headcount, demand) * p.token_price;
    Some(p.terms(p.year.today(), headcount).bill(used))
}
