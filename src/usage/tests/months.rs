//! From rows to person-months.

use super::*;
use crate::usage::Amounts;

/// Rows of person, date and MTok.
fn table(rows: &str) -> String {
    format!("user,date,mtok\n{}\n", rows.replace(' ', "\n"))
}

#[test]
fn a_person_is_zero_between_their_first_and_last_month_and_absent_outside() {
    let usage = file(table("a,2025-01,1 a,2025-03,2 b,2025-02,3 b,2025-03,4 b,2025-04,5"));
    assert_eq!(usage.table(), "2025-01: 1; 2025-02: 0 3; 2025-03: 2 4; 2025-04: 5");
}

#[test]
fn an_end_month_missed_by_more_than_three_days_is_left_out() {
    let usage = file(table("a,2025-01-04,1 a,2025-02-10,2 a,2025-03-28,3"));
    assert_eq!(usage.table(), "2025-01: 1; 2025-02: 2; 2025-03: 3");
    let usage = file(table("a,2025-01-05,1 a,2025-02-10,2 a,2025-03-27,3"));
    assert_eq!(usage.table(), "(2025-01: 1); 2025-02: 2; (2025-03: 3)");
    assert!(usage.warning("partial-month").unwrap().contains("2025-01, 2025-03"));
    assert_eq!(usage.total_tokens, Some(6_000_000));
}

#[test]
fn with_no_whole_month_a_partial_one_is_scaled_by_days() {
    let usage = file(table("a,2025-06-01,1 b,2025-06-10,2"));
    assert_eq!((usage.table().as_str(), usage.total_tokens), ("2025-06: 3 6", Some(3_000_000)));
    assert!(usage.months[0].partial && usage.warns("scaled-month"));
}

#[test]
fn one_date_a_month_stands_for_the_month() {
    for rows in ["a,2025-01-01,1 a,2025-02-01,2", "a,2025-01-31,1 a,2025-02-28,2"] {
        assert_eq!(file(table(rows)).table(), "2025-01: 1; 2025-02: 2");
    }
}

#[test]
fn a_month_in_which_nobody_has_usage_is_left_out() {
    let usage = file(table("a,2025-01,1 a,2025-03,2"));
    assert_eq!(usage.table(), "2025-01: 1; (2025-02: 0); 2025-03: 2");
    assert!(usage.warns("empty-month"));
}

#[test]
fn days_between_two_downloads_are_a_warning() {
    let first = table("a,2025-01-01,1 a,2025-02-10,2");
    let with = |rows| files(&[("first.csv", &first), ("second.csv", &table(rows))]);
    assert!(
        with("a,2025-03-01,1 a,2025-03-31,1")
            .warning("gap")
            .unwrap()
            .contains("2025-02-11 to 2025-02-28")
    );
    assert!(!with("a,2025-02-14,1 a,2025-03-31,1").warns("gap"));
}

#[test]
fn undated_rows_take_their_period_from_the_file_name() {
    let content = "user,mtok\na,9\n";
    assert_eq!(files(&[("usage-2025-04.csv", content)]).table(), "2025-04: 9");
    assert_eq!(files(&[("usage-2025-04-01-to-2025-04-15.csv", content)]).table(), "2025-04: 18");
    let quarter = files(&[("usage-2025-01-01-to-2025-03-31.csv", content)]);
    assert_eq!((quarter.table().as_str(), quarter.warns("long-period")), ("2025-02: 2.8", true));
}

#[test]
fn several_undated_months_are_never_added_up_as_one() {
    assert_refused("user,when,mtok\na,2025-01,1\na,2025-02,2\n", &["line 3", "--date-column"]);
    let several = [("one.csv", "user,mtok\na,1\n"), ("two.csv", "user,mtok\na,2\n")];
    let message = try_files(&several, &ReadOptions::default()).unwrap_err().to_string();
    assert!(message.contains("no dates"), "{message}");
}

#[test]
fn a_months_totals_count_machines_and_are_scaled_with_its_values() {
    let usage =
        file("user,date,mtok,cost\na,2025-04-01,4,8\nb,2025-04-15,1,\nci[bot],2025-04-10,5,12\n");
    let month = usage.latest_month().unwrap();
    let amounts = |it: Amounts| [it.mtok, it.cost, it.unpriced_mtok];
    assert_eq!(amounts(month.total), [20.0, 40.0, 2.0]);
    assert_eq!(amounts(month.unattributed), [10.0, 24.0, 0.0]);
    assert_eq!(amounts(month.heaviest), [4.0, 8.0, 1.0]);
    assert_eq!((month.billed, month.is_scaled), (Some(20.0), true));
}

#[test]
fn the_latest_month_is_the_last_whole_one_with_or_without_people() {
    for who in ["a", "ci[bot]"] {
        let rows = format!("{who},2025-03-01,1\n{who},2025-04-30,2\n{who},2025-05-10,4\n");
        let usage = file(format!("user,date,cost\n{rows}"));
        let month = usage.latest_month().unwrap();
        assert_eq!((month.total.cost, month.billed, month.is_scaled), (2.0, Some(2.0), false));
    }
    assert_eq!(file("user,month,mtok\na,2025-04,1\n").months[0].billed, None);
}

#[test]
fn a_file_of_costs_beside_one_of_tokens_counts_in_the_months_bill() {
    let usage = files(&[
        ("tokens.csv", "user,month,mtok\na,2025-04,3\n"),
        ("costs.csv", "user,month,cost\nb,2025-04,7\n"),
    ]);
    assert_eq!((usage.months[0].total.mtok, usage.months[0].billed), (3.0, Some(7.0)));
}
