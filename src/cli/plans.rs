//! `list`, `solve`, `compare` and `report`.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::args::Format;
use super::failure::Failure;
use super::output::{Output, ProgressBar};
use super::session::{Session, solved};
use crate::Warning;
use crate::analysis::each;
use crate::analysis::forecast::{Forecast, YearOutcome};
use crate::plan::{Plan, PlanRange, Planner, corners};
use crate::report::columns;
use crate::report::pages::compare::{self, Compared};
use crate::report::pages::{brief, plan, year};
use crate::report::{Page, Room, Table, json};
use crate::scenario::{Key, Scenario, Stored, setting, show};
use crate::text::{fit, number, printable, printable_path};

pub(super) fn solve(session: &Session, argument: &Path) -> Result<(), Failure> {
    let scenario = session.scenario(argument)?;
    let solution = solved(&scenario)?;
    let page = || Ok(plan::page(&scenario, &solution, session.output.room));
    session.output.write(
        json::solved(&scenario, Some(&solution)),
        [columns::solved(&scenario, Some(&solution))],
        page,
    )
}

/// Writes several scenarios. Their frontiers are traced only for a format that shows the `page`.
fn side_by_side(
    session: &Session,
    output: &Output,
    arguments: &[PathBuf],
    page: impl FnOnce(&[Compared]) -> Result<Page, Failure>,
) -> Result<(), Failure> {
    // Every argument is read first, so that bad input outranks a missing plan.
    let scenarios: Vec<Scenario> =
        arguments.iter().map(|argument| session.scenario(argument)).collect::<Result<_, _>>()?;
    let solutions: Vec<_> = scenarios.iter().map(solved).collect::<Result<_, _>>()?;
    let years: Vec<_> = scenarios.iter().map(|it| YearOutcome::of(&it.parameters)).collect();
    let each = || scenarios.iter().zip(&solutions).zip(&years);
    let results: Vec<Value> =
        each().map(|((it, own), year)| json::compared(it, own, *year)).collect();
    let rows: Vec<_> =
        each().map(|((it, own), year)| columns::compared(it, Some(own), *year)).collect();
    let compared = |(scenario, solution)| {
        ProgressBar::run(|progress| Compared::new(scenario, Ok(solution), progress))
    };
    let all = scenarios.into_iter().zip(solutions).map(compared);
    output
        .write(json!({ "scenarios": results }), rows, || page(&all.collect::<Result<Vec<_>, _>>()?))
}

pub(super) fn compare(session: &Session, arguments: &[PathBuf]) -> Result<(), Failure> {
    let output = &session.output;
    side_by_side(session, output, arguments, |all| {
        Ok(compare::page(all, compare::Options::default(), output.room))
    })
}

pub(super) fn report(
    session: &Session,
    arguments: &[PathBuf],
    one_page: bool,
) -> Result<(), Failure> {
    let output = Output::new(
        session.output.format.or(Some(Format::Markdown)),
        Some(session.output.room.glyphs),
        session.output.room.unit,
    );
    side_by_side(session, &output, arguments, |all| {
        let length = if one_page { brief::Length::OnePage } else { brief::Length::Whole };
        ProgressBar::run(|progress| brief::page(all, length, output.room, progress))
    })
}

/// A library file with its scenario, where it reads, and its plan or the reason for none.
struct Listed {
    file: Stored,
    plan: Result<Plan, String>,
}

pub(super) fn list(session: &Session) -> Result<(), Failure> {
    let bad_setting = |error: crate::ValueError| Failure::bad(error.with_flag());
    let mut files = session.library.list().map_err(Failure::bad)?;
    let mut scenarios = files.iter_mut().filter_map(|file| file.scenario.as_mut().ok());
    scenarios
        .try_for_each(|scenario| setting::apply(scenario, &session.settings))
        .map_err(bad_setting)?;
    let with_plan = |file: Stored| {
        let plan = file.scenario.as_ref().map_err(ToString::to_string).and_then(|scenario| {
            let plan = Planner::new(&scenario.parameters).plan();
            plan.map_err(|failure| format!("no plan: {}", failure.explain(&scenario.money())))
        });
        Listed { file, plan }
    };
    let listed = ProgressBar::run(|progress| each(files.into_iter(), progress, with_plan))?;
    let entry = |Listed { file, plan }: &Listed| json!({ "name": file.name(), "path": file.path.to_string_lossy(), "plan": plan.as_ref().ok(), "error": plan.as_ref().err(), "warnings": warnings(file) });
    let result = json!({ "scenarios": listed.iter().map(entry).collect::<Vec<_>>() });
    let rows = listed.iter().map(|it| columns::listed(Some((&it.file, &it.plan))));
    let rows = [columns::listed(None).heading_only()].into_iter().chain(rows);
    session.output.write(result, rows, || Ok(list_page(session, &listed)))
}

fn warnings(file: &Stored) -> Vec<Warning> {
    file.scenario.as_ref().map(Scenario::warnings).unwrap_or_default()
}

/// How far the plan moves across the guesses.
fn plan_range(scenario: &Scenario, room: Room) -> Option<String> {
    let p = Some(&scenario.parameters).filter(|p| p.ranges.affect_the_plan())?;
    let range = PlanRange::of(&corners(p).ok()?)?;
    Some(format!(
        "{} at {}",
        plan::headcount_range(range),
        plan::token_range(range.tokens, &scenario.units(room.unit))
    ))
}

fn year_figures(team: &Scenario) -> [String; 4] {
    let (forecast, money) = (Forecast::without_remedies(team).ok(), &team.money());
    let forecast = forecast.as_ref();
    [
        number::whole(team.parameters.current_headcount.unwrap_or(0) as f64),
        forecast.map_or("no forecast".to_owned(), |it| year::rounded(it.total.typical, money)),
        forecast.and_then(|it| it.available).map_or(String::new(), |it| year::rounded(it, money)),
        forecast.and_then(year::chance_of).unwrap_or_default(),
    ]
}

fn list_page(session: &Session, listed: &[Listed]) -> Page {
    let folder = session.library.folder.as_deref().map_or("the library".to_owned(), printable_path);
    let mut page = Page::titled(format!("Scenarios in {folder}"));
    if listed.is_empty() {
        page.say(
            "None yet. Run headspend to make one, or try a bundled example: headspend solve paper",
        );
        return page;
    }
    let file_name =
        |file: &Stored| printable(&file.path.file_name().unwrap_or_default().to_string_lossy());
    let mut teams =
        Table::new(["<Team", "Engineers", "Year's AI", "Available", "Overrun chance", "?<File"]);
    let mut table = Table::new([
        "<Name",
        "Budget",
        "Engineers",
        "Tokens each",
        "Output",
        "<Could be",
        "?<File",
    ]);
    for Listed { file, plan } in listed {
        if let Some(team) = file.scenario.as_ref().ok().filter(|it| it.parameters.has_team()) {
            let name = fit(&printable(&file.name()), 60);
            teams.row([name].into_iter().chain(year_figures(team)).chain([file_name(file)]));
            continue;
        }
        let budget =
            file.scenario.as_ref().map_or(String::new(), |it| show::as_given(it, Key::Budget));
        let (scenario, room) = (file.scenario.as_ref().ok(), session.output.room);
        let figures = match plan {
            Ok(plan) => [
                number::whole(plan.headcount as f64),
                scenario.map_or(String::new(), |it| it.units(room.unit).show(plan.tokens)),
                number::output(plan.output),
            ],
            Err(_) => [if file.scenario.is_ok() { "no plan" } else { "broken" }, "", ""]
                .map(str::to_owned),
        };
        table.row([fit(&printable(&file.name()), 60), budget].into_iter().chain(figures).chain([
            scenario.and_then(|it| plan_range(it, room)).unwrap_or_default(),
            file_name(file),
        ]));
    }
    [teams, table].into_iter().filter(|it| !it.is_empty()).for_each(|it| page.table(it));
    for Listed { file, plan } in listed {
        let problems =
            plan.clone().err().into_iter().chain(warnings(file).into_iter().map(|it| it.message));
        problems.for_each(|problem| page.warn(format!("{}: {problem}", file_name(file))));
    }
    page
}
