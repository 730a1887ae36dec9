//! Finds an input by part of its name or by the paper's symbol, and goes to it with each key.

use super::dialog::{Dialog, Flow, Place, Sheet};
use crate::report::{Line, Room, Tone};
use crate::scenario::Key;
use crate::tui::field::Field;
use crate::tui::focus::Pane;
use crate::tui::input::Input;
use crate::tui::state::State;

pub(in crate::tui) struct Find {
    field: Field,
    /// A place among the matches.
    chosen: usize,
    /// The input that was selected before, which Esc goes back to.
    start: Key,
}

impl Find {
    pub(in crate::tui) fn new(state: &mut State) -> Self {
        (state.focus, state.is_zoomed) = (Pane::Parameters, false);
        Self { field: Field::default(), chosen: 0, start: state.key }
    }

    /// A whole name comes first, then the start of one, of a word in one, and any other part.
    fn matches(&self) -> Vec<Key> {
        let wanted = plain(self.field.text());
        let closeness = |name: String| match name.find(&wanted)? {
            _ if name == wanted => Some(0),
            0 => Some(1),
            at if name[..at].ends_with(' ') => Some(2),
            _ => Some(3),
        };
        let ranked = |key: Key| Some((names(key).filter_map(closeness).min()?, key));
        let mut found: Vec<_> =
            Key::on_screen().filter(|_| !wanted.is_empty()).filter_map(ranked).collect();
        found.sort_by_key(|(rank, _)| *rank);
        found.into_iter().map(|(_, key)| key).collect()
    }
}

fn names(key: Key) -> impl Iterator<Item = String> {
    // Today's tokens show as money in the same row.
    let twin = if key == Key::CurrentTokens { Key::CurrentSpend } else { key };
    let own = [key.name(), key.label(), key.spec().symbol, twin.name(), twin.label()];
    own.into_iter().chain(key.spec().aliases.iter().copied()).map(plain)
}

/// So that `\Gamma_1`, as the paper's source has it, is `gamma 1`.
fn plain(text: &str) -> String {
    text.trim().trim_start_matches('\\').to_lowercase().replace(['_', '-', '–'], " ")
}

impl Dialog for Find {
    fn handle_input(&mut self, input: &Input, state: &mut State) -> Flow {
        match input {
            Input::Esc => {
                state.key = self.start;
                return Flow::Close;
            }
            Input::Enter => {
                state.shows_internals |= state.key.row().is_internal();
                return Flow::Close;
            }
            Input::Down | Input::Tab => self.chosen += 1,
            Input::Up | Input::BackTab => self.chosen += self.matches().len().saturating_sub(1),
            _ => {
                self.field.handle_input(input);
                self.chosen = 0;
            }
        }
        let matches = self.matches();
        self.chosen %= matches.len().max(1);
        state.key = matches.get(self.chosen).copied().unwrap_or(self.start);
        Flow::Stay
    }

    fn place(&self) -> Place {
        Place::HelpLines
    }

    fn sheet(&self, state: &State, room: Room) -> Sheet {
        let status = match self.matches().len() {
            _ if self.field.text().is_empty() => {
                "Type part of its name, or the paper's word or symbol.".to_owned()
            }
            0 => "No input has that in its name.".to_owned(),
            count => format!("{} of {count}: {}", self.chosen + 1, state.key.label()),
        };
        let field = self.field.lines(room.width.saturating_sub(15), 1, true, room.glyphs);
        let line = |field| {
            Line::new("Find an input: ", Tone::Accent)
                .then(field)
                .and(format!("  {status}"), Tone::Dim)
        };
        let head = field.into_iter().map(line).collect();
        let keys = vec![("↑↓", "other matches"), ("Enter", "go"), ("Esc", "cancel")];
        Sheet { head, keys, ..Sheet::default() }
    }
}
