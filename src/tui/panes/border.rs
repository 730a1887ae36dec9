//! A pane's border, and the short notes that are set into it.

use ratatui::Frame;
use ratatui::layout::{Margin, Rect};
use ratatui::symbols::border;
use ratatui::widgets::{Block, Padding, Scrollbar, ScrollbarOrientation, ScrollbarState};

use crate::report::{Glyphs, Line, Theme, Tone};
use crate::tui::scroll::Scroll;

/// A wider pane can spare a blank column on each side.
const PADDED_FROM: usize = 61;

const ASCII: border::Set = border::Set {
    top_left: "+",
    top_right: "+",
    bottom_left: "+",
    bottom_right: "+",
    vertical_left: "|",
    vertical_right: "|",
    horizontal_top: "-",
    horizontal_bottom: "-",
};

/// Each edge has a note at its left and one at its right, which keeps its room first.
#[derive(Default)]
pub(super) struct Border {
    pub(super) top: [Line; 2],
    pub(super) bottom: [Line; 2],
    is_focused: bool,
    scroll: Scroll,
}

impl Border {
    pub(super) fn titled(title: &str, is_focused: bool) -> Self {
        let title = Line::new(title, if is_focused { Tone::Selected } else { Tone::Strong });
        Self { top: [title, Line::default()], is_focused, ..Self::default() }
    }

    /// Says that there is more, and marks on the right side which part is in sight.
    pub(super) fn scrolled(mut self, scroll: Scroll) -> Self {
        (self.bottom[1], self.scroll) = (more_note(scroll), scroll);
        self
    }

    /// Returns the area inside, `indent` cells in from the left.
    pub(super) fn draw(self, frame: &mut Frame, area: Rect, indent: usize, theme: Theme) -> Rect {
        let note = |text: Line, cells: usize| match theme.glyphs.fit(text, cells.saturating_sub(2))
        {
            text if text.width() == 0 => ratatui::text::Line::default(),
            text => theme.line(Line::from(" ").then(text).and(" ", Tone::Plain), cells),
        };
        let notes = |[left, right]: [Line; 2]| {
            let right = note(right, inside(area).0);
            (note(left, inside(area).0 - right.width()), right.right_aligned())
        };
        let (top, bottom) = (notes(self.top), notes(self.bottom));
        let block = Block::bordered()
            .border_set(if theme.glyphs == Glyphs::Ascii { ASCII } else { border::PLAIN })
            .border_style(theme.style(if self.is_focused { Tone::Accent } else { Tone::Dim }))
            .padding(Padding::left(indent as u16))
            .title_top(top.0)
            .title_top(top.1)
            .title_bottom(bottom.0)
            .title_bottom(bottom.1);
        frame.render_widget(&block, area);
        draw_scrollbar(frame, area.inner(Margin::new(0, 1)), self.scroll, theme);
        block.inner(area)
    }
}

fn draw_scrollbar(frame: &mut Frame, area: Rect, scroll: Scroll, theme: Theme) {
    if scroll.total <= scroll.rows || area.is_empty() {
        return;
    }
    let bar = Scrollbar::new(ScrollbarOrientation::VerticalRight)
        .begin_symbol(None)
        .end_symbol(None)
        .track_symbol(None)
        .thumb_symbol(if theme.glyphs == Glyphs::Braille { "┃" } else { "#" });
    let mut place = ScrollbarState::new(scroll.total - scroll.rows + 1)
        .viewport_content_length(scroll.rows)
        .position(scroll.first);
    frame.render_stateful_widget(bar, area, &mut place);
}

/// The cells inside a border, across and down.
pub(in crate::tui) fn inside(area: Rect) -> (usize, usize) {
    (area.width.saturating_sub(2).into(), area.height.saturating_sub(2).into())
}

pub(super) fn padding(area: Rect) -> usize {
    usize::from(inside(area).0 >= PADDED_FROM)
}

pub(in crate::tui) fn text_width(area: Rect) -> usize {
    inside(area).0 - 2 * padding(area)
}

fn more_note(scroll: Scroll) -> Line {
    let note = match (scroll.first > 0, scroll.in_sight().end < scroll.total) {
        (false, false) => "",
        (false, true) => "↓ more",
        (true, false) => "↑ more",
        (true, true) => "↑↓ more",
    };
    Line::new(note, Tone::Accent)
}

/// `percent` of the work is done; 0 where that is not known.
pub(super) fn stale_note(percent: usize) -> Line {
    let done = if percent > 0 { format!(" {percent}%") } else { String::new() };
    Line::new(format!("updating…{done}"), Tone::Selected)
}

/// Keys with what they do, as many as fit in `cells`.
pub(super) fn key_hints(hints: &[(&str, &str)], cells: usize) -> Line {
    let hint = |(key, what): &(&str, &str)| {
        Line::new(*key, Tone::Accent).and(format!(" {what}"), Tone::Plain)
    };
    Line::flow(hints.iter().map(hint), cells).into_iter().next().unwrap_or_default()
}
