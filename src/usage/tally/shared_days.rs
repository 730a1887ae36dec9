//! Finds the days on which another report may hold a file's money. Only rows on them are compared.

use std::collections::BTreeSet;

use crate::usage::cells::date::{DAY, Days, YearMonth};
use crate::usage::rows::export::Export;
use crate::usage::vendor::Vendors;

/// Rows without a date may be from any day.
const ALWAYS: Days = Days { first: i64::MIN, last: i64::MAX };

struct Reach {
    layout: Option<&'static str>,
    /// By name, as one vendor's tokens and costs may be on different bases.
    vendors: BTreeSet<String>,
    days: Days,
    /// The same days, widened to whole months.
    months: Days,
    /// Its rows may be compared with others by the month.
    is_by_month: bool,
}

impl Reach {
    fn of(export: &Export, vendors: &Vendors) -> Option<Self> {
        let own = export.tally.person_months.keys().map(|(_, slot)| slot);
        let slots: BTreeSet<_> = own.chain(export.tally.nobody.keys()).collect();
        let month = |day| YearMonth::of(day * DAY).days();
        let (days, months) = if slots.iter().any(|(_, month)| month.is_none()) {
            (ALWAYS, ALWAYS)
        } else {
            let rows = || slots.iter().filter_map(|(_, month)| month.map(YearMonth::days));
            let days = export.days().chain(Days::in_name(&export.stem));
            let days = days.reduce(Days::hull).or_else(|| rows().reduce(Days::hull))?;
            (days, month(days.first).hull(month(days.last)))
        };
        let ids = slots.iter().map(|(id, _)| *id).chain(export.vendor);
        Some(Self {
            layout: export.layout,
            vendors: ids.map(|id| vendors.get(id).0.to_lowercase()).collect(),
            days,
            months,
            is_by_month: export.is_coarse() || export.people.keys.is_empty(),
        })
    }

    fn shared_with(&self, other: &Self) -> Option<Days> {
        let is_by_month = self.is_by_month || other.is_by_month || self.layout != other.layout;
        let [a, b] = [self, other].map(|it| if is_by_month { it.months } else { it.days });
        (a.overlaps(b) && !self.vendors.is_disjoint(&other.vendors))
            .then(|| Days { first: a.first.max(b.first), last: a.last.min(b.last) })
    }
}

/// For each file, its shared days in order. The files must have been read into running sums.
pub(crate) fn of_each(exports: &[Export], vendors: &Vendors) -> Vec<Vec<Days>> {
    let reaches: Vec<_> = exports.iter().map(|export| Reach::of(export, vendors)).collect();
    let shared = |(at, export): (usize, &Export)| {
        let Some(own) = &reaches[at] else { return Vec::new() };
        // Replies that were saved into one file may hold both a total and its parts.
        if export.has_team_rows && !export.people.keys.is_empty() {
            return vec![ALWAYS];
        }
        let others = reaches[..at].iter().chain(&reaches[at + 1..]).flatten();
        merged(others.filter_map(|other| own.shared_with(other)).collect())
    };
    exports.iter().enumerate().map(shared).collect()
}

/// The same days, in order and in as few runs as hold them.
pub(super) fn merged(mut runs: Vec<Days>) -> Vec<Days> {
    runs.sort_unstable();
    runs.dedup_by(|next, run| {
        let touches = next.first <= run.last.saturating_add(1);
        if touches {
            *run = run.hull(*next);
        }
        touches
    });
    runs
}
