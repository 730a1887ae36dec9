use super::frontier::FrontierStudy;
use super::overrun::{OverrunStudy, Role, Subject};
use super::seek::seek;
use super::sensitivity::{Count, Rank, Sensitivity, sensitivity};
use super::sweep::{Axis, SweepError, sweep};
use super::sweep_lines::{self, SweepLine, SweepRange};
use super::teams::{TeamsStudy, lean_and_large};
use super::{Measure, NO_PROGRESS, Outcome};
use crate::model::{RiskModel, optimum};
use crate::plan::solve;
use crate::scenario::Key;
use crate::testing::{assert_close, baseline};

#[test]
fn a_sweep_passes_through_known_plans_and_leaves_gaps() {
    let p = baseline("");
    let axes = [
        Axis::logarithmic(Key::Budget, 4e3, 9e5, 3).unwrap(),
        Axis::linear(Key::UsageSd, 20.0, 60.0, 2).unwrap(),
    ];
    let points: Vec<_> = sweep(&p, &axes).unwrap().collect();
    let plans: Vec<_> = points.iter().map(|point| point.plan.map(|plan| plan.headcount)).collect();
    assert_eq!(plans, [None, None, Some(2), Some(1), Some(41), Some(35)]);
    assert_eq!(points[2].inputs, [(Key::Budget, 60_000.0), (Key::UsageSd, 20.0)]);
}

#[test]
fn a_swept_satiation_holds_whatever_the_other_axis_does() {
    let p = baseline("token_price=0");
    let axes = [
        Axis::linear(Key::Satiation, 70.0, 70.0, 2).unwrap(),
        Axis::linear(Key::DoublingGain, 0.1, 0.5, 2).unwrap(),
    ];
    let points: Vec<_> = sweep(&p, &axes).unwrap().collect();
    assert_eq!(points.len(), 4);
    points.iter().for_each(|point| assert_close(point.plan.unwrap().tokens, 70.0, 1e-12));
}

#[test]
fn impossible_sweeps_are_refused_before_any_work() {
    let (p, axis) = (baseline(""), |key, steps| Axis::linear(key, 0.1, 0.5, steps));
    assert_eq!(axis(Key::Budget, usize::MAX), Err(SweepError::TooManyPoints));
    let large = [axis(Key::Budget, 1001).unwrap(), axis(Key::Salary, 1001).unwrap()];
    assert_eq!(sweep(&p, &large).err(), Some(SweepError::TooManyPoints));
    let twins = [axis(Key::Friction, 2).unwrap(), axis(Key::Satiation, 2).unwrap()];
    assert!(matches!(sweep(&p, &twins).err(), Some(SweepError::SameKey(..))));
    assert_eq!(
        Axis::logarithmic(Key::UsageSd, 0.0, 1.0, 3),
        Err(SweepError::LogOfZero(Key::UsageSd))
    );
}

#[test]
fn volatility_raises_tokens_under_one_regime_and_lowers_them_under_the_other() {
    let tracks = ["", "regime=proportional"]
        .map(|settings| SweepLine { name: String::new(), parameters: baseline(settings) });
    let axis = SweepRange::around(Key::UsageSd, &tracks[0].parameters).axis(20, None);
    let lines = sweep_lines::run(&tracks, &[axis], Outcome::of, NO_PROGRESS).unwrap();
    let tokens =
        |line: usize| lines[line].iter().map(|point| point.measure(Measure::Tokens).unwrap());
    assert!(tokens(0).count() > 10 && tokens(1).count() > 10);
    assert!(tokens(0).is_sorted_by(|a, b| a < b));
    assert!(tokens(1).is_sorted_by(|a, b| a > b));
}

#[test]
fn every_key_has_a_default_range_that_holds_its_value() {
    let p = baseline("");
    for key in Key::numeric().filter(|key| *key != Key::MinHeadcount) {
        let stretch = SweepRange::around(key, &p);
        assert!(p.get(key).is_none_or(|value| stretch.holds(value)), "{key}");
        assert!(stretch.axis(60, None).values.len() > 20, "{key}");
    }
}

#[test]
fn regret_is_what_keeping_the_plan_loses() {
    let effects = sensitivity(&baseline(""), 0.1).unwrap();
    let effect = |key| effects.iter().find(|effect| effect.key == key).unwrap();
    assert!(matches!(effects[0].key, Key::Budget | Key::Salary));
    assert!(effects.iter().all(|effect| effect.key != Key::UsageCv));
    assert_eq!((effect(Key::Budget).down.value, effect(Key::Budget).up.value), (810e3, 990e3));
    assert!(effect(Key::Efficiency).up.regret.unwrap() < 1e-12);
    // With 90,000 less, the 41 engineers lose 90,000 / (41 × 300) MTok each.
    let tokens: f64 = 17.75574799489718 - 90_000.0 / 12_300.0;
    let kept = 41.0 * tokens.powf(0.4) * (-0.008 * tokens).exp();
    let down = effect(Key::Budget).down;
    assert_close(down.regret.unwrap(), 1.0 - kept / down.plan.unwrap().output, 1e-9);
}

#[test]
fn sensitivity_keeps_inputs_in_range_and_owns_up_to_a_lost_plan() {
    let effects = sensitivity(&baseline("labor_elasticity=0.95 token_price=4"), 0.1).unwrap();
    let effect = |key| effects.iter().find(|effect| effect.key == key).unwrap();
    assert_eq!(effect(Key::LaborElasticity).up.value, 0.999);
    assert_eq!(effect(Key::Budget).down.regret, None);
}

#[test]
fn bars_never_set_a_fraction_against_a_whole_team() {
    for settings in [
        "risk_model=gamma regime=proportional usage_cv=1 budget=100k spend_cap=8000",
        "risk_model=lognormal spend_cap=15000 usage_sd=100 budget=60k",
        "risk_model=gamma usage_sd=5 budget=100k spend_cap=500",
        "risk_model=gamma budget=210k spend_cap=15k",
    ] {
        let p = baseline(settings);
        let plan = solve(&p).unwrap().plan;
        let study = Sensitivity::of(&p, &plan, 0.1, Count::Fractions, NO_PROGRESS).unwrap();
        for shift in study.effects.iter().flat_map(|effect| [effect.down, effect.up]) {
            let want = shift.plan.unwrap().tokens - plan.tokens;
            assert_eq!(
                study.change(&shift, Rank::Effect(Measure::Tokens)),
                Some(want),
                "{settings}"
            );
        }
    }
}

#[test]
fn under_a_named_model_a_chart_falls_smoothly_where_the_plans_do_not() {
    let parameters = baseline("risk_model=gamma shared_swing=20% spend_cap=15k");
    let axes = [Axis::linear(Key::Budget, 5e5, 8e5, 7).unwrap()];
    let lines = [SweepLine { name: String::new(), parameters }];
    let line =
        &sweep_lines::run(&lines, &axes, |p| Outcome::of(p).smoothed(p), NO_PROGRESS).unwrap()[0];
    assert!(line.iter().map(|it| it.measure(Measure::Tokens)).is_sorted_by(|a, b| a > b));
    assert!(!line.iter().map(|it| it.plan.unwrap().tokens).is_sorted_by(|a, b| a > b));
}

#[test]
fn seek_recovers_the_inputs_of_known_optima() {
    for (measure, goal, key, value) in [
        (Measure::Headcount, 9817.515003704753, Key::Budget, 2e8),
        (Measure::Tokens, 19.14221995986322, Key::UsageSd, 60.0),
        (Measure::Output, 103.7431126149765, Key::OverrunRisk, 0.001),
        (Measure::Tokens, 48.407864905092666, Key::TokenPrice, 4.0),
    ] {
        assert_close(seek(&baseline(""), measure, goal, key).unwrap().value, value, 1e-8);
    }
    assert_eq!(seek(&baseline(""), Measure::Headcount, 60.0, Key::TokenPrice).unwrap().value, 0.0);
}

#[test]
fn of_two_answers_seek_takes_the_nearer() {
    // Output falls and then rises with β when tokens are scarce.
    let scarce = baseline("token_price=1e6 usage_sd=0 token_elasticity=0.9 budget=3M");
    let goal = optimum(&scarce.with(Key::TokenElasticity, 0.4).unwrap()).unwrap().output;
    let sought = seek(&scarce, Measure::Output, goal, Key::TokenElasticity).unwrap();
    let other = sought.other_value.unwrap();
    assert!(sought.value > other + 0.05);
    for value in [sought.value, other] {
        assert_close(
            optimum(&scarce.with(Key::TokenElasticity, value).unwrap()).unwrap().output,
            goal,
            1e-9,
        );
    }
}

#[test]
fn a_goal_out_of_reach_names_the_range() {
    let miss = seek(&baseline(""), Measure::Headcount, 70.0, Key::TokenPrice).unwrap_err();
    assert_eq!(miss.reachable.unwrap().1, 60.0);
    let idle = seek(&baseline(""), Measure::Headcount, 50.0, Key::UsageCv).unwrap_err();
    assert!(idle.to_string().contains("no effect"), "{idle}");
}

#[test]
fn under_a_named_distribution_seek_uses_the_plan() {
    let sought =
        seek(&baseline("risk_model=gamma"), Measure::Headcount, 50.0, Key::Budget).unwrap();
    assert_eq!(solve(&sought.parameters).unwrap().plan.headcount, 50);
    assert_eq!(sought.other_value, None);
}

#[test]
fn seek_counts_millions_of_engineers_one_by_one() {
    let p = baseline("risk_model=gamma budget=20000M");
    let sought = seek(&p, Measure::Headcount, 2_000_003.0, Key::Budget).unwrap();
    assert_eq!(solve(&sought.parameters).unwrap().plan.headcount, 2_000_003);
}

#[test]
fn among_whole_teams_seek_finds_the_nearest_tokens() {
    // From the gamma quantile in SciPy, over every headcount.
    for (goal, key, want) in [
        (17.5, Key::Budget, 897_095.2),
        (18.5, Key::Budget, 909_210.7),
        (19.0, Key::Budget, 893_797.1),
        (20.0, Key::Salary, 16_615.0),
    ] {
        let found = seek(&baseline("risk_model=gamma"), Measure::Tokens, goal, key).unwrap();
        assert_close(found.value, want, 5e-5);
    }
}

#[test]
fn a_plan_under_a_tight_cap_keeps_its_own_demand() {
    for settings in
        ["risk_model=lognormal spend_cap=200", "risk_model=gamma usage_sd=0 spend_cap=3000"]
    {
        let p = baseline(settings);
        let plan = crate::solve(&p).unwrap().plan;
        let study = OverrunStudy::of(&p, Subject::plan(&plan), super::NO_PROGRESS).unwrap();
        // Nearly everyone wants the 50 MTok of satiation, and gets the cap.
        let blocked = 1.0 - p.spend_cap.unwrap() / 300.0 / 50.0;
        assert_close(study.own_cap(&p).unwrap().cost.blocked_share, blocked, 1e-6);
        assert!(study.outlooks.iter().all(|(_, outlook)| outlook.is_ok()), "{settings}");
    }
}

#[test]
fn the_lean_and_large_teams_are_the_papers() {
    let p = baseline("");
    let solution = solve(&p).unwrap();
    let study = TeamsStudy::of(&p, &solution, &lean_and_large(&p, &solution), NO_PROGRESS).unwrap();
    let show = |at: usize| {
        let (tokens, output) = study.teams[at].affordable.unwrap();
        format!("{} {tokens:.2} {output:.2}", study.teams[at].headcount)
    };
    assert_eq!([show(0), show(2)], ["24 67.81 75.36", "50 5.12 92.24"]);
}

#[test]
fn the_frontier_stops_at_known_teams() {
    let p = baseline("");
    let study = FrontierStudy::of(&p, &solve(&p).unwrap(), NO_PROGRESS).unwrap();
    let stop = |headcount| *study.stops.iter().find(|stop| stop.headcount == headcount).unwrap();
    assert_close(stop(50).tokens, 5.120245591413915, 1e-12);
    assert_close(stop(24).output, 76.92747020226676, 1e-12);
    assert_close(stop(24).affordable, 67.81, 1e-4);
}

#[test]
fn one_exponential_engineer_has_a_textbook_bill() {
    // The token bill is exponential with mean 6,000, and the budget leaves 12,000 for it.
    let p = baseline("budget=27000 risk_model=gamma");
    let subject = Subject { role: Role::Today, headcount: 1, tokens: 20.0, demand: 20.0 };
    let study = OverrunStudy::of(&p, subject, NO_PROGRESS).unwrap();
    let (outlook, chance) = (study.outlook(RiskModel::Gamma).unwrap(), (-2f64).exp());
    assert_close(outlook.chance, chance, 1e-9);
    assert_close(outlook.one_in_100, 15_000.0 + 6000.0 * 100f64.ln(), 1e-8);
    assert_close(outlook.mean_overshoot.unwrap(), 6000.0, 2e-3);
    assert_close(outlook.within_a_year, 1.0 - (1.0 - chance).powi(12), 1e-9);
    let cap = study.caps.iter().find(|option| option.spend_cap == Some(12_000.0)).unwrap();
    let buffers = (6000.0 * (20f64.ln() - 1.0), 12_000.0 - 6000.0 * (1.0 - chance));
    assert_close(cap.buffer_freed, buffers.0 - buffers.1, 1e-6);
    assert_eq!(cap.overrun_risk, 0.0);
}
