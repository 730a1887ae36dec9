//! Reports that hold the same money, and pages that are missing.

use serde_json::{Value, json};

use super::*;
use crate::usage::cells::date::{DAY, calendar_date};
use crate::usage::rows::context::Context;
use crate::usage::vendor::{Basis, Vendors};
use crate::usage::{BytesRead, Directory, Export, Measure, overlap, pages, read_files};

const M: u64 = 1_000_000;

/// Reads the files in both orders, which must agree.
#[track_caller]
fn either_way(given: &[(&str, String)]) -> Usage {
    let reversed: Vec<_> = given.iter().rev().cloned().collect();
    let (usage, other) = (files(given), files(&reversed));
    assert_eq!((usage.totals(), usage.table()), (other.totals(), other.table()));
    usage
}

fn exports(given: &[(&str, String)], vendors: &Vendors) -> Vec<Export> {
    let folder = tempfile::tempdir().unwrap();
    let save = |(name, content): &(&str, String)| {
        fs::write(folder.path().join(name), content).unwrap();
        Source::Path(folder.path().join(name))
    };
    let options = &ReadOptions::default();
    let context = Context {
        options,
        vendors,
        directory: &Directory::load(options).unwrap(),
        stem: "",
        has_other_files: true,
        shared_days: &[],
        findings: Default::default(),
    };
    let (done, cancelled) = Default::default();
    let progress = BytesRead { report: &|_, _| true, total: None, done, cancelled };
    read_files(&given.iter().map(save).collect::<Vec<_>>(), context, &progress).unwrap()
}

fn incomplete(given: &[(&str, String)]) -> Vec<String> {
    let mut exports = exports(given, &Vendors::default());
    pages::mark_incomplete(&mut exports);
    let days = exports.iter().flat_map(|export| &export.incomplete);
    days.map(|it| format!("{} {}", calendar_date(it.first * DAY), calendar_date(it.last * DAY)))
        .collect()
}

/// One event of 1 MTok on each of these days of March.
fn events(days: std::ops::RangeInclusive<u32>, cost: &str) -> String {
    let row = |day| format!("2025-03-{day:02}T09:30:12Z,Included,auto,{M},{cost}\n");
    "Date,Kind,Model,Total Tokens,Cost\n".to_owned() + &days.map(row).collect::<String>()
}

#[test]
fn only_rows_on_shared_days_are_kept() {
    let given =
        [("a", events(1..=10, "1")), ("b", events(9..=20, "1")), ("c", events(21..=31, "1"))];
    let kept: Vec<_> =
        exports(&given, &Vendors::default()).iter().map(|it| it.entries.len()).collect();
    assert_eq!(kept, [2, 2, 0]);
    assert_eq!(either_way(&given[..2]).totals(), (1, Some(20 * M), Some(20.0)));
}

#[test]
fn a_later_download_restates_the_cost_of_the_same_events() {
    for (before, after, cost) in [("Included", "2", 62.0), ("5", "2", 62.0), ("5", "-", 50.0)] {
        let usage = either_way(&[("x", events(1..=10, before)), ("y", events(1..=31, after))]);
        assert_eq!(usage.totals(), (1, Some(31 * M), Some(cost)));
        assert!(usage.warns("restated") && !usage.warns("differing-rows"));
    }
}

#[test]
fn a_later_download_finishes_the_last_day_of_an_earlier_one() {
    let table = |rows: &str| format!("user,date,cost\nkim,2025-03-01,4\nkim,2025-03-02,5\n{rows}");
    let usage = either_way(&[
        ("early", table("kim,2025-03-03,1\n")),
        ("late", table("kim,2025-03-03,6\nkim,2025-03-31,7\n")),
    ]);
    assert_eq!((usage.total_cost, usage.warns("restated")), (Some(22.0), true));
}

#[test]
fn rows_of_different_vendors_are_never_the_same() {
    let plain = "user,date,cost\nkim,2025-03-01,3\n".to_owned();
    let copilot = "date,username,gross_amount\n2025-03-01,kim,3\n".to_owned();
    let usage = either_way(&[("a", plain), ("b", copilot)]);
    assert_eq!((usage.total_cost, usage.warns("same-money")), (Some(6.0), false));
}

fn github(user: Option<&str>, amount: u32) -> String {
    let item = json!({"product": "Copilot", "sku": "Copilot AI Credits", "grossAmount": amount});
    let mut reply = json!({"timePeriod": {"year": 2025, "month": 3}, "usageItems": [item]});
    if let Some(user) = user {
        reply["user"] = json!(user);
    }
    reply.to_string()
}

#[test]
fn a_total_counts_only_for_what_its_parts_leave() {
    for (total, cost, code) in
        [(70, 70.0, "counted-once"), (95, 95.0, "counted-once"), (20, 90.0, "same-money")]
    {
        let replies = [
            ("team", github(None, total)),
            ("kim", github(Some("kim"), 30)),
            ("lee", github(Some("lee"), 40)),
        ];
        let together: String = replies.iter().map(|(_, reply)| reply.as_str()).collect();
        for usage in [either_way(&replies), file(together)] {
            assert_eq!((usage.totals(), usage.warns(code)), ((2, None, Some(cost)), true));
            assert_eq!(usage.table(), "2025-03: 30 40");
        }
    }
}

fn buckets(results: Value) -> String {
    let bucket = |day: u32| json!({"starting_at": format!("2025-03-{day:02}T00:00:00Z"), "results": results});
    json!({"data": [bucket(1), bucket(2), bucket(31)], "has_more": false}).to_string()
}

fn tokens(account: Option<&str>, tier: &str, mtok: u64) -> Value {
    json!({"account_id": account, "service_tier": tier, "uncached_input_tokens": mtok * M})
}

fn cost_report(cents: &str) -> (&'static str, String) {
    ("cost", buckets(json!([{"amount": cents, "cost_type": "tokens"}])))
}

#[test]
fn an_ungrouped_report_is_the_total_of_the_grouped_one() {
    let usage = either_way(&[
        ("all", buckets(json!([tokens(None, "standard", 3)]))),
        (
            "each",
            buckets(json!([tokens(Some("k"), "standard", 1), tokens(Some("l"), "standard", 2)])),
        ),
        cost_report("600"),
    ]);
    assert_eq!(usage.totals(), (2, Some(9 * M), Some(18.0)));
}

#[test]
fn metrics_count_only_where_the_bill_does_not_reach() {
    let day = |(day, who): (u32, &str)| {
        json!({"day": format!("2025-03-{day:02}"), "user_login": who, "ai_credits_used": 210})
            .to_string()
    };
    let metrics =
        ("metrics", [(1, "kim"), (2, "kim"), (31, "kim"), (1, "lee")].map(day).join("\n"));
    let bill = (
        "bill",
        "date,username,sku,gross_amount\n2025-03-01,kim,credit,2\n2025-03-02,kim,credit,2\n"
            .to_owned(),
    );
    let usage = either_way(&[metrics.clone(), bill.clone()]);
    assert_eq!(usage.totals(), (2, None, Some(8.2)));
    assert!(usage.warns("counted-once") && !usage.warns("same-money"));
    // A month's reply still tells of the days that the CSV lacks.
    let usage = either_way(&[metrics, bill, ("api", github(Some("kim"), 9))]);
    assert_eq!(usage.totals(), (2, None, Some(11.1)));
}

#[test]
fn reports_that_cannot_be_matched_are_both_counted_with_a_warning() {
    let code = |date: &str| {
        let model = json!({"tokens": {"input": M}, "estimated_cost": {"amount": 500}});
        let record = json!({"date": date, "actor": {"email_address": "k@example.com"}, "model_breakdown": [model]});
        ("code", json!({"data": [record]}).to_string())
    };
    let usage = either_way(&[code("2025-03-02"), cost_report("700")]);
    assert_eq!(usage.total_cost, Some(26.0));
    assert!(usage.warning("same-money").unwrap().contains("the same $5"));
    assert!(!either_way(&[code("2025-04-02"), cost_report("700")]).warns("same-money"));
}

#[test]
fn priority_tokens_take_no_share_of_the_cost_report() {
    let used = json!([tokens(Some("k"), "standard", 2), tokens(Some("l"), "priority", 2)]);
    let usage = either_way(&[("usage", buckets(used)), cost_report("800")]);
    assert_eq!((usage.totals(), usage.priced.price()), ((2, Some(12 * M), Some(24.0)), Some(4.0)));
    assert!(usage.warns("priority-tier") && !usage.warns("same-money"));
}

/// One of LiteLLM's pages, on which one person spends on each of these days of 2025.
fn activity(page: u32, of: u32, days: &[(&str, u64)]) -> String {
    let day = |&(day, spend): &(&str, u64)| {
        let metrics = json!({"spend": spend, "total_tokens": spend * M});
        json!({"date": format!("2025-{day}"), "metrics": metrics, "breakdown": {"entities": {"kim": {"metrics": metrics}}}})
    };
    json!({"results": days.iter().map(day).collect::<Vec<_>>(), "metadata": {"page": page, "total_pages": of}}).to_string()
}

#[test]
fn one_months_page_does_not_stand_in_for_anothers() {
    let all = [
        ("a", activity(1, 2, &[("03-31", 1), ("03-12", 1)])),
        ("b", activity(2, 2, &[("03-11", 1), ("03-01", 1)])),
        ("c", activity(1, 2, &[("04-30", 1), ("04-20", 1)])),
        ("d", activity(2, 2, &[("04-18", 1), ("04-01", 1)])),
    ];
    assert!(!either_way(&all).warns("missing-pages") && incomplete(&all).is_empty());
    for (lost, day) in ["03-11", "03-12", "04-18", "04-20"].into_iter().enumerate() {
        let mut rest = all.to_vec();
        rest.remove(lost);
        assert!(either_way(&rest).warns("missing-pages"));
        assert_eq!(incomplete(&rest), [format!("2025-{day} 2025-{day}")]);
    }
    let ends = [("a", activity(1, 3, &[("05-09", 1)])), ("b", activity(3, 3, &[("03-20", 1)]))];
    assert_eq!(incomplete(&ends), ["2025-03-20 2025-05-09"]);
}

#[test]
fn a_page_can_cut_through_a_day() {
    for rest in [2, 5] {
        let first = activity(1, 2, &[("03-31", 1), ("03-01", 2)]);
        let given =
            [("a", first.clone()), ("b", activity(2, 2, &[("03-01", rest)])), ("copy", first)];
        for usage in [either_way(&given[..2]), either_way(&given)] {
            assert_eq!(usage.total_cost, Some(3.0 + rest as f64));
            assert!(!usage.warns("differing-rows") && !usage.warns("missing-pages"));
        }
    }
}

#[test]
fn past_a_capped_total_a_short_page_is_the_last() {
    let is_missing = |pages: &[(u32, usize)]| {
        let page = |&(page, rows): &(u32, usize)| {
            let call = json!({"startTime": format!("2025-03-{:02}T10:00:01Z", 20 - page), "user": "kim", "spend": 1, "total_tokens": 9});
            json!({"data": vec![call; rows], "page": page, "page_size": 2, "total": 4, "total_pages": 2, "total_is_capped": true}).to_string()
        };
        file(pages.iter().map(page).collect::<String>()).warns("missing-pages")
    };
    assert!(is_missing(&[(1, 2), (2, 2)]) && is_missing(&[(1, 2), (2, 2), (3, 2)]));
    assert!(is_missing(&[(1, 2), (2, 2), (4, 1)]));
    assert!(
        !is_missing(&[(1, 2), (2, 2), (3, 1)]) && !is_missing(&[(1, 2), (2, 2), (3, 2), (4, 0)])
    );
}

#[test]
fn a_later_sheet_restates_a_vendors_month() {
    for (february, is_restated) in [(20, false), (25, true)] {
        let sheet = |rows: String| format!("user,month,cost\n{rows}");
        let given = [
            ("new", sheet(format!("a,2025-02,{february}\na,2025-03,7\nb,2025-03,7\n"))),
            ("old", sheet("a,2025-01,10\na,2025-02,15\nb,2025-02,5\n".to_owned())),
        ];
        let vendors = Vendors::default();
        let mut exports = exports(&given, &vendors);
        for row in exports.iter_mut().flat_map(|export| &mut export.entries) {
            (row.entry.person, row.entry.vendor) = (None, vendors.id("Acme", Basis::Bill));
        }
        let mut warnings = Vec::new();
        let tally = overlap::join(
            &mut exports,
            Measure::Spend,
            &vendors,
            &Default::default(),
            &mut warnings,
        )
        .unwrap();
        assert_eq!(tally.total.cost, 24.0 + f64::from(february));
        assert_eq!(warnings.iter().any(|warning| warning.code == "restated"), is_restated);
    }
}

#[test]
fn rows_that_name_nobody_do_not_show_that_two_reports_name_people_alike() {
    let daily = activity(1, 1, &[("03-01", 4)]).replace("kim", "platform");
    let nobodys = activity(1, 1, &[("03-02", 1)]).replace("kim", "Unassigned");
    let calls = "startTime,user,total_tokens,spend\n2025-03-01T08:00:05Z,kim,9,4\n2025-03-02T08:00:05Z,,9,1\n";
    let usage = either_way(&[("daily", daily + &nobodys), ("calls", calls.to_owned())]);
    assert_eq!((usage.total_cost, usage.warns("same-money")), (Some(9.0), true));
}
