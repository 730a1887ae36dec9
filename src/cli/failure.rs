//! Why a command has no result, and how the user is told.

use std::io::{self, Write};

#[derive(Debug)]
pub(super) enum Failure {
    /// A valid question with no answer.
    NoAnswer(String),
    BadInput(String),
    Write(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Write(error)
    }
}

impl Failure {
    pub(super) fn bad(error: impl ToString) -> Self {
        Self::BadInput(error.to_string())
    }
}

/// Writes a line to standard error, which may be closed.
pub(super) fn tell(message: &str) {
    let _ = writeln!(io::stderr(), "headspend: {message}");
}
