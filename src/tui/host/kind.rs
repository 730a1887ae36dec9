//! What the environment says that this terminal can do.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

/// GNU screen spills a longer string onto the screen.
const SCREEN_PIECE: usize = 76;

fn variable(name: &str) -> String {
    std::env::var_os(name).unwrap_or_default().to_string_lossy().into_owned()
}

pub(crate) fn is_dumb() -> bool {
    variable("TERM") == "dumb"
}

pub(super) fn has_colour() -> bool {
    let terminal = variable("TERM");
    let is_mono = terminal.starts_with("vt")
        && terminal[2..].starts_with(|c: char| c.is_ascii_digit())
        || terminal.ends_with("-mono");
    variable("NO_COLOR").is_empty() && !is_mono
}

/// Asks the user's own terminal to put `text` on the clipboard, by OSC 52.
pub(super) fn copy_request(text: &str) -> Vec<u8> {
    let request = format!("\x1b]52;c;{}\x07", STANDARD.encode(text)).into_bytes();
    let may_be_screen = !variable("STY").is_empty() || variable("TERM").starts_with("screen");
    if !may_be_screen || !variable("TMUX").is_empty() {
        return request;
    }
    // screen does not know the request, but hands on whatever is wrapped like this.
    request.chunks(SCREEN_PIECE).flat_map(|piece| [b"\x1bP", piece, b"\x1b\\"].concat()).collect()
}
