//! What is measured and what is assumed: the inputs that a manager knows, by where they came from.

use crate::report::Page;
use crate::scenario::{Key, Origin, Scenario, show};
use crate::text::Units;

pub(super) fn used(scenario: &Scenario) -> impl Iterator<Item = Key> {
    let p = &scenario.parameters;
    Key::on_screen().filter(|key| key.value(p).is_set() && key.idle_reason(p).is_none())
}

pub(super) fn page(scenario: &Scenario, units: &Units) -> Page {
    let (p, mut page) =
        (&scenario.parameters, Page::titled("What is measured, and what is assumed"));
    let mut actuals = p.year.actuals.iter();
    let latest = actuals.rfind(|(_, it)| it.origin != Origin::Typed).map(|(month, _)| month);
    let until = latest.map_or(String::new(), |month| format!(" up to {}", month.in_words()));
    // A budget that is not the team's own serves only one month's plan.
    let counts = |key: &Key| match key {
        Key::Budget => p.year.is_budget_real || !p.has_team(),
        Key::SpendJumps => p.has_team(),
        // A team's figures are in money. Where the price matters to them, a warning gives it.
        Key::TokenPrice => !p.has_team(),
        _ => !key.is_internal(),
    };
    let spread = super::year::spread_origin(scenario);
    for (origin, title) in [
        (Origin::Measured, &*format!("Measured from usage{until}")),
        (Origin::Typed, "Stated by us"),
        (Origin::Published, "From published figures"),
        (Origin::Assumed, "Guessed or assumed"),
        (Origin::Example, "Taken from an example"),
    ] {
        let keys = used(scenario).filter(counts).filter(|key| scenario.origin(*key) == origin);
        let mut figures: Vec<String> = keys.map(|key| figure(scenario, key, units)).collect();
        figures.extend(
            (origin == spread)
                .then(|| "the spread of use, or how unevenly people use AI".to_owned()),
        );
        if !figures.is_empty() {
            page.item(format!("{title}: {}.", figures.join("; ")));
        }
    }
    page.aside("No export can measure what more AI adds to output, or where it starts to harm. The year's cost does not rest on those guesses.");
    page
}

fn figure(scenario: &Scenario, key: Key, units: &Units) -> String {
    let is_assumed = key == Key::SpendGrowth
        && scenario.origin(key) == Origin::Typed
        && scenario.parameters.ranges.is_growth_supplied;
    let range = match key {
        Key::SpendGrowth => super::year::growth_range(scenario),
        _ => show::range(scenario, key, units),
    };
    let range = range.map_or(String::new(), |range| {
        format!(" ({} {range})", if is_assumed { "in an assumed range of" } else { "could be" })
    });
    let (label, value) = (show::label(scenario, key, units), show::input(scenario, key, units));
    format!("{label} {value}{}{range}", what_it_counts(key, scenario.is_yearly(key)))
}

/// Whom and how long a figure is for. A yearly amount says "/yr" itself.
fn what_it_counts(key: Key, is_yearly: bool) -> &'static str {
    match key {
        Key::Budget | Key::AiBudget if is_yearly => " for the team",
        Key::Budget | Key::AiBudget => " a month for the team",
        Key::Salary | Key::CurrentTokens | Key::SpendCap | Key::SeatFee | Key::SeatCredit => {
            if is_yearly {
                " each"
            } else {
                " each a month"
            }
        }
        Key::SpendGrowth => " a month",
        Key::SpendJumps => " a month, the usual size of a surprise that stays",
        Key::DoublingGain => " more output from twice the AI, before the time spent reviewing it",
        Key::Satiation => " each a month, past which more AI harms",
        _ => "",
    }
}
