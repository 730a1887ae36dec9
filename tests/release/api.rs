//! A program that uses the whole released Rust API. Most breaks stop it from compiling.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use headspend::{
    Axis, CapCost, Costs, Current, Effect, Key, Measure, NearBest, NoChance, NoPlan, Optimum,
    OutOfReach, Parameters, Plan, Point, Shift, Solution, Sought, SweepError, SweepPoint,
    UnknownKey, ValueError, Warning, optimum, overrun_chance, seek, sensitivity, solve, sweep,
};
use serde::Serialize;

/// Compiles only if each type has these traits.
macro_rules! implement {
    ($($type:ty),+ => $($bounds:tt)+) => {{
        fn check<T: $($bounds)+>() {}
        $(check::<$type>();)+
    }};
}

/// Compiles only if the type has public fields of exactly these types.
macro_rules! fields {
    ($owner:ty { $($field:ident: $type:ty),+ $(,)? }) => {
        $(let _: fn(&mut $owner) -> &mut $type = |owner| &mut owner.$field;)+
    };
}

fn paper(settings: &[(Key, &str)]) -> Parameters {
    let mut parameters = Parameters::new(900_000.0, 15_000.0, 300.0).unwrap();
    settings.iter().for_each(|(key, text)| parameters.set(*key, text).unwrap());
    parameters
}

#[test]
fn types_keep_their_traits() {
    implement!(
        Axis, CapCost, Costs, Current, Effect, Key, Measure, NearBest, NoChance, NoPlan, Optimum,
        OutOfReach, Parameters, Plan, Point, Shift, Solution, Sought, SweepError, SweepPoint,
        UnknownKey, ValueError, Warning
        => Clone + Debug + PartialEq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static
    );
    implement!(CapCost, Costs, Current, NearBest, Optimum, Plan, Point, Shift => Copy + Serialize);
    implement!(Solution, Warning => Serialize);
    implement!(NoChance, NoPlan, OutOfReach, SweepError, UnknownKey, ValueError => Error);
    implement!(Key, Measure => Copy + Eq);
    implement!(Key => Hash + Display + FromStr<Err = UnknownKey>);
    implement!(Point => From<Optimum> + From<Plan>);
    implement!(SweepError => From<ValueError>);
}

#[test]
fn types_keep_their_fields() {
    fields! { CapCost { capped_share: f64, blocked_share: f64 } }
    fields! { Costs { payroll: f64, token_spend: f64, risk_buffer: f64, skew_tax: f64, unspent: f64 } }
    fields! { Current { headcount: u64, tokens: f64, output: f64, overrun_risk: Option<f64> } }
    fields! { Effect { key: Key, down: Shift, up: Shift } }
    fields! { NearBest { min_headcount: u64, max_headcount: u64 } }
    fields! { Optimum {
        headcount: f64, tokens: f64, output: f64, shadow_price: f64, hessian: f64,
        marginal_headcount: f64, marginal_tokens: f64, cross_partial: f64,
    } }
    fields! { OutOfReach { reachable: Option<(f64, f64)> } }
    fields! { Plan { headcount: u64, tokens: f64, output: f64, costs: Costs } }
    fields! { Point { headcount: f64, tokens: f64, output: f64 } }
    fields! { Shift { value: f64, plan: Option<Plan>, optimum: Option<Optimum>, regret: Option<f64> } }
    fields! { Solution {
        satiation: f64, plan: Plan, optimum: Option<Optimum>, deterministic: Point,
        near_best: NearBest, current: Option<Current>, plan_overrun_risk: f64,
        cap: Option<CapCost>, warnings: Vec<Warning>,
    } }
    fields! { Sought { value: f64, other_value: Option<f64>, parameters: Parameters } }
    fields! { SweepPoint { inputs: Vec<(Key, f64)>, plan: Option<Plan>, optimum: Option<Optimum> } }
    fields! { Warning { code: &'static str, message: String } }
}

#[test]
fn functions_keep_their_signatures() {
    let _: fn(f64, f64, f64) -> Result<Parameters, ValueError> = Parameters::new;
    let _: fn(&Parameters, Key) -> Option<f64> = Parameters::get;
    let _: fn(&Parameters, Key, f64) -> Result<Parameters, ValueError> = Parameters::with;
    let _: fn(&mut Parameters, Key, &str) -> Result<(), ValueError> = Parameters::set;
    let _: fn(Key) -> &'static str = Key::name;
    let _: fn(Key, f64, f64, usize) -> Result<Axis, SweepError> = Axis::linear;
    let _: fn(Key, f64, f64, usize) -> Result<Axis, SweepError> = Axis::logarithmic;
    let _: fn(&Parameters) -> Result<Solution, NoPlan> = solve;
    let _: fn(&Parameters) -> Option<Optimum> = optimum;
    let _: fn(&Parameters, u64, f64) -> Result<f64, NoChance> = overrun_chance;
    let _: fn(&Parameters, f64) -> Result<Vec<Effect>, NoPlan> = sensitivity;
    let _: fn(&Parameters, Measure, f64, Key) -> Result<Sought, OutOfReach> = seek;

    // The iterator has no name, and its auto traits show through.
    fn is_sweep<'a, I>(_: fn(&'a Parameters, &'a [Axis]) -> Result<I, SweepError>)
    where
        I: ExactSizeIterator<Item = SweepPoint> + Send + Sync + Unpin + 'a,
    {
    }
    is_sweep(sweep);
}

#[test]
fn keys_and_measures_keep_their_order_and_names() {
    let keys = [
        (Key::Budget, "budget"),
        (Key::Salary, "salary"),
        (Key::TokenPrice, "token_price"),
        (Key::OverrunRisk, "overrun_risk"),
        (Key::Regime, "regime"),
        (Key::UsageSd, "usage_sd"),
        (Key::UsageCv, "usage_cv"),
        (Key::UsageSkew, "usage_skew"),
        (Key::DoublingGain, "doubling_gain"),
        (Key::Satiation, "satiation"),
        (Key::TokenElasticity, "token_elasticity"),
        (Key::Friction, "friction"),
        (Key::LaborElasticity, "labor_elasticity"),
        (Key::Efficiency, "efficiency"),
        (Key::CurrentHeadcount, "current_headcount"),
        (Key::CurrentTokens, "current_tokens"),
        (Key::MinHeadcount, "min_headcount"),
        (Key::MaxHeadcount, "max_headcount"),
        (Key::RiskModel, "risk_model"),
        (Key::SharedSwing, "shared_swing"),
        (Key::SpendCap, "spend_cap"),
    ];
    for (place, (key, name)) in keys.into_iter().enumerate() {
        assert_eq!((key as usize, key.name(), name.parse()), (place, name, Ok(key)));
        assert_eq!(key.to_string(), name);
    }
    let measures = [Measure::Headcount, Measure::Tokens, Measure::Output];
    assert_eq!(measures.map(|measure| measure as usize), [0, 1, 2]);
}

#[test]
fn the_functions_give_the_papers_answers() -> Result<(), Box<dyn Error>> {
    let p = paper(&[]);
    let solution = solve(&p)?;
    assert_eq!((solution.plan.headcount, solution.optimum), (41, optimum(&p)));
    assert_eq!(serde_json::to_value(&solution)?["plan"]["costs"]["payroll"], 615_000.0);
    assert!((overrun_chance(&p, 41, solution.plan.tokens)? - 0.05).abs() < 1e-9);

    let richer = p.with(Key::Budget, 2e6)?;
    assert_eq!((richer.get(Key::Budget), richer.get(Key::SpendCap)), (Some(2e6), None));
    let sought = seek(&richer, Measure::Headcount, 40.828_484_568, Key::Budget)?;
    assert!((sought.value - 900e3).abs() < 0.01);

    let axes = [Axis::linear(Key::Budget, 9e3, 9e5, 2)?];
    let teams = sweep(&p, &axes)?.map(|point| point.plan.map(|plan| plan.headcount));
    assert_eq!(teams.collect::<Vec<_>>(), [None, Some(41)]);
    let effects = sensitivity(&p, 0.1)?;
    assert!(effects.iter().any(|it| it.key == Key::Budget && it.up.value == 990e3));
    Ok(())
}

#[test]
fn each_reason_for_no_plan_keeps_its_variant() {
    let failure = |settings: &[(Key, &str)]| solve(&paper(settings)).unwrap_err();
    assert!(matches!(
        failure(&[(Key::Budget, "20k")]),
        NoPlan::BudgetTooSmall { headcount: 1u64, needed: 28_280f64..28_281f64, .. }
    ));
    assert!(matches!(
        failure(&[(Key::OverrunRisk, "50%"), (Key::UsageSd, "200"), (Key::UsageSkew, "50")]),
        NoPlan::ApproximationFails { working_budget: Some(0f64..), .. }
    ));
    assert!(matches!(
        failure(&[(Key::RiskModel, "lognormal"), (Key::Budget, "1e12")]),
        NoPlan::Unverified(NoChance::Unverified { .. })
    ));
    assert_eq!(failure(&[(Key::Budget, "1e300")]), NoPlan::OutOfScale);
    let crossed = [(Key::MinHeadcount, "9"), (Key::MaxHeadcount, "3")];
    assert_eq!(failure(&crossed), NoPlan::CrossedLimits);
    let _: fn(NoChance) -> NoPlan = NoPlan::Unverified;
}

#[test]
fn each_reason_for_no_chance_keeps_its_variant() {
    let p = paper(&[(Key::RiskModel, "lognormal"), (Key::SpendCap, "6000")]);
    assert!(matches!(
        overrun_chance(&p, 41, 30.0),
        Err(NoChance::AboveCap { tokens: 30f64, cap: 20f64, .. })
    ));
    let Err(NoChance::Unverified { model, max_headcount, max_cv, .. }) =
        overrun_chance(&p, 2_000_000, 10.0)
    else {
        panic!("two million engineers are outside the verified range")
    };
    let _: (&'static str, u64, f64) = (model, max_headcount, max_cv);
}

#[test]
fn each_reason_for_no_sweep_keeps_its_variant() {
    let axis = |key, steps| Axis::linear(key, 1.0, 2.0, steps);
    let refusal = paper(&[]).with(Key::OverrunRisk, 1.0).unwrap_err();
    assert_eq!(axis(Key::OverrunRisk, 2), Err(SweepError::Value(refusal)));
    assert_eq!(axis(Key::Regime, 2), Err(SweepError::NotNumeric(Key::Regime)));
    assert_eq!(axis(Key::Budget, 1), Err(SweepError::TooFewSteps));
    assert_eq!(axis(Key::Budget, usize::MAX), Err(SweepError::TooManyPoints));
    let from_zero = Axis::logarithmic(Key::UsageSd, 0.0, 1.0, 2);
    assert_eq!(from_zero, Err(SweepError::LogOfZero(Key::UsageSd)));
    let twice = [axis(Key::Budget, 2).unwrap(), axis(Key::Budget, 2).unwrap()];
    let same_key = SweepError::SameKey(Key::Budget, Key::Budget);
    assert_eq!(sweep(&paper(&[]), &twice).err(), Some(same_key));
}
