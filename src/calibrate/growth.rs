//! How fast use grows, and how far it jumps. `docs/method-year.md` gives the method and its scores.

use super::history::Point;
use super::odd_month::LEAST_STEP;
use crate::calendar::YearMonth;
use crate::model::Ends;
use crate::scenario::Key;
use crate::text::number::round_to;

/// A trend needs `LEAST_MONTHS` whole months, and uses only the latest `MOST_MONTHS`.
const LEAST_MONTHS: usize = 4;
const MOST_MONTHS: usize = 12;
/// A change this many median deviations from the others is a step or a spike, and not growth.
const DEVIATIONS: f64 = 9.0;
/// What is believed before any history: the typical growth, how far teams differ in it, and the
/// typical jump.
const TYPICAL_GROWTH: f64 = 0.07;
const TEAMS_DIFFER: f64 = 0.06;
const TYPICAL_JUMP: f64 = 0.08;
/// The range's least margin, and the share of the rate itself that joins it. Even a steady past does
/// not fix the future, and fast growth least of all.
const MARGINS: (f64, f64) = (0.05, 0.8);
/// Measured growth is taken to lose this share of itself each month.
pub(super) const FADE: f64 = 0.05;
/// Figures are rounded to this many digits, to keep the scenario's file readable.
const DIGITS: usize = 6;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Growth {
    pub(crate) rate: f64,
    pub(crate) range: Ends,
    pub(crate) jumps: f64,
    pub(crate) months: usize,
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).map_or(0.0, |upper| (values[(values.len() - 1) / 2] + upper) / 2.0)
}

/// The change in the logarithm up to one month.
pub(super) struct Step {
    pub(super) month: YearMonth,
    /// For each month since the one before.
    rate: f64,
    /// What it moved beyond the usual, if that is too much to be growth.
    pub(super) leap: Option<f64>,
}

pub(super) fn steps(series: &[Point]) -> Vec<Step> {
    let apart = |pair: &[Point]| f64::from(pair[1].0.index() - pair[0].0.index());
    let rate = |pair: &[Point]| (pair[1].1 - pair[0].1) / apart(pair);
    let usual = median(series.windows(2).map(rate));
    let most = LEAST_STEP
        .ln()
        .max(DEVIATIONS * median(series.windows(2).map(|it| (rate(it) - usual).abs())));
    let step = |pair: &[Point]| {
        let beyond = rate(pair) - usual;
        Step {
            month: pair[1].0,
            rate: rate(pair),
            leap: (beyond.abs() > most).then_some(beyond * apart(pair)),
        }
    };
    series.windows(2).map(step).collect()
}

impl Growth {
    /// A month that is `odd` counts towards the months needed, and for nothing else.
    pub(super) fn of(series: &[Point], odd: Option<YearMonth>) -> Option<Self> {
        let recent = &series[series.len().saturating_sub(MOST_MONTHS)..];
        let usable =
            Vec::from_iter(recent.iter().copied().filter(|(month, _)| Some(*month) != odd));
        let rates =
            Vec::from_iter(steps(&usable).iter().filter(|it| it.leap.is_none()).map(|it| it.rate));
        if recent.len() < LEAST_MONTHS || rates.is_empty() {
            return None;
        }
        let count = rates.len() as f64;
        let mean = rates.iter().sum::<f64>() / count;
        // Half of the scatter is taken for luck that does not last.
        let scatter = rates.iter().map(|rate| (rate - mean).powi(2)).sum::<f64>() / 2.0;
        let jumps = ((TYPICAL_JUMP.powi(2) + scatter) / count).sqrt();
        let trust = TEAMS_DIFFER.powi(2) / (TEAMS_DIFFER.powi(2) + jumps.powi(2) / count);
        let rate = TYPICAL_GROWTH.ln_1p() + trust * (mean - TYPICAL_GROWTH.ln_1p());
        let margin = MARGINS.0.hypot(MARGINS.1 * rate);
        let as_growth = |rate: f64| Key::SpendGrowth.clamp(round_to(rate.exp_m1(), DIGITS));
        Some(Self {
            rate: as_growth(rate),
            range: [rate - margin, rate + margin].map(as_growth),
            jumps: Key::SpendJumps.clamp(round_to(jumps, DIGITS)),
            months: usable.len(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    fn growth(logs: &[f64]) -> Option<Growth> {
        let month = |at| YearMonth::new(2025, 1).plus(at);
        Growth::of(&Vec::from_iter((0..).map(month).zip(logs.iter().copied())), None)
    }

    #[test]
    fn a_steady_rate_is_drawn_a_little_towards_the_typical_one_and_a_step_is_no_growth() {
        // By hand: four changes of 0.2 give jumps of 0.04, a trust of 0.9 and a rate of 0.186766.
        for logs in [&[0.0, 0.2, 0.4, 0.6, 0.8][..], &[0.0, 0.2, 1.4, 1.6, 1.8, 2.0]] {
            let found = growth(logs).unwrap();
            assert_close(found.jumps, 0.04, 1e-9);
            assert_close(found.rate.ln_1p(), 0.186_766, 1e-5);
            assert_close(found.range[0].ln_1p(), 0.186_766 - 0.157_557, 1e-4);
        }
        assert!(growth(&[0.0, 0.1, 0.2]).is_none());
    }
}
