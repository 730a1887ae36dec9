//! Calendar months.

use std::fmt;
use std::str::FromStr;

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
        self.plus(1)
    }

    pub(crate) fn plus(self, months: i32) -> Self {
        Self(self.0 + months)
    }

    fn name(self) -> &'static str {
        const NAMES: [&str; 12] = [
            "January",
            "February",
            "March",
            "April",
            "May",
            "June",
            "July",
            "August",
            "September",
            "October",
            "November",
            "December",
        ];
        NAMES[self.0.rem_euclid(12) as usize]
    }

    /// `November 2025`.
    pub(crate) fn in_words(self) -> String {
        format!("{} {}", self.name(), self.year())
    }

    /// `Nov'25`, for an axis.
    pub(crate) fn in_brief(self) -> String {
        format!("{}'{:02}", &self.name()[..3], self.year() % 100)
    }
}

impl fmt::Display for YearMonth {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}-{:02}", self.year(), self.month())
    }
}

impl FromStr for YearMonth {
    type Err = &'static str;

    /// `2027-01`, or the date of that month's first day.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts: Option<Vec<i16>> =
            text.trim().split(['-', '–', '/']).map(|part| part.parse().ok()).collect();
        match parts.as_deref() {
            Some(
                &[year @ 2000..=2199, month @ 1..=12] | &[year @ 2000..=2199, month @ 1..=12, 1],
            ) => Ok(Self::new(year, month as i8)),
            _ => Err("this is not a month"),
        }
    }
}
