//! The form for one dated change, whether for the scenario or for a what-if.

use strum::VariantArray;

use super::dialog::{Dialog, Flow, Sheet};
use super::form::{Form, Row};
use super::month;
use crate::model::{Change, ChangeKind, When};
use crate::report::pages::sentence;
use crate::report::{Page, Room};
use crate::scenario::{Scenario, changes, show};
use crate::tui::field::Field;
use crate::tui::input::Input;
use crate::tui::state::State;
use crate::tui::terms::vendor_label;

const WHAT: usize = 0;
const AMOUNT: usize = 1;
const FROM: usize = 2;
const UNTIL: usize = 3;
const NOTE: usize = 4;

/// What changes, and for a price, whose.
type Subject = (ChangeKind, Option<String>);
/// Takes the finished change, and says what opens next.
type Accept = Box<dyn Fn(&mut State, Change) -> Flow>;

pub(super) struct ChangeForm {
    title: &'static str,
    scenario: Scenario,
    subjects: Vec<Subject>,
    form: Form,
    /// Enter then accepts on any row.
    is_edit: bool,
    problem: Option<String>,
    accept: Accept,
}

fn label((kind, vendor): &Subject) -> String {
    match (kind, vendor) {
        (ChangeKind::Engineers, _) => "Engineers".to_owned(),
        (ChangeKind::Salary, _) => "Salary".to_owned(),
        (ChangeKind::Use, _) => "Use of AI".to_owned(),
        (ChangeKind::Price, Some(vendor)) => format!("Price of {}", vendor_label(vendor)),
        (ChangeKind::Price, None) => "Price of all AI".to_owned(),
        (ChangeKind::Money, _) => "Money each month".to_owned(),
    }
}

fn amount_hint(kind: ChangeKind) -> &'static str {
    match kind {
        ChangeKind::Engineers => "so many more or fewer, such as 12 or -3",
        ChangeKind::Salary => "a percentage, such as 3",
        ChangeKind::Use => "a percentage of each engineer's use, such as -30",
        ChangeKind::Price => "a percentage, such as 20 or -50",
        ChangeKind::Money => "a fee such as 5k, or a rebate such as -2k",
    }
}

impl ChangeForm {
    /// With `only`, the kind is settled and only a vendor is left to choose.
    pub(super) fn new(
        title: &'static str,
        scenario: Scenario,
        only: Option<ChangeKind>,
        accept: impl Fn(&mut State, Change) -> Flow + 'static,
    ) -> Self {
        let year = &scenario.parameters.year;
        let mut subjects = Vec::new();
        for kind in ChangeKind::VARIANTS.iter().filter(|it| only.is_none_or(|only| only == **it)) {
            let vendors = year.vendors.iter().filter(|_| *kind == ChangeKind::Price);
            subjects.extend(vendors.map(|vendor| (*kind, Some(vendor.name.clone()))));
            subjects.push((*kind, None));
        }
        let rows = vec![
            ("What", Row::Chosen(subjects.iter().map(label).collect(), 0)),
            ("Changes by", Row::Typed(Field::default(), amount_hint(subjects[0].0))),
            ("From", Row::Typed(Field::offering(&year.first_to_come().to_string()), "such as Mar")),
            ("Until", Row::Typed(Field::default(), "optional; its last month")),
            ("Note", Row::Typed(Field::default(), "optional")),
        ];
        let form = Form { rows, active: if subjects.len() > 1 { WHAT } else { AMOUNT } };
        let accept = Box::new(accept);
        Self { title, scenario, subjects, form, is_edit: false, problem: None, accept }
    }

    pub(super) fn holding(mut self, change: &Change) -> Self {
        let subject = (change.kind, change.vendor.clone());
        self.choose(self.subjects.iter().position(|it| *it == subject).unwrap_or(0));
        let until = change.until.map(|until| until.to_string()).unwrap_or_default();
        self.form.fill(AMOUNT, Field::offering(&changes::amount_text(change)));
        self.form.fill(FROM, Field::offering(&change.from.to_string()));
        self.form.fill(UNTIL, Field::offering(&until));
        self.form.fill(NOTE, Field::holding(&change.note));
        (self.form.active, self.is_edit) = (AMOUNT, true);
        self
    }

    fn choose(&mut self, subject: usize) {
        if let [(_, Row::Chosen(_, chosen)), (_, Row::Typed(_, hint)), ..] = &mut self.form.rows[..]
        {
            (*chosen, *hint) = (subject, amount_hint(self.subjects[subject].0));
        }
    }

    /// Goes to the next subject that starts with this letter.
    fn choose_by(&mut self, letter: char) {
        let (count, now) = (self.subjects.len(), self.form.chosen(WHAT));
        let starts =
            |at: &usize| label(&self.subjects[*at]).starts_with(letter.to_ascii_uppercase());
        self.choose((1..=count).map(|step| (now + step) % count).find(starts).unwrap_or(now));
    }

    /// As in the value editor, a bare number is a percentage, unless it could be a fraction.
    fn amount(&self, kind: ChangeKind) -> Result<f64, String> {
        let text = self.form.text(AMOUNT);
        let bare = text.parse::<f64>().ok().filter(|_| kind.is_percentage());
        let text = match bare {
            _ if text.is_empty() => return Err(format!("type {}", amount_hint(kind))),
            Some(bare) if bare != 0.0 && bare.abs() < 1.0 => {
                return Err(format!("write it with a percent sign, such as {text}%"));
            }
            Some(_) => format!("{text}%"),
            None => text.to_owned(),
        };
        changes::read_amount(kind, &text, &self.scenario.currency)
    }

    /// The change, or what is wrong and on which row.
    fn read(&self) -> Result<Change, (usize, String)> {
        let year = &self.scenario.parameters.year;
        let (kind, vendor) = self.subjects[self.form.chosen(WHAT)].clone();
        let amount = self.amount(kind).map_err(|it| (AMOUNT, it))?;
        let next = year.todays_date().map_or(When::Number(1), |today| When::Date(today.next()));
        let from = month::read(self.form.text(FROM), next).map_err(|it| (FROM, it))?;
        let note = self.form.text(NOTE).to_owned();
        let change = Change { vendor, note, ..Change::new(from, kind, amount) };
        let mut change = self.scenario.checked(&change).map_err(|it| (FROM, it))?;
        if !matches!(self.form.text(UNTIL), "" | "none") {
            let until = month::read(self.form.text(UNTIL), change.from);
            change.until = Some(until.map_err(|it| (UNTIL, it))?);
        }
        self.scenario.checked(&change).map_err(|it| (UNTIL, it))
    }

    fn enter_accepts(&self) -> bool {
        self.is_edit || self.form.active >= FROM
    }
}

impl Dialog for ChangeForm {
    fn handle_input(&mut self, input: &Input, state: &mut State) -> Flow {
        self.problem = None;
        let is_choosing = self.form.active == WHAT;
        match input {
            Input::Esc => return Flow::Close,
            Input::Enter if !self.enter_accepts() => self.form.active += 1,
            Input::Enter => match self.read() {
                Ok(change) => return (self.accept)(state, change),
                Err((row, problem)) => {
                    (self.form.active, self.problem) = (row, Some(sentence(&problem)))
                }
            },
            // A figure can only be the amount.
            Input::Char('0'..='9' | '+' | '-') if is_choosing => {
                self.form.active = AMOUNT;
                self.form.handle_input(input);
            }
            Input::Char(letter) if is_choosing && !"hl ".contains(*letter) => {
                self.choose_by(*letter)
            }
            _ => {
                self.form.handle_input(input);
                self.choose(self.form.chosen(WHAT));
            }
        }
        Flow::Stay
    }

    fn sheet(&self, _: &State, room: Room) -> Sheet {
        let mut page = Page::titled(self.title);
        match (&self.problem, self.read()) {
            (Some(problem), _) => page.warn(problem),
            (None, Ok(change)) => page.say(sentence(&show::change(&self.scenario, &change))),
            (None, Err(_)) => {}
        }
        if self.form.active == WHAT && self.subjects.iter().any(|it| it.0 != ChangeKind::Price) {
            page.aside("Engineers, salary, use, price or money: a first letter chooses it.");
        }
        page.aside(match self.scenario.parameters.year.start() {
            Some(_) => "A month can be typed as Mar, March or 2027-03.",
            None => "Until you set Year starts, a month is its number in the year, and March is taken as month 3.",
        });
        let mut keys = vec![("Enter", if self.enter_accepts() { "accept" } else { "next" })];
        keys.extend((self.form.active == WHAT).then_some(("←→", "choose")));
        keys.extend([("↑↓", "row"), ("Esc", "cancel")]);
        Sheet { head: self.form.lines(room), page, keys }
    }
}
