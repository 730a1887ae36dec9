//! Usage exports in, person-months out.
//!
//! A row travels through five folders: `formats`, `layouts`, `cells`, `rows` and `tally`.

mod cells;
mod checks;
mod directory;
mod error;
mod formats;
mod layouts;
mod options;
mod outcome;
mod remembered;
mod rows;
mod sheet;
mod tally;
#[cfg(test)]
mod tests;
mod vendor;

use std::cell::Cell;

use crate::text::quoted;
use crate::warning::{UsageCaution, Warning};
use cells::date::Days;
use directory::Directory;
use error::Fault;
pub(crate) use error::{Question, UsageError};
pub(crate) use formats::source::Source;
use formats::source::{self, BytesRead, Format, Input};
use formats::{delimited, json, workbook};
use layouts::columns::Findings;
pub(crate) use options::{Measure, OddMonth, ReadOptions};
pub(crate) use outcome::{
    Amounts, LayoutRead, Month, MonthTotal, Part, Priced, Usage, VendorTotal,
};
pub(crate) use remembered::Remembered;
use rows::context::Context;
use rows::export::Export;
use tally::sums::Tally;
use tally::{overlap, pages, shared_days, summary};
pub(crate) use vendor::Basis;
use vendor::Vendors;

/// Reads all the sources as one team's usage. `progress` hears the bytes done and, unless a pipe
/// is among the sources, their total; it cancels the read by returning false.
pub(crate) fn read(
    sources: &[Source],
    options: &ReadOptions,
    progress: &dyn Fn(u64, Option<u64>) -> bool,
) -> Result<Usage, UsageError> {
    let (mut files, ignored) = source::expand(sources)?;
    // The people file may lie among the exports.
    if let Some(people) = options.people.as_ref().and_then(|path| path.canonicalize().ok()) {
        let is_it = |file: &Source| matches!(file, Source::Path(path) if path.canonicalize().is_ok_and(|it| it == people));
        if !files.iter().all(is_it) {
            files.retain(|file| !is_it(file));
        }
    }
    let progress = BytesRead {
        report: progress,
        total: files.iter().map(Source::size).sum(),
        done: Cell::new(0),
        cancelled: Cell::new(false),
    };
    let (vendors, directory) = (&Vendors::default(), &Directory::load(options)?);
    let context = Context {
        options,
        vendors,
        directory,
        stem: "",
        has_other_files: files.len() > 1,
        shared_days: &[],
        findings: Findings::default(),
    };
    let exports = read_files(&files, context, &progress);
    if progress.cancelled.get() {
        return Err(UsageError::Cancelled);
    }
    let exports = exports?;
    let mut unused_flags = checks::rows_and_units(&exports, &files, options)?;
    for (role, name) in options.column_flags() {
        let files = exports.iter().filter(|it| it.rows > 0 && !it.flagged.contains(role)).count();
        if exports.iter().all(|export| !export.flagged.contains(role)) {
            let problem = format!("--{role}-column names {}, which no file has", quoted(name));
            return Err(UsageError::Files(problem));
        } else if files > 0 {
            unused_flags.push(Warning::from(UsageCaution::FlagUnused { role, files }));
        }
    }
    let Some(measure) = summary::choose_measure(&exports) else {
        let problem = "no row has any tokens, spend or requests";
        return Err(match &files[..] {
            [file] => Fault::new(problem).in_file(&file.name()),
            _ => UsageError::Files(problem.to_owned()),
        });
    };
    let mut usage = combine(exports, measure, options, vendors, directory)?;
    usage.warnings.append(&mut unused_flags);
    if ignored > 0 {
        usage.warnings.push(UsageCaution::IgnoredFiles { files: ignored }.into());
    }
    Ok(usage)
}

/// Reads every file into running sums. Files that turn out to share days are then read again, to
/// keep the rows of those days. So memory follows the overlap, and not the size of the files.
fn read_files(
    files: &[Source],
    context: Context,
    progress: &BytesRead,
) -> Result<Vec<Export>, UsageError> {
    let open = |file: &Source| {
        Input::open(file, progress).map_err(|error| Fault::from(error).in_file(&file.name()))
    };
    let read = |file: &Source, input: &mut Input, shared_days: &[Days]| {
        let context = Context { stem: &file.stem(), shared_days, ..context };
        read_with_or_without_flags(input, context).map_err(|fault| fault.in_file(&file.name()))
    };
    let (mut exports, mut pipes) = (Vec::new(), Vec::new());
    for file in files {
        let mut input = open(file)?;
        exports.push(read(file, &mut input, &[])?);
        // A pipe cannot be opened twice, and a folder may hold more files than can stay open.
        pipes.push(file.size().is_none().then_some(input));
    }
    let shared = shared_days::of_each(&exports, context.vendors);
    for (at, pipe) in pipes.into_iter().enumerate().filter(|(at, _)| !shared[*at].is_empty()) {
        let input = pipe.map_or_else(|| open(&files[at]), Ok)?;
        exports[at] = read(&files[at], &mut input.counted(), &shared[at])?;
    }
    Ok(exports)
}

/// Reads a file. If that fails and it is one of several, tries again without the flags for date
/// order, decimal mark and sheet, which may be meant for another file.
fn read_with_or_without_flags(input: &mut Input, context: Context) -> Result<Export, Fault> {
    let plain = ReadOptions {
        date_order: None,
        decimal_mark: None,
        sheet: None,
        ..context.options.clone()
    };
    match read_file(input, context) {
        Err(fault) if context.has_other_files && plain != *context.options => {
            read_file(input, Context { options: &plain, ..context }).map_err(|_| fault)
        }
        outcome => outcome,
    }
}

/// Reads the file a second time where a late row overturns what the early ones were taken to mean.
fn read_file(input: &mut Input, context: Context) -> Result<Export, Fault> {
    let mut records = match input.format()? {
        Format::Delimited => delimited::read(input, context)?,
        Format::Json => json::read(input, context)?,
        Format::Workbook => workbook::read(input, context)?,
    };
    if records.export.dates.named_month {
        records.cells.settle_by_month_starts();
    }
    let corrected = records.cells.correction(context.options);
    let findings = records.late_findings();
    if corrected.is_none() && findings.is_none() {
        return records.finish();
    }
    let options = corrected.as_ref().unwrap_or(context.options);
    let context = Context { options, findings: findings.unwrap_or(context.findings), ..context };
    drop(records);
    read_file(input, context)
}

fn combine(
    mut exports: Vec<Export>,
    measure: Measure,
    options: &ReadOptions,
    vendors: &Vendors,
    directory: &Directory,
) -> Result<Usage, UsageError> {
    let currencies = Vec::from_iter(summary::currencies(&exports));
    if currencies.len() > 1 {
        let found = currencies.join(" and ");
        return Err(UsageError::Files(format!(
            "the costs are in {found}. Convert them to one currency first"
        )));
    }
    let mut warnings = Vec::new();
    pages::mark_incomplete(&mut exports);
    let tally = match &mut exports[..] {
        [only] if only.entries.is_empty() => {
            Tally { names: only.people.keys.clone(), ..std::mem::take(&mut only.tally) }
        }
        several => overlap::join(several, measure, vendors, directory, &mut warnings)?,
    };
    tally::outcome::usage(tally, &exports, measure, (options, vendors, directory), warnings)
}
