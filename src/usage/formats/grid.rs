//! A small table read whole, from CSV or from a workbook's first sheet.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

use calamine::{Data, Reader, Xlsx};

use super::row::MAX_COLUMNS;
use super::workbook;
use crate::text::encoding;
use crate::usage::error::{Fault, damaged};

const MAX_BYTES: u64 = 64 << 20;
const MAX_ROWS: usize = 1 << 20;

/// The cells of each line, trimmed. A blank line is an empty row, so that a row's place gives its line.
pub(crate) fn read(path: &Path) -> Result<Vec<Vec<String>>, Fault> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(Fault::new("it is over 64 MB, too large for a list of people"));
    }
    if bytes.starts_with(b"PK") {
        from_workbook(&bytes)
    } else {
        Ok(from_text(&encoding::decode(&bytes)))
    }
}

fn from_text(text: &str) -> Vec<Vec<String>> {
    let lines_with =
        |separator: &char| text.lines().filter(|line| line.contains(*separator)).count();
    // The last of equals wins, so a comma is taken only where no other separator is as regular.
    let separator = [',', ';', '|', '\t'].into_iter().max_by_key(lines_with).unwrap_or(',');
    let cells = |line: &str| {
        let mut reader = csv::ReaderBuilder::new();
        reader.has_headers(false).delimiter(separator as u8).trim(csv::Trim::All);
        let record = reader.from_reader(line.as_bytes()).into_records().next();
        record
            .and_then(Result::ok)
            .iter()
            .flatten()
            .map(|it| it.trim_matches('"').to_owned())
            .collect()
    };
    text.replace("\r\n", "\n").split(['\n', '\r']).map(cells).collect()
}

fn from_workbook(bytes: &[u8]) -> Result<Vec<Vec<String>>, Fault> {
    workbook::check_size(Cursor::new(bytes), MAX_BYTES)?;
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let name = book.sheet_names().into_iter().next().unwrap_or_default();
    let (mut cells, mut rows) =
        (book.worksheet_cells_reader(&name).map_err(damaged)?, Vec::<Vec<String>>::new());
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (down, across) = cell.get_position();
        let (down, across, text) =
            (down as usize, across as usize, Data::from(cell.get_value().clone()).to_string());
        if !text.is_empty() && down < MAX_ROWS && across < MAX_COLUMNS {
            rows.resize(rows.len().max(down + 1), Vec::new());
            let row = &mut rows[down];
            row.resize(row.len().max(across + 1), String::new());
            row[across] = text.trim().to_owned();
        }
    }
    Ok(rows)
}
