//! The selected scenario's inputs, and the lines that explain the selected one.

use ratatui::layout::Rect;

use crate::report::{Line, Tone};
use crate::scenario::{Key, Need};
use crate::text::width;
use crate::tui::focus::Pane;
use crate::tui::screen::{Frame, Panel, inside};
use crate::tui::state::State;

/// The cells that a value is typed in.
pub(super) const FIELD_WIDTH: usize = 12;

/// `field` stands in for the selected value while a new one is typed.
pub(super) fn pane(state: &mut State, area: Rect, field: Option<&Line>) -> Panel {
    let (has_focus, (cells, rows)) = (state.focus == Pane::Parameters, inside(area));
    let mut frame = Frame::titled("Inputs", has_focus);
    let Some((entry, scenario)) =
        state.workspace.current().and_then(|entry| Some((entry, entry.scenario.as_ref()?)))
    else {
        return Panel::framed(area, frame, Vec::new());
    };
    let (mut lines, mut section) = (Vec::new(), Key::Budget.spec().section);
    for key in Key::all() {
        if std::mem::replace(&mut section, key.spec().section) != section {
            lines.push(Line::new(
                format!("─ {section} {}", "─".repeat(cells.saturating_sub(width(section) + 3))),
                Tone::Dim,
            ));
        }
        let is_edited =
            entry.saved.as_ref().is_some_and(|saved| saved.show(key) != scenario.show(key));
        let tone = match key.idle_reason(&scenario.parameters) {
            Some(_) => Tone::Dim,
            None if is_edited => Tone::Accent,
            None => Tone::Plain,
        };
        let marks = format!(
            "{}{}",
            if key == state.key { ">" } else { " " },
            if is_edited { "*" } else { " " }
        );
        let label = Line::new(marks + key.label(), tone);
        let line = label
            .clone()
            .with_right(Line::new(state.glyphs.adapt(&scenario.show(key)), tone), cells);
        if key == state.key {
            state.parameter_scroll.reveal(lines.len(), rows);
        }
        lines.push(match field {
            _ if key != state.key => line,
            Some(field) => label.with_right(
                Line::new("[", Tone::Accent)
                    .then(field.clone().pad_right(FIELD_WIDTH))
                    .and("]", Tone::Accent),
                cells,
            ),
            None => line.toned(if has_focus { Tone::Selected } else { Tone::Strong }),
        });
    }
    let (lines, more) = state.parameter_scroll.window(lines, rows);
    frame.bottom[1] = more;
    if entry.is_unsaved() {
        frame.top[1] = Line::new("* unsaved", Tone::Accent);
    }
    Panel::framed(area, frame, lines)
}

/// What the selected parameter means; then its name, symbol, unit and plausible range.
pub(super) fn explanation(state: &State, cells: usize) -> Vec<Line> {
    let (key, spec) = (state.key, state.key.spec());
    let Some(scenario) = state.workspace.scenario() else { return Vec::new() };
    let symbol = if spec.symbol.is_empty() { String::new() } else { format!(" ({})", spec.symbol) };
    let detail = match key.idle_reason(&scenario.parameters) {
        Some(reason) => format!("not used now, as {reason}"),
        None if spec.need == Need::Defaulted && !scenario.is_given(key) => {
            format!("{}. A default.", spec.hint)
        }
        None => spec.hint.to_owned(),
    };
    let mut lines = Line::wrapped(spec.help, Tone::Plain, cells);
    lines.push(Line::new(format!("{key}{symbol}: {detail}"), Tone::Dim));
    lines
}
