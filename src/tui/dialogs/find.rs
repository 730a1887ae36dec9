//! Finds an input by part of its name, and goes to it with each key.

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

    /// By label or by key. A whole name comes before a part of one.
    fn matches(&self) -> Vec<Key> {
        let plain = |text: &str| text.trim().to_lowercase().replace('_', " ");
        let wanted = plain(self.field.text());
        let names = |key: Key| {
            let alias = if key == Key::CurrentTokens { Key::CurrentSpend } else { key };
            let yearly = if key == Key::Budget { "yearly budget" } else { "" };
            [key.name(), key.label(), alias.name(), alias.label(), yearly].map(plain)
        };
        let has_it =
            |key: &Key| !wanted.is_empty() && names(*key).iter().any(|it| it.contains(&wanted));
        let mut keys: Vec<Key> = Key::on_screen().filter(has_it).collect();
        keys.sort_by_key(|key| !names(*key).contains(&wanted));
        keys
    }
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

    fn sheet(&self, _: &State, room: Room) -> Sheet {
        let status = match self.matches().len() {
            _ if self.field.text().is_empty() => "Type part of its name.".to_owned(),
            0 => "No input has that in its name.".to_owned(),
            count => format!("{} of {count}", self.chosen + 1),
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
