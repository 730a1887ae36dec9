//! `new`, `advise` and `forecast`.

use std::path::Path;

use super::args::NewArgs;
use super::failure::{Failure, tell};
use super::output::ProgressBar;
use super::session::{Session, no_plan, solved};
use crate::analysis::advice::Advice;
use crate::analysis::decision::Decision;
use crate::analysis::forecast::{Forecast, NoForecast};
use crate::calibrate::start;
use crate::plan::Solution;
use crate::report::{Page, columns, json, pages};
use crate::scenario::{Key, Scenario, Style, show};
use crate::text::printable_path;

pub(super) fn new(session: &Session, args: NewArgs) -> Result<(), Failure> {
    let existing = session.file_to_replace(&args.name, args.replace)?;
    let flags = [
        ("--engineers", Key::CurrentHeadcount, Some(args.engineers)),
        ("--salary", Key::Salary, Some(args.salary)),
        ("--ai-spend", Key::CurrentSpend, Some(args.ai_spend)),
        ("--budget", Key::Budget, args.budget),
        ("--ai-budget", Key::AiBudget, args.ai_budget),
        ("--growth", Key::SpendGrowth, args.growth),
        ("--period-start", Key::PeriodStart, args.period_start),
    ];
    let answers: Vec<_> =
        flags.iter().filter_map(|(_, key, text)| Some((*key, text.clone()?))).collect();
    let scenario =
        start(&args.name, &answers, &session.settings, Style::Flag).map_err(|error| {
            let is_set = session.settings.iter().any(|setting| setting.key() == error.key());
            match flags.iter().find(|(_, key, _)| Some(*key) == error.key() && !is_set) {
                Some((flag, ..)) => {
                    Failure::bad(format!("{flag}: {}", error.reason().replace(", or none", "")))
                }
                None => Failure::bad(error.with_flag()),
            }
        })?;
    if scenario.parameters.today().is_none() {
        return Err(Failure::bad("--engineers and --ai-spend each need a number"));
    }
    // Worked out first, so that figures which have no answer are not saved.
    let (solution, advice) = advised(&scenario)?;
    let path = session.save(&scenario, existing)?;
    write(session, &scenario, &solution, &advice)?;
    if scenario.parameters.spend_cap.is_some() {
        let wanted = show::as_given(&scenario, Key::CurrentTokens);
        tell(&format!(
            "without the cap, each engineer would use {wanted}; that is the current_spend"
        ));
    }
    tell(&format!("saved to {}", printable_path(&path)));
    Ok(())
}

pub(super) fn advise(session: &Session, argument: &Path) -> Result<(), Failure> {
    let scenario = session.scenario(argument)?;
    let (solution, advice) = advised(&scenario)?;
    write(session, &scenario, &solution, &advice)
}

pub(super) fn forecast(session: &Session, argument: &Path) -> Result<(), Failure> {
    let scenario = &session.scenario(argument)?;
    write_forecast(session, scenario, &forecast_of(scenario)?, Vec::new())
}

pub(super) fn forecast_of(scenario: &Scenario) -> Result<Forecast, Failure> {
    let forecast = ProgressBar::run(|progress| Forecast::of(scenario, progress))?;
    forecast.map_err(|reason| no_forecast(scenario, &reason))
}

pub(super) fn no_forecast(scenario: &Scenario, reason: &NoForecast) -> Failure {
    let message = format!("{}: {reason}", scenario.title());
    if *reason == NoForecast::Overflow {
        Failure::NoAnswer(message)
    } else {
        Failure::BadInput(message)
    }
}

/// The page opens with the `preface`.
pub(super) fn write_forecast(
    session: &Session,
    scenario: &Scenario,
    forecast: &Forecast,
    preface: Vec<String>,
) -> Result<(), Failure> {
    session.output.write(
        json::forecast(scenario, forecast),
        columns::forecast(scenario, forecast),
        || {
            let mut page = pages::year::page(scenario, forecast, Default::default());
            let mut opening = Page::default();
            preface.into_iter().for_each(|line| opening.say(line));
            page.blocks.splice(..0, opening.blocks);
            page.title = format!("{}: {}", scenario.title(), page.title);
            Ok(page)
        },
    )
}

fn advised(scenario: &Scenario) -> Result<(Solution, Advice), Failure> {
    let solution = solved(scenario)?;
    let advice =
        ProgressBar::run(|progress| Advice::of(&scenario.parameters, &solution, progress))?;
    Ok((solution, advice.map_err(|failure| no_plan(scenario, &failure))?))
}

fn write(
    session: &Session,
    scenario: &Scenario,
    solution: &Solution,
    advice: &Advice,
) -> Result<(), Failure> {
    let year = Forecast::without_remedies(scenario).ok();
    let page = || {
        if !scenario.parameters.has_team() {
            let page = pages::advice::page(scenario, solution, advice, None, session.output.room);
            return Ok(Page {
                title: format!("{}: too much AI, or too little?", scenario.title()),
                ..page
            });
        }
        let decision = ProgressBar::run(|progress| Decision::of(scenario, progress))?;
        let mut page = pages::decision::answers(scenario, &decision);
        pages::decision::grounds(scenario, &decision, &mut page);
        pages::lead_with_doubts(&mut page, scenario);
        Ok(Page { title: format!("{}: the decision", scenario.title()), ..page })
    };
    let row = columns::advice(scenario, advice, year.as_ref());
    session.output.write(json::advice(scenario, advice, year.as_ref()), [row], page)
}
