//! The copies of one scenario that stand beside it in Compare.

use super::link::Link;
use super::workspace::{Entry, Workspace};
use crate::scenario::Scenario;

impl Entry {
    /// `None` unless this copy still follows the `original`, and that has changed.
    fn renewed_link(&self, original: &Scenario) -> Option<Link> {
        let link = self.link.as_ref().filter(|_| self.is_in_what_if && self.file.is_none())?;
        let is_behind = link.original != *original && self.scenario.as_ref() == Some(&link.copy);
        is_behind.then(|| Link::new(original, link.copy.name.clone(), link.change).ok())?
    }

    fn join_what_if(&mut self) {
        (self.is_in_what_if, self.is_marked) = (!self.is_marked, true);
    }
}

impl Workspace {
    /// Ends any earlier what-if, and makes the selected scenario the original of the next.
    pub(super) fn start_what_if(&mut self) {
        self.end_what_if();
        self.original = self.current().map(|entry| entry.id);
        self.current_mut().into_iter().for_each(Entry::join_what_if);
    }

    pub(super) fn add_what_if(&mut self, copy: Scenario) {
        // After the last of them, so that the earlier ones keep their letters.
        let last = self.entries.iter().rfind(|entry| entry.is_in_what_if).map(|entry| entry.id);
        last.into_iter().for_each(|id| self.select(id));
        self.add(copy);
        self.current_mut().into_iter().for_each(Entry::join_what_if);
    }

    /// The original stays selected, so that the other views are still about the real team.
    pub(super) fn add_linked_what_if(&mut self, link: Link) {
        self.add_what_if(link.copy.clone());
        if let Some(entry) = self.current_mut() {
            entry.link = Some(Box::new(link));
        }
        self.original.into_iter().for_each(|id| self.select(id));
    }

    /// Carries the original's edits into its linked copies, until one is edited or saved.
    pub(super) fn follow_the_original(&mut self) {
        let Some(place) = self.original.and_then(|id| self.place_of(id)) else { return };
        for at in 0..self.entries.len() {
            let original = self.entries[place].scenario.as_ref();
            if let Some(link) = original.and_then(|it| self.entries[at].renewed_link(it)) {
                let entry = &mut self.entries[at];
                (entry.scenario, entry.link) = (Some(link.copy.clone()), Some(Box::new(link)));
            }
        }
    }

    /// `None` unless it, or one of its copies, is selected.
    pub(super) fn what_if_original(&self) -> Option<&Entry> {
        let original = &self.entries[self.place_of(self.original?)?];
        let is_inside = self.current().is_some_and(|it| it.is_in_what_if || it.id == original.id);
        (is_inside && original.is_marked).then_some(original)
    }

    fn end_what_if(&mut self) {
        self.original = None;
        for entry in self.entries.iter_mut().filter(|entry| entry.is_in_what_if) {
            (entry.is_marked, entry.is_in_what_if) = (false, false);
        }
    }

    pub(super) fn end_what_if_once_left(&mut self) {
        if self.current().is_none_or(|entry| !entry.is_marked) {
            self.end_what_if();
        }
    }
}
