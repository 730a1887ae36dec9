//! Typing the selected parameter's value, in its own row.

use super::dialog::{Dialog, Flow, Place, Sheet};
use crate::report::pages::sentence;
use crate::report::{Page, Room};
use crate::scenario::{Kind, Need, Style};
use crate::text::TokenUnit;
use crate::tui::field::Field;
use crate::tui::input::Input;
use crate::tui::state::State;

#[derive(Default)]
pub(in crate::tui) struct Editor {
    field: Field,
    refusal: Option<String>,
}

impl Editor {
    fn accept(&self, state: &mut State) -> Result<(), String> {
        let Some(scenario) =
            state.workspace.scenario().filter(|_| !self.field.text().trim().is_empty())
        else {
            return Ok(());
        };
        let (key, style) = (state.key, Style::Editor(TokenUnit::Mtok));
        let mut changed = scenario.clone();
        changed.enter(key, self.field.text(), style).map_err(|error| error.reason())?;
        state.workspace.edit(key.label().to_owned(), changed);
        Ok(())
    }
}

impl Dialog for Editor {
    fn take(&mut self, input: &Input, state: &mut State) -> Flow {
        self.refusal = None;
        match input {
            Input::Esc => return Flow::Close,
            Input::Enter => match self.accept(state) {
                Ok(()) => return Flow::Close,
                Err(reason) => self.refusal = Some(sentence(&reason)),
            },
            _ => self.field.take(input),
        }
        Flow::Stay
    }

    fn place(&self) -> Place {
        Place::ParameterRow
    }

    fn sheet(&self, state: &State, room: Room) -> Sheet {
        let (key, mut page) = (state.key, Page::default());
        let examples = match key.spec().kind {
            Kind::Choice => key.allowed(),
            Kind::Money => "a number such as 12k or 1.2M, or +10% or *2".to_owned(),
            Kind::Share => "a percentage such as 5 or 0.5%, or *2".to_owned(),
            Kind::Tokens => "MTok such as 50 or 1.2B, or +10% or *2".to_owned(),
            _ => "a number, or +10% or *2".to_owned(),
        };
        if let Some(refusal) = &self.refusal {
            page.warn(refusal);
        } else {
            let now =
                state.workspace.scenario().map(|scenario| scenario.show(key)).unwrap_or_default();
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
