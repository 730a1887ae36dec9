//! The curves of the frontier chart, as (engineers, MTok each).

use super::{Progress, each};
use crate::math::round::{spaced, step_at_least};
use crate::model::{Frontier, Parameters};
use crate::plan::{Planner, Solution};

/// The frame reaches this far past satiation or a marked team, to keep it off the edge.
const HEADROOM: f64 = 1.15;
/// A distant satiation would flatten the chart, so the frame stops at this multiple of the ideal.
const FRAME_OVER_IDEAL: f64 = 3.2;
/// The frame starts at or below this share of the largest payable team, so that it has some width.
const LEANEST_SHARE: f64 = 0.9;
/// Points on a curve, spaced by square root so that they crowd at few tokens, where it bends.
const CURVE_POINTS: usize = 130;
/// A curve runs to the square of this, in multiples of the frame's height.
const CURVE_REACH: f64 = 1.6;
/// A stop's tokens are followed to this multiple of the frame's height, about as far as a curve.
const STOP_REACH: f64 = 2.5;
/// Stops start this share of the frame's width before it, for the same reason that curves run on.
const STOP_OVERHANG: f64 = 0.2;
/// The most stops across the frame: about one for each column of a terminal.
const CLOSED_FORM_STOPS: f64 = 100.0;
/// The most stops under a named distribution, where each one costs a search.
const NAMED_STOPS: f64 = 40.0;

pub(crate) type Curve = Vec<(f64, f64)>;

#[derive(Clone, Debug)]
pub(crate) struct FrontierStudy {
    pub(crate) affordable: Curve,
    /// What the budget would buy if usage were known in advance.
    pub(crate) certain: Curve,
    pub(crate) equal_output: Curve,
    /// Whole teams for a cursor to stop at, smallest first. The plan is among them.
    pub(crate) stops: Vec<Stop>,
    /// The headcounts and the tokens that frame the trade-off.
    pub(crate) headcounts: (f64, f64),
    pub(crate) most_tokens: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stop {
    pub(crate) headcount: u64,
    /// What the whole budget buys.
    pub(crate) affordable: f64,
    /// The part of that which is worth buying.
    pub(crate) tokens: f64,
    pub(crate) output: f64,
}

impl FrontierStudy {
    /// The curves and the frame with their tokens multiplied, as by a price. The stops stay in MTok.
    pub(crate) fn scaled(&self, factor: f64) -> Self {
        let scaled =
            |curve: &Curve| curve.iter().map(|(n, tokens)| (*n, tokens * factor)).collect();
        Self {
            affordable: scaled(&self.affordable),
            certain: scaled(&self.certain),
            equal_output: scaled(&self.equal_output),
            most_tokens: self.most_tokens * factor,
            ..self.clone()
        }
    }

    pub(crate) fn of(p: &Parameters, solution: &Solution, progress: Progress) -> Option<Self> {
        let (plan, ideal) = (solution.plan, solution.ideal());
        let today = solution.current.map(|today| (today.headcount as f64, today.tokens));
        let teams = || {
            [(plan.headcount as f64, plan.tokens), (ideal.headcount, ideal.tokens)]
                .into_iter()
                .chain(today)
        };
        let room = (HEADROOM * solution.satiation).min(FRAME_OVER_IDEAL * ideal.tokens);
        let most_tokens = teams().fold(room, |most, team| most.max(HEADROOM * team.1));

        // The curves run well past the frame, because the axes hold still while it moves.
        let levels =
            || spaced(0.0, CURVE_REACH, CURVE_POINTS).map(|root| most_tokens * root * root);
        let curve = |p: &Parameters| {
            let frontier = Frontier::new(p);
            let sound = |&(n, tokens): &(f64, f64)| {
                n > 0.0 && n * p.head_cost() <= p.budget * (1.0 + 1e-9) && tokens >= 0.0
            };
            levels()
                .map(|tokens| (frontier.affordable_headcount(tokens), tokens))
                .filter(sound)
                .collect::<Curve>()
        };
        let payable = p.budget / p.head_cost();
        let leanest =
            Frontier::new(p).affordable_headcount(most_tokens).min(LEANEST_SHARE * payable);
        let headcounts = teams()
            .fold((leanest, payable), |(least, most), team| (least.min(team.0), most.max(team.0)));

        let stops =
            stops(p, solution, (headcounts.0, payable), STOP_REACH * most_tokens, progress)?;
        let affordable = if !p.risk_model.has_closed_form() && p.token_price > 0.0 {
            stops.iter().map(|stop| (stop.headcount as f64, stop.affordable)).collect()
        } else {
            curve(p)
        };
        let equal_output = levels()
            .skip(1)
            .map(|tokens| (p.headcount_for_output(tokens, ideal.output), tokens))
            .collect();
        Some(Self {
            affordable,
            certain: curve(&p.certain()),
            equal_output,
            stops,
            headcounts,
            most_tokens,
        })
    }
}

fn stops(
    p: &Parameters,
    solution: &Solution,
    (least, most): (f64, f64),
    ceiling: f64,
    progress: Progress,
) -> Option<Vec<Stop>> {
    let plan = solution.plan;
    let count = if p.risk_model.has_closed_form() { CLOSED_FORM_STOPS } else { NAMED_STOPS };
    let step = step_at_least(((most - least) / count).max(1.0)) as u64;
    let first = (least - STOP_OVERHANG * (most - least)).max(0.0) as u64 / step;
    let mut headcounts: Vec<u64> =
        (first..=(most * (1.0 + 1e-12)) as u64 / step).map(|count| count * step).collect();
    headcounts.push(plan.headcount);
    headcounts.sort_unstable();
    headcounts.dedup();
    headcounts.retain(|headcount| *headcount > 0);

    let stops = each(headcounts.into_iter(), progress, |headcount| {
        let mut planner = Planner::new(p);
        let team =
            if headcount == plan.headcount { plan.into() } else { planner.team(headcount)? };
        let is_sated = team.demand >= solution.satiation;
        let beyond = is_sated.then(|| planner.affordable_tokens(headcount, ceiling)).flatten();
        let affordable = beyond.unwrap_or(0.0).max(team.tokens);
        Some(Stop { headcount, affordable, tokens: team.tokens, output: team.output })
    })?;
    Some(stops.into_iter().flatten().collect())
}
