//! What the user sends.

/// A key press, or pasted text.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Input {
    Char(char),
    Ctrl(char),
    Enter,
    Esc,
    Tab,
    BackTab,
    Backspace,
    Delete,
    Up,
    Down,
    Left,
    Right,
    WordLeft,
    WordRight,
    WordBackspace,
    Home,
    End,
    PageUp,
    PageDown,
    Paste(String),
}
