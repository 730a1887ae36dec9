//! The brief's first sheet, for a reader who will see no other.

use super::compare::Compared;
use super::{advice, terms, year};
use crate::analysis::advice::Advice;
use crate::analysis::forecast::{Forecast, NoForecast};
use crate::report::{Page, Room};
use crate::scenario::{Key, Origin, Scenario, show};
use crate::text::Units;

/// More scenarios than this would push the sheet over its page.
const MOST_OTHERS: usize = 4;

/// The first of `all` is the subject, which `advised` and `forecast` are about.
pub(super) fn page(
    all: &[Compared],
    advised: Option<&Advice>,
    forecast: &Result<Forecast, NoForecast>,
    room: Room,
) -> Page {
    let Compared { scenario, solution, .. } = &all[0];
    let units = &scenario.units(room.unit);
    let mut sheet = Page::titled(format!("{}: engineers and AI spend", scenario.title()));
    sheet.heading("Too much AI, or too little?");
    match (advised, solution) {
        (Some(advised), _) => {
            sheet.lead(advice::verdict(scenario, advised, units));
            sheet.say(advice::in_words(scenario, advised, units).join(" "));
            let remarks = Some(advice::remarks(scenario, advised, units).join(" "));
            remarks.filter(|it| !it.is_empty()).into_iter().for_each(|it| sheet.say(it));
        }
        (None, Err(failure)) => {
            sheet.lead(format!("There is no plan: {}.", failure.explain(&units.money)))
        }
        (None, Ok(_)) => sheet.lead("There is no verdict, as some of the guesses leave no plan."),
    }
    the_year(scenario, forecast, &mut sheet);
    terms::summarise(scenario, &mut sheet);
    other_years(&all[1..]).into_iter().for_each(|years| sheet.say(years));
    sheet.section(sources(scenario, units));
    let warnings = forecast.as_ref().map_or(scenario.warnings(), |it| year::warnings(scenario, it));
    warnings.iter().for_each(|warning| sheet.warn(warning.message_in(units)));
    sheet
}

fn the_year(scenario: &Scenario, forecast: &Result<Forecast, NoForecast>, sheet: &mut Page) {
    match forecast {
        Ok(forecast) => {
            sheet.heading(year::title(forecast));
            sheet.lead(year::answer(forecast, &scenario.money()));
            sheet.chart(year::chart(scenario, forecast, year::Options::default()));
            sheet.aside("The shaded range holds 8 years in 10.");
            year::review(forecast, &scenario.money()).into_iter().for_each(|it| sheet.say(it));
            year::remedies(scenario, forecast, sheet);
        }
        Err(reason) => {
            sheet.heading("The year");
            match reason {
                NoForecast::NoTeam => {
                    sheet.say("There is no forecast, as this scenario has no team of today's.")
                }
                _ => sheet.warn(format!("There is no forecast: {reason}.")),
            }
        }
    }
}

fn other_years(others: &[Compared]) -> Option<String> {
    let in_brief = |it: &Compared| {
        let chance = it.forecast()?.overrun_chance.map(year::chance);
        let chance = chance.map_or(String::new(), |it| format!(" (chance of an overrun {it})"));
        let total = year::rounded(it.forecast()?.total.typical, &it.scenario.money());
        Some(format!("{}, about {total}{chance}", it.scenario.title()))
    };
    let years: Vec<String> = others.iter().filter_map(in_brief).take(MOST_OTHERS).collect();
    (!years.is_empty()).then(|| format!("In other scenarios: {}.", years.join("; ")))
}

pub(super) fn used(scenario: &Scenario) -> impl Iterator<Item = Key> {
    let p = &scenario.parameters;
    Key::on_screen().filter(|key| key.value(p).is_set() && key.idle_reason(p).is_none())
}

/// The inputs that a manager knows, grouped by where they came from.
fn sources(scenario: &Scenario, units: &Units) -> Page {
    let mut page = Page::titled("What is measured, and what is a guess");
    let mut actuals = scenario.parameters.year.actuals.iter();
    let latest = actuals.rfind(|(_, it)| it.origin != Origin::Typed).map(|(month, _)| month);
    let until = latest.map_or(String::new(), |month| format!(" up to {}", month.in_words()));
    for (origin, title) in [
        (Origin::Measured, &*format!("Measured from usage{until}")),
        (Origin::Typed, "Stated by us"),
        (Origin::Published, "From published figures"),
        (Origin::Assumed, "Guessed or assumed"),
        (Origin::Example, "Taken from an example"),
    ] {
        let has_it = |key: &Key| scenario.origin(*key) == origin;
        let figure = |key: Key| {
            let range = show::range(scenario, key, units)
                .map_or(String::new(), |it| format!(" (could be {it})"));
            let (label, value) =
                (show::label(scenario, key, units), show::input(scenario, key, units));
            format!("{label} {value}{}{range}", key.unit_phrase())
        };
        let (internal, plain): (Vec<Key>, _) =
            used(scenario).filter(has_it).partition(|key| key.is_internal());
        let mut figures: Vec<String> = plain.into_iter().map(figure).collect();
        if origin == Origin::Measured && !internal.is_empty() {
            figures.push("how unevenly people use AI".to_owned());
        }
        if !figures.is_empty() {
            page.item(format!("{title}: {}.", figures.join("; ")));
        }
    }
    page.aside("No export can measure what more AI adds to output, or where it starts to harm. The verdict spans those guesses; the year's cost does not rest on them.");
    page
}
