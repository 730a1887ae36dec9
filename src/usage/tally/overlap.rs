//! Joins several files: decides whose each one is, and counts the rows that they share once.

use foldhash::{HashMap, HashSet};

use super::companions::Companions;
use super::sums::{Entry, Tally};
use crate::usage::cells::date::DAY;
use crate::usage::error::UsageError;
use crate::usage::formats::row;
use crate::usage::options::Measure;
use crate::usage::rows::export::Export;
use crate::usage::rows::people::{OWNER, People};
use crate::warning::{UsageCaution, Warning};

struct FileRow {
    entry: Entry,
    details: u64,
    file: usize,
}

impl FileRow {
    fn time_and_details(&self) -> (Option<i64>, u64) {
        (self.entry.seconds, self.details)
    }

    /// The amounts, rounded so that a download saved again by a spreadsheet still matches.
    fn amounts(&self) -> (Option<u64>, [Option<u64>; 2]) {
        let rounded = |value: Option<f64>| value.map(|value| (value * 1e6).round() as u64);
        let Entry { tokens, cost, requests, .. } = self.entry;
        (tokens, [rounded(cost), rounded(requests)])
    }

    /// Two people would not share this row by chance: it has a time of day, or a long count.
    fn is_distinctive(&self) -> bool {
        let Entry { tokens, cost, .. } = self.entry;
        let is_timed = self.entry.seconds.is_some_and(|seconds| seconds % DAY != 0);
        let is_used = tokens.is_some_and(|n| n > 0) || cost.is_some_and(|cost| cost > 0.0);
        is_timed && is_used || tokens.is_some_and(|n| n > 10_000 && n % 100 != 0)
    }
}

pub(crate) fn join(
    exports: &mut [Export],
    measure: Measure,
    warnings: &mut Vec<Warning>,
) -> Result<Tally, UsageError> {
    drop_superseded(exports);
    let mut everyone = People::default();
    let mut owners = Vec::new();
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
        for (mut entry, details) in std::mem::take(&mut export.entries) {
            entry.person = entry.person.map(|person| ids[person as usize]);
            // Keeps a cost file's row from looking like another version of the row with its tokens.
            let details = details.wrapping_add(export.costs_of.len() as u64);
            rows.push(FileRow { entry, details, file });
        }
    }
    if !owners.is_empty() {
        let same = match_owners(&mut rows, &owners, &everyone, exports, warnings);
        for row in &mut rows {
            row.entry.person = row.entry.person.map(|person| same.root(person));
        }
        let distinct: HashSet<_> = owners.iter().map(|&(owner, _)| same.root(owner)).collect();
        if distinct.len() > 1 {
            let (files, people) = (owners.len(), distinct.len());
            warnings.push(UsageCaution::FilesAsPeople { files, people }.into());
        }
    }
    Ok(Tally { names: everyone.keys, ..count_once(rows, exports, measure, warnings)? })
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

/// Which people are the same person. Each points to another of their ids, or to itself.
struct UnionFind(Vec<u32>);

impl UnionFind {
    fn root(&self, mut person: u32) -> u32 {
        while self.0[person as usize] != person {
            person = self.0[person as usize];
        }
        person
    }

    fn union(&mut self, a: u32, b: u32) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b) as usize] = a.min(b);
    }
}

fn match_owners(
    rows: &mut [FileRow],
    owners: &[(u32, usize)],
    everyone: &People,
    exports: &[Export],
    warnings: &mut Vec<Warning>,
) -> UnionFind {
    let mut same = UnionFind((0..everyone.keys.len() as u32).collect());
    let is_owner = |person: &u32| everyone.keys[*person as usize].starts_with(' ');
    let content = |row: &FileRow| (row.time_and_details(), row.amounts());
    rows.sort_unstable_by_key(content);
    for twins in rows.chunk_by(|a, b| content(a) == content(b)) {
        if twins.len() > 1 && twins[0].is_distinctive() {
            let people = twins.iter().filter_map(|row| row.entry.person);
            let (unnamed, mut named): (Vec<_>, Vec<_>) = people.partition(is_owner);
            named.dedup();
            let only_named = named.first().filter(|_| named.len() == 1);
            if let Some(&first) = only_named.or(unnamed.first()) {
                unnamed.iter().for_each(|&owner| same.union(first, owner));
            }
        }
    }
    let mut namesakes: HashMap<String, Vec<(u32, usize)>> = HashMap::default();
    for &(owner, file) in owners {
        let name = row::normalized(&exports[file].stem);
        namesakes.entry(name).or_default().push((owner, file));
    }
    let mut is_guessed = false;
    for (name, files) in namesakes {
        // Files of one name that cover the same days with other rows are several people's.
        let clash = |&(a, one): &(u32, usize), &(b, other): &(u32, usize)| {
            let days = exports[one].dates.days().zip(exports[other].dates.days());
            same.root(a) != same.root(b) && days.is_some_and(|(x, y)| x.overlaps(y))
        };
        if !files.iter().any(|a| files.iter().any(|b| clash(a, b))) {
            is_guessed |= files.iter().any(|file| same.root(file.0) != same.root(files[0].0));
            let named = everyone.keys.iter().position(|key| *key == name);
            let first = named.map_or(files[0].0, |id| id as u32);
            files.iter().for_each(|&(owner, _)| same.union(first, owner));
        }
    }
    if is_guessed {
        warnings.push(UsageCaution::FilesAsOnePerson.into());
    }
    same
}

/// A row counts as often as it occurs in the one file that has it most often.
fn count_once(
    mut rows: Vec<FileRow>,
    exports: &mut [Export],
    measure: Measure,
    warnings: &mut Vec<Warning>,
) -> Result<Tally, UsageError> {
    let slot = |row: &FileRow| (row.entry.person, row.time_and_details());
    rows.sort_unstable_by_key(|row| (slot(row), row.amounts(), row.file));
    let mut tally = Tally::default();
    let mut companions = Companions::among(exports);
    let mut revised = 0;
    for rivals in rows.chunk_by(|a, b| slot(a) == slot(b)) {
        let mut sources = Vec::new();
        for twins in rivals.chunk_by(|a, b| a.amounts() == b.amounts()) {
            let mut counted = 0;
            for copies in twins.chunk_by(|a, b| a.file == b.file) {
                let file = copies[0].file;
                exports[file].counted_once += copies.len().min(counted) as u64;
                for row in copies.iter().skip(counted) {
                    if companions.hold_back(&row.entry, file, exports) {
                        continue;
                    }
                    if exports[file].is_in_statistics(measure) {
                        tally.add(&row.entry);
                    } else {
                        tally.add_unmeasured(&row.entry);
                    }
                }
                counted = counted.max(copies.len());
            }
            if rivals.len() > twins.len() {
                sources.push(twins.iter().map(|row| row.file).collect::<HashSet<_>>());
            }
        }
        let in_all = |file: &usize| sources.iter().all(|files| files.contains(file));
        if sources.first().is_some_and(|files| !files.iter().any(in_all)) {
            let entry = &rivals[0].entry;
            if entry.seconds.is_none() && entry.person.is_some() {
                return Err(UsageError::Files(
                    "several files have the same people and no dates, so their months cannot be \
                     told apart. Put each one's period in its name, as in usage-2025-11.csv or \
                     usage-2025-11-01-to-2025-11-30.csv"
                        .to_owned(),
                ));
            }
            revised += u64::from(entry.person.is_some());
        }
    }
    companions.allocate_costs(&mut tally, warnings);
    if revised > 0 {
        warnings.push(UsageCaution::DifferingRows { count: revised }.into());
    }
    Ok(tally)
}
