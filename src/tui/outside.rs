//! Files that another program has changed. They are looked at when a key comes, and never polled.

use std::time::Duration;

use super::state::State;
use super::workspace::{Entry, Id};
use crate::report::Tone;
use crate::scenario::Stored;

/// Some file systems keep times no finer than this, so a younger stamp may hide a second change.
const COARSEST_CLOCK: Duration = Duration::from_secs(2);

impl State {
    /// Reads again each changed file that the screen rests on, and gives what there is to say.
    pub(super) fn take_up_outside_edits(&mut self) -> Option<(String, Tone)> {
        let workspace = &self.workspace;
        let in_list = workspace
            .visible()
            .into_iter()
            .skip(self.list_scroll.first)
            .take(self.list_scroll.rows);
        let shown = workspace.current().into_iter().chain(workspace.compared()).chain(in_list);
        let mut ids: Vec<Id> = Vec::new();
        for entry in shown.flat_map(|entry| [entry].into_iter().chain(workspace.originals(entry))) {
            ids.extend((!ids.contains(&entry.id)).then_some(entry.id));
        }
        let (mut read_again, mut problem) = (Vec::new(), None);
        for id in ids {
            let place = self.workspace.place_of(id)?;
            let entry = &mut self.workspace.entries[place];
            let Some(file) = changed_file(entry) else { continue };
            match obstacle(entry, &file) {
                Some(obstacle) => {
                    problem = problem.or(Some(format!("{} {obstacle}", entry.title())));
                    entry.seen.told = Some(file.text);
                }
                None => {
                    entry.hold(file);
                    entry.scenario.clone_from(&entry.saved);
                    read_again.push(entry.title());
                    self.workspace.forget_history(id);
                }
            }
        }
        if read_again.is_empty() {
            return Some((problem?, Tone::Bad));
        }
        self.workspace.follow_originals(&self.library);
        let news = format!("Read again after a change on disk: {}.", read_again.join(", "));
        Some(problem.map_or((news.clone(), Tone::Accent), |it| (format!("{it} {news}"), Tone::Bad)))
    }
}

/// The entry's file as it now is, if that is news.
fn changed_file(entry: &mut Entry) -> Option<Stored> {
    let known = entry.file.as_ref()?;
    let found = known.path.metadata().ok();
    let stamp = found.as_ref().and_then(|it| Some((it.modified().ok()?, it.len())));
    // Reading a pipe a second time would wait for ever.
    if found.is_some_and(|it| !it.is_file()) || (stamp.is_some() && stamp == entry.seen.stamp) {
        return None;
    }
    entry.seen.stamp = stamp.filter(|(time, _)| time.elapsed().is_ok_and(|it| it > COARSEST_CLOCK));
    let text = Stored::text_at(&known.path);
    (text != known.text && entry.seen.told != Some(text)).then(|| Stored::read(&known.path))
}

/// Why the file is not taken up, to follow the scenario's name.
fn obstacle(entry: &Entry, file: &Stored) -> Option<String> {
    match &file.scenario {
        _ if !file.path.exists() => Some("is no longer on disk. s writes it again.".to_owned()),
        Err(error) if entry.scenario.is_some() => Some(format!(
            "changed on disk and no longer reads, so this is its last version: {error}."
        )),
        _ if entry.is_unsaved() => Some(
            "changed on disk, but you have unsaved edits. R reads the file instead.".to_owned(),
        ),
        _ => None,
    }
}
