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
