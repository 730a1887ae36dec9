//! Streams JSON. Each record is flattened into a row whose columns are its fields' paths.

mod walk;

use std::cell::Cell;
use std::io::{self, BufReader, Read};

use foldhash::HashMap;
use serde::de;

use super::row::{MAX_ROW_BYTES, RowBuffer};
use super::source::Input;
use crate::text::printable;
use crate::usage::error::Fault;
use crate::usage::layouts::columns::{Columns, unknown_table};
use crate::usage::rows::records::{Context, Records};

/// Records with free-form fields each have a shape of their own.
const MAX_SHAPES: usize = 256;

pub(crate) fn read<'a>(input: &mut Input, context: Context<'a>) -> Result<Records<'a>, Fault> {
    let first_try = read_text(input.text(None)?, context);
    match first_try {
        // Bytes that are not UTF-8 show as bad syntax.
        Err((_, true)) => read_text(input.text(Some(encoding_rs::WINDOWS_1252))?, context),
        outcome => outcome,
    }
    .map_err(|(fault, _)| fault)
}

/// A failure says whether the syntax was at fault.
fn read_text<'a>(text: impl Read, context: Context<'a>) -> Result<Records<'a>, (Fault, bool)> {
    let position = Position::default();
    let mut reader = JsonReader {
        records: Records::new(context),
        position: &position,
        shapes: HashMap::default(),
        path: String::new(),
        spare: Vec::new(),
        list: None,
        saw_list: false,
        unknown: Vec::new(),
        fault: None,
    };
    reader.records.cells.expects_points = true;
    let mut parser = serde_json::Deserializer::from_reader(Tracked {
        bytes: BufReader::new(text).bytes(),
        position: &position,
    });
    // `end` fails while another page follows.
    while parser.end().is_err() {
        if let Err(error) = walk::page(&mut reader, &mut parser) {
            let cause = printable(&error.to_string());
            let fault = reader.fault.unwrap_or_else(|| match error.classify() {
                serde_json::error::Category::Io => Fault::new(cause),
                _ => Fault::new(format!("it is not valid JSON: {cause}")),
            });
            return Err((fault, error.is_syntax()));
        }
    }
    let is_empty_page = reader.saw_list && reader.unknown.is_empty();
    if reader.records.export.layout.is_none() && !is_empty_page {
        return Err((unknown_table(&reader.unknown, context.options), false));
    }
    Ok(reader.records)
}

#[derive(Default)]
struct Position {
    line_ends: Cell<u64>,
    /// Bytes since the last record ended.
    pending: Cell<usize>,
}

/// Counts lines, and stops a record before it fills memory. The parser reads byte by byte.
struct Tracked<'a, R> {
    bytes: io::Bytes<BufReader<R>>,
    position: &'a Position,
}

impl<R: Read> Read for Tracked<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Position { line_ends, pending } = self.position;
        if pending.replace(pending.get() + 1) > MAX_ROW_BYTES {
            let megabytes = MAX_ROW_BYTES >> 20;
            return Err(io::Error::other(format!("a record passes the limit of {megabytes} MB")));
        }
        let Some(slot) = buffer.first_mut() else {
            return Ok(0);
        };
        let Some(byte) = self.bytes.next().transpose()? else {
            return Ok(0);
        };
        line_ends.set(line_ends.get() + u64::from(byte == b'\n'));
        *slot = byte;
        Ok(1)
    }
}

#[derive(Default)]
struct Record {
    /// Each field's path, ended by a NUL.
    shape: String,
    values: RowBuffer,
    /// Held back until the record ends, because the fields that they share may come after them.
    parts: Vec<Record>,
    /// It is a page: it held a list of records.
    is_page: bool,
    line: u64,
}

struct JsonReader<'a, 'p> {
    records: Records<'a>,
    position: &'p Position,
    shapes: HashMap<String, Columns>,
    /// Of the value being read, from the start of the outermost open record.
    path: String,
    spare: Vec<Record>,
    /// ccusage can list the same usage by day and by month; only the first list counts.
    list: Option<String>,
    saw_list: bool,
    /// The fields of the first record that has no amounts.
    unknown: Vec<String>,
    /// The parser's own errors cannot carry one.
    fault: Option<Fault>,
}

impl JsonReader<'_, '_> {
    fn line(&self) -> u64 {
        self.position.line_ends.get() + 1
    }

    fn stop<E: de::Error>(&mut self, fault: Fault) -> E {
        self.fault = Some(fault);
        E::custom("stopped")
    }

    fn finish(&mut self, mut record: Record) -> Result<(), Fault> {
        self.position.pending.set(0);
        if record.parts.is_empty() && !record.is_page && record.values.len() > 0 {
            self.add(&record)?;
        }
        for mut part in record.parts.drain(..) {
            part.shape.push_str(&record.shape);
            part.values.append(&record.values);
            self.add(&part)?;
        }
        record.shape.clear();
        record.values.clear();
        record.is_page = false;
        self.spare.push(record);
        Ok(())
    }

    fn add(&mut self, record: &Record) -> Result<(), Fault> {
        if !self.shapes.contains_key(&record.shape) {
            let columns = self.columns(record).map_err(|fault| fault.on_line(record.line))?;
            if self.shapes.len() == MAX_SHAPES {
                self.shapes.clear();
            }
            self.shapes.insert(record.shape.clone(), columns);
        }
        let row = record.values.row(record.line);
        self.records.add(&self.shapes[&record.shape], &row).map(drop)
    }

    fn columns(&mut self, record: &Record) -> Result<Columns, Fault> {
        let names: Vec<_> = record.shape.split_terminator('\0').map(str::to_owned).collect();
        let options = self.records.context.options;
        if let Some(columns) = Columns::find(&names, options)?.filter(|c| c.months.is_empty()) {
            self.records.export.note(&columns);
            return Ok(columns);
        }
        // A quiet day or a free call has a date, and perhaps a person, but no amounts.
        let columns = Columns::plain(&names, options)?.without_amounts();
        if self.unknown.is_empty() {
            self.unknown = names;
        }
        Ok(columns)
    }
}
