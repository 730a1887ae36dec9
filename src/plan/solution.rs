//! Everything that `solve` says about a scenario.

use serde::Serialize;

use super::corners::{Corner, PlanRange, corners};
use super::team::Team;
use super::warnings;
use super::{NoPlan, Plan, Planner};
use crate::Warning;
use crate::math::root;
use crate::model::{self, Optimum, Parameters};
use crate::risk::{Bill, CapCost};

/// The share of the plan's output that a near-best team reaches.
const NEAR_BEST: f64 = 0.99;
/// The search for near-best teams first steps by 2.5% of the plan, so it suits any size of team.
const FIRST_STRIDE_DIVISOR: u64 = 40;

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

/// Whether [`solve`] needs closed forms only, and so takes microseconds.
pub(crate) fn is_instant(parameters: &Parameters) -> bool {
    !parameters.risk_model.is_slow() && !parameters.has_swing_or_cap()
}

/// Finds the plan for a scenario, with its optimum, costs and warnings.
///
/// # Errors
/// When no team fits, or the risk model cannot be trusted with the scenario.
pub fn solve(parameters: &Parameters) -> Result<Solution, NoPlan> {
    let p = parameters;
    let mut planner = Planner::new(p);
    let plan = planner.plan()?;
    let bill = Bill::unchecked(p, p.risk_model, plan.headcount, plan.demand);
    let mut solution = Solution {
        satiation: p.satiation(),
        plan,
        optimum: if !p.risk_model.has_closed_form() { None } else { model::optimum(p) },
        deterministic: model::deterministic(p).ok_or(NoPlan::OutOfScale)?.into(),
        near_best: near_best(&mut planner, p, &plan),
        current: current(p),
        // A plan keeps within the allowed risk; a vanishing spread would lose that to rounding.
        plan_overrun_risk: bill.overrun_chance().min(p.overrun_risk),
        cap: bill.cap_cost(),
        warnings: Vec::new(),
        corners: if p.ranges.touch_the_plan() {
            corners(p).unwrap_or_default()
        } else {
            Vec::new()
        },
    };
    solution.warnings = warnings::about(p, &solution, &mut planner);
    Ok(solution)
}

fn near_best(planner: &mut Planner, inputs: &Parameters, plan: &Plan) -> NearBest {
    let mut is_near = |headcount: u64| {
        inputs.allows_headcount(headcount as f64)
            && planner.reaches(headcount, NEAR_BEST * plan.output)
    };
    let [min_headcount, max_headcount] = [-1, 1].map(|direction: i64| {
        let (mut near, mut stride) =
            (plan.headcount, (plan.headcount / FIRST_STRIDE_DIVISOR).max(1) as i64);
        loop {
            let next = near.saturating_add_signed(direction * stride);
            if !is_near(next) {
                break root::last_whole(near, next, &mut is_near);
            }
            (near, stride) = (next, stride + stride / 2);
        }
    });
    NearBest { min_headcount, max_headcount }
}

pub(crate) fn current(inputs: &Parameters) -> Option<Current> {
    let (headcount, demand) = inputs.today()?;
    let tokens = Bill::unchecked(inputs, inputs.risk_model, headcount, demand).tokens();
    let bill = Bill::demanding(inputs, inputs.risk_model, headcount, demand);
    Some(Current {
        headcount,
        tokens,
        output: inputs.output(headcount as f64, tokens),
        overrun_risk: bill.ok().map(|bill| bill.overrun_chance()),
    })
}
