use std::fs;

use super::Explorer;
use crate::model::RiskModel;
use crate::scenario::Key;
use crate::tui::state::Request;

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/usage-sample.csv");

#[test]
fn the_frontier_cursor_reads_out_a_team() {
    Explorer::open("paper").press("\tlllllllll").shows("50 engineers").shows("5.120 MTok");
}

#[test]
fn the_output_view_draws_the_papers_figure() {
    let mut explorer = Explorer::open("paper");
    explorer.press("2v24 50\n\t↓↓");
    for figure in ["67.81", "75.36", "5.12", "92.24"] {
        explorer.shows(figure);
    }
}

#[test]
fn a_sweeps_cursor_value_can_be_adopted() {
    let mut explorer = Explorer::open("paper");
    explorer.press("3v1M..2M\n\tLLLLLLLLLLLLa");
    assert_eq!(explorer.parameters().budget, 2e6);
    assert_eq!(explorer.press("u").parameters().budget, 900e3);
}

#[test]
fn a_what_if_takes_a_handful_of_keys_and_leaves_the_original() {
    let mut explorer = Explorer::open("paper");
    explorer.press("c\nFprice\n\n*2\n").shows("What if").shows("$600").shows("$300");
    assert_eq!(explorer.press("[").parameters().token_price, 300.0);
}

#[test]
fn with_nothing_marked_an_edit_is_compared_with_its_saved_self() {
    Explorer::open("paper").press("4L").shows("Saved").shows("Edited").shows("$1,000,000");
}

#[test]
fn goal_seek_applies_its_answer_and_can_be_undone() {
    let mut explorer = Explorer::open("paper");
    explorer.press("g50\n").shows("50 engineers");
    assert_ne!(explorer.parameters().budget, 900e3);
    assert_eq!(explorer.press("u").parameters().budget, 900e3);
}

#[test]
fn a_slow_result_is_marked_until_the_newest_request_is_done() {
    let mut explorer = Explorer::open("paper");
    explorer.enter(Key::RiskModel, "lognormal").shows("updating").shows("41 engineers");
    explorer.enter(Key::Budget, "2M").enter(Key::Budget, "100k").shows("updating");
    explorer.settle().lacks("updating").lacks("41 engineers");
}

#[test]
fn adopting_a_cap_also_adopts_a_model_that_heeds_it() {
    let mut explorer = Explorer::open("paper");
    explorer.press("6").settle().press("\tlla");
    // Twice the plan's $5,327, to two digits.
    assert_eq!(explorer.parameters().spend_cap, Some(11e3));
    assert_eq!(explorer.parameters().risk_model, RiskModel::Gamma);
}

#[test]
fn one_key_brings_the_caps_into_sight_and_adopts_none_unseen() {
    let mut explorer = Explorer::open("paper");
    explorer.press("6").settle().lacks("$11k").press("a").shows("$11k");
    explorer.press("\ta");
    assert_eq!(explorer.parameters().spend_cap, None);
    explorer.press("la");
    assert_eq!(explorer.parameters().spend_cap, Some(11e3));
}

#[test]
fn an_import_leaves_compare_and_judges_the_team_that_was_measured() {
    let mut explorer = Explorer::open("paper");
    explorer.press(&format!("c\ni{SAMPLE}\n")).settle().press("\n\x1b").settle();
    explorer.shows("The decision").press("6").settle();
    explorer.shows("One month: today's team, 40 at");
}

#[test]
fn an_import_is_previewed_and_writes_nothing_until_it_is_saved() {
    let mut explorer = Explorer::open("paper");
    explorer.press(&format!("i{}\t\n", SAMPLE.trim_end_matches("le.csv"))).settle();
    explorer.shows("Preview of Our team").press("\n").shows("the 40 people of the export");
    explorer.press("50\n200k/yr\n12M/yr\n\n\n").settle().lacks("Still an example's");
    assert_eq!(
        (explorer.parameters().current_headcount, explorer.parameters().budget),
        (Some(50), 1e6)
    );
    assert!(!explorer.path("our-team.toml").exists());
    assert!(explorer.press("s").file("our-team.toml").contains("current_spend"));
}

#[test]
fn published_figures_set_the_spread() {
    let mut explorer = Explorer::open("paper");
    explorer.press("f6↓12\n").settle().press("\n");
    assert!((explorer.parameters().usage_cv - 0.750).abs() < 1e-3);
}

#[test]
fn every_view_exports_a_table_and_asks_before_replacing_a_file() {
    let mut explorer = Explorer::open("paper");
    explorer.press("r=1+1|x\n");
    for view in 0..=7 {
        let path = explorer.home.path().join(format!("{view}.csv"));
        fs::write(&path, "mine").unwrap();
        explorer.press(&view.to_string()).settle().press(&format!("e↓{}\n", path.display()));
        assert_eq!(fs::read_to_string(&path).unwrap(), "mine");
        explorer.shows("That file exists").press("\n");
        let rows: Vec<_> = csv::Reader::from_path(path).unwrap().into_records().collect();
        assert!(!rows.is_empty(), "view {view}");
        assert!(rows.iter().all(|row| row.as_ref().unwrap().iter().all(|it| !it.starts_with('='))));
    }
}

/// The headings are those that version 0.1.0 wrote. More may follow them.
#[test]
fn the_views_keep_their_released_columns() {
    let released = include_str!("../../../tests/fixtures/release-0.1.0/views.txt");
    for (view, heading) in released.lines().map(|line| line.split_once(' ').unwrap()) {
        let csv = Explorer::open("paper").press(view).settle().app.state.views.csv().unwrap();
        let now = format!("{},", csv.lines().next().unwrap());
        assert!(now.starts_with(&format!("{heading},")), "view {view}: {now}");
    }
}

#[test]
fn a_brief_and_a_summary_carry_the_plan() {
    let mut explorer = Explorer::open("paper");
    let path = explorer.home.path().join("brief.md");
    explorer.press(&format!("e→↓{}\n", path.display())).settle();
    assert!(fs::read_to_string(path).unwrap().contains("41 engineers"));
    let requests = &explorer.press("y").app.state.requests;
    assert!(matches!(&requests[..], [Request::Copy(text)] if text.contains("41 engineers")));
}

#[test]
fn an_import_asks_for_the_budget_of_ai_alone_and_its_year() {
    let mut explorer = Explorer::open("paper");
    explorer
        .press(&format!("i{SAMPLE}\n"))
        .settle()
        .shows("Read 40 people from 2025-05 to 2025-12");
    explorer.press("\n\n200k/yr\n\n240k/yr\n2026-03\n").settle().press("8").settle();
    explorer.shows("Mar'26 to Feb'27").shows("$240k available");
}

#[test]
fn an_export_and_a_copy_wait_for_the_result_of_the_last_edit() {
    let mut explorer = Explorer::open("capped");
    let path = explorer.home.path().join("risk.csv");
    explorer.press("6").settle().enter(Key::Budget, "1.2M");
    // The key after Enter is typed ahead, and must not cancel the export.
    explorer.press(&format!("e↓{}\ny", path.display()));
    assert!(!path.exists());
    let current = explorer.settle().app.state.views.csv().unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), current);
    assert_ne!(
        current,
        Explorer::open("capped").press("6").settle().app.state.views.csv().unwrap()
    );

    explorer.enter(Key::Budget, "1.3M").press("y");
    assert_eq!(explorer.app.state.requests.len(), 1);
    let copied = format!("{:?}", explorer.settle().app.state.requests);
    assert!(copied.contains("$1,200,000") && copied.contains("$1,300,000"), "{copied}");
}
