//! Everything that the explorer knows, apart from an open dialog.

use std::sync::Arc;

use super::focus::Pane;
use super::plans::{Plans, Solved};
use super::scroll::Scroll;
use super::settings::Settings;
use super::views::{ViewId, Views};
use super::workers::Workers;
use super::workspace::{Entry, Id, Workspace};
use crate::report::{Glyphs, Room, Tone};
use crate::scenario::drafts::Draft;
use crate::scenario::{Found, Key, Library, Scenario, Setting, examples};
use crate::scenario::{ownership, setting};
use crate::text::{TokenUnit, number};

/// What the command line asks the explorer to open.
pub(crate) struct Launch {
    pub(crate) library: Library,
    pub(crate) found: Vec<Found>,
    pub(crate) settings: Vec<Setting>,
    pub(crate) glyphs: Option<Glyphs>,
    pub(crate) unit: Option<TokenUnit>,
}

/// What only the host can do.
#[derive(Debug, PartialEq)]
pub(super) enum Request {
    Quit { keeps_drafts: bool },
    Copy(String),
}

/// The last plan found for the selected scenario, which may since have been edited.
pub(super) struct ShownPlan {
    pub(super) owner: Id,
    pub(super) scenario: Scenario,
    pub(super) solved: Arc<Solved>,
}

/// A zoom that the user did not ask for, so that Compare hides no what-if.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ColumnZoom {
    None,
    /// If the next screen needs it.
    Wanted,
    /// Until Compare is left.
    Taken,
}

pub(super) struct State {
    pub(super) library: Library,
    pub(super) settings: Settings,
    pub(super) workspace: Workspace,
    pub(super) workers: Workers,
    pub(super) plans: Plans,
    pub(super) shown_plan: Option<ShownPlan>,
    pub(super) focus: Pane,
    /// The selected parameter.
    pub(super) key: Key,
    /// Whether the model's own inputs are unfolded.
    pub(super) shows_internals: bool,
    pub(super) views: Views,
    /// A message that stays until the next key.
    pub(super) notice: Option<(String, Tone)>,
    pub(super) glyphs: Glyphs,
    /// Whether tokens show as money or MTok. With `None`, each scenario chooses.
    pub(super) unit: Option<TokenUnit>,
    pub(super) is_zoomed: bool,
    pub(super) column_zoom: ColumnZoom,
    pub(super) list_scroll: Scroll,
    pub(super) input_scroll: Scroll,
    pub(super) dialog_scroll: Scroll,
    /// The scenario whose summary is to be copied, while its plan is being worked out.
    pub(super) copy_of: Option<Scenario>,
    pub(super) requests: Vec<Request>,
}

impl State {
    pub(super) fn new(
        launch: Launch,
        settings: Settings,
        workers: Workers,
        drafts: Vec<Draft>,
    ) -> Result<Self, String> {
        let chosen = launch.glyphs.or_else(|| settings.glyphs());
        let mut state = Self {
            library: launch.library,
            unit: launch.unit.or_else(|| settings.unit()),
            settings,
            workspace: Workspace::default(),
            workers,
            plans: Plans::default(),
            shown_plan: None,
            focus: Pane::Parameters,
            key: Key::Budget,
            shows_internals: false,
            views: Views::opening_on(ViewId::Frontier),
            notice: None,
            glyphs: chosen.unwrap_or_else(Glyphs::detect),
            is_zoomed: false,
            column_zoom: ColumnZoom::None,
            list_scroll: Scroll::default(),
            input_scroll: Scroll::default(),
            dialog_scroll: Scroll::default(),
            copy_of: None,
            requests: Vec::new(),
        };
        if chosen.is_none() && state.glyphs == Glyphs::Ascii {
            state.say("Your locale is not UTF-8, so this is drawn in ASCII. Press b to try finer.");
        }
        state.open_library();
        if launch.found.is_empty() {
            state.offer_typical();
        }
        let recovered: Vec<Id> =
            drafts.into_iter().filter_map(|draft| state.workspace.recover(draft)).collect();
        if !recovered.is_empty() {
            let count = number::counted(recovered.len() as u64, "scenario");
            state
                .say(format!("Recovered unsaved drafts of {count}, marked *. s saves, R reverts."));
        }

        let asked: Vec<Id> =
            launch.found.into_iter().map(|found| state.workspace.open(found)).collect();
        let opened = if asked.is_empty() {
            state.first_choice(&recovered).into_iter().collect()
        } else {
            asked
        };
        for id in opened.iter().rev() {
            state.workspace.select(*id);
            state
                .workspace
                .current_mut()
                .into_iter()
                .for_each(|entry| entry.is_marked = opened.len() > 1);
            if let Some(before) =
                state.workspace.scenario().filter(|_| !launch.settings.is_empty()).cloned()
            {
                let mut scenario = before.clone();
                setting::apply(&mut scenario, &launch.settings)
                    .map_err(|error| format!("--set {error}"))?;
                state.workspace.edit("--set".to_owned(), scenario.clone());
                if let Some(entry) = state.workspace.current_mut() {
                    entry.flagged = Some(Box::new([before, scenario]));
                }
            }
        }
        if opened.len() > 1 {
            state.views.compare_against(opened[0]);
        } else if let Some(scenario) = state.workspace.scenario() {
            state.views.open_for(scenario);
        }
        Ok(state)
    }

    /// Without a library, the examples stand in, so there is always something to explore.
    fn open_library(&mut self) {
        let created = self.library.create_with_examples().map_err(|error| {
            let folder = self.library.folder.clone().unwrap_or_default();
            format!("cannot create the library: {}", ownership::reason(&folder, &error))
        });
        match created.and_then(|()| self.library.list().map_err(|error| error.to_string())) {
            Ok(files) => {
                files.into_iter().for_each(|file| _ = self.workspace.load(Found::File(file)))
            }
            Err(problem) => {
                examples::all()
                    .for_each(|example| _ = self.workspace.load(Found::Example(example.clone())));
                self.complain(format!(
                    "Showing the examples; {problem}. To save, start with --dir FOLDER."
                ));
            }
        }
    }

    /// The `typical` example is always listed, even if the library has no file for it.
    fn offer_typical(&mut self) {
        let typical = examples::typical();
        let is_there = |entry: &Entry| {
            entry.file.as_ref().is_some_and(|file| file.path.ends_with("typical.toml"))
        };
        let has_it = self.workspace.named(&typical.name).is_some()
            || self.workspace.entries.iter().any(is_there);
        if has_it || self.workspace.entries.is_empty() || self.settings.has_declined_typical() {
            return;
        }
        if self.notice.is_none() {
            self.say(format!("The list ends with an example that your library lacks, {}. There, s keeps it and D drops it.", typical.name));
        }
        self.workspace.load(Found::Example(typical));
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

    pub(super) fn room(&self, width: usize, height: Option<usize>) -> Room {
        Room { width, height, glyphs: self.glyphs, unit: self.unit }
    }

    /// Whether a worker is still finding the selected scenario's plan.
    pub(super) fn is_plan_stale(&self) -> bool {
        self.workspace.scenario().is_some_and(|it| self.plans.get(&it.parameters).is_none())
    }

    pub(super) fn say(&mut self, message: impl Into<String>) {
        self.notice = Some((message.into(), Tone::Accent));
    }

    pub(super) fn complain(&mut self, message: impl Into<String>) {
        self.notice = Some((message.into(), Tone::Bad));
    }
}
