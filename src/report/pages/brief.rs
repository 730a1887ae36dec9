//! A brief for a meeting. Its first sheet stands alone, and the working comes last.

use super::compare::{self, Compared};
use super::{advice, details, frontier, letter, plan, risk, year};
use crate::analysis::Watch;
use crate::analysis::advice::Advice;
use crate::analysis::forecast::{Forecast, NoForecast};
use crate::analysis::overrun::{OverrunStudy, Subject};
use crate::report::{Block, Glyphs, Page, Room, Table};
use crate::scenario::{Key, Origin, Scenario};

/// The first of `all` is the subject, and the others are held against it.
pub(crate) fn page(all: &[Compared], room: Room, watch: Watch) -> Option<Page> {
    let Compared { scenario, solution, frontier, .. } = all.first()?;
    let (p, units) = (&scenario.parameters, &scenario.units(room.unit));
    let advised = advice_for(&all[0], watch)?;
    let forecast = Forecast::of(scenario, watch)?;
    let mut brief = Page::titled(format!("{}: engineers and AI spend", scenario.title()));

    brief.heading("Too much AI, or too little?");
    match (&advised, solution) {
        (Some(advised), _) => {
            brief.lead(advice::verdict(scenario, advised, units));
            advice::in_words(scenario, advised, units).into_iter().for_each(|it| brief.say(it));
        }
        (None, Err(failure)) => {
            brief.lead(format!("There is no plan: {}.", failure.explain(&units.money)))
        }
        (None, Ok(_)) => brief.lead("There is no verdict, as some of the guesses leave no plan."),
    }
    the_year(scenario, &forecast, &mut brief);
    brief.section(sources(scenario, room));
    let warnings = forecast.as_ref().map_or(scenario.warnings(), |it| year::warnings(scenario, it));
    warnings.iter().for_each(|warning| brief.warn(warning.words(units)));
    brief.blocks.push(Block::NewSheet);

    if all.len() > 1 {
        brief.section(compare::page(all, 0, room));
        for (at, other) in all.iter().enumerate().skip(1) {
            if let Some(advised) = advice_for(other, watch)? {
                let verdict =
                    advice::verdict(&other.scenario, &advised, &other.scenario.units(room.unit));
                brief.item(format!("{}, {}: {verdict}", letter(at), other.scenario.title()));
            }
        }
    }
    let planned = solution.as_ref().ok().map(|solution| Subject::plan(&solution.plan));
    if let Some(subject) = Subject::today(p).or(planned) {
        risk::caps(scenario, &OverrunStudy::of(p, subject, watch)?, None, &mut brief);
    }
    if let Some((solution, study)) = solution.as_ref().ok().zip(frontier.as_ref()) {
        brief.section(frontier::page(scenario, solution, study, None, room));
        if let Some(advised) = &advised {
            brief.heading("What each level of spend could lose");
            advice::chart(solution, advised, units, &mut brief);
            advice::remarks(scenario, advised, units).into_iter().for_each(|it| brief.say(it));
            advised.warnings.iter().for_each(|warning| brief.warn(warning.words(units)));
        }
    }
    brief.blocks.push(Block::NewSheet);

    if let Ok(forecast) = &forecast {
        brief.heading("Appendix: the year, month by month");
        brief.table(year::months_table(forecast, &units.money));
        year::remarks(scenario, forecast, advised.as_ref())
            .into_iter()
            .for_each(|it| brief.say(it));
    }
    appendix(all, room, &mut brief);
    brief.aside("Made with headspend, from the model in Montes de Oca, \"Joint Optimization of Human Headcount and Stochastic AI Resource Capacity\".");
    brief.use_labels_in_warnings();
    Some(brief)
}

/// The outer `None` is for work that was cancelled.
fn advice_for(it: &Compared, watch: Watch) -> Option<Option<Advice>> {
    match &it.solution {
        Ok(solution) => Some(Advice::of(&it.scenario.parameters, solution, watch)?.ok()),
        Err(_) => Some(None),
    }
}

fn the_year(scenario: &Scenario, forecast: &Result<Forecast, NoForecast>, brief: &mut Page) {
    match forecast {
        Ok(forecast) => {
            brief.heading(year::title(forecast));
            brief.lead(year::answer(forecast, &scenario.money()));
            brief.chart(year::chart(scenario, forecast, year::Options::default()));
            brief.aside("The shaded range holds 8 years in 10.");
            year::remedies(scenario, forecast, brief);
        }
        Err(reason) => {
            brief.heading("The year");
            match reason {
                NoForecast::NoTeam => {
                    brief.say("There is no forecast, as this scenario has no team of today's.")
                }
                _ => brief.warn(format!("There is no forecast: {reason}.")),
            }
        }
    }
}

fn used(scenario: &Scenario) -> impl Iterator<Item = Key> {
    let p = &scenario.parameters;
    Key::on_screen().filter(|key| key.value(p).is_set() && key.idle_reason(p).is_none())
}

/// The inputs that a manager knows, and any that were measured, grouped by where they came from.
fn sources(scenario: &Scenario, room: Room) -> Page {
    let units = &scenario.units(room.unit);
    let mut page = Page::titled("What is measured, and what is a guess");
    for (origin, title) in [
        (Some(Origin::Measured), "Measured from usage"),
        (None, "Stated by us"),
        (Some(Origin::Published), "From published figures"),
        (Some(Origin::Assumed), "Guessed or assumed"),
        (Some(Origin::Example), "An example's, not ours"),
    ] {
        let is_listed = |key: &Key| {
            let matters = !key.is_internal() || origin == Some(Origin::Measured);
            matters && scenario.origin(*key) == origin && scenario.is_given(*key)
        };
        let figure = |key: Key| {
            let range = scenario
                .show_range(key, units)
                .map_or(String::new(), |it| format!(" (could be {it})"));
            let (label, value) = (scenario.label(key, units), scenario.show_in(key, units));
            format!("{label} {value}{}{range}", key.in_passing())
        };
        let figures: Vec<String> = used(scenario).filter(is_listed).map(figure).collect();
        if !figures.is_empty() {
            page.item(format!("{title}: {}.", figures.join("; ")));
        }
    }
    page.aside("No export can measure what AI adds to output, so the verdict gives a range. The appendix lists every input.");
    page
}

fn appendix(all: &[Compared], room: Room, brief: &mut Page) {
    for Compared { scenario, solution, .. } in all {
        brief.heading(format!("Appendix: the plan and the inputs of {}", scenario.title()));
        if let Ok(solution) = solution {
            let blocks = plan::page(scenario, solution, room).blocks.into_iter();
            // The bar of money says nothing that its table does not.
            brief.blocks.extend(blocks.filter(|block| !matches!(block, Block::Picture(_))));
        }
        brief.table(inputs(scenario, room));
    }
    if let [Compared { scenario, solution: Ok(solution), .. }, ..] = all {
        let mut working = details::working(scenario, solution, &scenario.units(room.unit));
        if room.glyphs == Glyphs::Ascii {
            // Only here, so that the user's own words keep their letters.
            working.make_ascii();
        }
        brief.heading("Appendix: the working");
        brief.say(details::ASSUMPTIONS);
        brief.blocks.extend(working.blocks);
    }
}

fn inputs(scenario: &Scenario, room: Room) -> Table {
    let units = &scenario.units(room.unit);
    let mut table = Table::new(["<Input", "<Key", "Value", "<Range", "<Source"]);
    for key in used(scenario) {
        let range = scenario.show_range(key, units).unwrap_or_default();
        let value = scenario.show_in(key, units);
        table.row([scenario.label(key, units), key.name(), &value, &range, scenario.source(key)]);
    }
    table
}
