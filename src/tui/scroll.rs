//! How far a list or a page is scrolled.

use std::ops::Range;

#[derive(Clone, Copy, Default)]
pub(super) struct Scroll {
    pub(super) first: usize,
    /// The rows in sight and the rows in all, as of the last update.
    pub(super) rows: usize,
    pub(super) total: usize,
}

impl Scroll {
    pub(super) fn by(&mut self, lines: isize) {
        self.first = self.first.saturating_add_signed(lines);
    }

    /// Brings a line into sight, with a neighbour on each side where there is room.
    pub(super) fn reveal(&mut self, line: usize, rows: usize) {
        let margin = usize::from(rows > 2);
        let least = (line + margin + 1).saturating_sub(rows);
        self.first = self.first.max(least).min(line.saturating_sub(margin));
    }

    /// Takes note of what there is to show, and stops short of its end.
    pub(super) fn fit(&mut self, total: usize, rows: usize) {
        *self = Self { first: self.first.min(total.saturating_sub(rows)), rows, total };
    }

    pub(super) fn in_sight(self) -> Range<usize> {
        self.first..self.total.min(self.first + self.rows)
    }
}
