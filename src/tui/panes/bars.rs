//! The lines below the panes: help on whatever has the keys, and the footer.

use ratatui::Frame;
use ratatui::layout::Rect;

use super::border::key_hints;
use super::dialog::ShownDialog;
use super::inputs;
use crate::report::{Line, Theme, Tone};
use crate::scenario::Scenario;
use crate::text::{printable, printable_path};
use crate::tui::dialogs::Place;
use crate::tui::focus::Pane;
use crate::tui::keys::{self, Scope};
use crate::tui::state::State;

fn indented(area: Rect) -> Rect {
    Rect { x: area.x + 1, width: area.width - 1, ..area }
}

/// A notice covers the help from the bottom.
pub(super) fn draw_help(
    frame: &mut Frame,
    area: Rect,
    state: &State,
    sheet: Option<&ShownDialog>,
    theme: Theme,
) {
    let area = indented(area);
    let (width, rows) = (usize::from(area.width), usize::from(area.height));
    let wrapped = |text: &str, tone: Tone| Line::wrapped(&state.glyphs.adapt(text), tone, width);
    let mut lines = match (sheet, state.focus) {
        (Some(sheet), _) => match sheet.place {
            Place::HelpLines => sheet.head.clone(),
            Place::ParameterRow => sheet.body.lines(),
            Place::Centre => Vec::new(),
        },
        (None, Pane::Parameters) => inputs::explanation(state, width),
        (None, Pane::View) => {
            wrapped(state.views.shown.as_ref().map_or("", |shown| &shown.readout), Tone::Plain)
        }
        (None, Pane::Scenarios) => notes_and_path(state, width),
    };
    let is_cut = lines.len() > rows && lines[rows].spans.iter().all(|(_, tone)| *tone != Tone::Dim);
    lines.resize(rows, Line::default());
    if is_cut && rows > 1 {
        lines[rows - 1].push(" …", Tone::Plain);
    }
    if let Some((message, tone)) = &state.notice {
        let notice: Vec<Line> = wrapped(message, *tone).into_iter().take(rows).collect();
        lines.splice(rows - notice.len().., notice);
    }
    frame.render_widget(theme.paragraph(lines, area.width), area);
}

fn notes_and_path(state: &State, width: usize) -> Vec<Line> {
    let Some(entry) = state.workspace.current() else { return Vec::new() };
    let notes = match &entry.scenario {
        Some(scenario) if !scenario.notes.is_empty() => printable(&scenario.notes),
        Some(Scenario { link: Some(link), .. }) => {
            format!("A what-if that follows {}. X cuts it loose.", printable(&link.name))
        }
        _ => "No notes; N adds some.".to_owned(),
    };
    let path = entry.file.as_ref().map(|file| printable_path(&file.path));
    let mut lines = Line::wrapped(&state.glyphs.adapt(&notes), Tone::Plain, width);
    lines.push(Line::new(path.unwrap_or("Not saved yet.".to_owned()), Tone::Dim));
    lines
}

pub(super) fn draw_footer(
    frame: &mut Frame,
    area: Rect,
    state: &State,
    sheet: Option<&ShownDialog>,
    theme: Theme,
) {
    let width = usize::from(area.width) - 2;
    let line = if let Some(sheet) = sheet {
        key_hints(&sheet.keys, width)
    } else {
        let scopes: &[Scope] = match state.focus {
            Pane::View if state.shows_decision() => &[Scope::UnderTheDecision],
            pane => &[Scope::Anywhere, Scope::Mostly(pane), Scope::Within(pane)],
        };
        let mut hints = keys::hints(|scope| scopes.contains(&scope));
        let in_border = keys::hints(|scope| scope == Scope::On(state.views.active));
        hints.retain(|(key, _)| in_border.iter().all(|(shown, _)| shown != key));
        let always = key_hints(&[("?", "help"), ("q", "quit")], width);
        key_hints(&hints, width - always.width() - 2).with_right(always, width)
    };
    frame.render_widget(theme.line(line, width + 1), indented(area));
}
