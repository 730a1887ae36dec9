//! A team's first screen: does the year hold, what would hold it, who can be hired, is AI worth it?

mod worth;

use super::{hiring, sentence, year};
use crate::Warning;
use crate::analysis::decision::Decision;
use crate::analysis::forecast::{Forecast, NoForecast, Standing};
use crate::model::Origin;
use crate::report::{Block, Page, Tone};
use crate::scenario::{Key, Scenario, show};
pub(super) use worth::{STUDIES, break_even, worth};

pub(crate) const TITLE: &str = "The decision";

pub(crate) fn warnings(scenario: &Scenario, year: &Result<Forecast, NoForecast>) -> Vec<Warning> {
    year.as_ref().map_or(scenario.warnings(), |year| year::warnings(scenario, year))
}

/// What the answers rest on, which may be left to scrolling.
pub(crate) fn grounds(scenario: &Scenario, decision: &Decision, page: &mut Page) {
    page.blocks.push(Block::Fold);
    let forecast = decision.year.as_ref().ok();
    forecast.into_iter().for_each(|it| year::review(it, &scenario.money(), page));
    page.heading(year::GROUNDS);
    forecast.into_iter().flat_map(|it| year::remarks(scenario, it)).for_each(|it| page.item(it));
    if !year::has_own_spread(scenario) {
        page.item(
            "The spread of use, or how unevenly people use AI, is assumed. An import measures it.",
        );
    }
    page.item(STUDIES);
    warnings(scenario, &decision.year).into_iter().for_each(|warning| page.warn(warning.message));
}

pub(crate) fn answers(scenario: &Scenario, decision: &Decision) -> Page {
    let mut page = Page::titled(TITLE);
    standing(scenario, &decision.year, &mut page);
    if let Ok(forecast) = &decision.year {
        year::remedies(scenario, forecast, &mut page);
    }
    room(scenario, decision, &mut page);
    worth(scenario, decision, &mut page);
    page
}

pub(super) fn room(scenario: &Scenario, decision: &Decision, page: &mut Page) {
    page.topic("Room to hire?", Tone::Strong, hiring::room_to_hire(scenario, &decision.room));
}

/// Whether the year holds, with its figures and what they take for granted.
pub(crate) fn standing(scenario: &Scenario, year: &Result<Forecast, NoForecast>, page: &mut Page) {
    let forecast = match year {
        Ok(forecast) => forecast,
        Err(reason) => {
            let reason = sentence(&reason.to_string());
            return page.topic("The year cannot be worked out.", Tone::Bad, reason);
        }
    };
    let figures = year::answer(forecast, &scenario.money());
    let given = (!forecast.has_ended()).then(|| taken_as_given(scenario, forecast));
    page.topic(
        verdict(forecast),
        year::tone(forecast.standing()),
        figures + &given.unwrap_or_default(),
    );
}

fn verdict(forecast: &Forecast) -> String {
    // An AI budget can hold while the whole budget does not.
    let what =
        if forecast.binding_total().is_some() { "AI budget" } else { year::period(forecast) };
    let verb = match (forecast.standing(), forecast.has_ended()) {
        (Standing::Over, false) => "does not hold",
        (Standing::Over, true) => "did not hold",
        (Standing::Holds, false) => "holds",
        (Standing::Holds, true) => "held",
        (Standing::NoBudget, _) => "has no budget yet",
    };
    format!("The {what} {verb}.")
}

/// The growth, which decides most of the year, and any of the team's figures that is not its own.
fn taken_as_given(scenario: &Scenario, forecast: &Forecast) -> String {
    let (p, origin) = (&scenario.parameters, scenario.origin(Key::SpendGrowth));
    let growth = show::as_given(scenario, Key::SpendGrowth);
    let mut text = match origin {
        Origin::Default => " That assumes no growth.".to_owned(),
        Origin::Measured => format!(" Growth is {growth} a month, as measured."),
        Origin::Typed if p.ranges.is_growth_supplied => {
            format!(" Growth is {growth} a month, in an assumed range.")
        }
        Origin::Typed => format!(" Growth is {growth} a month, as you gave it."),
        _ => format!(" That assumes growth of {growth} a month."),
    };
    if let Some(odd) = p.year.unanswered() {
        text +=
            &format!(" {} was odd, and half of that is assumed to last.", show::month(odd.from));
    }
    if p.spend_cap.is_some() && !year::has_own_spread(scenario) {
        text += " What your cap saves rests on an assumed spread of use.";
    }
    if forecast.left_after_pay.is_some() && !scenario.origin(Key::Salary).is_own() {
        text += &format!(" It assumes a salary of {}.", show::as_given(scenario, Key::Salary));
    }
    text
}
