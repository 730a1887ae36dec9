//! Bytes from the terminal, as keys: a state machine over every kind of escape sequence.
//!
//! The parser crates follow ECMA-48, which is about output. Input breaks it in five ways: a lone
//! Esc, Alt keys, rxvt's `$`, the console's `[[A`, and the raw bytes of old mouse reports.

use std::time::Duration;

use super::event::Event;
use crate::tui::input::Input;

const ESC: u8 = 0x1b;
const BELL: u8 = 0x07;
const PASTE_END: &[u8] = b"\x1b[201~";
/// No key has longer parameters than this, so further bytes are dropped.
const MOST_PARAMETERS: usize = 32;
/// After this pause an Esc is probably the Esc key, so the screen may hide its dialog.
const BRIEF_PAUSE: Duration = Duration::from_millis(30);
/// A slow link may cut a sequence for 300 ms, so only after this much more is an Esc acted on.
const LINK_PAUSE: Duration = Duration::from_millis(370);
/// How long a string, or the start of a sequence that may be an Alt key, waits for its rest.
const LONG_PAUSE: Duration = Duration::from_millis(1500);
/// A paste that stalls on a slow link must not have its rest taken for commands.
const PASTE_PAUSE: Duration = Duration::from_secs(10);

#[derive(Default)]
enum State {
    #[default]
    Ground,
    /// A line feed that follows is the same Enter.
    AfterReturn,
    Character(Vec<u8>),
    /// `is_late` once a brief pause has passed.
    Escape {
        is_late: bool,
    },
    /// After `ESC ]`, `ESC P` or `ESC _`, which start a string or are an Alt key.
    MaybeString {
        start: u8,
        is_late: bool,
    },
    /// A reply, up to a bell or `ESC \`.
    String,
    StringEnd,
    /// After `ESC [`, or after `ESC O` if `is_keypad`.
    Sequence {
        parameters: Vec<u8>,
        is_keypad: bool,
    },
    /// This many more bytes are to be ignored.
    Skip(u8),
    Paste(Vec<u8>),
}

#[derive(Default)]
pub(super) struct Parser {
    state: State,
    pub(super) events: Vec<Event>,
}

impl Parser {
    /// How long a silence must last before [`Parser::pause`] is told of it.
    pub(super) fn timeout(&self) -> Option<Duration> {
        match &self.state {
            State::Ground => None,
            State::Escape { is_late: false } => Some(BRIEF_PAUSE),
            State::Escape { .. } | State::AfterReturn | State::Character(_) => Some(LINK_PAUSE),
            State::MaybeString { .. } => Some(LINK_PAUSE),
            // No single key sends this start, so wait for the end, which must not be read as a key.
            State::Sequence { parameters, .. } if !parameters.is_empty() => None,
            State::Sequence { .. } | State::String | State::StringEnd | State::Skip(_) => {
                Some(LONG_PAUSE)
            }
            State::Paste(_) => Some(PASTE_PAUSE),
        }
    }

    pub(super) fn pause(&mut self) {
        match std::mem::take(&mut self.state) {
            State::Escape { is_late: false } => {
                self.state = State::Escape { is_late: true };
                self.events.push(Event::LikelyEsc(true));
            }
            State::Escape { .. } | State::MaybeString { is_late: true, .. } => self.key(Input::Esc),
            State::Character(bytes) => self.latin1(&bytes),
            State::Paste(text) => self.paste(&text),
            _ => {}
        }
    }

    pub(super) fn feed(&mut self, byte: u8) {
        match (std::mem::take(&mut self.state), byte) {
            (State::AfterReturn, b'\n') | (State::StringEnd, b'\\') | (State::String, BELL) => {}
            (State::Ground | State::AfterReturn, _) => self.start(byte),
            (State::Character(bytes), _) => self.character(bytes, byte),
            (State::Escape { is_late }, _) => self.escaped(byte, is_late),
            (State::StringEnd, _) => self.escaped(byte, false),
            (State::MaybeString { start, is_late }, _) => match (start, byte) {
                (b']', b'0'..=b'9')
                | (b'P', b'0'..=b'9' | b'>' | b'!' | b'+' | b'$' | b'=' | b'|')
                | (b'_', b'G') => {
                    self.state = State::String;
                }
                _ => {
                    self.events.extend(is_late.then_some(Event::Input(Input::Esc)));
                    self.start(byte);
                }
            },
            (State::String, ESC) => self.state = State::StringEnd,
            // Ctrl-C must work, whatever state a broken reply leaves.
            (State::String | State::Skip(_), 0x03) => self.start(byte),
            (State::String, _) => self.state = State::String,
            (State::Sequence { parameters, is_keypad }, _) => {
                self.sequence(parameters, is_keypad, byte)
            }
            (State::Skip(left @ 2..), _) => self.state = State::Skip(left - 1),
            (State::Skip(_), _) => {}
            (State::Paste(mut text), _) => {
                text.push(byte);
                match text.strip_suffix(PASTE_END) {
                    Some(text) => self.paste(text),
                    None => self.state = State::Paste(text),
                }
            }
        }
    }

    fn key(&mut self, input: Input) {
        self.events.push(Event::Input(input));
    }

    fn paste(&mut self, text: &[u8]) {
        self.key(Input::Paste(String::from_utf8_lossy(text).into_owned()));
    }

    fn start(&mut self, byte: u8) {
        match byte {
            ESC => self.state = State::Escape { is_late: false },
            b'\r' => {
                self.key(Input::Enter);
                self.state = State::AfterReturn;
            }
            b'\n' => self.key(Input::Enter),
            b'\t' => self.key(Input::Tab),
            0x08 | 0x7f => self.key(Input::Backspace),
            ..0x20 => self.key(Input::Ctrl(char::from(byte | 0x60))),
            _ => self.character(Vec::new(), byte),
        }
    }

    fn character(&mut self, mut bytes: Vec<u8>, byte: u8) {
        bytes.push(byte);
        match str::from_utf8(&bytes) {
            Ok(text) => {
                text.chars().filter(|c| !c.is_control()).for_each(|c| self.key(Input::Char(c)))
            }
            Err(error) if error.error_len().is_none() => self.state = State::Character(bytes),
            Err(_) if bytes.len() == 1 => self.latin1(&bytes),
            Err(_) => {
                self.latin1(&bytes[..bytes.len() - 1]);
                self.start(byte);
            }
        }
    }

    /// Reads bytes that are not UTF-8 as keys from a terminal in a Latin-1 locale.
    fn latin1(&mut self, bytes: &[u8]) {
        let letters = bytes.iter().map(|byte| char::from(*byte)).filter(|c| !c.is_control());
        letters.for_each(|c| self.key(Input::Char(c)));
    }

    fn escaped(&mut self, byte: u8, is_late: bool) {
        self.events.extend(is_late.then_some(Event::LikelyEsc(false)));
        match byte {
            b'[' | b'O' => {
                self.state = State::Sequence { parameters: Vec::new(), is_keypad: byte == b'O' }
            }
            b']' | b'P' | b'_' => self.state = State::MaybeString { start: byte, is_late },
            b'b' => self.key(Input::WordLeft),
            b'f' => self.key(Input::WordRight),
            0x08 | 0x7f => self.key(Input::WordBackspace),
            // Esc and then another key: it came too late to be an Alt key, or is Esc or Ctrl-C.
            _ if is_late || byte == ESC || byte == 0x03 => {
                self.key(Input::Esc);
                self.start(byte);
            }
            // Any other Alt key does nothing, with the rest of its character.
            0xc2..=0xf4 => self.state = State::Skip(byte.leading_ones() as u8 - 1),
            _ => {}
        }
    }

    fn sequence(&mut self, mut parameters: Vec<u8>, is_keypad: bool, byte: u8) {
        let is_rxvts_end = byte == b'$' && parameters.iter().all(u8::is_ascii_digit);
        match (parameters.as_slice(), byte) {
            (_, ..0x20 | 0x7f..) => self.start(byte),
            _ if is_rxvts_end => {}
            (_, ..0x40) => {
                parameters.extend((parameters.len() < MOST_PARAMETERS).then_some(byte));
                self.state = State::Sequence { parameters, is_keypad };
            }
            _ if is_keypad => self.events.extend(keypad(byte).or(key(b"", byte)).map(Event::Input)),
            // The Linux console's function keys, and an old mouse report.
            (b"", b'[') => self.state = State::Skip(1),
            (b"", b'M') => self.state = State::Skip(3),
            (b"200", b'~') => self.state = State::Paste(Vec::new()),
            (b"" | b"0" | b"3", b'n') => self.events.push(Event::Receipt),
            _ => self.events.extend(key(&parameters, byte).map(Event::Input)),
        }
    }
}

fn keypad(last: u8) -> Option<Input> {
    match last {
        b'M' => Some(Input::Enter),
        b'I' => Some(Input::Tab),
        b'X' => Some(Input::Char('=')),
        // `* + , - . /` and the digits, in the order of ASCII.
        b'j'..=b'y' => Some(Input::Char(char::from(last - 0x40))),
        _ => None,
    }
}

fn key(parameters: &[u8], last: u8) -> Option<Input> {
    let mut numbers = parameters.split(|byte| *byte == b';');
    let (first, modifier) = (numbers.next()?, numbers.next());
    Some(match (first, modifier, last) {
        // With Alt or Ctrl.
        (b"1", Some(b"3" | b"5"), b'D') => Input::WordLeft,
        (b"1", Some(b"3" | b"5"), b'C') => Input::WordRight,
        (_, Some(b"3" | b"4" | b"7" | b"8"), _) => return None,
        (b"" | b"1", _, b'A') => Input::Up,
        (b"" | b"1", _, b'B') => Input::Down,
        (b"" | b"1", _, b'C') => Input::Right,
        (b"" | b"1", _, b'D') => Input::Left,
        (b"" | b"1", _, b'Z') => Input::BackTab,
        (b"" | b"1", _, b'H') | (b"1" | b"7", _, b'~') => Input::Home,
        (b"" | b"1", _, b'F') | (b"4" | b"8", _, b'~') => Input::End,
        (b"3", _, b'~') => Input::Delete,
        (b"5", _, b'~') => Input::PageUp,
        (b"6", _, b'~') => Input::PageDown,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::Input::*;
    use super::*;

    /// Each piece comes after a silence of this many milliseconds.
    fn keys(pieces: &[(u64, &[u8])]) -> Vec<Input> {
        let mut parser = Parser::default();
        for (pause, bytes) in pieces.iter().chain(&[(60_000, &[][..])]) {
            let mut left = Duration::from_millis(*pause);
            while let Some(wait) = parser.timeout().filter(|wait| *wait <= left) {
                parser.pause();
                left -= wait;
            }
            bytes.iter().for_each(|byte| parser.feed(*byte));
        }
        let input = |event| match event {
            Event::Input(input) => Some(input),
            _ => None,
        };
        parser.events.into_iter().filter_map(input).collect()
    }

    fn known() -> Vec<(&'static [u8], Option<Input>)> {
        vec![
            (b"\x1b[A", Some(Up)),
            (b"\x1bOB", Some(Down)),
            (b"\x1b[1;2C", Some(Right)),
            (b"\x1b[D", Some(Left)),
            (b"\x1b[1~", Some(Home)),
            (b"\x1b[Z", Some(BackTab)),
            (b"\x08", Some(Backspace)),
            (b"\x12", Some(Ctrl('r'))),
            (b"D", Some(Char('D'))),
            ("é".as_bytes(), Some(Char('é'))),
            ("予".as_bytes(), Some(Char('予'))),
            (b"\r\n", Some(Enter)),
            (b"\x1bOM", Some(Enter)),
            (b"\x1bOn", Some(Char('.'))),
            (b"\x1bOp", Some(Char('0'))),
            (b"\x1bOy", Some(Char('9'))),
            (b"\x1bOj", Some(Char('*'))),
            (b"\x1bb", Some(WordLeft)),
            (b"\x1b[1;3C", Some(WordRight)),
            (b"\x1b\x7f", Some(WordBackspace)),
            (b"\x1b[200~q\x1b\r\x1b[201~", Some(Paste("q\x1b\r".into()))),
            (b"\x1b[0n", None),
            (b"\x1b[[A", None),
            (b"\x1b[15~", None),
            (b"\x1b[8$", None),
            (b"\x1b[M D!", None),
            (b"\x1b[<0;3;4M", None),
            (b"\x1b[?2004;1$y", None),
            (b"\x1b[?62;4c", None),
            (b"\x1b]11;rgb:00/00/00\x07", None),
            (b"\x1b]10;rgb:ff/ff/ff\x1b\\", None),
            (b"\x1bP>|tmux 3.4\x1b\\", None),
            (b"\x1b_Gi=1;OK\x1b\\", None),
        ]
    }

    #[test]
    fn however_a_stream_is_cut_the_same_keys_come_out() {
        let (known, random) = (known(), &mut Rng::with_seed(13));
        for _ in 0..3000 {
            let sent: Vec<_> = (0..8).map(|_| &known[random.usize(..known.len())]).collect();
            let stream: Vec<u8> = sent.iter().flat_map(|(bytes, _)| *bytes).copied().collect();
            let pause = |byte| (if random.bool() { random.u64(..=300) } else { 0 }, byte);
            let pieces: Vec<_> = stream.chunks(1).map(pause).collect();
            let wanted: Vec<_> = sent.iter().filter_map(|(_, key)| key.clone()).collect();
            assert_eq!(keys(&pieces), wanted, "{pieces:?}");
        }
    }

    #[test]
    fn esc_is_told_from_alt_by_the_pause() {
        assert_eq!(keys(&[(0, b"\x1b")]), [Esc]);
        assert_eq!(keys(&[(0, b"\x1b"), (100, b"q")]), [Esc, Char('q')]);
        assert_eq!(keys(&[(0, b"\x1b\x1b[0n")]), [Esc]);
        assert_eq!(keys(&[(0, "\x1bq\x1bD\x1bé\x1b]s".as_bytes())]), [Char('s')]);
    }

    #[test]
    fn latin_1_is_read_and_no_broken_reply_blocks_control_c() {
        assert_eq!(keys(&[(0, b"\xe9a\xe9")]), [Char('é'), Char('a'), Char('é')]);
        assert_eq!(keys(&[(0, b"\x1b]11;r\x03\x1b[1;\x03")]), [Ctrl('c'), Ctrl('c')]);
    }
}
