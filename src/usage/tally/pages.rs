//! Finds out whether any of a vendor's pages is missing.

use std::collections::{BTreeMap, BTreeSet};

use crate::usage::rows::export::Export;
use crate::warning::UsageCaution;

pub(crate) fn missing(exports: &[Export]) -> Option<UsageCaution> {
    let mut numbered: BTreeMap<_, BTreeSet<u64>> = BTreeMap::new();
    let mut has_ended = BTreeMap::new();
    let mut run = (None, None);
    for export in exports {
        for page in &export.pages {
            // An empty page goes with the one before it.
            if export.rows > 0 {
                run = (export.layout, page.query);
            }
            if page.is_cut {
                return Some(UsageCaution::MissingPages);
            } else if let Some((number, count)) = page.place {
                let seen = numbered.entry((run.0, count, page.records)).or_default();
                seen.extend(Some(number).filter(|number| *number <= count));
            } else {
                has_ended.insert(run, !page.has_more);
            }
        }
    }
    let has_gap = numbered.iter().any(|((_, count, _), seen)| (seen.len() as u64) < *count);
    if has_gap || has_ended.values().any(|ended| !ended) {
        return Some(UsageCaution::MissingPages);
    }
    let is_cut = |export: &Export| {
        export.cut_at.filter(|at| export.pages.is_empty() && export.records == *at)
    };
    exports.iter().find_map(is_cut).map(|rows| UsageCaution::CutShort { rows })
}
