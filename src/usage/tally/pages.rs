//! Sorts a vendor's pages into the requests that they answer, and finds those that are missing.

use std::collections::BTreeMap;

use crate::usage::cells::date::Days;
use crate::usage::rows::export::{Export, Page};
use crate::warning::UsageCaution;

#[derive(Clone, Copy)]
struct Numbered {
    file: usize,
    number: u64,
    days: Option<Days>,
    is_full: bool,
}

/// The numbered pages that answer one request, in order. There is at least one.
struct Run {
    pages: Vec<Numbered>,
    count: u64,
    /// The vendor stopped counting, so only a page that is not full shows the end.
    is_uncounted: bool,
    /// It said so outright, so there is at least one page past its count.
    is_cut: bool,
}

/// A layout, and the days that were asked for if each day or period has its own pages.
type Request = (Option<&'static str>, Option<Days>);

/// Something is missing beside this file, on these days if the pages say.
type Gap = (usize, Option<Days>);

impl Run {
    fn gaps(&self) -> Vec<Gap> {
        let (Some(first), Some(last)) = (self.pages.first(), self.pages.last()) else {
            return Vec::new();
        };
        // Vendors that number their pages list the newest rows first, unless asked not to.
        let is_oldest_first = first.days.zip(last.days).is_some_and(|(a, b)| a < b);
        let edge = |page: &Numbered, is_end: bool| {
            let day =
                page.days.map(|it| if is_end == is_oldest_first { it.last } else { it.first })?;
            Some(Days { first: day, last: day })
        };
        let mut gaps = Vec::new();
        if first.number > 1 && self.count > 0 {
            gaps.push((first.file, edge(first, false)));
        }
        for (before, after) in self.pages.iter().zip(&self.pages[1..]) {
            if after.number - before.number > 1 && (self.is_uncounted || before.number < self.count)
            {
                let edges = edge(before, true).into_iter().chain(edge(after, false));
                gaps.push((before.file, edges.reduce(Days::hull)));
            }
        }
        let is_early = last.number < self.count || self.is_cut && last.number == self.count;
        if is_early || self.is_uncounted && last.is_full {
            gaps.push((last.file, edge(last, true)));
        }
        gaps
    }

    fn holds(&self, other: &Self) -> bool {
        let has = |page: &Numbered| {
            self.pages.iter().any(|own| (own.number, own.days) == (page.number, page.days))
        };
        self.count == other.count && other.pages.iter().all(has)
    }
}

/// Every page with its file, its request, and how many records it holds.
fn all_pages(exports: &[Export]) -> Vec<(usize, &Page, Request, u64)> {
    let (mut pages, mut request) = (Vec::new(), (None, None));
    for (file, export) in exports.iter().enumerate() {
        let mut before = 0;
        for page in &export.pages {
            // An empty page goes with the one before it.
            if export.rows > 0 {
                request = (export.layout, page.query);
            }
            pages.push((file, page, request, page.records_so_far.saturating_sub(before)));
            before = page.records_so_far;
        }
    }
    pages
}

fn runs(exports: &[Export]) -> Vec<Run> {
    let mut alike: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (file, page, (layout, _), records) in all_pages(exports) {
        if let Some((number, count)) = page.place {
            let key = (layout, count, page.records, page.is_cut);
            alike.entry(key).or_default().push((file, number, page, records));
        }
    }
    let mut runs = Vec::new();
    for ((_, count, total, is_cut), pages) in alike {
        let longest = pages.iter().map(|&(.., records)| records).max().unwrap_or(0);
        let is_at_limit = total.is_some() && pages.iter().any(|it| exports[it.0].cut_at == total);
        let numbered = |(file, number, page, records): (usize, u64, &Page, u64)| Numbered {
            file,
            number,
            days: page.days,
            is_full: records > 0 && records >= page.size.unwrap_or(longest),
        };
        let chains = chain(pages.into_iter().map(numbered).collect());
        let is_uncounted = is_cut || is_at_limit;
        runs.extend(chains.into_iter().map(|pages| Run { pages, count, is_uncounted, is_cut }));
    }
    runs
}

/// Requests for two months may have as many pages. Each page follows the one nearest in time.
fn chain(mut pages: Vec<Numbered>) -> Vec<Vec<Numbered>> {
    pages.sort_by_key(|page| (page.number, page.days, page.file));
    let mut chains: Vec<Vec<Numbered>> = Vec::new();
    for rivals in pages.chunk_by(|a, b| a.number == b.number) {
        let mut links = Vec::new();
        for (chain, before) in chains.iter().filter_map(|pages| pages.last()).enumerate() {
            for (at, page) in rivals.iter().enumerate() {
                let distance = before.days.zip(page.days).map(|(a, b)| a.first.abs_diff(b.last));
                links.push((
                    distance.unwrap_or(u64::MAX),
                    before.file.abs_diff(page.file),
                    chain,
                    at,
                ));
            }
        }
        links.sort_unstable();
        let mut waiting: Vec<_> = rivals.iter().copied().map(Some).collect();
        for (.., chain, at) in links {
            if chains[chain].last().is_some_and(|before| before.number < rivals[at].number) {
                chains[chain].extend(waiting[at].take());
            }
        }
        chains.extend(waiting.into_iter().flatten().map(|page| vec![page]));
    }
    chains
}

fn gaps(exports: &[Export]) -> Vec<Gap> {
    let (whole, broken): (Vec<_>, Vec<_>) =
        runs(exports).into_iter().partition(|run| run.gaps().is_empty());
    // A second copy of a page is not the start of another request.
    let broken = broken.iter().filter(|run| !whole.iter().any(|whole| whole.holds(run)));
    let mut gaps: Vec<_> = broken.flat_map(Run::gaps).collect();
    let mut last_pages = BTreeMap::new();
    for (file, page, request, _) in all_pages(exports) {
        if page.place.is_none() {
            // Pages without numbers run forward in time, and may cut through their last day.
            let days = request.1.or(page.days.map(|days| Days { first: days.last, ..days }));
            last_pages.insert(request, (page.has_more || page.is_cut).then_some((file, days)));
        }
    }
    gaps.extend(last_pages.into_values().flatten());
    gaps
}

pub(crate) fn missing(exports: &[Export]) -> Option<UsageCaution> {
    if !gaps(exports).is_empty() {
        return Some(UsageCaution::MissingPages);
    }
    let is_cut = |export: &Export| {
        export.cut_at.filter(|at| export.pages.is_empty() && export.records == *at)
    };
    exports.iter().find_map(is_cut).map(|rows| UsageCaution::CutShort { rows })
}

/// Records the days that a missing page is known to touch.
pub(crate) fn mark_incomplete(exports: &mut [Export]) {
    for (file, days) in gaps(exports) {
        exports[file].incomplete.extend(days);
    }
}

/// For each file, the file with the first page of its request, or else itself.
pub(super) fn downloads(exports: &[Export]) -> Vec<usize> {
    let mut downloads: Vec<_> = (0..exports.len()).collect();
    for Run { pages, .. } in runs(exports) {
        // Pages that share more than the day between them were fetched at different times.
        let follows = |(a, b): (&Numbered, &Numbered)| {
            a.days.zip(b.days).is_none_or(|(a, b)| a.first >= b.last || b.first >= a.last)
        };
        if pages.iter().zip(&pages[1..]).all(follows) {
            for own in pages.chunk_by(|a, b| a.file == b.file) {
                if own.len() == exports[own[0].file].pages.len() {
                    downloads[own[0].file] = pages[0].file;
                }
            }
        }
    }
    downloads
}
