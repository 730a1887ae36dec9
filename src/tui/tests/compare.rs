//! What Compare fits on a screen.

use super::Explorer;
use crate::analysis::Progress;
use crate::report::layout::LaidOut;
use crate::report::pages::brief::{self, Length};
use crate::report::pages::compare::{self, Compared, Options};
use crate::report::{Block, Glyphs, Line, Page, Room, Tone};
use crate::scenario::{Key, Scenario, examples};

/// The whole width of an 80 by 24 screen.
const ROOM: Room = Room { width: 76, height: Some(18), glyphs: Glyphs::Braille, unit: None };

fn zoomed(mut explorer: Explorer) -> Explorer {
    explorer.settle();
    explorer.app.state.is_zoomed = true;
    explorer.app.state.focus = crate::tui::focus::Pane::View;
    explorer.settle();
    explorer
}

/// The paper's example with each of these budgets.
fn page(budgets: &[f64], options: Options, room: Room) -> Page {
    let compared = |budget: &f64| {
        let mut scenario = examples::named("paper").unwrap();
        scenario.put(Key::Budget, *budget).unwrap();
        let (solution, carry_on): (_, Progress) =
            (crate::plan::solve(&scenario.parameters), &|_, _| true);
        Compared::new(scenario, solution, carry_on).unwrap()
    };
    compare::page(&budgets.iter().map(compared).collect::<Vec<_>>(), options, room)
}

#[test]
fn three_scenarios_fit_at_80_columns_with_their_changes_inputs_and_bars() {
    let mut explorer = zoomed(Explorer::open("paper volatile proportional"));
    // 44 and 34 engineers against 41, at $15,000 each.
    explorer.lacks("of 3").shows("+3 +7.3%").shows("-7  -17%").shows("$660k").shows("-$105k");
    explorer.shows("*proportional").shows("*60 MTok");
    assert_eq!(explorer.screen().matches("$900k a month").count(), 3);
}

#[test]
fn a_team_and_two_what_ifs_fit_at_80_columns_down_to_their_bars() {
    let mut explorer = Explorer::open("paper");
    explorer.press("T120\n225k/yr\n96k\n29.5M/yr\n12\n\n").settle().press("c↓\nc↓↓\n").settle();
    explorer.shows("-$48k  -50%").shows("+$192k +200%").shows("*$0.35").shows("*$2,400");
    explorer.shows("$2.61M in A").shows("│ available").lacks("plan").lacks("Payroll");
    assert_eq!(explorer.screen().matches("$2.5M ").count(), 3);
}

#[test]
fn six_scenarios_fit_at_140_columns() {
    let explorer = Explorer::open("paper volatile proportional startup freeze agents");
    zoomed(explorer.sized(140, 40)).lacks("of 6").lacks("…");
}

#[test]
fn half_the_budget_has_half_the_bar() {
    let lines = LaidOut::new(page(&[900e3, 450e3], Options::default(), ROOM), ROOM).lines();
    let bars = lines.iter().map(Line::text).filter(|line| line.ends_with("k a month"));
    let cells: Vec<usize> =
        bars.map(|line| line.split(' ').nth(1).unwrap().chars().count()).collect();
    assert_eq!(cells, [60, 30]);
}

#[test]
fn a_chart_with_no_room_is_left_out_until_it_is_asked_for() {
    let has_chart = |options, room| page(&[900e3, 450e3], options, room).charts().next().is_some();
    assert!(!has_chart(Options::default(), ROOM));
    assert!(has_chart(Options::default(), Room { width: 136, height: Some(34), ..ROOM }));
    let alone = page(&[900e3, 450e3], Options { shows_chart: true, ..Options::default() }, ROOM);
    assert!(matches!(alone.blocks[..], [Block::Text(..), Block::Chart(_)]));
}

#[test]
fn the_selected_scenario_is_highlighted_after_scrolling() {
    let options = Options { skip: 1, selected: Some(3), shows_chart: false };
    let lines = LaidOut::new(page(&[9e5, 8e5, 7e5, 6e5], options, ROOM), ROOM).lines();
    let spans = lines.into_iter().flat_map(|line| line.spans);
    let highlighted: String =
        spans.filter(|span| span.1 == Tone::Selected).map(|span| span.0).collect();
    assert_eq!(highlighted, "D Paper baseline");
}

const TEAM: &str = "budget = 820000\nsalary = 18750\ntoken_price = 0.7\n\
    current_headcount = 40\ncurrent_spend = 800\nperiod_start = \"2027-01\"\n";

#[test]
fn the_room_to_hire_is_offered_only_where_a_team_has_a_budget() {
    let mut examples = Explorer::open("paper volatile");
    examples.press("4z").settle().lacks("m charts");
    examples.press("m").settle().shows("needs your team").lacks("With a cap");

    let mut explorer = Explorer::with_files(&[("team.toml", TEAM)], "paper team");
    explorer.press("4z").settle().shows("m charts").lacks("With a cap");
    explorer.press("m").settle().shows("With a cap").shows("B team").shows("today");
    explorer.press("m").settle().lacks("With a cap").shows("m charts");
}

#[test]
fn only_the_whole_brief_of_a_team_with_a_budget_has_its_hires() {
    let has_hires = |scenario: &Scenario, length| {
        let (solution, carry_on): (_, Progress) =
            (crate::plan::solve(&scenario.parameters), &|_, _| true);
        let all = [Compared::new(scenario.clone(), solution, carry_on).unwrap()];
        let room = Room { height: None, ..ROOM };
        let lines = LaidOut::new(brief::page(&all, length, room, carry_on).unwrap(), room).lines();
        lines.iter().any(|line| line.text().contains("Hires against the cap"))
    };
    let explorer = Explorer::with_files(&[("team.toml", TEAM)], "team");
    let team = explorer.app.state.workspace.current().unwrap().scenario.clone().unwrap();
    assert!(has_hires(&team, Length::Whole));
    assert!(!has_hires(&team, Length::OnePage));
    assert!(!has_hires(&examples::named("paper").unwrap(), Length::Whole));
}
