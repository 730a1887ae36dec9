//! Files that are too large, too deep or not exports at all, and long reads.

use std::cell::RefCell;

use super::*;
use crate::usage::formats::row::{MAX_COLUMNS, MAX_ROW_BYTES};

const HEADER: &str = "user,month,tokens\n";

#[test]
fn a_line_or_a_record_past_the_limit_is_refused() {
    let long = "x".repeat(MAX_ROW_BYTES + 1);
    assert_refused(format!("{HEADER}{long}"), &["line 2", "limit of 16 MB"]);
    assert_refused(format!("[{{\"user\": \"{long}\"}}]"), &["limit of 16 MB"]);
    assert_refused(format!("{HEADER}{}", ",".repeat(MAX_COLUMNS)), &["line 2", "16384 columns"]);
}

#[test]
fn json_past_the_depth_limit_is_refused() {
    assert_refused("[".repeat(100_000), &["limit of 64 levels"]);
    assert_refused("{\"a\":".repeat(100_000), &["limit of 64 levels"]);
}

#[test]
fn an_unclosed_quote_does_not_swallow_rows() {
    assert_refused(format!("{HEADER}\"a,2025-01,1\nb,2025-01,2\n"), &["line 2", "quote"]);
    assert_refused(format!("{HEADER}\"a,2025-01,1\n\"b\",2025-01,2\n"), &["line 2", "quote"]);
}

#[test]
fn the_first_fault_in_a_long_file_is_the_one_reported() {
    let rows = "a,2025-01,1000\n".repeat(20_000);
    assert_refused(
        format!("{HEADER}{rows}a,2025-01,x\n{rows}\"a"),
        &["line 20002", "not a number"],
    );
}

#[test]
fn what_is_no_export_says_what_it_is() {
    assert_refused("", &["empty"]);
    assert_refused(HEADER, &["no row has any"]);
    assert_refused("%PDF-1.7", &["a PDF"]);
    assert_refused([0x1f, 0x8b, 8, 0], &["compressed"]);
    assert_refused(b"PK\x03\x04", &["damaged workbook"]);
    assert_refused("{\"data\": [{\"user\": ", &["not valid JSON"]);
    assert_refused("{\"error\": {\"message\": \"no key\"}}", &["error.message"]);
}

#[test]
fn progress_rises_to_the_total_and_can_cancel() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("usage.csv");
    let content = HEADER.to_owned() + &"a,2025-01,1000\n".repeat(50_000);
    fs::write(&path, &content).unwrap();
    let (sources, options, size) =
        ([Source::Path(path)], ReadOptions::default(), content.len() as u64);

    let heard = RefCell::new(Vec::new());
    let listen = |done, total| {
        heard.borrow_mut().push((done, total));
        true
    };
    assert_eq!(read(&sources, &options, &listen).unwrap().total_tokens, Some(50_000_000));
    let heard = heard.into_inner();
    assert!(heard.is_sorted() && heard.len() > 3);
    assert_eq!(heard.last(), Some(&(size, Some(size))));

    let outcome = read(&sources, &options, &|done, _| done < size / 2);
    assert!(matches!(outcome, Err(UsageError::Cancelled)));
}
