//! The explorer's state, and where each key goes.

use std::rc::Rc;

use super::Launch;
use super::dialogs::{Dialog, Flow};
use super::keys::{self, Input};
use super::plans::{Plans, Solved};
use super::screen::Scroll;
use super::settings::Settings;
use super::views::Views;
use super::workers::Workers;
use super::workspace::{Id, Workspace};
use crate::report::{Glyphs, Tone};
use crate::scenario::drafts::Draft;
use crate::scenario::{Found, Key, Library, Scenario, examples};
use crate::text::{io_reason, number};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Pane {
    Scenarios,
    Parameters,
    View,
}

/// What only the host can do.
#[derive(Debug, PartialEq)]
pub(super) enum Request {
    Quit { keeps_drafts: bool },
    Copy(String),
}

pub(super) struct App {
    pub(super) library: Library,
    pub(super) settings: Settings,
    pub(super) workspace: Workspace,
    pub(super) workers: Workers,
    pub(super) plans: Plans,
    /// The last plan shown, and whose, to stand in while a worker finds the next.
    pub(super) last_plan: Option<(Id, Scenario, Rc<Solved>)>,
    pub(super) focus: Pane,
    /// The selected parameter.
    pub(super) key: Key,
    pub(super) views: Views,
    pub(super) dialog: Option<Box<dyn Dialog>>,
    /// A message that stays until the next key.
    pub(super) notice: Option<(String, Tone)>,
    pub(super) glyphs: Glyphs,
    pub(super) is_zoomed: bool,
    pub(super) list_scroll: Scroll,
    pub(super) parameter_scroll: Scroll,
    pub(super) dialog_scroll: Scroll,
    pub(super) requests: Vec<Request>,
}

impl App {
    pub(super) fn new(
        launch: Launch,
        settings: Settings,
        workers: Workers,
        drafts: Vec<Draft>,
    ) -> Result<Self, String> {
        let chosen = launch.glyphs.or_else(|| settings.glyphs());
        let mut app = Self {
            library: launch.library,
            settings,
            workspace: Workspace::default(),
            workers,
            plans: Plans::default(),
            last_plan: None,
            focus: Pane::Parameters,
            key: Key::Budget,
            views: Views::default(),
            dialog: None,
            notice: None,
            glyphs: chosen.unwrap_or_else(Glyphs::detect),
            is_zoomed: false,
            list_scroll: Scroll::default(),
            parameter_scroll: Scroll::default(),
            dialog_scroll: Scroll::default(),
            requests: Vec::new(),
        };
        if chosen.is_none() && app.glyphs == Glyphs::Ascii {
            app.say("Your locale is not UTF-8, so this is drawn in ASCII. Press b to try finer.");
        }
        app.open_library();
        let recovered: Vec<Id> =
            drafts.into_iter().filter_map(|draft| app.workspace.recover(draft)).collect();
        if !recovered.is_empty() {
            let count = number::counted(recovered.len() as u64, "scenario");
            app.say(format!("Recovered unsaved drafts of {count}, marked *. s saves, R reverts."));
        }

        let asked: Vec<Id> =
            launch.found.into_iter().map(|found| app.workspace.open(found)).collect();
        let opened = if asked.is_empty() {
            app.first_choice(&recovered).into_iter().collect()
        } else {
            asked
        };
        for id in opened.iter().rev() {
            app.workspace.select(*id);
            app.workspace
                .current_mut()
                .into_iter()
                .for_each(|entry| entry.is_marked = opened.len() > 1);
            if let Some(mut scenario) = app.workspace.scenario().cloned() {
                scenario.apply(&launch.settings).map_err(|error| format!("--set {error}"))?;
                app.workspace.edit("--set".to_owned(), scenario);
            }
        }
        if opened.len() > 1 {
            app.views.compare_against(opened[0]);
        }
        Ok(app)
    }

    /// Without a library, the examples stand in, so there is always something to explore.
    fn open_library(&mut self) {
        let created = self
            .library
            .create_with_examples()
            .map_err(|error| format!("cannot create the library: {}", io_reason(&error)));
        match created.and_then(|()| self.library.list().map_err(|error| error.to_string())) {
            Ok(files) => {
                files.into_iter().for_each(|file| _ = self.workspace.load(Found::File(file)))
            }
            Err(problem) => {
                examples::all()
                    .for_each(|example| _ = self.workspace.load(Found::Example(example)));
                self.complain(format!(
                    "Showing the examples; {problem}. To save, start with --dir FOLDER."
                ));
            }
        }
    }

    /// A recovered draft, else the scenario last saved, else the paper's, else any that reads.
    fn first_choice(&self, recovered: &[Id]) -> Option<Id> {
        let readable = || self.workspace.entries.iter().filter(|entry| entry.scenario.is_some());
        let with_file = |test: &dyn Fn(&std::path::Path) -> bool| {
            readable().find(|it| it.file.as_ref().is_some_and(|file| test(&file.path)))
        };
        let last_saved =
            self.settings.last_saved().and_then(|last| with_file(&|path| path == last));
        let entry = last_saved
            .or_else(|| with_file(&|path| path.ends_with("paper.toml")))
            .or_else(|| readable().next());
        recovered
            .first()
            .copied()
            .or(entry.or(self.workspace.entries.first()).map(|entry| entry.id))
    }

    pub(super) fn say(&mut self, message: impl Into<String>) {
        self.notice = Some((message.into(), Tone::Accent));
    }

    pub(super) fn complain(&mut self, message: impl Into<String>) {
        self.notice = Some((message.into(), Tone::Bad));
    }

    pub(super) fn open(&mut self, dialog: impl Dialog + 'static) {
        self.dialog = Some(Box::new(dialog));
        self.dialog_scroll = Scroll::default();
    }

    /// Lets the open dialog act on the rest of the app. It may open another in its place.
    pub(super) fn with_dialog(&mut self, act: impl FnOnce(&mut dyn Dialog, &mut Self) -> Flow) {
        if let Some(mut dialog) = self.dialog.take()
            && act(dialog.as_mut(), self) == Flow::Stay
        {
            self.dialog.get_or_insert(dialog);
        }
    }

    pub(super) fn handle(&mut self, input: &Input) {
        self.notice = None;
        match input {
            Input::PageUp | Input::PageDown if self.dialog.is_some() => {
                self.dialog_scroll.by(if *input == Input::PageUp { -8 } else { 8 });
            }
            _ if self.dialog.is_some() => self.with_dialog(|dialog, app| dialog.take(input, app)),
            // Pasted text is never taken for commands.
            Input::Paste(_)
                if self.focus == Pane::Parameters && self.workspace.scenario().is_some() =>
            {
                self.act(keys::Action::Type);
                self.handle(input);
            }
            _ => keys::action(input, self.focus, self.views.active)
                .into_iter()
                .for_each(|action| self.act(action)),
        }
    }
}
