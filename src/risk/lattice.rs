//! The distribution of a sum of independent, identical terms, by FFT on a lattice.

use std::cell::RefCell;
use std::ops::Range;

use realfft::RealFftPlanner;
use realfft::num_complex::Complex;

use super::Demand;

/// The lattice is tilted by `e^-DAMPING` from end to end, so mass that wraps around counts for
/// 1.5e-8 of itself. Only its lower half is read, where undoing the tilt does not swamp the digits.
const DAMPING: f64 = 18.0;
/// The sum falls below the lattice with a chance of at most `e^-LOWER_TAIL_DEPTH`.
const LOWER_TAIL_DEPTH: f64 = 20.0;
/// Cells kept beyond the last value asked for, so that no edge lies next to it.
const CELLS_AFTER: usize = 8;
/// Cells kept before the least sum, where sharpening puts a little mass.
const CELLS_BEFORE: usize = 16;
/// A small team's lattice is never coarser than this, as its sum keeps one engineer's sharp edges.
const LEAST_CELLS: usize = 1024;
/// A larger team's cells grow as the fourth root of its size; see [`cells_for`].
const CELLS_PER_FOURTH_ROOT: f64 = 200.0;
/// The part of a window that can be read: lower down it is too coarse, and higher is its edge.
const RESOLVED: Range<f64> = 0.4..0.994;
/// A frequency whose squared size would fall below this is lost in rounding, so it is skipped.
const NEGLIGIBLE_POWER: f64 = 1e-36;

thread_local! {
    static PLANNER: RefCell<RealFftPlanner<f64>> = RefCell::new(RealFftPlanner::new());
}

/// What one engineer adds to the sum.
#[derive(Clone, Copy)]
pub(super) struct Term<'a> {
    pub(super) demand: Demand<'a>,
    pub(super) cap: f64,
    pub(super) part: Part,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    /// Demand up to the cap.
    Billed,
    /// What is left of the cap.
    Unused,
    /// Demand, given that it stays below the cap.
    BelowCap,
}

impl Term<'_> {
    /// The least value, mean and variance.
    fn least_mean_variance(&self) -> (f64, f64, f64) {
        let (mean, variance) = self.demand.capped_moments(self.cap);
        let (least, most) = self.demand.support();
        match self.part {
            Part::Billed => (least.min(self.cap), mean, variance),
            Part::Unused => ((self.cap - most).max(0.0), self.cap - mean, variance),
            Part::BelowCap => {
                let [chance, first, second] = self.demand.moments_above(self.cap);
                let mean = (1.0 - first) / (1.0 - chance);
                let square = (1.0 + self.demand.variance() - second) / (1.0 - chance);
                (least.min(self.cap), mean, (square - mean * mean).max(0.0))
            }
        }
    }

    pub(super) fn window(&self, count: f64, upto: f64) -> (f64, f64) {
        window(self.least_mean_variance(), count, upto)
    }

    /// Spreads the term over nodes `step` apart from its least value, keeping each cell's mass and
    /// mean. Mass beyond `nodes` is dropped: it would put the sum out of the window by itself.
    /// Returns the variance that the spreading added, in cells squared.
    fn discretise(&self, step: f64, nodes: &mut [f64]) -> f64 {
        let (least, most) = self.demand.support();
        let (least, most) = (least.min(self.cap), most.min(self.cap));
        let (origin, stride, end) =
            if self.part == Part::Unused { (most, -step, least) } else { (least, step, most) };
        let whole = (most - least) / step;
        let span = whole.min((nodes.len() - 2) as f64);
        // The end must be exact: a wide gamma has much of its mass within a rounding error of 0.
        let edge = |cells: f64| {
            if cells.min(span) >= whole { end } else { origin + stride * cells.min(span) }
        };

        let mut before: [f64; 2] = self.demand.moments_above(origin);
        let mut spread_square = 0.0;
        for cell in 0..span.ceil() as usize {
            let at = cell as f64;
            let after: [f64; 2] = self.demand.moments_above(edge(at + 1.0));
            let mass = (before[0] - after[0]) * stride.signum();
            let first = (before[1] - after[1]) * stride.signum();
            let upper = (first - mass * edge(at)) / stride;
            nodes[cell] += mass - upper;
            nodes[cell + 1] += upper;
            spread_square += mass * at * at + upper * (2.0 * at + 1.0);
            before = after;
        }
        let [from, to] = [origin, edge(span)].map(|x| self.demand.moments_above::<3>(x));
        let [mass, first, second] = [0, 1, 2].map(|k| (from[k] - to[k]) * stride.signum());
        let true_square = (second - origin * (2.0 * first - origin * mass)) / (step * step);
        let mut added = (spread_square - true_square).clamp(0.0, 0.25);

        let capped = self.demand.tail(self.cap);
        let at = (self.cap - origin) / stride;
        match self.part {
            Part::BelowCap => {
                nodes.iter_mut().for_each(|node| *node /= 1.0 - capped);
                added /= 1.0 - capped;
            }
            _ if (0.0..(nodes.len() - 1) as f64).contains(&at) => {
                nodes[at as usize] += capped * (1.0 - at.fract());
                nodes[at as usize + 1] += capped * at.fract();
                added += capped * at.fract() * (1.0 - at.fract());
            }
            _ => {}
        }
        added
    }
}

/// Where the lattice for `count` terms with this least value, mean and variance starts, and how far
/// it must reach to hold `upto`.
pub(super) fn window(
    (least, mean, variance): (f64, f64, f64),
    count: f64,
    upto: f64,
) -> (f64, f64) {
    // Bernstein's inequality for the lower tail.
    let drift = LOWER_TAIL_DEPTH * (mean - least) / 3.0;
    let depth = drift + (drift * drift + 2.0 * LOWER_TAIL_DEPTH * count * variance).sqrt();
    if count * mean - depth <= count * least {
        (count * least, upto - count * least)
    } else {
        let start = count * mean - depth;
        (start, if upto <= start { 0.0 } else { depth.max(upto - start) })
    }
}

/// The distribution function of a sum, over one window.
pub(super) struct Lattice {
    start: f64,
    step: f64,
    /// The chance of staying below `start + (i + 0.5)·step`.
    cumulative: Vec<f64>,
}

/// The cells that keep the error under a tenth of a percent. With mean and variance exact, the
/// leading error is in the skew, which larger teams wash out.
pub(super) fn cells_for(count: f64) -> usize {
    ((CELLS_PER_FOURTH_ROOT * count.powf(0.25)) as usize).next_power_of_two().max(LEAST_CELLS)
}

impl Lattice {
    /// The sum of `count` terms, up to `upto`. `None` when the sum always passes that.
    pub(super) fn new(term: Term, count: u64, upto: f64, cells: usize) -> Option<Self> {
        let (least, window) = (term.least_mean_variance().0, term.window(count as f64, upto));
        Self::of_nodes(least, count, window, cells, |step, nodes| {
            let added_variance = term.discretise(step, &mut nodes[..cells + CELLS_AFTER]);
            sharpen(nodes, added_variance);
        })
    }

    /// The sum of `count` terms over a [`window`]. Given the step, `spread` puts one term on nodes
    /// that rise from its `least` value; the last node stands for the one before the first.
    pub(super) fn of_nodes(
        least: f64,
        count: u64,
        (start, width): (f64, f64),
        cells: usize,
        spread: impl FnOnce(f64, &mut [f64]),
    ) -> Option<Self> {
        let n = count as f64;
        if width <= 0.0 || !width.is_finite() {
            return None;
        }
        let size = 2 * cells;
        let step = width / (cells - CELLS_BEFORE - CELLS_AFTER) as f64;
        let base = n * least;
        let offset = ((start - base) / step).floor() - CELLS_BEFORE as f64;

        let mut nodes = vec![0.0; size];
        spread(step, &mut nodes);

        let tilt = DAMPING / size as f64;
        let (decay, growth) = ((-tilt).exp(), tilt.exp());
        let mut weight = 1.0;
        for node in &mut nodes[..size - 1] {
            *node *= weight;
            weight *= decay;
        }
        nodes[size - 1] *= growth;
        let tilted_mass: f64 = nodes.iter().sum();
        if tilted_mass <= 0.0 || !tilted_mass.is_finite() {
            return None;
        }
        convolve_power(&mut nodes, tilted_mass, count.try_into().ok()?)?;
        nodes.rotate_left(offset.rem_euclid(size as f64) as usize);

        let mut weight = (n * tilted_mass.ln() + tilt * offset).exp() / size as f64;
        let mut total = 0.0;
        nodes.truncate(cells);
        nodes.shrink_to_fit();
        for node in &mut nodes {
            total += *node * weight;
            *node = total;
            weight *= growth;
        }
        Some(Self { start: base + offset * step, step, cumulative: nodes })
    }

    /// Whether `x` lies where this lattice is fine enough: the upper part of its window.
    pub(super) fn resolves(&self, x: f64) -> bool {
        let share = (x - self.start) / self.step / self.cumulative.len() as f64;
        RESOLVED.contains(&share)
    }

    /// Roughly the chance in a spike near `x`, where the lattice blurs one over `blur` cells. It is
    /// the largest third difference, which a smooth curve all but lacks.
    pub(super) fn roughness(&self, x: f64, blur: usize) -> f64 {
        let at = ((x - self.start) / self.step) as usize;
        let near = &self.cumulative
            [at.saturating_sub(3 * blur + 1)..(at + 3 * blur + 1).min(self.cumulative.len())];
        let third = |c: &[f64]| c[3 * blur] - c[0] - 3.0 * (c[2 * blur] - c[blur]);
        near.windows(3 * blur + 1).map(|cells| third(cells).abs()).fold(0.0, f64::max)
    }

    /// The chance per unit, over a cell on each side of `x`.
    pub(super) fn density(&self, x: f64) -> f64 {
        (self.chance_below(x + self.step) - self.chance_below(x - self.step)) / (2.0 * self.step)
    }

    pub(super) fn chance_below(&self, x: f64) -> f64 {
        let last = (self.cumulative.len() - 2) as f64;
        let at = ((x - self.start) / self.step - 0.5).clamp(0.0, last);
        let (low, high) = (self.cumulative[at as usize], self.cumulative[at as usize + 1]);
        (low + at.fract() * (high - low)).clamp(0.0, 1.0)
    }
}

/// Takes `variance` back out with a three-point filter, which leaves mass and mean alone. The last
/// node stands for the one before the first.
fn sharpen(nodes: &mut [f64], variance: f64) {
    let mass: f64 = nodes.iter().sum();
    let side = if mass > 0.0 { variance / mass / 2.0 } else { 0.0 };
    let last = nodes.len() - 1;
    let first = nodes[0];
    let mut previous = 0.0;
    for i in 0..last {
        let own = nodes[i];
        nodes[i] = own - side * (previous - 2.0 * own + nodes[i + 1]);
        previous = own;
    }
    nodes[last] = -side * first;
}

/// Replaces `nodes / mass` by its `power`-fold circular convolution, scaled by its length.
fn convolve_power(nodes: &mut [f64], mass: f64, power: u32) -> Option<()> {
    let size = nodes.len();
    let (forward, inverse) = PLANNER.with_borrow_mut(|planner| {
        (planner.plan_fft_forward(size), planner.plan_fft_inverse(size))
    });
    let mut spectrum = forward.make_output_vec();
    forward.process(nodes, &mut spectrum).ok()?;
    let negligible = NEGLIGIBLE_POWER.powf(1.0 / f64::from(power));
    for value in &mut spectrum {
        let unit = *value / mass;
        *value = if unit.norm_sqr() < negligible { Complex::ZERO } else { unit.powu(power) };
    }
    spectrum[0].im = 0.0;
    spectrum[size / 2].im = 0.0;
    inverse.process(&mut spectrum, nodes).ok()
}
