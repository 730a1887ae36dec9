//! `new` and `advise`.

use serde_json::json;

use crate::{User, assert_fields, assert_near};

pub const ACME: &str = "new Acme --engineers 120 --salary 225k/yr --ai-spend 96k";

#[test]
fn new_saves_a_scenario_whose_advice_is_the_same_later() {
    let user = User::new();
    let line = format!("{ACME} --budget 29.5M/yr --growth 12%");
    let made = user.json(&line);
    assert_eq!(made["verdict"], "depends");
    assert_near(&made["break_even_gain"], 800.0 / 19_550.0, 1e-12);
    assert_near(&made["today"]["spend"], 800.0, 1e-9);
    assert_fields(
        &made,
        "net_gain/1 best/spend/1 safest/worst_loss guesses/1/worst_loss_if_known warnings",
    );
    assert_near(
        &user.json("advise acme")["safest"]["spend"],
        made["safest"]["spend"].as_f64().unwrap(),
        1e-3,
    );
    let solved = user.json("solve Acme");
    assert_eq!(solved["ranges"]["spend_growth"], json!([0.065_377, 0.177_424]));
    assert_eq!(
        (&solved["origins"]["satiation"], &solved["origins"]["budget"]),
        (&json!("assumed"), &json!(null))
    );
    assert_eq!(user.column("advise Acme", "verdict"), ["depends"]);
    user.fails(&line, 2, &["--replace"]);
}

#[test]
fn with_no_budget_todays_team_just_meets_the_allowed_risk() {
    let user = User::new();
    assert_eq!(user.json(&format!("{ACME} --growth -8%"))["warnings"], json!([]));
    let solved = user.json("solve Acme");
    assert_near(&solved["current"]["overrun_risk"], 0.04999, 1e-5);
    assert_eq!(
        (&solved["origins"]["budget"], &solved["ranges"]["spend_growth"]),
        (&json!("assumed"), &json!([-0.124_869, -0.032_830_6]))
    );
    assert_eq!(user.json("new Idle --engineers 9 --salary 15k --ai-spend 0")["verdict"], "more");
}

#[test]
fn a_bad_figure_names_its_flag_and_saves_nothing() {
    let user = User::new();
    user.fails(&format!("{ACME} --growth 12"), 2, &["--growth", "12%"]);
    user.fails("new A --engineers 1.5 --salary 9k --ai-spend 1", 2, &["--engineers", "whole"]);
    user.fails(&format!("{ACME} --budget 9k"), 1, &["no plan"]);
    user.fails("advise typical --set budget=1M..2M", 2, &["sweep"]);
    assert_eq!(user.json("list")["scenarios"], json!([]));
}

#[test]
fn an_examples_money_is_flagged_by_every_command_once_the_team_is_the_users() {
    let user = User::new();
    for command in [
        "solve paper",
        "advise paper",
        "risk paper",
        "sensitivity paper",
        "sweep paper budget=1M..2M",
        "compare paper volatile",
        "report paper",
        "seek paper --for headcount=50 --vary budget",
    ] {
        let result = user.json(&format!("{command} --set current_headcount=9"));
        assert!(result.to_string().contains("illustrative-base"), "{command}");
        assert!(!user.json(command).to_string().contains("illustrative-base"), "{command}");
    }
}

#[test]
fn a_command_does_not_hide_a_scenario_of_its_name() {
    let user = User::new();
    user.write("lib/new.toml", "budget = 9e5\nsalary = 15e3\ntoken_price = 300");
    user.fails("new --dir lib", 2, &["to open your scenario", "lib/new.toml"]);
}

#[test]
fn forecast_follows_the_team_through_the_year() {
    let user = User::new();
    user.text(&format!("{ACME} --budget 29.5M/yr --growth 12%..12% --period-start 2027-01"));
    let certain = "forecast Acme --set usage_cv=0 --set shared_swing=0 --set spend_jumps=0";
    let year = user.json(certain);
    assert_near(&year["total"]["typical"], 2_594_794.49, 0.01);
    assert_near(&year["available"], 2.5e6, 1e-6);
    assert_eq!(
        (&year["runs_out"], &year["months"][0]["month"]),
        (&json!("2027-12"), &json!("2027-01"))
    );
    assert_fields(
        &year,
        "spent needed cap/spend_cap cap/blocked_share growth_limit months/11/running/high months/0/actual",
    );
    assert_eq!(user.column(certain, "month").len(), 12);
    assert_eq!(user.json("forecast typical")["available"], json!(null));
    user.fails("forecast paper", 2, &["current_headcount", "current_tokens"]);
    user.fails("forecast Acme --set spend_growth=99999%", 1, &["growth_fade"]);
}

#[test]
fn the_analyses_reach_the_year() {
    let user = User::new();
    user.text(&format!(
        "{ACME} --budget 29.5M/yr --growth 0%..0% --set usage_cv=0 --set shared_swing=0 --set spend_jumps=0"
    ));
    assert_near(
        &user.json("compare Acme typical")["scenarios"][0]["year"]["total"],
        1_152_000.0,
        1e-3,
    );
    assert_near(
        &user.json("sweep Acme spend_growth=0..12% --steps 2")["points"][1]["year"]["total"],
        2_594_794.49,
        0.01,
    );
    assert_near(
        &user.json("seek Acme --for year_total=2594794 --vary spend_growth")["value"],
        0.12,
        1e-4,
    );
    let effects = user.json("sensitivity Acme --rank year_total");
    assert_near(&effects["inputs"][0]["up"]["year"]["total"], 1_267_200.0, 1e-3);
}

#[test]
fn a_refresh_adds_the_new_month_and_leaves_the_start_and_typed_actuals() {
    let user = User::new();
    let export = |months: u32| {
        let row = |month: u32| format!("a,2026-0{month},{0}\nb,2026-0{month},{0}\n", 100 << month);
        format!("user,month,cost\n{}", (1..=months).map(row).collect::<String>())
    };
    user.write("usage.csv", export(3));
    let first = user.json("calibrate usage.csv --save Ours --dir lib");
    assert_eq!(
        (&first["inputs"]["period_start"], &first["inputs"]["spend_growth"]),
        (&json!("2026-04"), &json!(0.07))
    );
    let file = std::fs::read_to_string(user.path("lib/ours.toml")).unwrap();
    user.write("lib/ours.toml", file.replace("bill = 400,", "bill = 444,"));
    user.write("usage.csv", export(4));
    assert!(
        user.text("calibrate usage.csv --save Ours --replace --dir lib")
            .contains("typical total went from")
    );
    let inputs = &user.json("solve Ours --dir lib")["inputs"];
    assert_eq!(
        inputs["actuals"],
        json!({ "2026-01": 444.0, "2026-02": 800.0, "2026-03": 1600.0, "2026-04": 3200.0 })
    );
    // Three doublings earn a trust of 0.835, so the rate is ln 1.07 + 0.835 ln(2 / 1.07).
    assert_near(&inputs["spend_growth"], 0.804, 1e-3);
    assert_eq!(user.json("forecast Ours --dir lib")["spent"], 3200.0);
}

#[test]
fn the_readme_quotes_what_its_commands_say() {
    let (user, mut said, mut quotes) = (User::new(), String::new(), 0);
    for line in include_str!("../../README.md").lines() {
        if let Some(command) = line.strip_prefix("    headspend ") {
            let command = command.split(" > ").next().unwrap();
            said = user.text(command).replace('\n', " ");
        } else if let Some(quote) = line.strip_prefix("> ") {
            assert!(said.contains(quote), "no {quote:?} in {said}");
            quotes += 1;
        }
    }
    assert!(quotes == 1 && said.contains("The year does not hold."));
}

#[test]
fn one_page_holds_the_answers_their_limits_and_the_other_scenarios() {
    let user = User::new();
    user.text("new Acme --engineers 120 --salary 200k/yr --ai-spend 40k --ai-budget 600k/yr");
    let page = user.text("report Acme typical --one-page --format html");
    for words in ["Raise the AI budget", "budget is for AI alone", "Typical team, about $"] {
        assert!(page.contains(words), "{words}");
    }
    assert!(!page.contains("afest") && !page.contains("Monthly budget"), "{page}");
    assert_eq!(page.matches("<section").count(), 1);
}

#[test]
fn a_month_that_was_typed_is_not_called_measured() {
    let user = User::new();
    let measured = include_str!("../fixtures/format-2/written/calibrated.toml");
    user.write("team.toml", measured.replace("[actuals]", "[actuals]\n2026-01 = 7000"));
    assert!(user.text("report team.toml --one-page").contains("usage up to December 2025"));
}

#[test]
fn the_decision_is_one_word_for_scripts() {
    let user = User::new();
    assert_eq!(user.json(&format!("{ACME} --growth 12%"))["decision"], "no-budget");
    for (flags, decision) in [
        ("--set budget=29.5M/yr", json!("over")),
        ("--set budget=29.5M/yr --set overrun_risk=45% --set spend_growth=10%", json!("holds")),
        ("--set ai_budget=9M/yr", json!("holds")),
        ("--set spend_growth=100000%", json!(null)),
    ] {
        assert_eq!(user.json(&format!("advise Acme {flags}"))["decision"], decision, "{flags}");
    }
    assert_eq!(user.json("advise paper")["decision"], json!(null));
    assert_eq!(user.column("advise Acme --set budget=29.5M/yr", "decision"), ["over"]);
    let bound = user.json("advise Acme --set budget=29.5M/yr --set ai_budget=9M/yr");
    assert!(crate::codes(&bound).contains(&"total-budget-binds"));
}

#[test]
fn a_year_that_cannot_be_worked_out_is_explained_and_is_no_failure() {
    let user = User::new();
    let made = user.text(&format!("{ACME} --growth 100000%"));
    for text in [made, user.text("advise Acme"), user.text("report Acme --one-page")] {
        assert!(
            text.contains("cannot be worked out") && text.contains("Growth this fast"),
            "{text}"
        );
    }
}

#[test]
fn a_replaced_scenario_keeps_no_figure_of_the_old_one() {
    let user = User::new();
    let fresh = user.json(&format!("{ACME} --growth 12%"));
    let origins = user.json("solve Acme");
    user.text(&format!("{ACME} --replace --set growth_fade=5% --set usage_sd=3"));
    assert_eq!(user.json(&format!("{ACME} --growth 12% --replace")), fresh);
    assert_eq!(user.json("solve Acme")["defaulted"], origins["defaulted"]);
}

#[test]
fn a_years_budget_that_was_read_as_a_months_is_said_before_the_verdict() {
    let text = User::new().text(&format!("{ACME} --budget 30M"));
    assert!(text.find("add /yr").unwrap() < text.find("The year holds").unwrap(), "{text}");
}

#[test]
fn compare_shows_no_budget_that_the_user_did_not_give() {
    let user = User::new();
    user.text(&format!("{ACME} --budget 29.5M/yr"));
    user.text("new Other --engineers 120 --salary 225k/yr --ai-spend 96k --ai-budget 2M/yr");
    let text = user.text("compare Acme Other");
    let row = |label: &str| text.lines().find(|line| line.starts_with(label)).expect(&text);
    assert!(
        row("Yearly budget").ends_with("*none") && row("AI budget").ends_with("*$2M/yr"),
        "{text}"
    );
}

#[test]
fn the_list_gives_a_teams_year_and_not_its_plan() {
    let user = User::new();
    user.text(&format!("{ACME} --budget 29.5M/yr --growth 12%"));
    let list = user.text("list");
    assert!(list.contains("120") && list.contains("$2.5M") && !list.contains("Output"), "{list}");
}

#[test]
fn room_to_spare_is_never_money_that_the_whole_budget_lacks() {
    let user = User::new();
    user.text(&format!("{ACME} --budget 29.5M/yr --growth 12%"));
    let advised = |flags: &str| user.text(&format!("advise Acme {flags}")).replace('\n', " ");
    let bound = advised("--set ai_budget=6M/yr");
    assert!(bound.contains("it leaves $2.5M after pay") && !bound.contains("more use"), "{bound}");
    assert!(bound.contains("no room for it"), "{bound}");
    // Pay leaves $23M, which is less than the AI budget but several times what the year needs.
    assert!(!advised("--set budget=50M/yr --set ai_budget=30M/yr").contains("no room"));
    // 120 people under a cap of $500 can spend only $720k of the $2.5M.
    let capped = advised("--set spend_cap=500");
    assert!(capped.contains("cap would have to rise") && !capped.contains("no room"), "{capped}");
}
