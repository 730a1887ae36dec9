//! Finding a saved what-if's original on disk, so that whatever reads the file gets today's figures.

use std::fs;
use std::path::{Path, PathBuf};

use super::entry::FileError;
use super::link::Link;
use super::record::Scenario;
use super::{examples, what_if};
use crate::text::printable;

/// What a what-if says of an original that cannot be used.
pub(crate) const GONE: &str = "is gone";
pub(crate) const BROKEN: &str = "does not read";

/// Reads one file as it stands, following nothing.
type Read = fn(&Path) -> Result<Scenario, FileError>;

/// The `scenario` of the file at `path`, made afresh from its original if it is a what-if.
pub(super) fn followed(path: &Path, scenario: Scenario, read: Read) -> Result<Scenario, FileError> {
    let real = |path: &Path| path.canonicalize().unwrap_or(path.to_owned());
    // The what-if, its original, that one's original, and so on.
    let mut chain = vec![(path.to_owned(), scenario)];
    let mut original = loop {
        let Some((path, Scenario { link: Some(link), .. })) = chain.last_mut() else {
            break chain.pop().map(|(_, scenario)| scenario).ok_or(GONE);
        };
        let Some(found) = find(path, link, read) else {
            break examples::named(&link.name).filter(|_| link.file.is_none()).ok_or(GONE);
        };
        let folder = path.parent().unwrap_or(path);
        link.file = Some(found.strip_prefix(folder).unwrap_or(&found).to_owned());
        match chain.iter().position(|(path, _)| real(path) == real(&found)) {
            Some(0) => return Err(loop_error(&chain)),
            Some(_) => break Err(BROKEN),
            None => match read(&found) {
                Ok(scenario) => chain.push((found, scenario)),
                Err(_) => break Err(BROKEN),
            },
        }
    };
    while let Some((_, mut scenario)) = chain.pop() {
        what_if::follow(&mut scenario, original.as_ref().map_err(ToString::to_string));
        original = Ok(scenario);
    }
    original.map_err(|problem| FileError::new(None, problem))
}

/// A scenario keeps its file when it is renamed, and its name when its file is, so either finds it.
fn find(what_if: &Path, link: &Link, read: Read) -> Option<PathBuf> {
    let folder = what_if.parent()?;
    let file = link.file.as_ref().map(|file| folder.join(file));
    if file.as_ref().is_some_and(|file| file.is_file()) {
        return file;
    }
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder).ok()?.flatten().map(|it| it.path()).collect();
    paths.retain(|path| {
        path != what_if && path.extension().is_some_and(|it| it == "toml") && path.is_file()
    });
    paths.sort();
    paths.into_iter().find(|path| read(path).is_ok_and(|scenario| scenario.name == link.name))
}

fn loop_error(chain: &[(PathBuf, Scenario)]) -> FileError {
    let names: Vec<String> =
        chain.iter().chain(chain.first()).map(|(_, it)| printable(&it.name)).collect();
    let message = format!(
        "these what-ifs form a loop: {}. Remove [what_if] from one of their files",
        names.join(" follows ")
    );
    FileError::new(None, message)
}
