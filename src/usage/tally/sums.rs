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

/// A row that is kept whole, to be compared with those of other reports.
#[derive(Clone, Copy, Default)]
pub(crate) struct KeptRow {
    pub(crate) entry: Entry,
    /// A hash of whatever tells apart two rows with the same person, time and amounts.
    pub(crate) details: u64,
    /// The place of its file among the exports, once they are joined.
    pub(crate) file: usize,
    pub(crate) owner: Owner,
    /// The vendor's cost report leaves these tokens out.
    pub(crate) is_outside_costs: bool,
}

/// What a row of a vendor's report says about whose it is.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Owner {
    /// A person or a machine.
    #[default]
    Named,
    /// The place for a person is empty.
    Blank,
    /// The report is not split by person.
    Team,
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

    /// Adds one file's sums. `person` turns that file's number for a person into this tally's.
    pub(crate) fn absorb(&mut self, file: Self, is_measured: bool, person: impl Fn(u32) -> u32) {
        self.total.merge(&file.total);
        let mut own = Vec::from_iter(file.person_months);
        // In a fixed order, so that the last digit of a sum is the same in every run.
        own.sort_unstable_by_key(|(key, _)| *key);
        let own = own.into_iter().map(|((id, slot), sums)| (Some(person(id)), slot, sums));
        let nobodys = file.nobody.into_iter().map(|(slot, sums)| (None, slot, sums));
        for (id, slot, sums) in own.chain(nobodys) {
            let known = match id {
                _ if !is_measured => self.unmeasured.entry(slot).or_default(),
                Some(id) => self.person_months.entry((id, slot)).or_default(),
                None => self.nobody.entry(slot).or_default(),
            };
            known.merge(&sums);
        }
    }

    /// Forgets the months after this one.
    pub(crate) fn end_with(&mut self, last: YearMonth) {
        let mut later = false;
        let mut stays = |(_, month): &Slot| {
            later |= *month > Some(last);
            *month <= Some(last)
        };
        self.person_months.retain(|(_, slot), _| stays(slot));
        self.nobody.retain(|slot, _| stays(slot));
        self.unmeasured.retain(|slot, _| stays(slot));
        if later {
            // In a fixed order, so that the last digit of a sum is the same in every run.
            let own = BTreeMap::from_iter(&self.person_months);
            self.total = Sums::default();
            let all = own.into_values().chain(self.nobody.values()).chain(self.unmeasured.values());
            all.for_each(|sums| self.total.merge(sums));
        }
    }

    fn month_of(&mut self, entry: &Entry) -> Option<YearMonth> {
        entry.seconds.map(|seconds| match self.latest {
            Some((day, month)) if day == seconds / DAY => month,
            _ => self.latest.insert((seconds / DAY, YearMonth::of(seconds))).1,
        })
    }
}
