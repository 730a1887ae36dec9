//! What must hold for every scenario, written from the paper's equations.

use proptest::prelude::*;

use crate::math::special::normal_upper_quantile;
use crate::model::{Optimum, Parameters, Regime, RiskModel, optimum};
use crate::plan::{NoPlan, solve};
use crate::scenario::Key;
use crate::testing::{assert_close, seeded};

fn by_ratio(from: f64, to: f64) -> impl Strategy<Value = f64> {
    (from.ln()..to.ln()).prop_map(f64::exp)
}

/// Scenarios whose budget would pay up to `most_engineers`.
fn scenarios(most_engineers: f64, most_risk: f64) -> impl Strategy<Value = Parameters> {
    let risk = prop_oneof![by_ratio(1e-6, most_risk), 0.01..most_risk];
    let money = (by_ratio(1.2, most_engineers), by_ratio(1e3, 1e5), by_ratio(0.1, 3e3), risk);
    let usage = (any::<bool>(), by_ratio(0.5, 300.0), by_ratio(0.05, 6.0), by_ratio(0.1, 40.0));
    let production = (0.05..0.95, 0.05..0.95, by_ratio(1e-4, 0.1));
    (money, usage, production).prop_map(|(money, usage, production)| Parameters {
        budget: money.0 * money.1,
        salary: money.1,
        token_price: money.2,
        overrun_risk: money.3,
        regime: if usage.0 { Regime::Fixed } else { Regime::Proportional },
        usage_sd: usage.1,
        usage_cv: usage.2,
        usage_skew: usage.3,
        labor_elasticity: production.0,
        token_elasticity: production.1,
        friction: production.2,
        ..Parameters::BASELINE
    })
}

fn cost(p: &Parameters, n: f64, t: f64) -> f64 {
    let z = normal_upper_quantile(p.overrun_risk);
    let sigma = if p.regime == Regime::Fixed { p.usage_sd } else { p.usage_cv * t };
    let reserve = p.token_price * sigma * (z * n.sqrt() + p.usage_skew * (z * z - 1.0) / 6.0);
    n * p.salary + n * p.token_price * t + reserve
}

fn output(p: &Parameters, n: f64, t: f64) -> f64 {
    let (alpha, beta) = (p.labor_elasticity, p.token_elasticity);
    n.powf(alpha + beta) * t.powf(beta) * (-p.friction * t).exp()
}

/// Every allowed team with its best tokens and its output; up to 20,000 if there is no limit.
fn every_team(p: &Parameters) -> Vec<(u64, f64, f64)> {
    let most = p.max_headcount.unwrap_or(20_000);
    let satiation = p.token_elasticity / p.friction;
    let team = |headcount: u64| {
        let n = headcount as f64;
        let (empty, sated) = (cost(p, n, 0.0), cost(p, n, satiation));
        let tokens = if sated <= p.budget {
            satiation
        } else {
            satiation * (p.budget - empty) / (sated - empty)
        };
        (sated <= p.budget || empty < p.budget).then(|| (headcount, tokens, output(p, n, tokens)))
    };
    (p.min_headcount..=most).filter_map(team).collect()
}

/// The best of `teams`, unless the expansion says that its tokens cost nothing or less.
fn best_valid_team(p: &Parameters, teams: &[(u64, f64, f64)]) -> Option<(u64, f64, f64)> {
    let best = teams.iter().copied().max_by(|a, b| a.2.total_cmp(&b.2));
    best.filter(|&(n, t, _)| cost(p, n as f64, t) > n as f64 * p.salary)
}

/// The optimum, which may be missing only where the skew tax alone takes the whole budget.
fn checked_optimum(p: &Parameters) -> Option<Optimum> {
    let best = optimum(p);
    assert_eq!(best.is_none(), cost(p, 0.0, 0.0) >= p.budget, "{best:?}");
    best
}

/// Whether the scenario has what `failure` blames.
fn is_to_blame(p: &Parameters, failure: &NoPlan) -> bool {
    match *failure {
        NoPlan::BudgetTooSmall { headcount, needed } => {
            headcount == p.min_headcount && needed >= p.budget
        }
        // Only then is the skew tax negative.
        NoPlan::ApproximationFails { .. } => {
            p.risk_model.has_closed_form() && normal_upper_quantile(p.overrun_risk) < 1.0
        }
        NoPlan::CrossedLimits => p.max_headcount.is_some_and(|most| most < p.min_headcount),
        NoPlan::Unverified(_) => !p.risk_model.has_closed_form(),
        NoPlan::OutOfScale => {
            let mut figures = Key::numeric().filter_map(|key| p.get(key));
            figures.any(|figure| figure > 0.0 && !(1e-6..1e7).contains(&figure))
        }
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn the_plan_equals_a_search_of_every_headcount(
        p in scenarios(300.0, 0.5),
        limits in proptest::option::weighted(0.3, (1..60u64, 0..60u64)),
    ) {
        let (min_headcount, max_headcount) = limits.map_or((1, None), |(least, more)| (least, Some(least + more)));
        let p = Parameters { min_headcount, max_headcount, ..p };
        let teams = every_team(&p);
        let sound = best_valid_team(&p, &teams);
        let solution = solve(&p);
        prop_assert_eq!(solution.as_ref().ok().map(|it| it.plan.headcount), sound.map(|it| it.0));
        if let (Ok(solution), Some((_, tokens, top))) = (solution, sound) {
            assert_close(solution.plan.tokens, tokens, 1e-8);
            let range = solution.near_best.min_headcount..=solution.near_best.max_headcount;
            for (n, t, q) in teams {
                let is_near = q >= 0.99 * top && cost(&p, n as f64, t) > n as f64 * p.salary;
                prop_assert_eq!(range.contains(&n), is_near, "{} engineers", n);
            }
        }
    }

    #[test]
    fn the_costs_add_up_and_no_neighbour_does_better(p in scenarios(2e6, 0.5)) {
        let plan = match solve(&p) {
            Ok(solution) => solution.plan,
            Err(failure) => {
                prop_assert!(is_to_blame(&p, &failure), "{:?}", failure);
                prop_assert_eq!(best_valid_team(&p, &every_team(&p)), None, "{:?}", failure);
                return Ok(());
            }
        };
        let c = plan.costs;
        assert_close(c.payroll + c.token_spend + c.risk_buffer + c.skew_tax + c.unspent, p.budget, 1e-12);
        prop_assert!(c.payroll <= p.budget && c.unspent >= 0.0);
        let around = every_team(&Parameters {
            min_headcount: plan.headcount.saturating_sub(3).max(1),
            max_headcount: Some(plan.headcount + 3),
            ..p
        });
        prop_assert!(around.iter().any(|team| team.0 == plan.headcount));
        prop_assert!(around.iter().all(|team| team.2 <= plan.output * (1.0 + 1e-13)));
    }

    #[test]
    fn the_papers_conditions_hold_at_the_optimum(p in scenarios(2e6, 0.5)) {
        let p = Parameters { regime: Regime::Fixed, ..p };
        let Some(best) = checked_optimum(&p) else { return Ok(()) };
        let (n, t, z) = (best.headcount, best.tokens, normal_upper_quantile(p.overrun_risk));
        let (alpha, beta, lambda) = (p.labor_elasticity, p.token_elasticity, p.friction);
        let (price, salary, m) = (p.token_price, p.salary, alpha + beta);
        let buffer = z * price * p.usage_sd / (2.0 * n.sqrt());
        assert_close(cost(&p, n, t), p.budget, 1e-11);
        assert_close((beta / t - lambda) / price, m / (salary + price * t + buffer), 1e-8);
        assert_close(
            lambda * price * t * t + (lambda * salary + price * alpha) * t,
            beta * salary + buffer * (beta - lambda * t),
            1e-10,
        );
        let closed_form = price.powi(2) * best.output * m * (m * beta / (beta - lambda * t).powi(2) - 1.0)
            - price.powi(3) * best.shadow_price * z * p.usage_sd * n.sqrt() / 4.0;
        assert_close(best.hessian, closed_form, 1e-7);
        prop_assert!(best.hessian > 0.0);
    }

    #[test]
    fn the_derivatives_match_finite_differences(p in scenarios(1e4, 0.15)) {
        let Some(best) = checked_optimum(&p) else { return Ok(()) };
        prop_assume!(best.headcount > 0.5);
        let (n, t, h) = (best.headcount, best.tokens, 1e-3);
        let at = |f: &dyn Fn(f64, f64) -> f64, i: f64, j: f64| f(n * (1.0 + i * h), t * (1.0 + j * h));
        let g = |n, t| cost(&p, n, t);
        let l = |n, t| output(&p, n, t) - best.shadow_price * cost(&p, n, t);
        let g_n = (at(&g, 1.0, 0.0) - at(&g, -1.0, 0.0)) / (2.0 * h * n);
        let g_t = (at(&g, 0.0, 1.0) - at(&g, 0.0, -1.0)) / (2.0 * h * t);
        let l_nn = (at(&l, 1.0, 0.0) - 2.0 * l(n, t) + at(&l, -1.0, 0.0)) / (h * n).powi(2);
        let l_tt = (at(&l, 0.0, 1.0) - 2.0 * l(n, t) + at(&l, 0.0, -1.0)) / (h * t).powi(2);
        let l_nt = (at(&l, 1.0, 1.0) - at(&l, 1.0, -1.0) - at(&l, -1.0, 1.0) + at(&l, -1.0, -1.0))
            / (4.0 * h * h * n * t);
        assert_close(best.hessian, 2.0 * g_n * g_t * l_nt - g_n * g_n * l_tt - g_t * g_t * l_nn, 1e-4);
        let richer = optimum(&Parameters { budget: p.budget * (1.0 + 1e-7), ..p.clone() }).unwrap();
        assert_close(best.shadow_price, (richer.output - best.output) / (p.budget * 1e-7), 1e-4);
    }

    #[test]
    fn the_comparative_statics_have_the_papers_signs(p in scenarios(1e5, 0.15)) {
        let Some(before) = checked_optimum(&p) else { return Ok(()) };
        prop_assume!(before.headcount > 1.0);
        let raised = |key: Key| optimum(&p.with(key, p.get(key).unwrap() * 1.001).unwrap()).unwrap();
        if p.regime == Regime::Fixed {
            let wilder = raised(Key::UsageSd);
            prop_assert!(wilder.tokens > before.tokens && wilder.headcount < before.headcount);
            prop_assert!(raised(Key::UsageSkew).headcount < before.headcount);
            prop_assert!(raised(Key::Salary).headcount < before.headcount);
        } else {
            prop_assert!(raised(Key::UsageCv).tokens < before.tokens);
        }
        prop_assert!(raised(Key::Friction).tokens < before.tokens);
        prop_assert!(raised(Key::Budget).headcount > before.headcount);
        prop_assert!(raised(Key::TokenPrice).output < before.output);
        prop_assert!(raised(Key::OverrunRisk).output > before.output);
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn extreme_figures_give_a_sound_plan_or_a_true_reason_for_none(
        changes in proptest::collection::vec((any::<prop::sample::Index>(), -320..309i32, 0..3u8), 1..5),
        model in 0..8usize,
    ) {
        let risk_model = Parameters::BASELINE.risk_models().nth(model).unwrap_or(RiskModel::CornishFisher);
        let mut p = Parameters { risk_model, ..Parameters::BASELINE };
        let keys: Vec<Key> = Key::all().filter(|key| *key != Key::RiskModel).collect();
        for (key, exponent, damping) in changes {
            let (key, exponent) = (*key.get(&keys), exponent / 10i32.pow(damping.into()));
            let _ = p.put(key, (key.clamp(10f64.powi(exponent))).into());
        }
        match solve(&p) {
            Ok(solution) => {
                let (plan, c) = (solution.plan, solution.plan.costs);
                prop_assert!(plan.tokens > 0.0 && plan.output.is_finite(), "{:?}", plan);
                prop_assert!(c.payroll <= p.budget * (1.0 + 1e-12), "{:?}", plan);
                prop_assert!(c.risk_buffer.is_finite() && solution.satiation.is_finite(), "{:?}", solution);
            }
            Err(failure) => prop_assert!(is_to_blame(&p, &failure), "{:?} for {:?}", failure, p),
        }
    }
}
