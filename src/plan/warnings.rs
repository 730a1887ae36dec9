//! Finds the reasons to read a plan with care.

use super::{Planner, Solution};
use crate::model::Parameters;
use crate::risk::Bill;
use crate::warning::{Ignored, Limit, PlanCaution, Warning};

/// Cornish-Fisher corrects a normal curve for a small skew, and drifts past this one.
const TRUSTED_SKEW: f64 = 1.0;
/// From this share of satiation up, satiation decides the tokens more than money does.
const NEAR_SATIATION: f64 = 0.6;
/// Whole engineers always move the tokens a little, so only a larger share is worth a warning.
const NOTABLE_SHIFT: f64 = 0.1;
/// A mean bill over the budget by less than this share is the search's own error.
const ROUNDING_ERROR: f64 = 1e-6;

pub(super) fn about(
    inputs: &Parameters,
    solution: &Solution,
    planner: &mut Planner,
) -> Vec<Warning> {
    let limit = headcount_limit(inputs, solution, planner);
    let rounding = rounding(solution).filter(|_| limit.is_none());
    [
        ignored_input(inputs, solution),
        mean_over_budget(inputs, solution),
        past_satiation(inputs),
        limit,
        approximation(inputs, solution),
        impossible_moments(inputs, solution),
        // A range on satiation already shows how much the plan depends on it.
        near_satiation(solution).filter(|_| inputs.ranges.satiation.is_none()),
        rounding,
    ]
    .into_iter()
    .flatten()
    .map(Warning::from)
    .collect()
}

fn ignored_input(inputs: &Parameters, solution: &Solution) -> Option<PlanCaution> {
    if inputs.risk_model.applies_swing_and_cap() {
        return None;
    }
    let ignored = Ignored::of(inputs.shared_swing > 0.0, inputs.spend_cap.is_some())?;
    let (plan, model) = (solution.plan, inputs.model_for_caps());
    let bill = Bill::from_billed(inputs, model, plan.headcount, plan.tokens);
    let chance = bill.map(|bill| bill.overrun_chance());
    Some(PlanCaution::IgnoredInput { ignored, model: model.name(), chance })
}

fn headcount_limit(
    inputs: &Parameters,
    solution: &Solution,
    planner: &mut Planner,
) -> Option<PlanCaution> {
    if inputs.min_headcount == 1 && inputs.max_headcount.is_none() {
        return None;
    }
    let (plan, free) = (solution.plan, planner.best_team(1, None).ok()?);
    if free.output <= plan.output {
        return None;
    }
    Some(PlanCaution::HeadcountLimit {
        limit: if free.headcount > plan.headcount { Limit::Max } else { Limit::Min },
        output: plan.output,
        free_headcount: free.headcount,
        free_output: free.output,
    })
}

fn approximation(inputs: &Parameters, solution: &Solution) -> Option<PlanCaution> {
    let team_skew = inputs.usage_skew / (solution.plan.headcount as f64).sqrt();
    let matters = inputs.risk_model.has_closed_form()
        && inputs.token_price * inputs.spread(solution.plan.tokens) > 0.0;
    (matters && team_skew > TRUSTED_SKEW)
        .then_some(PlanCaution::Approximation { team_skew, trusted_skew: TRUSTED_SKEW })
}

fn impossible_moments(inputs: &Parameters, solution: &Solution) -> Option<PlanCaution> {
    let cv = inputs.spread(solution.plan.tokens) / solution.plan.tokens;
    let least_skew = cv - 1.0 / cv;
    (inputs.risk_model.has_closed_form() && inputs.usage_skew < least_skew)
        .then_some(PlanCaution::ImpossibleMoments { cv, least_skew })
}

fn mean_over_budget(inputs: &Parameters, solution: &Solution) -> Option<PlanCaution> {
    let costs = solution.plan.costs;
    let excess = (costs.payroll + costs.token_spend) / inputs.budget - 1.0;
    (excess > ROUNDING_ERROR).then_some(PlanCaution::MeanOverBudget { excess })
}

fn past_satiation(inputs: &Parameters) -> Option<PlanCaution> {
    let tokens = inputs.tokens_past_satiation()?;
    Some(PlanCaution::PastSatiation { tokens, satiation: inputs.satiation() })
}

fn near_satiation(solution: &Solution) -> Option<PlanCaution> {
    let satiation = solution.satiation;
    let is_from_paper = satiation == Parameters::BASELINE.satiation();
    (solution.ideal().tokens / satiation >= NEAR_SATIATION)
        .then_some(PlanCaution::NearSatiation { satiation, is_from_paper })
}

fn rounding(solution: &Solution) -> Option<PlanCaution> {
    let (plan, optimum) = (solution.plan, solution.optimum?);
    let shift = (plan.tokens / optimum.tokens - 1.0).abs();
    (shift > NOTABLE_SHIFT).then_some(PlanCaution::Rounding {
        ideal_headcount: optimum.headcount,
        ideal_tokens: optimum.tokens,
        headcount: plan.headcount,
        tokens: plan.tokens,
    })
}
