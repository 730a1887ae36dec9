//! The output lost at each level of AI use, with as many engineers as the budget then carries.

use crate::math::root;
use crate::math::round::spaced;
use crate::model::{Frontier, Parameters};
use crate::plan::Corner;
use crate::risk::Bill;

const POINTS: usize = 80;
/// The curve runs this many times beyond the least and the most that are marked on it.
const MARGIN: f64 = 1.6;
/// The reserve for heavy months changes slowly, so it is computed this often and interpolated.
const RESERVES: usize = 4;

#[derive(Clone, Copy, Debug)]
pub(crate) struct LossAt {
    pub(crate) tokens: f64,
    /// The least and the worst loss over the corners of the ranges.
    pub(crate) least: f64,
    pub(crate) worst: f64,
}

/// The most engineers that the budget and the limits carry at these tokens each.
pub(super) fn largest_team(p: &Parameters, tokens: f64) -> Option<u64> {
    let fits = |headcount: u64| {
        let bill = Bill::from_demand(p, p.risk_model, headcount, tokens);
        bill.is_ok_and(|bill| bill.overrun_chance() <= p.overrun_risk)
    };
    let most = ((p.budget / p.head_cost()) as u64)
        .saturating_add(1)
        .min(p.max_headcount.unwrap_or(u64::MAX - 1));
    let least = p.min_headcount;
    (least <= most && fits(least)).then(|| root::bisect_last(least, most.saturating_add(1), fits))
}

pub(super) fn around(marked: Vec<f64>, p: &Parameters, corners: &[Corner]) -> Vec<LossAt> {
    let from = (marked.iter().copied().fold(f64::MAX, f64::min) / MARGIN).ln();
    let to = (marked.iter().copied().fold(f64::MIN_POSITIVE, f64::max) * MARGIN).ln();
    let factors: Vec<f64> =
        spaced(from, to, RESERVES).map(|log| reserve_factor(p, log.exp())).collect();
    let loss_at = |(at, log): (usize, f64)| {
        let (tokens, place) = (log.exp(), (at * (RESERVES - 1)) as f64 / (POINTS - 1) as f64);
        let (below, above) = (factors[place.floor() as usize], factors[place.ceil() as usize]);
        let carried = if p.risk_model.has_closed_form() {
            Frontier::new(p).affordable_headcount(tokens)
        } else {
            let reserve = below + place.fract() * (above - below);
            p.budget / (p.head_cost() + p.token_price * tokens * reserve)
        };
        let headcount = (carried as u64).min(p.max_headcount.unwrap_or(u64::MAX));
        let losses = corners.iter().map(|corner| corner.shortfall(headcount, tokens).max(0.0));
        let (least, worst) = (losses.clone().fold(1.0, f64::min), losses.fold(0.0, f64::max));
        (headcount >= p.min_headcount).then_some(LossAt { tokens, least, worst })
    };
    spaced(from, to, POINTS).enumerate().filter_map(loss_at).collect()
}

/// The token bill at the allowed risk, over its mean.
fn reserve_factor(p: &Parameters, tokens: f64) -> f64 {
    let headcount = (Frontier::new(p).affordable_headcount(tokens) as u64).max(1);
    let factor = Bill::from_demand(p, p.risk_model, headcount, tokens).map(|bill| {
        (bill.upper_quantile(p.overrun_risk) - bill.payroll()) / (bill.mean() - bill.payroll())
    });
    factor.ok().filter(|factor| factor.is_finite()).unwrap_or(1.0)
}
