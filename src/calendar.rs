//! Calendar months.

use std::fmt;

/// A calendar month in UTC, shown as `2025-11`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct YearMonth(i32);

impl YearMonth {
    pub(crate) fn new(year: i16, month: i8) -> Self {
        Self(i32::from(year) * 12 + i32::from(month) - 1)
    }

    pub(crate) fn year(self) -> i16 {
        (self.0 / 12) as i16
    }

    pub(crate) fn month(self) -> i8 {
        (self.0 % 12 + 1) as i8
    }

    /// A count that rises by one each month.
    pub(crate) fn index(self) -> i32 {
        self.0
    }

    pub(crate) fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

impl fmt::Display for YearMonth {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}-{:02}", self.year(), self.month())
    }
}
