//! A key does what was pressed, however the link or the terminal delivers it.

use std::fs;
use std::thread::sleep;
use std::time::Duration;

use tempfile::tempdir;

use crate::session::Session;
use crate::{has_draft_with, library, paper};

/// Sends `sequence` in two parts, with a slow link's pause after its first byte.
fn cut<'a>(session: &'a mut Session, sequence: &str) -> &'a mut Session {
    session.wait_until("quiet", |session| !session.listen()).press(&sequence[..1]);
    sleep(Duration::from_millis(60));
    session.press(&sequence[1..])
}

#[test]
fn a_sequence_that_is_cut_is_still_one_key() {
    let home = tempdir().unwrap();
    let mut session = Session::explorer(home.path(), "");
    cut(&mut session, "\x1b[D").wait_for("$890,000").press("\r95");
    cut(&mut session, "\x1b[0n").press("0k\r").wait_for("$950,000");
    session.press("r").wait_for("Rename").press("\x1b");
    session.wait_until("closed", |session| !session.screen().contents().contains("Rename"));
}

#[test]
fn the_keypad_types_and_alt_edits_by_word() {
    let home = tempdir().unwrap();
    let mut session = Session::explorer(home.path(), "");
    session.press("\r\x1bOq\x1bOn\x1bOum\x1bOM").wait_for("$1,500,000");
    session.press("rBig bad plan\x1b\x7f\x1bb\x1bqnew \x1bfteam\r").wait_for("Big new bad team");
}

#[test]
fn replies_and_reports_are_ignored_and_another_layout_gets_a_hint() {
    let home = tempdir().unwrap();
    let mut session = Session::explorer(home.path(), "");
    session
        .press("\x1b]11;rgb:0/0/0\x1b\\\x1bP>|tmux r\x1b\\\x1b[M \r!\x1b[8$l")
        .wait_for("$910,000");
    session.press("й").wait_for("Latin layout");
}

#[test]
fn a_terminal_that_stops_answering_is_not_asked_again() {
    let home = tempdir().unwrap();
    let mut session = Session::explorer(home.path(), "");
    session.wait_until("quiet", |session| !session.listen()).is_lagging = true;
    let asked = session.frames();
    // Keys keep coming, so only a fixed deadline lets a frame through.
    session.wait_until("drawn", |session| {
        sleep(Duration::from_millis(100));
        session.press("l").screen().contents().contains("$1,")
    });
    session.press("\r7M\r").wait_for("$7,000,000");
    assert!(session.frames() - asked <= 2);
}

#[test]
fn quitting_at_once_leaves_no_reply_for_the_shell() {
    let home = tempdir().unwrap();
    let mut session = Session::shell(
        home.path(),
        "headspend paper; echo ENDED; read line; echo \"got ${#line}.\"",
    );
    session.is_lagging = true;
    session.wait_until("asked", |session| session.frames() > 0).press("q");
    sleep(Duration::from_millis(300));
    session.is_lagging = false;
    session.wait_for("ENDED").press("\r").wait_for("got 0.");
}

#[test]
fn screen_gets_a_copy_in_pieces_and_a_cleared_frame() {
    let home = tempdir().unwrap();
    let mut session = Session::explorer(home.path(), "TERM=screen STY=1");
    session.press("y").wait_for("Asked your terminal").press("q").wait_for_exit();
    let sent = String::from_utf8_lossy(&session.bytes);
    assert!(sent.contains("\x1bP\x1b]52;c;") && sent.contains("\x1b\\\x1bP"));
    assert!(sent.contains("\x1b[1;1H\x1b[J"));
}

#[test]
fn a_dumb_terminal_is_sent_to_the_commands_and_a_vt100_gets_no_colour() {
    let home = tempdir().unwrap();
    Session::shell(home.path(), "TERM=dumb headspend; cat").wait_for("TERM is dumb");
    let session = Session::explorer(home.path(), "TERM=vt100");
    assert!(!String::from_utf8_lossy(&session.bytes).contains("38;5;"));
}

#[test]
fn a_file_that_does_not_read_comes_back_byte_for_byte_or_the_undo_waits() {
    let home = tempdir().unwrap();
    fs::create_dir_all(library(home.path())).unwrap();
    let (path, bytes) = (library(home.path()).join("huge.toml"), vec![0xfe; 2 << 20]);
    fs::write(&path, &bytes).unwrap();
    let mut session = Session::explorer(home.path(), "");
    session.press("/huge\rDy").wait_for("u brings it back");
    fs::write(&path, "another").unwrap();
    session.press("u").wait_for("Left as it is");
    fs::remove_file(&path).unwrap();
    session.press("u").wait_for("Undone: deleting huge");
    assert!(fs::read(&path).unwrap() == bytes);
}

#[test]
fn saving_writes_a_file_that_was_removed_from_outside() {
    let home = tempdir().unwrap();
    let mut session = Session::explorer(home.path(), "");
    fs::remove_file(library(home.path()).join("paper.toml")).unwrap();
    session.press("s").wait_for("Saved to");
    assert!(paper(home.path()).contains("Paper baseline"));
}

#[test]
fn what_set_changes_is_kept_out_of_drafts() {
    let home = tempdir().unwrap();
    let mut session = Session::shell(home.path(), "exec headspend paper --set salary=+777");
    session
        .wait_for("$15,777")
        .press("\r1234567\r")
        .wait_for("$1,234,567")
        .press("\x03")
        .wait_for_exit();
    assert!(has_draft_with(home.path(), "234") && !has_draft_with(home.path(), "15777"));
    Session::explorer(home.path(), "").wait_for("$1,234,567").wait_for("$15,000");
}

#[test]
fn a_copy_asks_for_its_name_and_an_old_what_if_is_no_column() {
    let home = tempdir().unwrap();
    let mut session = Session::explorer(home.path(), "");
    session.resize(200, 50).press("dsales\r").wait_for("sales*");
    assert!(!library(home.path()).join("sales.toml").exists());
    session.press("cfirst\r/hiring\rcsecond\r").wait_for("editing a copy");
    session.wait_until("compared", |session| {
        session.screen().contents().matches("second").count() > 2
    });
    assert_eq!(session.screen().contents().matches("first").count(), 1);
}
