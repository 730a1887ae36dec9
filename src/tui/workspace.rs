//! The scenarios that are open, their unsaved edits, and the history of changes to them.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

pub(super) use super::entry::{Entry, Id};
use crate::scenario::drafts::Draft;
use crate::scenario::store::Deleted;
use crate::scenario::{Found, Library, SaveError, Scenario, Stored, what_if};

/// A step that reverses one change. Performing it yields the step that redoes the change.
enum Step {
    Restore(Id, Box<Scenario>),
    Remove(Id),
    Insert(usize, Box<Entry>, Option<Deleted>),
}

#[derive(Default)]
pub(super) struct Workspace {
    pub(super) entries: Vec<Entry>,
    selected: Id,
    pub(super) filter: String,
    next_id: Id,
    /// The marked entries, in the order in which they were marked.
    pub(super) marks: Vec<Id>,
    /// Each step comes with a description of its change.
    undo: Vec<(String, Step)>,
    redo: Vec<(String, Step)>,
}

impl Workspace {
    fn entry(&mut self, scenario: Option<Scenario>, file: Option<Stored>) -> Entry {
        self.next_id += 1;
        Entry {
            id: self.next_id,
            saved: scenario.clone(),
            scenario,
            file,
            original: None,
            seen: Default::default(),
            flagged: None,
        }
    }

    pub(super) fn place_of(&self, id: Id) -> Option<usize> {
        self.entries.iter().position(|entry| entry.id == id)
    }

    pub(super) fn get(&self, id: Id) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.id == id)
    }

    /// The marked entries that read.
    pub(super) fn marked(&self) -> impl Iterator<Item = &Entry> {
        self.marks.iter().filter_map(|id| self.get(*id)).filter(|entry| entry.scenario.is_some())
    }

    pub(super) fn toggle_mark(&mut self) {
        match self.marks.iter().position(|id| *id == self.selected) {
            Some(place) => _ = self.marks.remove(place),
            None => self.marks.push(self.selected),
        }
    }

    pub(super) fn holder_of(&self, path: &Path) -> Option<usize> {
        let holder = |path: &Path| {
            self.entries
                .iter()
                .position(|it| it.file.as_ref().is_some_and(|file| file.path == path))
        };
        holder(path).or_else(|| {
            let real = path.canonicalize().ok()?;
            let is_same = |file: &Stored| {
                file.path.file_name() == path.file_name()
                    && file.path.canonicalize().is_ok_and(|it| it == real)
            };
            self.entries.iter().position(|it| it.file.as_ref().is_some_and(is_same))
        })
    }

    /// Puts a file or an example in the workspace, as it stands.
    pub(super) fn load(&mut self, found: Found) -> Id {
        let entry = match found {
            Found::File(file) => self.entry(file.scenario.clone().ok(), Some(file)),
            Found::Example(example) => self.entry(Some(example), None),
        };
        self.entries.push(entry);
        self.next_id
    }

    /// Like [`Workspace::load`], unless it is there already.
    pub(super) fn open(&mut self, found: Found) -> Id {
        let place = match &found {
            Found::File(file) => self.holder_of(&file.path),
            Found::Example(example) => {
                self.entries.iter().position(|it| it.saved.as_ref() == Some(example))
            }
        };
        place.map(|place| self.entries[place].id).unwrap_or_else(|| self.load(found))
    }

    /// Takes a draft back. It keeps the file as it then was, so saving notices any change since.
    pub(super) fn recover(&mut self, Draft { mut scenario, origin }: Draft) -> Option<Id> {
        let place = match &origin {
            Some(file) => self.holder_of(&file.path),
            None => self
                .entries
                .iter()
                .position(|it| it.file.is_none() && it.title() == scenario.title()),
        };
        match place.map(|place| &mut self.entries[place]) {
            Some(entry)
                if entry.scenario.as_ref().is_some_and(|now| now.same_content(&scenario)) =>
            {
                None
            }
            Some(entry) if !entry.is_unsaved() => {
                origin.into_iter().for_each(|file| entry.hold(file));
                entry.scenario = Some(scenario);
                Some(entry.id)
            }
            rival => {
                let origin = origin.filter(|_| rival.is_none());
                if rival.is_some() {
                    scenario.name = self.free_name(&format!("{} recovered", scenario.name));
                }
                let mut entry = Entry { saved: None, ..self.entry(Some(scenario), None) };
                origin.into_iter().for_each(|file| entry.hold(file));
                self.entries.push(entry);
                Some(self.next_id)
            }
        }
    }

    pub(super) fn unsaved(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(|entry| entry.is_unsaved())
    }

    pub(super) fn drafts(&self) -> Vec<Draft> {
        self.entries.iter().filter_map(Entry::draft).collect()
    }

    /// The entries that pass the filter.
    pub(super) fn visible(&self) -> Vec<&Entry> {
        let filter = self.filter.to_lowercase();
        self.entries
            .iter()
            .filter(|entry| filter.is_empty() || entry.title().to_lowercase().contains(&filter))
            .collect()
    }

    /// Where the selected entry stands among `entries`.
    pub(super) fn place_among(&self, entries: &[&Entry]) -> Option<usize> {
        entries.iter().position(|entry| entry.id == self.selected)
    }

    pub(super) fn current(&self) -> Option<&Entry> {
        self.get(self.selected)
    }

    pub(super) fn current_mut(&mut self) -> Option<&mut Entry> {
        self.entries.iter_mut().find(|entry| entry.id == self.selected)
    }

    pub(super) fn scenario(&self) -> Option<&Scenario> {
        self.current()?.scenario.as_ref()
    }

    /// Selects an entry, and lifts a filter that would hide it.
    pub(super) fn select(&mut self, id: Id) {
        self.selected = id;
        if !self.visible().iter().any(|entry| entry.id == id) {
            self.filter.clear();
        }
    }

    /// Moves among the visible entries, or to the first when the selected one is hidden.
    pub(super) fn move_by(&mut self, steps: isize) {
        let visible = self.visible();
        let place = self.place_among(&visible);
        let place =
            place.map_or(0, |place| place.saturating_add_signed(steps).min(visible.len() - 1));
        self.selected = visible.get(place).map_or(self.selected, |entry| entry.id);
    }

    /// `name`, with a number if another scenario has it.
    pub(super) fn free_name(&self, name: &str) -> String {
        let numbered = (1..)
            .map(|number| if number == 1 { name.to_owned() } else { format!("{name} {number}") });
        numbered.into_iter().find(|name| self.named(name).is_none()).unwrap_or_default()
    }

    pub(super) fn named(&self, name: &str) -> Option<Id> {
        let name = name.to_lowercase();
        let has_it = |entry: &&Entry| {
            entry.scenario.as_ref().is_some_and(|it| it.name.to_lowercase() == name)
        };
        self.entries.iter().find(has_it).map(|entry| entry.id)
    }

    fn record(&mut self, what: String, step: Step) {
        self.undo.push((what, step));
        self.redo.clear();
    }

    /// Forgets the edits to this entry, so that undo cannot bring back what its file no longer says.
    pub(super) fn forget_history(&mut self, id: Id) {
        for steps in [&mut self.undo, &mut self.redo] {
            steps.retain(|(_, step)| !matches!(step, Step::Restore(edited, _) if *edited == id));
        }
    }

    /// Edits the selected scenario, as one step to undo. In a what-if, the edit is one of its changes.
    pub(super) fn edit(&mut self, what: String, mut changed: Scenario) {
        if let Some(before) = self.scenario() {
            let original =
                self.current().and_then(|entry| self.get(entry.original?)?.scenario.as_ref());
            what_if::note_edits(before, &mut changed, original);
        }
        self.replace(what, changed);
    }

    /// Replaces the selected scenario whole, as one step to undo.
    pub(super) fn replace(&mut self, what: String, changed: Scenario) {
        let Some(entry) =
            self.current_mut().filter(|entry| entry.scenario.as_ref() != Some(&changed))
        else {
            return;
        };
        if let (id, Some(before)) = (entry.id, entry.scenario.replace(changed)) {
            self.record(what, Step::Restore(id, Box::new(before)));
        }
    }

    /// Adds an unsaved scenario below the selected one, and selects it.
    pub(super) fn add(&mut self, scenario: Scenario) -> Id {
        let what = format!("adding {}", scenario.title());
        let entry = Entry { saved: None, ..self.entry(Some(scenario), None) };
        let (id, place) =
            (entry.id, self.place_of(self.selected).map_or(self.entries.len(), |place| place + 1));
        self.entries.insert(place, entry);
        self.select(id);
        self.record(what, Step::Remove(id));
        id
    }

    /// Deletes the selected scenario and its file, and says whether that can be undone.
    pub(super) fn delete(&mut self) -> Result<bool, SaveError> {
        let what = format!("deleting {}", self.current().map(Entry::title).unwrap_or_default());
        match self.perform(&Step::Remove(self.selected))? {
            None | Some(Step::Insert(_, _, Some(Deleted::ForGood))) => Ok(false),
            Some(back) => {
                self.record(what, back);
                Ok(true)
            }
        }
    }

    /// Goes back to the file as it now is, or to the example.
    pub(super) fn revert(&mut self) {
        let Some(entry) = self.current_mut() else { return };
        let fresh = entry.file.as_ref().map(|file| Stored::read(&file.path));
        // A file that has broken must not take the last good version with it.
        fresh
            .filter(|file| file.scenario.is_ok() || entry.scenario.is_none())
            .into_iter()
            .for_each(|file| entry.hold(file));
        entry
            .saved
            .clone()
            .into_iter()
            .for_each(|saved| self.replace("reverting".to_owned(), saved));
    }

    /// Saves a scenario, and says where. `None` for one that does not read.
    pub(super) fn save(
        &mut self,
        id: Id,
        library: &Library,
        overwrite: bool,
    ) -> Result<Option<PathBuf>, SaveError> {
        let Some(entry) = self.entries.iter_mut().find(|entry| entry.id == id) else {
            return Ok(None);
        };
        let Some(scenario) = &entry.scenario else { return Ok(None) };
        // With the file gone, there is nothing that writing it again could destroy.
        let overwrite = overwrite || entry.has_lost_its_file() && !entry.is_unsaved();
        let file = entry
            .file
            .as_ref()
            .map_or_else(|| library.add(scenario), |file| file.save(scenario, overwrite))?;
        let path = file.path.clone();
        entry.hold(file);
        entry.flagged = None;
        // Undo must never delete a file that the user did not ask to delete.
        self.undo.retain(|(_, step)| !matches!(step, Step::Remove(added) if *added == id));
        Ok(Some(path))
    }

    /// Undoes or redoes one change, and describes it. `None` when there is none.
    pub(super) fn undo_or_redo(&mut self, is_redo: bool) -> Option<Result<String, SaveError>> {
        let (what, step) = self.steps(is_redo).pop()?;
        let back = match self.perform(&step) {
            Ok(back) => back,
            Err(error) => {
                self.steps(is_redo).push((what, step));
                return Some(Err(error));
            }
        };
        self.steps(!is_redo).extend(back.map(|step| (what.clone(), step)));
        let is_homeless = matches!(step, Step::Insert(_, _, Some(_)))
            && self.current().is_some_and(|entry| entry.file.is_none());
        let caveat =
            if is_homeless { ". Another file has its place, so it is unsaved" } else { "" };
        Some(Ok(what + caveat))
    }

    fn steps(&mut self, is_redo: bool) -> &mut Vec<(String, Step)> {
        if is_redo { &mut self.redo } else { &mut self.undo }
    }

    fn perform(&mut self, step: &Step) -> Result<Option<Step>, SaveError> {
        match step {
            Step::Restore(id, scenario) => {
                let Some(place) = self.place_of(*id) else { return Ok(None) };
                let before = self.entries[place].scenario.replace((**scenario).clone());
                self.select(*id);
                Ok(before.map(|before| Step::Restore(*id, Box::new(before))))
            }
            Step::Remove(id) => {
                let Some(place) = self.place_of(*id) else { return Ok(None) };
                let deleted = self.entries[place].file.as_ref().map(Stored::delete).transpose()?;
                let entry = self.entries.remove(place);
                let neighbour =
                    self.entries.get(place.saturating_sub(1)).map_or(0, |entry| entry.id);
                self.select(entry.original.unwrap_or(neighbour));
                Ok(Some(Step::Insert(place, Box::new(entry), deleted)))
            }
            Step::Insert(place, entry, deleted) => {
                let mut entry = (**entry).clone();
                let file = entry.file.as_ref().zip(deleted.as_ref());
                if let Some((file, deleted)) = file
                    && let Err(error) = file.restore(deleted)
                {
                    if error.kind() != ErrorKind::AlreadyExists || entry.scenario.is_none() {
                        return Err(SaveError::failed(&file.path, &error));
                    }
                    (entry.file, entry.saved) = (None, None);
                }
                let id = entry.id;
                self.entries.insert((*place).min(self.entries.len()), entry);
                self.select(id);
                Ok(Some(Step::Remove(id)))
            }
        }
    }
}
