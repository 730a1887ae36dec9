//! The year for a company: dated changes, vendors' terms, and each month's own headcount.

use std::fs;

use serde_json::{Value, json};

use crate::{User, assert_near, codes};

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/year");
/// A team of 100 at $10 each, with no luck in it.
const TEAM: &str = "budget = 1_100_000\nsalary = 10_000\ntoken_price = 1\nregime = \"proportional\"\n\
    usage_cv = 0\ncurrent_headcount = 100\ncurrent_spend = 10\nperiod_start = \"2025-01\"\n";

fn with(more: &str) -> User {
    let user = User::new();
    user.write("t.toml", format!("{TEAM}{more}"));
    user
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn column(forecast: &Value, name: &str) -> Vec<f64> {
    forecast["months"].as_array().unwrap().iter().map(|month| number(&month[name])).collect()
}

#[test]
fn the_year_matches_a_draw_of_every_person() {
    let answers: Value =
        serde_json::from_str(&fs::read_to_string(format!("{CASES}/answers.json")).unwrap())
            .unwrap();
    for (name, want) in answers.as_object().unwrap() {
        let got = User::new().json(&format!("forecast '{CASES}/{name}.toml'"));
        let shares = [
            ("/available", 1e-12),
            ("/on_trend", 1e-7),
            ("/total/low", 0.015),
            ("/total/typical", 0.015),
            ("/total/high", 0.015),
            ("/needed", 0.015),
            ("/cap/spend_cap", 0.04),
            ("/cap/break_even", 0.03),
        ];
        for (path, share) in shares {
            if let Some(want) = want.pointer(path).map(number) {
                let got = number(got.pointer(path).unwrap());
                assert!((got - want).abs() <= share * want, "{name}{path}: {got}, not {want}");
            }
        }
        assert_near(&got["overrun_chance"], number(&want["overrun_chance"]), 0.01);
    }
}

#[test]
fn the_headroom_brings_the_year_to_the_allowed_risk() {
    let user = User::new();
    for name in ["changes", "vendors", "machines"] {
        let line = format!("forecast '{CASES}/{name}.toml'");
        let room = number(&user.json(&line)["headroom"]);
        let changed = user.json(&format!("{line} --change 2027-01:use={:.5}%", 100.0 * room));
        assert_near(&changed["overrun_chance"], 0.05, 0.001);
    }
    assert_eq!(with("").json("forecast t.toml --set budget=900k")["headroom"], json!(null));
}

#[test]
fn a_change_of_nothing_changes_nothing() {
    let (user, line) = (User::new(), format!("forecast '{CASES}/vendors.toml'"));
    for change in ["use=0%", "price=0%", "Claude.price=0%", "salary=0%", "engineers=0", "money=0"] {
        assert_eq!(user.json(&format!("{line} --change 2027-04:{change}")), user.json(&line));
    }
}

#[test]
fn a_vendor_split_in_two_gives_the_same_bill() {
    let (user, random) = (User::new(), &mut fastrand::Rng::with_seed(1));
    let line = format!("forecast '{CASES}/vendors.toml'");
    let whole = user.json(&line);
    for _ in 0..3 {
        let part = f64::from(random.u32(1..10)) / 10.0;
        let terms = |name: &str, part: f64| {
            let (share, fee) = (0.12 * part, 39.0 * part);
            format!(
                " --set vendors.{name}.share={share:.4} --set vendors.{name}.seat_fee={fee:.2} --set vendors.{name}.seat_credit={fee:.2}"
            )
        };
        let split =
            user.json(&(line.clone() + &terms("Twin", part) + &terms("Copilot", 1.0 - part)));
        for path in ["/on_trend", "/total/typical", "/needed"] {
            assert_near(split.pointer(path).unwrap(), number(whole.pointer(path).unwrap()), 0.01);
        }
    }
}

#[test]
fn with_no_luck_and_no_cap_the_total_is_on_trend() {
    for name in ["changes", "vendors", "mid-year"] {
        let certain =
            "--set usage_cv=0 --set shared_swing=0 --set spend_jumps=0 --set spend_growth=5%..5%";
        let got = User::new().json(&format!("forecast '{CASES}/{name}.toml' {certain}"));
        for end in ["low", "typical", "high"] {
            assert_near(&got["total"][end], number(&got["on_trend"]), 0.005);
        }
    }
}

#[test]
fn hires_are_paid_from_their_month_and_a_dip_that_ends_today_rebounds() {
    let user = with("[actuals]\n2025-01 = 1000\n");
    let got = user
        .json("forecast t.toml --change 2025-06:engineers=+10 --change 2025-01..2025-01:use=-50%");
    assert_near(&got["available"], 12.0 * 100e3 - 7.0 * 10.0 * 10e3, 1e-6);
    assert_eq!(column(&got, "on_trend")[..6], [1000.0, 2000.0, 2000.0, 2000.0, 2000.0, 2200.0]);
    let grown = user.json("forecast t.toml --set current_headcount=110");
    assert_eq!(column(&grown, "headcount")[..2], [100.0, 110.0]);
}

#[test]
fn a_months_number_becomes_a_date_once_the_period_has_a_start() {
    let user = User::new();
    user.write(
        "t.toml",
        TEAM.replace("period_start = \"2025-01\"\n", "[[changes]]\nfrom = 3\nengineers = 5\n"),
    );
    assert_eq!(column(&user.json("forecast t.toml"), "headcount")[1..3], [100.0, 105.0]);
    assert_eq!(
        user.json("solve t.toml --set period_start=2026-11")["inputs"]["changes"][0]["from"],
        "2027-01"
    );
    user.fails("forecast t.toml --change 2027-03:engineers=1", 2, &["--change", "period_start"]);
}

#[test]
fn what_makes_no_sense_is_an_error_with_its_line() {
    for (text, words) in [
        ("[vendors.A]\nshare = 0.6\n[vendors.B]\nshare = \"50%\"", ["line 12", "110%"]),
        ("[vendors.A]\nfee = 3", ["line 10", "seat_fee"]),
        (
            "[[changes]]\nfrom = \"2025-03\"\nprice = \"5%\"\nvendor = \"X\"",
            ["line 12", "unknown vendor"],
        ),
        (
            "[[changes]]\nfrom = \"2025-03\"\nuntil = \"2025-02\"\nuse = \"5%\"",
            ["line 11", "ends before"],
        ),
        ("[[changes]]\nfrom = \"2025-03\"\nuse = \"-100%\"", ["line 11", "above -100%"]),
        ("[[changes]]\nfrom = \"2025-03\"\nsalary = 3", ["line 11", "+3%"]),
        ("[[changes]]\nfrom = \"2025-03\"\nuse = \"5%\"\nmoney = 3", ["line 12", "one thing"]),
        ("[[changes]]\nengineers = 2", ["line 9", "its month"]),
        ("[actuals]\n2025-01 = { engineers = 3 }", ["line 10", "its bill"]),
    ] {
        with(text).fails("forecast t.toml", 2, &words);
    }
    with("").fails("forecast t.toml --set vendors.X.seat_fee=3", 2, &["unknown vendor", "share"]);
    with("").fails(
        "forecast t.toml --set vendors.X.share=60% --set vendors.Y.share=60%",
        2,
        &["120%"],
    );
}

#[test]
fn salaries_that_leave_less_than_the_ai_budget_are_a_warning() {
    let warns = |budget| {
        codes(&with("").json(&format!("forecast t.toml --set ai_budget={budget}")))
            .contains(&"total-budget-binds")
    };
    assert_eq!((warns(100_000), warns(100_001)), (false, true));
}

fn usage(months: u32) -> String {
    let month = |month| format!("a,2025-{month:02},Cursor,1800\na,2025-{month:02},Copilot,60\n");
    format!("user,month,vendor,cost\n{}", (1..=months).map(month).collect::<String>())
}

#[test]
fn an_import_writes_the_shares_and_bills_each_vendor_on_its_own_terms() {
    let user = User::new();
    user.write("u.csv", usage(2));
    let line = "calibrate u.csv --set current_headcount=3";
    let terms = "--set vendors.copilot.seat_fee=39 --set vendors.Copilot.seat_credit=39";
    let got = user.json(&format!("{line} {terms} --change 2025-02:money=100 --save t"));
    assert_eq!(got["inputs"]["actuals"], json!({ "2025-01": 1917.0, "2025-02": 2017.0 }));
    assert_near(&got["inputs"]["vendors"]["Copilot"]["share"], 60.0 / 1860.0, 1e-6);
    assert_near(
        &user.json("forecast t --set spend_growth=0")["months"][0]["on_trend"],
        2017.0,
        0.01,
    );
    assert!(codes(&user.json(&format!("{line} --set seat_credit=39"))).contains(&"whose-credit"));
}

#[test]
fn an_import_measures_the_machines_share_and_divides_known_changes_out_of_growth() {
    let user = User::new();
    let month = |month: u32| {
        let cost = if month < 4 { 100 } else { 150 };
        format!("a,2025-0{month},{cost}\n,2025-0{month},{cost}\n")
    };
    user.write("u.csv", format!("user,month,cost\n{}", (1..=6).map(month).collect::<String>()));
    let [flat, stepped] = ["--change 2025-04:price=+50%", "--change 2025-04:use=+50%"]
        .map(|change| user.json(&format!("calibrate u.csv {change}"))["inputs"].clone());
    assert_eq!(
        (&flat["uncapped_share"], &flat["spend_growth"]),
        (&json!(0.5), &stepped["spend_growth"])
    );
    assert!(number(&flat["spend_growth"]) < 0.02);
}

#[test]
fn a_refresh_takes_up_what_came_due_and_keeps_the_files_comments() {
    let user = User::new();
    let changes = "hires = 0.4\n\n# Agreed in May\n[[changes]]\nfrom = \"2025-03\" # at last\nengineers = 12\n\n\
        [[changes]]\nfrom = \"2025-04\"\nsalary = \"+3%\"\n";
    user.write("lib/t.toml", format!("{TEAM}{changes}"));
    let refresh = "calibrate u.csv --dir lib --save t --replace";
    let planned = user.json("forecast t --dir lib");
    for months in 1..=12 {
        user.write("u.csv", usage(months));
        let said = user.text(refresh);
        assert_eq!(said.contains("101 to 113"), months == 3, "{said}");
    }
    let (year, inputs) =
        (user.json("forecast t --dir lib"), &user.json("solve t --dir lib")["inputs"]);
    assert_eq!((&inputs["current_headcount"], &inputs["salary"]), (&json!(117), &json!(10_300.0)));
    assert_eq!(column(&year, "headcount"), column(&planned, "headcount"));
    assert_near(&year["available"], number(&planned["available"]), 1e-6);
    let file = fs::read_to_string(user.path("lib/t.toml")).unwrap();
    assert!(
        file.contains("# Agreed in May\n[[changes]]\nfrom = \"2025-03\" # at last\n"),
        "{file}"
    );
    assert!(
        file.contains("2025-03 = { bill = 1860, engineers = 113 }") && !file.contains("[vendors]"),
        "{file}"
    );
    user.text(refresh);
    assert_eq!(fs::read_to_string(user.path("lib/t.toml")).unwrap(), file);
}

#[test]
fn a_supplied_range_of_growth_is_even_in_logarithms() {
    let user = User::new();
    user.text(
        "new Acme --engineers 120 --salary 225k/yr --ai-spend 96k --budget 29.5M/yr --growth 12%",
    );
    let range = &user.json("solve Acme")["ranges"]["spend_growth"];
    assert_near(&range[0], 0.065_377, 1e-6);
    assert_near(&range[1], 0.177_424, 1e-6);
    let year = user.json("forecast Acme");
    assert_near(&year["total"]["typical"], 2_594_794.49, 40e3);
}

#[test]
fn a_company_written_in_format_3_opens_whole() {
    let user = User::new();
    user.write("t.toml", include_str!("../fixtures/format-3/written/company.toml"));
    let solved = user.json("solve t.toml");
    let inputs = &solved["inputs"];
    assert_eq!(solved["past_engineers"], json!({ "2025-01": 10, "2025-02": 10 }));
    assert_eq!(
        inputs["vendors"]["Copilot"],
        json!({ "share": 0.25, "seats": 8, "seat_fee": 39.0, "seat_credit": 39.0 })
    );
    assert_eq!(
        inputs["changes"],
        json!([
            { "from": "2025-03", "engineers": 12, "note": "Platform" },
            { "from": "2025-06", "until": "2025-08", "vendor": "Cursor", "price": "+20%" },
        ])
    );
    assert_eq!((&inputs["spend_jumps"], &inputs["uncapped_share"]), (&json!(0.08), &json!(0.25)));
}
