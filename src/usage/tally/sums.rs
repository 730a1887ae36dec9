//! Running sums, whose size follows person-months and not rows.

use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::usage::Amounts;
use crate::usage::cells::date::{DAY, YearMonth};
use crate::usage::options::Measure;

/// One row, reduced to what counts.
#[derive(Clone, Copy, Default)]
pub(crate) struct Entry {
    pub(crate) person: Option<u32>,
    pub(crate) seconds: Option<i64>,
    pub(crate) tokens: Option<u64>,
    pub(crate) cost: Option<f64>,
    pub(crate) requests: Option<f64>,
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
}

impl Sums {
    pub(crate) fn add(&mut self, entry: &Entry) {
        self.tokens += u128::from(entry.tokens.unwrap_or(0));
        self.cost += entry.cost.unwrap_or(0.0);
        self.requests += entry.requests.unwrap_or(0.0);
        if let (Some(tokens @ 1..), Some(cost)) = (entry.tokens, entry.cost) {
            self.priced_tokens += tokens as f64;
            self.priced_cost += cost;
        }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.tokens == 0 && self.cost == 0.0 && self.requests == 0.0
    }

    pub(crate) fn amounts(&self) -> Amounts {
        Amounts {
            mtok: self.of(Measure::Tokens),
            cost: self.cost,
            unpriced_mtok: (self.tokens as f64 - self.priced_tokens).max(0.0) / 1e6,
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

#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) total: Sums,
    pub(crate) nobody: BTreeMap<Option<YearMonth>, Sums>,
    /// The rows of files that lack the measure, and so count only in totals.
    pub(crate) unmeasured: BTreeMap<Option<YearMonth>, Sums>,
    pub(crate) person_months: HashMap<(u32, Option<YearMonth>), Sums>,
    /// The latest row's day and month, which the next row usually shares.
    latest: Option<(i64, YearMonth)>,
}

impl Tally {
    pub(crate) fn add(&mut self, entry: &Entry) {
        self.total.add(entry);
        let month = self.month_of(entry);
        let sums = match entry.person {
            Some(person) => self.person_months.entry((person, month)).or_default(),
            None => self.nobody.entry(month).or_default(),
        };
        sums.add(entry);
    }

    pub(crate) fn add_unmeasured(&mut self, entry: &Entry) {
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
