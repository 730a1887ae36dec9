//! Usage exports, read and measured.

use super::measure::{Measured, measure};
use crate::usage::{self, ReadOptions, Remembered, Source, Usage, UsageError};

#[derive(Clone, Debug)]
pub(crate) struct Observed {
    pub(crate) usage: Usage,
    pub(crate) measured: Measured,
    /// How to read the same exports again.
    pub(super) import: Remembered,
}

impl From<Usage> for Observed {
    fn from(usage: Usage) -> Self {
        Self { measured: measure(&usage), usage, import: Remembered::default() }
    }
}

impl Observed {
    /// `progress` is as for [`usage::read`].
    pub(crate) fn read(
        sources: &[Source],
        options: &ReadOptions,
        progress: &dyn Fn(u64, Option<u64>) -> bool,
    ) -> Result<Self, UsageError> {
        let usage = usage::read(sources, options, progress)?;
        Ok(Self { import: Remembered::of(sources, options, &usage), ..usage.into() })
    }

    /// The people of the latest month that has any.
    pub(super) fn headcount(&self) -> Option<u64> {
        Some(self.usage.months.iter().rfind(|month| month.in_statistics)?.headcount() as u64)
    }
}
