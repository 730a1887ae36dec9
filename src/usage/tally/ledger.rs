//! The joined sums in a fixed order, under their vendors' names, less what the seats include.

use super::sums::{Sums, Tally};
use crate::calendar::YearMonth;
use crate::text::quoted;
use crate::usage::error::{UsageError, listed};
use crate::usage::options::Allowance;
use crate::usage::vendor::{Basis, Vendors};

/// The words by which a finance sheet may mean a vendor whose export is read too.
const OTHER_NAMES: [(&str, &str); 3] =
    [("claude", "anthropic"), ("copilot", "github"), ("openai", "chatgpt")];

/// What one person, or nobody, used of one vendor in one month.
#[derive(Clone)]
pub(super) struct Line {
    /// `None` for rows without dates.
    pub(super) month: Option<YearMonth>,
    /// A place among the ledger's vendors.
    pub(super) vendor: usize,
    pub(super) basis: Basis,
    pub(super) person: Option<u32>,
    pub(super) sums: Sums,
    /// False for a file that lacks the measure, which is left out of the statistics.
    pub(super) is_measured: bool,
    /// A finance sheet has this vendor's bill for the month, so this money is not counted again.
    pub(super) is_inside_a_bill: bool,
}

pub(super) struct Ledger {
    /// In alphabetical order.
    pub(super) vendors: Vec<String>,
    /// By month first.
    pub(super) lines: Vec<Line>,
    /// Per MTok, over the rows that have both tokens and a cost.
    pub(super) price: Option<f64>,
}

impl Ledger {
    pub(super) fn new(tally: &Tally, known: &Vendors, price: Option<f64>) -> Self {
        let people = tally
            .person_months
            .iter()
            .map(|((person, slot), sums)| (Some(*person), slot, sums, true));
        let nobody = tally.nobody.iter().map(|(slot, sums)| (None, slot, sums, true));
        let unmeasured = tally.unmeasured.iter().map(|(slot, sums)| (None, slot, sums, false));
        let all: Vec<_> = people.chain(nobody).chain(unmeasured).collect();
        let ids: std::collections::BTreeSet<_> = all.iter().map(|(_, (id, _), ..)| *id).collect();
        let named: Vec<_> = ids.into_iter().map(|id| (id, known.get(id))).collect();
        let mut vendors: Vec<String> = named.iter().map(|(_, (name, _))| name.clone()).collect();
        vendors.sort_by_key(|name| (name.to_lowercase(), name.clone()));
        vendors.dedup_by(|a, b| a.eq_ignore_ascii_case(b));
        let mut ledger = Self { vendors, lines: Vec::with_capacity(all.len()), price };
        let places: foldhash::HashMap<_, _> = named
            .iter()
            .map(|(id, (name, basis))| (*id, (ledger.place_of(name).unwrap_or(0), *basis)))
            .collect();
        for (person, &(id, month), &sums, is_measured) in all {
            let (vendor, basis) = places[&id];
            ledger.lines.push(Line {
                month,
                vendor,
                basis,
                person,
                sums,
                is_measured,
                is_inside_a_bill: false,
            });
        }
        ledger.lines.sort_by_key(|it| (it.month, it.vendor, it.basis, it.person, it.is_measured));
        ledger.find_money_inside_bills();
        ledger
    }

    pub(super) fn place_of(&self, name: &str) -> Option<usize> {
        self.vendors.iter().position(|vendor| vendor.eq_ignore_ascii_case(name))
    }

    /// The place of the vendor that a flag names.
    pub(super) fn flagged(&self, flag: &str, name: &str) -> Result<usize, UsageError> {
        self.place_of(name).ok_or_else(|| {
            UsageError::Files(format!(
                "{flag} names {}, but the vendors are {}",
                quoted(name),
                listed(&self.vendors)
            ))
        })
    }

    pub(super) fn by_month(&self) -> impl Iterator<Item = &[Line]> {
        self.lines.chunk_by(|a, b| a.month == b.month)
    }

    /// The money, with tokens that have no cost at the measured price.
    pub(super) fn value(&self, sums: &Sums) -> f64 {
        sums.cost + sums.amounts().unpriced_mtok * self.price.unwrap_or(0.0)
    }

    /// Whether the label of a finance sheet's `bill` names this `vendor`.
    pub(super) fn is_bill_of(&self, bill: usize, vendor: usize) -> bool {
        let [label, name] = [bill, vendor].map(|at| self.vendors[at].to_lowercase());
        label.contains(&name)
            || OTHER_NAMES.iter().any(|(own, other)| name == *own && label.contains(other))
    }

    fn find_money_inside_bills(&mut self) {
        let bills = self.lines.iter().filter(|line| line.basis == Basis::Bill);
        let bills: Vec<_> = bills.map(|line| (line.month, line.vendor)).collect();
        for at in 0..self.lines.len() * usize::from(!bills.is_empty()) {
            let Line { month, vendor, basis, .. } = self.lines[at];
            let holds_it =
                |&(its_month, bill): &_| its_month == month && self.is_bill_of(bill, vendor);
            self.lines[at].is_inside_a_bill = basis != Basis::Bill && bills.iter().any(holds_it);
        }
    }

    /// Takes each person's allowance off each of their months, and gives the money that this took.
    /// `share` is how much of a month the files cover.
    pub(super) fn take_allowances(
        &mut self,
        allowances: &[Allowance],
        share: impl Fn(YearMonth) -> f64,
    ) -> Result<f64, UsageError> {
        let mut amounts = vec![0.0; self.vendors.len()];
        // One for every vendor goes first, so that a vendor's own overrules it.
        let (general, own): (Vec<_>, Vec<_>) =
            allowances.iter().partition(|it| it.vendor.is_none());
        for Allowance { vendor, amount } in general.into_iter().chain(own) {
            match vendor {
                Some(name) => amounts[self.flagged("--allowance", name)?] = *amount,
                None => amounts.fill(*amount),
            }
        }
        let mut taken = 0.0;
        for at in 0..self.lines.len() {
            let Line { month, vendor, basis, person, sums, .. } = self.lines[at];
            let (value, allowance) =
                (self.value(&sums), amounts[vendor] * month.map_or(1.0, &share));
            if person.is_some() && basis == Basis::Use && value > 0.0 && allowance > 0.0 {
                let kept = (1.0 - allowance / value).max(0.0);
                taken += sums.cost * (1.0 - kept);
                self.lines[at].sums = Sums {
                    tokens: (sums.tokens as f64 * kept).round() as u128,
                    cost: sums.cost * kept,
                    requests: sums.requests * kept,
                    priced_tokens: (sums.priced_tokens * kept).round(),
                    priced_cost: sums.priced_cost * kept,
                    uncharged_tokens: (sums.uncharged_tokens * kept).round(),
                };
            }
        }
        Ok(taken)
    }
}
