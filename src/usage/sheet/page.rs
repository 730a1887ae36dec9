//! The rows of a table, held until it is known what kind of table it is.

use crate::text::quoted;
use crate::usage::error::Fault;
use crate::usage::formats::row::{Row, RowBuffer};

pub(crate) const MAX_ROWS: usize = 5_000;
const MAX_CELLS: usize = 250_000;
const MAX_BYTES: usize = 8 << 20;

/// A cell's row and column in a [`Page`].
pub(super) type Place = (usize, usize);

/// Blank rows are not kept. They show as gaps in the line numbers.
#[derive(Default)]
pub(crate) struct Page {
    rows: Vec<(RowBuffer, u64)>,
    texts: Vec<Vec<String>>,
    bytes: usize,
    pub(super) width: usize,
}

impl Page {
    pub(crate) fn push(&mut self, row: &Row) {
        let mut texts = row.texts();
        texts.truncate(texts.iter().rposition(|text| !text.is_empty()).map_or(0, |last| last + 1));
        if !texts.is_empty() {
            self.bytes += row.bytes.len();
            self.width = self.width.max(texts.len());
            self.rows.push((row.to_buffer(), row.line));
            self.texts.push(texts);
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether it has outgrown any finance sheet.
    pub(crate) fn is_full(&self) -> bool {
        self.len() > MAX_ROWS || self.len() * self.width > MAX_CELLS || self.bytes > MAX_BYTES
    }

    pub(crate) fn row(&self, at: usize) -> Row<'_> {
        let (buffer, line) = &self.rows[at];
        buffer.row(*line)
    }

    pub(super) fn texts(&self, row: usize) -> &[String] {
        self.texts.get(row).map_or(&[], Vec::as_slice)
    }

    pub(super) fn text(&self, (row, column): Place) -> &str {
        self.texts(row).get(column).map_or("", String::as_str)
    }

    pub(super) fn follows_gap(&self, row: usize) -> bool {
        row > 0 && self.rows[row].1 > self.rows[row - 1].1 + 1
    }

    /// `problem` follows the cell's value in the message.
    pub(super) fn fault(&self, place: Place, problem: &str) -> Fault {
        Fault::new(format!("{} {problem}", quoted(self.text(place)))).on_line(self.rows[place.0].1)
    }
}
