//! The view on show, and the working beside it on a wide screen.

use ratatui::Frame;
use ratatui::layout::Rect;

use super::border::{Border, inside, key_hints, padding, stale_note};
use super::plan;
use crate::report::layout::{LaidOut, PageWindow};
use crate::report::pages::details;
use crate::report::{Line, Theme, Tone};
use crate::text::{fit, width};
use crate::tui::focus::Pane;
use crate::tui::keys;
use crate::tui::state::State;
use crate::tui::views::ViewId;
use crate::tui::workspace::Entry;

const OWNER_WIDTH: usize = 20;

pub(super) fn draw(
    frame: &mut Frame,
    area: Rect,
    state: &State,
    has_plan_pane: bool,
    theme: Theme,
) {
    let (views, has_focus) = (&state.views, state.focus == Pane::View);
    let Some(shown) = &views.shown else {
        Border::titled("View", has_focus).draw(frame, area, 0, theme);
        return;
    };
    // With the list out of sight, nothing else may say whose figures these are.
    let owner =
        state.workspace.current().filter(|_| state.is_zoomed && views.active != ViewId::Compare);
    let name = |entry: &Entry| {
        format!(
            "{}{}: ",
            fit(&entry.title(), OWNER_WIDTH),
            if entry.is_unsaved() { "*" } else { "" }
        )
    };
    let title = owner.map_or(String::new(), name) + &shown.title;
    let mut border = Border::titled(&title, has_focus).scrolled(views.scroll);
    let warnings = || if has_plan_pane { Line::default() } else { plan::warning_note(state) };
    border.top[1] = shown.progress.map_or_else(warnings, stale_note);
    // The title says whose figures these are, so the count of warnings gives way to it.
    let is_crowded = width(&title) + border.top[1].width() + 4 > inside(area).0;
    if is_crowded && shown.progress.is_none() && border.top[1].width() > 0 {
        border.top[1] = Line::new("! w", Tone::Bad);
    }
    let more = &border.bottom[1];
    // A note in a border has a space on each side.
    let taken = 2 + if more.width() > 0 { more.width() + 2 } else { 0 };
    let hints = keys::view_hints(views.active, state.horizon(), state.workspace.scenario());
    border.bottom[0] = key_hints(&hints, inside(area).0.saturating_sub(taken));
    let inner = border.draw(frame, area, padding(area), theme);
    frame.render_widget(
        PageWindow { page: &shown.page, first_row: views.scroll.first, theme },
        inner,
    );
}

pub(super) fn draw_working(frame: &mut Frame, area: Rect, state: &State, theme: Theme) {
    let (mut border, (width, height)) = (Border::titled("The working", false), inside(area));
    let page = state.shown_plan.as_ref().and_then(|shown| {
        Some(details::page(
            &shown.scenario,
            shown.answer.as_ref().as_ref().ok()?,
            state.room(width, None),
        ))
    });
    if page.is_some() && state.is_plan_stale() {
        border.top[1] = stale_note(0);
    }
    let page = LaidOut::new(page.unwrap_or_default(), state.room(width - 2, None));
    if page.height() > height {
        let key = ViewId::Details.key().to_string();
        border.bottom[1] = key_hints(&[(&key, "for all of it")], width);
    }
    let inner = border.draw(frame, area, 1, theme);
    frame.render_widget(PageWindow { page: &page, first_row: 0, theme }, inner);
}
