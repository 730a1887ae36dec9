//! Where the user was, so that the next start picks up there. Unsaved what-ifs come back as drafts.

use std::fs::{self, DirBuilder};
use std::io;
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::scenario::{Library, store};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Place {
    pub(super) view: char,
    pub(super) input: String,
    pub(super) selected: Option<Reference>,
    pub(super) marks: Vec<Reference>,
    pub(super) base: Option<Reference>,
}

/// A scenario's file, or its name while it has none.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Reference {
    File(PathBuf),
    Name(String),
}

impl Place {
    /// Each library has a file of its own in the `folder`, named by a hash (FNV-1a) of its real path.
    pub(super) fn path(folder: &Path, library: &Library) -> Option<PathBuf> {
        let library = library.folder.as_ref()?.canonicalize().ok()?;
        let step = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3);
        let hash = library.as_os_str().as_encoded_bytes().iter().fold(0xcbf2_9ce4_8422_2325, step);
        Some(folder.join("places").join(format!("{hash:016x}.json")))
    }

    /// A file that is missing or damaged gives `None`.
    pub(super) fn read(path: &Path) -> Option<Self> {
        path.is_file().then(|| serde_json::from_slice(&fs::read(path).ok()?).ok())?
    }

    /// Of two explorers on one library, the last to move or to leave has its place kept.
    pub(super) fn write(&self, path: &Path) -> io::Result<()> {
        if Self::read(path).as_ref() == Some(self) {
            return Ok(());
        }
        DirBuilder::new().recursive(true).mode(0o700).create(path.parent().unwrap_or(path))?;
        store::replace(path, &serde_json::to_vec(self)?)
    }
}
