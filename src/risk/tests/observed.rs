//! The observed model, held against the person-months themselves.

use fastrand::Rng;

use crate::analysis::NO_PROGRESS;
use crate::analysis::overrun::{OverrunStudy, Subject};
use crate::model::RiskModel::{Gamma, Lognormal, Observed};
use crate::model::{Parameters, Regime, UsageShape};
use crate::risk::{Bill, Demand};
use crate::testing::{assert_close, log_normal, normal};

/// Heavy-tailed person-months with a mean of 1, a tenth of them idle.
fn person_months(count: usize, cv: f64) -> Vec<f64> {
    let rng = &mut Rng::with_seed(count as u64).fork();
    let mut draw = || if rng.f64() < 0.1 { 0.0 } else { log_normal(cv, normal(rng)) };
    with_mean_1((0..count).map(|_| draw()).collect())
}

fn with_mean_1(values: Vec<f64>) -> Vec<f64> {
    let mean = mean(values.iter().copied());
    values.iter().map(|value| value / mean).collect()
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

/// A team whose bill is its tokens. The spread is absurd, to show that it is unused.
fn team(months: &[f64], shared_swing: f64, spend_cap: Option<f64>) -> Parameters {
    Parameters {
        salary: 0.0,
        token_price: 1.0,
        usage_sd: 1e9,
        risk_model: Observed,
        usage_shape: Some(UsageShape::of(months).unwrap()),
        shared_swing,
        spend_cap,
        ..Parameters::BASELINE
    }
}

/// The promised accuracy, plus the `noise` in what is wanted.
#[track_caller]
fn assert_chance(got: f64, want: f64, noise: f64, case: &str) {
    let allowed = (0.03 * want).max(0.001) + noise;
    assert!((got - want).abs() <= allowed, "{case}: got {got}, want {want}");
}

/// Bills in rising order, from a draw of every person.
fn drawn_bills(months: &[f64], p: &Parameters, headcount: u64, draws: usize) -> Vec<f64> {
    let (mut rng, cap) = (Rng::with_seed(5), p.spend_cap.unwrap_or(f64::INFINITY));
    let mut month = || {
        let factor = log_normal(p.shared_swing, normal(&mut rng));
        (0..headcount).map(|_| (factor * months[rng.usize(..months.len())]).min(cap)).sum()
    };
    let mut bills: Vec<f64> = (0..draws).map(|_| month()).collect();
    bills.sort_by(f64::total_cmp);
    bills
}

#[test]
fn a_draw_of_every_person_agrees() {
    const DRAWS: usize = 100_000;
    for (count, headcount) in [(100, 10), (20_000, 10), (218, 40), (20_000, 40), (218, 500)] {
        let months = person_months(count, 3.0);
        for (swing, cap) in [(0.0, None), (0.0, Some(2.0)), (0.2, None), (0.2, Some(2.0))] {
            let mut p = team(&months, swing, cap);
            let bills = drawn_bills(&months, &p, headcount, DRAWS);
            p.budget = bills[DRAWS * 9 / 10];
            let bill = Bill::from_demand(&p, Observed, headcount, 1.0).unwrap();
            let case = format!("{headcount} from {count}, swing {swing}, cap {cap:?}");
            for chance in [0.9, 0.5, 0.05, 0.01] {
                let noise = 3.0 * (chance * (1.0 - chance) / DRAWS as f64).sqrt();
                let money = bills[((1.0 - chance) * DRAWS as f64) as usize];
                assert_chance(bill.chance_above(money), chance, noise, &case);
                let line = bill.upper_quantile(chance);
                let crossed = mean(bills.iter().map(|bill| f64::from(*bill > line)));
                assert_chance(crossed, chance, noise, &case);
            }
            assert_close(bill.mean(), mean(bills.iter().copied()), 0.01);
            let overshoot = mean(bills[DRAWS * 9 / 10..].iter().map(|bill| bill - p.budget));
            assert_close(bill.mean_overshoot().unwrap(), overshoot, 0.06);
        }
    }
}

/// The chance of each total of whole numbers, by adding one engineer at a time.
fn exact_totals(steps: &[(usize, usize)], cap: usize, headcount: u64) -> Vec<f64> {
    let people: usize = steps.iter().map(|(_, count)| count).sum();
    (0..headcount).fold(vec![1.0], |totals, _| {
        let mut next = vec![0.0; totals.len() + cap.min(steps[steps.len() - 1].0)];
        for (total, chance) in totals.iter().enumerate().filter(|(_, chance)| **chance > 1e-15) {
            for (value, count) in steps {
                next[total + cap.min(*value)] += chance * *count as f64 / people as f64;
            }
        }
        next
    })
}

#[test]
fn lumpy_shapes_match_an_exact_count() {
    let shapes: [&[(usize, usize)]; 6] = [
        &[(0, 5), (7, 6), (11, 5), (19, 80), (45, 4)],
        &[(0, 50), (2, 50)],
        &[(0, 99), (100, 1)],
        &[(0, 30), (1, 30), (2, 20), (3, 10), (7, 10)],
        &[(0, 95), (3, 1), (10, 1), (31, 1), (47, 1), (200, 1)],
        &[(1, 120), (2, 97), (400, 1)],
    ];
    for steps in shapes {
        let months: Vec<f64> = steps.iter().flat_map(|it| vec![it.0 as f64; it.1]).collect();
        let demand = mean(months.iter().copied());
        for headcount in [1, 2, 10, 40, 500] {
            for cap in [2, 20, 1000] {
                let p = team(&months, 0.0, Some(cap as f64));
                let bill = Bill::from_demand(&p, Observed, headcount, demand).unwrap();
                let mut above = 1.0;
                for (total, chance) in exact_totals(steps, cap, headcount).iter().enumerate() {
                    above -= chance;
                    if *chance > 5e-4 {
                        let case = format!("{steps:?}, {headcount} capped at {cap}, over {total}");
                        assert_chance(bill.chance_above(total as f64 + 0.4), above, 0.0, &case);
                    }
                }
            }
        }
    }
}

#[test]
fn a_budget_of_whole_caps_is_met_and_not_passed() {
    let months = [0.0, 0.0, 0.0, 4.0];
    // Of ten engineers, more than 3 are active in 22.41% of months and more than 2 in 47.44%.
    for swing in [0.0, 0.1] {
        let p = team(&months, swing, Some(0.3));
        let bill = Bill::from_demand(&p, Observed, 10, 1.0).unwrap();
        assert_close(bill.chance_above(0.9), 0.2241, 1e-3);
        assert_close(bill.chance_above(0.8999), 0.4744, 1e-3);
        assert_close(bill.chance_above(0.0), 1.0 - 0.75f64.powi(10), 1e-3);
    }
}

#[test]
fn a_million_engineers_are_nearly_normal() {
    let months = person_months(218, 3.0);
    for cap in [2.0, 1e9] {
        let billed = || months.iter().map(|month| month.min(cap));
        let centre = mean(billed());
        let sd = mean(billed().map(|month| (month - centre).powi(2))).sqrt();
        let p = team(&months, 0.0, Some(cap));
        let bill = Bill::from_demand(&p, Observed, 1_000_000, 1.0).unwrap();
        assert_close(bill.chance_above(1e6 * centre + 1.645e3 * sd), 0.05, 0.01);
    }
}

#[test]
fn the_heaviest_seen_is_a_ceiling_only_with_no_swing() {
    let (still, swinging) = (team(&[0.5, 1.5], 0.0, None), team(&[0.5, 1.5], 0.1, None));
    let bill = |p| Bill::from_demand(p, Observed, 3, 2.0).unwrap();
    assert_eq!((bill(&still).ceiling(), bill(&still).chance_above(9.0)), (9.0, 0.0));
    assert_eq!(bill(&still).upper_quantile(0.05), 9.0);
    assert_eq!(bill(&swinging).ceiling(), f64::INFINITY);
    assert!(bill(&swinging).chance_above(9.0) > 0.05);
}

#[test]
fn equal_engineers_have_a_certain_bill() {
    let p = team(&[1.0; 100], 0.0, None);
    let bill = Bill::from_demand(&p, Observed, 10, 2.0).unwrap();
    assert_eq!([bill.chance_above(19.99), bill.chance_above(20.0)], [1.0, 0.0]);
    assert_eq!([bill.upper_quantile(0.05), bill.scale()], [20.0, 0.0]);
}

#[test]
fn a_billed_mean_gives_back_its_demand() {
    // A demand of 1 bills (0 + 1 + 1.5) / 3, and none bills more than two thirds of the cap.
    let p = team(&[0.0, 1.0, 2.0], 0.0, Some(1.5));
    assert_close(Bill::from_billed(&p, Observed, 10, 2.5 / 3.0).unwrap().demand, 1.0, 1e-9);
    assert!(Bill::from_billed(&p, Observed, 10, 1.01).is_err());
}

#[test]
fn an_answer_does_not_depend_on_what_was_asked_before() {
    let (p, other) = (team(&person_months(218, 3.0), 0.2, None), team(&[0.5, 1.5], 0.2, None));
    let chance = |p, money| Bill::from_demand(p, Observed, 40, 1.0).unwrap().chance_above(money);
    let first = chance(&p, 60.0);
    assert!(chance(&other, 60.0) < first && chance(&p, 75.0) < first);
    assert_eq!(chance(&p, 60.0), first);
}

#[test]
fn a_small_shape_costs_any_cap_as_the_person_months_do() {
    for count in [100, 218, 20_000] {
        for cv in [0.01, 1.0, 3.0, 10.0] {
            let months = person_months(count, cv);
            let mut p = team(&months, 0.0, None);
            assert!(p.usage_shape.as_ref().unwrap().steps().len() <= 250, "{count}, cv {cv}");
            let beside = months.iter().take(200).flat_map(|it| [it * 0.9999, it * 1.0001]);
            for cap in beside.filter(|cap| *cap > 0.0).chain([1e-9, 8.0, 50.0, 1e9]) {
                p.spend_cap = Some(cap);
                let cost = Bill::from_demand(&p, Observed, 40, 1.0).unwrap().cap_cost().unwrap();
                let capped = mean(months.iter().map(|month| f64::from(*month > cap)));
                let blocked = mean(months.iter().map(|month| (month - cap).max(0.0)));
                assert!((cost.capped_share - capped).abs() < 0.0101, "{count}, cv {cv}, cap {cap}");
                assert!(
                    (cost.blocked_share - blocked).abs() <= 1e-3,
                    "{count}, cv {cv}, cap {cap}"
                );
            }
        }
    }
}

#[test]
fn a_swing_moves_people_across_the_cap() {
    let (months, mut rng) = (person_months(218, 3.0), Rng::with_seed(2));
    let mut draw = || months[rng.usize(..218)] * log_normal(0.8, normal(&mut rng));
    let wanted: Vec<f64> = (0..400_000).map(|_| draw()).collect();
    let p = team(&months, 0.8, Some(2.0));
    let cost = Bill::from_demand(&p, Observed, 40, 1.0).unwrap().cap_cost().unwrap();
    assert_close(cost.capped_share, mean(wanted.iter().map(|it| f64::from(*it > 2.0))), 0.015);
    assert_close(1.0 - cost.blocked_share, mean(wanted.iter().map(|it| it.min(2.0))), 0.01);
}

#[test]
fn the_shape_stands_in_for_gamma_in_the_table_of_caps() {
    let p = Parameters {
        usage_shape: UsageShape::of(&[0.0, 0.0, 0.0, 4.0]),
        regime: Regime::Proportional,
        current_headcount: Some(40),
        current_tokens: Some(10.0),
        ..Parameters::BASELINE
    };
    let study = OverrunStudy::of(&p, Subject::today(&p).unwrap(), NO_PROGRESS).unwrap();
    // Ten of the forty want 12,000 each, and a cap of 6,000 halves that.
    let row = study.caps.iter().find(|row| row.spend_cap == Some(6000.0)).unwrap();
    assert_eq!((row.cost.capped_share, row.saved), (0.25, 60_000.0));
    // The binomial's median is 10, and its 95th percentile is 15.
    let outlook = study.outlook(Observed).unwrap();
    assert_close(outlook.typical, 720_000.0, 1e-6);
    assert_close(outlook.one_in_20, 780_000.0, 1e-6);
}

#[test]
fn every_family_has_a_third_moment() {
    let p = team(&[0.5, 0.5, 2.0], 0.0, None);
    let third = |model, x| Demand::of(&p, model, 1.0).moments_above::<4>(x)[3];
    // The exponential's is (x³ + 3x² + 6x + 6)·e^-x. The log-normal's whole is (1 + cv²)³, and
    // half of that lies above (1 + cv²)^2.5.
    assert_close(third(Gamma, 2.0), 38.0 * (-2f64).exp(), 1e-9);
    assert_close(third(Lognormal, 2f64.powf(2.5)), 4.0, 1e-9);
    assert_close(third(Observed, 1.0), 8.0 / 3.0, 1e-9);
}
