//! `new` and `advise`.

use std::path::Path;

use super::args::NewArgs;
use super::failure::{Failure, tell};
use super::output::Progress;
use super::session::{Session, no_plan, solved};
use crate::analysis::advice::Advice;
use crate::calibrate::start;
use crate::plan::Solution;
use crate::report::{columns, json, pages};
use crate::scenario::{Key, Scenario, Style};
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
        start(&args.name, &answers, &session.settings, Style::File).map_err(|error| {
            let is_set = session.settings.iter().any(|setting| setting.key() == Some(error.key()));
            match flags.iter().find(|(_, key, _)| *key == error.key() && !is_set) {
                Some((flag, ..)) => {
                    Failure::bad(format!("{flag}: {}", error.reason().replace(", or none", "")))
                }
                None => Failure::bad(format!("--set {error}")),
            }
        })?;
    if scenario.parameters.today().is_none() {
        return Err(Failure::bad("--engineers and --ai-spend each need a number"));
    }
    // Worked out first, so that figures which have no answer are not saved.
    let (solution, advice) = advised(&scenario)?;
    let path = session.save(&scenario, existing)?;
    write(session, &scenario, &solution, &advice)?;
    tell(&format!("saved to {}", printable_path(&path)));
    Ok(())
}

pub(super) fn advise(session: &Session, argument: &Path) -> Result<(), Failure> {
    let scenario = session.scenario(argument)?;
    let (solution, advice) = advised(&scenario)?;
    write(session, &scenario, &solution, &advice)
}

fn advised(scenario: &Scenario) -> Result<(Solution, Advice), Failure> {
    let solution = solved(scenario)?;
    let advice = Progress::watch(|watch| Advice::of(&scenario.parameters, &solution, watch))?;
    Ok((solution, advice.map_err(|failure| no_plan(scenario, &failure))?))
}

fn write(
    session: &Session,
    scenario: &Scenario,
    solution: &Solution,
    advice: &Advice,
) -> Result<(), Failure> {
    session.output.write(
        json::advice(scenario, advice),
        [columns::advice(scenario, advice)],
        || {
            let mut page =
                pages::advice::page(scenario, solution, advice, None, session.output.room);
            page.title = format!("{}: too much AI, or too little?", scenario.title());
            Ok(page)
        },
    )
}
