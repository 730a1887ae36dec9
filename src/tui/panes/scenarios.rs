//! The list of scenarios, each with its team's year, or else its plan.

use ratatui::Frame;
use ratatui::layout::Rect;

use super::border::{Border, inside};
use super::{inputs, list};
use crate::report::pages::year;
use crate::report::{Line, Theme, Tone};
use crate::scenario::Scenario;
use crate::text::{fit, number, pad_left, printable};
use crate::tui::focus::Pane;
use crate::tui::state::State;
use crate::tui::workspace::Entry;

/// From this height on, the list shows three scenarios and not one.
const ROOM_FOR_THREE: u16 = 18;

/// The rows of a column this tall that go to the list: what the inputs can spare, and more while
/// it has the keys.
pub(super) fn height(state: &State, column: u16) -> u16 {
    let least = match (state.focus, column) {
        (Pane::Scenarios, _) => column / 2,
        (_, ROOM_FOR_THREE..) => (column / 4).max(5),
        _ => 3,
    };
    let whole = state.workspace.entries.len().clamp(1, column.max(1).into()) as u16 + 2;
    let spare = column.saturating_sub(inputs::rows(state).len() as u16 + 2);
    spare.max(least).min(whole).min(column)
}

pub(super) fn draw(frame: &mut Frame, area: Rect, state: &State, theme: Theme) {
    let (workspace, scroll) = (&state.workspace, state.list_scroll);
    let (has_focus, visible) = (state.focus == Pane::Scenarios, workspace.visible());
    let place = workspace.place_among(&visible);

    let mut border = Border::titled("Scenarios", has_focus);
    let columns = match (is_team_selected(state), shows_money(state)) {
        (true, _) => "eng, year, risk",
        (false, true) => "plan: eng, AI",
        (false, false) => "eng MTok",
    };
    border.top[1] = Line::new(columns, Tone::Dim);
    if !workspace.filter.is_empty() {
        border.bottom[0] = Line::new(format!("/{}", printable(&workspace.filter)), Tone::Accent);
    }
    if visible.len() > scroll.rows || visible.len() < workspace.entries.len() {
        let number = place.map_or(0, |place| place + 1);
        border.bottom[1] = Line::new(format!("{number} of {}", visible.len()), Tone::Dim);
    }
    let inner = border.draw(frame, area, 0, theme);
    let line = |at: usize| row(state, visible[at], place == Some(at), inside(area).0);
    list::draw(frame, inner, scroll, line, place.map(|place| (place, has_focus)), theme);
}

fn is_team_selected(state: &State) -> bool {
    state.workspace.scenario().is_some_and(|scenario| scenario.parameters.has_team())
}

/// The whole list follows the selected scenario, so that its column has one unit.
fn shows_money(state: &State) -> bool {
    state.workspace.scenario().is_some_and(|scenario| scenario.units(state.unit).are_money())
}

fn row(state: &State, entry: &Entry, is_selected: bool, cells: usize) -> Line {
    let figures = match &entry.scenario {
        None => Line::new("broken", Tone::Bad),
        Some(scenario) if scenario.parameters.has_team() => the_year(state, scenario),
        // A month's plan would be misread under the year's headings.
        Some(_) if is_team_selected(state) => Line::new("no team", Tone::Dim),
        Some(scenario) => plan(state, scenario),
    };
    let star = if entry.is_unsaved() { "*" } else { "" };
    let depth = state.workspace.originals(entry).count().min(3);
    let branch = if depth > 0 { " ".repeat(depth - 1) + "└" } else { String::new() };
    let name_cells = cells.saturating_sub(figures.width() + depth + star.len() + 3);
    Line::from(if is_selected { ">" } else { " " })
        .and(if state.workspace.marks.contains(&entry.id) { "+" } else { " " }, Tone::Accent)
        .and(branch, Tone::Dim)
        .and(fit(&state.glyphs.adapt(&entry.title()), name_cells) + star, Tone::Plain)
        .with_right(figures, cells)
}

/// Today's engineers, the year's typical total, and its chance of an overrun.
fn the_year(state: &State, scenario: &Scenario) -> Line {
    let year = state.answers.year(scenario);
    let forecast = match year.as_deref() {
        None => return Line::new("…", Tone::Dim),
        Some(Err(_)) => return Line::new("no forecast", Tone::Bad),
        Some(Ok(forecast)) => forecast,
    };
    let team = number::compact(scenario.parameters.current_headcount.unwrap_or(0) as f64, 4);
    let total = year::rounded(forecast.total.typical, &scenario.money());
    let figures = Line::from(format!("{team} {}", pad_left(&total, 6)));
    match year::chance_of(forecast) {
        Some(chance) => figures.and(format!(" {chance:>3}"), year::tone(forecast.standing())),
        None if forecast.months.len() == 12 => figures.and("/yr ", Tone::Dim),
        None => figures.and("   -", Tone::Dim),
    }
}

fn plan(state: &State, scenario: &Scenario) -> Line {
    let plan = match state.answers.plan(&scenario.parameters).as_deref() {
        None => return Line::new("…", Tone::Dim),
        Some(Err(_)) => return Line::new("no plan", Tone::Bad),
        Some(Ok(solution)) => solution.plan,
    };
    let (tokens, cells) = match plan.tokens {
        tokens if shows_money(state) => {
            (scenario.money().compact(tokens * scenario.parameters.token_price), 5)
        }
        tokens if tokens < 1e3 => (number::tokens(tokens), 4),
        // Never `1.6k` or `2M`, which would not mean the same if typed.
        tokens if tokens < 1e5 => (format!("{tokens:.0}"), 4),
        tokens => (format!("{tokens:.0e}"), 4),
    };
    let doubt = if scenario.parameters.ranges.affect_the_plan() { "~" } else { "" };
    format!("{doubt}{} {}", number::compact(plan.headcount as f64, 4), pad_left(&tokens, cells))
        .into()
}
