//! One scenario file on disk: reading it, and replacing it without ever losing anything.

use std::fs::{self, File, Permissions};
use std::io::{self, Read, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::NamedTempFile;

use super::entry::FileError;
use super::record::Scenario;
use super::{file, original, ownership};
use crate::text::{encoding, printable_path};

const MAX_BYTES: u64 = 1 << 20;
/// The largest deleted file that is held in memory, to bring it back.
const MOST_KEPT_BYTES: u64 = 64 << 20;
const TOO_LARGE: &str = "the file is over 1 MiB, too large for a scenario";

/// A file as it was when last read or written.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stored {
    pub(crate) path: PathBuf,
    /// `None` when the file could not be read.
    pub(crate) text: Option<String>,
    pub(crate) scenario: Result<Scenario, FileError>,
}

/// What stood at a path: a file's bytes and permissions, or a link to one elsewhere.
pub(crate) enum Deleted {
    File(Vec<u8>, u32),
    Link(PathBuf),
    ForGood,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum SaveError {
    /// Going on would destroy something that the user has not seen.
    #[error("{} {problem}", printable_path(.path))]
    Conflict { path: PathBuf, problem: String },
    #[error("{}: {reason}", printable_path(.path))]
    Failed { path: PathBuf, reason: String },
}

impl SaveError {
    pub(crate) fn failed(path: &Path, error: &io::Error) -> Self {
        Self::Failed { path: path.to_owned(), reason: ownership::reason(path, error) }
    }
}

impl Stored {
    pub(crate) fn read(path: &Path) -> Self {
        match read_text(path) {
            Ok(text) => Self::holding(path, text),
            Err(error) => Self {
                path: path.to_owned(),
                text: None,
                scenario: Err(FileError::new(None, ownership::reason(path, &error))),
            },
        }
    }

    pub(crate) fn text_at(path: &Path) -> Option<String> {
        read_text(path).ok()
    }

    pub(crate) fn holding(path: &Path, text: String) -> Self {
        let read_alone = |path: &Path| {
            file::parse(&read_text(path).map_err(|error| FileError::new(None, error))?, &stem(path))
        };
        let scenario =
            file::parse(&text, &stem(path)).and_then(|it| original::followed(path, it, read_alone));
        Self { path: path.to_owned(), scenario, text: Some(text) }
    }

    /// The scenario's name, or the stem of a file that has none.
    pub(crate) fn name(&self) -> String {
        self.scenario.as_ref().map_or_else(|_| stem(&self.path), |scenario| scenario.name.clone())
    }

    /// Writes `scenario` over this file. Unless told to `overwrite`, it refuses a file that is no
    /// longer what was read.
    pub(crate) fn save(&self, scenario: &Scenario, overwrite: bool) -> Result<Self, SaveError> {
        let path = &self.path;
        let target = fs::canonicalize(path).unwrap_or(path.clone());
        let _lock = lock_folder(&target);
        let now = Self::read(path);
        if let Err(error @ FileError { is_newer: true, .. }) = &now.scenario {
            return Err(SaveError::Failed { path: path.clone(), reason: error.to_string() });
        }
        if !overwrite {
            self.check_unchanged(&now)?;
        }
        let layout = if now.scenario.is_ok() { &now.text } else { &self.text };
        let text = file::render(scenario, layout.as_deref(), &stem(path));
        check_size(&text)
            .and_then(|()| replace(&target, text.as_bytes()))
            .map_err(|error| SaveError::failed(path, &error))?;
        // The scenario itself, as a handle in the file may read back a last digit apart.
        Ok(Self { path: path.clone(), text: Some(text), scenario: Ok(scenario.clone()) })
    }

    pub(crate) fn delete(&self) -> Result<Deleted, SaveError> {
        let _lock = lock_folder(&self.path);
        if fs::symlink_metadata(&self.path).is_err() {
            return Ok(self
                .text
                .clone()
                .map_or(Deleted::ForGood, |text| Deleted::File(text.into(), 0o600)));
        }
        self.check_unchanged(&Self::read(&self.path))?;
        let deleted = self.as_it_stands().unwrap_or(Deleted::ForGood);
        fs::remove_file(&self.path).map_err(|error| SaveError::failed(&self.path, &error))?;
        Ok(deleted)
    }

    fn as_it_stands(&self) -> Option<Deleted> {
        if let Ok(target) = fs::read_link(&self.path) {
            return Some(Deleted::Link(target));
        }
        let found = fs::metadata(&self.path)
            .ok()
            .filter(|it| it.is_file() && it.len() <= MOST_KEPT_BYTES)?;
        Some(Deleted::File(fs::read(&self.path).ok()?, found.mode() & 0o777))
    }

    /// Whether deleting it could be undone.
    pub(crate) fn can_come_back(&self) -> bool {
        self.text.is_some() || self.as_it_stands().is_some()
    }

    /// Puts a deleted file back, unless another has taken its place.
    pub(crate) fn restore(&self, deleted: &Deleted) -> io::Result<()> {
        match deleted {
            Deleted::Link(target) => std::os::unix::fs::symlink(target, &self.path),
            Deleted::ForGood => Err(io::Error::other("it could not be read, so it was not kept")),
            Deleted::File(bytes, mode) => {
                create(&self.path, bytes, *mode)?;
                fs::set_permissions(&self.path, Permissions::from_mode(*mode))
            }
        }
    }

    fn check_unchanged(&self, now: &Self) -> Result<(), SaveError> {
        let problem = match &now.scenario {
            _ if now.text == self.text => return Ok(()),
            _ if !now.path.exists() => "is no longer on disk".to_owned(),
            Ok(_) => "changed on disk after it was opened".to_owned(),
            Err(error) => format!("changed on disk and no longer reads ({error})"),
        };
        Err(SaveError::Conflict { path: self.path.clone(), problem })
    }
}

pub(super) fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn read_text(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::with_capacity(2048);
    File::open(path)?.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(io::Error::other(TOO_LARGE));
    }
    Ok(encoding::decode(&bytes))
}

pub(super) fn check_size(text: &str) -> io::Result<()> {
    if text.len() as u64 > MAX_BYTES { Err(io::Error::other(TOO_LARGE)) } else { Ok(()) }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Locks the file's folder, so that two explorers cannot both check and then both write. Where
/// the file system has no locks, or the holder is suspended, the check alone has to do.
fn lock_folder(path: &Path) -> Option<File> {
    let folder = File::open(folder_of(path)).ok()?;
    for _ in 0..100 {
        match folder.try_lock() {
            Err(fs::TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(10)),
            _ => break,
        }
    }
    Some(folder)
}

/// A complete, flushed copy of `bytes` beside `path`.
fn staged(path: &Path, bytes: &[u8], mode: u32) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".headspend-").permissions(Permissions::from_mode(mode));
    let mut file = builder.tempfile_in(folder_of(path))?;
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_all()?;
    Ok(file)
}

/// Replaces a file in one step, keeping its permissions and, where allowed, its owner.
pub(crate) fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    // A rename would get past the file's own protection, so that is checked first.
    if let Some(old) = &old {
        if old.permissions().readonly() || !old.is_file() {
            return Err(io::Error::other("the file is read-only"));
        }
        File::options().append(true).open(path)?;
    }
    let file = staged(path, bytes, if old.is_some() { 0o600 } else { 0o666 })?;
    if let Some(old) = old {
        let give =
            |owner: Option<u32>| std::os::unix::fs::fchown(file.as_file(), owner, Some(old.gid()));
        let _ = give(Some(old.uid())).or_else(|_| give(None));
        file.as_file().set_permissions(old.permissions())?;
    }
    file.persist(path).map_err(|failure| failure.error)?;
    sync_folder(path);
    Ok(())
}

/// Until the folder is synced, a power cut can undo a rename. Some file systems cannot sync one,
/// and the file is in place either way.
fn sync_folder(path: &Path) {
    let _ = File::open(folder_of(path)).and_then(|folder| folder.sync_all());
}

/// Writes a new file in one step, and never over an existing one.
pub(crate) fn create(path: &Path, bytes: impl AsRef<[u8]>, mode: u32) -> io::Result<()> {
    staged(path, bytes.as_ref(), mode)?.persist_noclobber(path).map_err(|failure| failure.error)?;
    sync_folder(path);
    Ok(())
}

/// Writes a new file called `stem`, or `stem-2` and so on where that is taken.
pub(super) fn create_numbered(folder: &Path, stem: &str, text: &str) -> io::Result<PathBuf> {
    let mut file = staged(&folder.join(stem), text.as_bytes(), 0o666)?;
    for number in 1.. {
        let suffix = if number == 1 { String::new() } else { format!("-{number}") };
        let path = folder.join(format!("{stem}{suffix}.toml"));
        match file.persist_noclobber(&path) {
            Ok(_) => {
                sync_folder(&path);
                return Ok(path);
            }
            Err(taken) if taken.error.kind() == io::ErrorKind::AlreadyExists => file = taken.file,
            Err(failure) => return Err(failure.error),
        }
    }
    Err(io::ErrorKind::AlreadyExists.into())
}
