//! Matches costs with tokens, where a vendor gives them in separate downloads.

use std::collections::{BTreeMap, BTreeSet};

use super::sums::{Entry, KeptRow, Tally};
use crate::usage::cells::date::{DAY, Days, YearMonth};
use crate::usage::rows::export::Export;
use crate::warning::{OverlapCaution, UsageCaution, Warning};

/// The rows of one vendor in one month, on the days that both of its downloads cover.
#[derive(Default)]
struct Shared {
    tokens: Vec<Entry>,
    costs: Vec<Entry>,
}

pub(super) struct Companions {
    /// For each file that is one of a pair, the name of the layout that holds the pair's costs.
    pair_of: Vec<Option<&'static str>>,
    shared: BTreeMap<(&'static str, Option<YearMonth>), Shared>,
    /// Tokens on shared days that the cost report leaves out.
    outside_costs: f64,
}

impl Companions {
    pub(super) fn among(exports: &mut [Export]) -> Self {
        let mut pair_of = vec![None; exports.len()];
        for (at, costs) in exports.iter().enumerate() {
            for (other, tokens) in exports.iter().enumerate() {
                let is_priced = tokens.layout.is_some_and(|name| costs.costs_of.contains(&name));
                if is_priced && tokens.total.tokens > 0 && !tokens.has_costs {
                    (pair_of[at], pair_of[other]) = (costs.layout, costs.layout);
                }
            }
        }
        for (export, pair) in exports.iter_mut().zip(&pair_of) {
            export.is_companion = pair.is_some() && !export.costs_of.is_empty();
        }
        Self { pair_of, shared: BTreeMap::new(), outside_costs: 0.0 }
    }

    /// Holds the row back if the other download covers its day too, and says whether it did.
    pub(super) fn hold_back(&mut self, row: &KeptRow, exports: &[Export]) -> bool {
        let (entry, file) = (&row.entry, row.file);
        let Some(pair) = self.pair_of[file] else { return false };
        let month = entry.seconds.map(YearMonth::of);
        let files = || exports.iter().zip(&self.pair_of).filter(|(_, it)| **it == Some(pair));
        let both_cover = |day: i64| {
            let covers = |side| files().any(|(it, _)| it.is_companion == side && it.covers(day));
            covers(true) && covers(false)
        };
        let is_shared = match month.zip(entry.seconds) {
            // A row for a whole period cannot be split by day, so both must cover all of it.
            Some((month, _)) if files().any(|(export, _)| export.is_coarse()) => {
                let is_its_month = |days: &&_| YearMonth::of(Days::middle(**days)) == month;
                let periods = files().flat_map(|(export, _)| &export.periods).filter(is_its_month);
                let days = periods.copied().reduce(Days::hull).unwrap_or(month.days());
                both_cover(days.first) && both_cover(days.last)
            }
            Some((_, seconds)) => both_cover(seconds / DAY),
            None => true,
        };
        if is_shared && row.is_outside_costs {
            self.outside_costs += entry.tokens.unwrap_or(0) as f64;
            return false;
        }
        if is_shared {
            let shared = self.shared.entry((pair, month)).or_default();
            let side =
                if exports[file].is_companion { &mut shared.costs } else { &mut shared.tokens };
            side.push(*entry);
        }
        is_shared
    }

    /// A person's cost is spread over their tokens. Costs that name nobody go over everyone's.
    pub(super) fn allocate_costs(self, tally: &mut Tally, warnings: &mut Vec<Warning>) {
        let mut is_spread = false;
        for Shared { tokens, costs } in self.shared.into_values() {
            let is_by_person = costs.iter().any(|entry| entry.person.is_some())
                && tokens.iter().any(|entry| entry.person.is_some());
            is_spread |= !is_by_person;
            let whose = |entry: &Entry| entry.person.filter(|_| is_by_person);
            let billed: BTreeSet<_> = costs.iter().map(whose).collect();
            let mut sums: BTreeMap<_, (f64, f64)> = BTreeMap::new();
            for entry in tokens.iter().chain(&costs) {
                let (tokens, cost) = sums.entry(whose(entry)).or_default();
                *tokens += entry.tokens.unwrap_or(0) as f64;
                *cost += entry.cost.unwrap_or(0.0);
            }
            for mut entry in tokens {
                let (all, cost) = sums[&whose(&entry)];
                let own = entry.tokens.filter(|_| all > 0.0 && billed.contains(&whose(&entry)));
                entry.cost = own.map(|own| cost * own as f64 / all);
                tally.add(&entry);
            }
            let unmatched = costs.iter().filter(|entry| sums[&whose(entry)].0 == 0.0);
            unmatched.for_each(|entry| tally.add_unmeasured(entry));
        }
        if self.outside_costs > 0.0 {
            warnings.push(OverlapCaution::PriorityTier { mtok: self.outside_costs / 1e6 }.into());
        }
        if is_spread {
            warnings.push(UsageCaution::CostsOfNobody.into());
        }
    }
}
