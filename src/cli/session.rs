//! What every command works with.

use std::path::Path;

use super::failure::Failure;
use super::output::Output;
use crate::plan::{NoPlan, Solution, solve};
use crate::scenario::{Library, Scenario, Setting};

pub(super) struct Session {
    pub(super) library: Library,
    pub(super) settings: Vec<Setting>,
    pub(super) output: Output,
}

impl Session {
    pub(super) fn scenario(&self, argument: &Path) -> Result<Scenario, Failure> {
        let found = self.library.find(argument).and_then(|found| found.scenario());
        let mut scenario = found.map_err(Failure::bad)?;
        scenario.apply(&self.settings).map_err(|error| Failure::bad(format!("--set {error}")))?;
        Ok(scenario)
    }
}

pub(super) fn solved(scenario: &Scenario) -> Result<Solution, Failure> {
    solve(&scenario.parameters).map_err(|failure| {
        let reason = failure.explain(&scenario.money());
        match failure {
            NoPlan::CrossedLimits => Failure::BadInput(format!("{}: {reason}", scenario.title())),
            _ => Failure::NoAnswer(format!("{} has no plan: {reason}", scenario.title())),
        }
    })
}
