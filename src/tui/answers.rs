//! Each scenario's short answers, for the list and the pane above the view: its plan and its year.

use std::sync::Arc;

use super::cache::Cache;
use super::workers::{Lane, Workers};
use crate::analysis::forecast::{Forecast, NoForecast};
use crate::model::Parameters;
use crate::plan::{NoPlan, Solution, is_instant, solve};
use crate::scenario::Scenario;

pub(super) type Solved = Result<Solution, NoPlan>;
/// It has no remedies.
pub(super) type Year = Result<Forecast, NoForecast>;

#[derive(Default)]
pub(super) struct Answers {
    plans: Cache<Parameters, Solved>,
    years: Cache<Scenario, Year>,
}

impl Answers {
    pub(super) fn plan(&self, parameters: &Parameters) -> Option<Arc<Solved>> {
        self.plans.get(&parameters.for_the_month())
    }

    pub(super) fn year(&self, scenario: &Scenario) -> Option<Arc<Year>> {
        self.years.get(scenario)
    }

    /// For a worker: gives this plan, and solves it only if it is not known by now.
    pub(super) fn solver(&self, parameters: &Parameters) -> impl FnOnce() -> Solved + Send + use<> {
        let known = self.plan(parameters).ok_or_else(|| parameters.clone());
        move || known.map_or_else(|parameters| solve(&parameters), Arc::unwrap_or_clone)
    }

    pub(super) fn want_plan(&mut self, parameters: &Parameters, lane: Lane, workers: &Workers) {
        let parameters = &parameters.for_the_month();
        self.plans.want(parameters, (!is_instant(parameters)).then_some(lane), workers, solve);
    }

    pub(super) fn want_year(&mut self, scenario: &Scenario, lane: Lane, workers: &Workers) {
        self.years.want(scenario, Some(lane), workers, Forecast::without_remedies);
    }

    pub(super) fn drop_unwanted(&mut self) {
        self.plans.drop_unwanted();
        self.years.drop_unwanted();
    }
}
