//! The tail of a team's total, in units of one engineer's mean demand, with no shared swing.

use super::Demand;
use super::lattice::{Lattice, Part, Term, cells_for};
use crate::math::special::{gamma_tail, ln_choose};

/// Chances below this cannot move a result at the stated accuracy.
const NEGLIGIBLE: f64 = 1e-9;
/// A tail below `REMOTE_CHANCE`, a tenth of the absolute accuracy, is left to a bound. The bound is
/// tried only beyond `REMOTE_SDS` standard deviations.
const REMOTE_CHANCE: f64 = 1e-7;
const REMOTE_SDS: f64 = 20.0;
/// A spike with less than this share of the tail is left blurred: a fiftieth of the accuracy.
const SLIGHT_SPIKE: f64 = 1e-4;
/// A swing asks for rising limits, so each lattice after the first reaches this many times as far.
const HEADROOM: f64 = 2.0;
/// How near, in cells, a spike of the density must be to disturb the lattice.
const SPIKE_CELLS: f64 = 24.0;

pub(super) struct TeamSum<'a> {
    demand: Demand<'a>,
    count: u64,
    pub(super) cells: usize,
    /// Without a cap, one lattice serves many limits.
    uncapped: Vec<Lattice>,
}

impl<'a> TeamSum<'a> {
    pub(super) fn new(demand: Demand<'a>, count: u64) -> Self {
        Self { demand, count, cells: cells_for(count as f64), uncapped: Vec::new() }
    }

    /// The chance that the engineers' demands, each cut off at `cap`, add up to more than `limit`.
    pub(super) fn tail(&mut self, cap: f64, limit: f64) -> f64 {
        let n = self.count as f64;
        let most = self.demand.support().1;
        if limit >= n * cap.min(most) * (1.0 - 1e-12) {
            0.0
        } else if self.count == 1 {
            self.demand.tail(limit)
        } else if let Some(remote) = self.remote_tail(cap, limit) {
            remote
        } else if cap > limit * (1.0 + 1e-12) || cap >= most {
            // One engineer at such a cap passes the limit anyway.
            self.uncapped_tail(limit)
        } else {
            self.capped_tail(cap, limit)
        }
    }

    /// The tail where it is too small to matter. A lattice that reached so far would have cells
    /// wider than one engineer's whole range, and would ring.
    fn remote_tail(&self, cap: f64, limit: f64) -> Option<f64> {
        let n = self.count as f64;
        let is_far =
            |mean: f64, variance: f64| limit - n * mean > REMOTE_SDS * (n * variance).sqrt();
        let (mean, variance) = self.demand.capped_moments(cap);
        if !is_far(mean, variance) {
            return None;
        }
        let excess = limit - n * mean;
        let bernstein = (-excess / (2.0 * (n * variance / excess + cap / 3.0))).exp();
        let uncapped = match self.demand {
            Demand::Gamma { shape } => gamma_tail(n * shape, shape * limit),
            // So far out, a log-normal total is passed by one engineer alone.
            _ if is_far(1.0, self.demand.variance()) => n * self.demand.tail(limit - n + 1.0),
            _ => 1.0,
        };
        Some(bernstein.min(uncapped)).filter(|tail| *tail < REMOTE_CHANCE)
    }

    fn uncapped_tail(&mut self, limit: f64) -> f64 {
        match self.demand {
            Demand::Gamma { shape } => gamma_tail(self.count as f64 * shape, shape * limit),
            _ => self.lattice_tail(limit),
        }
    }

    pub(super) fn lattice_tail(&mut self, limit: f64) -> f64 {
        if let Some(lattice) = self.uncapped.iter().find(|lattice| lattice.resolves(limit)) {
            return 1.0 - lattice.chance_below(limit);
        }
        let term = Term { demand: self.demand, cap: f64::INFINITY, part: Part::Billed };
        let start = term.window(self.count as f64, limit).0.min(limit);
        let upto =
            if self.uncapped.is_empty() { limit } else { start + HEADROOM * (limit - start) };
        let Some(lattice) = Lattice::new(term, self.count, upto, self.cells) else { return 1.0 };
        let tail = 1.0 - lattice.chance_below(limit);
        self.uncapped.push(lattice);
        tail
    }

    fn capped_tail(&self, cap: f64, limit: f64) -> f64 {
        let n = self.count as f64;
        let billed = Term { demand: self.demand, cap, part: Part::Billed };
        let unused = Term { part: Part::Unused, ..billed };
        let slack = n * cap - limit;
        let (billed_width, unused_width) = (billed.window(n, limit).1, unused.window(n, slack).1);
        let near = SPIKE_CELLS * billed_width.min(unused_width) / self.cells as f64;

        let tail = if unused_width < billed_width {
            // Close under the most that the team can spend, counting down from it is finer.
            self.chance_below(unused, self.count, slack)
        } else {
            1.0 - self.chance_below(billed, self.count, limit)
        };

        // With k engineers at the cap and the rest near zero, the density spikes at k caps.
        let at_cap = (limit / cap).round();
        let spike =
            || self.chance_of_capped(cap, at_cap) * self.chance_under_bound(near, n - at_cap, cap);
        let is_near = at_cap < n && (limit - at_cap * cap).abs() < near;
        if is_near && spike() > NEGLIGIBLE.max(SLIGHT_SPIKE * tail) {
            self.tail_by_number_capped(cap, limit)
        } else {
            tail
        }
    }

    /// A bound on the chance that `count` demands below the `cap` add up to less than `total`: for
    /// any k, fewer than k of them can pass `total / k`.
    fn chance_under_bound(&self, total: f64, count: f64, cap: f64) -> f64 {
        let bound = |k: f64| {
            let small = (1.0 - self.demand.tail(total / k)) / (1.0 - self.demand.tail(cap));
            (ln_choose(count, k - 1.0) + (count - k + 1.0) * small.min(1.0).ln()).exp()
        };
        [1.0, 2.0, 4.0, 8.0, 16.0, 32.0]
            .into_iter()
            .filter(|k| *k <= count)
            .map(bound)
            .fold(1.0, f64::min)
    }

    /// Gives each number of capped engineers a lattice of its own, which starts at its spike.
    fn tail_by_number_capped(&self, cap: f64, limit: f64) -> f64 {
        let term = Term { demand: self.demand, cap, part: Part::BelowCap };
        let mut below = 0.0;
        for capped in 0..self.count {
            let left = limit - capped as f64 * cap;
            if left <= limit * 1e-12 {
                break;
            }
            let (weight, others) = (self.chance_of_capped(cap, capped as f64), self.count - capped);
            if weight < NEGLIGIBLE {
                continue;
            }
            below += weight
                * if left <= cap * (1.0 + 1e-9) {
                    // Staying under `left` already keeps everyone under the cap.
                    let free = 1.0 - Self::new(self.demand, others).tail(f64::INFINITY, left);
                    (free / (1.0 - self.demand.tail(cap)).powf(others as f64)).min(1.0)
                } else {
                    self.chance_below(term, others, left)
                };
        }
        (1.0 - below).clamp(0.0, 1.0)
    }

    fn chance_of_capped(&self, cap: f64, capped: f64) -> f64 {
        let (n, each) = (self.count as f64, self.demand.tail(cap).clamp(1e-300, 1.0 - 1e-16));
        (ln_choose(n, capped) + capped * each.ln() + (n - capped) * (-each).ln_1p()).exp()
    }

    fn chance_below(&self, term: Term, count: u64, x: f64) -> f64 {
        Lattice::new(term, count, x, self.cells).map_or(0.0, |lattice| lattice.chance_below(x))
    }
}
