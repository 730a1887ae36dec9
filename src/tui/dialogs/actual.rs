//! Entering, correcting or removing what a month really cost.

use super::dialog::{Dialog, Flow, Sheet};
use super::form::{Form, Row};
use super::news::News;
use super::odd_month::ask_odd_month;
use crate::calendar::YearMonth;
use crate::calibrate::type_actual;
use crate::model::Actual;
use crate::report::pages::sentence;
use crate::report::{Page, Room};
use crate::scenario::{Key, Reader, Style, show};
use crate::tui::field::Field;
use crate::tui::input::Input;
use crate::tui::state::State;

const MONTH: usize = 0;
const BILL: usize = 1;
const ENGINEERS: usize = 2;

struct ActualForm {
    form: Form,
    problem: Option<String>,
}

/// Starts on `month` if that has a bill to correct, and otherwise on the next one due.
pub(in crate::tui) fn edit_actual(state: &State, month: Option<YearMonth>) -> Flow {
    let Some(scenario) = state.workspace.scenario() else { return Flow::Stay };
    let year = &scenario.parameters.year;
    let is_missing = |month: &YearMonth| !year.actuals.contains_key(month);
    let mut due =
        std::iter::successors(year.period_start.or(year.latest()), |month| Some(month.next()));
    let next = due.find(is_missing).into_iter().chain(year.latest().map(YearMonth::next)).min();
    let month = month.filter(|month| !is_missing(month)).or(next);
    let bill = month.and_then(|month| year.bill(month)).map(|bill| format!("{bill:.2}"));
    let rows = vec![
        (
            "Month",
            Row::Typed(
                Field::offering(&month.map(|it| it.to_string()).unwrap_or_default()),
                "such as 2027-01",
            ),
        ),
        (
            "AI bill",
            Row::Typed(
                Field::offering(&bill.unwrap_or_default()),
                "as paid, with seat fees; none removes it",
            ),
        ),
        ("Engineers", Row::Typed(Field::default(), "optional; that month's, if not as planned")),
    ];
    Flow::open(ActualForm {
        form: Form { rows, active: if month.is_some() { BILL } else { MONTH } },
        problem: None,
    })
}

impl ActualForm {
    fn accept(&self, state: &mut State) -> Result<Flow, String> {
        let mut scenario = state.workspace.scenario().cloned().ok_or("no scenario is selected")?;
        let month: YearMonth =
            self.form.text(MONTH).parse().map_err(|_| "the month must be like 2027-01")?;
        if self.form.text(BILL).is_empty() {
            return Err("type the bill, or none to remove it".to_owned());
        }
        let bill = Reader::new(&scenario, Style::Flag).actual(self.form.text(BILL))?;
        let engineers = Key::CurrentHeadcount
            .read(self.form.text(ENGINEERS), "")
            .map_err(|_| "the engineers must be a whole number above 0, or left empty")?;
        let engineers = engineers.number().map(|count| count as u64);
        let actual = bill.map(|bill| Actual { engineers, ..Actual::typed(bill) });
        let (taken_up, is_level_set) =
            type_actual(&mut scenario, month, actual).map_err(|it| it.reason())?;
        let spend = show::as_given(&scenario, Key::CurrentTokens);
        let level = if is_level_set {
            format!(", and today's spend is now {spend} each")
        } else {
            String::new()
        };
        let team = engineers.map_or(String::new(), |count| format!(" with {count} engineers"));
        let paid = bill.map_or("is removed".to_owned(), |bill| {
            format!("cost {}{team}", scenario.money().amount(bill))
        });
        let odd = scenario.parameters.year.unanswered().and_then(|it| it.from.date());
        let is_odd = odd == Some(month) && scenario.link.is_none();
        state.workspace.edit(format!("the actual of {month}"), scenario);
        let news = format!("{} {paid}{level}.", month.in_words());
        if is_odd {
            return Ok(ask_odd_month(
                state,
                [news].into_iter().chain(taken_up.in_words()).collect(),
            ));
        }
        if let Some(due) = taken_up.in_words() {
            return Ok(Flow::open(News {
                can_undo: true,
                title: "Today has moved",
                paragraphs: vec![news, due],
            }));
        }
        state.say(format!("{news} u undoes it."));
        Ok(Flow::Close)
    }
}

impl Dialog for ActualForm {
    fn handle_input(&mut self, input: &Input, state: &mut State) -> Flow {
        self.problem = None;
        match input {
            Input::Esc => return Flow::Close,
            Input::Enter if self.form.active == MONTH => self.form.active = BILL,
            Input::Enter => match self.accept(state) {
                Ok(flow) => return flow,
                Err(problem) => self.problem = Some(sentence(&problem)),
            },
            _ => self.form.handle_input(input),
        }
        Flow::Stay
    }

    fn sheet(&self, state: &State, room: Room) -> Sheet {
        let mut page = Page::titled("What a month really cost");
        self.problem.iter().for_each(|problem| page.warn(problem));
        if let Some(scenario) = state.workspace.scenario() {
            let year = &scenario.parameters.year;
            let paid = year.actuals.iter().rev().map(|(month, it)| {
                let team = it.engineers.map_or(String::new(), |count| format!(" for {count}"));
                format!("{month} {}{team}", scenario.money().amount(it.bill))
            });
            page.aside(match paid.collect::<Vec<_>>().join(", ") {
                none if none.is_empty() => "The latest actual is taken as today.".to_owned(),
                paid => format!("So far: {paid}."),
            });
            if year.period_start.is_none() {
                page.aside("Until you set Year starts, the year begins after the latest actual, and none counts as spent.");
            }
        }
        Sheet {
            head: self.form.lines(room),
            page,
            keys: vec![("Enter", "accept"), ("↑↓", "row"), ("Esc", "cancel")],
        }
    }
}
