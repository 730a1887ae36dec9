//! Finds the plan, and everything that a `Solution` says about it.

use super::corners::corners;
use super::{Current, NearBest, NoPlan, Plan, Planner, Solution, warnings};
use crate::math::root;
use crate::model::{self, Parameters};
use crate::risk::Bill;

/// The share of the plan's output that a near-best team reaches.
const NEAR_BEST: f64 = 0.99;
/// The search for near-best teams first steps by 2.5% of the plan, so it suits any size of team.
const FIRST_STRIDE_DIVISOR: u64 = 40;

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
        optimum: if p.risk_model.has_closed_form() { model::optimum(p) } else { None },
        deterministic: model::deterministic(p).ok_or(NoPlan::OutOfScale)?.into(),
        near_best: near_best(&mut planner, p, &plan),
        current: current(p),
        // A plan keeps within the allowed risk; a vanishing spread would lose that to rounding.
        plan_overrun_risk: bill.overrun_chance().min(p.overrun_risk),
        cap: bill.cap_cost(),
        warnings: Vec::new(),
        corners: if p.ranges.affect_the_plan() {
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
                break root::bisect_last(near, next, &mut is_near);
            }
            (near, stride) = (next, stride + stride / 2);
        }
    });
    NearBest { min_headcount, max_headcount }
}

pub(crate) fn current(inputs: &Parameters) -> Option<Current> {
    let (headcount, demand) = inputs.today()?;
    let tokens = Bill::unchecked(inputs, inputs.risk_model, headcount, demand).tokens();
    let bill = Bill::from_demand(inputs, inputs.risk_model, headcount, demand);
    Some(Current {
        headcount,
        tokens,
        output: inputs.output(headcount as f64, tokens),
        overrun_risk: bill.ok().map(|bill| bill.overrun_chance()),
    })
}
