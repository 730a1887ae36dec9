//! Counts once the rows that several downloads of a report share, as the latest states them.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::same_money;
use super::sums::{Entry, KeptRow};
use crate::usage::cells::date::{DAY, YearMonth};
use crate::usage::error::UsageError;
use crate::usage::rows::export::Export;
use crate::usage::vendor::{Basis, VendorId, Vendors};
use crate::warning::{OverlapCaution, UsageCaution, Warning};

type Amounts = (Option<u64>, [Option<u64>; 2]);

impl KeptRow {
    pub(super) fn occasion(&self) -> (VendorId, Option<i64>, u64) {
        (self.entry.vendor, self.entry.seconds, self.details)
    }

    /// The amounts, rounded so that a download saved again by a spreadsheet still matches.
    fn amounts(&self) -> Amounts {
        let rounded = |value: Option<f64>| value.map(|value| (value * 1e6).round() as u64);
        let Entry { tokens, cost, requests, .. } = self.entry;
        (tokens, [rounded(cost), rounded(requests)])
    }

    /// The amounts that the row is known by. Its tokens may be enough, as a price can change.
    pub(super) fn identity(&self) -> Amounts {
        match self.entry.tokens {
            Some(tokens @ 1..) if self.is_distinctive() => (Some(tokens), [None; 2]),
            _ => self.amounts(),
        }
    }

    fn is_timed(&self) -> bool {
        self.entry.seconds.is_some_and(|seconds| seconds % DAY != 0)
    }

    fn is_used(&self) -> bool {
        self.entry.tokens > Some(0) || self.entry.cost > Some(0.0)
    }

    /// Two people would not share this row by chance: it has a time of day, or a long count.
    pub(super) fn is_distinctive(&self) -> bool {
        let is_long = self.entry.tokens.is_some_and(|n| n > 10_000 && n % 100 != 0);
        self.is_timed() && self.is_used() || is_long
    }
}

/// Orders downloads from the earliest: by the last day that each reaches, and then as given.
type Lateness = (Option<i64>, usize);

/// The rows of one person at one time, by download from the latest.
fn versions(rivals: &[KeptRow], download: impl Fn(&KeptRow) -> Lateness) -> Vec<&[KeptRow]> {
    rivals.chunk_by(|a, b| download(a) == download(b)).collect()
}

/// `downloads` gives each file's download, which is its first page if it has several.
pub(super) fn count_once(
    rows: &mut Vec<KeptRow>,
    exports: &mut [Export],
    downloads: &[usize],
    vendors: &Vendors,
    warnings: &mut Vec<Warning>,
) -> Result<(), UsageError> {
    let last_days = exports.iter().map(|export| export.days().map(|days| days.last).max());
    let order: Vec<Lateness> = last_days.zip(0..).collect();
    let sheets = take_latest_bills(rows, exports, &order, vendors, warnings);
    let ranks: Vec<_> = exports.iter().map(|export| same_money::rank(export.layout)).collect();
    // Pages may cut through a day, so its rows add up. An event on two pages is a repeat.
    let download =
        |row: &KeptRow| order[if row.is_timed() { row.file } else { downloads[row.file] }];
    let slot = |row: &KeptRow| (row.entry.person, row.occasion(), ranks[row.file]);
    rows.sort_unstable_by_key(|row| {
        (slot(row), Reverse(download(row)), row.identity(), row.amounts(), row.file)
    });

    // Two downloads that mostly agree are of one report, and the later corrects the earlier.
    let mut agreement: BTreeMap<_, (u64, u64)> = BTreeMap::new();
    let slots = rows.chunk_by(|a, b| slot(a) == slot(b));
    for rivals in slots.filter(|it| it.len() > 1 && it.iter().any(KeptRow::is_used)) {
        let versions = versions(rivals, download);
        for older in &versions[1..] {
            let pair = (download(&versions[0][0]), download(&older[0]));
            let (same, different) = agreement.entry(pair).or_default();
            let is_same =
                older.iter().map(KeptRow::identity).eq(versions[0].iter().map(KeptRow::identity));
            *if is_same { same } else { different } += 1;
        }
    }
    let corrects = |later: &KeptRow, older: &KeptRow| {
        let counts = agreement.get(&(download(later), download(older)));
        !later.is_timed() && counts.is_some_and(|&(same, different)| same > 0 && same >= different)
    };

    // The rows that count move to the front, as a second list would double the memory.
    let (mut read, mut written, mut counted) = (0, 0, Vec::new());
    let (mut restated, mut differing) = (0, 0);
    while let Some(rivals) = rows[read..].chunk_by(|a, b| slot(a) == slot(b)).next() {
        let (start, count) = (read, rivals.len());
        read += count;
        if download(&rivals[0]) == download(&rivals[rivals.len() - 1]) {
            rows.copy_within(start..read, written);
            written += count;
            continue;
        }
        let mut versions = versions(rivals, download);
        if disagree(&versions) {
            let (latest, before) = (versions[0][0], versions.len());
            versions.retain(|version| !corrects(&latest, &version[0]));
            restated += u64::from(versions.len() < before);
        }
        if disagree(&versions) && rivals[0].entry.person.is_some() {
            if rivals[0].entry.seconds.is_none() {
                return Err(UsageError::Files(
                    "several files have the same people and no dates, so their months cannot be \
                     told apart. Put each one's period in its name, as in usage-2025-11.csv or \
                     usage-2025-11-01-to-2025-11-30.csv"
                        .to_owned(),
                ));
            }
            differing += 1;
        }
        counted.clear();
        restated += unite(&versions, &mut counted);
        rivals.iter().for_each(|row| exports[row.file].counted_once += 1);
        counted.iter().for_each(|row| exports[row.file].counted_once -= 1);
        rows[written..written + counted.len()].copy_from_slice(&counted);
        written += counted.len();
    }
    if restated > 0 {
        warnings.push(OverlapCaution::RestatedRows { count: restated }.into());
    }
    if differing > 0 {
        warnings.push(UsageCaution::DifferingRows { count: differing }.into());
    }
    rows.truncate(written);
    rows.extend(sheets);
    Ok(())
}

fn twins(version: &[KeptRow]) -> impl Iterator<Item = &[KeptRow]> {
    version.chunk_by(|a, b| a.identity() == b.identity())
}

/// Whether no one version has every row that the others have.
fn disagree(versions: &[&[KeptRow]]) -> bool {
    let mut all: Vec<_> = versions.iter().copied().flatten().map(KeptRow::identity).collect();
    all.sort_unstable();
    all.dedup();
    versions.iter().all(|version| twins(version).count() < all.len())
}

/// A row counts as often as it occurs in the version that has it most often, at the latest cost
/// that is known for it. Returns how many rows have had another cost.
fn unite(versions: &[&[KeptRow]], counted: &mut Vec<KeptRow>) -> u64 {
    let mut all: Vec<_> = versions.iter().flat_map(|version| twins(version)).collect();
    // The sort is stable, so the latest version stays first.
    all.sort_by_key(|copies| (copies[0].identity(), copies[0].entry.cost.is_none()));
    let mut restated = 0;
    for same in all.chunk_by(|a, b| a[0].identity() == b[0].identity()) {
        let mut most = 0;
        for copies in same {
            counted.extend(copies.iter().skip(most));
            most = most.max(copies.len());
        }
        restated += u64::from(same.iter().any(|it| it[0].amounts() != same[0][0].amounts()));
    }
    restated
}

/// Takes the finance sheets' rows out, and returns those of the latest sheet to give each vendor's
/// month. Two equal bills on one sheet both count.
fn take_latest_bills(
    rows: &mut Vec<KeptRow>,
    exports: &mut [Export],
    order: &[Lateness],
    vendors: &Vendors,
    warnings: &mut Vec<Warning>,
) -> Vec<KeptRow> {
    let mut bills: BTreeMap<_, BTreeMap<Lateness, Vec<KeptRow>>> = BTreeMap::new();
    rows.retain(|row| {
        let Entry { person, vendor, seconds, .. } = row.entry;
        let is_bill = person.is_none()
            && !same_money::is_vendors_own(&exports[row.file])
            && vendors.get(vendor).1 == Basis::Bill;
        if is_bill {
            let sheets = bills.entry((seconds.map(YearMonth::of), vendor)).or_default();
            sheets.entry(order[row.file]).or_default().push(*row);
        }
        !is_bill
    });
    let cost = |rows: &[KeptRow]| rows.iter().filter_map(|row| row.entry.cost).sum::<f64>();
    let (mut latest, mut months) = (Vec::new(), Vec::new());
    for ((month, _), mut sheets) in bills {
        let Some((_, bill)) = sheets.pop_last() else { continue };
        for ((_, file), older) in sheets {
            exports[file].counted_once += older.len() as u64;
            if (cost(&older) - cost(&bill)).abs() > same_money::HALF_A_CENT {
                months.push(month.map_or("no month".to_owned(), |month| month.to_string()));
            }
        }
        latest.extend(bill);
    }
    months.dedup();
    if !months.is_empty() {
        warnings.push(OverlapCaution::RestatedBills { months: months.join(", ") }.into());
    }
    latest
}
