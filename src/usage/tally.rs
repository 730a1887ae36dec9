//! Running sums, whose size follows person-months and not rows.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::Amounts;
use super::date::{DAY, YearMonth};
use super::options::Measure;

/// One row, reduced to what counts.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub(super) person: Option<u32>,
    pub(super) seconds: Option<i64>,
    pub(super) tokens: Option<u64>,
    pub(super) cost: Option<f64>,
    pub(super) requests: Option<f64>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Sums {
    /// Wider than a row's count, so that no sum of rows overflows.
    pub(super) tokens: u128,
    pub(super) cost: f64,
    pub(super) requests: f64,
    /// On the rows that have both tokens and a cost.
    pub(super) priced_tokens: f64,
    pub(super) priced_cost: f64,
}

impl Sums {
    pub(super) fn add(&mut self, entry: &Entry) {
        self.tokens += u128::from(entry.tokens.unwrap_or(0));
        self.cost += entry.cost.unwrap_or(0.0);
        self.requests += entry.requests.unwrap_or(0.0);
        if let (Some(tokens @ 1..), Some(cost)) = (entry.tokens, entry.cost) {
            self.priced_tokens += tokens as f64;
            self.priced_cost += cost;
        }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.tokens == 0 && self.cost == 0.0 && self.requests == 0.0
    }

    pub(super) fn amounts(&self) -> Amounts {
        Amounts {
            mtok: self.of(Measure::Tokens),
            cost: self.cost,
            unpriced_mtok: (self.tokens as f64 - self.priced_tokens).max(0.0) / 1e6,
        }
    }

    /// In MTok, money or requests.
    pub(super) fn of(&self, measure: Measure) -> f64 {
        match measure {
            Measure::Tokens => self.tokens as f64 / 1e6,
            Measure::Spend => self.cost,
            Measure::Requests => self.requests,
        }
    }
}

#[derive(Default)]
pub(super) struct Tally {
    pub(super) total: Sums,
    pub(super) nobody: BTreeMap<Option<YearMonth>, Sums>,
    /// The rows of files that lack the measure, and so count only in totals.
    pub(super) unmeasured: BTreeMap<Option<YearMonth>, Sums>,
    pub(super) person_months: HashMap<(u32, Option<YearMonth>), Sums>,
    /// The latest row's day and month, which the next row usually shares.
    latest: Option<(i64, YearMonth)>,
}

impl Tally {
    pub(super) fn add(&mut self, entry: &Entry) {
        self.total.add(entry);
        let month = self.month_of(entry);
        let sums = match entry.person {
            Some(person) => self.person_months.entry((person, month)).or_default(),
            None => self.nobody.entry(month).or_default(),
        };
        sums.add(entry);
    }

    pub(super) fn add_unmeasured(&mut self, entry: &Entry) {
        self.total.add(entry);
        let month = self.month_of(entry);
        self.unmeasured.entry(month).or_default().add(entry);
    }

    fn month_of(&mut self, entry: &Entry) -> Option<YearMonth> {
        entry.seconds.map(|seconds| match self.latest {
            Some((day, month)) if day == seconds / DAY => month,
            _ => self.latest.insert((seconds / DAY, YearMonth::of(seconds))).1,
        })
    }
}
