//! A field of text that is being typed.

use tui_input::InputRequest as Request;

use super::input::Input;
use crate::report::{Glyphs, Line, Tone};
use crate::text::{printable, width};

/// Far more than any name or path, and little enough that a stray paste stays quick.
const MOST_CHARACTERS: usize = 20_000;

#[derive(Default)]
pub(super) struct Field {
    input: tui_input::Input,
    is_multiline: bool,
    /// The text is only a suggestion, which typing replaces and moving keeps.
    is_offer: bool,
}

impl Field {
    pub(super) fn holding(text: &str) -> Self {
        Self { input: text.into(), ..Self::default() }
    }

    pub(super) fn offering(text: &str) -> Self {
        Self { is_offer: true, ..Self::holding(text) }
    }

    pub(super) fn multiline(self) -> Self {
        Self { is_multiline: true, ..self }
    }

    pub(super) fn text(&self) -> &str {
        self.input.value()
    }

    pub(super) fn handle_input(&mut self, input: &Input) {
        if std::mem::take(&mut self.is_offer) && matches!(input, Input::Char(_) | Input::Paste(_)) {
            self.input.reset();
        }
        let request = match input {
            Input::Paste(text) => {
                let text = text.trim().replace("\r\n", "\n").replace('\r', "\n");
                let kept = text.chars().filter_map(|c| match c {
                    '\n' if self.is_multiline => Some(c),
                    '\n' | '\t' => Some(' '),
                    _ => Some(c).filter(|c| !c.is_control()),
                });
                let (old, cursor) = (self.text().chars(), self.input.cursor());
                let pasted: String =
                    kept.take(MOST_CHARACTERS.saturating_sub(old.clone().count())).collect();
                let text: String = old
                    .clone()
                    .take(cursor)
                    .chain(pasted.chars())
                    .chain(old.skip(cursor))
                    .collect();
                self.input =
                    tui_input::Input::new(text).with_cursor(cursor + pasted.chars().count());
                return;
            }
            Input::Char(c) => Request::InsertChar(*c),
            Input::Tab if self.is_multiline => Request::InsertChar('\n'),
            Input::Backspace => Request::DeletePrevChar,
            Input::Delete | Input::Ctrl('d') => Request::DeleteNextChar,
            Input::Left | Input::Ctrl('b') => Request::GoToPrevChar,
            Input::Right | Input::Ctrl('f') => Request::GoToNextChar,
            Input::Home | Input::Ctrl('a') => Request::GoToStart,
            Input::End | Input::Ctrl('e') => Request::GoToEnd,
            Input::Ctrl('u') => Request::DeleteLine,
            Input::Ctrl('k') => Request::DeleteTillEnd,
            Input::WordBackspace | Input::Ctrl('w') => Request::DeletePrevWord,
            Input::WordLeft => Request::GoToPrevWord,
            Input::WordRight => Request::GoToNextWord,
            _ => return,
        };
        self.input.handle(request);
    }

    /// The text broken into lines of `cells`, of which the `rows` around the cursor are kept.
    pub(super) fn lines(
        &self,
        cells: usize,
        rows: usize,
        is_active: bool,
        glyphs: Glyphs,
    ) -> Vec<Line> {
        let cursor = self.input.cursor();
        let piece = |(at, c): (usize, char)| {
            let tone = if is_active && (at == cursor || self.is_offer) {
                Tone::Selected
            } else {
                Tone::Strong
            };
            (glyphs.adapt(&printable(c.encode_utf8(&mut [0; 4]))), tone, c == '\n')
        };
        let pieces: Vec<_> = self.text().chars().chain([' ']).enumerate().map(piece).collect();
        // One row slides sideways instead of breaking.
        let mut behind = 0;
        let in_sight = pieces.iter().take(cursor + 1).rev().take_while(|piece| {
            behind += width(&piece.0);
            behind <= cells
        });
        let skipped =
            if rows == 1 { (cursor + 1).saturating_sub(in_sight.count().max(1)) } else { 0 };

        let (mut lines, mut line, mut cursor_row) = (Vec::new(), Line::default(), 0);
        for (at, (text, tone, is_break)) in pieces.into_iter().enumerate().skip(skipped) {
            if line.width() + width(&text) > cells {
                lines.push(std::mem::take(&mut line));
            }
            cursor_row = if at == cursor { lines.len() } else { cursor_row };
            line.push(&text, tone);
            lines.extend((is_break && rows > 1).then(|| std::mem::take(&mut line)));
        }
        lines.push(line);
        lines.into_iter().skip((cursor_row + 1).saturating_sub(rows)).take(rows).collect()
    }
}
