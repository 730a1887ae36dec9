//! Today's level of use, held against the latest bill that was really paid.

use crate::model::Parameters;
use crate::risk::Bill;

/// The mean AI bill of today's team: seats, and capped usage less the pooled credit.
pub(crate) fn todays_bill(p: &Parameters) -> Option<f64> {
    let (headcount, demand) = p.today()?;
    let billed = Bill::unchecked(p, p.model_for_caps(), headcount, demand).tokens() * p.token_price;
    Some(headcount as f64 * p.ai_bill(1.0, billed))
}

/// The tokens each that today's team must want, to run up this `bill`. `None` where nothing would.
pub(crate) fn tokens_behind(p: &Parameters, bill: f64) -> Option<f64> {
    let headcount = p.current_headcount.filter(|_| p.token_price > 0.0)?;
    let beyond_credit = bill / headcount as f64 - p.seat_fee;
    if beyond_credit <= 0.0 {
        // The bill says only that use stayed within the credit.
        let most = p.year.seat_credit / p.token_price;
        return Some(p.current_tokens.map_or(most, |tokens| tokens.min(most)));
    }
    let billed = (beyond_credit + p.year.seat_credit) / p.token_price;
    Bill::billed(p, p.model_for_caps(), headcount, billed).ok().map(|bill| bill.demand)
}
