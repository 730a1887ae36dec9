//! The open dialog, over the other panes.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::widgets::Clear;

use super::areas::Areas;
use super::border::{Border, inside};
use super::inputs;
use crate::report::layout::{LaidOut, PageWindow};
use crate::report::{Line, Theme};
use crate::tui::dialogs::{Dialog, Place, Sheet};
use crate::tui::scroll::Scroll;
use crate::tui::state::State;

/// A dialog's [`Sheet`], laid out for its place.
pub(in crate::tui) struct ShownDialog {
    pub(super) place: Place,
    title: String,
    pub(super) head: Vec<Line>,
    pub(in crate::tui) body: LaidOut,
    /// The most rows of the body that can be in sight.
    pub(in crate::tui) body_rows: usize,
    pub(super) keys: Vec<(&'static str, &'static str)>,
}

pub(in crate::tui) fn lay_out(dialog: &dyn Dialog, state: &State, areas: &Areas) -> ShownDialog {
    let (place, (width, height)) = (dialog.place(), inside(areas.dialog));
    let help_width = usize::from(areas.help.width) - 1;
    let (head_width, body_width) = match place {
        Place::Centre => (width - 2, width - 2),
        Place::ParameterRow => (inputs::FIELD_WIDTH, help_width),
        Place::HelpLines => (help_width - 1, help_width),
    };
    let Sheet { mut head, page, keys } = dialog.sheet(state, state.room(head_width, None));
    if place == Place::Centre && !head.is_empty() && head.len() + 2 < height {
        head.push(Line::default());
    }
    ShownDialog {
        place,
        title: page.title.clone(),
        body: LaidOut::new(page, state.room(body_width, None)),
        body_rows: height.saturating_sub(head.len()),
        head,
        keys,
    }
}

pub(super) fn draw(
    frame: &mut Frame,
    within: Rect,
    sheet: &ShownDialog,
    scroll: Scroll,
    theme: Theme,
) {
    let height = (sheet.head.len() + scroll.in_sight().len() + 2).min(within.height.into()) as u16;
    // Hung from the top, so that the fields stay put as the text below them changes.
    let area =
        Rect { y: within.y + (within.height / 5).min(within.height - height), height, ..within };
    frame.render_widget(Clear, area.outer(Margin::new(2, 0)).intersection(frame.area()));

    let border = Border::titled(&sheet.title, true).scrolled(scroll);
    let inner = border.draw(frame, area, 1, theme);
    let rows = [Constraint::Length(sheet.head.len() as u16), Constraint::Fill(1)];
    let [head, body] = Layout::vertical(rows).areas(inner);
    frame.render_widget(theme.paragraph(sheet.head.clone(), head.width), head);
    frame.render_widget(PageWindow { page: &sheet.body, first_row: scroll.first, theme }, body);
}
