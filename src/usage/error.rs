//! Why a read stopped.

use std::io;

use crate::text::{printable, quoted};

/// Messages name files and quote cells, so they are for the screen and not for reports.
#[derive(Debug, thiserror::Error)]
pub(crate) enum UsageError {
    #[error("the import was cancelled")]
    Cancelled,
    #[error("{place}: {problem}")]
    File { place: String, problem: String, asks: Option<Question> },
    #[error("{0}")]
    Files(String),
}

/// What would settle a refusal, so that the explorer can ask for it in place of a flag.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Question {
    CostUnit,
    Bills,
}

/// A problem in one file, before the file's name is put to it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fault {
    pub(crate) line: Option<u64>,
    pub(crate) column: Option<String>,
    pub(crate) problem: String,
    pub(crate) asks: Option<Question>,
    /// Set where no header was recognised: how many columns the likeliest one has.
    pub(crate) unknown_columns: Option<usize>,
}

impl Fault {
    pub(crate) fn new(problem: impl Into<String>) -> Self {
        Self { problem: problem.into(), ..Self::default() }
    }

    pub(crate) fn asking(self, question: Question) -> Self {
        Self { asks: Some(question), ..self }
    }

    pub(crate) fn on_line(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }

    pub(crate) fn in_file(self, name: &str) -> UsageError {
        let mut place = printable(name);
        if let Some(line) = self.line {
            place += &format!(", line {line}");
        }
        if let Some(column) = self.column {
            place += &format!(", column {}", quoted(&column));
        }
        UsageError::File { place, problem: self.problem, asks: self.asks }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self::new(printable(&error.to_string()))
    }
}

pub(crate) fn damaged(error: impl ToString) -> Fault {
    let cause = printable(&error.to_string());
    Fault::new(format!("it is a damaged workbook, or an archive to unpack first ({cause})"))
}

pub(crate) fn listed(names: &[String]) -> String {
    const MOST: usize = 40;
    let named = names.iter().filter(|name| !name.is_empty());
    let mut shown: Vec<_> = named.take(MOST + 1).map(|name| quoted(name)).collect();
    if let Some(last) = shown.get_mut(MOST) {
        *last = "and more".to_owned();
    }
    shown.join(", ")
}
