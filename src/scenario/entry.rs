//! The lines of a scenario file, each of which can give an error with its number.

use std::fmt;

use toml_edit::{Item, TableLike, Value};

use super::editing::plain;
use super::key::Key;
use super::spelling::unambiguous;
use crate::text::{canonical, fit, printable};

/// Why a file is not a scenario.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FileError {
    pub(crate) line: Option<usize>,
    pub(crate) message: String,
    /// A later release wrote the file, so this one must leave it alone.
    pub(crate) is_newer: bool,
}

impl FileError {
    pub(super) fn new(line: Option<usize>, message: impl fmt::Display) -> Self {
        Self { line, message: printable(&message.to_string()), is_newer: false }
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

/// One `name = value` of a file.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub(super) name: &'a str,
    pub(super) item: &'a Item,
    pub(super) line: Option<usize>,
}

impl<'a> Entry<'a> {
    pub(super) fn error(&self, message: impl fmt::Display) -> FileError {
        FileError::new(self.line, message)
    }

    pub(super) fn text(&self) -> Result<String, FileError> {
        as_text(self.item).ok_or_else(|| {
            let (name, kind) = (fit(self.name, 40), self.item.type_name());
            self.error(format!("{name} holds a {kind}, but the only tables are {TABLES}"))
        })
    }

    pub(super) fn list(&self, example: &str) -> Result<Vec<String>, FileError> {
        let texts = self
            .item
            .as_array()
            .and_then(|it| it.iter().map(|it| it.as_str().map(str::to_owned)).collect());
        texts.ok_or_else(|| self.error(format!("this must be a list, such as [\"{example}\"]")))
    }

    pub(super) fn key(&self) -> Result<Key, FileError> {
        self.name.parse().map_err(|error| self.error(error))
    }

    pub(super) fn all(table: &'a dyn TableLike, text: &str) -> Result<Vec<Entry<'a>>, FileError> {
        let (mut entries, mut seen) = (Vec::new(), Vec::new());
        for (name, item) in table.iter() {
            let span = table.key(name).and_then(|key| key.span());
            let entry = Entry { name, item, line: span.map(|span| line_at(text, span.start)) };
            let name = canonical(name);
            if seen.contains(&name) {
                return Err(entry.error(format!("{name} is given twice")));
            }
            seen.push(name);
            entries.push(entry);
        }
        Ok(entries)
    }

    /// The lines of a table that the file may lack.
    pub(super) fn rows(table: Option<Self>, text: &str) -> Result<Vec<Self>, FileError> {
        let Some(table) = table else { return Ok(Vec::new()) };
        let not_a_table =
            || table.error(format!("{0} must be a table, headed [{0}]", fit(table.name, 40)));
        Self::all(table.item.as_table_like().ok_or_else(not_a_table)?, text)
    }
}

const TABLES: &str = "[ranges], [actuals], [vendors], [[changes]], [gaps], [baseline], [expected], [import], [what_if] and [origins]";

pub(super) fn line_at(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|byte| *byte == b'\n').count() + 1
}

pub(super) fn as_text(item: &Item) -> Option<String> {
    match item.as_value()? {
        Value::String(text) => Some(text.value().clone()),
        Value::Float(number) => Some(unambiguous(plain(*number.value()))),
        Value::Integer(number) => Some(number.value().to_string()),
        Value::Boolean(truth) => Some(truth.value().to_string()),
        Value::Datetime(date) => Some(date.value().to_string()),
        Value::Array(_) | Value::InlineTable(_) => None,
    }
}
