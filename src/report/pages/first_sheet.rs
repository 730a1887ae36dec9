//! The brief's first sheet, for a reader who will see no other.

use super::compare::{self, Compared};
use super::{advice, decision, hiring, sources, terms, year};
use crate::analysis::advice::Advice;
use crate::analysis::decision::Decision;
use crate::analysis::forecast::hiring::Hiring;
use crate::report::{Page, Room, Tone};
use crate::text::{fit, number};

/// More scenarios than this would push the sheet over its page.
const MOST_OTHERS: usize = 4;
/// The characters that each may take, to say what it changes.
const CHANGES_LENGTH: usize = 48;

/// The page for finance. The first of `all` is the subject, and `hires` is its frontier.
pub(super) fn of_a_team(all: &[Compared], hires: Option<&Hiring>, room: Room) -> Page {
    let (scenario, money) = (&all[0].scenario, &all[0].scenario.money());
    let found = &Decision::from_year(scenario, all[0].year.clone());
    let mut sheet = Page::titled(format!("{}: the decision on AI spend", scenario.title()));
    if let Ok(forecast) = &found.year {
        sheet.aside(format!(
            "For today's {}, over {}. An amount is for the whole team and the whole {}, unless it says \"each\" or names a month.",
            number::engineers(scenario.parameters.current_headcount.unwrap_or(0)),
            year::span(forecast),
            year::period(forecast),
        ));
    }
    decision::standing(scenario, &found.year, &mut sheet);
    if let Ok(forecast) = &found.year {
        sheet.chart(year::chart(scenario, forecast, year::Options::default()));
        let legend = "The shaded range holds 8 years in 10.".to_owned();
        let notes = [Some(legend), year::what_is_available(scenario, forecast)];
        sheet.aside(notes.into_iter().flatten().collect::<Vec<_>>().join(" "));
        year::review(forecast, money, &mut sheet);
        year::remedies(scenario, forecast, &mut sheet);
    }
    decision::room(scenario, found, &mut sheet);
    let table = hires.filter(|_| found.room.is_ok()).and_then(|it| hiring::short_table(it, money));
    table.into_iter().for_each(|table| sheet.table(table));
    decision::worth(scenario, found, &mut sheet);
    finish(all, room, sheet)
}

/// With no team there is no year, so it gives the paper's answer.
pub(super) fn of_a_plan(all: &[Compared], advised: Option<&Advice>, room: Room) -> Page {
    let mut sheet = Page::titled(format!("{}: engineers and AI spend", all[0].scenario.title()));
    sheet.heading("Too much AI, or too little?");
    month_in_words(&all[0], advised, room, &mut sheet);
    sheet.heading("The year");
    sheet.say("There is no forecast, as this scenario has no team of today's.");
    finish(all, room, sheet)
}

pub(super) fn month_in_words(
    it: &Compared,
    advised: Option<&Advice>,
    room: Room,
    sheet: &mut Page,
) {
    let Compared { scenario, solution, .. } = it;
    let units = &scenario.units(room.unit);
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
}

fn finish(all: &[Compared], room: Room, mut sheet: Page) -> Page {
    let Compared { scenario, year, .. } = &all[0];
    let units = &scenario.units(room.unit);
    terms::summarise(scenario, &mut sheet);
    other_years(all, &mut sheet);
    sheet.section(sources::page(scenario, units));
    decision::warnings(scenario, year).iter().for_each(|it| sheet.warn(it.message_in(units)));
    super::lead_with_doubts(&mut sheet, scenario);
    sheet
}

fn other_years(all: &[Compared], sheet: &mut Page) {
    let in_brief = |it: &Compared| {
        let (name, year) = (it.scenario.title(), it.forecast()?);
        if it.scenario.past_change().is_some() {
            return Some(format!("{name}, whose own change is now past"));
        }
        let changes = compare::changes_only_in(&it.scenario, &all[0].scenario).join("; ");
        let changes = Some(fit(&changes, CHANGES_LENGTH)).filter(|it| !it.is_empty());
        Some(format!(
            "{name}{}, about {}{}",
            changes.map_or(String::new(), |changes| format!(" ({changes})")),
            year::rounded(year.total.typical, &it.scenario.money()),
            year::chance_of(year)
                .map_or(String::new(), |it| format!(" with the chance of an overrun at {it}")),
        ))
    };
    let years: Vec<String> = all[1..].iter().filter_map(in_brief).take(MOST_OTHERS).collect();
    if !years.is_empty() {
        sheet.topic("The year in other scenarios:", Tone::Strong, years.join("; ") + ".");
    }
}
