//! What-ifs in the workspace: each follows its original as that is edited, and stands under it.

use std::path::{Path, PathBuf};

use super::workspace::{Entry, Id, Workspace};
use crate::scenario::original::{BROKEN, GONE};
use crate::scenario::{Found, Library, SaveError, Scenario, Stored, what_if};

impl Workspace {
    /// The entry's original, that one's original, and so on.
    pub(super) fn originals(&self, entry: &Entry) -> impl Iterator<Item = &Entry> {
        let above = |entry: &Entry| self.get(entry.original?);
        std::iter::successors(above(entry), move |entry| above(entry)).take(self.entries.len())
    }

    /// The selected scenario or, for a what-if, the real one behind it.
    pub(super) fn subject(&self) -> Option<&Entry> {
        let current = self.current()?;
        self.originals(current).filter(|it| it.scenario.is_some()).last().or(Some(current))
    }

    fn what_ifs_of(&self, id: Id) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(move |entry| self.originals(entry).any(|it| it.id == id))
    }

    /// What stands side by side: the marked scenarios, or else the subject and its what-ifs.
    pub(super) fn compared(&self) -> Vec<&Entry> {
        let mut entries: Vec<&Entry> = self.marked().collect();
        if let [only] = entries[..] {
            entries.extend(self.current().filter(|it| it.id != only.id));
        }
        if let Some(subject) = self.subject().filter(|_| entries.len() < 2) {
            entries = [subject].into_iter().chain(self.what_ifs_of(subject.id)).collect();
        }
        entries.retain(|entry| entry.scenario.is_some());
        entries
    }

    /// Adds an unsaved what-if after the `original`'s others, so that those keep their letters.
    pub(super) fn add_what_if(&mut self, original: Id, scenario: Scenario) {
        self.select(self.what_ifs_of(original).last().map_or(original, |entry| entry.id));
        let id = self.add(scenario);
        if let Some(entry) = self.current_mut() {
            entry.original = Some(original);
        }
        // Marks decide what is compared, so where there are any, these two need them too.
        if self.marked().next().is_some() {
            self.marks.extend((!self.marks.contains(&original)).then_some(original));
            self.marks.push(id);
        }
    }

    /// Makes each what-if afresh from its original as that now stands, unsaved edits and all.
    pub(super) fn follow_originals(&mut self, library: &Library) {
        let is_what_if =
            |entry: &&Entry| entry.scenario.as_ref().is_some_and(|it| it.link.is_some());
        let what_ifs: Vec<Id> = self.entries.iter().filter(is_what_if).map(|it| it.id).collect();
        for entry in self.entries.iter_mut().filter(|entry| !what_ifs.contains(&entry.id)) {
            entry.original = None;
        }
        if what_ifs.is_empty() {
            return;
        }
        for id in &what_ifs {
            self.find_original(*id, library);
        }
        self.put_under_originals();
        for place in 0..self.entries.len() {
            let (above, rest) = self.entries.split_at_mut(place);
            let Some(entry) = rest.first_mut().filter(|entry| what_ifs.contains(&entry.id)) else {
                continue;
            };
            let original = above.iter().rfind(|it| Some(it.id) == entry.original);
            let folder = folder_of(entry, library);
            // The saved version follows too, or the original's edits would count as its own.
            for scenario in [&mut entry.scenario, &mut entry.saved].into_iter().flatten() {
                if let (Some(link), Some(original)) = (&mut scenario.link, original) {
                    let file = original.path().map(|it| it.strip_prefix(&folder).unwrap_or(it));
                    link.file = file.map(Path::to_owned);
                }
                let original =
                    original.ok_or(GONE).and_then(|it| it.scenario.as_ref().ok_or(BROKEN));
                what_if::follow(scenario, original.map_err(str::to_owned));
            }
        }
    }

    /// Links a what-if to its original's entry, unless it is linked. An original whose file lies
    /// outside the library is opened for the purpose.
    fn find_original(&mut self, id: Id, library: &Library) {
        let Some(place) = self.place_of(id) else { return };
        let entry = &self.entries[place];
        let Some(link) = entry.scenario.as_ref().and_then(|it| it.link.as_ref()) else { return };
        if entry.original.is_some_and(|original| self.get(original).is_some()) {
            return;
        }
        let path = link.file.as_ref().map(|file| folder_of(entry, library).join(file));
        let found = match path.as_ref().map(|path| (path, self.holder_of(path))) {
            Some((_, Some(holder))) => Some(self.entries[holder].id),
            Some((path, None)) if path.is_file() => {
                Some(self.load(Found::File(Stored::read(path))))
            }
            _ => self.named(&link.name),
        };
        let is_no_loop =
            |found: &Id| *found != id && self.what_ifs_of(id).all(|it| it.id != *found);
        self.entries[place].original = found.filter(is_no_loop);
    }

    /// Keeps the order, but for moving each what-if below its original.
    fn put_under_originals(&mut self) {
        let places = |entry: &Entry| {
            let line = [entry].into_iter().chain(self.originals(entry));
            let mut places: Vec<_> = line.map(|it| self.place_of(it.id)).collect();
            places.reverse();
            places
        };
        let order = |(place, entry): (usize, &Entry)| {
            if entry.original.is_some() { places(entry) } else { vec![Some(place)] }
        };
        let mut orders = self.entries.iter().enumerate().map(order).collect::<Vec<_>>();
        if !orders.is_sorted() {
            let mut sorted: Vec<_> = orders.drain(..).zip(self.entries.drain(..)).collect();
            sorted.sort_by(|(a, _), (b, _)| a.cmp(b));
            self.entries = sorted.into_iter().map(|(_, entry)| entry).collect();
        }
    }

    /// Saves a scenario, and says where. A what-if is nothing without its original, so one that has
    /// never been saved goes first. Saved what-ifs then get their new last figures.
    pub(super) fn save_with_what_ifs(
        &mut self,
        id: Id,
        library: &Library,
        overwrite: bool,
    ) -> Result<Option<PathBuf>, SaveError> {
        let originals = self.get(id).into_iter().flat_map(|entry| self.originals(entry));
        let unsaved: Vec<Id> = originals.filter(|it| it.saved.is_none()).map(|it| it.id).collect();
        for original in unsaved.into_iter().rev() {
            self.save(original, library, false)?;
            self.follow_originals(library);
        }
        let path = self.save(id, library, overwrite)?;
        self.follow_originals(library);
        let is_clean = |entry: &&Entry| {
            entry.file.is_some() && !entry.is_unsaved() && !entry.has_lost_its_file()
        };
        for what_if in self.what_ifs_of(id).filter(is_clean).map(|it| it.id).collect::<Vec<_>>() {
            // It follows whether or not this works, so a failure is not worth a message.
            let _ = self.save(what_if, library, false);
        }
        self.follow_originals(library);
        Ok(path)
    }
}

/// The folder that the entry is saved in, or will be.
fn folder_of(entry: &Entry, library: &Library) -> PathBuf {
    entry
        .path()
        .and_then(Path::parent)
        .or(library.folder.as_deref())
        .map(Path::to_owned)
        .unwrap_or_default()
}
