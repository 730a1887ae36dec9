//! What every chart must do on a small screen.

use super::Explorer;
use crate::scenario::Key;

const TEAM: &str = "T120\n225k/yr\n96k\n29.5M/yr\n12\n\n";
const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/spend-sample.csv");
/// The keys of the views that have a chart, each with the start of its answer.
const VIEWS: [(&str, &str); 6] = [
    ("0", "best"),
    ("1", " at "),
    ("2", "Output peaks"),
    ("3", "Over this range"),
    ("6", "chance"),
    ("8", "AI will cost"),
];
/// A team's view 0 is words, and leaves its chart to a key.
const TEAM_VIEWS: [(&str, &str); 6] =
    [("0m\x1b", "best"), VIEWS[1], VIEWS[2], VIEWS[3], VIEWS[4], VIEWS[5]];

fn team() -> Explorer {
    let mut explorer = Explorer::open("paper");
    explorer.press(TEAM).settle();
    explorer
}

/// The rows of the first plot whose horizontal axis and labels are in sight.
fn plot_rows(explorer: &mut Explorer) -> usize {
    let screen = explorer.screen();
    let rows: Vec<Vec<char>> = screen.lines().map(|line| line.chars().collect()).collect();
    let at = |row: usize, column: usize| rows[row].get(column).copied().unwrap_or(' ');
    let corner = (1..rows.len() - 5)
        .flat_map(|row| (33..79).map(move |column| (row, column)))
        .find(|&(row, column)| at(row, column) == '└');
    let Some((bottom, column)) = corner else { return 0 };
    (0..bottom).rev().take_while(|row| matches!(at(*row, column), '│' | '┤')).count()
}

#[track_caller]
fn assert_ten_rows(explorer: &mut Explorer, views: &[(&str, &str)], also: &str) {
    for (key, answer) in views {
        explorer.press(key).settle().shows(answer).shows(also).lacks("░").lacks("▒");
        assert!(plot_rows(explorer) >= 10, "{}", explorer.screen());
    }
}

#[test]
fn every_chart_has_ten_rows_on_the_paper() {
    // The paper has no team of today, so it has no year.
    assert_ten_rows(&mut Explorer::open("paper"), &VIEWS[..5], "");
}

#[test]
fn every_chart_has_ten_rows_for_a_team() {
    // With a budget of its own, a team's frontier is the year's.
    let own = TEAM_VIEWS.map(|view| if view.0 == "1" { ("1", "At 5% risk") } else { view });
    assert_ten_rows(&mut team(), &own, "");
    assert_ten_rows(&mut Explorer::open("typical"), &TEAM_VIEWS, "");
    let mut imported = Explorer::open("paper");
    imported.press(&format!("i{SAMPLE}\n")).settle().press("\n\n200k/yr\n24.6M/yr\n\n2026-07\n");
    assert_ten_rows(imported.settle(), &own, "");
}

#[test]
fn every_chart_has_ten_rows_under_a_warning() {
    let mut explorer = Explorer::open("typical");
    explorer.enter(Key::CurrentHeadcount, "101").enter(Key::CurrentTokens, "$600");
    assert_ten_rows(explorer.select(Key::Budget), &TEAM_VIEWS, "! Still an example's");
}

#[test]
fn a_key_shows_the_panel_that_did_not_fit() {
    let mut paper = Explorer::open("paper");
    paper.press("3").shows("83.8 engineers").shows("B switches to MTok each");
    paper.press("B").lacks("83.8 engineers").shows("B switches to engineers");
}

#[test]
fn the_frontier_shows_the_papers_optimum_and_the_cost_of_risk() {
    for (columns, rows) in [(80, 24), (140, 40)] {
        let mut explorer = Explorer::open("paper").sized(columns, rows);
        explorer.shows("40.8").shows("at 18.05").shows("⣿ cost of risk");
    }
}

#[test]
fn the_budget_bar_is_solid_in_colour() {
    Explorer::open("paper").sized(140, 40).shows("█ tokens").shows("█ buffer").lacks("▓");
}
