//! A few labelled rows, each typed or chosen.

use crate::report::{Line, Room, Tone};
use crate::text::{pad_right, width};
use crate::tui::field::Field;
use crate::tui::input::Input;

pub(super) enum Row {
    /// A text field, and the hint that shows while it is empty.
    Typed(Field, &'static str),
    Chosen(Vec<String>, usize),
}

impl Row {
    pub(super) fn choice(options: Vec<&str>, chosen: usize) -> Self {
        Self::Chosen(options.into_iter().map(str::to_owned).collect(), chosen)
    }
}

pub(super) struct Form {
    pub(super) rows: Vec<(&'static str, Row)>,
    pub(super) active: usize,
}

impl Form {
    pub(super) fn text(&self, row: usize) -> &str {
        self.raw_text(row).trim()
    }

    pub(super) fn raw_text(&self, row: usize) -> &str {
        match &self.rows[row].1 {
            Row::Typed(field, _) => field.text(),
            Row::Chosen(options, chosen) => &options[*chosen],
        }
    }

    pub(super) fn chosen(&self, row: usize) -> usize {
        if let Row::Chosen(_, chosen) = self.rows[row].1 { chosen } else { 0 }
    }

    pub(super) fn fill(&mut self, row: usize, new: Field) {
        if let Row::Typed(field, _) = &mut self.rows[row].1 {
            *field = new;
        }
    }

    pub(super) fn handle_input(&mut self, input: &Input) {
        let count = self.rows.len();
        match (input, &mut self.rows[self.active].1) {
            (Input::Tab | Input::Down, _) => self.active = (self.active + 1) % count,
            (Input::BackTab | Input::Up, _) => self.active = (self.active + count - 1) % count,
            (_, Row::Typed(field, _)) => field.handle_input(input),
            (Input::Right | Input::Char('l' | ' '), Row::Chosen(options, chosen)) => {
                *chosen = (*chosen + 1) % options.len()
            }
            (Input::Left | Input::Char('h'), Row::Chosen(options, chosen)) => {
                *chosen = (*chosen + options.len() - 1) % options.len()
            }
            _ => {}
        }
    }

    pub(super) fn lines(&self, room: Room) -> Vec<Line> {
        let label_width = self.rows.iter().map(|(label, _)| width(label)).max().unwrap_or(0) + 2;
        let line = |(at, (label, row)): (usize, &(&str, Row))| {
            let is_active = at == self.active;
            let value = match row {
                Row::Typed(field, placeholder) => {
                    let typed = field
                        .lines(
                            room.width.saturating_sub(label_width + 2),
                            1,
                            is_active,
                            room.glyphs,
                        )
                        .remove(0);
                    typed.and(if field.text().is_empty() { placeholder } else { "" }, Tone::Dim)
                }
                Row::Chosen(options, chosen) if is_active => Line::new(
                    format!("← {} →", room.glyphs.adapt(&options[*chosen])),
                    Tone::Selected,
                ),
                Row::Chosen(options, chosen) => {
                    Line::new(room.glyphs.adapt(&options[*chosen]), Tone::Strong)
                }
            };
            Line::new(if is_active { "> " } else { "  " }, Tone::Accent)
                .and(pad_right(label, label_width), Tone::Plain)
                .then(value)
        };
        self.rows.iter().enumerate().map(line).collect()
    }
}
