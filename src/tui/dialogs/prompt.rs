//! Asking for one piece of text.

use super::dialog::{Dialog, Flow, Place, Sheet};
use crate::report::pages::sentence;
use crate::report::{Line, Page, Room, Tone};
use crate::scenario::{Key, Scenario, show, typical};
use crate::tui::field::Field;
use crate::tui::focus::Pane;
use crate::tui::input::Input;
use crate::tui::state::State;
use crate::tui::views::Question;

type Accept = Box<dyn Fn(&mut State, &str) -> Result<(), String>>;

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
        accept: impl Fn(&mut State, &str) -> Result<(), String> + 'static,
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
    fn handle_input(&mut self, input: &Input, state: &mut State) -> Flow {
        self.refusal = None;
        match input {
            Input::Esc => return Flow::Close,
            Input::Enter => match (self.accept)(state, self.field.text()) {
                Ok(()) => return Flow::Close,
                Err(reason) => self.refusal = Some(sentence(&reason)),
            },
            _ => self.field.handle_input(input),
        }
        Flow::Stay
    }

    fn sheet(&self, _: &State, room: Room) -> Sheet {
        let mut page = Page::titled(&self.title);
        match &self.refusal {
            Some(refusal) => page.warn(refusal),
            None => page.aside(&self.advice),
        }
        let head = self.field.lines(room.width, self.rows, true, room.glyphs);
        Sheet { head, page, keys: vec![("Enter", "accept"), ("Esc", "cancel")] }
    }
}

/// `text` as a name that no other scenario has.
pub(super) fn unused_name(state: &State, text: &str, is_renaming: bool) -> Result<String, String> {
    let own = state.workspace.current().filter(|_| is_renaming).map(|entry| entry.id);
    match text.trim() {
        "" => Err("a name is needed".to_owned()),
        name if state.workspace.named(name).is_some_and(|holder| Some(holder) != own) => {
            Err("another scenario has that name".to_owned())
        }
        name => Ok(name.to_owned()),
    }
}

pub(in crate::tui) fn name_new() -> Flow {
    Flow::open(Prompt::new(
        "Name of the new scenario",
        "It starts from typical values, with an example's budget. For advice on your own team, press Esc and then T.",
        |state, text| {
            state.add(typical::without_team(unused_name(state, text, false)?));
            state.say("Set your budget and engineer cost, then press s to save.");
            Ok(())
        },
    ))
}

pub(in crate::tui) fn name_copy(state: &State, scenario: Scenario) -> Flow {
    let field = Field::offering(&state.workspace.free_name(&format!("{} copy", scenario.name)));
    let prompt = Prompt::new("Name of the copy", "Enter takes this one.", move |state, text| {
        state.workspace.add(scenario.clone().named(unused_name(state, text, false)?));
        state.say("Duplicated. s saves it.");
        Ok(())
    });
    Flow::open(Prompt { field, ..prompt })
}

pub(in crate::tui) fn rename(scenario: Scenario) -> Flow {
    let field = Field::offering(&scenario.name);
    let prompt = Prompt::new("Rename", "The file keeps its own name.", move |state, text| {
        let name = unused_name(state, text, true)?;
        state.workspace.edit("renaming".to_owned(), scenario.clone().named(name));
        Ok(())
    });
    Flow::open(Prompt { field, ..prompt })
}

pub(in crate::tui) fn notes(scenario: Scenario) -> Flow {
    let field = Field::holding(&scenario.notes).multiline();
    let prompt =
        Prompt::new("Notes", "Tab starts a new line. Ctrl-U clears them.", move |state, text| {
            let mut changed = scenario.clone();
            text.clone_into(&mut changed.notes);
            state.workspace.edit("the notes".to_owned(), changed);
            Ok(())
        });
    Flow::open(Prompt { field, rows: 8, ..prompt })
}

pub(in crate::tui) fn currency(scenario: Scenario) -> Flow {
    let field = Field::offering(&scenario.currency);
    let prompt =
        Prompt::new("Currency", "A label only: no amount is converted.", move |state, text| {
            let mut changed = scenario.clone();
            text.trim().clone_into(&mut changed.currency);
            state.workspace.edit("the currency".to_owned(), changed);
            Ok(())
        });
    Flow::open(Prompt { field, ..prompt })
}

pub(in crate::tui) fn ask_view(Question { title, advice }: Question) -> Flow {
    Flow::open(Prompt::new(&title, &advice, |state, text| {
        state.workspace.scenario().map_or(Ok(()), |scenario| state.views.answer(text, scenario))
    }))
}

pub(in crate::tui) fn edit_range(state: &State, key: Key) -> Flow {
    let Some(scenario) = state.workspace.scenario() else { return Flow::Stay };
    let (p, units) = (&scenario.parameters, scenario.units(state.unit));
    let value = p.get(key).unwrap_or_default();
    let [low, high] = p.range(key).unwrap_or([value; 2]);
    let field = Field::offering(
        &[low, value, high].map(|it| show::to_retype(scenario, key, it, &units)).join(".."),
    );
    let unit = match key {
        Key::Satiation if units.are_money() => " In money a month.",
        Key::Satiation => " In MTok a month.",
        _ => "",
    };
    let advice = format!("LOW..HIGH, or LOW..VALUE..HIGH.{unit} Equal ends remove the range.");
    let prompt = Prompt::new(&format!("Range of {}", key.label()), &advice, move |state, text| {
        let change = state.enter(key, text)?;
        state.say(format!("{change}. u undoes it."));
        Ok(())
    });
    Flow::open(Prompt { field, ..prompt })
}

/// Narrows the list with each key.
struct Filter(Field);

pub(in crate::tui) fn filter(state: &mut State) -> Flow {
    (state.focus, state.is_zoomed) = (Pane::Scenarios, false);
    Flow::open(Filter(Field::offering(&state.workspace.filter)))
}

impl Dialog for Filter {
    fn handle_input(&mut self, input: &Input, state: &mut State) -> Flow {
        match input {
            Input::Up | Input::Down => {
                state.workspace.move_by(if *input == Input::Up { -1 } else { 1 })
            }
            Input::Enter if !state.workspace.visible().is_empty() => return Flow::Close,
            Input::Enter | Input::Esc => {
                state.workspace.filter.clear();
                return Flow::Close;
            }
            _ => {
                self.0.handle_input(input);
                self.0.text().clone_into(&mut state.workspace.filter);
                state.workspace.move_by(0);
            }
        }
        Flow::Stay
    }

    fn place(&self) -> Place {
        Place::HelpLines
    }

    fn sheet(&self, _: &State, room: Room) -> Sheet {
        let field = self.0.lines(room.width.saturating_sub(8), 1, true, room.glyphs);
        let head = field
            .into_iter()
            .map(|field| Line::new("Filter: ", Tone::Accent).then(field))
            .collect();
        let keys = vec![("↑↓", "select"), ("Enter", "keep the filter"), ("Esc", "show all")];
        Sheet { head, keys, ..Sheet::default() }
    }
}
