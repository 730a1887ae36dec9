//! Unsaved edits, kept apart from the scenario files so that a lost connection loses nothing.
//!
//! Each explorer writes one file of its own, and holds a lock beside it for as long as it lives.
//! A file whose lock is free was left by an explorer that is gone, and the next one adopts it.

use std::fs::{self, DirBuilder, File};
use std::io;
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{Library, Scenario, Stored, file, folders, store};

/// The format of the drafts file itself. Each scenario in it states its own format.
const FORMAT: i64 = 1;

/// An edited scenario, with the file as it was when the edit began.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Draft {
    pub(crate) scenario: Scenario,
    pub(crate) origin: Option<Stored>,
}

#[derive(Serialize, Deserialize)]
struct DraftFile {
    format: i64,
    library: String,
    drafts: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    /// The edited scenario, as a scenario file.
    text: String,
    path: Option<String>,
    saved_text: Option<String>,
}

/// A draft file that no other explorer may touch.
struct Claim {
    path: PathBuf,
    _lock: File,
}

pub(crate) struct DraftStore {
    /// The places to keep drafts, best first.
    folders: Vec<PathBuf>,
    library: String,
    own: Option<Claim>,
    /// Removed only once their drafts are safe in `own`.
    adopted: Vec<Claim>,
}

impl DraftStore {
    pub(crate) fn of(library: &Library) -> Self {
        let beside_library = library.folder.as_ref().map(|folder| folder.join(".drafts"));
        let folders =
            folders::state().map(|state| state.join("drafts")).into_iter().chain(beside_library);
        Self::within(folders.collect(), library)
    }

    pub(super) fn within(folders: Vec<PathBuf>, library: &Library) -> Self {
        let folder = library.folder.clone().unwrap_or_default();
        let library = fs::canonicalize(&folder).unwrap_or(folder).to_string_lossy().into_owned();
        Self { folders, library, own: None, adopted: Vec::new() }
    }

    /// Takes over the drafts that earlier explorers of this library left.
    pub(crate) fn adopt(&mut self) -> Vec<Draft> {
        let files =
            self.folders.iter().filter_map(|folder| fs::read_dir(folder).ok()).flatten().flatten();
        let mut paths: Vec<PathBuf> = files.map(|entry| entry.path()).collect();
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "json"));
        paths.sort();
        let mut drafts = Vec::new();
        // Newest first, so that of two drafts of one file the later keeps its place.
        for path in paths.into_iter().rev() {
            let Ok(claim) = Claim::take(path) else { continue };
            if let Some(found) = read(&claim.path, &self.library) {
                drafts.extend(found);
                self.adopted.push(claim);
            }
        }
        drafts
    }

    /// Makes `drafts` all that this explorer keeps.
    pub(crate) fn keep(&mut self, drafts: &[Draft]) -> io::Result<()> {
        if drafts.is_empty() {
            self.adopted.extend(self.own.take());
        } else {
            let drafts = drafts.iter().map(Entry::of).collect();
            self.write(&serde_json::to_vec(&DraftFile {
                format: FORMAT,
                library: self.library.clone(),
                drafts,
            })?)?;
        }
        self.adopted.drain(..).for_each(Claim::remove);
        Ok(())
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let mut outcome = Err(io::Error::other("there is no home directory"));
        if let Some(own) = &self.own {
            outcome = store::replace(&own.path, bytes);
        }
        for folder in &self.folders {
            if outcome.is_ok() {
                break;
            }
            outcome = Claim::start(folder, bytes)
                .map(|claim| self.adopted.extend(self.own.replace(claim)));
        }
        outcome
    }
}

impl Claim {
    fn take(path: PathBuf) -> io::Result<Self> {
        let lock = File::create(path.with_extension("lock"))?;
        match lock.try_lock() {
            Err(fs::TryLockError::WouldBlock) => Err(io::ErrorKind::WouldBlock.into()),
            // On a file system with no locks, adopting twice is better than never.
            _ => Ok(Self { path, _lock: lock }),
        }
    }

    fn start(folder: &Path, bytes: &[u8]) -> io::Result<Self> {
        // Drafts hold salaries, so the folder is private.
        DirBuilder::new().recursive(true).mode(0o700).create(folder)?;
        let now = jiff::Timestamp::now().as_millisecond();
        let claim = Self::take(folder.join(format!("{now}-{:08x}.json", fastrand::u32(..))))?;
        match store::replace(&claim.path, bytes) {
            Ok(()) => Ok(claim),
            Err(error) => {
                claim.remove();
                // Only an empty folder goes, so a failed write leaves no trace.
                let _ = fs::remove_dir(folder);
                Err(error)
            }
        }
    }

    fn remove(self) {
        let _ = fs::remove_file(&self.path);
        let _ = fs::remove_file(self.path.with_extension("lock"));
    }
}

impl Entry {
    fn of(draft: &Draft) -> Self {
        let origin = draft.origin.as_ref();
        Self {
            text: file::render(&draft.scenario, None, ""),
            path: origin.map(|file| file.path.to_string_lossy().into_owned()),
            saved_text: origin.and_then(|file| file.text.clone()),
        }
    }

    fn draft(self) -> Option<Draft> {
        let origin = self
            .path
            .zip(self.saved_text)
            .map(|(path, text)| Stored::holding(Path::new(&path), text));
        Some(Draft { scenario: file::parse(&self.text, "draft").ok()?, origin })
    }
}

/// `None` for a file that is another library's, or that this release cannot read whole.
fn read(path: &Path, library: &str) -> Option<Vec<Draft>> {
    let file: DraftFile = serde_json::from_slice(&fs::read(path).ok()?).ok()?;
    let is_ours = (1..=FORMAT).contains(&file.format) && file.library == library;
    is_ours.then(|| file.drafts.into_iter().map(Entry::draft).collect()).flatten()
}
