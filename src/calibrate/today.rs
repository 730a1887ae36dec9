//! Moving today on: a month's bill is recorded, and today's use follows the latest one.

use super::take_up::{TakenUp, take_up};
use super::{history, odd_month};
use crate::analysis::forecast::{keep_expectations, let_through};
use crate::calendar::YearMonth;
use crate::math::root;
use crate::model::{Actual, ChangeKind, Origin, Parameters, Terms};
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

/// Records or removes a month's bill that the user typed, and moves today with it. Says what today's
/// figures took up, and whether today's use was set.
pub(crate) fn type_actual(
    scenario: &mut Scenario,
    month: YearMonth,
    actual: Option<Actual>,
) -> Result<(TakenUp, bool), ValueError> {
    let stood = scenario.clone();
    let year = &stood.parameters.year;
    let (before, mut taken) = (year.todays_date(), TakenUp::default());
    let known = year.actuals.get(&month).and_then(|it| it.engineers);
    let others = year.actuals.keys().filter(|it| **it != month).max().copied();
    let after = match actual {
        Some(_) => before.max(Some(month)),
        None => others.or(year.period_start.map(|start| start.plus(-1))),
    };
    if let Some((before, after)) = before.zip(after) {
        taken = take_up(scenario, [before, after], |_| true)?;
    }
    // Today's count is today's headcount, so that a count typed for today corrects that.
    let is_today = Some(month) == after;
    let count = actual.and_then(|it| it.engineers).filter(|it| is_today && Some(*it) != known);
    if let Some(count) = count.filter(|it| Some(*it) != scenario.parameters.current_headcount) {
        scenario.put(Key::CurrentHeadcount, count as f64)?;
    }
    let actual = actual.map(|it| Actual { engineers: it.engineers.or(known), ..it });
    let is_level_set = move_today_on(scenario, &[(month, actual)], None)?;
    let p = scenario.parameters.clone();
    let year = &mut scenario.parameters.year;
    // What the program assumed of a month goes with that month's bill.
    year.changes.retain(|it| {
        actual.is_some() || it.origin != Origin::Assumed || it.from.date() != Some(month)
    });
    if let Some(today) = year.latest().filter(|today| *today == month) {
        odd_month::look(year, today, None, |year| {
            history::of_actuals(&Parameters { year: year.clone(), ..p.clone() })
        });
    }
    keep_expectations(&stood, scenario);
    Ok((taken, is_level_set))
}

/// Records the `actuals`, where `None` removes a month, and brings today's use up to date. That is the
/// use which an import `measured`, unless the latest bill is a typed one: then the use is worked
/// back from that bill. Says whether today's use was set.
pub(super) fn move_today_on(
    scenario: &mut Scenario,
    actuals: &[(YearMonth, Option<Actual>)],
    measured: Option<Use>,
) -> Result<bool, ValueError> {
    let year = &mut scenario.parameters.year;
    let (start, is_typed) = (year.start(), |actual: &Actual| actual.origin == Origin::Typed);
    let edits_today = actuals.iter().any(|(month, actual)| {
        actual.as_ref().is_none_or(is_typed) && year.latest() <= Some(*month)
    });
    for &(month, actual) in actuals {
        year.actuals.remove(&month);
        year.actuals.extend(actual.map(|actual| (month, actual)));
    }
    year.settle_dates(start);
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
    let billed = billed_tokens(p, p.year.today(), bill).zip(p.current_headcount);
    billed.map(|(billed, headcount)| wanted_tokens(scenario, headcount, billed)).transpose()
}

/// The same, for the MTok that any cap let through in the `month` with this index.
pub(super) fn billed_tokens(p: &Parameters, month: i32, bill: f64) -> Option<f64> {
    let headcount = p.current_headcount.filter(|_| p.token_price > 0.0)?;
    // The shares are this month's own, so no change of price may move them.
    let money = p.year.sum(ChangeKind::Money, month);
    let terms = Terms { money, ..p.terms(p.year.today(), headcount) };
    let each = |used: f64| used / headcount as f64 / p.token_price;
    // A bill of only the fees says no more than that use stayed within the credit.
    let credit = each(terms.free_use());
    Some(terms.use_behind(bill).map_or(p.current_tokens.unwrap_or(credit).min(credit), each))
}

/// The MTok that each engineer must want, for the cap to let these `billed` MTok through on average.
pub(super) fn wanted_tokens(
    scenario: &Scenario,
    headcount: u64,
    billed: f64,
) -> Result<f64, ValueError> {
    let p = &scenario.parameters;
    let Some(cap) = p.spend_cap.filter(|_| p.token_price > 0.0) else { return Ok(billed) };
    if p.year.uncapped_share > 0.0 && billed > 0.0 {
        // Machines alone would bill it at the upper end.
        let shortfall = |demand: f64| let_through(p, headcount, demand) - billed;
        return Ok(root::find_root(shortfall, billed, billed / p.year.uncapped_share, 1e-12)
            .unwrap_or(billed));
    }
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
