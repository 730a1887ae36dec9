use std::fs;

use serde_json::json;

use crate::{User, assert_fields, assert_near};

/// Month means of 20 and 40 MTok, at $2 per MTok.
const TABLE: &str = "user,month,tokens,cost\n\
    a,2026-01,10000000,20\nb,2026-01,20000000,40\nc,2026-01,30000000,60\n\
    a,2026-02,20000000,40\nb,2026-02,40000000,80\nc,2026-02,60000000,120\n";

#[test]
fn published_figures_fit_both_families_or_say_why_not() {
    let user = User::new();
    let result = user.json("calibrate --mean 6 --p90 12 --gain 34% --satiation 100");
    assert_near(&result["fits"]["gamma"]["cv"], 0.750, 1e-3);
    assert_near(&result["fits"]["lognormal"]["skew"], 3.473, 1e-3);
    assert_near(&result["inputs"]["token_elasticity"], 0.4222, 1e-4);
    assert_near(&result["inputs"]["friction"], 0.004_222, 1e-6);
    assert_eq!(user.json("calibrate --mean 13 --p90 30")["fits"]["lognormal"], json!(null));
    user.fails("calibrate --mean 1 --p90 4", 1, &["3.02"]);
}

#[test]
fn usage_is_measured_from_a_file_or_standard_input() {
    let user = User::new();
    user.write("usage.csv", TABLE);
    let result = user.json("calibrate usage.csv");
    let usage = &result["usage"];
    assert_eq!((&usage["people"], &usage["total_tokens"]), (&json!(3), &json!(180_000_000)));
    for (figure, want) in [("mean", 40.0), ("sd", 250f64.sqrt()), ("cv", 0.5), ("price", 2.0)] {
        assert_near(&usage[figure], want, 1e-9);
    }
    assert_fields(
        &result,
        "fits inputs warnings backtest saved usage/measure usage/total_cost usage/months/0/month
         usage/months/0/people usage/months/0/partial usage/skew usage/shared_swing
         usage/persistence usage/intervals usage/regime",
    );
    let piped = user.command("calibrate - --format json").write_stdin(TABLE).assert().success();
    assert_eq!(
        serde_json::from_slice::<serde_json::Value>(&piped.get_output().stdout).unwrap()["usage"],
        *usage
    );
    assert_eq!(fs::read_dir(user.path("")).unwrap().count(), 1, "nothing is written unasked");
}

#[test]
fn a_saved_scenario_is_solvable_and_is_replaced_only_on_request() {
    let user = User::new();
    user.write("usage.csv", TABLE);
    user.text("calibrate usage.csv --set budget=50k --save 'Our team'");
    user.fails("calibrate usage.csv --save 'our team'", 2, &["--replace"]);
    let inputs = &user.json("solve 'Our team'")["inputs"];
    assert_eq!((&inputs["current_headcount"], &inputs["budget"]), (&json!(3), &json!(50e3)));
    user.text("calibrate usage.csv --set budget=60k --save 'Our team' --replace");
    assert_eq!(user.json("solve 'Our team'")["inputs"]["budget"], 60e3);
}

#[test]
fn an_unknown_table_lists_its_columns() {
    let user = User::new();
    user.write("odd.csv", "fruit,weight\napple,3\n");
    user.fails("calibrate odd.csv", 2, &["odd.csv", "fruit", "weight"]);
}
