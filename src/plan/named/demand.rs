//! The largest demand that one team can have within the allowed risk.

use super::NamedSearch;
use crate::math::root;
use crate::model::{RiskModel, fits};
use crate::risk::{Bill, probit};

/// How far demand is lowered at a time while looking for the largest that fits.
const DESCENT: f64 = 0.75;
/// A convolution's search ends this many standard deviations inside the allowed risk, or closer.
const NEAR_ENOUGH: f64 = 4e-6;
/// A shape's chance can jump over the allowed risk. The search ends within this share of the jump.
const NEAR_A_JUMP: f64 = 1e-6;
/// This many standard deviations from fitting, the chance has no dips, so long strides are safe.
const FAR_EXCESS: f64 = 5.0;
/// A dip is searched only if a step came within this many standard deviations of fitting.
const DIP_EXCESS: f64 = 0.5;
/// Golden-section rounds, which narrow a dip to about 0.2% of its first width.
const DIP_ROUNDS: usize = 14;
/// Steps by ratio never reach zero, so they stop at this share of the break-even demand.
const LEAST_DEMAND_SHARE: f64 = 1e-12;

impl NamedSearch<'_> {
    /// The largest demand whose overrun chance is within the allowed risk.
    pub(super) fn largest_demand(&self, headcount: u64) -> Option<f64> {
        let (p, least) = (self.inputs, self.least_demand());
        let n = headcount as f64;
        if headcount > self.limits.headcount || least > self.most_demand {
            return None;
        }
        if fits(self.bill(headcount, self.most_demand).ceiling(), p.budget) {
            return Some(self.most_demand);
        }
        let break_even = (p.budget - n * p.head_cost()) / (n * p.token_price);
        if break_even <= 0.0 || p.token_price == 0.0 {
            return None;
        }
        if self.bill(headcount, break_even).scale() == 0.0 {
            return Some(break_even.min(self.most_demand));
        }

        let mut largest_fitting: Option<f64> = None;
        let mut excess = |demand: f64| {
            let (excess, fits) = self.excess(&self.bill(headcount, demand));
            if fits {
                largest_fitting = Some(largest_fitting.map_or(demand, |known| known.max(demand)));
            }
            excess
        };
        // A larger team never affords more than a smaller one, so the search starts from there.
        let smaller = self.tried.range(..headcount).next_back().and_then(|(_, team)| *team);
        let top = smaller.map_or(self.most_demand, |team| team.demand);
        let start = if p.spend_cap.is_some() { top } else { top.min(break_even).max(least) };
        let bracket =
            bracket(&mut excess, start, (least.max(break_even * LEAST_DEMAND_SHARE), top));
        if let Some((low, high)) = bracket {
            let is_observed = p.risk_model == RiskModel::Observed;
            root::find_root_from(excess, low, high, if is_observed { NEAR_A_JUMP } else { 1e-10 });
        }
        largest_fitting
    }

    /// How many standard deviations the bill is past the allowed risk, which is zero when it is
    /// just inside; and whether it fits.
    pub(super) fn excess(&self, bill: &Bill) -> (f64, bool) {
        let (chance, slack) = (bill.overrun_chance(), bill.slack(NEAR_ENOUGH / 2.0));
        let excess = probit(chance) - probit(self.inputs.overrun_risk) + slack;
        (if excess.abs() <= slack { 0.0 } else { excess }, chance <= self.inputs.overrun_risk)
    }
}

type Probe = (f64, f64);

/// Two demands around the highest point where `excess` turns positive, searching from `start`.
///
/// Under a fixed spread the chance can dip as demand grows, because the tail thins, so a dip
/// that the steps straddle is searched for a demand that fits.
fn bracket(
    excess: &mut impl FnMut(f64) -> f64,
    start: f64,
    (least, most): (f64, f64),
) -> Option<(Probe, Probe)> {
    let mut last = (start, excess(start));
    while last.1 <= 0.0 {
        if last.0 >= most {
            return None;
        }
        let higher = (2.0 * last.0).min(most);
        let next = (higher, excess(higher));
        if next.1 > 0.0 {
            return Some((last, next));
        }
        last = next;
    }
    let mut before = last;
    while last.0 > least {
        let stride = if last.1 > FAR_EXCESS { DESCENT * DESCENT } else { DESCENT };
        let lower = (stride * last.0).max(least);
        let next = (lower, excess(lower));
        if next.1 <= 0.0 {
            return Some((next, last));
        }
        if last.1 <= before.1 && last.1 < next.1 && last.1 < DIP_EXCESS {
            let dip = root::golden_section_min(&mut *excess, next.0, before.0, DIP_ROUNDS);
            if dip.1 <= 0.0 {
                return Some((dip, before));
            }
        }
        (before, last) = (last, next);
    }
    None
}
