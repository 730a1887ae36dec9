//! Today's level of use, held against the latest bill that was really paid.

use crate::model::Parameters;
use crate::risk::Bill;

/// The mean AI bill of today's team: seats, and capped usage less the pooled credit.
pub(crate) fn todays_bill(p: &Parameters) -> Option<f64> {
    let (headcount, demand) = p.today()?;
    let billed = Bill::unchecked(p, p.model_for_caps(), headcount, demand).tokens() * p.token_price;
    Some(headcount as f64 * p.ai_bill(1.0, billed))
}
