//! Writes the drafts and the place shortly after each change, away from the keys, and at once on the way out.

use std::path::PathBuf;
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use super::event::Event;
use crate::scenario::drafts::{Draft, DraftStore};
use crate::text::io_reason;
use crate::tui::place::Place;

/// Edits made within this time of the first share one write.
const GATHER: Duration = Duration::from_millis(300);

pub(super) struct DraftWriter {
    /// `None` until the first drafts are handed over.
    wanted: Mutex<Option<(Vec<Draft>, Place)>>,
    place_file: Option<PathBuf>,
    /// The store, and the drafts that were last written to it.
    store: Mutex<(DraftStore, Option<Vec<Draft>>)>,
    wake: Sender<()>,
}

/// Drafts matter most after a panic, so a poisoned lock is used all the same.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl DraftWriter {
    pub(super) fn start(
        store: DraftStore,
        place_file: Option<PathBuf>,
        events: Sender<Event>,
    ) -> Arc<Self> {
        let (wake, woken) = mpsc::channel();
        let draft_writer = Arc::new(Self {
            wanted: Mutex::new(None),
            place_file,
            store: Mutex::new((store, None)),
            wake,
        });
        let writer = draft_writer.clone();
        thread::spawn(move || {
            let mut has_failed = false;
            while woken.recv().is_ok() {
                thread::sleep(GATHER);
                woken.try_iter().for_each(drop);
                // Said once for each spell of failures, and not after every key.
                let failure = writer.flush().err();
                if !std::mem::replace(&mut has_failed, failure.is_some()) {
                    failure
                        .into_iter()
                        .for_each(|reason| _ = events.send(Event::DraftsFailed(reason)));
                }
            }
        });
        draft_writer
    }

    pub(super) fn keep(&self, drafts: Vec<Draft>, place: Place) {
        let (mut wanted, new) = (locked(&self.wanted), Some((drafts, place)));
        if *wanted != new {
            *wanted = new;
            let _ = self.wake.send(());
        }
    }

    pub(super) fn flush(&self) -> Result<(), String> {
        let (store, written) = &mut *locked(&self.store);
        let Some((drafts, place)) = locked(&self.wanted).clone() else { return Ok(()) };
        if written.as_ref() != Some(&drafts) {
            store.keep(&drafts).map_err(|error| io_reason(&error))?;
            *written = Some(drafts);
        }
        // The place is only a convenience, so a failure is not worth a message.
        let _ = self.place_file.as_ref().map(|file| place.write(file));
        Ok(())
    }
}
