//! The scenarios that are open, their unsaved edits, and the history of changes to them.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::link::Link;
use crate::scenario::drafts::Draft;
use crate::scenario::store::Deleted;
use crate::scenario::{Found, Library, SaveError, Scenario, Stored, setting};
use crate::text::{fit, printable};

pub(super) type Id = usize;

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub(super) id: Id,
    /// `None` for a file that does not read.
    pub(super) scenario: Option<Scenario>,
    /// What there is to go back to: the file's scenario, or a bundled example.
    pub(super) saved: Option<Scenario>,
    pub(super) file: Option<Stored>,
    pub(super) is_marked: bool,
    /// Its mark is a what-if's, and goes when that ends.
    pub(super) is_in_what_if: bool,
    pub(super) link: Option<Box<Link>>,
    /// The scenario before and after `--set`, whose changes are kept out of drafts.
    pub(super) flagged: Option<Box<[Scenario; 2]>>,
}

impl Entry {
    pub(super) fn title(&self) -> String {
        let file_name =
            || fit(&printable(&self.file.as_ref().map(Stored::name).unwrap_or_default()), 120);
        self.scenario.as_ref().map_or_else(file_name, Scenario::title)
    }

    pub(super) fn is_unsaved(&self) -> bool {
        self.scenario
            .as_ref()
            .is_some_and(|now| self.saved.as_ref().is_none_or(|saved| !now.same_content(saved)))
    }

    pub(super) fn has_lost_its_file(&self) -> bool {
        self.scenario.is_some() && self.file.as_ref().is_some_and(|file| !file.path.exists())
    }

    /// What would be lost if the program ended now.
    pub(super) fn draft(&self) -> Option<Draft> {
        let now = self.scenario.as_ref().filter(|_| self.is_unsaved())?;
        let scenario = match self.flagged.as_deref() {
            Some([before, after]) => setting::taken_back(now, before, after),
            None => now.clone(),
        };
        let is_new = self.saved.as_ref().is_none_or(|saved| !scenario.same_content(saved));
        is_new.then(|| Draft { scenario, origin: self.file.clone() })
    }

    fn hold(&mut self, file: Stored) {
        self.saved = file.scenario.clone().ok();
        self.file = Some(file);
    }
}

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
    /// What the present what-ifs are copies of.
    pub(super) original: Option<Id>,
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
            is_marked: false,
            is_in_what_if: false,
            link: None,
            flagged: None,
        }
    }

    pub(super) fn place_of(&self, id: Id) -> Option<usize> {
        self.entries.iter().position(|entry| entry.id == id)
    }

    fn holder_of(&self, path: &Path) -> Option<usize> {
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
        self.entries.iter().find(|entry| entry.id == self.selected)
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

    /// Replaces the selected scenario, as one step to undo.
    pub(super) fn edit(&mut self, what: String, changed: Scenario) {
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
        entry.saved.clone().into_iter().for_each(|saved| self.edit("reverting".to_owned(), saved));
    }

    /// Saves the selected scenario, and says where. `None` when none that reads is selected.
    pub(super) fn save(
        &mut self,
        library: &Library,
        overwrite: bool,
    ) -> Result<Option<PathBuf>, SaveError> {
        let Some(entry) = self.current_mut() else { return Ok(None) };
        let Some(scenario) = &entry.scenario else { return Ok(None) };
        // With the file gone, there is nothing that writing it again could destroy.
        let overwrite = overwrite || entry.has_lost_its_file() && !entry.is_unsaved();
        let file = entry
            .file
            .as_ref()
            .map_or_else(|| library.add(scenario), |file| file.save(scenario, overwrite))?;
        let (id, path) = (entry.id, file.path.clone());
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
                let original = self.original.filter(|id| entry.is_in_what_if && *id != entry.id);
                self.select(original.unwrap_or(neighbour));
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
