//! Something that is known to change in a given month.

use std::fmt;

use strum::VariantArray;

use super::Origin;
use crate::calendar::YearMonth;

/// A month: by its date, or by its number in the period where the scenario has no dates.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum When {
    Number(u16),
    Date(YearMonth),
}

impl When {
    /// A count that rises by one each month.
    pub(crate) fn index(self) -> i32 {
        match self {
            Self::Number(number) => number.into(),
            Self::Date(date) => date.index(),
        }
    }

    pub(crate) fn date(self) -> Option<YearMonth> {
        if let Self::Date(date) = self { Some(date) } else { None }
    }

    /// The same month as a date, if the period has a `start`.
    fn dated(self, start: Option<YearMonth>) -> Self {
        match (self, start) {
            (Self::Number(number), Some(start)) => Self::Date(start.plus(i32::from(number) - 1)),
            _ => self,
        }
    }
}

impl fmt::Display for When {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Date(date) => write!(f, "{date}"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, VariantArray)]
pub(crate) enum ChangeKind {
    Engineers,
    Salary,
    Use,
    Price,
    Money,
}

impl ChangeKind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Engineers => "engineers",
            Self::Salary => "salary",
            Self::Use => "use",
            Self::Price => "price",
            Self::Money => "money",
        }
    }

    pub(crate) fn is_percentage(self) -> bool {
        matches!(self, Self::Salary | Self::Use | Self::Price)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Change {
    pub(crate) from: When,
    /// The last month in which it holds. `None` is for good.
    pub(crate) until: Option<When>,
    pub(crate) kind: ChangeKind,
    /// People, a fraction, or money a month.
    pub(crate) amount: f64,
    /// Whose price changes. `None` is everyone's.
    pub(crate) vendor: Option<String>,
    pub(crate) note: String,
    pub(crate) origin: Origin,
}

impl Change {
    /// A change of the user's, for good.
    pub(crate) fn new(from: When, kind: ChangeKind, amount: f64) -> Self {
        let (note, origin) = (String::new(), Origin::Typed);
        Self { from, until: None, kind, amount, vendor: None, note, origin }
    }

    pub(crate) fn holds_in(&self, month: i32) -> bool {
        self.from.index() <= month && self.until.is_none_or(|until| month <= until.index())
    }

    /// Whether the program made it for half of an odd month. A dip in December needs no answer.
    pub(crate) fn is_unanswered(&self) -> bool {
        let is_holiday = self.amount < 0.0 && self.from.date().is_some_and(|it| it.month() == 12);
        self.origin == Origin::Assumed && self.kind == ChangeKind::Use && !is_holiday
    }

    pub(crate) fn has_date(&self) -> bool {
        self.from.date().or(self.until.and_then(When::date)).is_some()
    }

    /// With its months as dates, if the period has a `start`.
    pub(crate) fn dated(&self, start: Option<YearMonth>) -> Self {
        let until = self.until.map(|until| until.dated(start));
        Self { from: self.from.dated(start), until, ..self.clone() }
    }
}
