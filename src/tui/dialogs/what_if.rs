//! Starting a what-if: a copy beside the original, with a common change or one of the user's own.

use super::dialog::{Dialog, Flow, Sheet};
use super::prompt::unused_name;
use crate::report::pages::sentence;
use crate::report::{Line, Page, Room, Tone};
use crate::scenario::{Key, Scenario};
use crate::tui::field::Field;
use crate::tui::focus::Pane;
use crate::tui::input::Input;
use crate::tui::state::State;

/// The copy's name, the input, and the change as it would be typed.
type Change = (&'static str, Key, &'static str);

const COMMON: [Change; 5] = [
    ("Prices halve", Key::TokenPrice, "/2"),
    ("Usage triples", Key::CurrentTokens, "*3"),
    ("Prices double", Key::TokenPrice, "*2"),
    ("Usage doubles", Key::CurrentTokens, "*2"),
    ("Growth stops", Key::SpendGrowth, "0%..0%"),
];
const OWN: &str = "A change of my own, named ";

pub(in crate::tui) struct WhatIf {
    original: Scenario,
    /// Those that would do something to the original.
    changes: Vec<Change>,
    /// The user's own comes first.
    selected: usize,
    name: Field,
    refusal: Option<String>,
}

impl WhatIf {
    /// One that follows another starts from the same original, so that no change hides in it.
    pub(in crate::tui) fn new(state: &State, selected: Scenario) -> Self {
        let original = state.what_if_original().and_then(|entry| entry.scenario.clone());
        let original = original.unwrap_or(selected);
        let p = &original.parameters;
        let does_something = |(_, key, _): &Change| {
            p.get(*key) > Some(0.0) && (*key == Key::TokenPrice || p.today().is_some())
        };
        Self {
            changes: COMMON.into_iter().filter(does_something).collect(),
            original,
            selected: 0,
            name: Field::offering(&state.workspace.free_name("What if")),
            refusal: None,
        }
    }

    fn start(&self, state: &mut State) -> Result<(), String> {
        let change = self.selected.checked_sub(1).map(|at| self.changes[at]);
        let name = match change {
            Some((name, ..)) => state.workspace.free_name(name),
            None => unused_name(state, self.name.text(), false)?,
        };
        let original = state.what_if_original().or(state.workspace.current()).map(|it| it.id);
        let Some(original) = original else { return Ok(()) };
        if state.what_if_original().is_none() {
            state.workspace.start_what_if();
        }
        state.views.compare_against(original);
        state.workspace.add_what_if(self.original.clone().named(name));
        (state.focus, state.is_zoomed) = (Pane::Parameters, false);
        match change {
            None => {
                state.say("You are editing a copy. Change a value to see it beside the original.")
            }
            Some((_, key, text)) => {
                state.key = key;
                let changed = state.enter(key, text)?;
                state.say(format!("{changed}. c adds another."));
                state.wants_all_columns = true;
            }
        }
        Ok(())
    }
}

impl Dialog for WhatIf {
    fn take(&mut self, input: &Input, state: &mut State) -> Flow {
        let count = self.changes.len() + 1;
        self.refusal = None;
        match input {
            Input::Esc => return Flow::Close,
            Input::Down | Input::Tab => self.selected = (self.selected + 1) % count,
            Input::Up | Input::BackTab => self.selected = (self.selected + count - 1) % count,
            Input::Enter => match self.start(state) {
                Ok(()) => return Flow::Close,
                Err(reason) => self.refusal = Some(sentence(&reason)),
            },
            _ if self.selected == 0 => self.name.take(input),
            _ => {}
        }
        Flow::Stay
    }

    fn sheet(&self, _: &State, room: Room) -> Sheet {
        let mut page = Page::titled("What if");
        match &self.refusal {
            Some(refusal) => page.warn(refusal),
            None => page.aside(format!("It is tried on a copy of {}.", self.original.title())),
        }
        let pointer =
            |at: usize| Line::new(if at == self.selected { "> " } else { "  " }, Tone::Accent);
        let width = room.width.saturating_sub(OWN.len() + 2).max(1);
        let name = self.name.lines(width, 1, self.selected == 0, room.glyphs).remove(0);
        let common = self.changes.iter().zip(1..).map(|((name, ..), at)| {
            pointer(at).and(name, if at == self.selected { Tone::Selected } else { Tone::Plain })
        });
        let head =
            [pointer(0).and(OWN, Tone::Plain).then(name)].into_iter().chain(common).collect();
        Sheet {
            head, page, keys: vec![("↑↓", "select"), ("Enter", "try it"), ("Esc", "cancel")]
        }
    }
}
