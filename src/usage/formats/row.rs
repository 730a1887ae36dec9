//! One row of cells, in the same form whether it came from CSV, JSON or a workbook.

use std::fmt::Display;
use std::io::Write;
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use crate::text::encoding;
use crate::usage::options::TokenUnit;

/// The longest CSV line or JSON record.
pub(crate) const MAX_ROW_BYTES: usize = 16 << 20;
/// The most columns in a row, which is Excel's own limit.
pub(crate) const MAX_COLUMNS: usize = 16_384;

#[derive(Clone, Copy, Default)]
pub(crate) struct Span {
    /// Narrow, since every cell of a large file passes from one core to another.
    start: u32,
    end: u32,
    /// The file stored the cell as a number, so its point is a decimal point in every locale.
    pub(crate) typed: bool,
}

impl Span {
    /// A cell that lies past 4 GB, far beyond the limit for a row, reads as empty.
    pub(crate) fn new(start: usize, end: usize, typed: bool) -> Self {
        let narrow = u32::try_from(start).ok().zip(u32::try_from(end).ok());
        let (start, end) = narrow.unwrap_or_default();
        Self { start, end, typed }
    }

    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// What a workbook knows about a cell besides its value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Meaning {
    /// Formatted as money. The currency is `None` where the format uses the computer's own.
    Money(Option<&'static str>),
    Multiple(TokenUnit),
    /// A formula that no spreadsheet has worked out.
    Uncalculated,
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) spans: &'a [Span],
    pub(crate) line: u64,
    /// The column and the meaning of each cell that has one.
    pub(crate) meanings: &'a [(usize, Meaning)],
}

impl<'a> Row<'a> {
    /// The trimmed cell; empty past the end of the row.
    pub(crate) fn cell(&self, column: usize) -> &'a [u8] {
        let span = self.spans.get(column).copied().unwrap_or_default();
        self.bytes[span.range()].trim_ascii()
    }

    pub(crate) fn meaning(&self, column: usize) -> Option<Meaning> {
        self.meanings.iter().find(|(at, _)| *at == column).map(|&(_, meaning)| meaning)
    }

    pub(crate) fn to_buffer(self) -> RowBuffer {
        RowBuffer {
            bytes: self.bytes.to_vec(),
            spans: self.spans.to_vec(),
            meanings: self.meanings.to_vec(),
        }
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = &'a [u8]> {
        (0..self.spans.len()).map(|column| self.cell(column))
    }

    pub(crate) fn texts(&self) -> Vec<String> {
        self.cells().map(text).collect()
    }
}

/// A cell as text, without its padding.
pub(crate) fn text(cell: &[u8]) -> String {
    let padding = |c: char| c.is_whitespace() || matches!(c, '\0' | '\u{feff}' | '\u{200b}');
    encoding::narrow(cell).trim_matches(padding).to_owned()
}

/// One spelling for a name, whatever its case, spacing, final full stop and way of writing accents.
pub(crate) fn normalized(name: &str) -> String {
    let plain: String = name.nfkc().collect();
    let words: Vec<_> = plain.split_whitespace().collect();
    words.join(" ").trim_end_matches('.').to_lowercase().replace('’', "'")
}

/// A row that is built cell by cell, and reused.
#[derive(Clone, Default)]
pub(crate) struct RowBuffer {
    bytes: Vec<u8>,
    spans: Vec<Span>,
    meanings: Vec<(usize, Meaning)>,
}

impl RowBuffer {
    pub(crate) fn push(&mut self, value: impl Display, typed: bool) {
        let start = self.bytes.len();
        // Writing to a `Vec` cannot fail.
        let _ = write!(self.bytes, "{value}");
        let end = self.bytes.len();
        self.spans.push(Span::new(start, end, typed));
    }

    /// Sets the meaning of the cell that is pushed next.
    pub(crate) fn give_meaning(&mut self, meaning: Meaning) {
        self.meanings.push((self.len(), meaning));
    }

    pub(crate) fn append(&mut self, other: &Self) {
        let shift = self.bytes.len();
        self.bytes.extend_from_slice(&other.bytes);
        self.spans.extend(other.spans.iter().map(|span| {
            let Range { start, end } = span.range();
            Span::new(start + shift, end + shift, span.typed)
        }));
    }

    pub(crate) fn len(&self) -> usize {
        self.spans.len()
    }

    pub(crate) fn clear(&mut self) {
        self.bytes.clear();
        self.spans.clear();
        self.meanings.clear();
    }

    pub(crate) fn row(&self, line: u64) -> Row<'_> {
        Row { bytes: &self.bytes, spans: &self.spans, line, meanings: &self.meanings }
    }
}
