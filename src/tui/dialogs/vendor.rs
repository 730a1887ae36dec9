//! Adding a vendor. Its other terms are then typed among the inputs.

use super::dialog::{Dialog, Flow, Sheet};
use super::form::{Form, Row};
use crate::report::pages::sentence;
use crate::report::{Page, Room};
use crate::scenario::Term;
use crate::tui::field::Field;
use crate::tui::focus::Pane;
use crate::tui::input::Input;
use crate::tui::selection::{Selection, VendorTerm};
use crate::tui::state::State;
use crate::tui::terms::vendor_label;

const NAME: usize = 0;
const SHARE: usize = 1;

struct VendorForm {
    form: Form,
    problem: Option<String>,
}

pub(in crate::tui) fn add_vendor() -> Flow {
    let rows = vec![
        ("Name", Row::Typed(Field::default(), "such as Copilot")),
        ("Share of use", Row::Typed(Field::default(), "of today's use, such as 30%")),
    ];
    Flow::open(VendorForm { form: Form { rows, active: NAME }, problem: None })
}

impl VendorForm {
    fn accept(&mut self, state: &mut State) -> Result<(), String> {
        let year = &state.workspace.scenario().ok_or("no scenario is selected")?.parameters.year;
        let vendor = self.form.text(NAME).to_owned();
        if vendor.is_empty() || year.vendor(&vendor).is_some() {
            self.form.active = NAME;
            return Err("a vendor needs a name that no other has".to_owned());
        }
        if self.form.text(SHARE).is_empty() {
            return Err("type its share of today's use, or 0 if it has only seats".to_owned());
        }
        let share = VendorTerm { vendor, term: Term::Share };
        state.enter_term(&share, self.form.text(SHARE))?;
        let name = vendor_label(&share.vendor);
        state.say(format!("Added {name}. Its terms are among the inputs. u undoes it."));
        state.select(Selection::Term(VendorTerm { term: Term::SeatFee, ..share }));
        (state.focus, state.is_zoomed) = (Pane::Parameters, false);
        Ok(())
    }
}

impl Dialog for VendorForm {
    fn handle_input(&mut self, input: &Input, state: &mut State) -> Flow {
        self.problem = None;
        match input {
            Input::Esc => return Flow::Close,
            Input::Enter if self.form.active == NAME => self.form.active = SHARE,
            Input::Enter => match self.accept(state) {
                Ok(()) => return Flow::Close,
                Err(problem) => self.problem = Some(sentence(&problem)),
            },
            _ => self.form.handle_input(input),
        }
        Flow::Stay
    }

    fn sheet(&self, _: &State, room: Room) -> Sheet {
        let mut page = Page::titled("Add a vendor");
        match &self.problem {
            Some(problem) => page.warn(problem),
            None => page.aside("A vendor has its own seats, fee and credit. Use that no vendor holds keeps the scenario's Seat fee and Seat credit."),
        }
        let enter = if self.form.active == NAME { "next" } else { "accept" };
        let keys = vec![("Enter", enter), ("↑↓", "row"), ("Esc", "cancel")];
        Sheet { head: self.form.lines(room), page, keys }
    }
}
