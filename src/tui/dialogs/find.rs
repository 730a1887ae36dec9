//! Finds an input by part of its name or by the paper's symbol, and goes to it with each key.

use super::dialog::{Dialog, Flow, Place, Sheet};
use crate::report::{Line, Room, Tone};
use crate::scenario::Key;
use crate::tui::field::Field;
use crate::tui::focus::Pane;
use crate::tui::input::Input;
use crate::tui::selection::{Selection, VendorTerm};
use crate::tui::state::State;

pub(in crate::tui) struct Find {
    field: Field,
    /// A place among the matches.
    chosen: usize,
    /// The input that was selected before, which Esc goes back to.
    start: Selection,
    start_key: Key,
}

impl Find {
    pub(in crate::tui) fn new(state: &mut State) -> Self {
        (state.focus, state.is_zoomed) = (Pane::Parameters, false);
        Self { field: Field::default(), chosen: 0, start: state.selection(), start_key: state.key }
    }

    /// A whole name comes first, then the start of one, of a word in one, and any other part.
    fn matches(&self, state: &State) -> Vec<Selection> {
        let wanted = plain(self.field.text());
        let closeness = |name: String| match name.find(&wanted)? {
            _ if name == wanted => Some(0),
            0 => Some(1),
            at if name[..at].ends_with(' ') => Some(2),
            _ => Some(3),
        };
        let ranked =
            |it: Selection| Some((names(&it).into_iter().filter_map(closeness).min()?, it));
        let vendors =
            state.workspace.scenario().into_iter().flat_map(|it| &it.parameters.year.vendors);
        let terms = vendors.flat_map(VendorTerm::all_of).map(Selection::Term);
        let inputs = Key::on_screen().map(Selection::Key).chain(terms);
        let mut found: Vec<_> = inputs.filter(|_| !wanted.is_empty()).filter_map(ranked).collect();
        found.sort_by_key(|(rank, _)| *rank);
        found.into_iter().map(|(_, input)| input).collect()
    }
}

fn names(input: &Selection) -> Vec<String> {
    let key = match input {
        Selection::Key(key) => *key,
        Selection::Term(it) => {
            return vec![plain(&it.full_label()), plain(&it.term.path(&it.vendor))];
        }
    };
    // Today's tokens show as money in the same row.
    let twin = if key == Key::CurrentTokens { Key::CurrentSpend } else { key };
    let own = [key.name(), key.label(), key.spec().symbol, twin.name(), twin.label()];
    own.into_iter().chain(key.spec().aliases.iter().copied()).map(plain).collect()
}

/// So that `\Gamma_1`, as the paper's source has it, is `gamma 1`.
fn plain(text: &str) -> String {
    text.trim().trim_start_matches('\\').to_lowercase().replace(['_', '-', '–'], " ")
}

impl Dialog for Find {
    fn handle_input(&mut self, input: &Input, state: &mut State) -> Flow {
        match input {
            Input::Esc => {
                state.key = self.start_key;
                state.select(self.start.clone());
                return Flow::Close;
            }
            Input::Enter => {
                state.shows_internals |= state.key.row().is_internal();
                return Flow::Close;
            }
            Input::Down | Input::Tab => self.chosen += 1,
            Input::Up | Input::BackTab => {
                self.chosen += self.matches(state).len().saturating_sub(1)
            }
            _ => {
                self.field.handle_input(input);
                self.chosen = 0;
            }
        }
        let matches = self.matches(state);
        self.chosen %= matches.len().max(1);
        // A match that was only passed on the way must not stay behind a term, as the views' input.
        state.key = self.start_key;
        state.select(matches.get(self.chosen).unwrap_or(&self.start).clone());
        Flow::Stay
    }

    fn place(&self) -> Place {
        Place::HelpLines
    }

    fn sheet(&self, state: &State, room: Room) -> Sheet {
        let status = match self.matches(state).len() {
            _ if self.field.text().is_empty() => {
                "Type part of its name, or the paper's word or symbol.".to_owned()
            }
            0 if plain(self.field.text()).starts_with("vend") => {
                "There are no vendors. Esc, then V adds one.".to_owned()
            }
            0 => "No input has that in its name.".to_owned(),
            count => {
                let label = match state.selection() {
                    Selection::Key(key) => key.label().to_owned(),
                    Selection::Term(term) => room.glyphs.adapt(&term.full_label()),
                };
                format!("{} of {count}: {label}", self.chosen + 1)
            }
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
