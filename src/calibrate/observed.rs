//! Usage exports, read and measured.

use super::measure::{Measured, measure};
use crate::usage::Usage;

#[derive(Clone, Debug)]
pub(crate) struct Observed {
    pub(crate) usage: Usage,
    pub(crate) measured: Measured,
}

impl From<Usage> for Observed {
    fn from(usage: Usage) -> Self {
        Self { measured: measure(&usage), usage }
    }
}

impl Observed {
    /// The people of the latest month that has any.
    pub(super) fn headcount(&self) -> Option<u64> {
        Some(self.usage.months.iter().rfind(|month| month.in_statistics)?.headcount() as u64)
    }
}
