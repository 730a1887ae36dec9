//! What stays the same through one reading of a file.

use std::borrow::Cow;

use crate::usage::cells::date::Days;
use crate::usage::directory::Directory;
use crate::usage::error::Fault;
use crate::usage::layouts::columns::{Columns, Findings};
use crate::usage::layouts::flags;
use crate::usage::options::ReadOptions;
use crate::usage::vendor::Vendors;

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) options: &'a ReadOptions,
    pub(crate) vendors: &'a Vendors,
    pub(crate) directory: &'a Directory,
    pub(crate) stem: &'a str,
    /// Other files are read too. They may repeat its rows, and the flags may be meant for them.
    pub(crate) has_other_files: bool,
    /// The days on which another report may hold the same money. Rows on them are kept whole.
    pub(crate) shared_days: &'a [Days],
    /// What an earlier reading of this file found.
    pub(crate) findings: Findings,
}

impl Context<'_> {
    pub(crate) fn options_for(&self, names: &[String]) -> Cow<'_, ReadOptions> {
        if self.has_other_files {
            Cow::Owned(flags::applicable_options(names, self.options))
        } else {
            Cow::Borrowed(self.options)
        }
    }

    /// `None` where `names` is not the header of any usage table.
    pub(crate) fn columns(&self, names: &[String]) -> Result<Option<Columns>, Fault> {
        let found = Columns::find(names, &self.options_for(names))?;
        let found = found.map(|columns| columns.with_findings(self.findings));
        Ok(found
            .map(|columns| columns.with_cost_unit(self.options.cost_unit, self.has_other_files)))
    }
}
