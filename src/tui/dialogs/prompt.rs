//! Asking for one piece of text.

use super::{Dialog, Flow, Place, Sheet};
use crate::report::pages::sentence;
use crate::report::{Line, Page, Room, Tone};
use crate::scenario::Scenario;
use crate::tui::app::{App, Pane};
use crate::tui::field::Field;
use crate::tui::keys::Input;
use crate::tui::views::Question;

type Accept = Box<dyn Fn(&mut App, &str) -> Result<(), String>>;

struct Prompt {
    title: String,
    advice: String,
    field: Field,
    rows: usize,
    refusal: Option<String>,
    accept: Accept,
}

impl Prompt {
    fn new(
        title: &str,
        advice: &str,
        accept: impl Fn(&mut App, &str) -> Result<(), String> + 'static,
    ) -> Self {
        let (title, advice) = (title.to_owned(), advice.to_owned());
        Self {
            title,
            advice,
            field: Field::default(),
            rows: 1,
            refusal: None,
            accept: Box::new(accept),
        }
    }
}

impl Dialog for Prompt {
    fn take(&mut self, input: &Input, app: &mut App) -> Flow {
        self.refusal = None;
        match input {
            Input::Esc => return Flow::Close,
            Input::Enter => match (self.accept)(app, self.field.text()) {
                Ok(()) => return Flow::Close,
                Err(reason) => self.refusal = Some(sentence(&reason)),
            },
            _ => self.field.take(input),
        }
        Flow::Stay
    }

    fn sheet(&self, _: &mut App, room: Room) -> Sheet {
        let mut page = Page::titled(&self.title);
        match &self.refusal {
            Some(refusal) => page.warn(refusal),
            None => page.aside(&self.advice),
        }
        let head = self.field.lines(room.width, self.rows, true, room.glyphs);
        Sheet { head, page, keys: vec![("Enter", "accept"), ("Esc", "cancel")], ..Sheet::default() }
    }
}

/// `text` as a name that no other scenario has.
pub(super) fn unused_name(app: &App, text: &str, is_renaming: bool) -> Result<String, String> {
    let own = app.workspace.current().filter(|_| is_renaming).map(|entry| entry.id);
    match text.trim() {
        "" => Err("a name is needed".to_owned()),
        name if app.workspace.named(name).is_some_and(|holder| Some(holder) != own) => {
            Err("another scenario has that name".to_owned())
        }
        name => Ok(name.to_owned()),
    }
}

pub(in crate::tui) fn name_new(app: &mut App) {
    app.open(Prompt::new(
        "Name of the new scenario",
        "It starts from the paper's figures, with tokens at $300 per MTok. For today's prices, import your usage (i) or duplicate Agents today (d).",
        |app, text| {
            app.workspace.add(Scenario::starter(&unused_name(app, text, false)?));
            app.turn_to_added();
            app.say("Set your budget, engineer cost and price per MTok, then press s to save.");
            Ok(())
        },
    ));
}

pub(in crate::tui) fn rename(app: &mut App, scenario: Scenario) {
    let field = Field::offering(&scenario.name);
    let prompt = Prompt::new("Rename", "The file keeps its own name.", move |app, text| {
        let name = unused_name(app, text, true)?;
        app.workspace.edit("renaming".to_owned(), scenario.clone().named(name));
        Ok(())
    });
    app.open(Prompt { field, ..prompt });
}

pub(in crate::tui) fn notes(app: &mut App, scenario: Scenario) {
    let field = Field::holding(&scenario.notes).multiline();
    let prompt =
        Prompt::new("Notes", "Tab starts a new line. Ctrl-U clears them.", move |app, text| {
            let mut changed = scenario.clone();
            text.clone_into(&mut changed.notes);
            app.workspace.edit("the notes".to_owned(), changed);
            Ok(())
        });
    app.open(Prompt { field, rows: 8, ..prompt });
}

pub(in crate::tui) fn currency(app: &mut App, scenario: Scenario) {
    let field = Field::offering(&scenario.currency);
    let prompt =
        Prompt::new("Currency", "A label only: no amount is converted.", move |app, text| {
            let mut changed = scenario.clone();
            text.trim().clone_into(&mut changed.currency);
            app.workspace.edit("the currency".to_owned(), changed);
            Ok(())
        });
    app.open(Prompt { field, ..prompt });
}

pub(in crate::tui) fn ask_view(app: &mut App, Question { title, advice }: Question) {
    app.open(Prompt::new(&title, &advice, |app, text| {
        app.workspace.scenario().map_or(Ok(()), |scenario| app.views.answer(text, scenario))
    }));
}

/// Narrows the list with each key.
struct Filter(Field);

pub(in crate::tui) fn filter(app: &mut App) {
    (app.focus, app.is_zoomed) = (Pane::Scenarios, false);
    app.open(Filter(Field::offering(&app.workspace.filter)));
}

impl Dialog for Filter {
    fn take(&mut self, input: &Input, app: &mut App) -> Flow {
        match input {
            Input::Up | Input::Down => {
                app.workspace.move_by(if *input == Input::Up { -1 } else { 1 })
            }
            Input::Enter if !app.workspace.visible().is_empty() => return Flow::Close,
            Input::Enter | Input::Esc => {
                app.workspace.filter.clear();
                return Flow::Close;
            }
            _ => {
                self.0.take(input);
                self.0.text().clone_into(&mut app.workspace.filter);
                app.workspace.move_by(0);
            }
        }
        Flow::Stay
    }

    fn place(&self) -> Place {
        Place::HelpLines
    }

    fn sheet(&self, _: &mut App, room: Room) -> Sheet {
        let field = self.0.lines(room.width.saturating_sub(8), 1, true, room.glyphs);
        let head = field
            .into_iter()
            .map(|field| Line::new("Filter: ", Tone::Accent).then(field))
            .collect();
        let keys = vec![("↑↓", "select"), ("Enter", "keep the filter"), ("Esc", "show all")];
        Sheet { head, keys, ..Sheet::default() }
    }
}
