//! Output against tokens for teams of several sizes.

use super::frontier::Curve;
use super::{Progress, each};
use crate::math::round::spaced;
use crate::model::{Frontier, Parameters};
use crate::plan::{Planner, Solution};

/// Affordable tokens are followed up to this many times satiation, where output has all but gone.
const MOST_SATIATIONS: f64 = 100.0;
/// The lean team affords this multiple of satiation, so its point is plainly past the peak.
const LEAN_TOKENS: f64 = 1.35;
/// The large team affords this share of the plan's tokens, so its point is low on the rise.
const LARGE_TOKENS: f64 = 0.28;
/// Points on a curve, spaced by square root so that they crowd where it is steepest.
const CURVE_POINTS: usize = 130;
/// A curve runs to the square of this, in multiples of satiation, which is well past the frame.
const CURVE_REACH: f64 = 2.5;
/// The frame reaches at least this multiple of satiation, so that the peak and the fall both show.
const LEAST_FRAME: f64 = 2.0;
/// A point beyond this multiple of satiation is left out of the frame, or it would crush the rest.
const IN_SIGHT: f64 = 3.5;
/// The frame reaches this far past the last point, to keep it off the edge.
const HEADROOM: f64 = 1.1;

#[derive(Clone, Debug)]
pub(crate) struct TeamCurve {
    pub(crate) headcount: u64,
    /// (MTok each, output).
    pub(crate) curve: Curve,
    /// The point of the curve that spends the whole budget; `None` when the team does not fit.
    pub(crate) affordable: Option<(f64, f64)>,
    /// The budget would buy even more than `affordable`.
    pub(crate) is_unbounded: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct TeamsStudy {
    pub(crate) teams: Vec<TeamCurve>,
    pub(crate) most_tokens: f64,
}

/// Two teams to compare with the plan: a small one with too many tokens, a large one with too few.
pub(crate) fn lean_and_large(p: &Parameters, solution: &Solution) -> Vec<u64> {
    let (frontier, plan) = (Frontier::new(p), solution.plan);
    let flooded = frontier.affordable_headcount(LEAN_TOKENS * solution.satiation) as u64;
    let starved = frontier.affordable_headcount(LARGE_TOKENS * plan.tokens).round() as u64;
    vec![flooded.max(plan.headcount / 2).min(plan.headcount - 1), starved.max(plan.headcount + 1)]
}

impl TeamsStudy {
    /// The planned team and the `others`, smallest first.
    pub(crate) fn of(
        p: &Parameters,
        solution: &Solution,
        others: &[u64],
        progress: Progress,
    ) -> Option<Self> {
        let mut headcounts: Vec<u64> =
            others.iter().copied().chain([solution.plan.headcount]).collect();
        headcounts.sort_unstable();
        headcounts.dedup();
        headcounts.retain(|headcount| *headcount > 0);

        let (satiation, planner) = (solution.satiation, Planner::new(p));
        let teams = each(headcounts.into_iter(), progress, |headcount| {
            let point = |tokens: f64| (tokens, p.output(headcount as f64, tokens));
            let tokens = planner.affordable_tokens(headcount, MOST_SATIATIONS * satiation);
            TeamCurve {
                headcount,
                curve: spaced(0.0, CURVE_REACH, CURVE_POINTS)
                    .map(|root| point(satiation * root * root))
                    .collect(),
                affordable: tokens.map(point),
                is_unbounded: tokens == Some(MOST_SATIATIONS * satiation),
            }
        })?;
        let in_sight = teams
            .iter()
            .filter_map(|team| team.affordable)
            .filter(|point| point.0 < IN_SIGHT * satiation);
        let most_tokens =
            in_sight.fold(LEAST_FRAME * satiation, |most, point| most.max(HEADROOM * point.0));
        Some(Self { teams, most_tokens })
    }
}
