//! What a read gives back.

use std::collections::BTreeMap;

use serde::Serialize;

use super::options::Measure;
use crate::calendar::YearMonth;
use crate::warning::Warning;

/// What the exports say. It holds no name of a person or a file.
#[derive(Clone, Debug)]
pub(crate) struct Usage {
    pub(crate) layouts: Vec<LayoutRead>,
    pub(crate) measure: Measure,
    pub(crate) people: usize,
    /// The totals cover every row, whoever's it is and whatever its month.
    pub(crate) total_tokens: Option<u64>,
    pub(crate) total_cost: Option<f64>,
    pub(crate) total_requests: Option<f64>,
    /// The sign or code that the files give their costs.
    pub(crate) currency: Option<&'static str>,
    pub(crate) priced: Priced,
    /// The part of `priced` that is each person's.
    pub(crate) priced_by_person: Vec<Priced>,
    /// The share of all tokens that the price rests on.
    pub(crate) priced_share: Option<f64>,
    /// The months that have people, oldest first. If no row names anyone, those that have rows.
    pub(crate) months: Vec<Month>,
    pub(crate) month_totals: Vec<MonthTotal>,
    pub(crate) warnings: Vec<Warning>,
}

/// Every row of a month as it was read. An amount that no file gives is `None`.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct MonthTotal {
    pub(crate) month: Option<String>,
    pub(crate) tokens: Option<u64>,
    pub(crate) cost: Option<f64>,
    pub(crate) requests: Option<f64>,
}

/// The files of one layout.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct LayoutRead {
    pub(crate) name: &'static str,
    pub(crate) files: usize,
    /// Each role, such as `person` or `tokens`, with the columns that fill it.
    pub(crate) columns: Vec<(&'static str, String)>,
    /// Rows of usage, those in `counted_once` included.
    pub(crate) rows: u64,
    /// Rows left out because another file has them too.
    pub(crate) counted_once: u64,
    /// Rows that are not usage, by what they hold instead.
    pub(crate) skipped: BTreeMap<&'static str, u64>,
    /// The money on those rows, where they show any.
    pub(crate) skipped_cost: BTreeMap<&'static str, f64>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Month {
    /// `None` for an export without dates, which is taken as one month.
    pub(crate) month: Option<YearMonth>,
    pub(crate) partial: bool,
    /// False for a month with no usage, and for a partial one where another is whole.
    pub(crate) in_statistics: bool,
    /// Each person's number, below `Usage::people`, and their MTok, spend or requests. A partial
    /// month that is in the statistics has been scaled up by days.
    pub(crate) values: Vec<(u32, f64)>,
    /// Every row of the month, whoever's it is, scaled as `values` are.
    pub(crate) total: Amounts,
    /// The part of `total` that service accounts and rows with no person hold.
    pub(crate) unattributed: Amounts,
    /// The most that any one person has of each amount. It is never scaled up, since a cap would
    /// have stopped them.
    pub(crate) heaviest: Amounts,
    /// The cost of every row as it was read, never scaled. `None` if the files have no costs.
    pub(crate) billed: Option<f64>,
    /// Whether the files cover too few or too many days for `billed` to be one month's.
    pub(crate) is_scaled: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Amounts {
    pub(crate) mtok: f64,
    pub(crate) cost: f64,
    /// The part of `mtok` on rows that give no cost.
    pub(crate) unpriced_mtok: f64,
}

impl Amounts {
    pub(super) fn join(self, other: Self, by: fn(f64, f64) -> f64) -> Self {
        Self {
            mtok: by(self.mtok, other.mtok),
            cost: by(self.cost, other.cost),
            unpriced_mtok: by(self.unpriced_mtok, other.unpriced_mtok),
        }
    }

    pub(super) fn plus(self, other: Self) -> Self {
        self.join(other, |a, b| a + b)
    }

    pub(super) fn times(self, factor: f64) -> Self {
        Self {
            mtok: self.mtok * factor,
            cost: self.cost * factor,
            unpriced_mtok: self.unpriced_mtok * factor,
        }
    }
}

impl Usage {
    /// The month that stands for today: the latest whole one with usage, or else the latest scaled.
    pub(crate) fn latest_month(&self) -> Option<&Month> {
        let counts = |month: &&Month| match self.people {
            0 => month.total != Amounts::default() && (month.is_scaled || !month.partial),
            _ => month.in_statistics,
        };
        self.months.iter().rfind(counts)
    }
}

/// Sums over the rows that have both tokens and a cost.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Priced {
    pub(crate) cost: f64,
    pub(crate) mtok: f64,
}

impl Priced {
    /// Per MTok. Costs that are all zero are a plan's allowance, and no price.
    pub(crate) fn price(self) -> Option<f64> {
        (self.cost > 0.0 && self.mtok > 0.0).then(|| self.cost / self.mtok)
    }
}
