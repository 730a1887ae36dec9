//! Reads an export that was saved again as .xlsx.

mod meanings;

use std::io::{self, BufReader, Read, Seek};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use zip::ZipArchive;

use super::row::{MAX_COLUMNS, Meaning, RowBuffer};
use super::source::Input;
use crate::text::quoted;
use crate::usage::error::{Fault, damaged, listed};
use crate::usage::rows::context::Context;
use crate::usage::rows::records::Records;
use crate::usage::rows::table::{Table, more_informative};
use crate::usage::sheet;
use meanings::Meanings;

const MAX_UNPACKED_BYTES: u64 = 256 << 20;

pub(crate) fn read<'a>(input: &mut Input, context: Context<'a>) -> Result<Records<'a>, Fault> {
    check_size(BufReader::new(&mut *input), MAX_UNPACKED_BYTES)?;
    input.rewind()?;
    let mut meanings = meanings::read(BufReader::new(&mut *input))?;
    input.rewind()?;
    let mut book = Xlsx::new(BufReader::new(input)).map_err(damaged)?;
    let mut found = Vec::new();
    let mut failure = None;
    for name in sheets(&book, context.options.sheet.as_deref())? {
        match read_sheet(&mut book, &name, &meanings.remove(&name).unwrap_or_default(), context) {
            Ok(records) => found.push((name, records)),
            Err(fault) if fault.unknown_columns.is_some() => {
                failure = Some(more_informative(failure, fault))
            }
            Err(mut fault) => {
                fault.problem +=
                    &format!(" (on the sheet {}; --sheet chooses another)", quoted(&name));
                return Err(fault);
            }
        }
    }
    // Bills beside a sheet of usage are most likely its summary, so the usage is read unless asked.
    let is_wanted = |(_, records): &(String, Records)| {
        (records.export.layout == Some(sheet::LAYOUT)) == context.options.bills
    };
    if found.iter().any(is_wanted) {
        found.retain(is_wanted);
    }
    if found.len() > 1 {
        // One may be a summary of another, so adding them up could count usage twice.
        let names: Vec<_> = found.into_iter().map(|(name, _)| name).collect();
        return Err(Fault::new(format!(
            "several sheets hold usage: {}. Choose one with --sheet, or save each as its own file",
            listed(&names)
        )));
    }
    let records = found.pop().map(|(_, records)| records);
    records.ok_or_else(|| failure.unwrap_or_else(|| Fault::new("it has no visible sheet")))
}

/// The sizes that an archive declares give a quick refusal, but only unpacking proves them.
pub(super) fn check_size(file: impl Read + Seek, limit: u64) -> Result<(), Fault> {
    let too_large = || {
        let megabytes = limit >> 20;
        Fault::new(format!("it unpacks to more than the limit of {megabytes} MB. Save it as CSV"))
    };
    let mut archive = ZipArchive::new(file).map_err(damaged)?;
    let mut declared = 0u64;
    for index in 0..archive.len() {
        declared = declared.saturating_add(archive.by_index_raw(index).map_err(damaged)?.size());
    }
    if declared > limit {
        return Err(too_large());
    }
    let mut room = limit;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

fn sheets(book: &Xlsx<impl Read + Seek>, wanted: Option<&str>) -> Result<Vec<String>, Fault> {
    let all = book.sheets_metadata().iter();
    let chosen = all.filter(|sheet| match wanted {
        Some(name) => sheet.name.to_lowercase() == name.to_lowercase(),
        None => sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet,
    });
    let names: Vec<_> = chosen.map(|sheet| sheet.name.clone()).collect();
    match wanted {
        Some(name) if names.is_empty() => Err(Fault::new(format!(
            "--sheet names {}, which is not among its sheets: {}",
            quoted(name),
            listed(&book.sheet_names())
        ))),
        _ => Ok(names),
    }
}

/// Reads cell by cell, because calamine's `Range` would allocate up to the furthest cell.
fn read_sheet<'a>(
    book: &mut Xlsx<impl Read + Seek>,
    name: &str,
    meanings: &Meanings,
    context: Context<'a>,
) -> Result<Records<'a>, Fault> {
    let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
    let mut table = Table::new(context);
    table.omits_empty_cells = true;
    let mut row = RowBuffer::default();
    let mut line = 1;
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (down, across) = cell.get_position();
        if u64::from(down) + 1 != line {
            table.add(&row.row(line))?;
            row.clear();
            line = u64::from(down) + 1;
        }
        if !(row.len()..MAX_COLUMNS).contains(&(across as usize)) {
            return Err(damaged("a cell is out of place").on_line(line));
        }
        while row.len() < across as usize {
            row.push("", false);
        }
        if let Some(formula) = meanings.formula(across, down) {
            row.give_meaning(Meaning::Uncalculated);
            row.push(formula, false);
            continue;
        }
        let is_number = matches!(cell.get_value(), DataRef::Int(_) | DataRef::Float(_));
        if let Some(meaning) = meanings.format(across, down).filter(|_| is_number) {
            row.give_meaning(meaning);
        }
        push(&mut row, cell.get_value());
    }
    table.add(&row.row(line))?;
    table.finish()
}

fn push(row: &mut RowBuffer, value: &DataRef) {
    match value {
        DataRef::Int(number) => row.push(number, true),
        DataRef::Float(number) => row.push(number, true),
        DataRef::SharedString(text) => row.push(text, false),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            row.push(text, false);
        }
        DataRef::DateTime(serial) if (1.0..1e5).contains(&serial.as_f64()) => {
            let (year, month, day, hour, minute, second, _) = serial.to_ymd_hms_milli();
            let date = format!("{year}-{month:02}-{day:02}");
            match (hour, minute, second) {
                (0, 0, 0) => row.push(date, false),
                _ => row.push(format_args!("{date} {hour:02}:{minute:02}:{second:02}"), false),
            }
        }
        DataRef::DateTime(serial) => row.push(serial.as_f64(), true),
        DataRef::Bool(truth) => row.push(truth, false),
        DataRef::Error(error) => row.push(error, false),
        DataRef::Empty => row.push("", false),
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Cursor, Write};

    use zip::ZipWriter;
    use zip::write::SimpleFileOptions;

    use super::*;

    #[test]
    fn the_unpacked_size_is_limited_even_where_the_archive_understates_it() {
        let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
        writer.start_file("xl/sheet.xml", SimpleFileOptions::default()).unwrap();
        writer.write_all(&vec![b' '; 2 << 20]).unwrap();
        let mut bytes = writer.finish().unwrap().into_inner();
        assert!(check_size(Cursor::new(&bytes), 2 << 20).is_ok());
        let refusal = check_size(Cursor::new(&bytes), 1 << 20).unwrap_err();
        assert!(refusal.problem.contains("limit of 1 MB"));

        let directory = memchr::memmem::rfind(&bytes, b"PK\x01\x02").unwrap();
        bytes[directory + 24..directory + 28].copy_from_slice(&100u32.to_le_bytes());
        assert!(check_size(Cursor::new(&bytes), 1 << 20).is_err());
    }
}
