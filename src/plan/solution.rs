//! Everything that `solve` says about a scenario.

use serde::Serialize;

use super::Plan;
use super::corners::{Corner, PlanRange};
use super::team::Team;
use crate::Warning;
use crate::model::Optimum;
use crate::risk::CapCost;

/// A scenario, solved.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Solution {
    /// The MTok per engineer at which output peaks.
    pub satiation: f64,
    /// The best whole team.
    pub plan: Plan,
    /// The paper's continuous optimum; `None` under a named distribution.
    pub optimum: Option<Optimum>,
    /// The continuous optimum if usage were known in advance.
    pub deterministic: Point,
    /// The teams around the plan that come within 1% of its output.
    pub near_best: NearBest,
    /// Today's team, where the scenario gives both its headcount and its tokens.
    pub current: Option<Current>,
    /// The plan's own chance of passing the budget in a month.
    pub plan_overrun_risk: f64,
    /// What the cap costs the plan, where the risk model applies one.
    pub cap: Option<CapCost>,
    /// Reasons to read the plan with care.
    pub warnings: Vec<Warning>,
    /// Empty where no guess has a range, or where a corner has no plan.
    #[serde(skip)]
    pub(crate) corners: Vec<Corner>,
}

/// A real-valued team and its output.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Point {
    /// Engineers, not rounded.
    pub headcount: f64,
    /// Mean MTok per engineer per month.
    pub tokens: f64,
    /// The output index.
    pub output: f64,
}

/// A range of whole headcounts, both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NearBest {
    /// The smallest team in the range.
    pub min_headcount: u64,
    /// The largest team in the range.
    pub max_headcount: u64,
}

/// Today's team, held against the budget.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Current {
    /// Engineers.
    pub headcount: u64,
    /// Mean MTok billed per engineer, after any cap.
    pub tokens: f64,
    /// The output index.
    pub output: f64,
    /// Its chance of passing the budget in a month; `None` outside the verified range.
    pub overrun_risk: Option<f64>,
}

impl From<Optimum> for Point {
    fn from(Optimum { headcount, tokens, output, .. }: Optimum) -> Self {
        Self { headcount, tokens, output }
    }
}

impl From<Plan> for Point {
    fn from(plan: Plan) -> Self {
        Team::from(plan).into()
    }
}

impl From<Team> for Point {
    fn from(Team { headcount, tokens, output, .. }: Team) -> Self {
        Self { headcount: headcount as f64, tokens, output }
    }
}

impl Solution {
    pub(crate) fn range(&self) -> Option<PlanRange> {
        PlanRange::of(&self.corners)
    }

    /// The optimum, or the plan where there is none.
    pub(crate) fn ideal(&self) -> Point {
        self.optimum.map_or(self.plan.into(), Point::from)
    }
}
