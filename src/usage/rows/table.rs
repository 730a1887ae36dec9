//! Finds the header among the first rows of a CSV file or a sheet, and passes on the rest.
//!
//! Rows are held back for as long as the table may be a finance sheet, which is read whole.

use super::context::Context;
use super::records::Records;
use crate::usage::error::{Fault, Question};
use crate::usage::formats::row::Row;
use crate::usage::layouts::columns::Columns;
use crate::usage::layouts::flags::unknown_table;
use crate::usage::layouts::layout::Skip;
use crate::usage::sheet::page::{MAX_ROWS, Page};
use crate::usage::sheet::{self, Reading};

/// How many rows of titles and notes may stand above the header.
const MAX_TITLE_ROWS: usize = 50;

pub(crate) struct Table<'a> {
    pub(crate) records: Records<'a>,
    columns: Option<Columns>,
    /// The first of the widest rows seen before any header.
    likeliest_header: Vec<String>,
    title_rows: usize,
    /// The rows so far, until the table is known to be no finance sheet.
    held: Option<Page>,
    /// Rows end at their last filled cell, as in a workbook, so their width says nothing.
    pub(crate) omits_empty_cells: bool,
}

impl<'a> Table<'a> {
    pub(crate) fn new(context: Context<'a>) -> Self {
        Self {
            records: Records::new(context),
            columns: None,
            likeliest_header: Vec::new(),
            title_rows: 0,
            held: Some(Page::default()),
            omits_empty_cells: false,
        }
    }

    pub(crate) fn columns(&self) -> Option<&Columns> {
        self.columns.as_ref()
    }

    /// Adds a row, and returns whether it was usage.
    pub(crate) fn add(&mut self, row: &Row) -> Result<bool, Fault> {
        match &self.columns {
            Some(columns) => self.records.add(columns, row),
            None if self.held.is_some() => self.hold(row).map(|()| false),
            None => self.try_header(row).map(|()| false),
        }
    }

    #[cold]
    fn hold(&mut self, row: &Row) -> Result<(), Fault> {
        let Some(mut page) = self.held.take() else { return Ok(()) };
        let (context, before) = (self.records.context, page.len());
        page.push(row);
        let may_be_sheet = if page.is_full() {
            if context.options.bills && !context.has_other_files {
                return Err(Fault::new(format!(
                    "it is too large for --bills, which reads a sheet of up to {MAX_ROWS} rows. \
                     Add it up by month and vendor first"
                )));
            }
            false
        } else if page.len() == before || before > MAX_TITLE_ROWS + 1 {
            true
        } else if before > MAX_TITLE_ROWS {
            sheet::has_shape(&page, &self.records)
        } else {
            let columns = context.columns(&row.texts()).ok().flatten();
            columns.is_none_or(|columns| sheet::may_hold_bills(&columns, context))
        };
        if may_be_sheet {
            self.held = Some(page);
            return Ok(());
        }
        self.release(&page)
    }

    /// Reads the rows that were held back as usage.
    fn release(&mut self, page: &Page) -> Result<(), Fault> {
        for row in (0..page.len()).map(|at| page.row(at)) {
            let added = self.add(&row);
            let is_checked = !self.omits_empty_cells && !matches!(added, Ok(false));
            if let Some(columns) = self.columns.as_ref().filter(|_| is_checked) {
                check_width(columns, &row)?;
            }
            added?;
        }
        Ok(())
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

    pub(crate) fn finish(mut self) -> Result<Records<'a>, Fault> {
        let page = self.held.take().unwrap_or_default();
        let reading = sheet::read(&page, &mut self.records, self.omits_empty_cells)?;
        if let Reading::Bills = reading {
            return Ok(self.records);
        }
        let released = self.release(&page);
        let mut fault = match released {
            Ok(()) if self.columns.is_some() => return Ok(self.records),
            Ok(()) => self.unknown(),
            Err(fault) => fault,
        };
        if matches!(reading, Reading::Unmarked) && fault.unknown_columns.is_some() {
            fault.problem += ". If it holds a team's bills and no people, give --bills instead";
            fault = fault.asking(Question::Bills);
        }
        Err(fault)
    }
}

/// A stray or a missing separator moves amounts into the wrong columns.
pub(crate) fn check_width(columns: &Columns, row: &Row) -> Result<(), Fault> {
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

/// Of two failed tries at one file, the one that got further.
pub(crate) fn more_informative(known: Option<Fault>, new: Fault) -> Fault {
    let reach = |fault: &Fault| fault.unknown_columns.unwrap_or(usize::MAX);
    match known {
        Some(known) if reach(&known) >= reach(&new) => known,
        _ => new,
    }
}
