//! Decides which of the files that name nobody are the same person's.

use foldhash::{HashMap, HashSet};

use super::sums::KeptRow;
use crate::usage::directory::Directory;
use crate::usage::formats::row;
use crate::usage::rows::export::Export;
use crate::usage::rows::people::People;
use crate::warning::{UsageCaution, Warning};

/// Which people are the same person. Each points to another of their ids, or to itself.
pub(super) struct UnionFind(Vec<u32>);

impl UnionFind {
    pub(super) fn root(&self, mut person: u32) -> u32 {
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

/// `owners` holds the person and the file of each file that names nobody.
pub(super) fn match_owners(
    rows: &mut [KeptRow],
    owners: &[(u32, usize)],
    everyone: &People,
    exports: &[Export],
    directory: &Directory,
    warnings: &mut Vec<Warning>,
) -> UnionFind {
    let mut same = UnionFind((0..everyone.keys.len() as u32).collect());
    if owners.is_empty() {
        return same;
    }
    let is_owner = |person: &u32| everyone.keys[*person as usize].starts_with(' ');
    let content = |row: &KeptRow| (row.occasion(), row.identity());
    rows.sort_unstable_by_key(|row| (content(row), row.entry.person));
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
        namesakes.entry(directory.key(&name).unwrap_or(name)).or_default().push((owner, file));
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
    let distinct: HashSet<_> = owners.iter().map(|&(owner, _)| same.root(owner)).collect();
    if distinct.len() > 1 {
        let (files, people) = (owners.len(), distinct.len());
        warnings.push(UsageCaution::FilesAsPeople { files, people }.into());
    }
    same
}
