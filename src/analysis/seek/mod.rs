//! Goal seek: the value of one input at which a result meets a goal.
//!
//! A result can rise and then fall as an input grows, and can have stretches with no plan. So the
//! input's whole range is scanned, every crossing is solved, and the nearest is taken.

mod goal;
mod out_of_reach;
mod scan;
mod trials;
mod whole_teams;

use super::sweep_lines::typical;
use super::{Measure, NO_PROGRESS, Progress, all};
use crate::model::Parameters;
use crate::plan::Plan;
use crate::scenario::Key;
use goal::Goal;
pub use out_of_reach::OutOfReach;
use trials::{Probe, Trials};

/// A value that meets the goal.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sought {
    /// The value nearest to the present one.
    pub value: f64,
    /// A farther value that also meets the goal.
    pub other_value: Option<f64>,
    /// The scenario with `value` in place.
    pub parameters: Parameters,
    /// The plan there, where the goal was for an optimum that it may differ from.
    pub(crate) plan: Option<Plan>,
    /// The values around `value` over which the plan has the headcount that was sought.
    pub(crate) same_team: Option<(f64, f64)>,
}

/// Finds the value of `key` at which the optimum's `measure` equals `goal`. Under a named
/// distribution, which has no optimum, the plan's is used.
///
/// # Errors
/// When no value does, with the range that can be reached.
pub fn seek(
    parameters: &Parameters,
    measure: Measure,
    goal: f64,
    key: Key,
) -> Result<Sought, OutOfReach> {
    search(&Goal { trials: &Trials::new(parameters, measure, key, NO_PROGRESS), target: goal })
}

pub(crate) fn with_progress(
    parameters: &Parameters,
    (measure, goal): (Measure, f64),
    key: Key,
    progress: Progress,
) -> Option<Result<Sought, OutOfReach>> {
    let trials = &Trials::new(parameters, measure, key, progress);
    Some(search(&Goal { trials, target: goal })).filter(|_| !trials.was_cancelled())
}

fn search(goal: &Goal) -> Result<Sought, OutOfReach> {
    let Trials { base, key, .. } = *goal.trials;
    let present = base.get(key).unwrap_or_else(|| typical(key, base));
    let probes = scan::scan(goal.trials, present);
    let values = answers(goal, &probes, present);
    choose(goal, &probes, &values).ok_or_else(|| OutOfReach::of(goal, &probes))
}

/// The values that meet the goal, nearest first.
fn answers(goal: &Goal, probes: &[Probe], present: f64) -> Vec<f64> {
    let crossings = all(probes.windows(2), |pair| goal.crossing(pair[0], pair[1]));
    let exact = probes.iter().filter(|probe| goal.is_met_by(probe.1)).map(|probe| probe.0);
    let mut values: Vec<f64> = crossings.into_iter().flatten().chain(exact).collect();
    if goal.trials.is_coarse && matches!(goal.trials.measure, Measure::Tokens | Measure::Spend) {
        values.extend(whole_teams::nearest(goal, probes, present, &values));
    }
    values.sort_by(|a, b| (a - present).abs().total_cmp(&(b - present).abs()));
    values
}

fn choose(goal: &Goal, probes: &[Probe], values: &[f64]) -> Option<Sought> {
    let (trials, nearest) = (goal.trials, *values.first()?);
    // Only a value beyond a stretch that misses the goal is another answer.
    let is_apart = |other: &f64| {
        let between = nearest.min(*other)..nearest.max(*other);
        probes.iter().any(|probe| between.contains(&probe.0) && !goal.is_met_by(probe.1))
    };
    let value = goal.rounded(nearest);
    let plan = if trials.is_coarse { None } else { trials.plan(value) };
    Some(Sought {
        value,
        other_value: values.iter().copied().find(is_apart).map(|other| goal.rounded(other)),
        parameters: trials.base.with(trials.key, value).ok()?,
        plan,
        same_team: plan.and_then(|_| goal.same_team(value)),
    })
}
