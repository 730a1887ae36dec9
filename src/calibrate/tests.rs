use super::backtest::Backtest;
use super::simulated::{Team, usage_of};
use super::{Calibration, CalibrationError, Choices, Fits, Observed};
use crate::model::{Regime, RiskModel};
use crate::risk::Bill;
use crate::scenario::{Key, Notation, Origin, Scenario, Setting, examples, setting, show};
use crate::testing::{assert_close, reference, scenario};
use crate::usage::{self, ReadOptions, Source};

fn export(table: &str) -> Observed {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("usage.csv");
    std::fs::write(&path, table).unwrap();
    usage::read(&[Source::Path(path)], &ReadOptions::default(), &|_, _| true).unwrap().into()
}

/// One month, with a row for each person.
fn month_of(header: &str, cells: impl IntoIterator<Item = impl std::fmt::Display>) -> Observed {
    let rows: String =
        (0..).zip(cells).map(|(at, cells)| format!("p{at},2025-11,{cells}\n")).collect();
    export(&format!("user,month,{header}\n{rows}"))
}

/// A mean of 200 MTok and an sd of 100, at $0.50.
fn priced() -> Observed {
    month_of("mtok,cost", ["100,50", "200,100", "300,150"])
}

fn spend_only() -> Observed {
    month_of("cost", [100, 200, 300])
}

/// 120 people, of whom a quarter spend $2,000 and the rest $400: $96,000 in all.
fn large_team() -> Observed {
    month_of("cost", (0..120).map(|at| if at < 30 { 2000 } else { 400 }))
}

fn swinging() -> Observed {
    Team { people: 60, swing: 0.3, ..Team::default() }.simulate(1).into()
}

fn settings(text: &str) -> Vec<Setting> {
    text.split_whitespace().map(|it| it.parse().unwrap()).collect()
}

fn calibrated(base: &str, stated: &str, observed: Observed) -> Calibration {
    on_top_of(&scenario(base), stated, observed, false)
}

fn on_top_of(base: &Scenario, stated: &str, observed: Observed, is_refresh: bool) -> Calibration {
    Calibration::new(
        base,
        &settings(stated),
        None,
        Some(observed),
        Choices { is_refresh, restates: true, ..Choices::default() },
    )
    .unwrap()
}

/// Makes the `edits` to an earlier calibration's scenario, and refreshes it.
fn refreshed(earlier: &Calibration, edits: &str, observed: Observed) -> Calibration {
    let mut base = earlier.scenario.clone();
    setting::apply(&mut base, &settings(edits)).unwrap();
    on_top_of(&base, "", observed, true)
}

#[track_caller]
fn assert_values(calibration: &Calibration, values: &[(Key, f64)]) {
    for (key, want) in values {
        assert_close(calibration.scenario.parameters.get(*key).unwrap(), *want, 1e-9);
    }
}

/// A token figure in money, with its range.
fn in_money(calibration: &Calibration, key: Key) -> String {
    let (scenario, units) = (&calibration.scenario, calibration.scenario.units(None));
    let range = show::range(scenario, key, &units).map(|range| format!(" in {range}"));
    show::input(scenario, key, &units) + &range.unwrap_or_default()
}

fn warns(calibration: &Calibration, code: &str) -> bool {
    calibration.warnings.iter().any(|warning| warning.code == code)
}

#[test]
fn every_reference_fit_matches() {
    for (_, want) in reference("mean_p90") {
        let got = serde_json::json!(Fits::of(
            want["mean"].as_f64().unwrap(),
            want["p90"].as_f64().unwrap()
        ));
        for (family, figure) in
            [("gamma", "cv"), ("gamma", "skew"), ("lognormal", "cv"), ("lognormal", "skew")]
        {
            assert_eq!(got[family].is_null(), want[family].is_null());
            assert_close(
                got[family][figure].as_f64().unwrap_or(0.0),
                want[family][figure].as_f64().unwrap_or(0.0),
                1e-9,
            );
        }
    }
}

#[test]
fn figures_that_nothing_fits_are_explained() {
    let problem = |mean, p90| {
        let figures = Some(Fits::of(mean, p90));
        match Calibration::new(&scenario(""), &[], figures, None, Choices::default()) {
            Err(CalibrationError::NoFit(problem)) => problem,
            other => panic!("{other:?}"),
        }
    };
    assert!(problem(10.0, 31.0).contains("3.025 times for a gamma and 2.273"));
    assert!(problem(12.0, 6.0).contains("swapped"));
}

#[test]
fn a_gain_and_a_satiation_set_the_production_function() {
    let (stated, fits) = (settings("doubling_gain=40% satiation=100"), Some(Fits::of(6.0, 12.0)));
    let p = Calibration::new(&scenario(""), &stated, fits, None, Choices::default())
        .unwrap()
        .scenario
        .parameters;
    assert_close(p.token_elasticity, 0.485_426_827, 1e-8);
    assert_close(p.friction, 0.004_854_268_27, 1e-8);
    assert_eq!((p.regime, (p.usage_skew * 100.0).round()), (Regime::Proportional, 150.0));
}

#[test]
fn published_figures_alone_bring_no_typical_values() {
    let (stated, fits) = (settings("doubling_gain=40%"), Some(Fits::of(6.0, 12.0)));
    let calibration =
        Calibration::new(&scenario(""), &stated, fits, None, Choices::default()).unwrap();
    assert_values(
        &calibration,
        &[(Key::TokenPrice, 300.0), (Key::Friction, 0.008), (Key::Budget, 900e3)],
    );
    assert_eq!(
        [Key::UsageCv, Key::Regime, Key::DoublingGain, Key::Satiation]
            .map(|key| calibration.scenario.origin(key).name()),
        ["published", "published", "yours", "example"]
    );
    assert!(warns(&calibration, "illustrative-base"));
}

#[test]
fn usage_gives_levels_and_the_typical_guesses_at_its_price() {
    let calibration = calibrated("", "", priced());
    assert_values(
        &calibration,
        &[
            (Key::TokenPrice, 0.5),
            (Key::CurrentHeadcount, 3.0),
            (Key::CurrentTokens, 200.0),
            (Key::UsageCv, 0.5),
            (Key::UsageSd, 100.0),
            (Key::DoublingGain, 0.1),
            (Key::Satiation, 4000.0),
            (Key::LaborElasticity, 0.86),
            (Key::SpendGrowth, 0.07),
        ],
    );
    assert_eq!(in_money(&calibration, Key::Satiation), "$2,000 in $600 to $15,000");
    assert_eq!(in_money(&calibration, Key::DoublingGain), "10% in 1% to 25%");
    let scenario = &calibration.scenario;
    for (source, keys) in [
        (
            "measured",
            &[Key::TokenPrice, Key::CurrentHeadcount, Key::CurrentSpend, Key::UsageCv][..],
        ),
        (
            "assumed",
            &[Key::Budget, Key::Regime, Key::DoublingGain, Key::Satiation, Key::SpendGrowth],
        ),
        ("example", &[Key::Salary, Key::OverrunRisk]),
    ] {
        keys.iter().for_each(|key| assert_eq!(scenario.origin(*key).name(), source, "{key}"));
    }
    assert_eq!(scenario.notation(Key::CurrentTokens), Some(Notation::Money));
    assert_eq!(scenario.notes, "Measured from the tokens of 3 people, 2025-11.");
    let codes: Vec<_> = calibration.warnings.iter().map(|warning| warning.code).collect();
    assert_eq!(codes, ["few-people", "assumed-satiation", "illustrative-base"]);
}

#[test]
fn satiation_does_not_follow_usage() {
    let calibration = calibrated("", "", month_of("cost", [3000, 5000]));
    assert_eq!(in_money(&calibration, Key::Satiation), "$2,000 in $600 to $15,000");
    assert!(warns(&calibration, "past-satiation"));
}

#[test]
fn what_the_user_states_wins_and_has_no_origin_or_range() {
    let stated = "satiation=60 doubling_gain=20% token_price=2 budget=1M salary=15k";
    let calibration = on_top_of(&examples::typical(), stated, priced(), false);
    let values = [
        (Key::Satiation, 60.0),
        (Key::DoublingGain, 0.2),
        (Key::TokenPrice, 2.0),
        (Key::Budget, 1e6),
    ];
    assert_values(&calibration, &values);
    assert_values(&calibration, &[(Key::CurrentTokens, 200.0)]);
    let scenario = &calibration.scenario;
    for (key, _) in values {
        assert_eq!(
            (scenario.origin(key), scenario.parameters.range(key)),
            (Origin::Typed, None),
            "{key}"
        );
    }
    assert!(warns(&calibration, "past-satiation"));
    assert!(!warns(&calibration, "illustrative-base") && !warns(&calibration, "assumed-satiation"));
}

#[test]
fn a_gain_or_a_satiation_from_its_flag_leaves_the_other_typical() {
    let with = |stated| calibrated("", stated, priced());
    let guesses =
        |it: Calibration| [Key::DoublingGain, Key::Satiation].map(|key| in_money(&it, key));
    let gain = with("doubling_gain=20%");
    assert_eq!(guesses(gain), ["20%", "$2,000 in $600 to $15,000"]);
    let satiation = with("satiation=900");
    assert_eq!(guesses(satiation), ["10% in 1% to 25%", "$450"]);
}

#[test]
fn stated_money_is_read_at_the_measured_price_and_may_be_a_range() {
    let calibration = calibrated("", "satiation=$1000..$3000 current_spend=80", priced());
    assert_eq!(in_money(&calibration, Key::Satiation), "$2,000 in $1,000 to $3,000");
    assert_values(&calibration, &[(Key::CurrentTokens, 160.0)]);
}

#[test]
fn the_users_own_satiation_survives_a_typical_gain() {
    let calibration = calibrated("satiation=700", "", priced());
    assert_values(&calibration, &[(Key::Satiation, 700.0), (Key::DoublingGain, 0.1)]);
}

#[test]
fn the_price_assumed_for_spend_changes_no_figure_in_money() {
    let money = |calibration: Calibration| {
        assert!(!warns(&calibration, "assumed-price"));
        let (p, plan) =
            (calibration.scenario.parameters, calibration.solution.unwrap().unwrap().plan);
        let tokens = [p.current_tokens.unwrap(), p.usage_sd, p.satiation(), plan.tokens];
        [
            tokens.map(|tokens| tokens * p.token_price).to_vec(),
            vec![p.budget, plan.headcount as f64],
        ]
        .concat()
    };
    let assumed = calibrated("", "", large_team());
    assert_values(&assumed, &[(Key::TokenPrice, 0.7), (Key::CurrentSpend, 800.0)]);
    assert_eq!(assumed.scenario.origin(Key::TokenPrice), Origin::Published);
    let at_40 = money(calibrated("", "token_price=40", large_team()));
    money(assumed).into_iter().zip(at_40).for_each(|(got, want)| assert_close(got, want, 1e-6));
}

#[test]
fn tokens_alone_warn_of_the_price_unless_it_is_the_users() {
    let tokens = || month_of("mtok", [100, 200, 300]);
    let assumed = calibrated("", "", tokens());
    assert_values(&assumed, &[(Key::CurrentTokens, 200.0), (Key::CurrentSpend, 140.0)]);
    assert!(warns(&assumed, "assumed-price"));
    let own = calibrated("token_price=4", "", tokens());
    assert_values(&own, &[(Key::CurrentSpend, 800.0)]);
    assert!(!warns(&own, "assumed-price"));
}

#[test]
fn requests_and_doubtful_tokens_give_a_spread_and_no_level() {
    let doubtful = || month_of("tokens,cost", ["100,50", "200,100", "300,150"]);
    for base in [scenario(""), examples::typical()] {
        for observed in [month_of("requests", [100, 200, 300]), doubtful()] {
            let calibration = on_top_of(&base, "", observed, false);
            assert_values(&calibration, &[(Key::UsageCv, 0.5), (Key::TokenPrice, 0.7)]);
            let p = &calibration.scenario.parameters;
            assert_eq!((p.current_tokens, p.budget), (None, base.parameters.budget));
            assert!(calibration.solution.is_none() && warns(&calibration, "illustrative-base"));
        }
    }
    assert!(warns(&calibrated("", "", doubtful()), "assumed-price"));
    assert!(warns(&calibrated("", "token_price=0", spend_only()), "no-price"));
}

#[test]
fn an_examples_budget_becomes_the_least_that_todays_team_needs() {
    // No skew: 3 × 15,000 + 3 × 100 + 1.64485 × 50 × √3.
    let budget = calibrated("", "", priced()).scenario.parameters.budget;
    assert_close(budget, 45_442.45, 1e-6);
    assert_values(&calibrated("budget=80k", "", priced()), &[(Key::Budget, 80e3)]);
}

#[test]
fn todays_spend_adds_up_to_the_latest_bill_with_its_machines() {
    let with_bot = |cost: u32| {
        let rows = "a,2025-10,100,200\nb,2025-10,100,200\na,2025-11,100,40\nb,2025-11,100,50";
        calibrated(
            "",
            "",
            export(&format!("user,month,mtok,cost\n{rows}\nci[bot],2025-11,100,{cost}\n")),
        )
    };
    let (small, large) = (with_bot(8), with_bot(30));
    assert_values(&small, &[(Key::CurrentSpend, 49.0), (Key::TokenPrice, 0.996)]);
    assert_values(&large, &[(Key::CurrentSpend, 60.0), (Key::CurrentHeadcount, 2.0)]);
    assert!(warns(&large, "beyond-caps") && !warns(&small, "beyond-caps"));
}

#[test]
fn tokens_with_no_cost_count_at_the_measured_price() {
    let calibration = calibrated("", "", month_of("mtok,cost", ["100,50", "300,"]));
    assert_values(&calibration, &[(Key::CurrentSpend, 100.0)]);
}

#[test]
fn totals_alone_give_a_level_once_there_is_a_headcount() {
    let totals = || export("user,month,cost\nci[bot],2025-11,900\n");
    assert!(warns(&calibrated("", "", totals()), "no-headcount"));
    assert_values(&calibrated("", "current_headcount=9", totals()), &[(Key::CurrentSpend, 100.0)]);
}

#[test]
fn engineers_missing_from_the_export_count_as_zero() {
    for calibration in [
        calibrated("", "current_headcount=6", spend_only()),
        calibrated("current_headcount=6", "", spend_only()),
    ] {
        // 0, 0, 0, 1, 2 and 3 times the mean: Σd² = 8 and Σd³ = 6.
        let (cv, skew) = (1.6f64.sqrt(), (8.0f64 / 6.0).powf(-1.5) * 30f64.sqrt() / 4.0);
        let spread = [(Key::UsageCv, cv), (Key::UsageSkew, skew), (Key::UsageSd, cv * 100.0 / 0.7)];
        assert_values(&calibration, &spread);
        assert_values(&calibration, &[(Key::CurrentHeadcount, 6.0), (Key::CurrentSpend, 100.0)]);
        assert!(warns(&calibration, "headcount-differs"));
        assert_eq!(calibration.observed.unwrap().measured.cv, Some(0.5));
    }
    let smaller = calibrated("", "current_headcount=2", spend_only());
    assert_values(&smaller, &[(Key::CurrentSpend, 300.0), (Key::UsageCv, 0.5)]);
    assert!(!warns(&calibrated("", "current_headcount=3", spend_only()), "headcount-differs"));
}

#[test]
fn the_shape_is_stored_with_the_missing_as_zeros() {
    let steps = |stated| {
        let shape = calibrated("", stated, large_team()).scenario.parameters.usage_shape;
        shape.map(|shape| shape.steps().to_vec())
    };
    assert_eq!(steps("").unwrap(), [(0.5, 90), (2.5, 30)]);
    assert_eq!(steps("current_headcount=240").unwrap(), [(0.0, 120), (1.0, 90), (5.0, 30)]);
    assert_eq!(steps("current_headcount=1000000000"), None);
}

#[test]
fn a_shape_needs_enough_person_months_and_people() {
    for (people, months, has_shape) in [(20, 5, true), (99, 1, false), (19, 12, false)] {
        let usage = usage_of(&vec![(1..=people).map(f64::from).collect(); months]);
        let p = calibrated("", "", usage.into()).scenario.parameters;
        assert_eq!((p.usage_shape.is_some(), p.risk_model), (has_shape, RiskModel::CornishFisher));
    }
}

#[test]
fn a_measured_swing_brings_a_risk_model_that_uses_it() {
    let first = calibrated("", "", swinging());
    let p = &first.scenario.parameters;
    assert!(p.shared_swing > 0.15 && p.risk_model == RiskModel::Observed);
    assert_eq!(first.scenario.origin(Key::RiskModel), Origin::Assumed);
    assert!(warns(&calibrated("", "risk_model=cornish_fisher", swinging()), "ignored-input"));

    let typed = refreshed(&first, "risk_model=cornish_fisher shared_swing=5%", swinging());
    let p = &typed.scenario.parameters;
    assert_eq!((p.risk_model, p.shared_swing), (RiskModel::CornishFisher, 0.05));
}

#[test]
fn observed_replaces_only_a_gamma_that_the_user_did_not_choose() {
    let model = |calibration: Calibration| calibration.scenario.parameters.risk_model;
    assert_eq!(model(on_top_of(&examples::typical(), "", large_team(), true)), RiskModel::Observed);
    assert_eq!(model(calibrated("risk_model=gamma", "", large_team())), RiskModel::Gamma);
    assert_eq!(model(calibrated("", "risk_model=observed", large_team())), RiskModel::Observed);
}

#[test]
fn observed_is_never_left_without_a_shape() {
    let stated = settings("risk_model=observed");
    assert!(
        Calibration::new(&scenario(""), &stated, None, Some(priced()), Choices::default()).is_err()
    );
    let smaller = refreshed(&calibrated("", "risk_model=observed", large_team()), "", priced());
    let p = &smaller.scenario.parameters;
    assert_eq!((&p.usage_shape, p.risk_model), (&None, RiskModel::Gamma));
    assert!(warns(&smaller, "shape-dropped"));
}

#[test]
fn a_fixed_verdict_keeps_gamma() {
    let fixed = Team { growth: 5.0, exponent: 0.0, ..Team::default() }.simulate(1).into();
    let p = on_top_of(&examples::typical(), "", fixed, false).scenario.parameters;
    assert_eq!((p.regime, p.risk_model), (Regime::Fixed, RiskModel::Gamma));
    assert_close(p.usage_sd, 110.0, 0.05);
}

#[test]
fn a_refresh_replaces_what_is_measured_and_holds_money_still() {
    let first = calibrated("", "", spend_only());
    let edits =
        "satiation=$900..$3000..$5000 doubling_gain=2%..12% spend_growth=9% max_headcount=9";
    let second = refreshed(&first, edits, month_of("mtok,cost", ["100,200", "500,1000"]));
    let budget = first.scenario.parameters.budget;
    assert_values(
        &second,
        &[
            (Key::TokenPrice, 2.0),
            (Key::CurrentSpend, 600.0),
            (Key::CurrentHeadcount, 2.0),
            (Key::Budget, budget),
            (Key::SpendGrowth, 0.09),
            (Key::MaxHeadcount, 9.0),
        ],
    );
    assert_eq!(in_money(&second, Key::Satiation), "$3,000 in $900 to $5,000");
    assert_eq!(in_money(&second, Key::DoublingGain), "10% in 2% to 12%");
    let untouched = refreshed(&first, "", priced());
    assert_eq!(in_money(&untouched, Key::Satiation), "$2,000 in $600 to $15,000");
}

#[test]
fn a_typed_price_gives_way_only_to_the_first_import() {
    let first = calibrated("", "token_price=4", spend_only());
    assert_values(&refreshed(&first, "", spend_only()), &[(Key::TokenPrice, 4.0)]);
    assert_values(
        &refreshed(&first, "", priced()),
        &[(Key::TokenPrice, 4.0), (Key::CurrentSpend, 100.0)],
    );
    assert_values(
        &on_top_of(&scenario("token_price=4"), "", priced(), true),
        &[(Key::TokenPrice, 0.5)],
    );
}

#[test]
fn a_cap_in_force_gives_the_demand_behind_the_bill_and_keeps_the_shape() {
    let first = calibrated("", "risk_model=gamma", large_team());
    let under_cap =
        |most: u32| refreshed(&first, "spend_cap=1000", month_of("cost", [450, 1500 - most, most]));
    let capped = under_cap(1050);
    let (p, earlier) = (&capped.scenario.parameters, &first.scenario.parameters);
    assert_eq!((&p.usage_shape, p.usage_cv), (&earlier.usage_shape, earlier.usage_cv));
    let bill = Bill::from_demand(p, p.risk_model, 3, p.current_tokens.unwrap()).unwrap();
    assert_close(bill.tokens() * p.token_price, 650.0, 1e-9);
    assert!(p.get(Key::CurrentSpend).unwrap() > 800.0 && warns(&capped, "cap-in-force"));

    let passed = under_cap(1051);
    assert_values(&passed, &[(Key::CurrentSpend, 650.0)]);
    assert!(
        passed.scenario.parameters.usage_cv != earlier.usage_cv && !warns(&passed, "cap-in-force")
    );
}

#[test]
fn the_demand_behind_a_cap_matches_the_exponential_by_hand() {
    // A cv of 1 makes demand exponential, and a mean of 1,000 capped there bills 1,000 (1 − 1/e).
    let base = "regime=proportional usage_cv=1 spend_cap=1000";
    let billed = -1000.0 * (-1f64).exp_m1();
    let calibration = calibrated(base, "", month_of("cost", [billed - 100.0, billed + 100.0]));
    assert_values(&calibration, &[(Key::CurrentSpend, 1000.0), (Key::UsageCv, 1.0)]);
    let all_at_cap = calibrated(base, "", month_of("cost", [1010, 1020]));
    assert_values(&all_at_cap, &[(Key::CurrentSpend, 1015.0)]);
}

#[test]
fn a_cap_does_not_keep_an_examples_spread() {
    let calibration = calibrated("", "spend_cap=5000", spend_only());
    assert_values(&calibration, &[(Key::UsageCv, 0.5)]);
    assert_eq!(calibration.scenario.parameters.regime, Regime::Proportional);
}

#[test]
fn the_notes_keep_the_users_lines_and_the_latest_measurement() {
    let mut first = calibrated("", "", priced());
    first.scenario.notes += "\nMeasured from the spend of June, by Ann.\nMeasured: usage_cv 0.5.";
    assert_eq!(
        refreshed(&first, "", swinging()).scenario.notes,
        "Measured from the spend of June, by Ann.\n\
         Measured from the tokens of 60 people, 2025-01 to 2025-12."
    );
}

#[test]
fn gamma_usage_crosses_the_gamma_line_as_often_as_promised() {
    let observed = Observed::from(Team { people: 2000, ..Team::default() }.simulate(1));
    let backtest = Backtest::of(&observed.measured, 40, 0.05).unwrap();
    assert_close(backtest.crossed(RiskModel::Gamma).unwrap(), 0.05, 0.04);
    assert_close(backtest.crossed(RiskModel::CornishFisher).unwrap(), 0.05, 0.04);
}
