//! What would hold the year: more money, a cap, less use or slower growth.

use super::{chance, rounded};
use crate::analysis::forecast::{Cap, Forecast};
use crate::model::RiskModel;
use crate::report::Page;
use crate::report::pages::risk::people_capped;
use crate::scenario::{Key, Scenario, show};
use crate::text::number;

const GUESSED_CAP: &str = "is a guess, and can be out by a factor of two: an import \
    measures how unevenly your people use AI.";

pub(in crate::report::pages) fn remedies(
    scenario: &Scenario,
    forecast: &Forecast,
    page: &mut Page,
) {
    let Some((available, cap)) = forecast.available.zip(forecast.cap) else { return };
    let (risk, is_short) =
        (show::as_given(scenario, Key::OverrunRisk), forecast.needed > available);
    page.lead(match is_short {
        true => format!("To hold it at {risk} risk:"),
        false => format!("It holds at {risk} risk:"),
    });
    page.item(by_budget(scenario, forecast, available));
    page.item(by_cap(scenario, forecast, cap, is_short));
    forecast.headroom.map(by_use).into_iter().for_each(|line| page.item(line));
    page.item(by_growth(forecast, available));
}

fn by_budget(scenario: &Scenario, forecast: &Forecast, available: f64) -> String {
    let (money, extra) = (&scenario.money(), forecast.needed - available);
    let (needed, gap) = (rounded(forecast.needed, money), rounded(extra.abs(), money));
    // What one engineer is paid over the period, with any raise.
    let paid_months: f64 = forecast.months.iter().map(|month| month.headcount as f64).sum();
    let salary = forecast.salaries / paid_months * forecast.months.len() as f64;
    let in_salaries = match extra.abs() / salary {
        salaries @ 0.1..1e6 => format!(", or {} salaries", number::trimmed(salaries, 2)),
        _ => String::new(),
    };
    if extra > 0.0 {
        format!("Allow {needed}: {gap} more{in_salaries}.")
    } else if needed == rounded(available, money) {
        format!("It needs all {needed}.")
    } else {
        format!("It needs {needed}: {gap} to spare{in_salaries}.")
    }
}

fn by_cap(scenario: &Scenario, forecast: &Forecast, cap: Cap, is_short: bool) -> String {
    let (spend_cap, cost) = match cap {
        Cap::Loosest { spend_cap, cost } => (spend_cap, cost),
        Cap::NotNeeded => return "No cap is needed.".to_owned(),
        Cap::NoneWouldDo => {
            let has_machines = scenario.parameters.year.uncapped_share > 0.0;
            let what = if has_machines {
                "spent, committed or used by machines"
            } else {
                "spent or committed"
            };
            return format!("No cap would do: what is {what} is too much already.");
        }
    };
    let team = forecast.months.last().map_or(1, |month| month.headcount);
    let mut sentences = vec![format!(
        "{} {} each a month. That stops {} by the end, and blocks {} of use.",
        if is_short { "Or cap at" } else { "The loosest cap that holds it is" },
        scenario.money().amount(cap_to_adopt(spend_cap)),
        people_capped(cost.shares.capped_share, team),
        chance(cost.shares.blocked_share),
    )];
    sentences.extend(cost.break_even.map(|share| {
        format!(
            "It pays unless those stopped lose over {} of their output.",
            number::percent(share)
        )
    }));
    sentences.extend(guessed_cap(scenario, "This cap"));
    sentences.join(" ")
}

pub(in crate::report::pages) fn guessed_cap(scenario: &Scenario, subject: &str) -> Option<String> {
    (!has_own_spread(scenario)).then(|| format!("{subject} {GUESSED_CAP}"))
}

/// Whether the spread between people, which decides what a cap saves, was typed or measured.
fn has_own_spread(scenario: &Scenario) -> bool {
    let p = &scenario.parameters;
    let is_own = |key: Key| scenario.origin(key).is_own();
    match p.model_for_caps() {
        // Only an import, or the user, writes a shape.
        RiskModel::Observed => true,
        _ => [Key::UsageSd, Key::UsageCv]
            .into_iter()
            .any(|key| key.idle_reason(p).is_none() && is_own(key)),
    }
}

/// Rounded towards less use, so that it still holds the year.
fn by_use(headroom: f64) -> String {
    match (100.0 * headroom).floor() {
        ..-99.0 => "Or cut nearly all use from next month on.".to_owned(),
        cut @ ..0.0 => format!("Or cut use by {}% from next month on.", number::whole(-cut)),
        ..1.0 => "There is no room for more use.".to_owned(),
        room => format!("There is room for {}% more use from next month on.", number::whole(room)),
    }
}

fn by_growth(forecast: &Forecast, available: f64) -> String {
    match forecast.growth_limit {
        Some(limit) => format!(
            "A typical year fits up to {} growth a month.",
            number::signed_percent(limit).trim_start_matches('+')
        ),
        None if forecast.total.typical > available => "No rate of growth would fit.".to_owned(),
        None => "A typical year fits at any growth.".to_owned(),
    }
}

/// Rounded down, so that it still holds the year.
pub(crate) fn cap_to_adopt(loosest: f64) -> f64 {
    let unit = 10f64.powf(loosest.log10().floor() - 2.0);
    number::round_to((loosest / unit).floor() * unit, 3)
}
