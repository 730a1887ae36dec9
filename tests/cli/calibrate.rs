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
fn a_dollars_only_export_does_not_keep_the_papers_price() {
    let user = User::new();
    let row = |at| format!("p{at},2026-01,{}\n", if at < 30 { 2000 } else { 400 });
    user.write("usage.csv", format!("user,month,cost\n{}", (0..120).map(row).collect::<String>()));
    let line = "calibrate usage.csv --set budget=29.5M/yr --set salary=225k/yr";
    user.text(&format!("{line} --save Acme"));
    let result = user.json("solve Acme");
    assert_eq!(
        (&result["inputs"]["current_headcount"], &result["inputs"]["token_price"]),
        (&json!(120), &json!(0.7))
    );
    assert_near(&result["inputs"]["current_tokens"], 800.0 / 0.7, 1e-6);
    assert_eq!(result["origins"]["token_price"], "published");
    assert_eq!(user.column(line, "warnings"), ["spend-only assumed-satiation"]);

    let page = user.text(line);
    let rows: Vec<_> = page.lines().filter(|row| row.contains("AI spend now")).collect();
    assert!(
        matches!(rows[..], [row] if row.contains("$800") && row.contains("measured")),
        "{page}"
    );
    assert!(page.contains("$600 to $15,000") && !page.contains("Tokens now"), "{page}");
}

#[test]
fn a_refresh_keeps_comments_and_what_the_user_gave() {
    let user = User::new();
    user.write("usage.csv", TABLE);
    user.write("later.csv", "user,month,mtok,cost\na,2026-03,100,50\nb,2026-03,300,150\n");
    user.text("calibrate usage.csv --dir lib --set budget=50k --set notes=Ours --save 'Our team'");
    let read = || fs::read_to_string(user.path("lib/our-team.toml")).unwrap();
    let edited =
        read().replacen("budget =", "# Agreed in May\nbudget =", 1).replace("$600..", "$900..");
    user.write("lib/our-team.toml", edited);

    let result = user.json("calibrate later.csv --dir lib --save our-team --replace");
    for (key, want) in [("budget", 50e3), ("token_price", 0.5), ("current_tokens", 200.0)] {
        assert_near(&result["inputs"][key], want, 1e-9);
    }
    let text = read();
    for kept in
        ["# Agreed in May\n", "\"Our team\"", "\"$2000\"", "$900..$15000", "Ours\nMeasured from"]
    {
        assert!(text.contains(kept), "no {kept:?} in {text}");
    }
    assert_eq!(text.matches("Measured from").count(), 1);
    let again = user.text("calibrate later.csv --dir lib --save our-team --replace");
    assert!(again.contains("No input changes."), "{again}");

    let afresh = user.json("calibrate later.csv --dir lib --save our-team --replace --base paper");
    assert_eq!(afresh["origins"]["budget"], "assumed");
}

#[test]
fn a_refresh_replaces_the_guesses_of_a_format_1_calibration() {
    let user = User::new();
    user.write("usage.csv", TABLE);
    user.write("lib/measured.toml", include_str!("../fixtures/format-1/written/calibrated.toml"));
    let result = user.json("calibrate usage.csv --dir lib --save Measured --replace");
    assert_near(&result["ranges"]["satiation"][1], 7500.0, 1e-6);
    assert_near(&result["inputs"]["labor_elasticity"], 0.86, 1e-9);
    assert_near(&result["inputs"]["budget"], 1.25e6, 1e-9);
    let text = fs::read_to_string(user.path("lib/measured.toml")).unwrap();
    assert!(!text.contains("at calibration") && !text.contains("Measured: "), "{text}");
}

#[test]
fn a_broken_scenario_is_not_refreshed() {
    let user = User::new();
    user.write("usage.csv", TABLE);
    user.write("lib/ours.toml", "budget = ");
    user.fails("calibrate usage.csv --dir lib --save ours --replace", 2, &["ours.toml", "line 1"]);
    assert_eq!(fs::read_to_string(user.path("lib/ours.toml")).unwrap(), "budget = ");
}

#[test]
fn an_unknown_table_lists_its_columns() {
    let user = User::new();
    user.write("odd.csv", "fruit,weight\napple,3\n");
    user.fails("calibrate odd.csv", 2, &["odd.csv", "fruit", "weight"]);
}
