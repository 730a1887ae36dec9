//! The people file: the names that each person goes by, and their team.

use super::error::UsageError;
use super::options::ReadOptions;

/// Empty where no file was given.
#[derive(Default)]
pub(crate) struct Directory {}

impl Directory {
    pub(crate) fn load(_: &ReadOptions) -> Result<Self, UsageError> {
        Ok(Self {})
    }

    /// The team of the person who goes by this name, in the form that `row::normalized` gives.
    /// `None` without a people file that has teams, and empty for someone whom it does not list.
    pub(crate) fn team(&self, _name: &str) -> Option<&str> {
        None
    }
}
