use std::fs;

use super::Explorer;
use crate::scenario::Key;
use crate::tui::input::Input;
use crate::tui::state::Request;

#[test]
fn a_saved_edit_is_there_next_time_with_the_files_comments() {
    let mut explorer = Explorer::open("volatile");
    let comments = |text: String| text.matches('#').count();
    let before = comments(explorer.file("volatile.toml"));
    explorer.enter(Key::Budget, "1.1M").press("s").lacks("unsaved");
    assert_eq!(comments(explorer.file("volatile.toml")), before);
    Explorer::at(explorer.home, "").shows("$1,100,000").shows("> Volatile");
}

#[test]
fn new_renamed_and_annotated_scenarios_are_saved_under_a_safe_name() {
    let mut explorer = Explorer::open("paper");
    explorer.press("n../予算 é\nNfirst\tsecond\ns").shows("../予算 é");
    let path = explorer.app.state.workspace.current().unwrap().file.clone().unwrap().path;
    assert_eq!(path.parent(), explorer.path("any").parent());
    explorer.press("rPaper baseline\n").shows("Another scenario has that name");
    explorer.press("\x15Next year\ns");
    let saved: toml::Table = fs::read_to_string(path).unwrap().parse().unwrap();
    assert_eq!(saved["name"].as_str(), Some("Next year"));
    assert_eq!(saved["notes"].as_str(), Some("first\nsecond"));
}

#[test]
fn deleting_asks_first_and_can_be_undone() {
    let mut explorer = Explorer::open("paper");
    let text = explorer.file("paper.toml");
    assert!(explorer.press("D\nn").path("paper.toml").exists());
    assert!(!explorer.press("Dy").path("paper.toml").exists());
    assert_eq!(explorer.press("u").file("paper.toml"), text);
}

#[test]
fn reverting_can_be_undone() {
    let mut explorer = Explorer::open("paper");
    assert_eq!(explorer.press("lR").parameters().budget, 900e3);
    assert_eq!(explorer.press("u").parameters().budget, 910e3);
}

#[test]
fn a_file_that_changed_on_disk_is_not_overwritten_unasked() {
    for theirs in ["budget = 7\nsalary = 1\ntoken_price = 0\n", "budget = ["] {
        let mut explorer = Explorer::open("paper");
        fs::write(explorer.press("l").path("paper.toml"), theirs).unwrap();
        explorer.press("s").shows("Keep both").press("c");
        assert_eq!(explorer.file("paper.toml"), theirs);
        assert!(explorer.file("paper-baseline-mine.toml").contains("910"));
    }
}

#[test]
fn a_failed_save_says_so_and_keeps_the_edit() {
    let mut explorer = Explorer::open("paper");
    let library = explorer.home.path().join("scenarios");
    fs::remove_dir_all(&library).unwrap();
    fs::write(library, "now a file").unwrap();
    explorer.press("d\nlqs").shows("Saving failed").press("\x1b").shows("unsaved");
    assert_eq!((explorer.parameters().budget, explorer.app.state.requests.len()), (910e3, 0));
}

#[test]
fn a_broken_file_is_listed_with_its_line_and_can_be_read_again() {
    let files = [("a.toml", "budget = 1e6\nsalary = = 2\n")];
    let mut explorer = Explorer::with_files(&files, "a").sized(140, 40);
    explorer.shows("broken").shows("line 2").shows("Paper baseline").press("ls");
    assert_eq!(explorer.file("a.toml"), files[0].1);
    fs::write(explorer.path("a.toml"), "budget = 900e3\nsalary = 15e3\ntoken_price = 300").unwrap();
    explorer.press("R").shows("41 engineers");
}

#[test]
fn quitting_asks_only_about_unsaved_edits() {
    let quit = [Request::Quit { keeps_drafts: false }];
    assert_eq!(Explorer::open("paper").press("q").app.state.requests, quit);
    let mut explorer = Explorer::open("paper");
    assert!(explorer.press("lq").send(&Input::Esc).app.state.requests.is_empty());
    assert_eq!(explorer.press("qs").app.state.requests, quit);
    assert!(explorer.file("paper.toml").contains("910"));
}
