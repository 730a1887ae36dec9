//! Says how to get back files that another user owns, as they do after a run under `sudo`.

use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use crate::text::{io_reason, printable_path};

/// Why `path` could not be used, with the remedy if it is another user's.
pub(crate) fn reason(path: &Path, error: &io::Error) -> String {
    let is_denied = error.kind() == io::ErrorKind::PermissionDenied;
    let remedy = is_denied.then(|| remedy(path, rustix::process::geteuid().as_raw())).flatten();
    io_reason(error) + &remedy.unwrap_or_default()
}

fn remedy(path: &Path, user: u32) -> Option<String> {
    let mut existing = path.ancestors().filter_map(|it| Some((it, it.metadata().ok()?.uid())));
    let nearest = [existing.next(), existing.next().filter(|_| path.is_file())];
    let (foreign, _) = nearest.into_iter().flatten().find(|(_, owner)| *owner != user)?;
    // Only a folder of this program's own is safe to hand over whole.
    let (flag, target) = match foreign.ancestors().find(|it| it.ends_with("headspend")) {
        Some(ours) => ("-R ", ours),
        None => ("", foreign),
    };
    let quoted = printable_path(target).replace('\'', r"'\''");
    let quoted =
        quoted.strip_prefix("~/").map_or(format!("'{quoted}'"), |rest| format!("~/'{rest}'"));
    Some(format!(
        ". It is another user's. If a run under sudo made it: sudo chown {flag}\"$USER\" {quoted}"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_remedy_names_our_own_folder_and_only_for_another_user() {
        let home = tempfile::tempdir().unwrap();
        let library = home.path().join("headspend/scenarios");
        std::fs::create_dir_all(&library).unwrap();
        let (file, owner) = (library.join("new.toml"), library.metadata().unwrap().uid());
        assert_eq!(remedy(&file, owner), None);
        let advice = remedy(&file, owner + 1).unwrap();
        assert!(
            advice.contains("sudo chown -R \"$USER\" ") && advice.ends_with("/headspend'"),
            "{advice}"
        );
        assert!(!remedy(&home.path().join("x.toml"), owner + 1).unwrap().contains("-R "));
    }
}
