//! Joins several files into one tally, in which money that two of them hold counts once.

use super::companions::Companions;
use super::owners::match_owners;
use super::sums::{KeptRow, Owner, Tally};
use super::{pages, repeats, same_money};
use crate::usage::directory::Directory;
use crate::usage::error::UsageError;
use crate::usage::options::Measure;
use crate::usage::rows::export::Export;
use crate::usage::rows::people::{OWNER, People};
use crate::usage::vendor::Vendors;
use crate::warning::Warning;

pub(crate) fn join(
    exports: &mut [Export],
    measure: Measure,
    vendors: &Vendors,
    directory: &Directory,
    warnings: &mut Vec<Warning>,
) -> Result<Tally, UsageError> {
    drop_superseded(exports);
    let mut everyone = People::default();
    let (mut owners, mut ids_by_file) = (Vec::new(), Vec::new());
    let mut rows = Vec::with_capacity(exports.iter().map(|e| e.entries.len()).sum());
    for (file, export) in exports.iter_mut().enumerate() {
        let id = |key: &String| {
            if key != OWNER {
                return everyone.id(key.clone());
            }
            // No real name starts with a space, so each file's owner starts as a new person.
            let owner = everyone.id(format!(" {file}"));
            owners.push((owner, file));
            owner
        };
        let ids: Vec<_> = export.people.keys.iter().map(id).collect();
        for mut row in std::mem::take(&mut export.entries) {
            row.entry.person = row.entry.person.map(|person| ids[person as usize]);
            // Keeps a cost file's row from looking like another version of the row with its tokens.
            row.details = row.details.wrapping_add(export.costs_of.len() as u64);
            // A report that was not grouped by person may still have an empty field for one.
            // Its buckets start on the hour, unlike the single calls in a log.
            let is_bucket = row.entry.seconds.is_none_or(|seconds| seconds % 3600 == 0);
            if row.owner == Owner::Blank && ids.is_empty() && is_bucket {
                row.owner = Owner::Team;
            }
            rows.push(KeptRow { file, ..row });
        }
        ids_by_file.push(ids);
    }
    let same = match_owners(&mut rows, &owners, &everyone, exports, directory, warnings);
    for row in &mut rows {
        row.entry.person = row.entry.person.map(|person| same.root(person));
    }
    let downloads = pages::downloads(exports);
    repeats::count_once(&mut rows, exports, &downloads, vendors, warnings)?;
    same_money::count_once(&mut rows, exports, &downloads, vendors, warnings);

    let mut tally = Tally { names: everyone.keys, ..Tally::default() };
    for (export, ids) in exports.iter_mut().zip(ids_by_file) {
        let (own, is_measured) =
            (std::mem::take(&mut export.tally), export.is_in_statistics(measure));
        tally.absorb(own, is_measured, |person| same.root(ids[person as usize]));
    }
    let mut companions = Companions::among(exports);
    for row in &rows {
        if companions.hold_back(row, exports) {
            continue;
        } else if exports[row.file].is_in_statistics(measure) {
            tally.add(&row.entry);
        } else {
            tally.add_unmeasured(&row.entry);
        }
    }
    companions.allocate_costs(&mut tally, warnings);
    Ok(tally)
}

/// Drops a download of part of a month if a longer one covers the same days and people.
fn drop_superseded(exports: &mut [Export]) {
    let only_period = |export: &Export| {
        let is_alone = export.periods.len() == 1 && export.dates.days().is_none();
        export.periods.first().copied().filter(|_| is_alone)
    };
    let holds = |outer: &Export, inner: &Export| {
        let periods = only_period(outer).zip(only_period(inner));
        periods.is_some_and(|(a, b)| a != b && a.hull(b) == a && a.count() <= 31)
            && outer.layout == inner.layout
            && inner.vendor_days.keys().all(|vendor| outer.vendor_days.contains_key(vendor))
            && inner.people.keys.iter().all(|key| key != OWNER && outer.people.has(key))
    };
    for at in 0..exports.len() {
        if exports.iter().any(|outer| holds(outer, &exports[at])) {
            let export = &mut exports[at];
            export.counted_once = std::mem::take(&mut export.entries).len() as u64;
            export.periods.clear();
        }
    }
}
