//! What a read gives back.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::options::Measure;
use super::vendor::Basis;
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
    /// Whether each month's `team` is in money, and not in the `measure`.
    pub(crate) is_team_in_money: bool,
    /// The money that allowances took off the costs.
    pub(crate) allowance: f64,
    /// Over all months, in alphabetical order.
    pub(crate) vendors: Vec<VendorTotal>,
    /// The months that have people or bills, oldest first.
    pub(crate) months: Vec<Month>,
    pub(crate) month_totals: Vec<MonthTotal>,
    /// The columns in which `--where` picked people by name.
    pub(crate) people_picked_by: Vec<String>,
    pub(crate) warnings: Vec<Warning>,
}

/// Every row of a month as it was read. An amount that no file gives is `None`.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct MonthTotal {
    pub(crate) month: Option<String>,
    pub(crate) tokens: Option<u64>,
    pub(crate) cost: Option<f64>,
    pub(crate) requests: Option<f64>,
    pub(crate) vendors: Vec<VendorTotal>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct VendorTotal {
    pub(crate) name: String,
    pub(crate) cost: Option<f64>,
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
    /// False for a month with no usage, and for one that is partial, in progress or missed by a
    /// vendor, unless no other month is left.
    pub(crate) counts: bool,
    /// Whether it counts and has people.
    pub(crate) in_statistics: bool,
    /// Each person's number, below `Usage::people`, and their MTok, spend or requests. A partial
    /// month that is in the statistics has been scaled up by days.
    pub(crate) values: Vec<(u32, f64)>,
    /// The same for the scenario's spread: in money where that is known, and only the people of the
    /// vendor with the most use where vendors cannot be matched.
    pub(crate) team: Vec<(u32, f64)>,
    /// What each vendor holds of it.
    pub(crate) parts: Vec<Part>,
    /// The vendors whose files miss some or all of it.
    pub(crate) gaps: Vec<String>,
    /// The month is not over, so it is never an actual.
    pub(crate) is_open: bool,
    /// Every row of the month, whoever's it is, scaled as `values` are.
    pub(crate) total: Amounts,
    /// What service accounts and rows with no person hold, in the files that name people.
    pub(crate) unattributed: Amounts,
    /// The most that any one person has of each amount. It is never scaled up, since a cap would
    /// have stopped them.
    pub(crate) heaviest: Amounts,
    /// The cost of every row as it was read, never scaled. `None` if the files have no costs.
    pub(crate) billed: Option<f64>,
    /// Whether the files cover too few or too many days for `billed` to be one month's.
    pub(crate) is_scaled: bool,
}

/// One vendor's rows in one month.
#[derive(Clone, Debug, Default)]
pub(crate) struct Part {
    pub(crate) vendor: String,
    pub(crate) basis: Basis,
    pub(crate) amounts: Amounts,
    /// Everyone who is between their first and last month with this vendor.
    pub(crate) people: Vec<u32>,
    /// People can be told apart among the parts that have the same number here.
    pub(crate) naming: Option<usize>,
    /// Whether the vendor's files hold all of the month.
    pub(crate) is_whole: bool,
    /// A finance sheet has this money too, so it gives only the spread.
    pub(crate) is_inside_a_bill: bool,
}

impl Part {
    /// The people in these parts. Where vendors cannot be matched, that is the larger vendor's count.
    pub(crate) fn headcount<'a>(parts: impl IntoIterator<Item = &'a Self>) -> usize {
        let mut groups: BTreeMap<_, BTreeSet<u32>> = BTreeMap::new();
        parts
            .into_iter()
            .for_each(|part| groups.entry(part.naming).or_default().extend(&part.people));
        groups.values().map(BTreeSet::len).max().unwrap_or(0)
    }
}

impl Month {
    pub(crate) fn headcount(&self) -> usize {
        Part::headcount(&self.parts).max(self.team.len())
    }

    /// The parts whose money adds up to the month's.
    pub(crate) fn billed_parts(&self) -> impl Iterator<Item = &Part> + Clone {
        self.parts.iter().filter(|part| !part.is_inside_a_bill)
    }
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
        self.months.iter().rfind(|month| month.counts)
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
