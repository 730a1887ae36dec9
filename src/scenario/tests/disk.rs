use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;

use tempfile::{TempDir, tempdir};

use crate::scenario::drafts::{Draft, DraftStore};
use crate::scenario::{Library, SaveError, Stored};
use crate::testing::scenario;

const TEAM: &str = "name = \"Équipe\"\nbudget = 900000 # ours\nsalary = 15000\ntoken_price = 300\nregime = \"Proportional\"\n";

fn library_with(bytes: &[u8]) -> (TempDir, Library, Stored) {
    let folder = tempdir().unwrap();
    let path = folder.path().join("team.toml");
    fs::write(&path, bytes).unwrap();
    let library = Library::at(Some(folder.path().to_owned()));
    (folder, library, Stored::read(&path))
}

#[test]
fn other_encodings_read_like_a_clean_file() {
    let clean = library_with(TEAM.as_bytes()).2.scenario.unwrap();
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    for bytes in [
        format!("\u{feff}{}", TEAM.replace('\n', "\r\n")).into_bytes(),
        utf16(&format!("\u{feff}{TEAM}"), u16::to_le_bytes),
        utf16(TEAM, u16::to_be_bytes),
        TEAM.chars().map(|c| c as u8).collect(),
        [TEAM.as_bytes(), b"# one stray byte: \xe9\n"].concat(),
    ] {
        assert_eq!(library_with(&bytes).2.scenario, Ok(clean.clone()));
    }
}

#[test]
fn a_file_over_one_mebibyte_is_refused() {
    let (.., file) = library_with(format!("{TEAM}#{}", "x".repeat(1 << 20)).as_bytes());
    assert!(file.scenario.unwrap_err().message.contains("1 MiB"));
}

#[test]
fn saving_follows_links_and_keeps_permissions() {
    let (folder, _, file) = library_with(TEAM.as_bytes());
    let link = folder.path().join("link.toml");
    symlink(&file.path, &link).unwrap();
    fs::set_permissions(&file.path, Permissions::from_mode(0o640)).unwrap();
    Stored::read(&link).save(&scenario("budget=1M"), false).unwrap();
    assert!(link.is_symlink());
    assert!(fs::read_to_string(&file.path).unwrap().contains("budget = 1000000 # ours"));
    assert_eq!(fs::metadata(&file.path).unwrap().permissions().mode() & 0o777, 0o640);

    for stored in [&link, &file.path].map(|path| Stored::read(path)) {
        stored.restore(&stored.delete().unwrap()).unwrap();
    }
    assert!(link.is_symlink());
    assert_eq!(fs::metadata(&link).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn a_file_that_changed_is_not_overwritten_or_deleted_unasked() {
    let (_folder, _, file) = library_with(TEAM.as_bytes());
    for theirs in [&TEAM.replace("300", "400"), "budget = = 1"] {
        fs::write(&file.path, theirs).unwrap();
        assert!(matches!(file.save(&scenario(""), false), Err(SaveError::Conflict { .. })));
        assert!(matches!(file.delete(), Err(SaveError::Conflict { .. })));
        assert_eq!(fs::read_to_string(&file.path).unwrap(), theirs);
    }
    file.save(&scenario("budget=5M"), true).unwrap();
    assert_eq!(Stored::read(&file.path).scenario.unwrap().parameters.budget, 5e6);
}

#[test]
fn a_newer_or_read_only_file_is_left_alone_even_when_asked() {
    let (_folder, _, file) = library_with(TEAM.as_bytes());
    for (text, mode) in [("format = 4", 0o644), (TEAM, 0o444)] {
        fs::write(&file.path, text).unwrap();
        fs::set_permissions(&file.path, Permissions::from_mode(mode)).unwrap();
        assert!(matches!(file.save(&scenario(""), true), Err(SaveError::Failed { .. })));
        assert_eq!(fs::read_to_string(&file.path).unwrap(), text);
    }
}

#[test]
fn new_files_stay_in_the_library_and_replace_nothing() {
    let (folder, library, _) = library_with(TEAM.as_bytes());
    let added = library.add(&scenario("name=../Team")).unwrap();
    assert_eq!(added.path, folder.path().join("team-2.toml"));
    fs::write(folder.path().join("broken.toml"), "budget = = 1").unwrap();
    let names: Vec<String> = library.list().unwrap().iter().map(Stored::name).collect();
    assert_eq!(names, ["../Team", "broken", "Équipe"]);
    let found = |name: &str| {
        library.find(Path::new(name)).and_then(|found| found.scenario()).map(|it| it.name)
    };
    assert_eq!(found("équipe").unwrap(), "Équipe");
    assert_eq!(found("paper").unwrap(), "Paper baseline");
    assert!(found("broken").unwrap_err().to_string().contains("broken.toml: line 1"));
}

#[test]
fn examples_are_copied_once() {
    let home = tempdir().unwrap();
    let library = Library::at(Some(home.path().join("a/b")));
    library.create_with_examples().unwrap();
    library.named("paper").unwrap().unwrap().delete().unwrap();
    library.create_with_examples().unwrap();
    assert_eq!(library.list().unwrap().len(), 7);
}

#[test]
fn drafts_pass_to_the_next_explorer_only_when_theirs_is_gone() {
    let (folder, library, file) = library_with(TEAM.as_bytes());
    let unusable = file.path.join("drafts");
    let store =
        || DraftStore::within(vec![unusable.clone(), folder.path().join("drafts")], &library);
    let drafts = [Draft { scenario: scenario("budget=1M"), origin: Some(file.clone()) }];
    let mut first = store();
    first.keep(&drafts).unwrap();
    assert_eq!(store().adopt(), []);
    drop(first);
    assert_eq!(store().adopt(), drafts);
    let mut second = store();
    assert_eq!(second.adopt(), drafts);
    second.keep(&[]).unwrap();
    assert_eq!(fs::read_dir(folder.path().join("drafts")).unwrap().count(), 0);
}

#[test]
fn frozen_drafts_open_whole() {
    let folder = tempdir().unwrap();
    fs::write(
        folder.path().join("1.json"),
        include_str!("../../../tests/fixtures/format-1/drafts.json"),
    )
    .unwrap();
    let adopt = |library: &str| {
        DraftStore::within(vec![folder.path().to_owned()], &Library::at(Some(library.into())))
            .adopt()
    };
    assert_eq!(adopt("/another"), []);
    let drafts = adopt("/library");
    let budgets: Vec<f64> = drafts.iter().map(|draft| draft.scenario.parameters.budget).collect();
    assert_eq!(budgets, [950_000.0, 100_000.0]);
    assert_eq!(drafts[0].origin.as_ref().unwrap().name(), "least");
}
