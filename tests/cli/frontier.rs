//! Hires against the cap.

use serde_json::{Value, json};

use crate::{User, assert_fields, assert_near, codes};

const TEAM: &str = include_str!("../fixtures/year/frontier.toml");
const NAMED: [&str; 4] = ["most", "uncapped", "best", "safest"];

fn with(text: &str) -> User {
    let user = User::new();
    user.write("t.toml", text);
    user
}

fn frontier(flags: &str) -> Value {
    with(TEAM).json(&format!("frontier t.toml {flags}"))
}

fn points(result: &Value) -> &[Value] {
    result["points"].as_array().unwrap()
}

fn changes(result: &Value) -> Vec<i64> {
    points(result).iter().map(|point| point["change"].as_i64().unwrap()).collect()
}

fn named(result: &Value) -> [Option<i64>; 4] {
    NAMED.map(|name| result[name].as_i64())
}

/// The same team, with this many months of its year paid.
fn after(months: u32) -> User {
    let paid: String = (1..=months).map(|month| format!("2027-{month:02} = 32000\n")).collect();
    with(&format!("{TEAM}\n[actuals]\n{paid}"))
}

#[test]
fn it_matches_a_draw_of_every_person() {
    let want: Value = serde_json::from_str(include_str!("../fixtures/year/frontier.json")).unwrap();
    let got = frontier("");
    assert_eq!((changes(&got), &got["period"]), (changes(&want), &json!("year")));
    assert_eq!(named(&got), [3, -4, 1, 1].map(Some));
    for (got, want) in points(&got).iter().zip(points(&want)) {
        assert_eq!(
            (&got["available"], got["spend_cap"].is_null()),
            (&want["available"], want["spend_cap"].is_null())
        );
        // A loose cap moves the risk so little that it is known less closely.
        let cap_share = if want["change"].as_i64() < Some(-1) { 0.15 } else { 0.03 };
        for (name, share, least) in [
            ("spend_cap", cap_share, 0.0),
            ("spend", 0.02, 0.0),
            ("loss", 0.1, 0.005),
            ("worst_loss", 0.1, 0.005),
        ] {
            if let Some(want) = want[name].as_f64() {
                assert_near(&got[name], want, f64::max(share * want, least));
            }
        }
    }
}

#[test]
fn each_point_has_the_cap_that_the_forecast_gives_for_those_hires() {
    let (user, flags) = (after(2), "--set hires=0.3 --set uncapped_share=10% --set spend_cap=100");
    for point in points(&user.json(&format!("frontier t.toml {flags}"))) {
        let line = format!(
            "forecast t.toml {flags} --set spend_cap=none --change 2027-03:engineers={}",
            point["change"]
        );
        let year = user.json(&line);
        assert_eq!(
            (&year["available"], year["cap"].is_null()),
            (&point["available"], point["spend_cap"].is_null())
        );
        if let Some(cap) = year["cap"]["spend_cap"].as_f64() {
            assert_near(&point["spend_cap"], cap, 0.005 * cap);
        }
    }
}

#[test]
fn a_large_team_has_an_even_spread_of_points_with_the_best_and_safest_among_them() {
    let flags = "--set current_headcount=40000 --set budget=820M";
    let got = frontier(flags);
    let (all, [most, uncapped, best, safest]) = (changes(&got), named(&got).map(Option::unwrap));
    assert!(
        all.len() <= 25 && all.is_sorted() && [0, best, safest].iter().all(|it| all.contains(it))
    );
    // Pay alone allows 70M / 18,750 more.
    assert_eq!((all[0], all[all.len() - 1], most), (uncapped, most, 3733));
    let only = |change: i64| {
        let line = format!("forecast t.toml {flags} --change 2027-01:engineers={change}");
        with(TEAM).json(&line)["cap"].is_null()
    };
    assert!(only(uncapped) && !only(uncapped + 5));
}

#[test]
fn with_only_a_budget_for_ai_a_hire_costs_only_their_use() {
    let user = with(&format!("ai_budget = 70000\n{TEAM}\n[origins]\nbudget = \"assumed\"\n"));
    let got = user.json("frontier t.toml");
    assert_eq!((changes(&got), named(&got)), (Vec::from_iter(0..=10), [None; 4]));
    assert!(
        points(&got).iter().all(|it| it["available"] == 840e3
            && it["loss"].is_null()
            && it["worst_loss"].is_null())
    );
}

#[test]
fn with_both_budgets_the_lesser_is_available() {
    let got = frontier("--set ai_budget=100k");
    let available = |change: i64| {
        points(&got).iter().find(|it| it["change"] == change).unwrap()["available"].clone()
    };
    assert_eq!([-2, -1].map(available), [json!(1200e3), json!(1065e3)]);
}

#[test]
fn an_ended_period_or_a_budget_that_nobody_fits_has_no_points() {
    for got in [after(12).json("frontier t.toml"), frontier("--set budget=10k")] {
        assert_eq!((changes(&got), named(&got)), (vec![], [None; 4]));
    }
    assert!(after(12).text("frontier t.toml").contains("ended"));
}

#[test]
fn where_every_headcount_needs_a_cap_the_points_start_at_today_or_the_most() {
    let got = frontier("--set min_headcount=38");
    assert_eq!((changes(&got), got["uncapped"].is_null()), (vec![0, 1, 2, 3], true));
    assert_eq!(changes(&frontier("--set min_headcount=37 --set budget=720k")), [-2]);
}

#[test]
fn the_limits_on_headcount_bound_the_points() {
    let got = frontier("--set max_headcount=41 --set budget=1.2M");
    assert_eq!((changes(&got), &named(&got)[..2]), (vec![0, 1], &[Some(1); 2][..]));
}

#[test]
fn where_one_more_does_not_fit_the_most_is_nobody() {
    assert_eq!(frontier("--set budget=765k")["most"], 0);
}

#[test]
fn free_tokens_or_no_ranges_leave_out_what_rests_on_them() {
    let free =
        with(&TEAM.replace("\"$2,000\"", "2000").replace("\"$600..$15,000\"", "\"600..15000\""));
    let got = free.json("frontier t.toml --set token_price=0");
    assert_eq!(named(&got), [Some(3), Some(3), None, None]);
    assert!(points(&got).iter().all(|it| it["loss"].is_null() && it["spend"] == 0.0));

    let got = frontier("--set doubling_gain=10%..10% --set 'satiation=$2000..$2000'");
    assert_eq!((named(&got), codes(&got)), ([Some(3), Some(-4), Some(1), None], vec!["no-ranges"]));
    assert!(points(&got).iter().all(|it| it["worst_loss"].is_null() && it["loss"].is_number()));
}

#[test]
fn late_in_the_year_spare_money_is_no_reason_to_hire() {
    for (paid, has_best) in [(3, true), (4, false), (11, false)] {
        let got = after(paid).json("frontier t.toml");
        assert_eq!(
            (codes(&got), got["best"].is_number(), got["safest"].is_number()),
            (vec!["part-year"], has_best, has_best)
        );
    }
    // The $488k that is left would pay 26 more for one month.
    assert_eq!(after(11).json("frontier t.toml")["most"], 26);
}

#[test]
fn with_no_team_or_on_request_it_is_the_papers_month() {
    for got in [frontier("--month"), User::new().json("frontier paper")] {
        assert_eq!(got["period"], "month");
        assert_fields(
            &got,
            "scenario warnings points/0/headcount points/0/tokens points/0/output points/0/output_lost",
        );
    }
    let user = with(TEAM);
    assert_eq!(
        user.column("frontier t.toml", "headcount"),
        ["36", "37", "38", "39", "40", "41", "42", "43"]
    );
    for format in ["table", "markdown", "html"] {
        assert!(user.text(&format!("frontier t.toml --format {format}")).contains("$840k"));
        assert!(user.text(&format!("frontier paper --format {format}")).contains("41"));
    }
}

#[test]
fn todays_cap_is_the_forecasts_own_to_the_last_digit_shown() {
    let user = User::new();
    user.json(&format!("{} --budget 29.5M/yr --growth 12%", crate::team::ACME));
    let cap = user.json("forecast Acme")["cap"]["spend_cap"].as_f64().unwrap();
    let hires = user.json("frontier Acme");
    let today = points(&hires).iter().find(|point| point["change"] == 0).unwrap();
    assert_near(&today["spend_cap"], cap, 1e-6 * cap);
}
