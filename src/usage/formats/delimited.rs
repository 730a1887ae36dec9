//! Streams CSV and its relatives.
//!
//! The splitting is done here and not by the `csv` crate, which copies every cell, has no limit
//! on a line's length, and lets an unclosed quote swallow the rest of a file without a word.

use std::io::Read;
use std::ops::Range;
use std::sync::mpsc;
use std::{panic, thread};

use memchr::{memchr, memchr_iter};

use super::row::{MAX_COLUMNS, MAX_ROW_BYTES, Row, Span};
use super::source::Input;
use crate::usage::error::Fault;
use crate::usage::rows::context::Context;
use crate::usage::rows::records::Records;
use crate::usage::rows::table::{Table, more_informative};

const BLOCK_BYTES: usize = 256 << 10;
const BATCH_BYTES: usize = 64 << 10;
const BATCHES_IN_FLIGHT: usize = 4;

/// Tries each separator in turn, and uses the first under which a header is recognised.
pub(crate) fn read<'a>(input: &mut Input, context: Context<'a>) -> Result<Records<'a>, Fault> {
    let mut failure = None;
    for separator in [b',', b';', b'\t', b'|'] {
        let mut table = Table::new(context);
        table.records.cells.expects_points = separator == b',';
        let result = each_row_in_parallel(input.text(None)?, separator, |row| {
            let added = table.add(row);
            // If cells have shifted, report that before any cell that it made unreadable.
            if !matches!(added, Ok(false)) {
                check_width(&table, row)?;
            }
            added.map(drop)
        });
        let found_header = table.columns().is_some();
        match result.and_then(|()| table.finish()) {
            Err(fault) if !found_header => failure = Some(more_informative(failure, fault)),
            outcome => return outcome,
        }
    }
    Err(failure.unwrap_or_default())
}

/// A stray or a missing separator moves amounts into the wrong columns.
fn check_width(table: &Table, row: &Row) -> Result<(), Fault> {
    let Some(columns) = table.columns() else {
        return Ok(());
    };
    let (found, expected) = (row.spans.len(), columns.names.len());
    let advice = if found > expected && row.cells().skip(expected).any(|cell| !cell.is_empty()) {
        "A value that holds the separator needs quotes around it"
    } else if found < expected && columns.months.is_empty() && columns.amounts().any(|c| c >= found)
    {
        "The file may have been cut short"
    } else {
        return Ok(());
    };
    let problem = format!("the row has {found} cells and the header {expected}. {advice}");
    Err(Fault::new(problem).on_line(row.line))
}

/// Rows on their way from one thread to the other.
#[derive(Default)]
struct Batch {
    bytes: Vec<u8>,
    spans: Vec<Span>,
    /// Where each row lies in `bytes` and in `spans`, and its line.
    rows: Vec<(Range<usize>, Range<usize>, u64)>,
}

impl Batch {
    fn push(&mut self, row: &Row) {
        let (bytes, spans) = (self.bytes.len(), self.spans.len());
        self.bytes.extend_from_slice(row.bytes);
        self.spans.extend_from_slice(row.spans);
        self.rows.push((bytes..self.bytes.len(), spans..self.spans.len(), row.line));
    }

    /// Returns this batch, and leaves an empty one with as much capacity.
    fn take(&mut self) -> Self {
        let empty = Self {
            bytes: Vec::with_capacity(2 * BATCH_BYTES),
            spans: Vec::with_capacity(self.spans.capacity()),
            rows: Vec::with_capacity(self.rows.capacity()),
        };
        std::mem::replace(self, empty)
    }

    fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.rows.iter().cloned().map(|(bytes, spans, line)| Row {
            meanings: &[],
            bytes: &self.bytes[bytes],
            spans: &self.spans[spans],
            line,
        })
    }
}

/// Splits rows on this thread while another visits them, in order.
fn each_row_in_parallel(
    text: impl Read,
    separator: u8,
    mut visit: impl FnMut(&Row) -> Result<(), Fault> + Send,
) -> Result<(), Fault> {
    thread::scope(|scope| {
        let (sender, batches) = mpsc::sync_channel::<Batch>(BATCHES_IN_FLIGHT);
        let visitor = thread::Builder::new().spawn_scoped(scope, move || {
            batches.into_iter().try_for_each(|batch| batch.rows().try_for_each(|row| visit(&row)))
        })?;
        // Sending fails only after the visitor has, and its fault is the one reported.
        let send = move |batch| sender.send(batch).map_err(|_| Fault::default());
        let mut batch = Batch::default();
        let split = each_row(text, separator, |row| {
            batch.push(row);
            if batch.bytes.len() < BATCH_BYTES { Ok(()) } else { send(batch.take()) }
        });
        let sent = send(batch);
        drop(send);
        visitor.join().unwrap_or_else(|cause| panic::resume_unwind(cause)).and(split).and(sent)
    })
}

fn each_row(
    mut text: impl Read,
    separator: u8,
    mut visit: impl FnMut(&Row) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let (mut buffer, mut spans) = (Vec::new(), Vec::new());
    let mut line = 1;
    loop {
        // Doubling keeps a long line from being scanned over and over.
        let wanted = BLOCK_BYTES.max(buffer.len());
        buffer.reserve(wanted);
        let at_end = text.by_ref().take(wanted as u64).read_to_end(&mut buffer)? < wanted;
        let mut start = 0;
        while start < buffer.len() {
            let bytes = &buffer[start..];
            let split = split_row(bytes, separator, at_end, &mut spans);
            let length = split.map_or(bytes.len(), |(length, _)| length);
            if length > MAX_ROW_BYTES || spans.len() > MAX_COLUMNS {
                let problem = format!(
                    "the row passes the limit of {} MB or {MAX_COLUMNS} columns, or a quote in \
                     it is never closed",
                    MAX_ROW_BYTES >> 20
                );
                return Err(Fault::new(problem).on_line(line));
            }
            let Some((_, lines)) = split else {
                if at_end {
                    return Err(Fault::new("a quote opens here and is not closed").on_line(line));
                }
                break;
            };
            let spans = &spans;
            visit(&Row { bytes: &bytes[..length], spans, line, meanings: &[] })?;
            start += length;
            line += lines;
        }
        if at_end {
            return Ok(());
        }
        buffer.drain(..start);
    }
}

/// Finds the first row's cells, and gives its length in bytes and in lines. `None` where the
/// row does not end within `bytes`. Doubled quotes stay doubled, as no amount or date has any.
fn split_row(
    bytes: &[u8],
    separator: u8,
    at_end: bool,
    spans: &mut Vec<Span>,
) -> Option<(usize, u64)> {
    spans.clear();
    let mut at = 0;
    let mut has_quotes = false;
    while spans.len() <= MAX_COLUMNS {
        while bytes.get(at) == Some(&b' ') {
            at += 1;
        }
        let mut start = at;
        let mut closing = None;
        if bytes.get(at) == Some(&b'"') {
            has_quotes = true;
            at = closing_quote(bytes, at + 1)? + 1;
            closing = Some(at - 1);
        }
        if bytes.get(at) != Some(&separator) {
            let rest = &bytes[at..];
            at += find_any([separator, b'\n', b'\r'], rest).or(at_end.then_some(rest.len()))?;
        }
        let mut end = at;
        if let Some(closing) = closing {
            if bytes[closing + 1..at].trim_ascii().is_empty() {
                (start, end) = (start + 1, closing);
            } else if memchr(b'\n', &bytes[start..closing]).is_some() {
                // A stray quote has paired with one on a later line.
                return None;
            }
        }
        spans.push(Span { start, end, typed: false });
        let ending = match bytes[at..] {
            [byte, ..] if byte == separator => {
                at += 1;
                continue;
            }
            [b'\r'] if !at_end => return None,
            [b'\r', b'\n', ..] => 2,
            [] => 0,
            _ => 1,
        };
        let inner = if has_quotes { memchr_iter(b'\n', &bytes[..at]).count() } else { 0 };
        return Some((at + ending, inner as u64 + 1));
    }
    None
}

fn closing_quote(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += find_any([b'"'], &bytes[at..])?;
        if bytes.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

/// The place of the first `wanted` byte, sought eight at a time. Cells are so short that a call
/// to `memchr` costs more than its search saves.
fn find_any<const N: usize>(wanted: [u8; N], bytes: &[u8]) -> Option<usize> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    // Sets the top bit of the lowest zero byte, and of none below it.
    let zeros = |word: u64| word.wrapping_sub(ONES) & !word & (ONES << 7);
    let (words, rest) = bytes.as_chunks::<8>();
    for (count, &word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(word);
        let hits =
            wanted.iter().fold(0, |hits, &byte| hits | zeros(word ^ (ONES * u64::from(byte))));
        if hits != 0 {
            return Some(8 * count + hits.trailing_zeros() as usize / 8);
        }
    }
    rest.iter().position(|byte| wanted.contains(byte)).map(|at| 8 * words.len() + at)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_survive_every_position_of_a_block_boundary() {
        let row = "a,\"b,\"\"\n\", \"c\"\r\n";
        for padding in 0..row.len() {
            let copies = BLOCK_BYTES / row.len() + 2;
            let text = " ".repeat(padding) + &row.repeat(copies);
            let mut count = 0;
            let checked = each_row(text.as_bytes(), b',', |row| {
                assert!(row.cells().eq([&b"a"[..], b"b,\"\"", b"c"]));
                assert_eq!(row.line, 2 * count + 1);
                count += 1;
                Ok(())
            });
            assert!(checked.is_ok());
            assert_eq!(count, copies as u64);
        }
    }
}
