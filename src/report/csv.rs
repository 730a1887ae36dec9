//! Rows of CSV. Each cell is added together with its title, and none can be taken for a formula.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Value, json};

use crate::scenario::Key;
use crate::text::printable;

#[derive(Default)]
pub(crate) struct Row {
    cells: Vec<Cell>,
    is_heading_only: bool,
}

struct Cell {
    title: String,
    /// A parameter has one name everywhere, however deep it lies.
    is_input: bool,
    text: String,
}

impl Row {
    pub(crate) fn and(mut self, title: &str, value: impl Serialize) -> Self {
        self.cells.push(Cell {
            title: title.to_owned(),
            is_input: false,
            text: text(&json!(value)),
        });
        self
    }

    pub(crate) fn input(mut self, name: &str, value: impl Serialize) -> Self {
        self.cells.push(Cell { title: name.to_owned(), is_input: true, text: text(&json!(value)) });
        self
    }

    pub(crate) fn then(mut self, other: Self) -> Self {
        self.cells.extend(other.cells);
        self
    }

    /// Adds the cells of `inner`, with `parent` before their titles.
    pub(crate) fn nest(self, parent: &str, mut inner: Self) -> Self {
        for cell in inner.cells.iter_mut().filter(|cell| !cell.is_input) {
            cell.title = format!("{parent}_{}", cell.title);
        }
        self.then(inner)
    }

    /// For a table that may have no rows to take its titles from.
    pub(crate) fn heading_only(self) -> Self {
        Self { is_heading_only: true, ..self }
    }
}

impl Cell {
    /// A result that would share a parameter's name, such as a measured spread, ends in `_result`.
    fn heading(&self) -> String {
        let clashes = !self.is_input && Key::all().any(|key| key.name() == self.title);
        format!("{}{}", self.title, if clashes { "_result" } else { "" })
    }
}

/// The first row's titles are the heading.
pub(crate) fn write(rows: impl IntoIterator<Item = Row>, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    for (at, row) in rows.into_iter().enumerate() {
        if at == 0 {
            writer.write_record(row.cells.iter().map(Cell::heading)).map_err(io_error)?;
        }
        if !row.is_heading_only {
            writer.write_record(row.cells.iter().map(|cell| &cell.text)).map_err(io_error)?;
        }
    }
    writer.flush()
}

/// Keeps the kind of an I/O error, by which a closed pipe is known.
fn io_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}

fn text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => match printable(text) {
            text if text.trim_start().starts_with(['=', '+', '-', '@']) => format!("'{text}"),
            text => text,
        },
        Value::Array(items) => items.iter().map(text).collect::<Vec<_>>().join(" "),
        number => number.to_string(),
    }
}
