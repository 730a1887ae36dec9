//! What every dialog does, and what it shows.

use crate::report::{Line, Page, Room};
use crate::tui::input::Input;
use crate::tui::state::State;

/// What becomes of the open dialog, if there is one.
#[must_use]
pub(in crate::tui) enum Flow {
    Stay,
    Close,
    /// It closes, and the key does what it would have done without it.
    Pass,
    /// Another takes its place.
    Open(Box<dyn Dialog>),
}

impl Flow {
    pub(in crate::tui) fn open(dialog: impl Dialog + 'static) -> Self {
        Self::Open(Box::new(dialog))
    }
}

pub(in crate::tui) trait Dialog {
    fn handle_input(&mut self, input: &Input, state: &mut State) -> Flow;

    /// Catches up with its workers, before each screen.
    fn update(&mut self, _state: &mut State) -> Flow {
        Flow::Stay
    }

    /// Whether it is finishing what Enter asked for. Keys typed ahead then wait, but for Esc.
    fn is_busy(&self) -> bool {
        false
    }

    fn place(&self) -> Place {
        Place::Centre
    }

    fn sheet(&self, state: &State, room: Room) -> Sheet;
}

/// What a dialog shows.
#[derive(Default)]
pub(in crate::tui) struct Sheet {
    /// Fields, which never scroll out of sight.
    pub(in crate::tui) head: Vec<Line>,
    /// The title, and whatever is said below the fields.
    pub(in crate::tui) page: Page,
    pub(in crate::tui) keys: Vec<(&'static str, &'static str)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::tui) enum Place {
    Centre,
    /// The field takes the selected parameter's row, and the page the help lines.
    ParameterRow,
    /// The field and the page take the help lines, and hide nothing.
    HelpLines,
}

/// Scrolls the dialog's page, if the key is one that does.
pub(super) fn scroll(input: &Input, state: &mut State) -> bool {
    let lines = match input {
        Input::Up | Input::Char('k') => -1,
        Input::Down | Input::Char('j') => 1,
        Input::Char(' ') => 8,
        Input::Home => -10_000,
        Input::End => 10_000,
        _ => return false,
    };
    state.dialog_scroll.by(lines);
    true
}
