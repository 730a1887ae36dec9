//! What the explorer remembers between runs.

use std::path::{Path, PathBuf};
use std::{fs, io};

use serde::de::DeserializeOwned;
use toml_edit::DocumentMut;

use crate::report::Glyphs;
use crate::scenario::store;
use crate::text::TokenUnit;

pub(super) struct Settings {
    path: Option<PathBuf>,
}

impl Settings {
    pub(super) fn within(folder: Option<PathBuf>) -> Self {
        Self { path: folder.map(|folder| folder.join("settings.toml")) }
    }

    fn text(&self) -> String {
        self.path.as_ref().and_then(|path| fs::read_to_string(path).ok()).unwrap_or_default()
    }

    /// Each setting is read alone, so that a bad one does not take the others with it.
    fn remembered<T: DeserializeOwned>(&self, key: &str) -> Option<T> {
        self.text().parse::<toml::Table>().ok()?.remove(key)?.try_into().ok()
    }

    pub(super) fn glyphs(&self) -> Option<Glyphs> {
        self.remembered("glyphs")
    }

    pub(super) fn last_saved(&self) -> Option<PathBuf> {
        self.remembered("last_saved")
    }

    pub(super) fn unit(&self) -> Option<TokenUnit> {
        self.remembered("units")
    }

    pub(super) fn remember_unit(&self, unit: TokenUnit) -> io::Result<()> {
        self.remember("units", if unit == TokenUnit::Money { "money" } else { "mtok" })
    }

    /// Whether the user has deleted the `typical` example, or its offer.
    pub(super) fn has_declined_typical(&self) -> bool {
        self.remembered::<String>("typical").is_some()
    }

    /// At worst the offer comes again, so a failure is not worth a message.
    pub(super) fn decline_typical(&self) {
        let _ = self.remember("typical", "declined");
    }

    pub(super) fn remember_glyphs(&self, glyphs: Glyphs) -> io::Result<()> {
        self.remember("glyphs", glyphs.name())
    }

    /// A convenience only, so a failure is not worth a message.
    pub(super) fn remember_saved(&self, path: &Path) {
        if self.last_saved().as_deref() != Some(path) {
            let _ = self.remember("last_saved", &path.to_string_lossy());
        }
    }

    fn remember(&self, key: &str, value: &str) -> io::Result<()> {
        let path =
            self.path.as_ref().ok_or_else(|| io::Error::other("there is no home directory"))?;
        let mut document: DocumentMut =
            self.text().parse().map_err(|_| io::Error::other("settings.toml does not parse"))?;
        document[key] = toml_edit::value(value);
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        store::replace(
            &fs::canonicalize(path).unwrap_or(path.clone()),
            document.to_string().as_bytes(),
        )
    }
}
