//! The commands, through the real binary: their fields, formats and exit codes.

mod analyses;
mod calibrate;
mod company;
mod frontier;
mod monthly;
mod own_figures;
mod plans;
mod team;
mod text;
#[path = "../common/user.rs"]
mod user;
mod vendors;

mod what_ifs;
mod year_pages;

use serde_json::Value;

use user::User;

#[track_caller]
fn assert_near(value: &Value, want: f64, tolerance: f64) {
    assert!((value.as_f64().unwrap() - want).abs() <= tolerance, "got {value}, want {want}");
}

/// Checks that the paths, with spaces between, are there, even if they are null.
#[track_caller]
fn assert_fields(value: &Value, paths: &str) {
    for path in paths.split_whitespace() {
        assert!(value.pointer(&format!("/{path}")).is_some(), "no {path} in {value:#}");
    }
}

fn codes(result: &Value) -> Vec<&str> {
    let warnings = result["warnings"].as_array().unwrap().iter();
    warnings.map(|warning| warning["code"].as_str().unwrap()).collect()
}
