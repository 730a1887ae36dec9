use tempfile::tempdir;
use vt100::Color;

use crate::session::Session;

fn has_braille(session: &Session) -> bool {
    session.screen().contents().contains(|c| ('⠁'..='⣿').contains(&c))
}

fn cells(session: &Session) -> impl Iterator<Item = &vt100::Cell> {
    (0..24)
        .flat_map(move |row| (0..80).filter_map(move |column| session.screen().cell(row, column)))
}

#[test]
fn the_locale_and_the_terminal_choose_the_glyphs() {
    let home = tempdir().unwrap();
    assert!(has_braille(&Session::explorer(home.path(), "")));
    assert!(Session::explorer(home.path(), "LANG=C").bytes.is_ascii());
    let console = Session::explorer(home.path(), "TERM=linux");
    assert!(!has_braille(&console) && console.screen().contents().contains('▀'));
}

#[test]
fn a_key_chooses_the_glyphs_for_good_and_a_flag_for_one_run() {
    let home = tempdir().unwrap();
    assert!(Session::explorer(home.path(), "").press("bbq").wait_for_exit().success());
    assert!(Session::explorer(home.path(), "").bytes.is_ascii());
    assert!(has_braille(
        Session::shell(home.path(), "exec headspend --glyphs braille").wait_for("q quit")
    ));
}

#[test]
fn the_users_own_background_and_palette_are_kept() {
    let home = tempdir().unwrap();
    let session = Session::explorer(home.path(), "");
    assert!(cells(&session).all(|cell| cell.bgcolor() == Color::Default));
    assert!(
        cells(&session).all(|cell| matches!(cell.fgcolor(), Color::Default | Color::Idx(..16)))
    );

    let plain = Session::explorer(home.path(), "NO_COLOR=1");
    assert!(cells(&plain).all(|cell| cell.fgcolor() == Color::Default));
    let reversed: String =
        cells(&plain).filter(|cell| cell.inverse()).map(|it| it.contents()).collect();
    assert!(reversed.contains("> Monthly budget"));
}

#[test]
fn control_l_repaints_and_a_new_size_is_followed() {
    let home = tempdir().unwrap();
    let mut session = Session::explorer(home.path(), "");
    session.scribble("\x1b[2J").press("\x0c").wait_for("41 engineers");
    session.resize(20, 5).wait_for("Too small").resize(200, 50).wait_for("The working");
}

#[test]
fn an_adjustment_sends_at_most_4_kb_and_a_key_that_does_nothing_sends_none() {
    let home = tempdir().unwrap();
    let mut session = Session::explorer(home.path(), "");
    session.resize(120, 36).wait_for("Seat fee");
    session.wait_until("drawn", |session| has_braille(session) && !session.listen());
    for budget in 91..=99 {
        let (bytes, frames) = (session.bytes.len(), session.frames());
        session.press("~l").wait_for(&format!("${budget}0,000"));
        session.wait_until("drawn", |session| session.frames() > frames && !session.listen());
        assert!(session.bytes.len() - bytes <= 4000, "{}", session.bytes.len() - bytes);
    }
    // A key clears any notice, and the list's plans come late on a busy machine. Both draw.
    session.press("~").wait_until("settled", |session| {
        let screen = session.screen().contents();
        !screen.contains("…│") && !screen.contains("only because")
    });
    session.wait_until("quiet", |session| (0..10).all(|_| !session.listen()));
    let bytes = session.bytes.len();
    session.press("~y").wait_until("copied", |session| session.bytes.len() > bytes);
    assert!(session.bytes[bytes..].starts_with(b"\x1b]52;c;"));
}

#[test]
fn frames_do_not_pile_up_behind_a_slow_link() {
    let home = tempdir().unwrap();
    let mut session = Session::explorer(home.path(), "");
    session.press("l").wait_for("$910,000").wait_until("quiet", |session| !session.listen());
    let frames = session.frames();
    session.is_lagging = true;
    for _ in 0..8 {
        session.press("l").listen();
    }
    session.is_lagging = false;
    session.wait_for("$990,000");
    assert!(session.frames() - frames <= 5, "{} frames", session.frames() - frames);
}
