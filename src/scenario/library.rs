//! The folder of scenarios, and finding one by name.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::entry::FileError;
use super::file;
use super::store::{self, SaveError, Stored};
use super::{Scenario, examples, folders};
use crate::text::{file_stem, fit, printable, printable_path};

#[derive(Clone, Debug)]
pub(crate) struct Library {
    /// `None` for a user with no home.
    pub(crate) folder: Option<PathBuf>,
}

/// What a SCENARIO argument stands for.
pub(crate) enum Found {
    File(Stored),
    Example(Scenario),
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum LookupError {
    #[error("{}: {error}", printable_path(.path))]
    Broken { path: PathBuf, error: FileError },
    #[error("no file, library scenario or example is called \"{}\"; {hint}", fit(&printable(.name), 200))]
    Missing { name: String, hint: String },
    #[error("several scenarios are called \"{}\"; give one of their paths: {paths}", printable(.name))]
    Several { name: String, paths: String },
    #[error("cannot read the library {}: {reason}", printable_path(.folder))]
    Unreadable { folder: PathBuf, reason: String },
}

impl Found {
    pub(crate) fn scenario(self) -> Result<Scenario, LookupError> {
        match self {
            Self::File(Stored { path, scenario, .. }) => {
                scenario.map_err(|error| LookupError::Broken { path, error })
            }
            Self::Example(scenario) => Ok(scenario),
        }
    }
}

impl Library {
    /// The `chosen` folder, or the one in the user's config directory.
    pub(crate) fn at(chosen: Option<PathBuf>) -> Self {
        let folder = chosen.or_else(|| Some(folders::config()?.join("scenarios")));
        Self { folder: folder.map(|folder| std::path::absolute(&folder).unwrap_or(folder)) }
    }

    fn need_folder(&self) -> io::Result<&Path> {
        self.folder
            .as_deref()
            .ok_or_else(|| io::Error::other("there is no home directory; use --dir"))
    }

    /// Makes the library, with the examples in it, unless it is there.
    pub(crate) fn create_with_examples(&self) -> io::Result<()> {
        let folder = self.need_folder()?;
        if folder.exists() {
            return Ok(());
        }
        // Built aside and renamed, so that nobody ever sees half a library.
        let parent = folder.parent().unwrap_or(folder);
        fs::create_dir_all(parent)?;
        let staging = tempfile::Builder::new().prefix(".headspend-").tempdir_in(parent)?;
        let built = staging.path().join("scenarios");
        fs::create_dir(&built)?;
        for (stem, text) in examples::FILES {
            fs::write(built.join(format!("{stem}.toml")), text)?;
        }
        fs::rename(built, folder).or_else(|error| if folder.is_dir() { Ok(()) } else { Err(error) })
    }

    /// Every scenario file, broken ones too, in order of name.
    pub(crate) fn list(&self) -> Result<Vec<Stored>, LookupError> {
        let Some(folder) = &self.folder else { return Ok(Vec::new()) };
        let entries = match fs::read_dir(folder) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
            entries => entries.map_err(|error| LookupError::Unreadable {
                folder: folder.clone(),
                reason: super::ownership::reason(folder, &error),
            })?,
        };
        let paths: Vec<PathBuf> =
            entries.flatten().filter(is_scenario_file).map(|entry| entry.path()).collect();
        let mut files = crate::work::all(paths.iter(), |path| Stored::read(path));
        files.sort_by_cached_key(|file| (file.name().to_lowercase(), file.path.clone()));
        Ok(files)
    }

    /// The library's scenario of this name or file stem, in any letter case.
    pub(crate) fn named(&self, name: &str) -> Result<Option<Stored>, LookupError> {
        let mut files = self.list()?;
        let lower = name.to_lowercase();
        let tests: [&dyn Fn(&Stored) -> bool; 4] = [
            &|file| {
                store::stem(&file.path) == name
                    || file.path.file_name().is_some_and(|it| it == name)
            },
            &|file| file.name() == name,
            &|file| store::stem(&file.path).to_lowercase() == lower,
            &|file| file.name().to_lowercase() == lower,
        ];
        let Some(test) = tests.iter().find(|test| files.iter().any(test)) else { return Ok(None) };
        files.retain(test);
        if files.len() > 1 {
            let paths: Vec<String> = files.iter().map(|file| printable_path(&file.path)).collect();
            return Err(LookupError::Several { name: name.to_owned(), paths: paths.join(", ") });
        }
        Ok(files.pop())
    }

    /// A path, a name in the library, or a bundled example, in that order.
    pub(crate) fn find(&self, argument: &Path) -> Result<Found, LookupError> {
        if argument.exists() && !argument.is_dir() {
            let path = std::path::absolute(argument).unwrap_or(argument.to_owned());
            return Ok(Found::File(Stored::read(&path)));
        }
        let name = argument.to_string_lossy();
        match (self.named(&name), examples::named(&name)) {
            (Ok(Some(file)), _) => Ok(Found::File(file)),
            (Ok(None) | Err(LookupError::Unreadable { .. }), Some(example)) => {
                Ok(Found::Example(example))
            }
            (Ok(None), None) => Err(self.missing(&name)),
            (Err(error), _) => Err(error),
        }
    }

    fn missing(&self, name: &str) -> LookupError {
        let stems = examples::FILES.iter().map(|(stem, _)| (*stem).to_owned());
        let files = self.list().unwrap_or_default();
        let wanted = fit(&name.to_lowercase(), 200);
        let nearest = (files.iter().map(Stored::name).chain(stems.clone()))
            .map(|known| (strsim::jaro_winkler(&wanted, &fit(&known.to_lowercase(), 200)), known))
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .filter(|(likeness, _)| *likeness > 0.8);
        let hint = match nearest {
            Some((_, known)) => format!("did you mean \"{}\"?", printable(&known)),
            None => format!("the examples are {}", stems.collect::<Vec<_>>().join(", ")),
        };
        LookupError::Missing { name: name.to_owned(), hint }
    }

    /// Saves `scenario` in a file of its own.
    pub(crate) fn add(&self, scenario: &Scenario) -> Result<Stored, SaveError> {
        let failed = |error: io::Error| {
            SaveError::failed(self.folder.as_deref().unwrap_or(Path::new("the library")), &error)
        };
        let (folder, stem) = (self.need_folder().map_err(failed)?, file_stem(&scenario.name));
        fs::create_dir_all(folder).map_err(failed)?;
        let text = file::render(scenario, None, "");
        store::check_size(&text).map_err(failed)?;
        let path = store::create_numbered(folder, &stem, &text).map_err(failed)?;
        Ok(Stored { path, text: Some(text), scenario: Ok(scenario.clone()) })
    }
}

/// A pipe would block the read, and editors leave hidden files about. A dead link is listed, so
/// that its error shows.
fn is_scenario_file(entry: &fs::DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy().to_lowercase();
    let is_readable = |kind: fs::FileType| {
        kind.is_file()
            || (kind.is_symlink() && fs::metadata(entry.path()).map_or(true, |it| it.is_file()))
    };
    name.ends_with(".toml") && !name.starts_with('.') && entry.file_type().is_ok_and(is_readable)
}
