//! Counts once the money that different reports hold: a total beside its parts, or metrics beside
//! a bill. Where the reports do not show whether it is the same money, says that it may be.

use std::collections::{BTreeMap, BTreeSet};

use super::shared_days::merged;
use super::sums::{Entry, KeptRow, Owner, Sums};
use crate::usage::cells::date::{DAY, Days, YearMonth};
use crate::usage::layouts::vendors::VENDORS;
use crate::usage::rows::export::Export;
use crate::usage::vendor::Vendors;
use crate::warning::{OverlapCaution, Warning};

pub(super) const HALF_A_CENT: f64 = 0.005;
/// Parts may pass their total by this share, as each is rounded and they are fetched in turn.
const SLACK: f64 = 0.02;

/// Layouts that report the same use of the same people. The first is the most trusted.
const FAMILIES: [&[&str]; 2] = [
    &["Copilot CSV", "GitHub billing", "Copilot metrics"],
    &["LiteLLM daily activity", "LiteLLM spend logs"],
];

type Layout = Option<&'static str>;

/// A layout's family, by its first member, and its place in it.
fn family(layout: Layout) -> (Layout, usize) {
    let place = |names: &&[&'static str]| {
        Some((Some(names[0]), names.iter().position(|name| Some(*name) == layout)?))
    };
    FAMILIES.iter().find_map(place).unwrap_or((layout, 0))
}

pub(super) fn rank(layout: Layout) -> usize {
    family(layout).1
}

/// Whether the file is a vendor's report, and not a table that someone made.
pub(super) fn is_vendors_own(export: &Export) -> bool {
    VENDORS.iter().any(|layout| Some(layout.name) == export.layout)
}

/// What is needed of a file for each of its rows.
struct Report {
    layout: Layout,
    family: Layout,
    rank: usize,
    days: Vec<Days>,
    periods: Vec<Days>,
    is_coarse: bool,
    /// Its download, if that came in pages. One request does not give both a total and its parts.
    request: Option<usize>,
}

impl Report {
    /// The days that a row stands for.
    fn days_of(&self, row: &KeptRow) -> Option<Days> {
        let seconds = row.entry.seconds?;
        let day = Days { first: seconds / DAY, last: seconds / DAY };
        let period = self.periods.iter().find(|period| period.middle() == seconds).copied();
        Some(if self.is_coarse { period.unwrap_or(YearMonth::of(seconds).days()) } else { day })
    }
}

#[derive(Default)]
struct Comparison {
    reports: Vec<Report>,
    /// For each report that gave way and the one that it gave way to, the money that this saved.
    left_out: BTreeMap<(Layout, Layout), f64>,
    /// The pairs of reports that were found to call a person by the same name.
    matched: BTreeSet<(Layout, Layout)>,
    /// A report that names nobody was smaller than the named rows, so it is not their total.
    small_totals: BTreeMap<(Layout, Layout), f64>,
}

pub(super) fn count_once(
    rows: &mut Vec<KeptRow>,
    exports: &mut [Export],
    downloads: &[usize],
    vendors: &Vendors,
    warnings: &mut Vec<Warning>,
) {
    let report = |(export, &download): (&Export, &usize)| Report {
        layout: export.layout,
        family: family(export.layout).0,
        rank: rank(export.layout),
        days: merged(export.days().collect()),
        periods: export.periods.iter().copied().collect(),
        is_coarse: export.is_coarse(),
        request: (!export.pages.is_empty()).then_some(download),
    };
    let reports: Vec<_> = exports.iter().zip(downloads).map(report).collect();
    let has_rivals =
        reports.iter().any(|it| it.rank > 0) || rows.iter().any(|it| it.owner == Owner::Team);
    let mut comparison = Comparison { reports, ..Comparison::default() };
    if has_rivals {
        let mut months: BTreeMap<_, Vec<KeptRow>> = BTreeMap::new();
        for row in rows.drain(..) {
            exports[row.file].counted_once += 1;
            let month = row.entry.seconds.map(YearMonth::of);
            let family = comparison.reports[row.file].family;
            months.entry((family, row.entry.vendor, month)).or_default().push(row);
        }
        for month in months.into_values() {
            let month = comparison.prefer_trusted(month);
            rows.extend(comparison.take_parts_from_totals(month));
        }
        rows.iter().for_each(|row| exports[row.file].counted_once -= 1);
    }
    let currency = exports.iter().find_map(|it| it.currencies.first().copied()).unwrap_or("$");
    let name = |layout: Layout| layout.unwrap_or_default();
    for (&(report, other), &cost) in &comparison.left_out {
        let reports = [name(report), name(other)];
        warnings.push(OverlapCaution::CountedOnce { reports, cost, currency }.into());
    }
    let unsettled = comparison.unsettled(rows, exports, vendors);
    for ((report, other), cost) in comparison.small_totals.into_iter().chain(unsettled) {
        let reports = [name(report), name(other)];
        warnings.push(OverlapCaution::SameMoney { reports, cost, currency }.into());
    }
}

impl Comparison {
    /// Where two reports have the same person, the more trusted counts on the days that it covers.
    fn prefer_trusted(&mut self, mut month: Vec<KeptRow>) -> Vec<KeptRow> {
        let whose = |row: &KeptRow| (row.entry.person, row.owner == Owner::Team);
        let ranks: Vec<_> = self.reports.iter().map(|report| report.rank).collect();
        month.sort_by_key(|row| (whose(row), ranks[row.file]));
        let mut counted = Vec::with_capacity(month.len());
        for own in month.chunk_by(|a, b| whose(a) == whose(b)) {
            let start = counted.len();
            for lesser in own.chunk_by(|a, b| ranks[a.file] == ranks[b.file]) {
                let trusted: &[KeptRow] = &counted[start..];
                let (known, more) = (sum(trusted), sum(lesser));
                // Tokens in one and costs in the other are not the same thing twice.
                if known.is_zero() || known.cost == 0.0 && more.tokens == 0 {
                    counted.extend_from_slice(lesser);
                    continue;
                }
                let files: BTreeSet<_> = trusted.iter().map(|row| row.file).collect();
                let days =
                    merged(files.iter().flat_map(|&it| self.reports[it].days.clone()).collect());
                let (mut rest, mut straddling) = (Vec::new(), Vec::new());
                for row in lesser {
                    match self.reports[row.file].days_of(row) {
                        Some(own) if days.iter().any(|days| days.hull(own) == *days) => {}
                        Some(own) if !days.iter().any(|days| days.overlaps(own)) => rest.push(*row),
                        _ => straddling.push(*row),
                    }
                }
                // A month's figure beside some of its days still tells of the other days.
                rest.extend(remainder(&straddling, &known));
                if own[0].entry.person.is_some() {
                    let layout = |row: &KeptRow| self.reports[row.file].layout;
                    self.matched.insert((layout(&lesser[0]), layout(&trusted[0])));
                }
                self.note_left_out(lesser, &rest, trusted[0].file);
                counted.extend(rest);
            }
        }
        counted
    }

    /// A total for the whole team counts only for what its parts do not explain.
    fn take_parts_from_totals(&mut self, month: Vec<KeptRow>) -> Vec<KeptRow> {
        let is_coarse = month.iter().any(|row| self.reports[row.file].is_coarse);
        let day = |row: &KeptRow| row.entry.seconds.filter(|_| !is_coarse).map(|it| it / DAY);
        let mut days: BTreeMap<_, [Vec<KeptRow>; 2]> = BTreeMap::new();
        for row in month {
            days.entry(day(&row)).or_default()[usize::from(row.owner == Owner::Team)].push(row);
        }
        let mut counted = Vec::new();
        for [mut parts, totals] in days.into_values() {
            counted.extend_from_slice(&parts);
            let spans =
                merged(totals.iter().filter_map(|it| self.reports[it.file].days_of(it)).collect());
            let requests: BTreeSet<_> =
                totals.iter().filter_map(|it| self.reports[it.file].request).collect();
            parts.retain(|part| {
                let report = &self.reports[part.file];
                let is_within = |own: Days| spans.iter().any(|span| span.overlaps(own));
                report.days_of(part).is_none_or(is_within)
                    && report.request.is_none_or(|request| !requests.contains(&request))
            });
            let (whole, explained) = (sum(&totals), sum(&parts));
            let sizes =
                [(whole.cost, explained.cost), (whole.tokens as f64, explained.tokens as f64)];
            match sizes.into_iter().find(|&(total, parts)| total > 0.0 && parts > 0.0) {
                None => counted.extend(totals),
                Some((total, size)) if size > total * (1.0 + SLACK) + HALF_A_CENT => {
                    let pair =
                        (self.reports[totals[0].file].layout, self.reports[parts[0].file].layout);
                    *self.small_totals.entry(pair).or_default() += whole.cost;
                    counted.extend(totals);
                }
                Some(_) => {
                    let rest = Vec::from_iter(remainder(&totals, &explained));
                    self.note_left_out(&totals, &rest, parts[0].file);
                    counted.extend(rest);
                }
            }
        }
        counted
    }

    fn note_left_out(&mut self, before: &[KeptRow], after: &[KeptRow], other: usize) {
        let (was, is) = (sum(before), sum(after));
        if was.tokens > is.tokens || was.cost - is.cost > HALF_A_CENT {
            let pair = (self.reports[before[0].file].layout, self.reports[other].layout);
            *self.left_out.entry(pair).or_default() += was.cost - is.cost;
        }
    }

    /// For each vendor, the two reports that show the most money on the same days with nothing to
    /// match them by, and the most that could be counted twice.
    fn unsettled(
        &self,
        rows: &[KeptRow],
        exports: &[Export],
        vendors: &Vendors,
    ) -> Vec<((Layout, Layout), f64)> {
        let mut layouts: BTreeMap<(String, Layout), Vec<usize>> = BTreeMap::new();
        for (file, export) in exports.iter().enumerate().filter(|(_, it)| is_vendors_own(it)) {
            if let Some(vendor) = export.vendor {
                layouts.entry((vendors.get(vendor).0, export.layout)).or_default().push(file);
            }
        }
        let on_days_of = |layout: Layout, files: &[usize], with_totals: bool| {
            let days = merged(files.iter().flat_map(|&it| self.reports[it].days.clone()).collect());
            let is_shared = |own: Days| days.iter().any(|days| days.overlaps(own));
            sum(rows.iter().filter(|row| {
                let report = &self.reports[row.file];
                report.layout == layout
                    && (with_totals || row.owner != Owner::Team)
                    && report.days_of(row).is_none_or(is_shared)
            }))
        };
        let mut largest: BTreeMap<&String, ((Layout, Layout), f64)> = BTreeMap::new();
        for ((vendor, one), its_files) in &layouts {
            for ((_, other), files) in
                layouts.iter().filter(|((its, other), _)| its == vendor && other > one)
            {
                let pairs = [(*one, *other), (*other, *one)];
                if pairs
                    .iter()
                    .any(|pair| self.matched.contains(pair) || self.small_totals.contains_key(pair))
                {
                    continue;
                }
                // What is left of a total, once its parts are taken out, is in no other report.
                let with_totals = !pairs.iter().any(|pair| self.left_out.contains_key(pair));
                let a = on_days_of(*one, files, with_totals);
                let b = on_days_of(*other, its_files, with_totals);
                let cost = a.cost.min(b.cost);
                let is_largest = largest.get(vendor).is_none_or(|&(_, most)| cost > most);
                if (cost > 0.0 || a.tokens.min(b.tokens) > 0) && is_largest {
                    largest.insert(vendor, (pairs[0], cost));
                }
            }
        }
        largest.into_values().collect()
    }
}

fn sum<'r>(rows: impl IntoIterator<Item = &'r KeptRow>) -> Sums {
    let mut sums = Sums::default();
    rows.into_iter().for_each(|row| sums.add(&row.entry));
    sums
}

/// One row for what `rows` hold beyond `explained`, if they hold any more.
fn remainder(rows: &[KeptRow], explained: &Sums) -> Option<KeptRow> {
    let (first, all) = (rows.first()?, sum(rows));
    let beyond = |all: f64, explained: f64| Some(all - explained).filter(|it| *it > HALF_A_CENT);
    let tokens = u64::try_from(all.tokens.saturating_sub(explained.tokens)).unwrap_or(u64::MAX);
    let entry = Entry {
        tokens: Some(tokens).filter(|tokens| *tokens > 0),
        cost: beyond(all.cost, explained.cost),
        requests: beyond(all.requests, explained.requests),
        ..first.entry
    };
    let is_left = entry.tokens.is_some() || entry.cost.or(entry.requests).is_some();
    is_left.then_some(KeptRow { entry, ..*first })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn families_name_real_layouts() {
        for name in FAMILIES.concat() {
            assert!(VENDORS.iter().any(|layout| layout.name == name), "{name}");
        }
    }
}
