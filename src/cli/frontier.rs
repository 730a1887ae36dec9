//! `frontier`: hires against the cap over the year, or the paper's frontier for one month.

use std::path::Path;

use super::failure::Failure;
use super::output::ProgressBar;
use super::session::{Session, solved};
use super::team::no_forecast;
use crate::analysis::forecast::hiring::Hiring;
use crate::analysis::frontier::FrontierStudy;
use crate::report::{Page, columns, json, pages};
use crate::scenario::Scenario;

pub(super) fn run(session: &Session, argument: &Path, is_for_a_month: bool) -> Result<(), Failure> {
    let scenario = &session.scenario(argument)?;
    if is_for_a_month || !Hiring::applies(&scenario.parameters) {
        return one_month(session, scenario);
    }
    let hiring = ProgressBar::run(|progress| Hiring::of(scenario, progress))?;
    let hiring = &hiring.map_err(|reason| no_forecast(scenario, &reason))?;
    session.output.write(json::hiring(scenario, hiring), columns::hiring(scenario, hiring), || {
        Ok(named(scenario, pages::hiring::page(scenario, hiring, None)))
    })
}

fn one_month(session: &Session, scenario: &Scenario) -> Result<(), Failure> {
    let solution = &solved(scenario)?;
    let study =
        &ProgressBar::run(|progress| FrontierStudy::of(&scenario.parameters, solution, progress))?;
    let rows =
        study.stops.iter().map(|stop| columns::frontier_stop(scenario, &solution.plan, stop));
    session.output.write(json::frontier(scenario, solution, study), rows, || {
        let room = session.output.room;
        let mut page = pages::frontier::page(scenario, solution, study, None, room);
        page.table(pages::frontier::table(scenario, solution, study, room));
        Ok(named(scenario, page))
    })
}

fn named(scenario: &Scenario, page: Page) -> Page {
    Page { title: format!("{}: {}", scenario.title(), page.title), ..page }
}
