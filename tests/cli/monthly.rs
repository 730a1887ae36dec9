//! The monthly habit: odd months, `refresh` and the review.

use std::fs;

use serde_json::{Value, json};

use crate::{User, assert_near, codes};

/// Three people who share these bills, a month each from this month of 2025 on.
fn table(first: usize, bills: &[f64]) -> String {
    let month = |(at, bill): (usize, &f64)| {
        let date = format!("{}-{:02}", 2025 + (at - 1) / 12, (at - 1) % 12 + 1);
        [("a", 0.15), ("b", 0.25), ("c", 0.6)]
            .map(|(name, share)| format!("{name},{date},{:.2}\n", share * bill))
            .concat()
    };
    format!("user,month,cost\n{}", (first..).zip(bills).map(month).collect::<String>())
}

fn ending_in(last: f64) -> Vec<f64> {
    [vec![3000.0; 6], vec![last]].concat()
}

fn imported(table: &str, flags: &str) -> (User, Value) {
    let user = User::new();
    user.write("u.csv", table);
    let result = user.json(&format!("calibrate u.csv --dir lib --save t {flags}"));
    (user, result)
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[track_caller]
fn assert_flat(year: &Value) {
    assert_near(&year["total"]["typical"], 37_500.0, 4_500.0);
    assert!(!codes(year).contains(&"odd-month"));
}

fn file(user: &User) -> String {
    fs::read_to_string(user.path("lib/t.toml")).unwrap()
}

#[test]
fn a_spike_is_named_and_both_readings_are_held_until_it_is_answered() {
    let (user, result) = imported(&table(1, &ending_in(6000.0)), "");
    let year = user.json("forecast t --dir lib");
    assert!(codes(&result).contains(&"odd-month") && codes(&year).contains(&"odd-month"));
    assert!(year["warnings"].to_string().contains("July 2025 is 100% above the trend"));
    assert!(number(&year["total"]["low"]) < 36e3 && number(&year["total"]["high"]) > 72e3);
    assert_flat(&user.json("refresh t --dir lib --odd-month one-off"));
    assert_flat(&user.json("refresh t --dir lib"));
    assert_near(
        &user.json("refresh t --dir lib --odd-month lasting")["total"]["typical"],
        75e3,
        9e3,
    );
}

#[test]
fn the_next_month_settles_one_that_was_never_answered() {
    let (user, _) = imported(&table(1, &ending_in(6000.0)), "");
    user.write("u.csv", table(1, &[ending_in(6000.0), vec![3000.0]].concat()));
    let year = user.json("refresh t --dir lib");
    assert_near(&year["months"][1]["bill"]["typical"], 3000.0, 300.0);
    assert!(!file(&user).contains("[[changes]]") && !codes(&year).contains(&"odd-month"));
}

#[test]
fn a_download_cut_short_is_odd_and_until_takes_it_back() {
    let (user, result) = imported(&table(1, &ending_in(900.0)), "");
    assert!(codes(&result).contains(&"odd-month"));
    assert_flat(&user.json("refresh t --dir lib --until 2025-06"));
    let (user, result) = imported(&table(1, &ending_in(900.0)), "--until 2025-06");
    assert_eq!(result["usage"]["total_cost"], 18e3);
    assert_flat(&user.json("forecast t --dir lib"));
}

#[test]
fn a_step_that_has_settled_and_a_quiet_december_need_no_answer() {
    let step = table(1, &[2000.0, 2020.0, 1980.0, 2030.0, 3000.0, 2970.0, 3010.0]);
    for table in [step, table(6, &ending_in(2100.0))] {
        let (user, _) = imported(&table, "");
        let saved = file(&user);
        assert_flat(&user.json("refresh t --dir lib"));
        assert_eq!(file(&user), saved);
    }
}

#[test]
fn machines_grow_too_and_no_cap_stops_them() {
    let with_machines = |costs: [f64; 6]| {
        let rows = (1..).zip(costs).map(|(month, cost)| format!(",2025-0{month},{cost}\n"));
        table(1, &[3000.0; 6]) + &rows.collect::<String>()
    };
    let (_, result) = imported(&with_machines([0.0, 450.0, 968.0, 1563.0, 2247.0, 3034.0]), "");
    assert!(number(&result["inputs"]["spend_growth"]) >= 0.1);
    let (user, result) = imported(&with_machines([3000.0; 6]), "--set ai_budget=6000");
    assert_eq!(result["inputs"]["uncapped_share"], 0.5);
    assert!(user.json("forecast t --dir lib")["cap"]["spend_cap"].as_f64() < Some(1800.0));
}

#[test]
fn users_who_are_still_rising_are_a_warning_and_no_growth() {
    let month =
        |month: u32| (0..9 + 3 * month).map(move |person| format!("p{person},2025-0{month},500\n"));
    let table = format!("user,month,cost\n{}", (1..=6).flat_map(month).collect::<String>());
    let (user, result) = imported(&table, "--set current_headcount=54");
    assert!(number(&result["inputs"]["spend_growth"]) < 0.01);
    assert!(user.json("refresh t --dir lib")["warnings"].to_string().contains("2025-07:use=+100%"));
    assert!(!codes(&imported(&table, "").1).contains(&"users-rising"));
}

#[test]
fn a_refresh_reuses_the_flags_and_a_failure_changes_nothing() {
    let rows = "Who,month,team,Paid\na,2025-01,Web,100\nb,2025-01,Data,900\n";
    let (user, _) =
        imported(rows, "--person-column Who --cost-column Paid --cost-unit cents --where team=web");
    user.write("u.csv", format!("{rows}a,2025-02,Web,200\n"));
    assert_eq!(user.json("refresh t --dir lib")["spent"], 2.0);
    let saved = file(&user);
    user.write("u.csv", format!("{rows}a,2025-03,Web,much\n"));
    user.fails("refresh t --dir lib", 2, &["line 4", "much"]);
    fs::remove_file(user.path("u.csv")).unwrap();
    user.fails("refresh t --dir lib", 2, &["no longer at", "u.csv"]);
    assert_eq!(file(&user), saved);
    assert!(!user.text("report t --dir lib").contains("u.csv"));
}

#[test]
fn a_scenario_remembers_nobody() {
    let (user, _) =
        imported("user,month,cost\nzed,2025-01,100\nb,2025-01,900\n", "--where user=Zed");
    assert!(!file(&user).to_lowercase().contains("zed"));
    user.fails("refresh t --dir lib", 2, &["--where user="]);
    assert_near(
        &user.json("refresh t --dir lib --where user=zed")["months"][0]["on_trend"],
        107.0,
        0.01,
    );
}

/// One vendor's file from July 2024 up to this month of 2025, for a team that hires ten in March.
fn export(vendor: &str, each: impl Fn(i32) -> f64, last: i32) -> String {
    let month = |month: i32| {
        let date =
            format!("{}-{:02}", 2025 + (month - 1).div_euclid(12), (month - 1).rem_euclid(12) + 1);
        let people = if month < 3 { 20 } else { 30 };
        (0..people)
            .map(|at| format!("p{at},{date},{vendor},{}\n", each(month) * [0.5, 1.5][at % 2]))
            .collect::<String>()
    };
    format!("user,month,vendor,cost\n{}", (-5..=last).map(month).collect::<String>())
}

#[test]
fn a_company_stays_right_through_twelve_refreshes_and_into_the_next_year() {
    let user = User::new();
    let claude = |month: i32| if month == 5 { 1600.0 } else { 500.0 + 10.0 * f64::from(month) };
    let download = |last: i32, is_late: bool| {
        user.write("in/claude.csv", export("Claude", claude, last));
        user.write("in/copilot.csv", export("Copilot", |_| 50.0, last - i32::from(is_late)));
    };
    let team = |month: i32| if month < 3 { 20.0 } else { 30.0 };
    // Copilot's $50 of use costs its fee of $39, and the $20 that its credit does not cover.
    let invoice = |month: i32| team(month) * (claude(month) + 59.0);
    download(0, false);
    user.text(
        "calibrate in --dir lib --save t --set current_headcount=20 --set salary=10k --set budget=4M/yr \
         --set vendors.Copilot.seat_fee=39 --set vendors.Copilot.seat_credit=30 \
         --change 2025-03:engineers=+10 --change 2025-04:salary=+3%",
    );
    user.write("lib/half.toml", "budget = 1\nsalary = 1\ntoken_price = 1\n[what_if]\nof = \"t\"\nchanges = [\"ai_budget=9k\"]\n");
    let baseline = user.json("forecast t --dir lib");
    let mut before = baseline.clone();
    for month in 1..=12 {
        if month == 7 {
            user.write(
                "lib/t.toml",
                file(&user).replacen("overrun_risk = 0.05", "overrun_risk = 0.1 # agreed", 1),
            );
        }
        if month == 8 {
            download(month, true);
            before = user.json("refresh t --dir lib");
            assert!(
                codes(&before).contains(&"vendor-gap") && before["review"]["month"] == "2025-07"
            );
        }
        download(month, false);
        let mut year = user.json("refresh t --dir lib");
        assert_eq!(codes(&year).contains(&"odd-month"), month == 5, "{month}");
        if month == 5 {
            year = user.json("refresh t --dir lib --odd-month one-off");
        }
        let saved = file(&user);
        assert_eq!(
            (&user.json("refresh t --dir lib")["total"], file(&user)),
            (&year["total"], saved)
        );

        let (review, at) = (&year["review"], month as usize - 1);
        for past in 1..=month {
            let row = &year["months"][past as usize - 1];
            assert_eq!(
                (number(&row["actual"]), number(&row["headcount"])),
                (invoice(past), team(past))
            );
        }
        let planned =
            (0..=at).map(|at| number(&baseline["months"][at]["bill"]["typical"])).sum::<f64>();
        let actual = (1..=month).map(invoice).sum::<f64>();
        for (path, want) in [
            ("/bill", invoice(month)),
            ("/expected/high", number(&before["months"][at]["bill"]["high"])),
            ("/so_far/actual", actual),
            ("/so_far/planned", planned),
            ("/so_far/from_engineers", 0.0),
            ("/so_far/from_use", actual - planned),
            ("/year/planned", number(&baseline["total"]["typical"])),
            ("/year/before", number(&before["total"]["typical"])),
            ("/year/now", number(&year["total"]["typical"])),
            ("/record/months", month.into()),
        ] {
            assert_near(review.pointer(path).unwrap(), want, 0.1);
        }
        assert_near(
            &year["available"],
            4e6 - 10e3 * (2.0 * 20.0 + 30.0) - 10.3e3 * 9.0 * 30.0,
            0.01,
        );
        assert_eq!(user.json("forecast half --dir lib")["spent"], actual);
        before = year;
    }
    assert!(user.text("forecast t --dir lib").contains("has ended"));
    let next = user.json("refresh t --dir lib --set period_start=2026-01");
    assert_eq!((&next["spent"], &next["review"]), (&json!(0.0), &json!(null)));
    let inputs = &user.json("solve t --dir lib")["inputs"];
    assert_eq!(
        (
            inputs["actuals"].as_object().unwrap().len(),
            &inputs["vendors"]["Copilot"]["seat_credit"]
        ),
        (18, &json!(30.0))
    );
    assert!(file(&user).contains("overrun_risk = 0.1 # agreed"));
}

#[test]
fn the_review_says_how_much_came_from_engineers_until_a_new_baseline_is_taken() {
    let (user, _) = imported(&table(1, &[3000.0]), "--set spend_growth=0%..0%");
    user.write("u.csv", table(1, &[3000.0, 3000.0]) + "d,2025-02,1500\n");
    let so_far = &user.json("refresh t --dir lib")["review"]["so_far"];
    assert_near(&so_far["from_engineers"], number(&so_far["planned"]) / 3.0, 1e-6);
    let review = &user.json("refresh t --dir lib --new-baseline")["review"];
    assert_eq!(
        (&review["so_far"]["planned"], &review["so_far"]["from_use"]),
        (&json!(4500.0), &json!(0.0))
    );
}

#[test]
fn the_review_is_worded_in_the_forecast_and_the_brief() {
    let (user, _) = imported(
        &table(1, &[3000.0]),
        "--set spend_growth=0%..0% --set usage_cv=0 --set spend_jumps=0",
    );
    user.write("u.csv", table(1, &[3000.0, 3300.0]) + "d,2025-02,1100\n");
    let said = "February 2025 cost $4.4k, above the $3k to $3k expected. So far AI has cost $4.4k, $1.4k over \
        the baseline: +$1k from the number of engineers, and +$400 from their use.";
    for line in ["refresh t", "forecast t", "report t --one-page"] {
        let text = user.text(&format!("{line} --dir lib"));
        assert!(text.split_whitespace().collect::<Vec<_>>().join(" ").contains(said), "{text}");
    }
}
