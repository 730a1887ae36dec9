//! Starting a what-if: a copy beside the original, with a common change or one of the user's own.

use super::change::ChangeForm;
use super::dialog::{Dialog, Flow, Sheet};
use super::prompt::unused_name;
use crate::model::ChangeKind;
use crate::report::pages::{changes, sentence};
use crate::report::{Line, Page, Room, Tone};
use crate::scenario::{Key, Scenario, Style, setting, show, what_if};
use crate::tui::field::Field;
use crate::tui::focus::Pane;
use crate::tui::input::Input;
use crate::tui::state::State;
use crate::tui::terms::vendor_label;
use crate::tui::views::{Hire, ViewId};
use crate::tui::workspace::Id;

/// An input, and the change to it as it would be typed.
type Change = (Key, &'static str);

/// Each with the name of its copy.
const COMMON: [(&str, Change); 5] = [
    ("Prices halve", (Key::TokenPrice, "/2")),
    ("Usage triples", (Key::CurrentTokens, "*3")),
    ("Prices double", (Key::TokenPrice, "*2")),
    ("Usage doubles", (Key::CurrentTokens, "*2")),
    ("Growth stops", (Key::SpendGrowth, "0%..0%")),
];
/// These come last, and ask for a figure and a month.
const DATED: [(&str, ChangeKind); 3] = [
    ("A raise", ChangeKind::Salary),
    ("A new price", ChangeKind::Price),
    ("Hiring more", ChangeKind::Engineers),
];
const OWN: &str = "A change of my own, named ";

pub(in crate::tui) struct WhatIf {
    original: (Id, Scenario),
    /// Those that would do something to the original.
    changes: Vec<(&'static str, Change)>,
    /// The user's own comes first.
    selected: usize,
    name: Field,
    refusal: Option<String>,
}

impl WhatIf {
    /// In Compare it starts from the real scenario, so that no other what-if's change hides in it.
    pub(in crate::tui) fn new(state: &State) -> Option<Self> {
        let workspace = &state.workspace;
        let is_compare = state.views.active == ViewId::Compare;
        let entry = if is_compare { workspace.subject() } else { workspace.current() }?;
        let p = &entry.scenario.as_ref()?.parameters;
        let does_something = |(_, (key, _)): &(&str, Change)| {
            p.get(*key) > Some(0.0) && (*key == Key::TokenPrice || p.today().is_some())
        };
        Some(Self {
            changes: COMMON.into_iter().filter(does_something).collect(),
            original: (entry.id, entry.scenario.clone()?),
            selected: 0,
            name: Field::offering(&state.workspace.free_name("What if")),
            refusal: None,
        })
    }

    fn start(&self, state: &mut State) -> Result<(), String> {
        let (id, original) = &self.original;
        (state.focus, state.is_zoomed, state.base) = (Pane::Parameters, false, Some(*id));
        let Some(&(name, (key, rule))) = self.selected.checked_sub(1).map(|at| &self.changes[at])
        else {
            let copy = what_if::of(original, unused_name(state, self.name.text(), false)?);
            state.workspace.add_what_if(*id, copy);
            state.views.show(ViewId::Compare);
            state.say("You are editing a copy. Whatever you do not change follows the original.");
            return Ok(());
        };
        let mut copy = what_if::of(original, state.workspace.free_name(name));
        setting::enter(&mut copy, key, rule, Style::Flag).map_err(|error| error.reason())?;
        copy.link.iter_mut().for_each(|link| link.changes.push(format!("{key}={rule}")));
        let edit = changes::edited(key, original, &copy, &original.units(state.unit));
        add_beside(state, *id, copy, &format!("{name}: {edit}"));
        Ok(())
    }

    fn ask(&self, (title, kind): (&'static str, ChangeKind)) -> Flow {
        let (id, original) = self.original.clone();
        Flow::open(ChangeForm::new(title, original.clone(), Some(kind), move |state, change| {
            let name = match (&change.vendor, kind) {
                (Some(vendor), _) => format!("{} price", vendor_label(vendor)),
                (None, ChangeKind::Engineers) if change.amount < 0.0 => {
                    "Fewer engineers".to_owned()
                }
                (None, _) => title.to_owned(),
            };
            let news = format!("{name}: {}", show::change(&original, &change));
            let unchanged = what_if::of(&original, state.workspace.free_name(&name));
            let mut copy = unchanged.clone();
            copy.parameters.year.changes.push(change);
            what_if::note_edits(&unchanged, &mut copy, Some(&original));
            (state.focus, state.is_zoomed, state.base) = (Pane::Parameters, false, Some(id));
            add_beside(state, id, copy, &news);
            Flow::Close
        }))
    }
}

/// Puts a point of the year's frontier beside the selected scenario.
pub(in crate::tui) fn try_hire(state: &mut State, hire: &Hire) {
    let Some(id) = state.workspace.current().map(|entry| entry.id) else { return };
    let name = match &hire.change {
        Some(change) if change.amount > 0.0 => format!("Hiring {}", change.amount),
        Some(_) => "Fewer engineers".to_owned(),
        None => "Same team".to_owned(),
    };
    let unchanged = what_if::of(&hire.basis, state.workspace.free_name(&name));
    let mut copy = unchanged.clone();
    let Some(what) = state.apply_hire(hire, &mut copy) else { return };
    what_if::note_edits(&unchanged, &mut copy, Some(&hire.basis));
    (state.focus, state.is_zoomed, state.base) = (Pane::Parameters, false, Some(id));
    add_beside(state, id, copy, &format!("Trying {what}"));
}

/// The original stays selected, so that the other views are still about the real team.
fn add_beside(state: &mut State, original: Id, copy: Scenario, news: &str) {
    state.workspace.add_what_if(original, copy);
    state.workspace.select(original);
    state.show(ViewId::Compare);
    state.say(format!("{news}. c adds another, and u takes this one away."));
}

impl Dialog for WhatIf {
    fn handle_input(&mut self, input: &Input, state: &mut State) -> Flow {
        let first_dated = self.changes.len() + 1;
        let count = first_dated + DATED.len();
        self.refusal = None;
        match input {
            Input::Esc => return Flow::Close,
            Input::Down | Input::Tab => self.selected = (self.selected + 1) % count,
            Input::Up | Input::BackTab => self.selected = (self.selected + count - 1) % count,
            Input::Enter if self.selected >= first_dated => {
                return self.ask(DATED[self.selected - first_dated]);
            }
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
            None => page
                .aside(format!("It is tried on a copy that follows {}.", self.original.1.title())),
        }
        let pointer =
            |at: usize| Line::new(if at == self.selected { "> " } else { "  " }, Tone::Accent);
        let width = room.width.saturating_sub(OWN.len() + 2).max(1);
        let name = self.name.lines(width, 1, self.selected == 0, room.glyphs).remove(0);
        let dated = DATED.map(|(name, _)| room.glyphs.adapt(&format!("{name}…")));
        let names = self.changes.iter().map(|(name, _)| (*name).to_owned()).chain(dated);
        let common = names.zip(1..).map(|(name, at)| {
            pointer(at).and(name, if at == self.selected { Tone::Selected } else { Tone::Plain })
        });
        let head =
            [pointer(0).and(OWN, Tone::Plain).then(name)].into_iter().chain(common).collect();
        Sheet {
            head, page, keys: vec![("↑↓", "select"), ("Enter", "try it"), ("Esc", "cancel")]
        }
    }
}
