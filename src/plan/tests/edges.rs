//! Known answers, edge cases and warnings under the paper's model.

use crate::plan::{NoPlan, solve};
use crate::risk::overrun_chance;
use crate::testing::{assert_close, baseline, reference};

fn codes(settings: &str) -> Vec<&'static str> {
    solve(&baseline(settings)).unwrap().warnings.iter().map(|warning| warning.code).collect()
}

#[test]
fn every_reference_case_matches() {
    for (parameters, want) in reference("solve") {
        let got = serde_json::to_value(solve(&parameters).unwrap()).unwrap();
        for field in [
            "/optimum/headcount",
            "/optimum/tokens",
            "/optimum/output",
            "/optimum/shadow_price",
            "/plan/headcount",
            "/plan/tokens",
            "/plan/output",
            "/plan/costs/payroll",
            "/plan/costs/token_spend",
            "/plan/costs/risk_buffer",
            "/plan/costs/skew_tax",
        ] {
            let [got, want] = [&got, &want].map(|it| it.pointer(field).unwrap().as_f64().unwrap());
            assert_close(got, want, 1e-9);
        }
        // The reference gives this one to the nearest thousandth.
        let [unspent, wanted] =
            [&got, &want].map(|it| it["plan"]["costs"]["unspent"].as_f64().unwrap());
        assert!((unspent - wanted).abs() < 5e-4, "{unspent} against {wanted}");
        assert_eq!(got["near_best"]["min_headcount"], want["near_best"][0]);
        assert_eq!(got["near_best"]["max_headcount"], want["near_best"][1]);
    }
}

#[test]
fn the_deterministic_optimum_is_the_one_with_no_spread() {
    for settings in ["", "regime=proportional", "risk_model=gamma shared_swing=0.2"] {
        let point = solve(&baseline(settings)).unwrap().deterministic;
        assert_close(point.headcount, 44.41874542459709, 1e-12);
        assert_close(point.tokens, 17.53905296791061, 1e-12);
    }
}

#[test]
fn no_plan_names_the_budget_that_has_one() {
    // 15,000 + 1.6448536 × 6,000 + 3,411.087
    let Err(NoPlan::BudgetTooSmall { needed, .. }) = solve(&baseline("budget=20k")) else {
        panic!()
    };
    assert_close(needed, 28_280.208_7, 1e-8);
    for settings in [
        "",
        "min_headcount=70",
        "regime=proportional",
        "token_price=0",
        "risk_model=gamma regime=proportional",
    ] {
        let with_budget = |budget: f64| solve(&baseline(&format!("{settings} budget={budget:.7}")));
        let Err(NoPlan::BudgetTooSmall { needed, .. }) = with_budget(100.0) else {
            panic!("{settings}")
        };
        assert!(with_budget(needed + 0.01).is_ok(), "{settings}");
        let just_short = with_budget(needed - 0.01);
        assert!(matches!(just_short, Err(NoPlan::BudgetTooSmall { .. })), "{settings}");
    }
}

#[test]
fn a_negative_token_bill_is_no_plan() {
    let failure = solve(&baseline("overrun_risk=0.5 usage_sd=200 usage_skew=50")).unwrap_err();
    assert!(matches!(failure, NoPlan::ApproximationFails { .. }));
    assert!(failure.to_string().contains("gamma"));
}

#[test]
fn a_budget_of_exactly_twelve_salaries_pays_twelve() {
    let solution = solve(&baseline("token_price=0 salary=8333.33 budget=99999.96")).unwrap();
    assert_eq!(solution.plan.headcount, 12);
}

#[test]
fn other_teams_get_their_own_chance() {
    let chance = |settings, headcount, tokens| {
        overrun_chance(&baseline(settings), headcount, tokens).unwrap()
    };
    assert_close(chance("", 41, 17.75574799489718), 0.05, 1e-9);
    assert_eq!(chance("", 55, 20.0), 1.0);
    assert_eq!(chance("", 61, 0.0), 1.0);
    assert_eq!(chance("usage_sd=0", 44, 18.0), 0.0);
    assert_eq!(chance("usage_sd=0", 44, 18.5), 1.0);
    // With no skew the bill is normal, and this team's mean is the budget.
    assert_close(chance("usage_skew=0", 40, 25.0), 0.5, 1e-12);
}

#[test]
fn each_warning_has_its_case() {
    assert_eq!(codes(""), [""; 0]);
    assert_eq!(codes("usage_skew=7"), ["approximation"]);
    assert_eq!(codes("usage_sd=60"), ["impossible-moments"]);
    assert_eq!(codes("token_price=4"), ["near-satiation"]);
    assert!(
        codes("risk_model=gamma budget=200k token_price=838 usage_sd=120")
            .contains(&"mean-over-budget")
    );
    assert_eq!(codes("current_tokens=51"), ["past-satiation"]);
    assert_eq!(codes("current_tokens=50"), [""; 0]);
    assert_eq!(codes("max_headcount=24"), ["headcount-limit"]);
    assert_eq!(codes("max_headcount=41"), [""; 0]);
    assert_eq!(codes("budget=110k"), ["rounding"]);
    let ignored = solve(&baseline("shared_swing=20%")).unwrap().warnings.remove(0);
    assert_eq!(ignored.code, "ignored-input");
    assert!(ignored.message.contains("12.8%"), "{}", ignored.message);
}
