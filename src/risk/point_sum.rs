//! The sum of independent, identical terms that take only a few hundred values.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use super::lattice::{Lattice, window};
use crate::math::special::ln_choose;

/// A tail this small is left to a bound, as a lattice would lose it in rounding.
const NEGLIGIBLE: f64 = 1e-8;
/// Cases less likely than this add up to a few hundredths of the accuracy at most.
const NEGLIGIBLE_CASE: f64 = 1e-6;
/// Windows come in fixed widths, so that nearby limits share a lattice, whichever is asked first.
const WIDTHS_PER_DOUBLING: f64 = 2.0;
/// A lattice blurs a spike over the fourth root of the terms, in cells, times about this.
const BLUR_PER_FOURTH_ROOT: f64 = 0.6;
/// Spikes closer together than this share of the window may blur into one another.
const HIDDEN_GAP: f64 = 0.03;
/// Counts farther from their mean than this many standard deviations, plus as many, are negligible.
const COUNT_REACH: f64 = 5.0;

/// A value and its chance.
pub(super) type Point = (f64, f64);

/// A chance, and roughly how far the lattice's blur may have moved it.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub(super) chance: f64,
    pub(super) error_estimate: f64,
}

/// The value to split a sum on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pivot {
    Highest,
    Likeliest,
}

pub(super) struct PointSum {
    /// In rising order, with chances that add up to 1.
    points: Vec<Point>,
    count: u64,
    cells: usize,
    mean: f64,
    variance: f64,
    /// The variance among the points below the highest, and how far it lies above their mean.
    under_top: (f64, f64),
    /// The lattices built so far, keyed by the logarithm of their width.
    lattices: BTreeMap<i32, Option<Lattice>>,
}

impl PointSum {
    /// `points` rise, and there is at least one. Their chances may be in any unit.
    pub(super) fn new(mut points: Vec<Point>, count: u64, cells: usize) -> Self {
        let total: f64 = points.iter().map(|(_, chance)| chance).sum();
        points.iter_mut().for_each(|(_, chance)| *chance /= total);
        let (mean, variance) = mean_and_variance(&points);
        let (rest_mean, rest_variance) = mean_and_variance(&points[..points.len() - 1]);
        let under_top = (rest_variance, points[points.len() - 1].0 - rest_mean);
        Self { points, count, cells, mean, variance, under_top, lattices: BTreeMap::new() }
    }

    /// The number of terms, and of cells in a lattice.
    pub(super) fn size(&self) -> (u64, usize) {
        (self.count, self.cells)
    }

    /// The cells computed so far, as a measure of work.
    pub(super) fn work(&self) -> usize {
        self.lattices.len() * self.cells
    }

    /// [`Self::tail`] without its error estimate, which is the slow part once a lattice is built.
    pub(super) fn chance(&mut self, limit: f64) -> f64 {
        self.tail_without_lattice(limit).unwrap_or_else(|| {
            let (start, width) = self.window(limit);
            self.lattice(start, width).map_or(1.0, |lattice| 1.0 - lattice.chance_below(limit))
        })
    }

    fn window(&self, limit: f64) -> (f64, f64) {
        window((self.points[0].0, self.mean, self.variance), self.count as f64, limit)
    }

    /// The chance of passing `limit`.
    pub(super) fn tail(&mut self, limit: f64) -> Estimate {
        if let Some(chance) = self.tail_without_lattice(limit) {
            return Estimate { chance, error_estimate: 0.0 };
        }
        let (n, (start, width)) = (self.count as f64, self.window(limit));
        let (rest_variance, gap) = self.under_top;
        let Some(lattice) = self.lattice(start, width) else {
            return Estimate { chance: 1.0, error_estimate: 0.0 };
        };
        let blur = (BLUR_PER_FOURTH_ROOT * n.sqrt().sqrt()).ceil() as usize;
        // Each count of terms at the highest value makes a spike, like a tooth of a comb. The teeth
        // may be too fine for the lattice, unless the other terms' spread smooths them.
        let teeth = (-2.0 * PI * PI * n * rest_variance / (gap * gap)).exp();
        let is_hidden = gap < HIDDEN_GAP * width;
        let comb = if is_hidden { teeth * lattice.density(limit) * gap / 2.0 } else { 0.0 };
        Estimate {
            chance: 1.0 - lattice.chance_below(limit),
            error_estimate: lattice.roughness(limit, blur).max(comb),
        }
    }

    /// The tail where it needs no lattice.
    fn tail_without_lattice(&self, limit: f64) -> Option<f64> {
        let (n, least, most) =
            (self.count as f64, self.points[0].0, self.points[self.points.len() - 1].0);
        if limit >= n * most {
            Some(0.0)
        } else if limit < n * least {
            Some(1.0)
        } else if limit < (n - 1.0) * least + self.points[1].0 {
            Some(1.0 - self.points[0].1.powf(n))
        } else if self.count == 1 {
            Some(self.points.iter().filter(|(value, _)| *value > limit).map(|it| it.1).sum())
        } else {
            // Bernstein's inequality.
            let excess = limit - n * self.mean;
            let reach = n * self.variance / excess + (most - self.mean) / 3.0;
            Some((-excess / (2.0 * reach)).exp()).filter(|tail| excess > 0.0 && *tail < NEGLIGIBLE)
        }
    }

    /// `None` when the sum always passes the window.
    fn lattice(&mut self, start: f64, width: f64) -> Option<&Lattice> {
        let rung = Some((width.log2() * WIDTHS_PER_DOUBLING).ceil()).filter(|it| it.is_finite())?;
        let window = (start, (rung / WIDTHS_PER_DOUBLING).exp2());
        let build = || {
            Lattice::of_nodes(self.points[0].0, self.count, window, self.cells, |step, nodes| {
                spread(&self.points, step, nodes);
            })
        };
        self.lattices.entry(rung as i32).or_insert_with(build).as_ref()
    }

    /// The cases by how many terms take the `pivot`: each one's chance, the sum of the other terms
    /// on lattices of `cells`, and what those at the pivot add.
    pub(super) fn cases(
        &self,
        pivot: Pivot,
        cells: usize,
    ) -> impl Iterator<Item = (f64, Self, f64)> {
        let mut rest = self.points.clone();
        let likeliest = (0..rest.len()).max_by(|a, b| rest[*a].1.total_cmp(&rest[*b].1));
        let at = likeliest.filter(|_| pivot == Pivot::Likeliest).unwrap_or(rest.len() - 1);
        let (value, hit) = rest.remove(at);
        let (n, miss) = (self.count as f64, rest.iter().map(|(_, chance)| chance).sum::<f64>());
        let reach = COUNT_REACH * ((n * hit * miss).sqrt() + 1.0);
        let likely = (n * hit - reach) as u64..=((n * hit + reach) as u64).min(self.count);
        likely.filter_map(move |taken| {
            let k = taken as f64;
            let chance = (ln_choose(n, k) + k * hit.ln() + (n - k) * miss.ln()).exp();
            let others = || Self::new(rest.clone(), self.count - taken, cells);
            (chance > NEGLIGIBLE_CASE).then(|| (chance, others(), k * value))
        })
    }
}

fn mean_and_variance(points: &[Point]) -> (f64, f64) {
    let total = points.iter().map(|(_, chance)| chance).sum::<f64>().max(f64::MIN_POSITIVE);
    let mean = points.iter().map(|(value, chance)| value * chance).sum::<f64>() / total;
    let squares = points.iter().map(|(value, chance)| (value - mean).powi(2) * chance);
    (mean, squares.sum::<f64>() / total)
}

/// Shares each point among the four nodes around it by Lagrange's weights, which keep its first
/// three moments. A point in the upper half is dropped: it passes the window by itself.
fn spread(points: &[Point], step: f64, nodes: &mut [f64]) {
    let size = nodes.len();
    for (value, chance) in points {
        let at = (value - points[0].0) / step;
        if at >= (size / 2) as f64 {
            break;
        }
        let cell = at as usize;
        let t = at - cell as f64;
        let (inner, outer) = (chance * (t + 1.0) * (2.0 - t) / 2.0, chance * t * (t - 1.0) / 6.0);
        nodes[cell.checked_sub(1).unwrap_or(size - 1)] += outer * (2.0 - t);
        nodes[cell] += inner * (1.0 - t);
        nodes[cell + 1] += inner * t;
        nodes[cell + 2] += outer * (t + 1.0);
    }
}
