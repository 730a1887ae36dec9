//! Bytes from the terminal, as keys.
//!
//! crossterm's reader spins for ever once the terminal is gone, and hides the receipts that pace
//! the frames, so the few sequences that the explorer needs are read here.

use std::io;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;

use super::Event;
use crate::tui::input::Input;

const ESC: u8 = 0x1b;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";
/// How long an Esc waits to see whether it starts a sequence, and a started sequence for its end.
const ESC_WAIT: Timespec = Timespec { tv_sec: 0, tv_nsec: 30_000_000 };
const SEQUENCE_WAIT: Timespec = Timespec { tv_sec: 1, tv_nsec: 0 };
/// A paste that stalls on a slow link must not have its rest taken for commands.
const PASTE_WAIT: Timespec = Timespec { tv_sec: 10, tv_nsec: 0 };

/// Reads until the terminal is gone.
pub(super) fn read(mut deliver: impl FnMut(Event)) {
    let (stdin, mut pending, mut chunk) = (io::stdin(), Vec::new(), vec![0; 1 << 16]);
    loop {
        let wait = match pending.as_slice() {
            [] => None,
            [ESC] | [0x80..=0xff, ..] => Some(&ESC_WAIT),
            bytes => {
                Some(if bytes.starts_with(PASTE_START) { &PASTE_WAIT } else { &SEQUENCE_WAIT })
            }
        };
        let has_paused = match poll(&mut [PollFd::new(&stdin, PollFlags::IN)], wait) {
            Ok(ready) => ready == 0,
            Err(Errno::INTR) => continue,
            Err(_) => return,
        };
        if !has_paused {
            match rustix::io::read(&stdin, &mut chunk[..]) {
                Err(Errno::INTR | Errno::AGAIN) => continue,
                Ok(0) | Err(_) => return,
                Ok(count) => pending.extend(&chunk[..count]),
            }
        }
        let mut used = 0;
        while let Some((event, length)) = parse(&pending[used..], has_paused) {
            used += length;
            event.into_iter().for_each(&mut deliver);
        }
        pending.drain(..used);
    }
}

/// What `bytes` start with, and its length. `None` when more must come, unless nothing more will.
fn parse(bytes: &[u8], is_complete: bool) -> Option<(Option<Event>, usize)> {
    let key = |input: Input, length: usize| Some((Some(Event::Input(input)), length));
    if let Some(text) = bytes.strip_prefix(PASTE_START) {
        let end = memchr::memmem::find(text, PASTE_END).or(is_complete.then_some(text.len()))?;
        let length = (PASTE_START.len() + end + PASTE_END.len()).min(bytes.len());
        return key(Input::Paste(String::from_utf8_lossy(&text[..end]).into_owned()), length);
    }
    match *bytes {
        [] => None,
        // The Linux console's function keys.
        [ESC, b'[', b'[', _, ..] => Some((None, 4)),
        [ESC, b'[' | b'O', ref rest @ ..] => {
            match rest.iter().position(|byte| !(0x20..0x40).contains(byte)) {
                Some(end) => Some((sequence(&rest[..end], rest[end]), end + 3)),
                None => is_complete.then_some((None, bytes.len())),
            }
        }
        [ESC] if !is_complete => None,
        [ESC, ..] => key(Input::Esc, 1),
        [b'\r', b'\n', ..] => key(Input::Enter, 2),
        [b'\r' | b'\n', ..] => key(Input::Enter, 1),
        [b'\t', ..] => key(Input::Tab, 1),
        [0x08 | 0x7f, ..] => key(Input::Backspace, 1),
        [byte @ ..0x20, ..] => key(Input::Ctrl(char::from(byte | 0x60)), 1),
        [byte, ..] => {
            let start = &bytes[..bytes.len().min(4)];
            let is_cut_short =
                std::str::from_utf8(start).is_err_and(|error| error.error_len().is_none());
            match start.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next()) {
                Some(c) => key(Input::Char(c), c.len_utf8()),
                None if is_cut_short && !is_complete => None,
                // A terminal in a Latin-1 locale.
                None => key(Input::Char(char::from(byte)), 1),
            }
        }
    }
}

fn sequence(parameters: &[u8], last: u8) -> Option<Event> {
    let first = parameters.split(|byte| *byte == b';').next().unwrap_or_default();
    Some(Event::Input(match (last, first) {
        (b'n', _) => return Some(Event::Receipt),
        (b'A', _) => Input::Up,
        (b'B', _) => Input::Down,
        (b'C', _) => Input::Right,
        (b'D', _) => Input::Left,
        (b'Z', _) => Input::BackTab,
        (b'M', b"") => Input::Enter,
        (b'H', _) | (b'~', b"1" | b"7") => Input::Home,
        (b'F', _) | (b'~', b"4" | b"8") => Input::End,
        (b'~', b"3") => Input::Delete,
        (b'~', b"5") => Input::PageUp,
        (b'~', b"6") => Input::PageDown,
        _ => return None,
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn events(mut bytes: &[u8], is_complete: bool) -> Vec<Event> {
        let mut events = Vec::new();
        while let Some((event, length)) = parse(bytes, is_complete) {
            events.extend(event);
            bytes = &bytes[length..];
        }
        events
    }

    #[test]
    fn the_keys_of_xterm_putty_and_the_console_are_understood() {
        let bytes = "\x1b[A\x1bOB\x1b[1;2C\x1b[1~\x1b[Z\x08\x12é\r\n\x1bq\x1b[[A\x1b[15~\x1b[200~q\x1b\r\x1b[201~".as_bytes();
        use Input::*;
        let keys = [
            Up,
            Down,
            Right,
            Home,
            BackTab,
            Backspace,
            Ctrl('r'),
            Char('é'),
            Enter,
            Esc,
            Char('q'),
            Paste("q\x1b\r".into()),
        ];
        assert_eq!(events(bytes, false), keys.map(Event::Input));
        assert_eq!(
            events(b"\x1b[0n\xe9a", false),
            [Event::Receipt, Event::Input(Char('é')), Event::Input(Char('a'))]
        );
    }

    #[test]
    fn half_a_sequence_waits_for_the_rest() {
        for half in [&b"\x1b"[..], b"\x1b[", b"\x1b[1;", b"\xc3", b"\x1b[200~Dy"] {
            assert_eq!(events(half, false), []);
        }
        assert_eq!(events(b"\x1b", true), [Event::Input(Input::Esc)]);
    }
}
