//! Running sums, whose size follows person-months and not rows.

use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::usage::Amounts;
use crate::usage::cells::date::{DAY, YearMonth};
use crate::usage::options::Measure;
use crate::usage::vendor::VendorId;

/// One row, reduced to what counts.
#[derive(Clone, Copy, Default)]
pub(crate) struct Entry {
    pub(crate) person: Option<u32>,
    pub(crate) vendor: VendorId,
    pub(crate) seconds: Option<i64>,
    pub(crate) tokens: Option<u64>,
    pub(crate) cost: Option<f64>,
    pub(crate) requests: Option<f64>,
    /// The vendor did not bill the row, so its missing cost is not an unknown one.
    pub(crate) is_uncharged: bool,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Sums {
    /// Wider than a row's count, so that no sum of rows overflows.
    pub(crate) tokens: u128,
    pub(crate) cost: f64,
    pub(crate) requests: f64,
    /// On the rows that have both tokens and a cost.
    pub(crate) priced_tokens: f64,
    pub(crate) priced_cost: f64,
    pub(crate) uncharged_tokens: f64,
}

impl Sums {
    pub(crate) fn add(&mut self, entry: &Entry) {
        self.tokens += u128::from(entry.tokens.unwrap_or(0));
        self.cost += entry.cost.unwrap_or(0.0);
        self.requests += entry.requests.unwrap_or(0.0);
        if let (Some(tokens @ 1..), Some(cost)) = (entry.tokens, entry.cost) {
            self.priced_tokens += tokens as f64;
            self.priced_cost += cost;
        } else if entry.is_uncharged {
            self.uncharged_tokens += entry.tokens.unwrap_or(0) as f64;
        }
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        self.tokens += other.tokens;
        self.cost += other.cost;
        self.requests += other.requests;
        self.priced_tokens += other.priced_tokens;
        self.priced_cost += other.priced_cost;
        self.uncharged_tokens += other.uncharged_tokens;
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.tokens == 0 && self.cost == 0.0 && self.requests == 0.0
    }

    pub(crate) fn amounts(&self) -> Amounts {
        Amounts {
            mtok: self.of(Measure::Tokens),
            cost: self.cost,
            unpriced_mtok: (self.tokens as f64 - self.priced_tokens - self.uncharged_tokens)
                .max(0.0)
                / 1e6,
        }
    }

    /// In MTok, money or requests.
    pub(crate) fn of(&self, measure: Measure) -> f64 {
        match measure {
            Measure::Tokens => self.tokens as f64 / 1e6,
            Measure::Spend => self.cost,
            Measure::Requests => self.requests,
        }
    }
}

/// A vendor, and a month or `None` for rows without dates.
pub(crate) type Slot = (VendorId, Option<YearMonth>);

#[derive(Default)]
pub(crate) struct Tally {
    /// Each person's name as `row::normalized` gives it, by their number.
    pub(crate) names: Vec<String>,
    pub(crate) total: Sums,
    pub(crate) nobody: BTreeMap<Slot, Sums>,
    /// The rows of files that lack the measure, and so count only in totals.
    pub(crate) unmeasured: BTreeMap<Slot, Sums>,
    pub(crate) person_months: HashMap<(u32, Slot), Sums>,
    /// The latest row's day and month, which the next row usually shares.
    pub(crate) latest: Option<(i64, YearMonth)>,
}

impl Tally {
    pub(crate) fn add(&mut self, entry: &Entry) {
        self.total.add(entry);
        let slot = (entry.vendor, self.month_of(entry));
        let sums = match entry.person {
            Some(person) => self.person_months.entry((person, slot)).or_default(),
            None => self.nobody.entry(slot).or_default(),
        };
        sums.add(entry);
    }

    pub(crate) fn add_unmeasured(&mut self, entry: &Entry) {
        self.total.add(entry);
        let slot = (entry.vendor, self.month_of(entry));
        self.unmeasured.entry(slot).or_default().add(entry);
    }

    fn month_of(&mut self, entry: &Entry) -> Option<YearMonth> {
        entry.seconds.map(|seconds| match self.latest {
            Some((day, month)) if day == seconds / DAY => month,
            _ => self.latest.insert((seconds / DAY, YearMonth::of(seconds))).1,
        })
    }
}
