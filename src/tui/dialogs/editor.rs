//! Typing the selected parameter's value, in its own row.

use super::{Dialog, Flow, Place, Sheet};
use crate::report::pages::sentence;
use crate::report::{Page, Room};
use crate::scenario::{Kind, Need};
use crate::tui::app::App;
use crate::tui::field::Field;
use crate::tui::keys::Input;

#[derive(Default)]
pub(in crate::tui) struct Editor {
    field: Field,
    refusal: Option<String>,
}

impl Editor {
    fn accept(&self, app: &mut App) -> Result<(), String> {
        let Some(scenario) =
            app.workspace.scenario().filter(|_| !self.field.text().trim().is_empty())
        else {
            return Ok(());
        };
        let value = app.key.read_edit(
            self.field.text(),
            app.key.value(&scenario.parameters),
            &scenario.currency,
        );
        app.set(&[(app.key, value.map_err(|error| error.reason())?)]).map(drop)
    }
}

impl Dialog for Editor {
    fn take(&mut self, input: &Input, app: &mut App) -> Flow {
        self.refusal = None;
        match input {
            Input::Esc => return Flow::Close,
            Input::Enter => match self.accept(app) {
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

    fn sheet(&self, app: &mut App, room: Room) -> Sheet {
        let (key, mut page) = (app.key, Page::default());
        let examples = match key.spec().kind {
            Kind::Choice(_) => key.allowed(),
            Kind::Money => "a number such as 12k or 1.2M, or +10% or *2".to_owned(),
            Kind::Share => "a percentage such as 5 or 0.5%, or *2".to_owned(),
            Kind::Tokens => "MTok such as 50 or 1.2B, or +10% or *2".to_owned(),
            _ => "a number, or +10% or *2".to_owned(),
        };
        if let Some(refusal) = &self.refusal {
            page.warn(refusal);
        } else {
            let now =
                app.workspace.scenario().map(|scenario| scenario.show(key)).unwrap_or_default();
            page.say(format!(
                "Now {now}. Type {examples}{}.",
                if key.spec().need == Need::Optional { ", or none" } else { "" }
            ));
            page.aside(sentence(key.spec().hint));
        }
        let head = self.field.lines(room.width, 1, true, room.glyphs);
        Sheet { head, page, keys: vec![("Enter", "accept"), ("Esc", "cancel")], ..Sheet::default() }
    }
}
