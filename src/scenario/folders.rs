//! The user's own folders.

use std::path::PathBuf;

use directories::ProjectDirs;

/// Holds the library and the remembered settings.
pub(crate) fn config() -> Option<PathBuf> {
    standard().map(|dirs| dirs.config_dir().to_owned()).or_else(|| named_by("XDG_CONFIG_HOME"))
}

/// Holds the drafts.
pub(crate) fn state() -> Option<PathBuf> {
    let state = |dirs: ProjectDirs| dirs.state_dir().unwrap_or(dirs.data_local_dir()).to_owned();
    standard().map(state).or_else(|| named_by("XDG_STATE_HOME"))
}

/// Without `HOME`, `directories` asks the user database, which can crash a static glibc.
fn standard() -> Option<ProjectDirs> {
    let has_home = std::env::var_os("HOME").is_some_and(|home| !home.is_empty());
    let is_safe = has_home || !cfg!(target_feature = "crt-static");
    is_safe.then(|| ProjectDirs::from("", "", "headspend")).flatten()
}

fn named_by(variable: &str) -> Option<PathBuf> {
    let folder = PathBuf::from(std::env::var_os(variable)?);
    folder.is_absolute().then(|| folder.join("headspend"))
}
