//! Streams JSON. Each record is flattened into a row whose columns are its fields' paths.

mod read;
mod record;
mod shapes;
mod walk;

use std::cell::Cell;
use std::collections::BTreeSet;

use foldhash::HashMap;
use serde::de;

use crate::text::quoted;
use crate::usage::error::{Fault, listed};
use crate::usage::layouts::columns::Columns;
use crate::usage::layouts::flags::unknown_table;
use crate::usage::layouts::layout::is_named;
use crate::usage::rows::export::Page;
use crate::usage::rows::records::Records;
pub(crate) use read::read;
use record::Record;

/// The most record shapes to cache. With free-form fields, every record may have a new one.
const MAX_SHAPES: usize = 256;

/// Why a reading failed, which may call for another.
enum Failure {
    Syntax(Fault),
    /// No known list holds records, but the list of this name may.
    UnknownList(String),
    Other(Fault),
}

#[derive(Default)]
struct Position {
    line_ends: Cell<u64>,
    /// Bytes since the last record ended.
    pending: Cell<usize>,
}

struct JsonReader<'a, 'p> {
    records: Records<'a>,
    position: &'p Position,
    shapes: HashMap<String, Columns>,
    /// The path of the value being read, from the start of the outermost open record.
    path: String,
    spare: Vec<Record>,
    /// The first of ccusage's groupings in the file.
    list: Option<String>,
    saw_list: bool,
    /// Some record had an empty list of parts, as for a person or a day with no usage.
    saw_empty_reply: bool,
    /// A list of no known name that is read as the records.
    guessed_list: Option<String>,
    /// The lists of objects that were passed over before any known list was seen.
    other_lists: BTreeSet<String>,
    objects_ignored: u64,
    /// The fields of the first record that has no amounts.
    unknown: Vec<String>,
    /// The fault that stopped the parser, whose own error type cannot carry it.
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

    fn nothing_found(self) -> Failure {
        let lists = Vec::from_iter(self.other_lists);
        let problem = match &lists[..] {
            _ if self.saw_list || self.guessed_list.is_some() || lists.is_empty() => {
                let options = self.records.context.options_for(&self.unknown);
                return Failure::Other(unknown_table(&self.unknown, &options));
            }
            [list] if is_named(list, shapes::UNDATED_GROUPINGS) => format!(
                "its usage is listed under {}, which does not fall into months. From ccusage, use \
                 `daily` or `monthly`, with --json --timezone UTC",
                quoted(list)
            ),
            [list] => return Failure::UnknownList(list.clone()),
            _ => format!(
                "this is no known usage export, and it has several lists: {}. Keep only the one \
                 that holds the usage",
                listed(&lists)
            ),
        };
        Failure::Other(Fault::new(problem))
    }

    /// Adds the record. If it has parts, adds each part instead, with its parents' fields.
    fn add_with_parts(&mut self, record: &mut Record) -> Result<(), Fault> {
        if record.parts.is_empty() && !record.is_page && record.values.len() > 0 {
            self.add(record)?;
        }
        for mut part in std::mem::take(&mut record.parts) {
            part.shape.push_str(&record.shape);
            part.values.append(&record.values);
            self.add_with_parts(&mut part)?;
        }
        Ok(())
    }

    fn finish(&mut self, mut record: Record) -> Result<(), Fault> {
        self.position.pending.set(0);
        let is_wrapper = record.is_page || !record.parts.is_empty();
        self.saw_empty_reply |= record.lists_parts && record.parts.is_empty();
        if is_wrapper || record.lists_parts {
            record.join_date();
        }
        let page = if is_wrapper { record.page() } else { None };
        self.add_with_parts(&mut record)?;
        if let Some(page) = page {
            let (query, export) = (self.records.query, &mut self.records.export);
            let (days, records_so_far) = (export.page_days.take(), export.records);
            export.pages.push(Page { query, days, records_so_far, ..page });
        }
        record.shape.clear();
        record.values.clear();
        record.is_page = false;
        record.lists_parts = false;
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
        let context = self.records.context;
        if let Some(columns) = context.columns(&names)?.filter(|c| c.months.is_empty()) {
            self.records.export.record_header(&columns);
            return Ok(columns);
        }
        // A quiet day or a free call has a date, and perhaps a person, but no amounts.
        let columns = Columns::person_and_date_only(&names, context.options)?;
        if record.lists_parts {
            if !columns.is_plain() {
                self.records.export.record_header(&columns);
            }
        } else if self.unknown.is_empty() {
            self.unknown = names;
        }
        Ok(columns)
    }
}
