//! The days that the files cover, for all of them together and for each vendor.

use std::collections::BTreeSet;

use super::ledger::{Ledger, Line};
use crate::usage::cells::date::{DAY, Days, YearMonth, calendar_date};
use crate::usage::error::UsageError;
use crate::usage::options::{Measure, VendorMonths};
use crate::usage::rows::export::Export;
use crate::usage::vendor::{Basis, Vendors};
use crate::warning::{UsageCaution, Warning};

/// A month may start or end with a long weekend and still be whole.
pub(super) const GRACE_DAYS: i64 = 3;
/// A longer silence between two files is more likely a missing download than a holiday.
const MAX_QUIET_DAYS: i64 = 7;
/// The gaps of a vendor with less than this share of all use are ignored.
const SMALL_VENDOR: f64 = 0.05;

#[derive(Clone, Default)]
pub(super) struct Coverage {
    /// From the first dated row of each file to its last.
    spans: BTreeSet<Days>,
    /// Each period belongs wholly to the month of its middle day.
    periods: BTreeSet<Days>,
    /// Days of which a page is known to be missing.
    incomplete: Vec<Days>,
}

pub(super) struct Covered {
    pub(super) days: i64,
    pub(super) partial: bool,
}

impl Coverage {
    pub(super) fn of_all(
        exports: &[Export],
        measure: Measure,
        warnings: &mut Vec<Warning>,
    ) -> Self {
        let counted = || exports.iter().filter(|export| export.is_in_statistics(measure));
        let periods: BTreeSet<_> = counted().flat_map(|export| &export.periods).copied().collect();
        // Some downloads end on the day that the next one starts. Two vendors' may cover the same days.
        let overlaps = |export: &Export| {
            let own = counted().filter(|it| it.vendor == export.vendor).flat_map(|it| &it.periods);
            let own = Vec::from_iter(BTreeSet::from_iter(own));
            own.windows(2).any(|pair| pair[1].first < pair[0].last)
        };
        if counted().filter(|export| !export.periods.is_empty()).any(overlaps) {
            warnings.push(UsageCaution::OverlappingPeriods.into());
        }
        let spans = counted().filter_map(|export| export.dates.days()).collect();
        let all = Self { spans, periods, incomplete: Vec::new() };
        if let Some(hole) = all.holes().first() {
            let [from, to] = [hole.first, hole.last].map(|day| calendar_date(day * DAY));
            warnings.push(UsageCaution::Gap { from, to }.into());
        }
        all
    }

    /// The long stretches that lie between the files and in none of them.
    fn holes(&self) -> Vec<Days> {
        let (mut holes, mut reached) = (Vec::new(), self.spans.first().map_or(0, |span| span.last));
        for span in &self.spans {
            if span.first - reached - 1 > MAX_QUIET_DAYS {
                holes.push(Days { first: reached + 1, last: span.first - 1 });
            }
            reached = reached.max(span.last);
        }
        holes
    }

    /// Judged by where the files begin and end, whatever lies between.
    pub(super) fn of(&self, month: YearMonth) -> Covered {
        let (whole, dated) = (month.days(), self.spans.iter().copied().reduce(Days::hull));
        if let Some(dated) = dated.filter(|dated| dated.overlaps(whole)) {
            let before = (dated.first - whole.first).max(0);
            let after = (whole.last - dated.last).max(0);
            return Covered {
                days: whole.count() - before - after,
                partial: before.max(after) > GRACE_DAYS,
            };
        }
        let own = self.periods.iter().filter(|it| YearMonth::of(it.middle()) == month);
        // Two vendors' periods may share days, which count once.
        let (mut days, mut reached) = (0, i64::MIN);
        for period in own {
            days += (period.last - period.first.max(reached.saturating_add(1)) + 1).max(0);
            reached = reached.max(period.last);
        }
        Covered { days, partial: days > 0 && days < whole.count() - GRACE_DAYS }
    }

    fn holds(&self, month: YearMonth) -> bool {
        let (covered, whole) = (self.of(month), month.days());
        let shared = |days: &Days| days.last.min(whole.last) - days.first.max(whole.first) + 1;
        covered.days > 0
            && !covered.partial
            && self.holes().iter().all(|hole| shared(hole) <= GRACE_DAYS)
            && !self.incomplete.iter().any(|days| days.overlaps(whole))
    }
}

/// Each vendor's coverage, by its place in the ledger.
pub(super) struct VendorCoverage(Vec<OneVendor>);

#[derive(Clone, Default)]
struct OneVendor {
    files: Coverage,
    /// The months in which it has rows.
    months: BTreeSet<YearMonth>,
    /// When the user says that it began and ended.
    lives: Vec<VendorMonths>,
    /// False for a small vendor, and for one whose money a finance sheet has.
    matters: bool,
}

impl VendorCoverage {
    pub(super) fn new(
        exports: &[Export],
        ledger: &Ledger,
        known: &Vendors,
        lives: &[VendorMonths],
    ) -> Result<Self, UsageError> {
        let mut all = vec![OneVendor::default(); ledger.vendors.len()];
        let place = |id| ledger.place_of(&known.get(id).0);
        for export in exports {
            let whole_months = |days: Days| {
                YearMonth::of(days.first * DAY).days().hull(YearMonth::of(days.last * DAY).days())
            };
            for (id, days) in &export.vendor_days {
                let days = if export.is_coarse() { whole_months(*days) } else { *days };
                place(*id).into_iter().for_each(|at| _ = all[at].files.spans.insert(days));
            }
            if let Some(OneVendor { files, .. }) =
                export.vendor.and_then(place).map(|at| &mut all[at])
            {
                files.spans.extend(export.dates.days());
                files.periods.extend(&export.periods);
                files.incomplete.extend(&export.incomplete);
            }
        }
        let has_money = ledger.lines.iter().any(|line| line.sums.cost > 0.0);
        let mut uses = vec![0.0; all.len()];
        for line in &ledger.lines {
            let Line { sums, .. } = line;
            let tokens_or_requests =
                if sums.tokens > 0 { sums.tokens as f64 } else { sums.requests };
            // Beside vendors with costs, one that has none cannot be shown to be small.
            let unknown =
                if sums.tokens > 0 && ledger.value(sums) == 0.0 { f64::INFINITY } else { 0.0 };
            uses[line.vendor] +=
                if has_money { ledger.value(sums) + unknown } else { tokens_or_requests };
            all[line.vendor].months.extend(line.month);
        }
        // A month's use is compared, or a vendor whose files hold one month in twelve would look small.
        let monthly: Vec<f64> =
            uses.iter().zip(&all).map(|(used, it)| used / it.months.len().max(1) as f64).collect();
        let total: f64 = monthly.iter().filter(|used| used.is_finite()).sum();
        let bills = BTreeSet::from_iter(
            ledger.lines.iter().filter(|it| it.basis == Basis::Bill).map(|it| it.vendor),
        );
        for (at, vendor) in all.iter_mut().enumerate() {
            let has_a_bill = bills.iter().any(|bill| *bill != at && ledger.is_bill_of(*bill, at));
            vendor.matters = monthly[at] >= SMALL_VENDOR * total
                && !vendor.months.is_empty()
                && (bills.contains(&at) || !has_a_bill);
        }
        for life in lives {
            all[ledger.flagged("--vendor-months", &life.vendor)?].lives.push(life.clone());
        }
        Ok(Self(all))
    }

    /// Whether the vendor's files hold all of the month.
    pub(super) fn is_whole(&self, vendor: usize, month: YearMonth) -> bool {
        self.0[vendor].months.contains(&month) && self.0[vendor].files.holds(month)
    }

    /// The vendors that should have the whole month, and do not.
    pub(super) fn gaps(&self, month: YearMonth) -> impl Iterator<Item = usize> {
        (0..self.0.len()).filter(move |at| {
            let OneVendor { files, lives, matters, .. } = &self.0[*at];
            // In its first and last months, a vendor need not have every day.
            let is_inside = |it: &VendorMonths| {
                it.from.is_none_or(|it| it < month) && it.until.is_none_or(|it| month < it)
            };
            let is_an_end = |it: &VendorMonths| [it.from, it.until].contains(&Some(month));
            let has_rows = self.0[*at].months.contains(&month);
            let is_due = lives.is_empty()
                || lives.iter().any(is_inside)
                || (lives.iter().any(is_an_end) && !has_rows);
            let lacks_a_page = files.incomplete.iter().any(|days| days.overlaps(month.days()));
            *matters && (is_due || lacks_a_page) && !self.is_whole(*at, month)
        })
    }
}
