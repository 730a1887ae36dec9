mod observed;

use super::sum::TeamSum;
use super::{Bill, Demand, NoChance, overrun_chance};
use crate::math::special::{gamma_tail, normal_tail};
use crate::model::RiskModel::{self, Gamma, Lognormal};
use crate::testing::{assert_close, baseline, gamma, log_normal, normal, reference};

/// The promised accuracy, times `share`.
#[track_caller]
fn assert_within(share: f64, got: f64, want: f64, case: &str) {
    assert!(
        (got - want).abs() <= share * (0.005 * want).max(1e-6),
        "{case}: got {got}, want {want}"
    );
}

#[test]
fn every_reference_chance_matches() {
    for (parameters, want) in reference("risk") {
        let (headcount, tokens) =
            (want["headcount"].as_u64().unwrap(), want["tokens"].as_f64().unwrap());
        for model in [Gamma, Lognormal] {
            let got =
                Bill::from_billed(&parameters, model, headcount, tokens).unwrap().overrun_chance();
            assert_within(0.2, got, want[model.name()].as_f64().unwrap(), &want.to_string());
        }
    }
}

#[test]
fn sums_of_exponentials_match_the_nist_chi_square_table() {
    for (count, critical) in [(5, 18.307), (25, 67.505), (50, 124.342)] {
        let mut sum = TeamSum::new(Demand::new(Gamma, 1.0), count);
        assert_close(sum.tail(f64::INFINITY, critical / 2.0), 0.05, 2e-4);
        assert_close(sum.lattice_tail(critical / 2.0), 0.05, 2e-4);
    }
}

const COUNTS: [u64; 8] = [2, 3, 10, 41, 500, 10_000, 100_000, 1_000_000];
const CVS: [f64; 7] = [0.01, 0.3, 1.1, 2.0, 4.0, 10.0, 30.0];

/// Limits from below the mean of a sum to far above it.
fn limits(count: u64, mean: f64, sd: f64) -> impl Iterator<Item = f64> {
    let n = count as f64;
    let limit = move |z: f64| n * mean + z * sd * n.sqrt();
    [-1.5, -0.2, 0.0, 0.7, 1.645, 3.0, 4.5, 7.0, 15.0].map(limit).into_iter().filter(|x| *x > 0.0)
}

#[test]
fn the_lattice_run_on_a_gamma_gives_its_closed_form() {
    for (count, cv) in COUNTS.into_iter().flat_map(|count| CVS.map(|cv| (count, cv))) {
        for limit in limits(count, 1.0, cv) {
            let got = TeamSum::new(Demand::new(Gamma, cv), count).lattice_tail(limit);
            let want = gamma_tail(count as f64 / (cv * cv), limit / (cv * cv));
            assert_within(0.5, got, want, &format!("{count} engineers, cv {cv}, limit {limit}"));
        }
    }
}

#[test]
fn the_chance_keeps_falling_far_from_the_mean() {
    for (count, cv) in COUNTS.into_iter().flat_map(|count| CVS.map(|cv| (count, cv))) {
        for (model, cap) in [
            (Lognormal, f64::INFINITY),
            (Lognormal, 3.0),
            (Lognormal, 3e3),
            (Gamma, 3.0),
            (Gamma, 300.0),
        ] {
            let (n, demand) = (count as f64, Demand::new(model, cv));
            let (mean, variance) = demand.capped_moments(cap);
            let mut nearer = 0.01;
            for z in (0..14).map(|doublings| 10.0 * 2f64.powi(doublings)) {
                let tail =
                    TeamSum::new(demand, count).tail(cap, n * mean + z * (n * variance).sqrt());
                // Chebyshev's inequality.
                let most = f64::min(nearer, 1.0 / (z * z)) + 2e-7;
                assert!(
                    tail <= most,
                    "{model:?}, {count} engineers, cv {cv}, cap {cap}, z {z}: {tail}"
                );
                nearer = tail;
            }
        }
    }
}

#[test]
fn a_lattice_eight_times_finer_agrees() {
    for (count, cv) in COUNTS.into_iter().flat_map(|count| CVS.map(|cv| (count, cv))) {
        for (model, cap) in [
            (Lognormal, f64::INFINITY),
            (Lognormal, 0.5),
            (Lognormal, 8.0),
            (Gamma, 1.0),
            (Gamma, 3.0),
        ] {
            let demand = Demand::new(model, cv);
            let (mean, variance) = demand.capped_moments(cap);
            for limit in limits(count, mean, variance.sqrt()).step_by(2).filter(|_| variance > 1e-9)
            {
                let mut finer = TeamSum::new(demand, count);
                finer.cells *= 8;
                let case =
                    format!("{model:?}, {count} engineers, cv {cv}, cap {cap}, limit {limit}");
                assert_within(
                    0.5,
                    TeamSum::new(demand, count).tail(cap, limit),
                    finer.tail(cap, limit),
                    &case,
                );
            }
        }
    }
}

/// A team, and its chance by a plain midpoint rule over the swing.
fn random_case(rng: &mut fastrand::Rng, nodes: usize) -> (String, f64, f64) {
    let mut by_ratio = |from: f64, to: f64| from * (to / from).powf(rng.f64());
    let (count, cv, swing) =
        (by_ratio(1.0, 1e6) as u64, by_ratio(0.05, 30.0), by_ratio(0.005, 1.0));
    let (cap, z) = (by_ratio(0.3, 200.0), by_ratio(1.0, 8.0) - 1.5);
    let (cap, model) =
        (if cap > 30.0 { f64::INFINITY } else { cap }, if rng.bool() { Gamma } else { Lognormal });
    let (n, demand) = (count as f64, Demand::new(model, cv));
    let (mean, variance) = demand.capped_moments(cap);
    let limit =
        (n * mean + z * (n * variance + (n * mean * swing).powi(2)).sqrt()).max(0.1 * n * mean);

    let sigma = (1.0 + swing * swing).ln().sqrt();
    let strip = |node: usize| {
        let edge = |node: usize| -6.0 + 12.0 * node as f64 / nodes as f64;
        let factor = (sigma * edge(node).midpoint(edge(node + 1)) - sigma * sigma / 2.0).exp();
        let weight = normal_tail(edge(node)) - normal_tail(edge(node + 1));
        weight * TeamSum::new(demand, count).tail(cap / factor, limit / factor)
    };
    let cap_text = if cap.is_finite() { format!("{cap:.9}") } else { "none".to_owned() };
    let settings = format!(
        "regime=proportional salary=1 token_price=1 usage_cv={cv:.9} shared_swing={swing:.9} \
         spend_cap={cap_text} budget={:.9}",
        n + limit
    );
    let got = Bill::from_demand(&baseline(&settings), model, count, 1.0).unwrap().overrun_chance();
    (format!("{model:?}, {count} engineers, {settings}"), got, (0..nodes).map(strip).sum())
}

#[test]
fn the_swing_integral_matches_a_plain_one() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..6 {
        let (case, got, want) = random_case(&mut rng, 3000);
        assert_within(0.6, got, want, &case);
    }
}

#[test]
fn simulated_months_agree() {
    const MONTHS: usize = 200_000;
    let cases: [(RiskModel, &str, u64, f64); 6] = [
        (Lognormal, "budget=120k", 5, 13.0),
        (Lognormal, "budget=40k usage_sd=60 shared_swing=0.5", 2, 15.0),
        (Gamma, "budget=120k shared_swing=0.3 spend_cap=12000", 5, 20.0),
        (Lognormal, "budget=240k shared_swing=1 spend_cap=7000", 12, 15.0),
        (Gamma, "budget=55010 usage_sd=80 spend_cap=5000", 3, 20.0),
        (Gamma, "budget=120k usage_sd=0 shared_swing=0.3 spend_cap=12000", 5, 22.0),
    ];
    let mut rng = fastrand::Rng::with_seed(7);
    for (model, settings, headcount, demand) in cases {
        let p = baseline(settings);
        let (cv, cap) = (p.usage_sd / demand, p.spend_cap.unwrap_or(f64::INFINITY));
        let draw = |rng: &mut fastrand::Rng, cv: f64| match model {
            Gamma if cv > 0.0 => gamma(cv.powi(-2), rng) * cv * cv,
            _ => log_normal(cv, normal(rng)),
        };
        let mut capped = 0;
        let mut month = || {
            let factor = log_normal(p.shared_swing, normal(&mut rng));
            let wanted =
                (0..headcount).map(|_| factor * demand * draw(&mut rng, cv) * p.token_price);
            wanted
                .inspect(|spend| capped += usize::from(*spend >= cap))
                .map(|spend| spend.min(cap) + p.salary)
                .sum()
        };
        let months: Vec<f64> = (0..MONTHS).map(|_| month()).collect();
        let above = |limit: f64| months.iter().filter(move |bill| **bill > limit + 1e-6);
        let assert_share = |count: usize, want: f64| {
            let error = (want * (1.0 - want) / MONTHS as f64).sqrt();
            assert!(
                (count as f64 / MONTHS as f64 - want).abs() < 4.0 * error,
                "{settings}: {count} against {want}"
            );
        };
        let bill = Bill::from_demand(&p, model, headcount, demand).unwrap();
        assert_share(above(p.budget).count(), bill.overrun_chance());
        assert_share(above(bill.upper_quantile(0.2)).count(), 0.2);
        assert_close(bill.mean(), months.iter().sum::<f64>() / MONTHS as f64, 5e-3);
        let overshoot = above(p.budget).map(|bill| bill - p.budget).sum::<f64>()
            / above(p.budget).count() as f64;
        assert_close(bill.mean_overshoot().unwrap(), overshoot, 0.05);
        if p.spend_cap.is_some() {
            assert_share(capped / headcount as usize, bill.cap_cost().unwrap().capped_share);
        }
    }
}

#[test]
fn a_possible_overrun_never_has_a_chance_of_zero() {
    for model in ["cornish_fisher", "gamma", "lognormal"] {
        let p = baseline(&format!("risk_model={model} token_price=0.001"));
        let chance = overrun_chance(&p, 10, 20.0).unwrap();
        assert!(chance > 0.0 && chance < 1e-6, "{model}: {chance}");
    }
}

#[test]
fn certain_bills_have_certain_answers() {
    let chance = |settings: &str, headcount, tokens| {
        overrun_chance(&baseline(&format!("risk_model=lognormal {settings}")), headcount, tokens)
    };
    assert_eq!(chance("usage_sd=0", 44, 18.0), Ok(0.0));
    assert_eq!(chance("usage_sd=0", 44, 18.5), Ok(1.0));
    assert_eq!(chance("token_price=0 shared_swing=0.3", 60, 500.0), Ok(0.0));
    assert_eq!(chance("token_price=0", 61, 1.0), Ok(1.0));
    // 41 × (15,000 + 6,900) is under the budget.
    assert_eq!(chance("spend_cap=6900 shared_swing=0.3", 41, 17.0), Ok(0.0));
    assert!(matches!(chance("spend_cap=6000", 41, 20.0), Err(NoChance::AboveCap { .. })));
    assert!(matches!(chance("", 2_000_000, 20.0), Err(NoChance::Unverified { .. })));
}

#[test]
fn a_cap_at_the_mean_of_exponential_demand_blocks_one_part_in_e() {
    let p = baseline("spend_cap=6000");
    let cost = Bill::from_demand(&p, Gamma, 40, 20.0).unwrap().cap_cost().unwrap();
    assert_close(cost.capped_share, (-1f64).exp(), 1e-9);
    assert_close(cost.blocked_share, (-1f64).exp(), 1e-9);
}
