//! One scenario that is open in the explorer.

use std::path::Path;
use std::time::SystemTime;

use crate::scenario::drafts::Draft;
use crate::scenario::{Scenario, Stored, setting};
use crate::text::{fit, printable};

pub(super) type Id = usize;

#[derive(Clone, Debug, Default)]
pub(super) struct Seen {
    /// The file's time of change and its size, once these are old enough to show the next change.
    pub(super) stamp: Option<(SystemTime, u64)>,
    /// A text that could not be taken up, and that the user has been told of.
    pub(super) told: Option<Option<String>>,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub(super) id: Id,
    /// `None` for a file that does not read.
    pub(super) scenario: Option<Scenario>,
    /// What there is to go back to: the file's scenario, or a bundled example.
    pub(super) saved: Option<Scenario>,
    pub(super) file: Option<Stored>,
    /// For a what-if, the entry that it follows.
    pub(super) original: Option<Id>,
    /// How the file stood when it was last looked at for changes from outside.
    pub(super) seen: Seen,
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

    pub(super) fn path(&self) -> Option<&Path> {
        self.file.as_ref().map(|file| file.path.as_path())
    }

    /// Takes `file` as what there is to go back to. It may name another original than before.
    pub(super) fn hold(&mut self, file: Stored) {
        (self.original, self.seen) = (None, Seen::default());
        self.saved = file.scenario.clone().ok();
        self.file = Some(file);
    }
}
