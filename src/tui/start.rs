//! What the explorer opens on: the library, any drafts, and what was asked for or last looked at.

use super::answers::Answers;
use super::focus::Pane;
use super::place::{Place, Reference};
use super::scroll::Scroll;
use super::settings::Settings;
use super::state::{State, WholeWidth};
use super::views::{ViewId, Views};
use super::workers::Workers;
use super::workspace::{Entry, Id, Workspace};
use crate::report::Glyphs;
use crate::scenario::drafts::Draft;
use crate::scenario::{Found, Key, Library, Setting, Stored, examples, ownership, setting};
use crate::text::{TokenUnit, number};

/// What the command line asks the explorer to open.
pub(crate) struct Launch {
    pub(crate) library: Library,
    pub(crate) found: Vec<Found>,
    pub(crate) settings: Vec<Setting>,
    pub(crate) glyphs: Option<Glyphs>,
    pub(crate) unit: Option<TokenUnit>,
}

impl State {
    pub(super) fn new(
        launch: Launch,
        settings: Settings,
        workers: Workers,
        drafts: Vec<Draft>,
        place: Option<Place>,
    ) -> Result<Self, String> {
        let chosen = launch.glyphs.or_else(|| settings.glyphs());
        let mut state = Self {
            library: launch.library,
            unit: launch.unit.or_else(|| settings.unit()),
            settings,
            workspace: Workspace::default(),
            workers,
            answers: Answers::default(),
            shown_plan: None,
            shown_year: None,
            focus: Pane::Parameters,
            key: Key::Budget,
            term: None,
            shows_internals: false,
            views: Views::opening_on(ViewId::Frontier),
            base: None,
            notice: None,
            glyphs: chosen.unwrap_or_else(Glyphs::detect),
            is_zoomed: false,
            whole_width: WholeWidth::No,
            list_scroll: Scroll::default(),
            input_scroll: Scroll::default(),
            dialog_scroll: Scroll::default(),
            copying: None,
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
        state.workspace.follow_originals(&state.library);
        let is_unasked = asked.is_empty();
        let mut opened: Vec<Id> = Vec::new();
        for id in asked.into_iter().chain(state.first_choice(&recovered).filter(|_| is_unasked)) {
            opened.extend((!opened.contains(&id)).then_some(id));
        }
        opened.first().into_iter().for_each(|id| state.workspace.select(*id));
        if opened.len() > 1 {
            state.workspace.marks.clone_from(&opened);
            state.show(ViewId::Compare);
        } else {
            state.show_first_answer();
        }
        if let Some(place) = place.filter(|_| is_unasked) {
            state.restore(&place);
            opened = Vec::from_iter(state.workspace.current().map(|entry| entry.id));
        }
        if !recovered.is_empty() && state.shows_decision() {
            // The list and the inputs stay in sight, to show what was recovered.
            state.whole_width = WholeWidth::No;
        }
        for id in opened.iter().rev() {
            state.workspace.select(*id);
            state.apply_flags(&launch.settings)?;
        }
        Ok(state)
    }

    /// Makes the changes that `--set` asks for to the selected scenario.
    fn apply_flags(&mut self, settings: &[Setting]) -> Result<(), String> {
        let Some(before) = self.workspace.scenario().filter(|_| !settings.is_empty()).cloned()
        else {
            return Ok(());
        };
        let mut scenario = before.clone();
        setting::apply(&mut scenario, settings).map_err(|error| format!("--set {error}"))?;
        self.workspace.edit("--set".to_owned(), scenario);
        if let Some(entry) = self.workspace.current_mut() {
            entry.flagged = entry.scenario.clone().map(|after| Box::new([before, after]));
        }
        Ok(())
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

    pub(super) fn place(&self) -> Place {
        let workspace = &self.workspace;
        let reference = |entry: &Entry| match (entry.path(), &entry.scenario) {
            (Some(path), _) => Reference::File(path.to_owned()),
            (None, scenario) => {
                Reference::Name(scenario.as_ref().map(|it| it.name.clone()).unwrap_or_default())
            }
        };
        Place {
            view: self.views.active.key(),
            input: self.key.name().to_owned(),
            selected: workspace.current().map(reference),
            marks: workspace.marked().map(reference).collect(),
            base: self.base.and_then(|id| workspace.get(id)).map(reference),
        }
    }

    /// Goes back to the `place`, less the scenarios that have gone. If the selected one has, and no
    /// marked one can stand in, the start stays as it would have been.
    fn restore(&mut self, place: &Place) {
        let workspace = &mut self.workspace;
        let mut find = |reference: &Reference| -> Option<Id> {
            match reference {
                Reference::Name(name) => workspace.named(name),
                Reference::File(path) => match workspace.holder_of(path) {
                    Some(holder) => Some(workspace.entries[holder].id),
                    None => path.is_file().then(|| workspace.load(Found::File(Stored::read(path)))),
                },
            }
        };
        let mut marks = Vec::new();
        for id in place.marks.iter().filter_map(&mut find) {
            marks.extend((!marks.contains(&id)).then_some(id));
        }
        let [selected, base] =
            [&place.selected, &place.base].map(|it| it.as_ref().and_then(&mut find));
        let Some(selected) = selected.or(base).or(marks.first().copied()) else { return };
        workspace.select(selected);
        (workspace.marks, self.base) = (marks, base);
        self.key = place
            .input
            .parse()
            .ok()
            .filter(|key| Key::on_screen().any(|it| it == *key))
            .unwrap_or(self.key);
        if let Some(view) = ViewId::ALL.iter().find(|view| view.key() == place.view) {
            self.show(*view);
        }
    }
}
