use std::fs;
use std::path::Path;

use tempfile::tempdir;

use crate::session::Session;
use crate::{has_draft_with, library, paper};

#[test]
fn a_new_user_edits_saves_and_finds_it_next_time() {
    let home = tempdir().unwrap();
    let mut session = Session::explorer(home.path(), "");
    session.wait_for("41 engineers");
    let chart = |session: &Session| -> String {
        session.screen().contents().chars().filter(|c| ('⠁'..='⣿').contains(c)).collect()
    };
    let before = chart(&session);
    session.press("\x1b[C").wait_for("$910,000").wait_until("moved", |it| chart(it) != before);
    // Ctrl-H is Backspace.
    session.press("\r1.25\x08M\r").wait_for("$1,200,000");
    session.press("s").wait_for("Saved to");
    assert!(session.press("q").wait_for_exit().success());
    session.assert_restored();
    let mut next = Session::explorer(home.path(), "");
    assert!(!next.wait_for("$1,200,000").screen().contents().contains("unsaved"));
}

#[test]
fn a_paste_is_text_and_not_keys() {
    let home = tempdir().unwrap();
    let mut session = Session::explorer(home.path(), "");
    assert!(session.screen().bracketed_paste());
    session.press("r\x1b[200~Dy\rqd\x1b[201~\r").wait_for("Dy qd*");
}

#[test]
fn two_explorers_keep_each_others_work() {
    let home = tempdir().unwrap();
    let mut first = Session::explorer(home.path(), "");
    first.press("l").wait_until("a draft", |_| has_draft_with(home.path(), "910"));
    let mut second = Session::explorer(home.path(), "");
    second.wait_for("$900,000").press("hs").wait_for("Saved to");
    assert!(second.press("q").wait_for_exit().success());
    assert!(has_draft_with(home.path(), "910"));
    first.press("s").wait_for("Keep both").press("c").wait_for("Saved to");
    assert!(paper(home.path()).contains("890"));
    let copy = fs::read_to_string(library(home.path()).join("paper-baseline-mine.toml"));
    assert!(copy.unwrap().contains("910"));
}

#[test]
fn a_full_disk_leaves_the_file_whole_and_keeps_the_edit() {
    let home = tempdir().unwrap();
    assert!(Session::explorer(home.path(), "").press("q").wait_for_exit().success());
    let before = paper(home.path());
    // A limit on file size fails a write as a full disk does, even for root.
    let mut session = Session::shell(home.path(), "ulimit -f 0; exec headspend");
    session.wait_for("q quit").press("ls").wait_for("Saving failed");
    session.press("\x1b").wait_for("q quit").wait_for("$910,000");
    session.press("\x03").wait_for("Discard the edits");
    assert_eq!(paper(home.path()), before);
    assert_eq!(fs::read_dir(library(home.path())).unwrap().count(), 8, "no stray file");
}

#[test]
fn it_starts_with_no_writable_home() {
    let folder = tempdir().unwrap();
    let mut session = Session::explorer(folder.path(), "HOME=/dev/null");
    session.wait_for("Showing the examples").wait_for("41 engineers");
    session.press("ls").wait_for("Saving failed");
}

/// The team, with one what-if that is not saved, in Compare against that what-if.
fn comparing(home: &Path) -> Session {
    let mut session = Session::explorer(home, "");
    session.press("T120\r225k/yr\r96k\r29.5M/yr\r12\r\rs").wait_for("Saved to");
    session.press("c\x1b[B\rB").wait_for("$2.61M in B");
    session
}

#[test]
fn a_start_picks_up_the_comparison_after_any_way_out() {
    for way_out in ["qk", "\x03", ""] {
        let home = tempdir().unwrap();
        let mut session = comparing(home.path());
        if way_out.is_empty() { session.hang_up() } else { session.press(way_out) }.wait_for_exit();
        let mut next = Session::explorer(home.path(), "");
        next.wait_for("$2.61M in B").wait_for("└Prices ha…*").wait_for("> Our team");
    }
}

#[test]
fn marks_come_back_less_what_has_gone_and_damaged_state_is_ignored() {
    let home = tempdir().unwrap();
    assert!(comparing(home.path()).press("qd").wait_for_exit().success());
    let mut session = Session::explorer(home.path(), "");
    assert!(!session.wait_for("> Our team").screen().contents().contains("Prices ha"));
    session.press("q").wait_for_exit();

    let mut session = Session::shell(home.path(), "exec headspend volatile startup paper");
    session.wait_for("B Small startup").press("q").wait_for_exit();
    fs::remove_file(library(home.path()).join("startup.toml")).unwrap();
    let mut session = Session::explorer(home.path(), "");
    session.wait_for(">+Volatile").wait_for("B Paper").press("q").wait_for_exit();

    for place in fs::read_dir(home.path().join(".local/state/headspend/places")).unwrap() {
        fs::write(place.unwrap().path(), "{\"marks\": 7").unwrap();
    }
    Session::explorer(home.path(), "").wait_for("Our team: The decision");
}
