//! What every command works with.

use std::path::{Path, PathBuf};

use super::failure::{Failure, tell};
use super::output::Output;
use crate::plan::{NoPlan, Solution, solve};
use crate::report::pages::changes;
use crate::scenario::{Library, Scenario, Setting, Stored, setting};
use crate::text::{printable, printable_path};

pub(super) struct Session {
    pub(super) library: Library,
    pub(super) settings: Vec<Setting>,
    pub(super) output: Output,
}

impl Session {
    pub(super) fn scenario(&self, argument: &Path) -> Result<Scenario, Failure> {
        let found = self.library.find(argument).and_then(|found| found.scenario());
        let mut scenario = found.map_err(Failure::bad)?;
        let before = scenario.clone();
        setting::apply(&mut scenario, &self.settings)
            .map_err(|error| Failure::bad(error.with_flag()))?;
        if let Some(note) =
            changes::bill_moved(&before, &scenario).filter(|_| self.output.format.is_none())
        {
            tell(&note);
        }
        Ok(scenario)
    }

    /// The file that saving under `name` would replace, if that is allowed.
    pub(super) fn file_to_replace(
        &self,
        name: &str,
        may_replace: bool,
    ) -> Result<Option<Stored>, Failure> {
        if name.trim().is_empty() {
            return Err(Failure::bad("the scenario needs a name"));
        }
        match self.library.named(name).map_err(Failure::bad)? {
            Some(file) if !may_replace => Err(Failure::bad(format!(
                "\"{}\" is already in the library, as {}; choose another name, or add --replace",
                printable(name),
                printable_path(&file.path),
            ))),
            file => Ok(file),
        }
    }

    pub(super) fn save(
        &self,
        scenario: &Scenario,
        over: Option<Stored>,
    ) -> Result<PathBuf, Failure> {
        let file =
            over.map_or_else(|| self.library.add(scenario), |file| file.save(scenario, false));
        Ok(file.map_err(|error| Failure::bad(format!("saving failed: {error}")))?.path)
    }
}

pub(super) fn solved(scenario: &Scenario) -> Result<Solution, Failure> {
    solve(&scenario.parameters).map_err(|failure| no_plan(scenario, &failure))
}

pub(super) fn no_plan(scenario: &Scenario, failure: &NoPlan) -> Failure {
    let reason = failure.explain(&scenario.money());
    match failure {
        NoPlan::CrossedLimits => Failure::BadInput(format!("{}: {reason}", scenario.title())),
        _ => Failure::NoAnswer(format!("{} has no plan: {reason}", scenario.title())),
    }
}
