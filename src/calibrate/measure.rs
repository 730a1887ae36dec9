//! The figures that usage gives, each with an interval or with the reason why there is none.

use serde::Serialize;

use super::panel::{Panel, Sample, interval};
use super::regime::{self, RegimeTest};
use super::swing;
use crate::usage::{Measure, Usage};
use crate::warning::{CalibrationCaution, Warning};

/// Resampling fewer people than this says next to nothing.
const MIN_RESAMPLED: usize = 5;
/// A smaller team has seldom met its rare heavy user.
const FEW_PEOPLE: usize = 30;

/// `mean` and `sd` are a person's month in the unit of `measure`: MTok, money or requests.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Measured {
    pub(crate) measure: Measure,
    pub(crate) people: usize,
    pub(crate) total_tokens: Option<u64>,
    pub(crate) total_cost: Option<f64>,
    pub(crate) months: Vec<MonthSeen>,
    /// The mean of the latest month that is in the statistics.
    pub(crate) mean: Option<f64>,
    pub(crate) sd: Option<f64>,
    pub(crate) cv: Option<f64>,
    pub(crate) skew: Option<f64>,
    pub(crate) price: Option<f64>,
    pub(crate) shared_swing: Option<f64>,
    pub(crate) persistence: Option<f64>,
    pub(crate) intervals: Intervals,
    pub(crate) regime: RegimeTest,
    /// x/m of every person-month in the statistics, in rising order.
    #[serde(skip)]
    pub(crate) ratios: Vec<f64>,
    /// What cannot be estimated, and why.
    #[serde(skip)]
    pub(crate) not_estimated: Vec<NotEstimated>,
    /// The warnings from reading the files, then those about the statistics.
    #[serde(skip)]
    pub(crate) warnings: Vec<Warning>,
}

/// Why a figure, or its interval, is missing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NotEstimated {
    /// No usage belongs to a person.
    AllButTotals,
    /// No month has two people to compare.
    Spread,
    Skew,
    SwingFromFewMonths {
        months: usize,
        min_months: usize,
    },
    SwingFromScatteredMeans,
    Persistence,
    Intervals {
        min_people: usize,
    },
    Price,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct MonthSeen {
    /// As `2025-11`; none for an export without dates.
    pub(crate) month: Option<String>,
    pub(crate) people: usize,
    pub(crate) partial: bool,
    pub(crate) in_statistics: bool,
}

/// `[low, high]`, aiming at 95%. Those of a small team fall short of that, the skew's most.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Intervals {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) mean: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) sd: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) cv: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) skew: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) price: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) shared_swing: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) persistence: Option<[f64; 2]>,
}

pub(crate) fn measure(usage: &Usage) -> Measured {
    let panel = Panel::new(usage);
    let figures = |sample: &Sample| {
        [
            sample.latest_mean(),
            sample.sd(),
            sample.cv(),
            sample.skew(),
            price(usage, sample),
            sample.persistence(),
        ]
    };
    let estimates = figures(&panel.observed());
    let resampled = panel.resampled(figures);
    let interval_of = |figure: usize, people: usize| {
        let mut values: Vec<_> = resampled.iter().filter_map(|figures| figures[figure]).collect();
        interval(estimates[figure].filter(|_| people >= MIN_RESAMPLED)?, &mut values)
    };
    let [mean, sd, cv, skew, price, persistence] = estimates;
    let latest_people = panel.months.last().map(|month| month.people);
    let largest_month = panel.months.iter().map(|month| month.people).max().unwrap_or(0);
    let paying_people = usage.priced_by_person.iter().filter(|own| own.mtok > 0.0).count();
    let swing = swing::estimate(&panel);
    let mut ratios: Vec<_> = panel.people.iter().flatten().map(|&(_, ratio)| ratio).collect();
    ratios.sort_unstable_by(f64::total_cmp);
    let mut measured = Measured {
        measure: usage.measure,
        people: usage.people,
        total_tokens: usage.total_tokens,
        total_cost: usage.total_cost,
        months: months_seen(usage),
        mean,
        sd,
        cv,
        skew,
        price,
        shared_swing: swing.as_ref().map(|swing| swing.size),
        persistence,
        intervals: Intervals {
            mean: interval_of(0, latest_people.unwrap_or(0)),
            sd: mirrored(sd, interval_of(1, largest_month)),
            cv: mirrored(cv, interval_of(2, largest_month)),
            skew: mirrored(skew, interval_of(3, largest_month)),
            price: interval_of(4, paying_people),
            shared_swing: swing.map(|swing| swing.interval),
            persistence: interval_of(5, largest_month),
        },
        regime: regime::test(&panel),
        ratios,
        not_estimated: Vec::new(),
        warnings: usage.warnings.iter().cloned().chain(cautions(&panel)).collect(),
    };
    measured.not_estimated = not_estimated(&measured, &panel);
    measured
}

/// Stretches an interval to reach at least as far up as down. Resampling can drop the heaviest user
/// but never find a heavier one, so it understates how much higher a spread could be.
fn mirrored(estimate: Option<f64>, interval: Option<[f64; 2]>) -> Option<[f64; 2]> {
    estimate.zip(interval).map(|(estimate, [low, high])| [low, high.max(2.0 * estimate - low)])
}

/// Rows that are nobody's count towards the price, and stay as they are in every resample.
fn price(usage: &Usage, sample: &Sample) -> Option<f64> {
    let mut priced = usage.priced;
    for (own, copies) in usage.priced_by_person.iter().zip(&sample.copies) {
        priced.cost += (copies - 1.0) * own.cost;
        priced.mtok += (copies - 1.0) * own.mtok;
    }
    // Taking every priced row back out leaves rounding error, not zero.
    priced.price().filter(|_| priced.mtok > 1e-9 * usage.priced.mtok)
}

fn months_seen(usage: &Usage) -> Vec<MonthSeen> {
    let seen =
        usage.months.iter().filter(|month| !month.values.is_empty()).map(|month| MonthSeen {
            month: month.month.map(|month| month.to_string()),
            people: month.values.len(),
            partial: month.partial,
            in_statistics: month.in_statistics,
        });
    seen.collect()
}

fn cautions(panel: &Panel) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let people = panel.headcount();
    if !panel.months_with(2).is_empty() && people < FEW_PEOPLE {
        warnings.push(CalibrationCaution::FewPeople { people }.into());
    }
    if let [.., before, latest] = &panel.months[..]
        && 2 * latest.people <= before.people
    {
        let (people, people_before) = (latest.people, before.people);
        warnings.push(CalibrationCaution::ThinLatestMonth { people, people_before }.into());
    }
    warnings
}

fn not_estimated(measured: &Measured, panel: &Panel) -> Vec<NotEstimated> {
    let mut reasons = Vec::new();
    if measured.mean.is_none() {
        reasons.push(NotEstimated::AllButTotals);
    } else if measured.cv.is_none() {
        reasons.push(NotEstimated::Spread);
    } else {
        if measured.skew.is_none() {
            reasons.push(NotEstimated::Skew);
        }
        let (months, min_months) = (panel.months_with(2).len(), swing::MIN_MONTHS);
        if measured.shared_swing.is_none() && months < min_months {
            reasons.push(NotEstimated::SwingFromFewMonths { months, min_months });
        } else if measured.shared_swing.is_none() {
            reasons.push(NotEstimated::SwingFromScatteredMeans);
        }
        if measured.persistence.is_none() {
            reasons.push(NotEstimated::Persistence);
        }
        if measured.intervals.cv.is_none() || measured.intervals.mean.is_none() {
            reasons.push(NotEstimated::Intervals { min_people: MIN_RESAMPLED });
        }
    }
    if measured.price.is_none() {
        reasons.push(NotEstimated::Price);
    }
    reasons
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::calibrate::simulated::{Team, assert_as_quoted, usage_of};
    use crate::usage::Priced;

    fn assert_close(found: Option<f64>, expected: f64) {
        assert!((found.unwrap() - expected).abs() < 1e-8, "{found:?} for {expected}");
    }

    fn three_months() -> Vec<Vec<f64>> {
        vec![
            vec![1.0, 2.0, 3.0, 10.0],
            vec![4.0, 0.0, 9.0, 15.0, 2.0],
            vec![6.0, 5.0, 7.0, 40.0, 12.0],
        ]
    }

    #[test]
    fn the_figures_match_numpy_and_scipy() {
        let measured = measure(&usage_of(&three_months()));
        assert_close(measured.mean, 14.0);
        assert_close(measured.sd, 9.862_693_713);
        assert_close(measured.cv, 1.028_668_125);
        assert_close(measured.skew, 1.144_452_559);
        assert_close(measured.persistence, 0.865_669_561);
        assert_eq!(measured.ratios.len(), 14);
    }

    #[test]
    fn growth_is_not_spread() {
        let months: Vec<_> = (0..8).map(|month| vec![0.1 * 3f64.powi(month); 12]).collect();
        let measured = measure(&usage_of(&months));
        assert_eq!([measured.sd, measured.cv, measured.shared_swing], [Some(0.0); 3]);
        assert_eq!([measured.skew, measured.persistence], [None; 2]);
        assert!(!measured.intervals.shared_swing.is_some_and(|[low, _]| low > 0.0));
    }

    #[test]
    fn a_month_outside_the_statistics_is_listed_and_changes_nothing() {
        let mut months = three_months();
        months.push(vec![500.0, 1.0]);
        let mut usage = usage_of(&months);
        (usage.months[3].partial, usage.months[3].in_statistics) = (true, false);
        let measured = measure(&usage);
        assert_close(measured.mean, 14.0);
        assert_close(measured.cv, 1.028_668_125);
        assert_eq!(measured.months.len(), 4);
    }

    #[test]
    fn one_person_gives_totals_and_nulls() {
        let mut usage = usage_of(&[vec![4.0]]);
        (usage.total_tokens, usage.total_cost) = (Some(4_000_000), Some(2.0));
        usage.priced = Priced { cost: 2.0, mtok: 4.0 };
        let measured = measure(&usage);
        let expected = json!({
            "measure": "tokens", "people": 1, "total_tokens": 4_000_000, "total_cost": 2.0,
            "months": [{"month": "2025-01", "people": 1, "partial": false, "in_statistics": true}],
            "mean": 4.0, "sd": null, "cv": null, "skew": null, "price": 0.5, "shared_swing": null,
            "persistence": null, "intervals": {},
            "regime": {"verdict": "undetermined", "exponent": null, "low": null, "high": null},
        });
        assert_eq!(serde_json::to_value(&measured).unwrap(), expected);
        assert_eq!(measured.not_estimated, [NotEstimated::Spread]);
    }

    #[test]
    fn one_month_gives_a_spread_and_says_what_needs_more() {
        let measured = measure(&usage_of(&[vec![1.0, 2.0, 6.0]]));
        assert_close(measured.sd, 7f64.sqrt());
        let missing = [
            NotEstimated::SwingFromFewMonths { months: 1, min_months: 6 },
            NotEstimated::Persistence,
            NotEstimated::Intervals { min_people: 5 },
            NotEstimated::Price,
        ];
        assert_eq!(measured.not_estimated, missing);
        assert_eq!(measured.warnings[0].code, "few-people");
    }

    #[test]
    fn no_people_gives_only_totals() {
        let measured = measure(&usage_of(&[]));
        assert_eq!(measured.mean, None);
        assert_eq!(measured.not_estimated[0], NotEstimated::AllButTotals);
    }

    #[test]
    fn a_latest_month_that_lost_half_its_people_is_flagged() {
        let measured = measure(&usage_of(&[vec![5.0; 40], vec![5.0; 20]]));
        assert_eq!(measured.warnings[0].code, "thin-latest-month");
    }

    #[test]
    fn the_price_interval_lies_between_the_cheapest_and_dearest_person() {
        let mut usage = usage_of(&[vec![1.0; 6]]);
        usage.priced_by_person =
            [0.2, 0.3, 0.4, 0.6, 0.7, 0.8].map(|cost| Priced { cost, mtok: 1.0 }).to_vec();
        usage.priced = Priced { cost: 3.0, mtok: 6.0 };
        let [low, high] = measure(&usage).intervals.price.unwrap();
        // The mean of six draws has a standard error of 0.088.
        assert!((0.3..0.37).contains(&low) && (0.63..0.7).contains(&high), "{low} to {high}");
    }

    /// How often the intervals for the mean, cv, skew and persistence hold the truth.
    fn coverage(people: usize, teams: u64) -> [f64; 4] {
        let team = Team { people, growth: 3.0, persistence: 0.5, ..Team::default() };
        let mut held = [0.0; 4];
        for seed in 0..teams {
            let Intervals { mean, cv, skew, persistence, .. } =
                measure(&team.simulate(seed)).intervals;
            // A gamma's skew is twice its cv.
            let truths = [(mean, 300.0), (cv, 1.1), (skew, 2.2), (persistence, 0.5)];
            for (held, (interval, truth)) in held.iter_mut().zip(truths) {
                let [low, high] = interval.unwrap();
                *held += f64::from(low < truth && truth < high) / teams as f64;
            }
        }
        held
    }

    #[test]
    fn intervals_usually_hold_the_truth() {
        let held = coverage(200, 30);
        assert!(held.iter().all(|&share| share > 0.7), "{held:?}");
    }

    #[test]
    #[ignore = "slow; `benches/run rates` checks the rates in docs/method-calibration.md"]
    fn coverage_over_many_teams() {
        for (people, quoted) in [(40, [0.91, 0.91, 0.74, 0.84]), (300, [0.94, 0.93, 0.82, 0.93])] {
            let held = coverage(people, 500);
            println!("{people} people: mean, cv, skew, persistence {held:.3?}");
            for (held, quoted) in held.into_iter().zip(quoted) {
                assert_as_quoted(held, quoted, 500);
            }
        }
    }

    #[test]
    fn the_same_usage_gives_the_same_intervals() {
        let usage = Team { people: 20, ..Team::default() }.simulate(1);
        assert_eq!(measure(&usage).intervals.cv, measure(&usage).intervals.cv);
    }
}
