//! The JSON fields, CSV columns and warning codes that scripts read.

use crate::shape::{keeps_columns, keeps_field};
use crate::{User, fixture, user_with_files};

/// Each paragraph of a command's fixture is a command line, its CSV header, and its JSON fields.
fn assert_kept(command: &str) {
    assert_all_kept(&format!("release-0.1.0/{command}.txt"));
}

fn assert_all_kept(file: &str) {
    let user = user_with_files();
    for case in fixture(file).split("\n\n") {
        let mut lines = case.lines();
        let (line, released) = (lines.next().unwrap(), lines.next().unwrap());
        let csv = user.text(&format!("{line} --format csv"));
        let header = csv.lines().next().unwrap();
        assert!(keeps_columns(header, released), "{line}:\nhas {header}\nhad {released}");
        let result = user.json(line);
        let lost: Vec<_> = lines.filter(|field| !keeps_field(&result, field)).collect();
        assert!(lost.is_empty(), "{line} has lost {lost:#?}");
    }
}

#[test]
fn plans_keep_their_fields_and_columns() {
    ["list", "solve", "compare", "report"].into_iter().for_each(assert_kept);
}

#[test]
fn analyses_keep_their_fields_and_columns() {
    ["sweep", "sensitivity", "seek", "risk"].into_iter().for_each(assert_kept);
}

#[test]
fn calibrate_keeps_its_fields_and_columns() {
    assert_kept("calibrate");
}

#[test]
fn a_teams_answers_keep_their_fields_and_columns() {
    assert_all_kept("release-0.2.0/team.txt");
}

#[test]
fn the_decision_the_frontier_and_a_refresh_keep_their_fields_and_columns() {
    assert_all_kept("release-0.3.0/year.txt");
}

#[test]
fn warnings_keep_their_codes() {
    let user = User::new();
    for (line, code) in [
        ("solve paper --set usage_skew=7", "approximation"),
        ("solve paper --set usage_sd=60", "impossible-moments"),
        ("solve paper --set token_price=4", "near-satiation"),
        (
            "solve paper --set risk_model=gamma --set budget=200k --set token_price=838 \
             --set usage_sd=120",
            "mean-over-budget",
        ),
        ("solve paper --set current_tokens=51", "past-satiation"),
        ("solve paper --set budget=110k", "rounding"),
        ("solve paper --set max_headcount=24", "headcount-limit"),
        ("solve paper --set shared_swing=20%", "ignored-input"),
        ("risk paper --set shared_swing=20%", "ignored-input"),
        ("risk capped", "models-disagree"),
        ("risk paper --headcount 2000000 --tokens 10", "no-chance"),
    ] {
        let warnings = &user.json(line)["warnings"];
        assert!(warnings.as_array().unwrap().iter().any(|it| it["code"] == code), "{line}: {code}");
        assert!(user.column(line, "warnings")[0].split(' ').any(|it| it == code), "{line}: {code}");
    }
}

#[test]
fn a_setting_that_format_1_knows_leaves_the_inputs_in_format_1() {
    assert_eq!(User::new().json("solve paper --set regime=fixed")["inputs"]["format"], 1);
}
