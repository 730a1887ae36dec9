//! Streams CSV and its relatives.
//!
//! The splitting is done here and not by the `csv` crate, which copies every cell, has no limit
//! on a line's length, and lets an unclosed quote swallow the rest of a file without a word.

use std::io::Read;
use std::ops::Range;
use std::sync::mpsc;
use std::{panic, thread};

use memchr::{memchr, memchr_iter, memchr3};

use super::row::{MAX_COLUMNS, MAX_ROW_BYTES, Row, Span};
use super::source::Input;
use crate::usage::error::Fault;
use crate::usage::rows::context::Context;
use crate::usage::rows::records::Records;
use crate::usage::rows::table::{Table, check_width, more_informative};

const BLOCK_BYTES: usize = 128 << 10;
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
            if let Some(columns) = table.columns().filter(|_| !matches!(added, Ok(false))) {
                check_width(columns, row)?;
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

/// A block of the file and its rows, on their way from one thread to the other.
#[derive(Default)]
struct Batch {
    bytes: Vec<u8>,
    spans: Vec<Span>,
    /// Where each row lies in `bytes` and in `spans`, and its line.
    rows: Vec<(Range<usize>, Range<usize>, u64)>,
}

impl Batch {
    /// Finds the whole rows in `bytes`, and gives their length. `line` moves on past them.
    fn split(&mut self, separator: u8, at_end: bool, line: &mut u64) -> Result<usize, Fault> {
        let mut start = 0;
        while start < self.bytes.len() {
            let (bytes, first) = (&self.bytes[start..], self.spans.len());
            let split = split_plain_row(bytes, separator, &mut self.spans)
                .or_else(|| split_row(bytes, separator, at_end, &mut self.spans));
            let length = split.map_or(bytes.len(), |(length, _)| length);
            if length > MAX_ROW_BYTES || self.spans.len() - first > MAX_COLUMNS {
                let problem = format!(
                    "the row passes the limit of {} MB or {MAX_COLUMNS} columns, or a quote in \
                     it is never closed",
                    MAX_ROW_BYTES >> 20
                );
                return Err(Fault::new(problem).on_line(*line));
            }
            let Some((_, lines)) = split else {
                if at_end {
                    return Err(Fault::new("a quote opens here and is not closed").on_line(*line));
                }
                break;
            };
            self.rows.push((start..start + length, first..self.spans.len(), *line));
            start += length;
            *line += lines;
        }
        Ok(start)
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
        // Batches come back to be filled again, as fresh memory costs a page fault every 4 kB.
        let (give_back, spare) = mpsc::channel();
        let visitor = thread::Builder::new().spawn_scoped(scope, move || {
            batches.into_iter().try_for_each(|batch| {
                batch.rows().try_for_each(|row| visit(&row))?;
                let _ = give_back.send(batch);
                Ok(())
            })
        })?;
        let split = each_batch(text, separator, move |batch| {
            // Sending fails only after the visitor has, and its fault is the one reported.
            sender.send(batch).map_err(|_| Fault::default())?;
            Ok(spare.try_recv().unwrap_or_default())
        });
        visitor.join().unwrap_or_else(|cause| panic::resume_unwind(cause)).and(split)
    })
}

/// `exchange` takes each batch, and gives back one to fill next.
fn each_batch(
    mut text: impl Read,
    separator: u8,
    mut exchange: impl FnMut(Batch) -> Result<Batch, Fault>,
) -> Result<(), Fault> {
    let (mut batch, mut unfinished, mut line) = (Batch::default(), Vec::new(), 1);
    loop {
        batch.spans.clear();
        batch.rows.clear();
        batch.bytes.clone_from(&unfinished);
        // Doubling keeps a long line from being scanned over and over.
        let wanted = BLOCK_BYTES.max(unfinished.len());
        batch.bytes.reserve(wanted);
        let at_end = text.by_ref().take(wanted as u64).read_to_end(&mut batch.bytes)? < wanted;
        let split = batch.split(separator, at_end, &mut line);
        if let Ok(length) = split {
            batch.bytes[length..].clone_into(&mut unfinished);
        }
        // The rows above a fault are visited first, as one of them may have an earlier fault.
        batch = exchange(batch)?;
        if split.is_err() || at_end {
            return split.map(drop);
        }
    }
}

/// [`split_row`] for a short row with no quotes, whose separators can all be found at once.
fn split_plain_row(bytes: &[u8], separator: u8, spans: &mut Vec<Span>) -> Option<(usize, u64)> {
    let end = memchr3(b'\n', b'\r', b'"', bytes).filter(|&end| end < MAX_COLUMNS)?;
    let ending = match bytes[end..] {
        [b'\n', ..] => 1,
        [b'\r', b'\n', ..] => 2,
        _ => return None,
    };
    let (blocks, _) = bytes.get(..end.next_multiple_of(64))?.as_chunks::<64>();
    let mut start = 0;
    for (offset, block) in (0..).step_by(64).zip(blocks) {
        let mut found =
            places_of(separator, block) & (u64::MAX >> (offset + 64usize).saturating_sub(end));
        while found != 0 {
            let at = offset + found.trailing_zeros() as usize;
            spans.push(Span::new(start, at, false));
            start = at + 1;
            found &= found - 1;
        }
    }
    spans.push(Span::new(start, end, false));
    Some((end + ending, 1))
}

/// One bit for each byte of `block`, set where it is `wanted`.
fn places_of(wanted: u8, block: &[u8; 64]) -> u64 {
    // Multiplying by this gathers the low bit of each of eight bytes into the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut hits = [0; 64];
    hits.iter_mut().zip(block).for_each(|(hit, &byte)| *hit = u8::from(byte == wanted));
    let words = hits.as_chunks::<8>().0.iter().rev();
    words.fold(0, |bits, &word| bits << 8 | u64::from_le_bytes(word).wrapping_mul(GATHER) >> 56)
}

/// Adds the first row's cells to `spans`, and gives its length in bytes and lines. `None` where the
/// row does not end within `bytes`. Doubled quotes stay doubled, as no amount or date has any.
fn split_row(
    bytes: &[u8],
    separator: u8,
    at_end: bool,
    spans: &mut Vec<Span>,
) -> Option<(usize, u64)> {
    let (first, mut at) = (spans.len(), 0);
    let mut has_quotes = false;
    while spans.len() - first <= MAX_COLUMNS {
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
        spans.push(Span::new(start, end, false));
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
        let long = "x".repeat(61);
        let plain = format!("a,{long}, c\r\n");
        for (row, middle, lines) in [("a,\"b,\"\"\n\", \"c\"\r\n", "b,\"\"", 2), (&plain, &long, 1)]
        {
            for padding in 0..row.len() {
                let copies = BLOCK_BYTES / row.len() + 2;
                let text = " ".repeat(padding) + &row.repeat(copies);
                let mut count = 0;
                let checked = each_row_in_parallel(text.as_bytes(), b',', |row| {
                    assert!(row.cells().eq(["a", middle, "c"].map(str::as_bytes)));
                    assert_eq!(row.line, lines * count + 1);
                    count += 1;
                    Ok(())
                });
                assert!(checked.is_ok());
                assert_eq!(count, copies as u64);
            }
        }
    }
}
