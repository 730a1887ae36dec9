//! Finds the header among the first rows of a CSV file or a sheet, and passes on the rest.

use super::context::Context;
use super::records::Records;
use crate::usage::error::Fault;
use crate::usage::formats::row::Row;
use crate::usage::layouts::columns::Columns;
use crate::usage::layouts::flags::unknown_table;
use crate::usage::layouts::layout::Skip;

/// How many rows of titles and notes may stand above the header.
const MAX_TITLE_ROWS: usize = 50;

pub(crate) struct Table<'a> {
    pub(crate) records: Records<'a>,
    columns: Option<Columns>,
    /// The first of the widest rows seen before any header.
    likeliest_header: Vec<String>,
    title_rows: usize,
}

impl<'a> Table<'a> {
    pub(crate) fn new(context: Context<'a>) -> Self {
        Self {
            records: Records::new(context),
            columns: None,
            likeliest_header: Vec::new(),
            title_rows: 0,
        }
    }

    pub(crate) fn columns(&self) -> Option<&Columns> {
        self.columns.as_ref()
    }

    /// Adds a row, and returns whether it was usage.
    pub(crate) fn add(&mut self, row: &Row) -> Result<bool, Fault> {
        match &self.columns {
            Some(columns) => self.records.add(columns, row),
            None => self.try_header(row).map(|()| false),
        }
    }

    fn try_header(&mut self, row: &Row) -> Result<(), Fault> {
        let names = row.texts();
        let filled = |names: &[String]| names.iter().filter(|name| !name.is_empty()).count();
        if filled(&names) == 0 {
            return Ok(());
        }
        let found = self.records.context.columns(&names);
        if let Some(columns) = found.map_err(|fault| fault.on_line(row.line))? {
            self.records.start(&columns, row)?;
            self.records.export.warn_about_missing_column(&columns);
            self.columns = Some(columns);
            return Ok(());
        }
        if filled(&names) > filled(&self.likeliest_header) {
            self.likeliest_header = names;
        }
        self.records.export.skip(Skip::Text, None);
        self.title_rows += 1;
        if self.title_rows > MAX_TITLE_ROWS {
            return Err(self.unknown());
        }
        Ok(())
    }

    fn unknown(&self) -> Fault {
        unknown_table(
            &self.likeliest_header,
            &self.records.context.options_for(&self.likeliest_header),
        )
    }

    pub(crate) fn finish(self) -> Result<Records<'a>, Fault> {
        match self.columns {
            Some(_) => Ok(self.records),
            None => Err(self.unknown()),
        }
    }
}

/// Of two failed tries at one file, the one that got further.
pub(crate) fn more_informative(known: Option<Fault>, new: Fault) -> Fault {
    let reach = |fault: &Fault| fault.unknown_columns.unwrap_or(usize::MAX);
    match known {
        Some(known) if reach(&known) >= reach(&new) => known,
        _ => new,
    }
}
