//! How fast the whole months of an export grow.

use super::history::Point;
use crate::math::special::student_upper_quantile;
use crate::model::Ends;
use crate::scenario::Key;
use crate::text::number::round_to;

/// A trend needs `LEAST_MONTHS` whole months, and uses only the latest `MOST_MONTHS`.
const LEAST_MONTHS: usize = 4;
const MOST_MONTHS: usize = 6;
/// The least margin on the rate, since even a steady past does not fix the future.
const LEAST_MARGIN: f64 = 0.05;
/// The chance on each side of the range.
const OUTSIDE_RANGE: f64 = 0.05;
/// Growth is rounded to this many digits, to keep the scenario's file readable.
const DIGITS: usize = 6;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Growth {
    pub(crate) rate: f64,
    pub(crate) range: Ends,
    pub(crate) months: usize,
}

impl Growth {
    pub(super) fn of(series: &[Point]) -> Option<Self> {
        let recent = &series[series.len().saturating_sub(MOST_MONTHS)..];
        Self::fit(&Vec::from_iter(recent.iter().map(|(month, log)| (month.index().into(), *log))))
    }

    /// The least-squares line through (month, logarithm).
    fn fit(points: &[(f64, f64)]) -> Option<Self> {
        if points.len() < LEAST_MONTHS {
            return None;
        }
        let count = points.len() as f64;
        let sum = |term: &dyn Fn(f64, f64) -> f64| {
            points.iter().map(|(time, log)| term(*time, *log)).sum::<f64>()
        };
        let (middle, level) = (sum(&|time, _| time) / count, sum(&|_, log| log) / count);
        let spread = sum(&|time, _| (time - middle).powi(2));
        let slope = sum(&|time, log| (time - middle) * log) / spread;
        let scatter =
            sum(&|time, log| (log - level - slope * (time - middle)).powi(2)) / (count - 2.0);
        let margin = LEAST_MARGIN
            .hypot(student_upper_quantile(OUTSIDE_RANGE, count - 2.0) * (scatter / spread).sqrt());
        let as_growth = |rate: f64| Key::SpendGrowth.clamp(round_to(rate.exp_m1(), DIGITS));
        // A trend can stop, so the range always holds zero.
        let range = [(slope - margin).min(0.0), (slope + margin).max(0.0)].map(as_growth);
        Some(Self { rate: as_growth(slope), range, months: points.len() })
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::calibrate::simulated::{assert_as_quoted, usage_of};
    use crate::calibrate::{Calibration, Choices};
    use crate::testing::{assert_close, gamma, log_normal, normal, scenario};

    #[test]
    fn the_range_has_a_least_margin_and_always_holds_zero() {
        let points =
            |logs: &[f64]| (0..).map(f64::from).zip(logs.iter().copied()).collect::<Vec<_>>();
        let straight = Growth::fit(&points(&[0.0, 0.1, 0.2, 0.3])).unwrap();
        assert_close(straight.rate, 0.105_171, 1e-5);
        assert_eq!(straight.range[0], 0.0);
        assert_close(straight.range[1], 0.161_834, 1e-5);
        // By hand: slope 0.04, standard error √0.0032, and Student's 2.919986 for two degrees.
        let noisy = Growth::fit(&points(&[0.0, 0.2, 0.0, 0.2])).unwrap();
        assert_close(noisy.range[1], 0.236_874, 1e-4);
        assert!(Growth::fit(&points(&[0.0, 0.1, 0.2])).is_none());
    }

    /// What a month adds to the logarithm of the team's level.
    type Step = fn(i32, &mut Rng) -> f64;

    /// Of 60-person teams with nine months of history, the shares whose next twelve months fall
    /// inside the band, and above what is `needed`. `habit` is the share of the variance that each
    /// person keeps from month to month.
    fn coverage(step: Step, swing: f64, habit: f64, teams: u32) -> [f64; 2] {
        let (random, mut hits) = (&mut Rng::with_seed(5), [0.0; 2]);
        for _ in 0..teams {
            let mut level: f64 = 0.0;
            let habits: Vec<_> = (0..60).map(|_| gamma(habit / 2.25, random)).collect();
            let mut month = |at: i32| -> Vec<f64> {
                level += step(at, random);
                let mean = 500.0 * level.exp() * log_normal(swing, normal(random));
                habits
                    .iter()
                    .map(|own| mean * 2.25 * (own + gamma((1.0 - habit) / 2.25, random)))
                    .collect()
            };
            let months: Vec<_> = (0..21).map(&mut month).collect();
            let history = Some(usage_of(&months[..9]).into());
            let base = scenario("token_price=1 budget=1M");
            let team = Calibration::new(&base, &[], None, history, Choices::default()).unwrap();
            let forecast = team.forecast.unwrap();
            let total =
                team.scenario.parameters.token_price * months[9..].concat().iter().sum::<f64>();
            hits[0] += f64::from((forecast.total.low..=forecast.total.high).contains(&total));
            hits[1] += f64::from(total > forecast.needed);
        }
        hits.map(|count| count / f64::from(teams))
    }

    /// Each way to grow: its name, step and swing, and the two shares that the manual quotes.
    const TRUTHS: [(&str, Step, f64, [f64; 2]); 4] = [
        ("flat", |_, _| 0.0, 0.15, [0.83, 0.05]),
        ("steady", |_, _| 1.12f64.ln(), 0.0, [0.95, 0.01]),
        ("levelling off", |month, _| 0.3 * 0.85f64.powi(month), 0.0, [0.83, 0.0]),
        ("lasting jumps", |_, random| 0.12 * normal(random), 0.0, [0.69, 0.08]),
    ];

    #[test]
    fn the_band_usually_holds_the_year_that_follows() {
        for (name, step, swing, _) in TRUTHS {
            let [inside, above] = coverage(step, swing, 0.7, 50);
            assert!(inside >= 0.65 && above <= 0.15, "{name}: {inside} inside, {above} above");
        }
    }

    #[test]
    #[ignore = "slow; `benches/run rates` checks the rates in docs/method-year.md"]
    fn band_coverage_over_many_teams() {
        for (name, step, swing, quoted) in TRUTHS {
            let [inside, above] = coverage(step, swing, 0.7, 400);
            println!("{name}: {inside:.3} inside the band, {above:.3} above needed");
            assert_as_quoted(inside, quoted[0], 400);
            assert_as_quoted(above, quoted[1], 400);
        }
    }
}
