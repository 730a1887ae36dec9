use std::fs;

use serde_json::json;

use crate::{User, assert_fields, assert_near};

const LEAST: &str = "budget = 900000\nsalary = 15000\ntoken_price = 300\n";

#[test]
fn solve_gives_the_papers_answer_and_writes_no_file() {
    let user = User::new();
    let result = user.json("solve paper");
    assert_near(&result["optimum"]["headcount"], 40.828_484_568, 1e-8);
    assert_near(&result["optimum"]["tokens"], 18.051_184_189, 1e-8);
    assert_near(&result["plan"]["tokens"], 17.755_747_995, 1e-8);
    assert_eq!(result["plan"]["headcount"], 41);
    assert_eq!(result["current"], json!(null));
    assert_eq!(user.column("solve paper", "plan_headcount"), ["41"]);
    assert!(user.text("solve paper").contains("41 engineers"));
    assert!(user.text("solve paper --format markdown").starts_with("# "));
    assert_eq!(fs::read_dir(user.path("")).unwrap().count(), 0);
}

#[test]
fn solve_keeps_its_released_fields() {
    assert_fields(
        &User::new().json("solve freeze"),
        "scenario defaulted satiation warnings/0/code warnings/0/message plan_overrun_risk cap
         inputs/format inputs/name inputs/notes inputs/currency inputs/budget inputs/salary
         inputs/token_price inputs/overrun_risk inputs/regime inputs/usage_sd inputs/usage_cv
         inputs/usage_skew inputs/efficiency inputs/labor_elasticity inputs/token_elasticity
         inputs/friction inputs/min_headcount inputs/max_headcount inputs/current_headcount
         inputs/current_tokens inputs/risk_model inputs/shared_swing inputs/spend_cap
         plan/headcount plan/tokens plan/output plan/costs/payroll plan/costs/token_spend
         plan/costs/risk_buffer plan/costs/skew_tax plan/costs/unspent
         optimum/headcount optimum/tokens optimum/output optimum/shadow_price optimum/hessian
         optimum/marginal_headcount optimum/marginal_tokens optimum/cross_partial
         deterministic/headcount deterministic/tokens deterministic/output
         near_best/min_headcount near_best/max_headcount
         current/headcount current/tokens current/output current/overrun_risk",
    );
}

#[test]
fn a_scenario_is_a_path_then_a_library_name_then_an_example() {
    let user = User::new();
    let budget = |line: &str| user.json(line)["inputs"]["budget"].as_f64().unwrap();
    assert_eq!(budget("solve paper --dir lib"), 900e3);
    user.write("lib/paper.toml", LEAST.replace("900000", "2e6"));
    assert_eq!(budget("solve paper --dir lib"), 2e6);
    user.write("paper", LEAST.replace("900000", "3e6"));
    assert_eq!(budget("solve paper --dir lib"), 3e6);
    assert_eq!(budget("--set budget=1 solve paper --set 'budget=$1.2M'"), 1.2e6);
    assert!(user.json("solve paper")["defaulted"].as_array().unwrap().contains(&json!("friction")));
}

#[test]
fn settings_count_on_both_sides_of_the_command() {
    let inputs = &User::new().json("--set salary=20k solve paper --set budget=1M")["inputs"];
    assert_eq!((inputs["salary"].as_f64(), inputs["budget"].as_f64()), (Some(20e3), Some(1e6)));
}

#[test]
fn list_shows_broken_and_planless_files_beside_the_rest() {
    let user = User::new();
    user.write("lib/a.toml", LEAST);
    user.write("lib/b.toml", "budget = 1\nsalary = = 2");
    user.write("lib/c.toml", LEAST.replace("900000", "9"));
    let listed = &user.json("list --dir lib")["scenarios"];
    assert_fields(listed, "0/name 0/path 0/plan 0/error");
    assert_eq!((&listed[0]["plan"]["headcount"], &listed[0]["error"]), (&json!(41), &json!(null)));
    assert!(listed[1]["error"].as_str().unwrap().contains("line 2"));
    assert_eq!(listed[2]["plan"], json!(null));
    let by_variable = user.command("list").env("HEADSPEND_DIR", "lib").assert().success();
    by_variable.stdout(user.text("list --dir lib"));
}

#[test]
fn bad_input_exits_2_and_names_its_cause() {
    let user = User::new();
    user.write("typo.toml", format!("{LEAST}fricton = 1"));
    user.write("range.toml", format!("{LEAST}overrun_risk = 0.9"));
    user.write("newer.toml", format!("format = 4\n{LEAST}"));
    user.write("huge.toml", format!("{LEAST}#{}", "x".repeat(1 << 20)));
    user.fails("solve typo.toml", 2, &["typo.toml", "fricton", "friction"]);
    user.fails("solve range.toml --format json", 2, &["range.toml", "overrun_risk", "0.9", "50%"]);
    user.fails("solve newer.toml", 2, &["newer.toml", "format"]);
    user.fails("solve huge.toml", 2, &["1 MiB"]);
    user.fails("solve papr", 2, &["paper"]);
    user.fails("solve paper --set budget=-5", 2, &["budget", "-5"]);
    user.fails("solve paper --set min_headcount=9 --set max_headcount=3", 2, &["max_headcount"]);
    user.fails("slove paper", 2, &["solve"]);
    user.fails("", 2, &["terminal", "solve"]);
}

#[test]
fn no_plan_exits_1_and_names_the_budget_that_has_one() {
    User::new().fails("solve paper --set budget=20k --format json", 1, &["no plan", "$28,28"]);
}

#[test]
fn the_program_describes_itself() {
    let user = User::new();
    assert!(user.text("completions bash").contains("calibrate"));
    assert!(user.text("man").contains("shared_swing"));
    user.write("usage.csv", include_str!("../../docs/usage-sample.csv"));
    let help = user.text("--help");
    let examples = help.lines().filter_map(|line| line.strip_prefix("  headspend "));
    let commands = examples.filter_map(|line| line.split("   ").next().filter(|it| !it.is_empty()));
    assert!(commands.map(|line| user.text(line)).filter(|result| !result.is_empty()).count() >= 6);
}
