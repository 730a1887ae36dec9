//! Several vendors at once: their months, their people, and what a refresh keeps.

use serde_json::{Value, json};

use crate::{User, assert_near, codes};

const CURSOR: &str = "Date,User,Kind,Model,Max Mode,Input (w/ Cache Write),\
    Input (w/o Cache Write),Cache Read,Output Tokens,Total Tokens,Cost\n";
const COPILOT: &str = "date,username,product,sku,model,quantity,unit_type,\
    applied_cost_per_quantity,gross_amount,discount_amount,net_amount,organization\n";
const ADDRESSES: [&str; 3] = ["a@example.com", "b@example.com", "c@example.com"];
const PEOPLE: &str = "Staff list\n\nemail,github,manager,team\n\
    a@example.com,a_gh,c@example.com,Platform\n\
    b@example.com,b_gh,c@example.com,Product\n\
    c@example.com,c_gh,,Platform\n";

/// The first, middle and last day of each of these months of 2025.
fn days(months: impl Iterator<Item = u32>) -> Vec<String> {
    let last = |month| [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month as usize - 1];
    months
        .flat_map(|month| [1, 15, last(month)].map(|day| format!("2025-{month:02}-{day:02}")))
        .collect()
}

/// $600 on each day, so $1,800 a month: $270, $450 and $1,080.
fn cursor(days: &[String]) -> String {
    let row = |day: &String, (name, cost): (&str, u64)| {
        let tokens = cost * 1_000_000;
        format!("{day}T12:00:00.000Z,{name},On-Demand,auto,No,0,{tokens},0,0,{tokens},{cost}\n")
    };
    let rows = days
        .iter()
        .flat_map(|day| ADDRESSES.into_iter().zip([90, 150, 360]).map(|it| row(day, it)));
    CURSOR.to_owned() + &rows.collect::<String>()
}

/// $400 on each day, so $1,200 a month.
fn copilot(days: &[String], names: [&str; 3]) -> String {
    let row = |day: &String, (name, cost): (&str, u64)| {
        format!(
            "{day},{name},copilot,copilot_ai_credit,auto,{},ai-credits,0.01,{cost},0,{cost},acme\n",
            100 * cost
        )
    };
    let rows =
        days.iter().flat_map(|day| names.into_iter().zip([60, 100, 240]).map(|it| row(day, it)));
    COPILOT.to_owned() + &rows.collect::<String>()
}

fn with(copilot: String) -> User {
    let user = User::new();
    user.write("in/cursor.csv", cursor(&days(1..=7)));
    user.write("in/copilot.csv", copilot);
    user
}

fn paid(forecast: &Value) -> Vec<f64> {
    let months = forecast["months"].as_array().unwrap().iter();
    months.filter_map(|month| month["actual"].as_f64()).collect()
}

#[track_caller]
fn assert_flat(forecast: &Value) {
    assert_near(&forecast["total"]["typical"], 37_500.0, 4_500.0);
}

#[test]
fn a_month_that_one_vendor_ends_in_is_no_actual() {
    let user = with(copilot(&days(1..=7)[..19], ADDRESSES));
    let result = user.json("calibrate in --set period_start=2025-01 --save t");
    assert!(codes(&result).contains(&"vendor-gap"));
    assert_eq!(
        result["usage"]["vendors"],
        json!([{ "name": "Copilot", "cost": 7600.0 }, { "name": "Cursor", "cost": 12600.0 }])
    );
    let forecast = user.json("forecast t");
    assert_eq!(paid(&forecast), [3000.0; 6]);
    assert_flat(&forecast);
}

#[test]
fn a_vendor_that_starts_late_is_not_growth() {
    let user = with(copilot(&days(6..=7), ADDRESSES));
    let result = user.json("calibrate in --save t");
    assert!(codes(&result).contains(&"vendor-gap"));
    assert_near(&result["inputs"]["spend_growth"], 0.0, 0.005);
    assert_flat(&user.json("forecast t"));
    user.fails("forecast t --set period_start=2025-01", 2, &["Copilot", "--vendor-months"]);

    let result = user.json("calibrate in --vendor-months copilot=2025-06.. --save u");
    assert!(!codes(&result).contains(&"vendor-gap"));
    assert_flat(&user.json("forecast u"));
    let year = user.json("forecast u --set period_start=2025-01");
    assert_eq!(paid(&year), [1800.0, 1800.0, 1800.0, 1800.0, 1800.0, 3000.0, 3000.0]);
    user.fails("calibrate in --vendor-months Nobody=2025-06..", 2, &["Nobody", "Copilot"]);
}

#[test]
fn the_gaps_of_a_small_vendor_are_ignored() {
    let user = User::new();
    let rows = (1..=4).map(|month| format!("a,2025-0{month},Big,1000\n"));
    user.write(
        "t.csv",
        format!("user,month,vendor,cost\n{}a,2025-02,Small,40\n", rows.collect::<String>()),
    );
    let result = user.json("calibrate t.csv --set period_start=2025-01 --save t");
    assert!(!codes(&result).contains(&"vendor-gap"));
    assert_eq!(paid(&user.json("forecast t")), [1000.0, 1040.0, 1000.0, 1000.0]);
}

#[test]
fn logins_and_addresses_are_matched_only_by_a_people_file() {
    let user = with(copilot(&days(1..=7), ["a_gh", "b_gh", "c_gh"]));
    let result = user.json("calibrate in");
    assert!(codes(&result).contains(&"unmatched-people"));
    assert_eq!(result["inputs"]["current_headcount"], 3);

    user.write("people.csv", PEOPLE);
    let result = user.json("calibrate in --people people.csv");
    assert!(!codes(&result).contains(&"unmatched-people"));
    assert_eq!((&result["usage"]["people"], &result["usage"]["mean"]), (&json!(3), &json!(1000.0)));
    let platform = user.json("calibrate in --people people.csv --where TEAM=platform");
    assert_near(&platform["usage"]["total_cost"], 0.75 * 21_000.0, 1e-6);

    user.write("twice.csv", format!("{PEOPLE}d@example.com,a_gh,,Product\n"));
    user.fails("calibrate in --people twice.csv", 2, &["twice.csv", "line 7", "a_gh"]);
    user.write("in/people.csv", PEOPLE);
    assert_eq!(user.json("calibrate in --people in/people.csv")["usage"], result["usage"]);
}

#[test]
fn two_lists_of_addresses_with_nobody_in_common_are_different_people() {
    let user = with(copilot(&days(1..=7), ["x@example.com", "y@example.com", "z@example.com"]));
    let result = user.json("calibrate in");
    assert!(!codes(&result).contains(&"unmatched-people"));
    assert_eq!(result["inputs"]["current_headcount"], 6);
}

#[test]
fn someone_whose_vendor_gives_no_tokens_is_still_an_engineer() {
    let user = User::new();
    user.write("in/cursor.csv", cursor(&days(1..=2)));
    user.write(
        "in/small.csv",
        "user,month,cost\nz@example.com,2025-01,9\nz@example.com,2025-02,9\n",
    );
    assert_eq!(user.json("calibrate in")["inputs"]["current_headcount"], 4);
}

#[test]
fn an_allowance_comes_off_each_persons_month() {
    let user = User::new();
    user.write("cursor.csv", cursor(&days(1..=1)));
    // $270 is within it, and $450 and $1,080 pass it by $150 and $780.
    user.text("calibrate cursor.csv --allowance Cursor=300 --set period_start=2025-01 --save t");
    assert_eq!(paid(&user.json("forecast t")), [930.0]);
}

#[test]
fn a_report_of_overage_takes_no_allowance_and_no_credit() {
    let user = User::new();
    let rows =
        ADDRESSES.map(|name| format!("{name},Claude Code,m,10,1000000,0,100,100\n")).concat();
    user.write(
        "spend-report-2025-11-01-to-2025-11-30.csv",
        format!(
            "user_email,product,model,total_requests,total_prompt_tokens,total_completion_tokens,\
             total_net_spend_usd,total_gross_spend_usd\n{rows}"
        ),
    );
    let result = user.json(
        "calibrate spend-report-2025-11-01-to-2025-11-30.csv --allowance 20 --set seat_fee=25 \
         --set seat_credit=50 --set period_start=2025-11 --save t",
    );
    assert!(
        codes(&result).contains(&"overage-only") && codes(&result).contains(&"allowance-unused")
    );
    assert_eq!(paid(&user.json("forecast t")), [375.0]);
}

#[test]
fn a_refresh_lowers_or_removes_no_actual_unasked() {
    let user = User::new();
    let table = |june: u32| format!("user,month,cost\na,2025-06,{june}\na,2025-07,2300\n");
    user.write("t.csv", table(3000));
    user.text("calibrate t.csv --set period_start=2025-06 --save t");
    let refresh = "calibrate t.csv --save t --replace";
    for (june, flag, stored, warns) in
        [(700, "", 3000.0, true), (2900, "", 2900.0, false), (700, "--restate", 700.0, false)]
    {
        user.write("t.csv", table(june));
        let result = user.json(&format!("{refresh} {flag}"));
        assert_eq!(codes(&result).contains(&"actual-dropped"), warns);
        assert_eq!(paid(&user.json("forecast t")), [stored, 2300.0]);
    }
    user.write(
        "t.csv",
        "user,month,vendor,cost\na,2025-06,A,700\na,2025-07,A,2300\na,2025-07,B,900\n",
    );
    user.text(refresh);
    assert_eq!(paid(&user.json("forecast t")), [700.0, 3200.0]);
}

#[test]
fn a_month_that_is_not_over_is_no_actual() {
    let user = User::new();
    let now = jiff::Timestamp::now().strftime("%Y-%m");
    user.write("t.csv", format!("user,month,cost\na,2025-06,100\na,{now},10\n"));
    let result = user.json("calibrate t.csv --set period_start=2025-06 --save t");
    assert!(codes(&result).contains(&"month-in-progress"));
    assert_eq!(paid(&user.json("forecast t")), [100.0]);
}

#[test]
fn only_a_scenario_with_no_currency_of_its_own_takes_the_exports() {
    let user = User::new();
    user.write("t.csv", "user,month,cost\na,2025-06,€100\nb,2025-06,€300\n");
    assert!(!user.text("calibrate t.csv --save t").contains("The costs are in"));
    assert!(user.text("forecast t").contains('€'));
    assert!(user.text("calibrate t.csv --set currency=£").contains("The costs are in €"));
}
