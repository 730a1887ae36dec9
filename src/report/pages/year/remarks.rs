//! What stands behind the year's answer, a sentence at a time.

use super::rounded;
use crate::analysis::forecast::{Forecast, Month};
use crate::model::{ChangeKind, Parameters};
use crate::report::pages::terms::has_credit;
use crate::scenario::{Key, Scenario, show};
use crate::text::number;

/// A typical total that is further than this share from the trend's is explained.
const FAR_FROM_TREND: f64 = 0.05;
/// A range of growth is lopsided once one side is this many times the other, in logarithms.
const LOPSIDED: f64 = 1.2;

pub(in crate::report::pages) fn remarks(scenario: &Scenario, forecast: &Forecast) -> Vec<String> {
    let (p, units) = (&scenario.parameters, scenario.units(Some(crate::text::TokenUnit::Money)));
    let mut remarks = Vec::from_iter(on_trend(scenario, forecast));
    let is_covered = |month: &Month| {
        month.actual.is_some() || month.bill.high <= month.fixed + 1e-12 * month.fixed.abs()
    };
    if has_credit(p) && !forecast.has_ended() && forecast.months.iter().all(is_covered) {
        let has_money = p.year.changes.iter().any(|change| change.kind == ChangeKind::Money);
        let rest = if has_money { "and the money that you listed" } else { "alone" };
        remarks.push(format!(
            "The seats' credit covers all use, so the bill is the seat fees {rest}."
        ));
    }
    if forecast.spent > 0.0 && !forecast.has_ended() {
        remarks.push(format!("Spent so far: {}.", units.money.amount(forecast.spent)));
    }
    remarks.extend(what_is_available(scenario, forecast));
    if scenario.origin(Key::SpendGrowth).is_given() && !forecast.has_ended() {
        let range =
            growth_range(scenario).map_or(String::new(), |range| format!(", and could be {range}"));
        remarks.push(format!(
            "Growth is {} a month ({}){range}.",
            show::as_given(scenario, Key::SpendGrowth),
            scenario.origin(Key::SpendGrowth).name()
        ));
    }
    remarks.extend(forecast.growth_limit.map(|limit| {
        format!("At {} growth a month, the chance of an overrun would be even.", growth(limit))
    }));
    remarks
}

/// The sum behind it, where it is not simply the budget for AI.
pub(in crate::report::pages) fn what_is_available(
    scenario: &Scenario,
    forecast: &Forecast,
) -> Option<String> {
    let p = &scenario.parameters;
    forecast.available.filter(|_| p.year.ai_budget.is_none())?;
    // A fourth digit, or the two would not subtract to what is available.
    let [budget, salaries] = [p.budget * forecast.months.len() as f64, forecast.salaries]
        .map(|amount| scenario.money().with(amount, |size| number::compact(size, 4)));
    Some(format!("Available is the budget of {budget}, less {salaries} of salaries."))
}

/// To a tenth of a point, which is more than such a range is known to.
pub(in crate::report::pages) fn growth_range(scenario: &Scenario) -> Option<String> {
    let [low, high] = scenario.parameters.ranges.spend_growth?.map(growth);
    Some(format!("{low} to {high}"))
}

fn growth(rate: f64) -> String {
    number::signed_percent(rate).trim_start_matches('+').to_owned()
}

fn on_trend(scenario: &Scenario, forecast: &Forecast) -> Option<String> {
    if forecast.has_ended() {
        return None;
    }
    let total = rounded(forecast.on_trend, &scenario.money());
    let sentence =
        format!("On trend, by plain compounding with no luck and no cap, it is {total}.");
    let gap = forecast.total.typical / forecast.on_trend - 1.0;
    if !(gap.abs() > FAR_FROM_TREND && gap.is_finite() && forecast.on_trend > 0.0) {
        return Some(sentence);
    }
    Some(format!(
        "{sentence} The typical total is {}% {}, as {}.",
        number::whole(100.0 * gap.abs()),
        if gap < 0.0 { "lower" } else { "higher" },
        why_off_trend(&scenario.parameters, gap < 0.0).join(", and ")
    ))
}

fn why_off_trend(p: &Parameters, is_lower: bool) -> Vec<&'static str> {
    let mut reasons = Vec::new();
    if is_lower && p.spend_cap.is_some() {
        reasons.push("the cap blocks some use");
    }
    if let Some(ends) = p.ranges.spend_growth {
        let [below, above] = ends.map(|end| (end.ln_1p() - p.year.spend_growth.ln_1p()).abs());
        if is_lower && below > LOPSIDED * above {
            reasons.push("the range of growth reaches further down than up");
        } else if !is_lower && above > LOPSIDED * below {
            reasons.push("the range of growth reaches further up than down");
        }
    }
    if !is_lower && has_credit(p) {
        reasons.push("heavy months pass the seats' credit while light ones cannot save it");
    }
    if reasons.is_empty() {
        reasons.push(match is_lower {
            true => "use is uneven: rare heavy months lift the average above a typical year",
            false => "a surprise can add more to a month than it can take away",
        });
    }
    reasons
}
