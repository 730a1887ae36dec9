//! The regime test: estimates b in sd ∝ mean^b, where 0 is `fixed` and 1 is `proportional`.
//!
//! A month's mean and sd rise together under either regime, by chance and with every shared swing,
//! so regressing one on the other finds `proportional` where there is no evidence. Neither cause
//! has a trend, so b is taken as the ratio of the two trends over time.

use serde::Serialize;

use super::panel::{Panel, Sample, TAIL, interval};
use super::trend::Timeline;
use crate::math::special::student_upper_quantile;

const MIN_MONTHS: usize = 4;
/// The sd of fewer people is too low on average, and more so the more skewed their usage.
const MIN_PEOPLE: usize = 10;
/// The chance, on each side, that a flat mean passes for a trend. It is stricter than the
/// intervals because a chance trend nearly always reads as `proportional`.
const TREND_TAIL: f64 = 0.005;
/// The factor by which the mean must rise or fall. A few leavers can cause less.
const MIN_CHANGE: f64 = 1.2;
/// Halfway between the two regimes.
const MIDPOINT: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Verdict {
    Fixed,
    Proportional,
    Undetermined,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct RegimeTest {
    pub(crate) verdict: Verdict,
    /// b and its 95% interval, where the mean has a clear trend.
    pub(crate) exponent: Option<f64>,
    pub(crate) low: Option<f64>,
    pub(crate) high: Option<f64>,
    #[serde(skip)]
    pub(crate) evidence: Evidence,
}

/// What a verdict rests on, or what data would give one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Evidence {
    /// Only `months` have `min_people` whose usage differs.
    TooFewMonths { months: usize, min_months: usize, min_people: usize },
    /// The mean would have had to change by this factor to stand clear of its scatter.
    NoTrend { months: usize, needed_change: f64 },
    /// The mean changed by this factor, and the spread followed it to the power `exponent`.
    Trend { change: f64, exponent: f64, low: f64, high: f64 },
}

impl RegimeTest {
    fn without_exponent(evidence: Evidence) -> Self {
        Self { verdict: Verdict::Undetermined, exponent: None, low: None, high: None, evidence }
    }
}

pub(super) fn test(panel: &Panel) -> RegimeTest {
    let observed = panel.observed();
    let mut months = panel.months_with(MIN_PEOPLE);
    months.retain(|&at| observed.months[at].sd() > 0.0);
    if months.len() < MIN_MONTHS {
        return RegimeTest::without_exponent(Evidence::TooFewMonths {
            months: months.len(),
            min_months: MIN_MONTHS,
            min_people: MIN_PEOPLE,
        });
    }
    let timeline = Timeline::new(panel, &months);
    let logs = Logs::new(&observed, &months);
    let growth = timeline.slope(&logs.means);
    let change = (growth * timeline.span()).exp();
    let error = (timeline.scatter(&logs.means, &logs.means) / timeline.sum_of_squares).sqrt();
    let clear_growth = (student_upper_quantile(TREND_TAIL, timeline.freedom()) * error)
        .max(MIN_CHANGE.ln() / timeline.span());
    if growth.abs() <= clear_growth {
        return RegimeTest::without_exponent(Evidence::NoTrend {
            months: months.len(),
            needed_change: (clear_growth * timeline.span()).exp(),
        });
    }
    let exponent = logs.exponent(&timeline);
    let mut resampled = panel.resampled(|sample| Logs::new(sample, &months).exponent(&timeline));
    resampled.retain(|exponent| exponent.is_finite());
    // Resampling covers chance in who is on the team; Fieller's interval covers shared swings.
    let by_people = interval(exponent, &mut resampled).unwrap_or([exponent; 2]);
    let by_months = logs.fieller_interval(&timeline);
    judge(exponent, by_people[0].min(by_months[0]), by_people[1].max(by_months[1]), change)
}

fn judge(exponent: f64, low: f64, high: f64, change: f64) -> RegimeTest {
    let verdict = if high < MIDPOINT {
        Verdict::Fixed
    } else if low > MIDPOINT {
        Verdict::Proportional
    } else {
        Verdict::Undetermined
    };
    let evidence = Evidence::Trend { change, exponent, low, high };
    RegimeTest { verdict, exponent: Some(exponent), low: Some(low), high: Some(high), evidence }
}

/// The logarithms of each month's mean and sd.
struct Logs {
    means: Vec<f64>,
    sds: Vec<f64>,
}

impl Logs {
    fn new(sample: &Sample, months: &[usize]) -> Self {
        let (means, sds) = months
            .iter()
            .map(|&at| (sample.months[at].mean.ln(), sample.months[at].sd().ln()))
            .unzip();
        Self { means, sds }
    }

    fn exponent(&self, timeline: &Timeline) -> f64 {
        timeline.slope(&self.sds) / timeline.slope(&self.means)
    }

    /// Fieller's interval for a ratio: every b for which ln sd − b · ln mean has no significant
    /// trend. It is bounded because the trend in the mean has passed a stricter test.
    fn fieller_interval(&self, timeline: &Timeline) -> [f64; 2] {
        let allowance =
            student_upper_quantile(TAIL, timeline.freedom()).powi(2) / timeline.sum_of_squares;
        let term = |a: &[f64], b: &[f64]| {
            timeline.slope(a) * timeline.slope(b) - allowance * timeline.scatter(a, b)
        };
        let (square, cross) = (term(&self.means, &self.means), term(&self.means, &self.sds));
        let reach = (cross * cross - square * term(&self.sds, &self.sds)).max(0.0).sqrt();
        [(cross - reach) / square, (cross + reach) / square]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calibrate::simulated::{Family, Team, assert_as_quoted, usage_of};

    /// Both regimes, both families, with and without a swing and lasting heavy users.
    fn kinds_of_team(growth: f64) -> Vec<(Team, Verdict)> {
        let mut kinds = Vec::new();
        for (exponent, truth) in [(0.0, Verdict::Fixed), (1.0, Verdict::Proportional)] {
            for family in [Family::Gamma, Family::LogNormal] {
                for (swing, persistence) in [(0.0, 0.0), (0.2, 0.0), (0.0, 0.7), (0.2, 0.7)] {
                    kinds.push((
                        Team { growth, exponent, family, swing, persistence, ..Team::default() },
                        truth,
                    ));
                }
            }
        }
        kinds
    }

    fn verdicts(team: Team, seeds: std::ops::Range<u64>) -> Vec<Verdict> {
        seeds.map(|seed| test(&Panel::new(&team.simulate(seed))).verdict).collect()
    }

    fn share(verdicts: &[Verdict], wanted: Verdict) -> f64 {
        verdicts.iter().filter(|&&verdict| verdict == wanted).count() as f64 / verdicts.len() as f64
    }

    /// Each kind of team, and the share of that many `teams` that get the verdict they should.
    fn rates(growth: f64, teams: u64) -> Vec<(Team, f64)> {
        let rate = |(kind, (team, truth)): (u64, (Team, Verdict))| {
            let wanted = if growth == 1.0 { Verdict::Undetermined } else { truth };
            (team, share(&verdicts(team, kind * teams..(kind + 1) * teams), wanted))
        };
        (0..).zip(kinds_of_team(growth)).map(rate).collect()
    }

    fn check_rates(growth: f64, teams: u64) {
        for (team, rate) in rates(growth, teams) {
            assert!(rate >= 0.9, "{team:?}: {rate}");
        }
    }

    /// Checks the lowest and the highest of `rates` against a row of the manual's table.
    fn check_row(row: &str, mut rates: Vec<f64>, quoted: [f64; 2], teams: u64) {
        rates.sort_by(f64::total_cmp);
        let (lowest, highest) = (rates[0], rates[rates.len() - 1]);
        println!("{row}: {lowest:.3} to {highest:.3}");
        assert_as_quoted(lowest, quoted[0], teams);
        assert_as_quoted(highest, quoted[1], teams);
    }

    #[test]
    fn fivefold_growth_names_the_right_regime_nine_times_in_ten() {
        check_rates(5.0, 30);
    }

    #[test]
    fn no_growth_is_undetermined_nine_times_in_ten() {
        check_rates(1.0, 60);
    }

    #[test]
    #[ignore = "slow; `benches/run rates` checks the rates in docs/method-calibration.md"]
    fn rates_over_many_teams() {
        for (growth, without_swing, with_swing) in
            [(5.0, [0.996, 1.0], [0.986, 1.0]), (1.0, [0.998, 1.0], [0.99, 0.998])]
        {
            let rates = rates(growth, 500);
            for (swing, quoted) in [(0.0, without_swing), (0.2, with_swing)] {
                let row =
                    rates.iter().filter(|(team, _)| team.swing == swing).map(|&(_, rate)| rate);
                check_row(&format!("growth {growth}, swing {swing}"), row.collect(), quoted, 500);
            }
        }
    }

    #[test]
    #[ignore = "slow; `benches/run rates` checks the rates in docs/method-calibration.md"]
    fn harder_rates_over_many_teams() {
        for (people, cv, quoted) in [(300, 2.4, [0.76, 1.0]), (40, 1.1, [0.8, 1.0])] {
            let mut rates = Vec::new();
            for (team, truth) in kinds_of_team(5.0).into_iter().filter(|(team, _)| team.swing > 0.0)
            {
                let found = verdicts(Team { people, cv, ..team }, 0..200);
                // The manual says that every miss was `undetermined`.
                assert!(found.iter().all(|&it| it == truth || it == Verdict::Undetermined));
                rates.push(share(&found, truth));
            }
            check_row(&format!("{people} people, cv {cv}"), rates, quoted, 200);
        }
    }

    #[test]
    fn a_small_team_is_seldom_given_the_wrong_regime() {
        for (team, truth) in kinds_of_team(5.0) {
            let found = verdicts(Team { people: 15, ..team }, 0..40);
            let wrong = 1.0 - share(&found, truth) - share(&found, Verdict::Undetermined);
            assert!(wrong < 0.06, "{team:?}: {wrong}");
        }
    }

    /// Twelve people spaced evenly about each month's mean.
    fn exact(means: &[f64], spacing: impl Fn(f64) -> f64) -> RegimeTest {
        let month = |&mean: &f64| {
            (0..12).map(|person| mean + (f64::from(person) - 5.5) * spacing(mean)).collect()
        };
        test(&Panel::new(&usage_of(&means.iter().map(month).collect::<Vec<_>>())))
    }

    #[test]
    fn an_exact_power_law_gives_its_exponent_whether_the_mean_rises_or_falls() {
        for means in [[100.0, 200.0, 400.0, 800.0], [800.0, 400.0, 200.0, 100.0]] {
            for (power, verdict) in
                [(0.0, Verdict::Fixed), (0.5, Verdict::Undetermined), (1.0, Verdict::Proportional)]
            {
                let found = exact(&means, |mean| 0.1 * mean.powf(power));
                assert!((found.exponent.unwrap() - power).abs() < 1e-9);
                assert_eq!(found.verdict, verdict);
                let Evidence::Trend { change, .. } = found.evidence else { panic!("{found:?}") };
                assert!((change - means[3] / means[0]).abs() < 1e-9);
            }
        }
    }

    #[test]
    fn too_few_months_or_a_flat_mean_says_what_would_settle_it() {
        let short = exact(&[100.0, 200.0, 400.0], |mean| 0.1 * mean);
        let flat = exact(&[100.0; 8], |mean| 0.1 * mean);
        assert!(matches!(short.evidence, Evidence::TooFewMonths { months: 3, min_months: 4, .. }));
        assert!(matches!(flat.evidence, Evidence::NoTrend { months: 8, .. }));
        for found in [short, flat] {
            assert_eq!((found.verdict, found.exponent), (Verdict::Undetermined, None));
        }
    }
}
