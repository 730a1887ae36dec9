//! A team's month, in units of one engineer's mean, at a cost that does not grow with the team.
//!
//! The heaviest few people make the tail, so they are drawn exactly, as order statistics. The others
//! are all lighter than those, and so add up to something close to normal.

use super::draws::{HEAVIEST, MonthDraw};
use crate::math::root;
use crate::risk::Demand;

/// The tables are this fine in the logarithm, which keeps their error under a tenth of a percent.
const STEP: f64 = 0.04;
/// The range of the cap table, as the logarithm of the cap over the mean.
const CAP_SPAN: (f64, f64) = (-10.0, 12.0);
/// A lower bound on the first gap, and an upper bound on the sum of all the gaps.
const GAP_SPAN: (f64, f64) = (5e-5, 60.0);
/// No demand lies farther than e to this power from the mean.
const FAR: f64 = 50.0;

/// Three figures, interpolated over a logarithm.
struct Table {
    start: f64,
    rows: Vec<[f64; 3]>,
}

impl Table {
    fn new((start, end): (f64, f64), row: impl Fn(f64) -> [f64; 3]) -> Self {
        // Tables of any span share their rows, or two analyses of one team would differ in a digit.
        let start = (start / STEP).floor() * STEP;
        let count = ((end - start) / STEP) as usize + 2;
        Self { start, rows: (0..count).map(|at| row((start + at as f64 * STEP).exp())).collect() }
    }

    /// The first `N` figures.
    #[inline]
    fn at<const N: usize>(&self, value: f64) -> [f64; N] {
        // Single precision is quicker, and far finer than a step.
        let place = (f64::from((value as f32).ln()) - self.start) * STEP.recip();
        let below = (place as i32).clamp(0, self.rows.len() as i32 - 2);
        let share = (place - f64::from(below)).clamp(0.0, 1.0);
        let (low, high) = (&self.rows[below as usize], &self.rows[below as usize + 1]);
        std::array::from_fn(|k| low[k] + share * (high[k] - low[k]))
    }
}

/// One engineer's demand, ready for many lookups.
pub(super) struct Usage {
    /// Indexed by the cap: the chance of passing it, and the billed mean and mean square, each over
    /// what it would be with no spread.
    by_cap: Table,
    /// Indexed by -ln of the share of people who use less: the demand there, and their mean and sd.
    by_rank: Table,
}

/// One month of one path.
pub(super) struct TeamMonth {
    heaviest: [f32; HEAVIEST],
    /// The share of all people who would be lighter than the last of those.
    lighter: f32,
    others: f32,
    total: f32,
}

impl Usage {
    /// For teams of `least` to `most` people.
    pub(super) fn new(demand: Demand, least: u64, most: u64) -> Self {
        let by_cap = Table::new(CAP_SPAN, |cap| {
            let ((mean, variance), plain) = (demand.capped_moments(cap), cap.min(1.0));
            [demand.tail(cap), mean / plain, (variance + mean * mean) / (plain * plain)]
        });
        let smallest_divisor = least.saturating_sub(HEAVIEST as u64).max(1) as f64;
        let span = ((GAP_SPAN.0 / most as f64).ln(), (GAP_SPAN.1 / smallest_divisor).ln());
        let by_rank = Table::new(span, |depth| {
            let heavier = -(-depth).exp_m1();
            let excess = |shifted: f64| (demand.tail((shifted - FAR).exp()) / heavier).ln();
            let level = root::find_root(excess, 0.0, 2.0 * FAR, 1e-8)
                .map_or(0.0, |shifted| (shifted - FAR).exp());
            // Capped at that level, each heavier person counts as the level itself.
            let (mean, variance) = demand.capped_moments(level);
            let lighter = (1.0 - heavier).max(f64::MIN_POSITIVE);
            let first = ((mean - level * heavier) / lighter).clamp(0.0, level);
            let second = ((variance + mean * mean - level * level * heavier) / lighter)
                .clamp(0.0, level * first);
            [level, first, (second - first * first).max(0.0).sqrt()]
        });
        Self { by_cap, by_rank }
    }

    /// A month of this team on each path.
    pub(super) fn months(&self, headcount: u64, draws: &[MonthDraw]) -> Vec<TeamMonth> {
        let weights =
            Vec::from_iter((1..=headcount).rev().take(HEAVIEST).map(|left| (left as f64).recip()));
        let month = |draw: &MonthDraw| {
            let (mut heaviest, mut depth) = ([0.0; HEAVIEST], 0.0);
            for ((level, gap), weight) in heaviest.iter_mut().zip(draw.gaps).zip(&weights) {
                depth += gap * weight;
                *level = self.by_rank.at::<1>(depth)[0] as f32;
            }
            let [_, mean, sd] = self.by_rank.at(depth);
            let others = sum_of_others(headcount, mean, sd, draw) as f32;
            let total = others + heaviest.iter().sum::<f32>();
            TeamMonth { heaviest, lighter: (-depth).exp() as f32, others, total }
        };
        draws.iter().map(month).collect()
    }

    /// The month's total with each person cut off at `cap`.
    pub(super) fn billed(
        &self,
        month: &TeamMonth,
        headcount: u64,
        cap: f64,
        draw: &MonthDraw,
    ) -> f64 {
        if cap >= f64::from(month.heaviest[0]) {
            return month.total.into();
        }
        let heaviest: f64 = month.heaviest.iter().map(|demand| cap.min((*demand).into())).sum();
        if cap >= f64::from(month.heaviest[HEAVIEST - 1]) {
            return heaviest + f64::from(month.others);
        }
        let ([_, mean, square], plain) = (self.by_cap.at(cap), cap.min(1.0));
        let lighter = f64::from(month.lighter).max(f64::MIN_POSITIVE);
        let first = ((mean * plain - cap * (1.0 - lighter)) / lighter).clamp(0.0, cap);
        let second =
            ((square * plain * plain - cap * cap * (1.0 - lighter)) / lighter).min(cap * first);
        let others =
            sum_of_others(headcount, first, (second - first * first).max(0.0).sqrt(), draw);
        (heaviest + others).min(cap * headcount as f64)
    }

    /// The share of people who pass `cap`, and the mean that is billed under it.
    pub(super) fn under_cap(&self, cap: f64) -> (f64, f64) {
        let [share, mean, _] = self.by_cap.at(cap);
        (share, mean * cap.min(1.0))
    }
}

fn sum_of_others(headcount: u64, mean: f64, sd: f64, draw: &MonthDraw) -> f64 {
    let others = headcount.saturating_sub(HEAVIEST as u64) as f64;
    (others * mean + others.sqrt() * sd * draw.others).max(0.0)
}
