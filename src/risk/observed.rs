//! The tail of a team's total when each engineer is drawn from the observed shape, in units of one
//! engineer's mean demand.

use std::cell::RefCell;

use super::Demand;
use super::point_sum::{Estimate, Pivot, PointSum};
use super::swing::Swing;
use crate::model::UsageShape;

/// Enough cells for a smooth sum, as the lattice keeps three moments of each engineer.
const LEAST_CELLS: usize = 512;
/// The error is in the fourth moment, so the cells grow as the fourth root of the team.
const CELLS_PER_FOURTH_ROOT: f64 = 100.0;
/// A shape with so few values may have a common unit, and then even a large team's total jumps.
const FEW_POINTS: usize = 40;
/// Enough cells to resolve any such jump that is larger than the stated accuracy.
const FINE_CELLS: usize = 4096;
/// A swing narrower than a cell smooths nothing that the lattice blurs.
const SLIGHT_SWING: f64 = 1e-3;
/// A swing wider than this smooths all that the coarsest lattice blurs.
const WIDE_SWING: f64 = 0.03;
/// A limit within this share of a whole number of caps is within a few cells of their spike.
const NEAR_CAPS: f64 = 0.01;
/// The relative and the absolute error that may remain. Each is half the stated accuracy.
const RELATIVE_ERROR: f64 = 0.015;
const ABSOLUTE_ERROR: f64 = 5e-4;
/// Splitting stops at either limit, so that no chance takes more than a millisecond or two.
const MOST_SPLITS: usize = 24;
const MOST_CELLS: usize = 1 << 13;
/// A total this close to the limit meets it exactly, as round caps and budgets often do.
const ROUNDING: f64 = 1e-12;

/// How many teams' lattices are cached. Advice asks about the same few for each of its guesses.
const KEPT_TEAMS: usize = 48;

thread_local! {
    /// With no cap, a team's lattices serve every demand, budget and swing. The newest is last.
    static UNCAPPED: RefCell<Vec<(UsageShape, PointSum)>> = const { RefCell::new(Vec::new()) };
}

pub(super) struct ObservedSum<'a> {
    shape: &'a UsageShape,
    count: u64,
    swing: f64,
    cells: usize,
}

/// One way for the month to go, and what it adds to the tail.
struct Case {
    weight: f64,
    sum: PointSum,
    limit: f64,
    estimate: Estimate,
}

impl<'a> ObservedSum<'a> {
    pub(super) fn new(shape: &'a UsageShape, count: u64, swing: Swing) -> Self {
        let wanted = CELLS_PER_FOURTH_ROOT * (count as f64).sqrt().sqrt();
        Self {
            shape,
            count,
            swing: swing.size(),
            cells: (wanted as usize).next_power_of_two().max(LEAST_CELLS),
        }
    }

    /// The chance that the engineers' demands, each cut off at `cap`, add up to more than `limit`.
    pub(super) fn tail(&self, cap: f64, limit: f64) -> f64 {
        let limit = limit * (1.0 + ROUNDING);
        // One engineer at a cap above the limit passes it anyway.
        if cap <= limit && cap < self.shape.range().1 {
            self.capped_tail(cap, limit)
        } else {
            self.uncapped_tail(limit)
        }
    }

    fn capped_tail(&self, cap: f64, limit: f64) -> f64 {
        let at_cap = (cap, Demand::Observed(self.shape).tail(cap.next_down()));
        let below = self.shape.points().take_while(|(level, _)| *level < cap);
        let points: Vec<_> = below.chain([at_cap]).collect();
        if self.swing <= SLIGHT_SWING {
            let cells = if points.len() <= FEW_POINTS { FINE_CELLS } else { self.cells };
            return self.refined_tail(&mut PointSum::new(points, self.count, cells), limit);
        }
        // A swing smooths every spike but those near whole caps, as it moves only the rest.
        let mut sum = PointSum::new(points, self.count, self.cells);
        let rest = (limit - (limit / cap).round() * cap).abs() / limit;
        if rest > NEAR_CAPS && rest * self.swing > SLIGHT_SWING {
            return sum.chance(limit);
        }
        let whole = sum.tail(limit);
        if is_accurate(whole) {
            return whole.chance;
        }
        total(&self.split(1.0, &sum, Pivot::Highest, limit)).chance
    }

    fn uncapped_tail(&self, limit: f64) -> f64 {
        // These lattices are kept, so fine ones cost little.
        let cells = if self.swing < WIDE_SWING { FINE_CELLS } else { self.cells };
        UNCAPPED.with_borrow_mut(|kept| {
            let is_ours = |(shape, sum): &(UsageShape, PointSum)| {
                sum.size() == (self.count, cells) && shape == self.shape
            };
            let at = kept.iter().rposition(is_ours).unwrap_or_else(|| {
                kept.drain(..kept.len().saturating_sub(KEPT_TEAMS - 1));
                let sum = PointSum::new(self.shape.points().collect(), self.count, cells);
                kept.push((self.shape.clone(), sum));
                kept.len() - 1
            });
            let sum = &mut kept[at].1;
            if self.swing > SLIGHT_SWING {
                sum.chance(limit)
            } else {
                self.refined_tail(sum, limit)
            }
        })
    }

    /// A lattice blurs a spike next to the limit. Spikes come from many engineers at one value, so
    /// the case with the largest error is split by their number until the error is small.
    fn refined_tail(&self, sum: &mut PointSum, limit: f64) -> f64 {
        let whole = sum.tail(limit);
        if is_accurate(whole) {
            return whole.chance;
        }
        let mut cases = self.split(1.0, sum, Pivot::Likeliest, limit);
        let mut work = 0;
        for _ in 0..MOST_SPLITS {
            let worst = (0..cases.len())
                .max_by(|a, b| cases[*a].error_estimate().total_cmp(&cases[*b].error_estimate()));
            let goes_on = work < MOST_CELLS && !is_accurate(total(&cases));
            let Some(worst) = worst.filter(|_| goes_on) else { break };
            let case = cases.swap_remove(worst);
            let parts = self.split(case.weight, &case.sum, Pivot::Likeliest, case.limit);
            work += parts.iter().map(|part| part.sum.work()).sum::<usize>();
            cases.extend(parts);
        }
        // The cases have coarser lattices, so splitting may not have paid.
        let refined = total(&cases);
        if refined.error_estimate < whole.error_estimate { refined.chance } else { whole.chance }
    }

    fn split(&self, weight: f64, sum: &PointSum, pivot: Pivot, limit: f64) -> Vec<Case> {
        let case = |(chance, mut sum, taken): (f64, PointSum, f64)| {
            let estimate = sum.tail(limit - taken);
            Case { weight: weight * chance, sum, limit: limit - taken, estimate }
        };
        sum.cases(pivot, self.cells).map(case).collect()
    }
}

fn total(cases: &[Case]) -> Estimate {
    Estimate {
        chance: cases.iter().map(|case| case.weight * case.estimate.chance).sum(),
        error_estimate: cases.iter().map(Case::error_estimate).sum(),
    }
}

fn is_accurate(estimate: Estimate) -> bool {
    estimate.error_estimate <= (RELATIVE_ERROR * estimate.chance).max(ABSOLUTE_ERROR)
}

impl Case {
    fn error_estimate(&self) -> f64 {
        self.weight * self.estimate.error_estimate
    }
}
