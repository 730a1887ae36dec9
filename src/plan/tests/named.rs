//! Plans under the gamma, log-normal and observed risk models.

use crate::model::{Parameters, RiskModel, UsageShape};
use crate::plan::{NoPlan, Planner, solve};
use crate::risk::Bill;
use crate::testing::{assert_close, baseline, log_normal, normal, reference};

#[test]
fn every_reference_plan_matches() {
    for (parameters, want) in reference("named_plan") {
        let solution = solve(&parameters).unwrap();
        let (plan, c) = (solution.plan, solution.plan.costs);
        assert_eq!(plan.headcount, want["headcount"].as_u64().unwrap());
        assert_close(plan.tokens, want["tokens"].as_f64().unwrap(), 2e-4);
        assert_close(plan.output, want["output"].as_f64().unwrap(), 1e-4);
        assert_close(c.payroll + c.token_spend + c.risk_buffer + c.unspent, 900_000.0, 1e-12);
        assert_eq!(c.skew_tax, 0.0);
        assert_close(
            crate::overrun_chance(&parameters, plan.headcount, plan.tokens).unwrap(),
            0.05,
            1e-5,
        );
    }
}

/// No search: every headcount against a fine grid of demands.
fn best_on_a_grid(p: &Parameters) -> f64 {
    let team_output = |n: u64| {
        let bills =
            (0..700).map(|i| Bill::unchecked(p, p.risk_model, n, p.satiation() * 0.994f64.powi(i)));
        let mut fitting = bills.filter(|bill| bill.overrun_chance() <= p.overrun_risk);
        fitting.next().map_or(0.0, |bill| p.output(n as f64, bill.tokens()))
    };
    (1..=(p.budget / p.salary) as u64).map(team_output).fold(0.0, f64::max)
}

#[test]
fn the_plan_is_no_worse_than_a_grid_of_every_team() {
    for settings in [
        "risk_model=gamma usage_sd=90",
        "risk_model=gamma usage_sd=200 overrun_risk=0.1",
        "risk_model=gamma budget=100k usage_sd=60",
        "risk_model=gamma budget=200k shared_swing=0.6 overrun_risk=0.01",
        "risk_model=gamma budget=100k spend_cap=4000",
        "risk_model=lognormal budget=100k usage_sd=60 overrun_risk=0.3",
        "risk_model=lognormal budget=80k spend_cap=9000 regime=proportional usage_cv=3",
    ] {
        assert_matches_the_grid(&baseline(settings), settings);
    }
}

#[track_caller]
fn assert_matches_the_grid(p: &Parameters, case: &str) {
    let (plan, grid) = (solve(p).unwrap().plan, best_on_a_grid(p));
    assert!(plan.output >= grid * (1.0 - 1e-9), "{case}: {} against {grid}", plan.output);
    assert!(plan.output <= grid * 1.005, "{case}: {} against {grid}", plan.output);
}

fn observed(person_months: &[f64], settings: &str) -> Parameters {
    let usage_shape = UsageShape::of(person_months);
    Parameters { risk_model: RiskModel::Observed, usage_shape, ..baseline(settings) }
}

#[test]
fn an_observed_plan_is_no_worse_than_a_grid_of_every_team() {
    let mut rng = fastrand::Rng::with_seed(4);
    let heavy: Vec<f64> = (0..218).map(|_| log_normal(3.0, normal(&mut rng))).collect();
    let mostly_idle = [vec![0.0; 90], vec![1.0; 9], vec![30.0]].concat();
    for (person_months, settings) in [
        (&heavy[..], "usage_sd=100000"),
        (&heavy, "regime=proportional usage_cv=100 shared_swing=0.2"),
        (&heavy, "budget=300k spend_cap=9000"),
        (&heavy, "budget=100k spend_cap=9000 shared_swing=0.2"),
        (&mostly_idle, "budget=300k"),
        (&[0.9, 1.1], "budget=200k"),
        (&[1.0], "budget=200k shared_swing=0.2"),
    ] {
        assert_matches_the_grid(&observed(person_months, settings), settings);
    }
}

#[test]
fn equal_engineers_get_the_deterministic_plan() {
    let plan = solve(&observed(&[1.0; 100], "")).unwrap().plan;
    assert_eq!((plan.headcount, plan.costs.risk_buffer), (44, 0.0));
    assert_close(plan.tokens, 18.181818181818183, 1e-12);
}

#[test]
fn the_search_finds_the_best_of_a_large_team() {
    let p = baseline("risk_model=gamma budget=20M shared_swing=0.1");
    let best = (700..1300).filter_map(|n| Planner::new(&p).team(n)).map(|team| team.output);
    assert_close(solve(&p).unwrap().plan.output, best.fold(0.0, f64::max), 1e-6);
}

#[test]
fn with_no_spread_the_plan_is_the_deterministic_one() {
    let plan = solve(&baseline("risk_model=lognormal usage_sd=0")).unwrap().plan;
    assert_eq!((plan.headcount, plan.costs.risk_buffer), (44, 0.0));
    assert_close(plan.tokens, 18.181818181818183, 1e-12);
}

#[test]
fn free_tokens_buy_satiation_for_everyone() {
    let solution =
        solve(&baseline("risk_model=gamma token_price=0 spend_cap=10 shared_swing=0.2")).unwrap();
    assert_eq!((solution.plan.headcount, solution.plan.tokens), (60, 50.0));
    assert_eq!(solution.plan_overrun_risk, 0.0);
}

#[test]
fn a_cap_that_rules_out_an_overrun_leaves_demand_at_satiation() {
    // 58 × (15,000 + 500) = 899,000
    let solution = solve(&baseline("risk_model=gamma spend_cap=500")).unwrap();
    assert_eq!((solution.plan.headcount, solution.plan.demand), (58, 50.0));
    assert_eq!(solution.plan_overrun_risk, 0.0);
    assert_close(solution.cap.unwrap().blocked_share, 1.0 - 500.0 / 300.0 / 50.0, 1e-5);
}

#[test]
fn todays_demand_holds_still_under_a_cap() {
    // Exponential demand of mean 20, cut off at 20, has the mean 20·(1 − 1/e).
    let settings = "risk_model=gamma current_headcount=40 current_tokens=20 spend_cap=6000";
    let today = solve(&baseline(settings)).unwrap().current.unwrap();
    assert_close(today.tokens, 20.0 * (1.0 - (-1f64).exp()), 1e-9);
}

#[test]
fn outside_the_verified_range_there_is_no_number() {
    for settings in ["budget=1e12", "regime=proportional usage_cv=100"] {
        let outcome = solve(&baseline(&format!("risk_model=lognormal {settings}")));
        assert!(matches!(outcome, Err(NoPlan::Unverified(_))), "{settings}");
    }
}
