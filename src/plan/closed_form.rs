//! The best whole team under the Cornish-Fisher constraint.

use super::NoPlan;
use super::team::Team;
use crate::model::{Frontier, Parameters, peaks};
use crate::text::number::round_to;

/// A budget that works is looked for up to about a million times the given one.
const BUDGET_DOUBLINGS: i32 = 20;

pub(super) fn team(inputs: &Parameters, frontier: &Frontier, headcount: u64) -> Option<Team> {
    let n = headcount as f64;
    let tokens = frontier.affordable_tokens(n)?.min(inputs.satiation());
    Some(Team { headcount, tokens, demand: tokens, output: inputs.output(n, tokens) })
}

pub(super) fn best(
    inputs: &Parameters,
    frontier: &Frontier,
    least: u64,
    most: u64,
) -> Result<Team, NoPlan> {
    if let Some(team) = best_valid_team(inputs, frontier, least, most) {
        return Ok(team);
    }
    let works = |budget: f64| {
        let richer = Parameters { budget, ..inputs.clone() };
        best_valid_team(&richer, &Frontier::new(&richer), least, most).is_some()
    };
    let needed = frontier.entry_budget(least as f64);
    let skew_tax_is_negative = frontier.skew_tax(inputs.satiation()) < 0.0;
    let too_small = team(inputs, frontier, least).is_none() && needed.is_finite();
    if too_small && (!skew_tax_is_negative || works(needed * (1.0 + 1e-9))) {
        Err(NoPlan::BudgetTooSmall { headcount: least, needed })
    } else if skew_tax_is_negative {
        let mut budgets = (1..=BUDGET_DOUBLINGS)
            .map(|doublings| round_to(inputs.budget * 2f64.powi(doublings), 2));
        Err(NoPlan::ApproximationFails { working_budget: budgets.find(|budget| works(*budget)) })
    } else {
        Err(NoPlan::OutOfScale)
    }
}

/// Output rises to each peak and falls after it, so the best team stands next to one, or at a limit.
fn best_valid_team(
    inputs: &Parameters,
    frontier: &Frontier,
    least: u64,
    most: u64,
) -> Option<Team> {
    peaks(frontier)
        .iter()
        .flat_map(|peak| [peak.headcount.floor(), peak.headcount.ceil()])
        .filter_map(|headcount| team(inputs, frontier, (headcount as u64).clamp(least, most)))
        .reduce(|best, team| if team.output > best.output { team } else { best })
        .filter(|team| !frontier.breaks_down(team.headcount as f64, team.tokens))
}
