//! The list of scenarios, each with its plan.

use ratatui::layout::Rect;

use crate::report::{Line, Tone};
use crate::scenario::Key;
use crate::text::{fit, number, pad_left, printable};
use crate::tui::focus::Pane;
use crate::tui::screen::{Frame, Panel, inside};
use crate::tui::state::State;
use crate::tui::workers::Lane;

/// The rows of a column this tall that go to the list: what the inputs can spare, and more while
/// it has the keys.
pub(super) fn height(state: &State, column: u16) -> u16 {
    let inputs = Key::all().count() as u16 + 6;
    let least = match (state.focus, column) {
        (Pane::Scenarios, _) => column / 2,
        (_, 18..) => 5,
        _ => 3,
    };
    column
        .saturating_sub(inputs)
        .max(least.min(state.workspace.entries.len().clamp(1, 100) as u16 + 2))
        .min(column)
}

pub(super) fn pane(state: &mut State, area: Rect) -> Panel {
    let (has_focus, (cells, rows)) = (state.focus == Pane::Scenarios, inside(area));
    let (visible, selected) =
        (state.workspace.visible(), state.workspace.current().map(|entry| entry.id));
    let (place, count) =
        (visible.iter().position(|entry| Some(entry.id) == selected), visible.len());
    place.into_iter().for_each(|place| state.list_scroll.reveal(place, rows));
    let mut lines = Vec::new();
    for entry in state.list_scroll.window(visible, rows).0 {
        let solved = entry.scenario.as_ref().map(|scenario| {
            state.plans.want(&scenario.parameters, Lane::List, &state.workers);
            state.plans.get(&scenario.parameters)
        });
        let plan = match solved.as_ref().map(Option::as_deref) {
            None => Line::new("broken", Tone::Bad),
            Some(None) => Line::new("…", Tone::Dim),
            Some(Some(Err(_))) => Line::new("no plan", Tone::Bad),
            Some(Some(Ok(solution))) => {
                let tokens = if solution.plan.tokens < 1e3 {
                    number::tokens(solution.plan.tokens)
                } else {
                    number::compact(solution.plan.tokens, 2)
                };
                format!(
                    "{} {}",
                    number::compact(solution.plan.headcount as f64, 4),
                    pad_left(&tokens, 4)
                )
                .into()
            }
        };
        let is_selected = Some(entry.id) == selected;
        let star = if entry.is_unsaved() { "*" } else { "" };
        let name = fit(
            &state.glyphs.adapt(&entry.title()),
            cells.saturating_sub(plan.width() + star.len() + 3),
        );
        let line = Line::from(if is_selected { ">" } else { " " })
            .and(if entry.is_marked { "+" } else { " " }, Tone::Accent)
            .and(name + star, Tone::Plain)
            .with_right(plan, cells);
        lines.push(if is_selected {
            line.toned(if has_focus { Tone::Selected } else { Tone::Strong })
        } else {
            line
        });
    }

    let mut frame = Frame::titled("Scenarios", has_focus);
    frame.top[1] = Line::new("eng MTok", Tone::Dim);
    if !state.workspace.filter.is_empty() {
        frame.bottom[0] =
            Line::new(format!("/{}", printable(&state.workspace.filter)), Tone::Accent);
    }
    if count > rows || count < state.workspace.entries.len() {
        frame.bottom[1] =
            Line::new(format!("{} of {count}", place.map_or(0, |place| place + 1)), Tone::Dim);
    }
    Panel::framed(area, frame, lines)
}
