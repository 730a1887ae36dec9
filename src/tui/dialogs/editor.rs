//! Typing the selected parameter's value, in its own row.

use super::dialog::{Dialog, Flow, Place, Sheet};
use crate::report::pages::sentence;
use crate::report::{Page, Room};
use crate::scenario::{Key, Kind, Need, show};
use crate::tui::field::Field;
use crate::tui::input::Input;
use crate::tui::selection::Selection;
use crate::tui::state::State;

#[derive(Default)]
pub(in crate::tui) struct Editor {
    field: Field,
    refusal: Option<String>,
}

impl Editor {
    fn accept(&self, state: &mut State) -> Result<(), String> {
        match (self.field.text().trim(), state.selection()) {
            ("", _) => Ok(()),
            (text, Selection::Key(key)) => state.enter(key, text).map(drop),
            (text, Selection::Term(term)) => state.enter_term(&term, text),
        }
    }
}

impl Dialog for Editor {
    fn handle_input(&mut self, input: &Input, state: &mut State) -> Flow {
        self.refusal = None;
        match input {
            Input::Esc => return Flow::Close,
            Input::Enter => match self.accept(state) {
                Ok(()) => return Flow::Close,
                Err(reason) => self.refusal = Some(sentence(&reason)),
            },
            _ => self.field.handle_input(input),
        }
        Flow::Stay
    }

    fn place(&self) -> Place {
        Place::ParameterRow
    }

    fn sheet(&self, state: &State, room: Room) -> Sheet {
        let (key, mut page) = (state.key, Page::default());
        let Some(scenario) = state.workspace.scenario() else { return Sheet::default() };
        let units = scenario.units(state.unit);
        let examples = match key.spec().kind {
            Kind::Choice | Kind::Month => key.allowed().replace(", or none", ""),
            Kind::Money => "an amount such as 12k or 1.2M/yr, or +10% or *2".to_owned(),
            Kind::Share if Key::RANGED.contains(&key) => {
                "a percentage such as 5, or a range such as 1..25".to_owned()
            }
            Kind::Share => "a percentage such as 5 or 0.5%, or *2".to_owned(),
            Kind::Tokens if units.are_money() => "money such as 800, or 50 MTok, or *2".to_owned(),
            Kind::Tokens => "MTok such as 50 or 1.2B, or $800, or *2".to_owned(),
            _ => "a number, or +10% or *2".to_owned(),
        };
        if let Some(refusal) = &self.refusal {
            page.warn(refusal);
        } else if let Selection::Term(term) = state.selection() {
            page.say(format!("Now {}. Type {}.", term.shown(scenario), term.hint()));
            page.aside(term.help());
        } else {
            let now = show::input(scenario, key, &units);
            page.say(format!(
                "Now {now}. Type {examples}{}.",
                if key.spec().need == Need::Optional { ", or none" } else { "" }
            ));
            page.aside(sentence(key.spec().hint));
        }
        let head = self.field.lines(room.width, 1, true, room.glyphs);
        Sheet { head, page, keys: vec![("Enter", "accept"), ("Esc", "cancel")] }
    }
}
