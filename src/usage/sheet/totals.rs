//! Tells a sheet's bills from its totals, subtotals and running sums.
//!
//! Whatever the grand total needs is a bill. Without one, a line is left out only where its label
//! and the arithmetic agree, because in a flat sheet many bills equal a sum of others by chance.

use super::labels::{Kind, names_vendor};
use super::sums::{Search, Series, add_up, differences, is_running_sum, size};

/// How far a subtotal may be from the lines beside it, and still be taken for theirs.
const NEAR_MISS: f64 = 0.25;

pub(super) struct Item<'a> {
    pub(super) label: &'a str,
    pub(super) kind: Kind,
    /// It stands under a heading such as "Summary".
    pub(super) is_summary: bool,
    pub(super) figures: Vec<Option<f64>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Bill,
    /// Counted, though it may be a count or a total.
    DoubtfulBill,
    Total,
    /// Left out, though no arithmetic shows that its money is counted elsewhere.
    PassedOver,
}

impl Role {
    pub(super) fn counts(self) -> bool {
        matches!(self, Self::Bill | Self::DoubtfulBill)
    }
}

/// A month in which a stated total is not what its bills add up to.
pub(super) struct Difference {
    pub(super) item: usize,
    pub(super) month: usize,
    pub(super) sum: f64,
}

pub(super) fn roles(items: &[Item]) -> (Vec<Role>, Option<Difference>) {
    let months = items.first().map_or(0, |item| item.figures.len());
    let mut sheet = Sheet { items, months, search: Search::new(), difference: None };
    let roles = sheet.with_grand_total().unwrap_or_else(|| sheet.without_grand_total());
    (roles, sheet.difference)
}

struct Sheet<'a> {
    items: &'a [Item<'a>],
    months: usize,
    search: Search,
    difference: Option<Difference>,
}

impl<'a> Sheet<'a> {
    fn figures(&self, at: usize) -> &'a Series {
        &self.items[at].figures
    }

    fn those(&self, test: impl Fn(usize, &Item) -> bool) -> Vec<usize> {
        (0..self.items.len()).filter(|&at| test(at, &self.items[at])).collect()
    }

    fn sum(&self, parts: &[usize]) -> Vec<Option<f64>> {
        add_up(parts.iter().map(|&at| self.figures(at)), self.months)
    }

    fn parts_of(&mut self, total: usize, among: &[usize]) -> Option<Vec<usize>> {
        let among = Vec::from_iter(among.iter().copied().filter(|&at| at != total));
        let parts = Vec::from_iter(among.iter().map(|&at| self.figures(at)));
        // Only a total's label excuses an empty cell.
        let is_stated = self.items[total].kind >= Kind::General;
        let figures = if is_stated { self.figures(total).to_vec() } else { self.sum(&[total]) };
        let found = self.search.parts_of(&figures, &parts)?;
        Some(found.into_iter().map(|at| among[at]).collect())
    }

    /// The runs of plain lines just above and just below a line, nearest first.
    fn neighbours(&self, at: usize) -> [Vec<usize>; 2] {
        let is_plain = |&other: &usize| self.items[other].kind <= Kind::CountOrBill;
        [
            (0..at).rev().take_while(is_plain).collect(),
            (at + 1..self.items.len()).take_while(is_plain).collect(),
        ]
    }

    /// The two or more lines next to this one that add up to it.
    fn run_beside(&self, at: usize) -> Option<Vec<usize>> {
        let own = self.sum(&[at]);
        self.neighbours(at).into_iter().find_map(|run| {
            let mut sum = self.sum(&[]);
            let last = run.iter().enumerate().position(|(count, &next)| {
                sum = add_up([&sum[..], self.figures(next)], self.months);
                count > 0 && differences(&own, &sum, count + 1).is_empty()
            })?;
            Some(run[..=last].to_vec()).filter(|_| size(&own) != 0.0)
        })
    }

    /// Whether a line changes too much from month to month to equal a sum by chance.
    fn varies(&self, at: usize) -> bool {
        let billed = Vec::from_iter(self.figures(at).iter().flatten().filter(|it| **it != 0.0));
        billed.chunk_by(|a, b| a == b).count() > 2
    }

    fn is_running(&self, at: usize, bills: &[usize]) -> bool {
        let figures = self.figures(at);
        is_running_sum(figures, &self.sum(bills))
            || (0..self.items.len()).any(|it| it != at && is_running_sum(figures, self.figures(it)))
    }

    fn note_difference(&mut self, item: usize, parts: &[usize]) {
        let sum = self.sum(parts);
        if let Some(&month) = differences(self.figures(item), &sum, parts.len()).first() {
            self.difference.get_or_insert(Difference {
                item,
                month,
                sum: sum[month].unwrap_or(0.0),
            });
        }
    }

    fn with_grand_total(&mut self) -> Option<Vec<Role>> {
        let items = self.items;
        let is_sum = Vec::from_iter(
            (0..items.len())
                .map(|at| !names_vendor(items[at].label) && self.run_beside(at).is_some()),
        );
        let by_size = |a: usize, b: usize| size(self.figures(a)).total_cmp(&size(self.figures(b)));
        // Small lines come first, so that a total is explained by bills and not by subtotals.
        let mut pool = self.those(|_, item| size(&item.figures) != 0.0);
        let rank =
            |at: usize| (items[at].is_summary, items[at].kind.max(Kind::CountOrBill), is_sum[at]);
        let doubt = |at: usize| (!names_vendor(items[at].label), items[at].kind);
        pool.sort_by(|&a, &b| {
            rank(a).cmp(&rank(b)).then(by_size(a, b)).then(doubt(a).cmp(&doubt(b)))
        });

        let mut totals = self.those(|at, item| match item.kind {
            Kind::Total | Kind::Subtotal | Kind::General => true,
            Kind::Bill => !names_vendor(item.label) && self.varies(at),
            _ => false,
        });
        let is_named = |at: usize| items[at].kind == Kind::Total;
        totals.sort_by(|&a, &b| is_named(b).cmp(&is_named(a)).then(by_size(b, a)));
        totals.into_iter().find_map(|total| {
            let needed = self.parts_of(total, &pool)?;
            self.explain_the_rest(total, &needed)
        })
    }

    /// Every line's role, or `None` if `total` proves to be no grand total.
    fn explain_the_rest(&mut self, total: usize, needed: &[usize]) -> Option<Vec<Role>> {
        let items = self.items;
        let is_plain = |at: usize| items[at].kind <= Kind::CountOrBill;
        let needs_no_bill =
            !needed.iter().any(|&at| is_plain(at)) && (0..items.len()).any(is_plain);
        if needs_no_bill || items[total].kind == Kind::Bill && needed.len() < 2 {
            return None;
        }
        let mut roles = vec![Role::Bill; items.len()];
        roles[total] = Role::Total;
        // A SUM over a whole column adds the totals in it to their own bills.
        for &at in needed.iter().filter(|&&at| items[at].kind >= Kind::Subtotal) {
            if self.parts_of(at, needed).is_some() {
                if items[at].kind == Kind::Total {
                    return None;
                }
                roles[at] = Role::DoubtfulBill;
            }
        }
        let mut missed = Vec::new();
        for at in self.those(|at, _| at != total && !needed.contains(&at)) {
            if is_plain(at) && items[at].figures.iter().flatten().all(|it| *it == 0.0) {
                continue;
            }
            if is_plain(at) && !self.may_rule_out(total, at) {
                return None;
            }
            roles[at] = self.role_of_unneeded(at, total, needed);
            missed.extend(roles[at].counts().then_some(at));
        }
        if !missed.is_empty() {
            if items[total].kind != Kind::Total || !needed.iter().all(|&at| is_plain(at)) {
                return None;
            }
            self.note_difference(total, &[needed, &missed].concat());
        }
        Some(roles)
    }

    /// Whether `total` may be the grand total although it does not need this plain line.
    fn may_rule_out(&self, total: usize, at: usize) -> bool {
        let item = &self.items[at];
        let is_vendor = names_vendor(item.label);
        match self.items[total].kind {
            _ if item.is_summary => true,
            Kind::Subtotal => false,
            Kind::Total => {
                // Where each section ends in a "Total", none of them is the sheet's.
                let totals = self.those(|_, it| it.kind == Kind::Total && !it.is_summary);
                let has_rows =
                    |&other: &usize| other > 0 && self.items[other - 1].kind <= Kind::CountOrBill;
                let is_sectioned = totals.len() > 1 && totals.iter().all(has_rows);
                let is_repeat = self.items[..at].iter().any(|it| it.label == item.label);
                !is_sectioned || is_repeat || totals.last().is_some_and(|&last| at > last)
            }
            _ => !is_vendor && self.run_beside(at).is_some(),
        }
    }

    /// The role of a line that the grand total does not need. A bill is one that the total missed.
    fn role_of_unneeded(&mut self, at: usize, total: usize, needed: &[usize]) -> Role {
        let items = self.items;
        let item = &items[at];
        if item.kind == Kind::NotMoney {
            return Role::PassedOver;
        }
        let is_vendor = item.kind <= Kind::CountOrBill && names_vendor(item.label);
        let is_beneath = item.is_summary || at > total && needed.iter().all(|&it| it < total);
        let is_repeat = needed.iter().any(|&it| items[it].label.eq_ignore_ascii_case(item.label));
        let is_lone_figure = self.months > 1 && item.figures.iter().flatten().count() < 2;
        let is_summary =
            item.is_summary || is_beneath && (is_repeat || is_lone_figure || !is_vendor);
        let parts = self.parts_of(at, needed).map_or(0, |parts| parts.len());
        // Two bills may well be equal, so equalling one line is not enough to make a total.
        let is_copy = parts == 1 && (item.kind > Kind::CountOrBill || is_summary);
        let is_remark = is_summary && is_lone_figure && !is_vendor;
        if parts > 1 && is_vendor && !is_summary {
            Role::PassedOver
        } else if parts > 1 || is_copy || is_remark || self.is_running(at, needed) {
            Role::Total
        } else if is_summary || item.kind > Kind::Bill {
            Role::PassedOver
        } else {
            Role::Bill
        }
    }

    fn without_grand_total(&mut self) -> Vec<Role> {
        let items = self.items;
        let has_body = items.iter().any(|item| !item.is_summary && item.kind <= Kind::CountOrBill);
        let plain =
            self.those(|_, item| item.kind <= Kind::CountOrBill && !(has_body && item.is_summary));
        let is_stated = |item: &Item| matches!(item.kind, Kind::Total | Kind::Subtotal);
        let mut roles = Vec::new();
        let mut unexplained = Vec::new();
        for (at, item) in items.iter().enumerate() {
            let role = match item.kind {
                Kind::NotMoney => Role::PassedOver,
                Kind::Running if self.is_running(at, &plain) => Role::Total,
                Kind::Running => Role::PassedOver,
                _ if has_body && item.is_summary && !is_stated(item) => Role::PassedOver,
                Kind::Bill | Kind::CountOrBill => {
                    let may_be_sum = (self.varies(at) || !names_vendor(item.label))
                        && self.run_beside(at).is_some();
                    if may_be_sum || item.kind == Kind::CountOrBill {
                        Role::DoubtfulBill
                    } else {
                        Role::Bill
                    }
                }
                _ if size(&item.figures) == 0.0 => Role::Total,
                Kind::Total
                    if self.neighbours(at)[0].is_empty()
                        || items.iter().filter(|it| it.kind == Kind::Total).count() == 1 =>
                {
                    unexplained.push(at);
                    Role::Total
                }
                _ if self.parts_of(at, &plain).is_some() || self.is_running(at, &plain) => {
                    Role::Total
                }
                _ => match self.near_miss(at, &plain) {
                    Some(parts) => {
                        self.note_difference(at, &parts);
                        Role::Total
                    }
                    None => Role::DoubtfulBill,
                },
            };
            roles.push(role);
        }
        let bills = self.those(|at, _| roles[at].counts());
        match unexplained.first() {
            // A sheet may give nothing but its total.
            Some(&total) if bills.is_empty() => roles[total] = Role::Bill,
            _ => unexplained.iter().for_each(|&total| self.note_difference(total, &bills)),
        }
        roles
    }

    /// The lines that a total was meant to add up, where it does not quite.
    fn near_miss(&self, at: usize, plain: &[usize]) -> Option<Vec<usize>> {
        let item = &self.items[at];
        let [above, below] = self.neighbours(at);
        let own = size(&item.figures);
        let miss = |parts: &Vec<usize>| (size(&self.sum(parts)) - own).abs();
        let runs = [above, below, plain.to_vec()].into_iter().filter(|run| !run.is_empty());
        let nearest = runs.min_by(|a, b| miss(a).total_cmp(&miss(b)))?;
        let is_sure = item.kind == Kind::Total
            || item.label.to_lowercase().replace(['-', ' '], "").contains("subtotal");
        (is_sure || miss(&nearest) <= NEAR_MISS * own.abs()).then_some(nearest)
    }
}
