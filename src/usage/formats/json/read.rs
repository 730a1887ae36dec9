//! Runs the parser over a file, and again where a failure shows a better way to read it.

use std::collections::BTreeSet;
use std::io::{self, BufReader, Read};

use foldhash::HashMap;

use super::{Failure, JsonReader, Position, walk};
use crate::text::printable;
use crate::usage::error::Fault;
use crate::usage::formats::row::MAX_ROW_BYTES;
use crate::usage::formats::source::Input;
use crate::usage::rows::context::Context;
use crate::usage::rows::records::Records;
use crate::warning::UsageCaution;

pub(crate) fn read<'a>(input: &mut Input, context: Context<'a>) -> Result<Records<'a>, Fault> {
    let (mut encoding, mut list) = (None, None);
    loop {
        match read_text(input.text(encoding)?, context, list.clone()) {
            Ok(records) => return Ok(records),
            // Bytes that are not UTF-8 show as bad syntax.
            Err(Failure::Syntax(_)) if encoding.is_none() => {
                encoding = Some(encoding_rs::WINDOWS_1252)
            }
            Err(Failure::UnknownList(name)) => list = Some(name),
            Err(Failure::Syntax(fault) | Failure::Other(fault)) => return Err(fault),
        }
    }
}

fn read_text<'a>(
    text: impl Read,
    context: Context<'a>,
    guessed_list: Option<String>,
) -> Result<Records<'a>, Failure> {
    let position = Position::default();
    let mut reader = JsonReader {
        records: Records::new(context),
        position: &position,
        shapes: HashMap::default(),
        path: String::new(),
        spare: Vec::new(),
        list: None,
        saw_list: false,
        saw_empty_reply: false,
        guessed_list,
        other_lists: BTreeSet::new(),
        objects_ignored: 0,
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
            return Err(if error.is_syntax() {
                Failure::Syntax(fault)
            } else {
                Failure::Other(fault)
            });
        }
    }
    let is_empty_page = (reader.saw_list || reader.saw_empty_reply) && reader.unknown.is_empty();
    if reader.records.export.layout.is_none() && !is_empty_page {
        return Err(reader.nothing_found());
    }
    if let Some(list) = reader.guessed_list {
        reader.records.export.warn(UsageCaution::AssumedList { list });
    }
    Ok(reader.records)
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
