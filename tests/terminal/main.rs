//! The explorer from end to end: the real binary, in a pseudo-terminal.

mod drawing;
mod endings;
mod keeping;
mod keys;
mod session;

use std::fs;
use std::path::{Path, PathBuf};

fn library(home: &Path) -> PathBuf {
    home.join(".config/headspend/scenarios")
}

fn paper(home: &Path) -> String {
    fs::read_to_string(library(home).join("paper.toml")).unwrap()
}

fn has_draft_with(home: &Path, text: &str) -> bool {
    let files = fs::read_dir(home.join(".local/state/headspend/drafts")).into_iter().flatten();
    let mut drafts =
        files.flatten().filter(|file| file.path().extension() == Some("json".as_ref()));
    drafts.any(|file| fs::read_to_string(file.path()).is_ok_and(|draft| draft.contains(text)))
}
