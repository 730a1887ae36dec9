//! What the event loop waits for.

use crate::tui::input::Input;

#[derive(Debug, PartialEq)]
pub(super) enum Event {
    Input(Input),
    /// Whether an Esc has come that is probably the key, but may yet start a sequence.
    LikelyEsc(bool),
    /// The terminal has drawn a frame.
    Receipt,
    /// Finished work, or a new size.
    Changed,
    Resume,
    DraftsFailed(String),
    /// A signal, or a terminal that has gone.
    End(i32),
}
