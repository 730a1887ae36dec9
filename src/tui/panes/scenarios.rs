//! The list of scenarios, each with its plan.

use ratatui::Frame;
use ratatui::layout::Rect;

use super::border::{Border, inside};
use super::{inputs, list};
use crate::report::{Line, Theme, Tone};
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
    border.top[1] =
        Line::new(if shows_money(state) { "plan: eng, AI" } else { "eng MTok" }, Tone::Dim);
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

/// The whole list follows the selected scenario, so that its column has one unit.
fn shows_money(state: &State) -> bool {
    state.workspace.scenario().is_some_and(|scenario| scenario.units(state.unit).are_money())
}

fn row(state: &State, entry: &Entry, is_selected: bool, cells: usize) -> Line {
    let plan = plan(state, entry);
    let star = if entry.is_unsaved() { "*" } else { "" };
    let depth = state.workspace.originals(entry).count().min(3);
    let branch = if depth > 0 { " ".repeat(depth - 1) + "└" } else { String::new() };
    let name_cells = cells.saturating_sub(plan.width() + depth + star.len() + 3);
    Line::from(if is_selected { ">" } else { " " })
        .and(if state.workspace.marks.contains(&entry.id) { "+" } else { " " }, Tone::Accent)
        .and(branch, Tone::Dim)
        .and(fit(&state.glyphs.adapt(&entry.title()), name_cells) + star, Tone::Plain)
        .with_right(plan, cells)
}

fn plan(state: &State, entry: &Entry) -> Line {
    let Some(scenario) = &entry.scenario else { return Line::new("broken", Tone::Bad) };
    let plan = match state.plans.get(&scenario.parameters).as_deref() {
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
