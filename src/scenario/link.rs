//! What ties a what-if to its original. `what_if` acts on it.

use std::path::PathBuf;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Link {
    /// The original's name, by which it is found if its file has moved.
    pub(crate) name: String,
    /// The original's file, from the what-if's own folder. `None` while the original has no file.
    pub(crate) file: Option<PathBuf>,
    /// Each is `FIGURE=VALUE` or `FIGURE=RULE`, such as `spend_cap=2000` or `token_price=/2`.
    pub(crate) changes: Vec<String>,
    /// Why the original cannot be followed just now. It is never stored.
    pub(crate) problem: Option<String>,
}
