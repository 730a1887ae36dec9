//! The scenario's dated changes, to add to, edit or remove.

use super::change::ChangeForm;
use super::dialog::{Dialog, Flow, Sheet};
use crate::model::Change;
use crate::report::{Line, Page, Room, Tone};
use crate::scenario::{Scenario, show};
use crate::text::{fit, printable};
use crate::tui::input::Input;
use crate::tui::state::State;

/// With the border and a note below, these fit in 24 rows.
const ROWS_IN_SIGHT: usize = 12;

struct ChangeList {
    /// A place in the order of [`by_month`].
    selected: usize,
}

/// With nothing to list, it goes straight to the form.
pub(in crate::tui) fn list_changes(state: &mut State, scenario: &Scenario) -> Flow {
    if scenario.parameters.year.changes.is_empty() {
        return add_change(state, scenario.clone());
    }
    state.show_the_year();
    Flow::open(ChangeList { selected: 0 })
}

pub(in crate::tui) fn add_change(state: &mut State, scenario: Scenario) -> Flow {
    state.show_the_year();
    Flow::open(ChangeForm::new("Add a dated change", scenario, None, |state, change| {
        apply(state, ["adding", "Added"], &change, |all| all.push(change.clone()));
        Flow::Close
    }))
}

fn edit_change(scenario: Scenario, at: usize) -> Flow {
    let old = scenario.parameters.year.changes[at].clone();
    let form = ChangeForm::new("Edit a dated change", scenario, None, move |state, change| {
        apply(state, ["the edit to", "It is now"], &change, |all| all[at] = change.clone());
        Flow::Close
    });
    Flow::open(form.holding(&old))
}

/// Edits the changes as one step to undo, and says so.
fn apply(
    state: &mut State,
    [doing, done]: [&str; 2],
    change: &Change,
    edit: impl FnOnce(&mut Vec<Change>),
) {
    let Some(mut scenario) = state.workspace.scenario().cloned() else { return };
    let words = show::change(&scenario, change);
    edit(&mut scenario.parameters.year.changes);
    state.workspace.edit(format!("{doing} {words}"), scenario);
    state.say(format!("{done} {words}. u undoes it."));
}

/// Each change with its place in the scenario, earliest first.
fn by_month(scenario: &Scenario) -> Vec<(usize, &Change)> {
    let mut changes: Vec<_> = scenario.parameters.year.changes.iter().enumerate().collect();
    changes.sort_by_key(|(_, change)| change.from.index());
    changes
}

impl Dialog for ChangeList {
    fn handle_input(&mut self, input: &Input, state: &mut State) -> Flow {
        let Some(scenario) = state.workspace.scenario().cloned() else { return Flow::Close };
        let changes = by_month(&scenario);
        let Some(&(at, change)) = changes.get(self.selected) else { return Flow::Close };
        let count = changes.len();
        match input {
            Input::Esc | Input::Char('C' | 'q') => return Flow::Close,
            Input::Down | Input::Tab | Input::Char('j') => {
                self.selected = (self.selected + 1) % count
            }
            Input::Up | Input::BackTab | Input::Char('k') => {
                self.selected = (self.selected + count - 1) % count
            }
            Input::Home => self.selected = 0,
            Input::End => self.selected = count - 1,
            Input::Char('+' | 'a' | 'n') => return add_change(state, scenario),
            Input::Enter => return edit_change(scenario, at),
            Input::Char('d' | 'D') | Input::Delete | Input::Backspace => {
                apply(state, ["removing", "Removed"], change, |all| _ = all.remove(at));
            }
            Input::Char('u') => state.undo_or_redo(false),
            Input::Ctrl('r') => state.undo_or_redo(true),
            _ => {}
        }
        Flow::Stay
    }

    fn update(&mut self, state: &mut State) -> Flow {
        let count = state.workspace.scenario().map_or(0, |it| it.parameters.year.changes.len());
        self.selected = self.selected.min(count.saturating_sub(1));
        if count == 0 { Flow::Close } else { Flow::Stay }
    }

    fn sheet(&self, state: &State, room: Room) -> Sheet {
        let Some(scenario) = state.workspace.scenario() else { return Sheet::default() };
        let (changes, mut page) = (by_month(scenario), Page::titled("Dated changes"));
        let line = |(place, (_, change)): (usize, &(usize, &Change))| {
            let (pointer, tone) =
                if place == self.selected { ("> ", Tone::Selected) } else { ("  ", Tone::Plain) };
            let words = room.glyphs.adapt(&show::change(scenario, change));
            let line = Line::new(pointer, Tone::Accent).and(words, tone);
            let origin = change.origin.supplied().map_or(String::new(), |it| format!("({it}) "));
            let note = format!("  {origin}{}", printable(&change.note));
            let note = fit(&note, room.width.saturating_sub(line.width()));
            line.and(room.glyphs.adapt(&note), Tone::Dim)
        };
        let first = (self.selected + 1).saturating_sub(ROWS_IN_SIGHT);
        let head = changes.iter().enumerate().skip(first).take(ROWS_IN_SIGHT).map(line).collect();
        // Its row may have had room for only the start of the note.
        if let Some((_, change)) = changes.get(self.selected).filter(|(_, it)| !it.note.is_empty())
        {
            page.say(printable(&change.note));
        }
        page.aside(format!("{} of {}, earliest first.", self.selected + 1, changes.len()));
        let keys = vec![
            ("↑↓", "select"),
            ("Enter", "edit"),
            ("+", "add"),
            ("d", "remove"),
            ("u", "undo"),
            ("Esc", "close"),
        ];
        Sheet { head, page, keys }
    }
}
