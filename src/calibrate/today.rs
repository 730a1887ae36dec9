//! Moving today on: a month's bill is recorded, and today's use follows the latest one.

use crate::calendar::YearMonth;
use crate::model::{Actual, Origin, Parameters};
use crate::risk::Bill;
use crate::scenario::{Key, Notation, Scenario, ValueError};

/// What each engineer wants in a month, before any cap.
#[derive(Clone, Copy)]
pub(crate) struct Use {
    pub(super) tokens: f64,
    pub(super) notation: Option<Notation>,
}

/// Records the `actuals`, where `None` removes a month. An import gives the use that it `measured`;
/// a typed bill has its use worked back from it. Says whether today's use was set.
pub(crate) fn move_today_on(
    scenario: &mut Scenario,
    actuals: &[(YearMonth, Option<Actual>)],
    measured: Option<Use>,
) -> Result<bool, ValueError> {
    let (year, mut is_latest_typed) = (&mut scenario.parameters.year, false);
    for &(month, actual) in actuals {
        let is_typed = actual.is_none_or(|it| it.origin == Origin::Typed);
        if !is_typed && year.actuals.get(&month).is_some_and(|it| it.origin == Origin::Typed) {
            continue;
        }
        is_latest_typed |= is_typed && year.latest() <= Some(month);
        year.actuals.remove(&month);
        year.actuals.extend(actual.map(|actual| (month, actual)));
    }
    let p = &scenario.parameters;
    let latest = p.year.actuals.values().next_back().filter(|_| is_latest_typed);
    let (today, origin) = match (measured, latest.and_then(|it| tokens_behind(p, it.bill))) {
        (Some(measured), _) => (measured, Origin::Measured),
        (None, Some(tokens)) => (Use { tokens, notation: Some(Notation::Money) }, Origin::Typed),
        (None, None) => return Ok(false),
    };
    scenario.put_from(Key::CurrentTokens, today.tokens, origin)?;
    scenario.set_notation(Key::CurrentTokens, today.notation);
    Ok(true)
}

/// The tokens each that today's team must want, to run up this `bill`. `None` where nothing would.
fn tokens_behind(p: &Parameters, bill: f64) -> Option<f64> {
    let headcount = p.current_headcount.filter(|_| p.token_price > 0.0)?;
    let beyond_credit = bill / headcount as f64 - p.seat_fee;
    if beyond_credit <= 0.0 {
        // The bill says only that use stayed within the credit.
        let most = p.year.seat_credit / p.token_price;
        return Some(p.current_tokens.map_or(most, |tokens| tokens.min(most)));
    }
    let billed = (beyond_credit + p.year.seat_credit) / p.token_price;
    Bill::from_billed(p, p.model_for_caps(), headcount, billed).ok().map(|bill| bill.demand)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::forecast::todays_bill;
    use crate::testing::{assert_close, team};

    #[test]
    fn a_bill_gives_back_the_level_behind_it() {
        assert_close(
            tokens_behind(&team("seat_fee=39 seat_credit=19"), 120.0 * 420.0).unwrap(),
            500.0,
            1e-12,
        );
        let capped = team("risk_model=gamma spend_cap=1500 seat_fee=39 seat_credit=19");
        assert_close(tokens_behind(&capped, todays_bill(&capped).unwrap()).unwrap(), 1000.0, 1e-6);
        assert_eq!(tokens_behind(&capped, 1e6), None);
    }
}
