//! Moving today on: a month's bill is recorded, and today's use follows the latest one.

use crate::calendar::YearMonth;
use crate::model::{Actual, Origin, Parameters};
use crate::risk::{Bill, NoChance};
use crate::scenario::{Key, Notation, Scenario, ValueError};

/// What an export shows each engineer to want in its latest month, before any cap.
#[derive(Clone, Copy)]
pub(crate) struct Use {
    /// `None` for an export without dates.
    pub(super) month: Option<YearMonth>,
    pub(super) tokens: f64,
    pub(super) notation: Option<Notation>,
}

/// Records the `actuals`, where `None` removes a month, and brings today's use up to date. That is the
/// use which an import `measured`, unless the latest bill is a typed one: then the use is worked
/// back from that bill. Says whether today's use was set.
pub(crate) fn move_today_on(
    scenario: &mut Scenario,
    actuals: &[(YearMonth, Option<Actual>)],
    measured: Option<Use>,
) -> Result<bool, ValueError> {
    let year = &mut scenario.parameters.year;
    let is_typed = |actual: &Actual| actual.origin == Origin::Typed;
    let edits_today = actuals.iter().any(|(month, actual)| {
        actual.as_ref().is_none_or(is_typed) && year.latest() <= Some(*month)
    });
    for &(month, actual) in actuals {
        year.actuals.remove(&month);
        year.actuals.extend(actual.map(|actual| (month, actual)));
    }
    let p = &scenario.parameters;
    let from_bill =
        |actual: &Actual| Ok((tokens_behind(scenario, actual.bill)?, Some(Notation::Money)));
    let (tokens, notation) = match (p.year.actuals.last_key_value(), measured) {
        (latest, Some(measured)) => latest
            .filter(|(month, actual)| {
                is_typed(actual) && measured.month.is_some_and(|it| it <= **month)
            })
            .and_then(|(_, actual)| from_bill(actual).ok().filter(|(tokens, _)| tokens.is_some()))
            .unwrap_or((Some(measured.tokens), measured.notation)),
        (Some((month, actual)), None) if edits_today => match from_bill(actual) {
            // Only a bill that is being entered is refused, so that a later one can always be removed.
            Err(refusal) if actuals.iter().any(|(entered, _)| entered == month) => {
                return Err(refusal);
            }
            other => other.unwrap_or_default(),
        },
        _ => return Ok(false),
    };
    let Some(tokens) = tokens else { return Ok(false) };
    let origin = if measured.is_some() { Origin::Measured } else { Origin::Typed };
    scenario.put_from(Key::CurrentTokens, tokens, origin)?;
    scenario.set_notation(Key::CurrentTokens, notation);
    Ok(true)
}

/// The MTok that each engineer must want, for today's team to run up this `bill` with its seat fees.
/// `None` where there is no team, or tokens are free.
fn tokens_behind(scenario: &Scenario, bill: f64) -> Result<Option<f64>, ValueError> {
    let p = &scenario.parameters;
    let billed = billed_tokens(p, bill).zip(p.current_headcount);
    billed.map(|(billed, headcount)| wanted_tokens(scenario, headcount, billed)).transpose()
}

/// The same, for the MTok that any cap let through.
pub(super) fn billed_tokens(p: &Parameters, bill: f64) -> Option<f64> {
    let headcount = p.current_headcount.filter(|_| p.token_price > 0.0)?;
    let beyond_credit = bill / headcount as f64 - p.seat_fee;
    let credit = p.year.seat_credit / p.token_price;
    // A bill of only the fees says no more than that use stayed within the credit.
    let within_credit = p.current_tokens.map_or(credit, |tokens| tokens.min(credit));
    Some(if beyond_credit > 0.0 { beyond_credit / p.token_price + credit } else { within_credit })
}

/// The MTok that each engineer must want, for the cap to let these `billed` MTok through on average.
pub(super) fn wanted_tokens(
    scenario: &Scenario,
    headcount: u64,
    billed: f64,
) -> Result<f64, ValueError> {
    let p = &scenario.parameters;
    let Some(cap) = p.spend_cap.filter(|_| p.token_price > 0.0) else { return Ok(billed) };
    let bill = Bill::from_billed(p, p.model_for_caps(), headcount, billed);
    bill.map(|bill| bill.demand).map_err(|reason| {
        let [each, cap] = [billed * p.token_price, cap].map(|it| scenario.money().amount(it));
        let problem = match reason {
            NoChance::AboveCap { .. } => format!(
                "this bill is {each} of use an engineer, but under a cap of {cap} each the average must be less. \
                 If the cap came later, enter the bill first and then set the cap"
            ),
            _ => format!("the use behind this bill cannot be worked out under a cap: {reason}"),
        };
        Key::CurrentSpend.refuse(&each, problem).without_advice()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, scenario};

    fn spend_behind(settings: &str, bill: f64) -> Result<f64, ValueError> {
        let team = scenario(&format!(
            "token_price=2 current_headcount=100 seat_fee=39 seat_credit=19 {settings}"
        ));
        Ok(2.0 * tokens_behind(&team, bill)?.unwrap())
    }

    #[test]
    fn a_bill_gives_back_the_use_behind_it() {
        assert_close(spend_behind("", 100.0 * 420.0).unwrap(), 400.0, 1e-12);
        // A cv of 1 makes use exponential, and a mean of 1,000 capped there bills 1,000 (1 − 1/e).
        let capped = "regime=proportional usage_cv=1 spend_cap=1000";
        let bill = 100.0 * (39.0 - 19.0 - 1000.0 * (-1f64).exp_m1());
        assert_close(spend_behind(capped, bill).unwrap(), 1000.0, 1e-6);
        assert!(spend_behind(capped, 1e6).unwrap_err().reason().contains("a cap of $1,000"));
    }
}
