//! Writing the view's data, or a brief, to a file.

use std::io::ErrorKind;

use super::dialog::{Dialog, Flow, Sheet};
use super::form::{Form, Row};
use super::paths;
use crate::report::pages::brief::{self, Length};
use crate::report::pages::compare::Compared;
use crate::report::pages::sentence;
use crate::report::{Page, Room, html, markdown};
use crate::scenario::{Scenario, store};
use crate::text::{file_stem, io_reason, printable_path};
use crate::tui::field::Field;
use crate::tui::input::Input;
use crate::tui::state::State;
use crate::tui::views::Horizon;
use crate::tui::workers::{Lane, Task};
use crate::tui::workspace::Entry;

const KIND: usize = 0;
const FILE: usize = 1;
/// Indexes into the list of kinds of export.
const CSV: usize = 0;
const MARKDOWN: usize = 2;
const ONE_PAGE: usize = 3;
const BRIEF_WIDTH: usize = 88;

/// What is to be written as soon as it is ready.
enum Awaited {
    View,
    Brief(Task<String>),
}

pub(in crate::tui) struct Export {
    form: Form,
    /// The usual file name for each kind.
    names: [String; 4],
    awaited: Option<Awaited>,
    problem: Option<String>,
    /// The user has been told that the file exists.
    may_replace: bool,
}

/// The brief's subject, and then the others that Compare shows. A what-if is never the subject, or
/// finance would take it for the forecast.
fn briefed(state: &State) -> Vec<&Scenario> {
    let (workspace, subject) = (&state.workspace, state.workspace.subject());
    let is_other = |it: &&Entry| subject.is_none_or(|own| own.id != it.id);
    let entries = subject.into_iter().chain(workspace.compared().into_iter().filter(is_other));
    entries.filter_map(|entry| entry.scenario.as_ref()).collect()
}

impl Export {
    pub(in crate::tui) fn new(state: &State, scenario: &Scenario) -> Self {
        let (stem, view) = (file_stem(&scenario.name), state.views.active.name().to_lowercase());
        let month = if state.horizon() == Some(Horizon::Month) { "-month" } else { "" };
        let first = if state.shows_decision() { ONE_PAGE } else { CSV };
        let subject = file_stem(&briefed(state).first().unwrap_or(&scenario).name);
        let names = [
            format!("{stem}-{view}{month}.csv"),
            format!("{subject}-brief.html"),
            format!("{subject}-brief.md"),
            format!("{subject}-one-page.html"),
        ];
        let kinds = vec![
            "this view's data, as CSV",
            "a brief for finance, as a web page",
            "the same brief, as Markdown",
            "one page for finance, as a web page",
        ];
        let rows = vec![
            ("Export", Row::choice(kinds, first)),
            ("to the file", Row::Typed(Field::offering(&names[first]), "")),
        ];
        Self {
            form: Form { rows, active: KIND },
            names,
            awaited: None,
            problem: None,
            may_replace: false,
        }
    }

    fn start_brief(&mut self, state: &State) {
        let with_solver = |it: &Scenario| (it.clone(), state.answers.solver(&it.parameters));
        let scenarios: Vec<_> = briefed(state).into_iter().map(with_solver).collect();
        let kind = self.form.chosen(KIND);
        let length = if kind == ONE_PAGE { Length::OnePage } else { Length::Whole };
        let room = state.room(BRIEF_WIDTH, None);
        self.awaited = Some(Awaited::Brief(state.workers.start(Lane::Dialog, move |progress| {
            let all = scenarios.into_iter().map(|(it, solve)| Compared::new(it, solve(), progress));
            let all: Vec<Compared> = all.collect::<Option<_>>()?;
            let page = brief::page(&all, length, room, progress)?;
            if kind != MARKDOWN {
                return Some(html::text(&page));
            }
            let mut bytes = Vec::new();
            markdown::write(&page, room, &mut bytes).ok()?;
            String::from_utf8(bytes).ok()
        })));
    }

    fn write(&mut self, text: Result<String, String>, state: &mut State) -> Flow {
        let path = paths::expanded(self.form.text(FILE));
        let path = path.canonicalize().or_else(|_| std::path::absolute(&path)).unwrap_or(path);
        let written = text.map(|text| {
            if self.may_replace {
                store::replace(&path, text.as_bytes())
            } else {
                store::create(&path, &text, 0o666)
            }
        });
        self.problem = Some(match written {
            Ok(Ok(())) => {
                state.say(format!("Exported to {}", printable_path(&path)));
                return Flow::Close;
            }
            _ if self.form.text(FILE).is_empty() || path.is_dir() => {
                "A file name is needed.".to_owned()
            }
            Ok(Err(error)) if error.kind() == ErrorKind::AlreadyExists => {
                self.may_replace = true;
                "That file exists. Enter replaces it; or change the name.".to_owned()
            }
            Ok(Err(error)) => {
                format!("Cannot write {}: {}.", printable_path(&path), io_reason(&error))
            }
            Err(problem) => sentence(&problem),
        });
        Flow::Stay
    }
}

impl Dialog for Export {
    fn handle_input(&mut self, input: &Input, state: &mut State) -> Flow {
        let kind = self.form.chosen(KIND);
        match input {
            Input::Esc => return Flow::Close,
            Input::Enter if kind == CSV => self.awaited = Some(Awaited::View),
            Input::Enter => self.start_brief(state),
            _ => {
                (self.problem, self.may_replace) = (None, false);
                self.form.handle_input(input);
                if self.form.chosen(KIND) != kind && self.form.text(FILE) == self.names[kind] {
                    self.form.fill(FILE, Field::offering(&self.names[self.form.chosen(KIND)]));
                }
            }
        }
        Flow::Stay
    }

    fn update(&mut self, state: &mut State) -> Flow {
        let text = match &self.awaited {
            Some(Awaited::View) => (!state.views.is_stale()).then(|| state.views.csv()),
            Some(Awaited::Brief(task)) => task.take().map(Ok),
            None => None,
        };
        let Some(text) = text else { return Flow::Stay };
        self.awaited = None;
        self.write(text, state)
    }

    fn is_busy(&self) -> bool {
        self.awaited.is_some()
    }

    fn sheet(&self, state: &State, room: Room) -> Sheet {
        let mut page = Page::titled("Export");
        match &self.problem {
            _ if self.is_busy() => page.aside("Working out the figures to write… Esc stops."),
            Some(problem) => page.warn(problem),
            None if self.form.chosen(KIND) == CSV => {
                page.aside("← for one page for finance, and → for the whole brief.")
            }
            None => {
                let titles: Vec<String> = briefed(state).into_iter().map(Scenario::title).collect();
                page.aside(match &titles[..] {
                    [subject, others @ ..] if !others.is_empty() => {
                        format!("It is about {subject}. Beside it: {}.", others.join(", "))
                    }
                    _ => format!("It is about {}.", titles.concat()),
                });
            }
        }
        let keys = vec![("←→", "choose"), ("↑↓", "row"), ("Enter", "write"), ("Esc", "cancel")];
        Sheet { head: self.form.lines(room), page, keys }
    }
}
