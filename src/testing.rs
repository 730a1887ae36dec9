//! What the unit tests share.

use fastrand::Rng;
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

use crate::model::Parameters;
use crate::scenario::{Scenario, Setting, setting};

/// The paper's baseline changed by `KEY=VALUE` pairs with spaces between.
pub fn scenario(settings: &str) -> Scenario {
    let settings: Vec<Setting> = settings.split_whitespace().map(|s| s.parse().unwrap()).collect();
    let mut scenario = crate::scenario::examples::named("paper").unwrap();
    setting::apply(&mut scenario, &settings).unwrap();
    scenario
}

pub fn baseline(settings: &str) -> Parameters {
    scenario(settings).parameters
}

fn reference_file() -> Value {
    serde_json::from_str(include_str!("../tests/fixtures/reference.json")).unwrap()
}

fn as_settings(changes: &Value) -> String {
    let changes = changes.as_object().into_iter().flatten();
    changes.map(|(key, value)| format!("{key}={value} ").replace('"', "")).collect()
}

/// One group of independently computed answers, each with its parameters.
pub fn reference(group: &str) -> Vec<(Parameters, Value)> {
    let with_parameters = |case: &Value| (baseline(&as_settings(&case["set"])), case.clone());
    reference_file()[group].as_array().unwrap().iter().map(with_parameters).collect()
}

/// The reference team of 120, changed by `KEY=VALUE` pairs.
pub fn team(settings: &str) -> Parameters {
    baseline(&format!("{} {settings}", as_settings(&reference_file()["team"])))
}

/// Like [`reference`], for a group that starts from the [`team`] and has ranges.
pub fn team_reference(group: &str) -> Vec<(Parameters, Value)> {
    let with_parameters = |case: &Value| {
        let mut p = team(&as_settings(&case["set"]));
        let ranges = case["ranges"].as_object().into_iter().flatten();
        for (key, ends) in ranges {
            p.put_range(key.parse().unwrap(), [0, 1].map(|end| ends[end].as_f64().unwrap()));
        }
        (p, case.clone())
    };
    reference_file()[group].as_array().unwrap().iter().map(with_parameters).collect()
}

#[track_caller]
pub fn assert_close(got: f64, want: f64, relative: f64) {
    assert!((got - want).abs() <= relative * want.abs(), "got {got}, want {want}");
}

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(20_261_221),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Box and Muller's method.
pub fn normal(random: &mut Rng) -> f64 {
    (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (std::f64::consts::TAU * random.f64()).cos()
}

/// The log-normal value of mean 1 that goes with a `normal` draw.
pub fn log_normal(cv: f64, normal: f64) -> f64 {
    let variance = (cv * cv).ln_1p();
    (variance.sqrt() * normal - variance / 2.0).exp()
}

/// Marsaglia and Tsang's method, boosted so that it holds for any shape.
pub fn gamma(shape: f64, random: &mut Rng) -> f64 {
    let boost = random.f64().powf(1.0 / shape);
    let d = shape + 2.0 / 3.0;
    loop {
        let x = normal(random);
        let v = (1.0 + x / (9.0 * d).sqrt()).powi(3);
        if v > 0.0 && random.f64().ln() < x * x / 2.0 + d - d * v + d * v.ln() {
            return d * v * boost;
        }
    }
}
