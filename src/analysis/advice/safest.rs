//! The team whose worst loss over the corners is least.
//!
//! The worst loss is convex in the logarithms of headcount and tokens, so each has one dip.

use crate::math::root;
use crate::model::Parameters;
use crate::plan::{Corner, PlanRange, Planner};

/// Enough golden sections to find the tokens to eight digits.
const ROUNDS: usize = 60;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Safest {
    pub(crate) headcount: u64,
    pub(crate) tokens: f64,
    pub(crate) worst_loss: f64,
}

/// The corner with the highest satiation. What a team can afford is the same at every corner.
pub(super) fn widest(corners: &[Corner]) -> Option<Parameters> {
    let all = corners.iter().map(|corner| &corner.parameters);
    all.max_by(|a, b| a.satiation().total_cmp(&b.satiation())).cloned()
}

pub(super) fn worst_loss(corners: &[Corner], headcount: u64, tokens: f64) -> f64 {
    corners.iter().map(|corner| corner.shortfall(headcount, tokens)).fold(0.0, f64::max)
}

pub(super) struct Search<'a> {
    pub(super) inputs: &'a Parameters,
    planner: Planner<'a>,
}

impl<'a> Search<'a> {
    pub(super) fn new(widest: &'a Parameters) -> Self {
        Self { inputs: widest, planner: Planner::new(widest) }
    }

    pub(super) fn affordable(&mut self, headcount: u64) -> Option<f64> {
        self.planner.team(headcount).map(|team| team.tokens)
    }

    pub(super) fn safest(&mut self, corners: &[Corner]) -> Option<Safest> {
        // The safest team lies among the corners' own teams, or one engineer outside them.
        let [least, most] = PlanRange::of(corners)?.headcount;
        let least = (least - 1).max(self.inputs.min_headcount);
        let most = (most + 1).min(self.inputs.max_headcount.unwrap_or(u64::MAX));
        let mut loss = |headcount: u64| {
            self.with_headcount(corners, headcount).map_or(f64::INFINITY, |it| it.worst_loss)
        };
        let still_falls = |headcount: u64| loss(headcount) < loss(headcount - 1);
        let headcount = root::bisect_last(least, most + 1, still_falls);
        let found = self.with_headcount(corners, headcount)?;
        // Under a fixed spread, fewer tokens can be riskier than more, so check that these fit.
        let fitting = self.planner.affordable_tokens(headcount, found.tokens);
        let tokens = fitting.or_else(|| self.affordable(headcount))?;
        Some(Safest { headcount, tokens, worst_loss: worst_loss(corners, headcount, tokens) })
    }

    fn with_headcount(&mut self, corners: &[Corner], headcount: u64) -> Option<Safest> {
        let most = self.affordable(headcount)?;
        let loss = |tokens: f64| {
            corners
                .iter()
                .map(|corner| corner.shortfall(headcount, tokens))
                .fold(f64::MIN, f64::max)
        };
        // Below every corner's satiation, more tokens only help.
        let least = corners.iter().map(|corner| corner.parameters.satiation()).fold(most, f64::min);
        let inside =
            root::golden_section_min(|log| loss(log.exp()), least.ln(), most.ln(), ROUNDS).0.exp();
        let tokens = [most, least, inside.clamp(least, most)]
            .into_iter()
            .min_by(|a, b| loss(*a).total_cmp(&loss(*b)))?;
        Some(Safest { headcount, tokens, worst_loss: loss(tokens) })
    }
}
