use std::io::Read;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::{User, assert_fields, assert_near};

#[test]
fn a_sweep_includes_its_ends_and_leaves_gaps() {
    let user = User::new();
    let points = &user.json("sweep paper budget=9k..900k --steps 3 --log")["points"];
    assert_eq!(
        (&points[0]["inputs"], &points[0]["plan"]),
        (&json!({ "budget": 9e3 }), &json!(null))
    );
    assert_near(&points[1]["inputs"]["budget"], 90e3, 1e-6);
    assert_eq!(points[2]["plan"]["headcount"], 41);
    let two_way = "sweep paper budget=500k..2M usage_sd=0..60 --steps 4";
    assert_eq!(user.column(two_way, "plan_headcount").len(), 16);
    user.fails("sweep paper budget=1..2 salary=1..2 --steps 1001", 2, &["1,000,000"]);
    user.fails("sweep paper budget=1M", 2, &[".."]);
}

#[test]
fn compare_and_report_hold_one_solve_result_each() {
    let user = User::new();
    let both = json!([user.json("solve paper"), user.json("solve volatile")]);
    assert_eq!(user.json("compare paper volatile")["scenarios"], both);
    let report = user.text("report paper volatile");
    assert!(report.starts_with("# ") && report.contains("```") && report.contains("41 engineers"));
}

#[test]
fn sensitivity_moves_each_input_both_ways() {
    let result = User::new().json("sensitivity paper --by 20%");
    assert_fields(&result, "scenario by inputs/0/down/plan inputs/0/up/optimum inputs/0/up/regret");
    let budget = result["inputs"].as_array().unwrap().iter().find(|it| it["key"] == "budget");
    assert_near(&budget.unwrap()["down"]["value"], 720e3, 1e-6);
    assert_near(&budget.unwrap()["up"]["value"], 1080e3, 1e-6);
}

#[test]
fn seek_finds_its_way_back_to_the_baseline() {
    let user = User::new();
    let found = user.json("seek paper --set budget=2M --for headcount=40.828484568 --vary budget");
    assert_near(&found["value"], 900e3, 0.01);
    assert_fields(&found, "key other_value result/plan/headcount");
    user.fails("seek paper --for tokens=500 --vary budget", 1, &["MTok"]);
    user.fails("seek paper --for joy=5 --vary budget", 2, &["headcount"]);
}

#[test]
fn seek_says_how_the_plan_differs_from_the_optimum() {
    let user = User::new();
    for (line, words) in [
        ("freeze --for headcount=50", "within your limits the plan is 34 engineers"),
        ("startup --for tokens=10", "in whole people the plan is 9 engineers"),
        // Where 49 and 50 engineers tie, and where 50 and 51 do.
        ("paper --for headcount=50", "from about $1,083,000 to $1,104,000"),
    ] {
        let text = user.text(&format!("seek {line} --vary budget")).replace('\n', " ");
        assert!(text.contains(words), "{text}");
    }
    user.fails("seek paper --for tokens=500 --vary budget", 1, &["satiation (50"]);
}

#[test]
fn use_past_satiation_gets_a_warning_and_no_verdict() {
    let text =
        User::new().text("solve freeze --set current_tokens=300 --units mtok").replace('\n', " ");
    assert!(text.contains("300 MTok is past satiation") && !text.contains("below the"), "{text}");
}

#[test]
fn yearly_amounts_and_changes_are_read() {
    let user = User::new();
    assert_eq!(user.json("solve paper --set budget=4.8M/yr")["inputs"]["budget"], 400e3);
    assert_eq!(user.json("solve paper --set token_price=*2")["inputs"]["token_price"], 600.0);
}

#[test]
fn risk_gives_the_chance_under_each_model() {
    let user = User::new();
    let risk = user.json("risk paper");
    assert_near(&risk["overrun"]["cornish_fisher"], 0.05, 1e-9);
    assert_near(&risk["overrun"]["gamma"], 0.0504, 1e-4);
    assert_near(&risk["overrun"]["lognormal"], 0.0540, 1e-4);
    assert_eq!(risk["cap"], json!(null));
    assert_near(&user.json("risk paper --set shared_swing=20%")["overrun"]["gamma"], 0.128, 1e-3);
    assert_eq!(
        user.json("risk paper --headcount 55 --tokens 20")["overrun"]["cornish_fisher"],
        1.0
    );
    assert_fields(
        &user.json("risk capped"),
        "scenario headcount tokens target warnings cap/capped_share cap/blocked_share
         bill/gamma/typical bill/gamma/one_in_20 bill/gamma/one_in_100 bill/gamma/mean_overshoot
         bill/gamma/within_a_year caps/0/spend_cap caps/0/overrun_risk caps/0/buffer_freed
         caps/0/engineers_freed",
    );
    user.fails("risk paper --set spend_cap=3000 --headcount 40 --tokens 10", 1, &["cap"]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for format in ["table", "json", "csv", "markdown"] {
        let mut child = Command::new(env!("CARGO_BIN_EXE_headspend"))
            .args(["sweep", "paper", "budget=1M..2M", "--steps", "20000", "--format", format])
            .env("HEADSPEND_DIR", User::new().path("none"))
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let outcome = child.wait_with_output().unwrap();
        assert_eq!((outcome.status.code(), outcome.stderr), (Some(0), Vec::new()), "{format}");
    }
}

#[test]
fn a_limit_on_the_team_can_be_sought() {
    let found = User::new().json("seek paper --for headcount=30 --vary max_headcount");
    assert_eq!((&found["value"], &found["result"]["plan"]["headcount"]), (&json!(30), &json!(30)));
}

#[test]
fn a_change_in_set_is_made_once() {
    let user = User::new();
    for command in ["solve paper", "calibrate --mean 20 --p90 45"] {
        assert_eq!(user.json(&format!("{command} --set budget=+50k"))["inputs"]["budget"], 950e3);
    }
}

#[test]
fn todays_overrun_chance_can_be_sought() {
    // With no skew the bill is normal: 750,000 + 1.644854 × 300 × 20 × √25.
    let team = "--set current_headcount=25 --set current_tokens=50 --set usage_skew=0";
    let found =
        User::new().json(&format!("seek paper {team} --for today_overrun=5% --vary budget"));
    assert_near(&found["value"], 799_345.6, 40.0);
}

#[test]
fn the_brief_leads_with_the_answers_and_keeps_users_text_as_text() {
    let user = User::new();
    for format in ["html", "markdown"] {
        let brief = user.text(&format!(
            "report typical paper --format {format} --set name=<script> --set currency=<i>"
        ));
        let headings = [
            "the decision on AI spend",
            "Is AI worth it?",
            "what is assumed",
            "Side by side",
            "month by month",
            "Appendix: one month",
            "Monthly caps",
            "budget can buy",
            "Appendix: the working",
        ];
        assert!(headings.map(|it| brief.find(it).expect(it)).is_sorted());
        assert!(
            !brief.contains("press ")
                && (format != "html" || !brief.contains("<script") && !brief.contains("<i>"))
        );
    }
}
