//! The lines around the panes: the view tabs, the help lines and the footer.

use ratatui::layout::Rect;

use super::{indented, parameters};
use crate::report::{Line, Tone, layout};
use crate::text::{printable, printable_path};
use crate::tui::dialogs::{Place, Sheet};
use crate::tui::focus::Pane;
use crate::tui::keys::{self, Scope};
use crate::tui::screen::{Panel, key_hints};
use crate::tui::state::State;
use crate::tui::views::ViewId;

/// `percent` of the work is done; 0 where that is not known.
pub(super) fn stale_mark(percent: usize) -> Line {
    let done = if percent > 0 { format!(" {percent}%") } else { String::new() };
    Line::new(format!("updating…{done}"), Tone::Selected)
}

pub(super) fn header(state: &State, area: Rect) -> Panel {
    let width = usize::from(area.width);
    let tabs = |gap: &str, names_all: bool| {
        ViewId::ALL.iter().fold(Line::default(), |line, view| {
            let name = view.name();
            match line.and(gap, Tone::Plain) {
                line if *view == state.views.active => {
                    line.and(format!("{} {name}", view.key()), Tone::Selected)
                }
                line if names_all => line
                    .and(format!("{}", view.key()), Tone::Accent)
                    .and(format!(" {name}"), Tone::Plain),
                line => line.and(format!("{}", view.key()), Tone::Accent),
            }
        })
    };
    let name = state
        .workspace
        .current()
        .map(|entry| format!("  {}{}", entry.title(), if entry.is_unsaved() { "*" } else { "" }));
    let brand = Line::new("headspend", Tone::Strong);
    let line = match width {
        100.. => Line::from(" ")
            .then(brand)
            .and(state.glyphs.adapt(&name.unwrap_or_default()), Tone::Plain)
            .with_right(tabs("  ", true), width - 1),
        79.. => brand.and(" ", Tone::Plain).then(tabs(" ", true)),
        69.. => tabs(" ", true),
        _ => tabs(" ", false),
    };
    Panel::bare(area, vec![line])
}

/// Two lines about whatever has the keys. A notice covers them from the bottom.
pub(super) fn help_lines(state: &State, area: Rect, sheet: Option<&Sheet>, readout: &str) -> Panel {
    let (width, rows) = (usize::from(area.width) - 1, usize::from(area.height));
    let wrapped = |text: &str, tone: Tone| Line::wrapped(&state.glyphs.adapt(text), tone, width);
    let mut lines = match (sheet, state.focus) {
        (Some(sheet), _) if sheet.place == Place::HelpLines => sheet.head.clone(),
        (Some(sheet), _) if sheet.place == Place::ParameterRow => {
            layout::lines(&mut sheet.page.clone(), state.room(width, None))
        }
        (Some(_), _) => Vec::new(),
        (None, Pane::Parameters) => parameters::explanation(state, width),
        (None, Pane::View) => wrapped(readout, Tone::Plain),
        (None, Pane::Scenarios) => state.workspace.current().map_or(Vec::new(), |entry| {
            let notes = entry
                .scenario
                .as_ref()
                .map(|scenario| printable(&scenario.notes))
                .filter(|notes| !notes.is_empty());
            let place = entry
                .file
                .as_ref()
                .map_or("Not saved yet.".to_owned(), |file| printable_path(&file.path));
            [
                wrapped(&notes.unwrap_or("No notes; N adds some.".to_owned()), Tone::Plain),
                vec![Line::new(place, Tone::Dim)],
            ]
            .concat()
        }),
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
    Panel::bare(area, indented(lines, 1))
}

pub(super) fn footer(state: &State, area: Rect, sheet: Option<&Sheet>) -> Panel {
    let width = usize::from(area.width) - 2;
    let line = if let Some(sheet) = sheet {
        key_hints(&sheet.keys, width)
    } else {
        let mut hints = keys::hints(|scope| {
            [Scope::Anywhere, Scope::Mostly(state.focus), Scope::Within(state.focus)]
                .contains(&scope)
        });
        let in_border = keys::hints(|scope| scope == Scope::On(state.views.active));
        hints.retain(|(key, _)| in_border.iter().all(|(shown, _)| shown != key));
        let always = key_hints(&[("?", "help"), ("q", "quit")], width);
        key_hints(&hints, width - always.width() - 2).with_right(always, width)
    };
    Panel::bare(area, indented(vec![line], 1))
}
