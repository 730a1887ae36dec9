//! Starting a what-if: a copy beside the original, with a common change or one of the user's own.

use super::dialog::{Dialog, Flow, Sheet};
use super::prompt::unused_name;
use crate::report::pages::{changes, sentence};
use crate::report::{Line, Page, Room, Tone};
use crate::scenario::{Key, Scenario};
use crate::tui::field::Field;
use crate::tui::focus::Pane;
use crate::tui::input::Input;
use crate::tui::link::{Change, Link};
use crate::tui::state::{ColumnZoom, State};

/// Each with the name of its copy.
const COMMON: [(&str, Change); 5] = [
    ("Prices halve", (Key::TokenPrice, "/2")),
    ("Usage triples", (Key::CurrentTokens, "*3")),
    ("Prices double", (Key::TokenPrice, "*2")),
    ("Usage doubles", (Key::CurrentTokens, "*2")),
    ("Growth stops", (Key::SpendGrowth, "0%..0%")),
];
const OWN: &str = "A change of my own, named ";

pub(in crate::tui) struct WhatIf {
    original: Scenario,
    /// Those that would do something to the original.
    changes: Vec<(&'static str, Change)>,
    /// The user's own comes first.
    selected: usize,
    name: Field,
    refusal: Option<String>,
}

impl WhatIf {
    /// One that follows another starts from the same original, so that no change hides in it.
    pub(in crate::tui) fn new(state: &State, selected: Scenario) -> Self {
        let original = state.original_on_show().and_then(|entry| entry.scenario.clone());
        let original = original.unwrap_or(selected);
        let p = &original.parameters;
        let does_something = |(_, (key, _)): &(&str, Change)| {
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
        let Some(&(name, change)) = self.selected.checked_sub(1).map(|at| &self.changes[at]) else {
            let copy = self.original.clone().named(unused_name(state, self.name.text(), false)?);
            open_compare(state);
            state.workspace.add_what_if(copy);
            state.say("You are editing a copy. Change a value to see it beside the original.");
            return Ok(());
        };
        let link = Link::new(&self.original, state.workspace.free_name(name), change);
        let link = link.map_err(|error| error.reason())?;
        let units = &self.original.units(state.unit);
        let edit = changes::edited(change.0, &self.original, link.copy(), units);
        open_compare(state);
        state.workspace.add_linked_what_if(link);
        state.column_zoom = ColumnZoom::Wanted;
        state.say(format!("{name}: {edit}. c adds another, and u takes this one away."));
        Ok(())
    }
}

fn open_compare(state: &mut State) {
    if state.original_on_show().is_none() {
        state.workspace.start_what_if();
    }
    state.workspace.original.into_iter().for_each(|id| state.views.compare_against(id));
    (state.focus, state.is_zoomed) = (Pane::Parameters, false);
}

impl Dialog for WhatIf {
    fn handle_input(&mut self, input: &Input, state: &mut State) -> Flow {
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
            _ if self.selected == 0 => self.name.handle_input(input),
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
