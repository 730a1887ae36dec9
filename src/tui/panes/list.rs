//! A scrolled list with one row selected.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::widgets::{List, ListState};

use crate::report::{Line, Theme, Tone};
use crate::tui::scroll::Scroll;

/// Only the rows in sight are made. `selected` is a row, and whether the list has the keys.
pub(super) fn draw(
    frame: &mut Frame,
    area: Rect,
    scroll: Scroll,
    row: impl Fn(usize) -> Line,
    selected: Option<(usize, bool)>,
    theme: Theme,
) {
    let rows = scroll.in_sight().map(|at| theme.line(row(at), area.width.into()));
    let has_focus = selected.is_some_and(|(_, has_focus)| has_focus);
    let list = List::new(rows).highlight_style(theme.style(if has_focus {
        Tone::Selected
    } else {
        Tone::Strong
    }));
    let place = selected.and_then(|(selected, _)| scroll.in_sight().position(|at| at == selected));
    frame.render_stateful_widget(list, area, &mut ListState::default().with_selected(place));
}
