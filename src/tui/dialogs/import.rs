//! Making a scenario from usage exports or published figures, with a preview of what would change.

use std::path::PathBuf;

use super::dialog::{Dialog, Flow, Sheet, scroll};
use super::doubts::Doubt;
use super::form::{Form, Row};
use super::imported::{self, add};
use super::odd_month::{Answer, Odd};
use super::prompt::unused_name;
use super::{gaps, paths, published};
use crate::calendar::YearMonth;
use crate::calibrate::{Calibration, Choices, Observed};
use crate::report::pages::{calibration, sentence};
use crate::report::{Page, Room};
use crate::scenario::{Key, Scenario, Setting};
use crate::text::printable;
use crate::tui::field::Field;
use crate::tui::input::Input;
use crate::tui::state::State;
use crate::tui::workers::{Lane, Task};
use crate::usage::{OddMonth, Question, ReadOptions, Source, UsageError};

const FILES: usize = 0;
const PRICE: usize = 1;
const FLAGS: usize = 2;

/// Why an import stopped, and what would settle it.
type Stopped = (String, Option<Question>);

enum Stage {
    /// The first form. It may show a problem, or the file names that Tab could complete to.
    Asking(Option<String>, Vec<String>),
    Working(Task<Result<Calibration, Stopped>>),
    /// Asking about one thing that the files leave open. After a preview, it holds that preview's result.
    Settling(Doubt, Form, Option<Box<Calibration>>),
    Previewing(Box<Calibration>, Page),
    AskingOdd(Odd, Box<Calibration>),
    /// Asking for what is still an example's, or was assumed, with any problem in the answers.
    Completing(Box<Calibration>, Vec<Key>, Form, Option<String>),
    Finishing(Task<Result<Calibration, Stopped>>),
}

pub(in crate::tui) struct Import {
    base: Scenario,
    reads_files: bool,
    /// The new scenario's name is its last row.
    form: Form,
    /// What the form gave outright.
    settings: Vec<Setting>,
    choices: Choices,
    /// What has been answered or passed over since the first form, and the flags that came of it.
    settled: Vec<(Doubt, Vec<String>)>,
    /// The answers about an odd month, which win over the form's flags.
    until: Option<YearMonth>,
    odd_month: Option<OddMonth>,
    /// Whether the refresh key started it, so that it shows no form and no preview.
    is_routine: bool,
    stage: Stage,
}

impl Import {
    pub(in crate::tui) fn of_usage(state: &State, base: Scenario) -> Self {
        let rows = [
            ("File or folder", "Tab completes a path"),
            ("Price per MTok", "only if the export has no costs"),
            ("Flags", "optional; such as --where team=Platform"),
        ];
        // A team of the user's own is refreshed, unless another name is given.
        let is_own = base.origin(Key::CurrentHeadcount).is_own();
        let name = if is_own { base.name.clone() } else { state.workspace.free_name("Our team") };
        let remembered = base.import.clone().unwrap_or_default();
        let mut import = Self::new(base, true, &rows, &name);
        if let Some(path) = &remembered.path {
            import.form.fill(FILES, Field::offering(path));
        }
        import.form.fill(FLAGS, Field::holding(&as_typed(&remembered.flags)));
        import
    }

    /// Reads what the scenario remembers, `until` a month. If it cannot, the form says why.
    pub(in crate::tui) fn refreshing(
        state: &State,
        base: Scenario,
        until: Option<YearMonth>,
    ) -> Self {
        let recalled =
            base.import.clone().unwrap_or_default().recall(Vec::new(), ReadOptions::default());
        let mut import = Self::of_usage(state, base);
        import.stage = match recalled {
            Ok(_) => {
                import.form.fill(import.form.rows.len() - 1, Field::offering(&import.base.name));
                (import.is_routine, import.until) = (true, until);
                import.start_or_ask(state)
            }
            Err(problem) => {
                let problem = format!("{} was not refreshed: {problem}.", import.base.title());
                Stage::Asking(Some(problem), Vec::new())
            }
        };
        import
    }

    pub(in crate::tui) fn of_figures(state: &State, base: Scenario) -> Self {
        Self::new(base, false, &published::ROWS, &state.workspace.free_name("Published figures"))
    }

    fn new(
        base: Scenario,
        reads_files: bool,
        rows: &[(&'static str, &'static str)],
        name: &str,
    ) -> Self {
        let rows = rows
            .iter()
            .map(|(label, placeholder)| (*label, Row::Typed(Field::default(), placeholder)));
        let rows = rows.chain([("Scenario", Row::Typed(Field::offering(name), ""))]).collect();
        Self {
            base,
            reads_files,
            form: Form { rows, active: 0 },
            settings: Vec::new(),
            choices: Choices::default(),
            settled: Vec::new(),
            until: None,
            odd_month: None,
            is_routine: false,
            stage: Stage::Asking(None, Vec::new()),
        }
    }

    fn name(&self) -> &str {
        self.form.text(self.form.rows.len() - 1)
    }

    fn is_refresh(&self) -> bool {
        self.reads_files && self.name() == self.base.name.trim()
    }

    fn files(&self) -> Result<(Vec<Source>, ReadOptions), String> {
        let paths: Vec<PathBuf> = paths::several(self.form.text(FILES));
        // A pipe or a terminal would wait for ever, or steal the keys.
        if paths.is_empty()
            || paths.iter().any(|path| path.exists() && !path.is_file() && !path.is_dir())
        {
            return Err("give the path of an export, or of a folder of them".to_owned());
        }
        let mut words =
            shlex::split(self.form.text(FLAGS)).ok_or("Flags: a quote is not closed")?;
        words.extend(self.settled.iter().flat_map(|(_, flag)| flag.clone()));
        let mut options =
            ReadOptions::parse(words).map_err(|problem| format!("Flags: {problem}"))?;
        options.until = self.until.or(options.until);
        options.odd_month = self.odd_month.or(options.odd_month);
        Ok((paths.into_iter().map(Source::Path).collect(), options))
    }

    fn start(&mut self, state: &State) -> Result<Stage, String> {
        let is_refresh = self.is_refresh();
        let mut settings = vec![Setting::Name(unused_name(state, self.name(), is_refresh)?)];
        let (fits, files) = if self.reads_files {
            (None, Some(self.files()?))
        } else {
            (published::fits(&self.form, &self.base, &mut settings)?, None)
        };
        if self.reads_files && !self.form.text(PRICE).is_empty() {
            settings.push(Setting::Parameter(Key::TokenPrice, self.form.text(PRICE).to_owned()));
        }
        self.settings.clone_from(&settings);
        let options = files.as_ref().map(|(_, options)| options.clone()).unwrap_or_default();
        self.choices = Choices::new(is_refresh, &options);
        let (base, choices) = (self.base.clone(), self.choices);
        Ok(Stage::Working(state.workers.start(Lane::Dialog, move |progress| {
            let progress = |done: u64, total: Option<u64>| {
                progress(done as usize, total.unwrap_or(0) as usize)
            };
            let observed =
                files.map(|(sources, options)| Observed::read(&sources, &options, &progress));
            let observed = observed.transpose().map_err(|error| match error {
                UsageError::File { asks, .. } => (error.to_string(), asks),
                _ => (error.to_string(), None),
            });
            Some(observed.and_then(|observed| {
                Calibration::new(&base, &settings, fits, observed, choices)
                    .map_err(|error| (error.to_string(), None))
            }))
        })))
    }

    fn start_or_ask(&mut self, state: &State) -> Stage {
        self.start(state)
            .unwrap_or_else(|problem| Stage::Asking(Some(sentence(&problem)), Vec::new()))
    }

    fn is_settled(&self, doubt: &Doubt) -> bool {
        self.settled.iter().any(|(it, _)| it == doubt)
    }

    /// Goes on from a preview: to what the files leave open, and then to what they cannot know.
    fn accept(&mut self, calibration: Box<Calibration>, state: &mut State) -> Flow {
        let doubt =
            calibration.warnings.iter().filter_map(Doubt::of).find(|it| !self.is_settled(it));
        // A doubt that was passed over once would come back every month, so a refresh only warns.
        if let Some(doubt) = doubt.filter(|_| !self.is_routine) {
            let form = doubt.form();
            self.stage = Stage::Settling(doubt, form, Some(calibration));
            return Flow::Stay;
        }
        match Odd::of(&calibration.scenario, true)
            .filter(|_| self.reads_files && self.odd_month.is_none())
        {
            Some(odd) => self.stage = Stage::AskingOdd(odd, calibration),
            None => return self.finish(calibration, state),
        }
        Flow::Stay
    }

    /// Takes a key while an odd month is asked about.
    fn answer(&mut self, input: &Input, state: &mut State) -> Flow {
        let Stage::AskingOdd(odd, calibration) = &self.stage else { return Flow::Stay };
        match odd.answer(input) {
            Some(Answer::Was(answer)) => self.odd_month = Some(answer),
            Some(Answer::CutShort(until)) => self.until = Some(until),
            Some(Answer::NotNow) => return self.finish(calibration.clone(), state),
            None => return Flow::Stay,
        }
        self.stage = self.start_or_ask(state);
        Flow::Stay
    }

    fn finish(&mut self, calibration: Box<Calibration>, state: &mut State) -> Flow {
        if self.is_routine {
            return imported::refresh(&calibration, state);
        }
        let (keys, form) = gaps::form(&calibration.scenario);
        // A refresh asks again only for what would make its answer wrong.
        let is_whole = self.is_refresh() && calibration.scenario.example_valued_keys().is_empty();
        if keys.is_empty() || is_whole || !self.reads_files {
            return add(&calibration, state);
        }
        self.stage = Stage::Completing(calibration, keys, form, None);
        Flow::Stay
    }

    /// Takes a key while a doubt is asked about. An answer has the files read again.
    fn settle(&mut self, input: &Input, state: &mut State) -> Flow {
        let Stage::Settling(doubt, form, calibration) = &mut self.stage else { return Flow::Stay };
        if *input != Input::Enter {
            doubt.handle_input(input, form);
            return Flow::Stay;
        }
        let flag = doubt.flag(form.text(0));
        self.settled.push((doubt.clone(), flag.clone()));
        self.stage = match (calibration.take(), doubt) {
            (Some(calibration), _) if flag.is_empty() => return self.accept(calibration, state),
            (_, Doubt::Refused(_, reason)) if flag.is_empty() => {
                Stage::Asking(Some(reason.clone()), Vec::new())
            }
            _ => self.start_or_ask(state),
        };
        Flow::Stay
    }

    /// Takes a key while the gaps are asked for. Enter goes down the rows, and finishes on the last.
    fn complete(&mut self, input: &Input, state: &mut State) -> Flow {
        let choices = self.choices;
        let Stage::Completing(calibration, keys, form, problem) = &mut self.stage else {
            return Flow::Stay;
        };
        *problem = None;
        if *input == Input::Esc {
            return add(calibration, state);
        } else if *input != Input::Enter {
            form.handle_input(input);
            return Flow::Stay;
        }
        match gaps::answers(&calibration.scenario, keys, form) {
            Err((row, reason)) => (form.active, *problem) = (row, Some(sentence(&reason))),
            Ok(_) if form.active + 1 < keys.len() => form.active += 1,
            Ok(answers) if answers.is_empty() => return add(calibration, state),
            Ok(answers) => {
                let (base, observed) = (self.base.clone(), calibration.observed.clone());
                let settings = [self.settings.clone(), answers].concat();
                self.stage = Stage::Finishing(state.workers.start(Lane::Dialog, move |_| {
                    Some(
                        Calibration::new(&base, &settings, None, observed, choices)
                            .map_err(|error| (error.to_string(), None)),
                    )
                }));
            }
        }
        Flow::Stay
    }

    fn ask(&mut self, input: &Input, state: &State) -> Stage {
        let mut names = Vec::new();
        match input {
            Input::Enter => {
                self.settled.clear();
                (self.until, self.odd_month, self.is_routine) = (None, None, false);
                return self.start_or_ask(state);
            }
            Input::Tab if self.reads_files && self.form.active == FILES => {
                let text;
                (text, names) = paths::completed(self.form.raw_text(FILES));
                self.form.fill(FILES, Field::holding(&text));
            }
            _ => self.form.handle_input(input),
        }
        Stage::Asking(None, names)
    }
}

/// Flags on one line, quoted only where a shell would split or change them.
fn as_typed(flags: &[String]) -> String {
    let word = |flag: &String| match shlex::try_quote(flag) {
        Ok(quoted) if shlex::split(flag) != Some(vec![flag.clone()]) => quoted.into_owned(),
        _ => flag.clone(),
    };
    flags.iter().map(word).collect::<Vec<_>>().join(" ")
}

impl Dialog for Import {
    fn handle_input(&mut self, input: &Input, state: &mut State) -> Flow {
        match (&self.stage, input) {
            (Stage::Asking(..), Input::Esc) => return Flow::Close,
            (Stage::Asking(..), _) => self.stage = self.ask(input, state),
            (Stage::Completing(..), _) => return self.complete(input, state),
            (_, Input::Esc) if self.is_routine => {
                state.say("The refresh was stopped, and nothing has changed.");
                return Flow::Close;
            }
            (_, Input::Esc) => self.stage = Stage::Asking(None, Vec::new()),
            (Stage::AskingOdd(..), _) => return self.answer(input, state),
            (Stage::Settling(..), _) => return self.settle(input, state),
            (Stage::Previewing(calibration, _), Input::Enter) => {
                return self.accept(calibration.clone(), state);
            }
            _ => _ = scroll(input, state),
        }
        Flow::Stay
    }

    fn update(&mut self, state: &mut State) -> Flow {
        if let Stage::Finishing(task) = &self.stage {
            match task.take() {
                Some(Ok(calibration)) => return add(&calibration, state),
                Some(Err((problem, _))) => self.stage = Stage::Asking(Some(problem), Vec::new()),
                None => {}
            }
        }
        if let Stage::Working(task) = &self.stage
            && let Some(outcome) = task.take()
        {
            self.stage = match outcome {
                Ok(calibration) if self.is_routine => {
                    return self.accept(Box::new(calibration), state);
                }
                Ok(calibration) => {
                    let page = calibration::preview(&calibration);
                    Stage::Previewing(Box::new(calibration), page)
                }
                Err((problem, asks)) => {
                    let doubt = asks.map(|it| Doubt::Refused(it, problem.clone()));
                    match doubt.filter(|it| !self.is_settled(it)) {
                        Some(doubt) => Stage::Settling(doubt.clone(), doubt.form(), None),
                        None => Stage::Asking(Some(problem), Vec::new()),
                    }
                }
            };
        }
        Flow::Stay
    }

    /// Once the last question is answered, keys are meant for the screen that follows.
    fn is_busy(&self) -> bool {
        matches!(self.stage, Stage::Finishing(_))
    }

    fn sheet(&self, _: &State, room: Room) -> Sheet {
        let mut page =
            Page::titled(if self.reads_files { "Import usage" } else { "Fit published figures" });
        let mut keys = vec![("↑↓", "row"), ("Enter", "preview"), ("Esc", "cancel")];
        match &self.stage {
            Stage::Asking(Some(problem), _) => page.warn(problem),
            Stage::Asking(None, names) if !names.is_empty() => {
                page.say(printable(&names[..names.len().min(40)].join("  ")))
            }
            Stage::Asking(..) => {
                if self.reads_files {
                    page.aside("Give vendors' exports, a cloud bill, your own sheet of bills, or a table of user, month, tokens and cost. Several can be read at once.");
                }
                page.aside(match self.is_refresh() {
                    true => format!(
                        "This brings {} up to date. Another name makes a new scenario.",
                        self.base.title()
                    ),
                    false => format!(
                        "What is not measured comes from {}, or is typical.",
                        self.base.title()
                    ),
                });
            }
            Stage::Completing(calibration, asked, form, problem) => {
                let page =
                    gaps::page(&calibration.scenario, asked[form.active], problem.as_deref());
                let next = if form.active + 1 < asked.len() { "next" } else { "finish" };
                return Sheet {
                    head: form.lines(room),
                    page,
                    keys: vec![("Enter", next), ("↑↓", "row"), ("Esc", "skip these")],
                };
            }
            Stage::Settling(doubt, form, _) => return doubt.sheet(form, room),
            Stage::AskingOdd(odd, _) => {
                return odd.sheet(room, if self.is_routine { "stop" } else { "back" });
            }
            Stage::Working(task) if self.is_routine => {
                let mut page = Page::titled(format!("Refreshing {}", self.base.title()));
                page.aside(format!("Reading the exports… {}%", task.percent()));
                return Sheet { head: Vec::new(), page, keys: vec![("Esc", "stop")] };
            }
            Stage::Working(task) | Stage::Finishing(task) => {
                page.aside(format!("Working… {}%", task.percent()));
                keys = vec![("Esc", "stop")];
            }
            Stage::Previewing(calibration, preview) => {
                let page = Page {
                    title: format!("Preview of {}", calibration.scenario.title()),
                    ..preview.clone()
                };
                return Sheet {
                    head: Vec::new(),
                    page,
                    keys: vec![("Enter", "accept"), ("↑↓", "scroll"), ("Esc", "back")],
                };
            }
        }
        Sheet { head: self.form.lines(room), page, keys }
    }
}
