//! Making a scenario from usage exports or published figures, with a preview of what would change.

use std::path::PathBuf;

use super::dialog::{Dialog, Flow, Sheet, scroll};
use super::doubts::Doubt;
use super::form::{Form, Row};
use super::prompt::unused_name;
use super::{gaps, paths};
use crate::calibrate::{Calibration, Choices, Fits, Observed};
use crate::report::pages::{calibration, sentence};
use crate::report::{Page, Room};
use crate::scenario::{Key, Kind, Reader, Scenario, Setting, Style};
use crate::text::{TokenUnit, printable};
use crate::tui::field::Field;
use crate::tui::input::Input;
use crate::tui::state::State;
use crate::tui::workers::{Lane, Task};
use crate::usage::{Question, ReadOptions, Source, UsageError};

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
        Self::new(base, true, &rows, &name)
    }

    pub(in crate::tui) fn of_figures(state: &State, base: Scenario) -> Self {
        let rows = [
            ("Mean usage", "such as 13, in any unit"),
            ("90th percentile", "such as 30, in the same unit"),
            ("Doubling gain", "optional; such as 15%"),
            ("Satiation", "optional; in MTok a month"),
        ];
        Self::new(base, false, &rows, &state.workspace.free_name("Published figures"))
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
            stage: Stage::Asking(None, Vec::new()),
        }
    }

    fn name(&self) -> &str {
        self.form.text(self.form.rows.len() - 1)
    }

    fn is_refresh(&self) -> bool {
        self.reads_files && self.name() == self.base.name.trim()
    }

    /// The row's figure, if it has one.
    fn figure(
        &self,
        row: usize,
        read: impl Fn(&str) -> Result<f64, String>,
    ) -> Result<Option<f64>, String> {
        let text = Some(self.form.text(row)).filter(|text| !text.is_empty());
        text.map(read)
            .transpose()
            .map_err(|problem| format!("{}: {problem}", self.form.rows[row].0))
    }

    /// The spread that the published figures give. The guesses among them join the `settings`.
    fn fits(&self, settings: &mut Vec<Setting>) -> Result<Option<Fits>, String> {
        let reader = Reader::new(&self.base, Style::Editor(TokenUnit::Mtok));
        let [mean, p90] =
            [0, 1].map(|row| self.figure(row, |text| reader.figure(Kind::Price, text)));
        let (mean, p90) = (mean?, p90?);
        if mean.is_some() != p90.is_some() {
            return Err(
                "give both the mean and the 90th percentile; ↓ moves to the next row".to_owned()
            );
        }
        if (0..4).all(|row| self.form.text(row).is_empty()) {
            return Err("give at least one figure".to_owned());
        }
        for (row, key) in [(2, Key::DoublingGain), (3, Key::Satiation)] {
            let read = |text: &str| {
                let (value, _) = reader.value(key, text).map_err(|error| error.reason())?;
                Ok(value.number().unwrap_or_default())
            };
            settings.extend(
                self.figure(row, read)?.map(|it| Setting::Parameter(key, format!("{it:e}"))),
            );
        }
        Ok(mean.zip(p90).map(|(mean, p90)| Fits::of(mean, p90)))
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
        let options = ReadOptions::parse(words).map_err(|problem| format!("Flags: {problem}"))?;
        Ok((paths.into_iter().map(Source::Path).collect(), options))
    }

    fn start(&mut self, state: &State) -> Result<Stage, String> {
        let is_refresh = self.is_refresh();
        let mut settings = vec![Setting::Name(unused_name(state, self.name(), is_refresh)?)];
        let (fits, files) = if self.reads_files {
            (None, Some(self.files()?))
        } else {
            (self.fits(&mut settings)?, None)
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
        if let Some(doubt) = doubt {
            let form = doubt.form();
            self.stage = Stage::Settling(doubt, form, Some(calibration));
            return Flow::Stay;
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

fn add(calibration: &Calibration, state: &mut State) -> Flow {
    if calibration.scenario.name.trim() == calibration.base.name.trim() {
        state.workspace.edit("the import".to_owned(), calibration.scenario.clone());
        state.say(format!(
            "{} s saves it.",
            calibration::year_in_words(calibration).unwrap_or("Refreshed.".to_owned())
        ));
    } else {
        state.add(calibration.scenario.clone());
        state.say("Added, and not yet saved: s saves it.");
    }
    Flow::Close
}

impl Dialog for Import {
    fn handle_input(&mut self, input: &Input, state: &mut State) -> Flow {
        match (&self.stage, input) {
            (Stage::Asking(..), Input::Esc) => return Flow::Close,
            (Stage::Asking(..), _) => self.stage = self.ask(input, state),
            (Stage::Completing(..), _) => return self.complete(input, state),
            (_, Input::Esc) => self.stage = Stage::Asking(None, Vec::new()),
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
