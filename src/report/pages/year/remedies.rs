//! What would hold the year: a cap, more money or less use. Each is named as it would be adopted.

use super::{period, rounded};
use crate::analysis::forecast::{Forecast, Standing};
use crate::math::round::tidy;
use crate::model::{Origin, RiskModel};
use crate::report::pages::risk::people_capped;
use crate::report::{Block, Page, Tone};
use crate::scenario::{Key, Scenario, show};
use crate::text::number;

/// The explorer's keys for the three remedies.
pub(crate) const CAP_KEY: char = 'a';
pub(crate) const BUDGET_KEY: char = 'B';
pub(crate) const CUT_KEY: char = 'x';

/// A budget is rounded up to this many digits, which is less than the forecast's own error.
const BUDGET_DIGITS: usize = 4;

pub(in crate::report::pages) fn remedies(
    scenario: &Scenario,
    forecast: &Forecast,
    page: &mut Page,
) {
    let risk = show::as_given(scenario, Key::OverrunRisk);
    match forecast.standing() {
        _ if forecast.has_ended() => {}
        Standing::Over => {
            let options = [
                by_cap(scenario, forecast),
                by_budget(scenario, forecast),
                by_use(scenario, forecast),
            ];
            // What would work comes before what would not.
            let (choices, dead_ends): (Vec<_>, Vec<_>) =
                options.into_iter().partition(|it| matches!(it, Block::Choice(..)));
            let which = if choices.len() > 1 { "Any one of these" } else { "Only this" };
            let text = format!("{which} cuts the risk to the allowed {risk}:");
            page.topic("What would hold it?", Tone::Strong, text);
            page.blocks.extend(choices.into_iter().chain(dead_ends));
        }
        Standing::Holds => {
            page.topic("Room to spare?", Tone::Strong, to_spare(scenario, forecast, &risk))
        }
        Standing::NoBudget => {
            let (_, monthly) = budget_to_adopt(scenario, forecast);
            let budget = for_the_period(scenario, forecast, monthly);
            page.topic(
                "What is your budget?",
                Tone::Strong,
                "Enter it, for pay and AI together or for AI alone, to see whether it holds. Or:",
            );
            let text = format!("Allow AI {budget}. The chance of passing that is {risk}.");
            page.blocks.push(Block::Choice(BUDGET_KEY, text));
        }
    }
}

fn to_spare(scenario: &Scenario, forecast: &Forecast, risk: &str) -> String {
    let money = &scenario.money();
    if let Some(left) = forecast.binding_total() {
        let [left, needed] = [left.max(0.0), forecast.needed].map(|it| rounded(it, money));
        return format!(
            "Go by the whole budget: it leaves {left} after pay, and at {risk} risk AI needs {needed}."
        );
    }
    let spare = forecast.available.unwrap_or(0.0) - forecast.needed;
    let (needed, from) = (rounded(forecast.needed, money), first_month(scenario));
    let money = match needed == rounded(forecast.needed + spare, money) {
        true => format!("At {risk} risk it needs all {needed}."),
        false => {
            format!("At {risk} risk it needs {needed}, which leaves {}.", rounded(spare, money))
        }
    };
    match use_to_adopt(forecast).map(|share| (100.0 * share).round()) {
        Some(..1.0) => format!("None: it could take no more use. {money}"),
        Some(900.0..) => format!("It could take over ten times the use. {money}"),
        Some(more) => {
            format!("It could take {}% more use from {from} on. {money}", number::whole(more))
        }
        None if scenario.parameters.spend_cap.is_some() => {
            format!("Your cap holds it, however much use grows. {money}")
        }
        None => money,
    }
}

pub(in crate::report::pages) fn first_month(scenario: &Scenario) -> String {
    let first = scenario.parameters.year.first_to_come();
    first.date().map_or("next month".to_owned(), |date| date.in_words())
}

fn for_the_period(scenario: &Scenario, forecast: &Forecast, monthly: f64) -> String {
    let amount = in_full(scenario, monthly * forecast.months.len() as f64);
    format!("{amount} for the {}", period(forecast))
}

fn in_full(scenario: &Scenario, amount: f64) -> String {
    scenario.money().with(amount, |size| number::compact(size, BUDGET_DIGITS))
}

fn by_budget(scenario: &Scenario, forecast: &Forecast) -> Block {
    let (key, monthly) = budget_to_adopt(scenario, forecast);
    let more =
        (monthly - scenario.parameters.get(key).unwrap_or(0.0)) * forecast.months.len() as f64;
    let text = format!(
        "Raise the {} to {}, which is {} more.",
        if key == Key::Budget { "budget" } else { "AI budget" },
        for_the_period(scenario, forecast, monthly),
        in_full(scenario, more)
    );
    Block::Choice(BUDGET_KEY, text)
}

fn by_cap(scenario: &Scenario, forecast: &Forecast) -> Block {
    let Some((spend_cap, cost)) = forecast.loosest_cap() else {
        let what = match scenario.parameters.year.uncapped_share > 0.0 {
            true => "spent, committed or used by machines",
            false => "spent or committed",
        };
        return Block::Text(
            format!("No cap would do: what is {what} is too much already."),
            Tone::Plain,
        );
    };
    let team = forecast.months.last().map_or(1, |month| month.headcount);
    let pays = cost.break_even.map_or(String::new(), |share| {
        format!(", and pays unless they lose over {} of their output", number::percent(share))
    });
    let text = format!(
        "Cap each engineer at {} a month. By the end that stops AI for {} people{pays}.{}",
        scenario.money().amount(cap_to_adopt(spend_cap)),
        people_capped(cost.shares.capped_share, team),
        guessed_cap(scenario, "It").map_or(String::new(), |caveat| format!(" {caveat}")),
    );
    Block::Choice(CAP_KEY, text)
}

fn by_use(scenario: &Scenario, forecast: &Forecast) -> Block {
    match use_to_adopt(forecast) {
        Some(change) => {
            let (cut, from) = (number::whole(-100.0 * change), first_month(scenario));
            Block::Choice(CUT_KEY, format!("Cut everyone's use by {cut}% from {from} on."))
        }
        None => Block::Text("No cut in use would do.".to_owned(), Tone::Plain),
    }
}

pub(in crate::report::pages) fn guessed_cap(scenario: &Scenario, subject: &str) -> Option<String> {
    (!has_own_spread(scenario)).then(|| {
        format!("{subject} rests on an assumed spread of use, and could be half or double that.")
    })
}

/// Where the spread between people came from. It decides what a cap saves.
pub(in crate::report::pages) fn spread_origin(scenario: &Scenario) -> Origin {
    let p = &scenario.parameters;
    if p.model_for_caps() == RiskModel::Observed {
        // Only an import, or the user, writes a shape.
        return Origin::Measured;
    }
    let in_use =
        [Key::UsageSd, Key::UsageCv].into_iter().filter(|key| key.idle_reason(p).is_none());
    in_use.map(|key| scenario.origin(key)).find(|it| it.is_own()).unwrap_or(Origin::Assumed)
}

pub(in crate::report::pages) fn has_own_spread(scenario: &Scenario) -> bool {
    spread_origin(scenario).is_own()
}

/// Rounded down, so that it still holds the year.
pub(crate) fn cap_to_adopt(loosest: f64) -> f64 {
    let unit = 10f64.powf(loosest.log10().floor() - 2.0);
    number::round_to((loosest / unit).floor() * unit, 3)
}

/// The change in use, in whole percents towards less use. `None` where only all of it would do.
pub(crate) fn use_to_adopt(forecast: &Forecast) -> Option<f64> {
    Some((100.0 * forecast.headroom?).floor() / 100.0).filter(|change| *change > -1.0)
}

/// The budget that the year runs out of, and its amount for a month, rounded up. Where the user
/// has given none, it is a budget for AI alone.
pub(crate) fn budget_to_adopt(scenario: &Scenario, forecast: &Forecast) -> (Key, f64) {
    let is_shared = forecast.available.is_some() && scenario.parameters.year.ai_budget.is_none();
    let (key, salaries) =
        if is_shared { (Key::Budget, forecast.salaries) } else { (Key::AiBudget, 0.0) };
    // Dated credits can leave nothing to pay, and a budget must be above zero.
    let amount = (forecast.needed + salaries).max(1.0);
    let unit = 10f64.powf(amount.log10().floor() + 1.0 - BUDGET_DIGITS as f64);
    (key, tidy((amount / unit).ceil() * unit) / forecast.months.len() as f64)
}
