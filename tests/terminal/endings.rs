//! However the explorer ends, it is gone, the terminal is as it was, and the edit is kept.

use std::path::Path;

use rustix::process::{Pid, Signal, kill_process};
use tempfile::tempdir;

use crate::session::Session;
use crate::{has_draft_with, paper};

fn edited(home: &Path, script: &str) -> Session {
    let mut session = Session::shell(home, script);
    session.wait_for("q quit").press("l").wait_for("$910,000");
    session
}

#[track_caller]
fn assert_recovered(home: &Path) {
    assert!(!paper(home).contains("910"), "a draft must not touch the file");
    Session::explorer(home, "").wait_for("Recovered").wait_for("$910,000").wait_for("unsaved");
}

#[test]
fn a_dropped_connection_with_or_without_a_signal() {
    // With a shell that ignores the hangup in between, no signal ever comes.
    for script in ["exec headspend", "trap '' HUP; exec headspend", "trap '' HUP; headspend; true"]
    {
        let home = tempdir().unwrap();
        edited(home.path(), script).hang_up().wait_for_exit();
        assert_recovered(home.path());
    }
}

#[test]
fn a_signal() {
    for (signal, code) in [(Signal::TERM, 143), (Signal::INT, 130), (Signal::HUP, 129)] {
        let home = tempdir().unwrap();
        let mut session = edited(home.path(), "exec headspend");
        assert_eq!(session.signal(signal).wait_for_exit().code(), Some(code));
        session.assert_restored();
        assert_recovered(home.path());
    }
}

#[test]
fn a_kill_that_cannot_be_caught() {
    let home = tempdir().unwrap();
    let mut session = edited(home.path(), "exec headspend");
    session.wait_until("a draft", |_| has_draft_with(home.path(), "910"));
    session.signal(Signal::KILL).wait_for_exit();
    assert_recovered(home.path());
}

#[test]
#[cfg(debug_assertions)]
fn a_panic() {
    let home = tempdir().unwrap();
    let mut session = edited(home.path(), "exec env HEADSPEND_TEST_PANIC=1 headspend");
    assert_eq!(session.press("\x10").wait_for_exit().code(), Some(101));
    session.wait_for("a panic, as asked for").assert_restored();
    assert_recovered(home.path());
}

#[test]
fn control_c() {
    let home = tempdir().unwrap();
    let mut session = edited(home.path(), "exec headspend");
    assert!(session.press("\x03").wait_for_exit().success());
    session.wait_for("kept as drafts").assert_restored();
    assert_recovered(home.path());
}

#[test]
fn discarding_on_the_way_out_leaves_no_draft() {
    let home = tempdir().unwrap();
    let mut session = edited(home.path(), "exec headspend");
    session.wait_until("a draft", |_| has_draft_with(home.path(), "910"));
    assert!(session.press("qd").wait_for_exit().success());
    assert!(!has_draft_with(home.path(), ""));
}

#[test]
fn control_z_gives_the_shell_back_until_fg() {
    let home = tempdir().unwrap();
    let mut session = Session::shell(home.path(), "exec sh -i");
    session.wait_for("prompt>").press("headspend\n").wait_for("q quit");
    session.press("l").wait_for("$910,000").press("\x1a").wait_for("Stopped");
    assert!(!session.screen().alternate_screen());
    session.press("echo $((6*7))\n").wait_for("42").press("fg\n").wait_for("$910,000");
    session.press("l").wait_for("$920,000");
}

#[test]
fn a_stop_signal_from_another_shell_gives_the_shell_back_until_fg() {
    let home = tempdir().unwrap();
    let mut session = Session::shell(home.path(), "exec sh -i");
    session
        .wait_for("prompt>")
        .press("sh -c 'echo $$ >pid; exec headspend paper'\n")
        .wait_for("q quit");
    let pid = std::fs::read_to_string(home.path().join("pid")).unwrap();
    kill_process(Pid::from_raw(pid.trim().parse().unwrap()).unwrap(), Signal::TSTP).unwrap();
    session.wait_for("Stopped").assert_restored();
    session.press("fg\n").wait_for("$900,000").press("l").wait_for("$910,000");
}

#[test]
fn a_stop_signal_is_passed_over_where_no_shell_could_continue_the_job() {
    let home = tempdir().unwrap();
    let mut session = edited(home.path(), "exec headspend");
    let drawn = session.frames();
    session.signal(Signal::TSTP).wait_until("drawn again", |it| it.frames() > drawn);
    session.press("l").wait_for("$920,000");
}
