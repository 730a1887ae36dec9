//! What each action does to the explorer's state.

use super::app::{App, Pane, Request};
use super::dialogs::{self, Editor, Export, GoalSeek, Import, Reader};
use super::keys::Action;
use super::views::{Reply, ViewId};
use super::workers::Lane;
use crate::analysis::sweep_lines::typical;
use crate::model::Parameters;
use crate::report::pages::{plan, sentence};
use crate::scenario::{Key, Need, SaveError, Scenario};
use crate::text::{io_reason, printable_path};

impl App {
    pub(super) fn act(&mut self, action: Action) {
        match action {
            Action::CyclePane(steps) => {
                let panes = [Pane::Scenarios, Pane::Parameters, Pane::View];
                self.focus = panes[(self.focus as isize + steps).rem_euclid(3) as usize];
                self.is_zoomed = false;
            }
            Action::Move(lines) => self.move_by(lines),
            Action::Adjust(steps) if self.focus == Pane::View => self.views.move_cursor(steps, 0),
            Action::Scroll(screens) => self.views.scroll_screens(screens),
            Action::Show(view) => self.views.show(view),
            Action::Switch(steps) => self.workspace.move_by(steps),
            Action::Zoom => {
                self.is_zoomed ^= true;
                self.focus = if self.is_zoomed { Pane::View } else { Pane::Parameters };
            }
            Action::Back => {
                self.workspace.filter.clear();
                (self.is_zoomed, self.focus) = (false, Pane::Parameters);
            }
            Action::Undo | Action::Redo => self.undo_or_redo(action == Action::Redo),
            Action::SaveAll => _ = self.save_all(),
            Action::New => dialogs::name_new(self),
            Action::Filter => dialogs::filter(self),
            Action::Delete => dialogs::confirm_delete(self),
            Action::Revert => self.revert(),
            Action::Glyphs => self.next_glyphs(),
            Action::Help => self.open(Reader::Help),
            Action::Quit => dialogs::confirm_quit(self),
            _ => match self.workspace.scenario().cloned() {
                Some(scenario) => self.act_on(scenario, action),
                None => self.complain(
                    "That needs a scenario that reads. Choose one with [ and ], or press n.",
                ),
            },
        }
    }

    fn act_on(&mut self, scenario: Scenario, action: Action) {
        match action {
            Action::Adjust(steps) if self.focus == Pane::Parameters => {
                self.adjust(&scenario, steps)
            }
            Action::Type => self.open(Editor::default()),
            Action::Reset if self.key.spec().need == Need::Required => {
                self.complain(format!("{} has no default.", self.key.label()))
            }
            Action::Reset => {
                self.set_or_complain(&[(self.key, self.key.value(&Parameters::BASELINE))])
            }
            Action::Save => _ = self.save(false),
            Action::Mark => {
                self.workspace.current_mut().into_iter().for_each(|entry| entry.is_marked ^= true)
            }
            Action::Duplicate => {
                self.duplicate(scenario, "copy");
                self.say("Duplicated. r renames it, s saves it.");
            }
            Action::WhatIf => self.what_if(scenario),
            Action::Rename => dialogs::rename(self, scenario),
            Action::Notes => dialogs::notes(self, scenario),
            Action::Currency => dialogs::currency(self, scenario),
            Action::Seek => self.open(GoalSeek::new(scenario, self.key)),
            Action::Import => self.open(Import::of_usage(self, scenario)),
            Action::Published => self.open(Import::of_figures(self, scenario)),
            Action::Export => self.open(Export::new(self, &scenario)),
            Action::Copy => self.copy(&scenario),
            Action::Warnings => self.open(Reader::Warnings),
            Action::View(action) => match self.views.act(action) {
                Reply::Nothing => {}
                Reply::Say(message) => self.say(message),
                Reply::Choose => {
                    self.focus = Pane::View;
                    self.views.move_cursor(1, 0);
                }
                Reply::Adopt(values) => self.adopt(&values),
                Reply::Ask(question) => dialogs::ask_view(self, question),
            },
            _ => {}
        }
    }

    fn move_by(&mut self, lines: isize) {
        match self.focus {
            Pane::Scenarios => self.workspace.move_by(lines),
            Pane::Parameters => {
                let place = (self.key as usize).saturating_add_signed(lines);
                self.key = Key::all().take(place + 1).last().unwrap_or(self.key);
            }
            Pane::View => self.views.move_cursor(0, lines),
        }
    }

    fn adjust(&mut self, scenario: &Scenario, steps: isize) {
        let (key, p) = (self.key, &scenario.parameters);
        let Some(start) = key.value(p) else {
            return self.set_or_complain(&[(key, Some(typical(key, p)))]);
        };
        let count = if key.is_numeric() { steps.unsigned_abs() } else { 1 };
        match std::iter::successors(Some(start), |value| key.step(*value, steps > 0))
            .skip(1)
            .take(count)
            .last()
        {
            Some(value) => self.set_or_complain(&[(key, Some(value))]),
            None => self.complain(format!("{} must be {}.", key.label(), key.allowed())),
        }
    }

    /// Sets values of the selected scenario, as one step to undo, and describes the change.
    pub(super) fn set(&mut self, values: &[(Key, Option<f64>)]) -> Result<String, String> {
        let mut scenario = self.workspace.scenario().cloned().ok_or("no scenario is selected")?;
        let was_crossed = scenario.parameters.has_crossed_limits();
        let mut changes = Vec::new();
        for &(key, value) in values {
            let before = scenario.show(key);
            scenario.put(key, value).map_err(|error| error.reason())?;
            changes.push(format!("{} {before} to {}", key.label(), scenario.show(key)));
        }
        if scenario.parameters.has_crossed_limits() && !was_crossed {
            return Err("min engineers must not be above max engineers".to_owned());
        }
        self.workspace.edit(changes.join(", "), scenario);
        Ok(changes.join(", "))
    }

    fn set_or_complain(&mut self, values: &[(Key, Option<f64>)]) {
        self.set(values).err().into_iter().for_each(|problem| self.complain(sentence(&problem)));
    }

    fn adopt(&mut self, values: &[(Key, Option<f64>)]) {
        match self.set(values) {
            Ok(change) => self.say(format!("{change}. u undoes it.")),
            Err(problem) => self.complain(sentence(&problem)),
        }
    }

    fn undo_or_redo(&mut self, is_redo: bool) {
        match self.workspace.undo_or_redo(is_redo) {
            None => self.say(format!("Nothing to {}.", if is_redo { "redo" } else { "undo" })),
            Some(Ok(what)) => {
                self.say(format!("{}: {what}.", if is_redo { "Redone" } else { "Undone" }))
            }
            Some(Err(error)) => self.complain(format!("Left as it is: {error}.")),
        }
    }

    pub(super) fn revert(&mut self) {
        self.workspace.revert();
        match self.workspace.current() {
            Some(entry) if entry.scenario.is_none() => {
                self.complain("The file still does not read.")
            }
            Some(entry) if entry.saved.is_some() => {
                self.say("Back to the saved version. u brings your edits back.")
            }
            _ => self.say("This has never been saved. D deletes it."),
        }
    }

    pub(super) fn duplicate(&mut self, scenario: Scenario, suffix: &str) {
        let name = self.workspace.free_name(&format!("{} {suffix}", scenario.name));
        self.workspace.add(scenario.named(name));
    }

    /// Turns to the budget of a scenario that was just added, which Compare would not show.
    pub(super) fn turn_to_added(&mut self) {
        (self.focus, self.key, self.is_zoomed) = (Pane::Parameters, Key::Budget, false);
        if self.views.active == ViewId::Compare {
            self.views.show(ViewId::Frontier);
        }
    }

    fn what_if(&mut self, scenario: Scenario) {
        let Some(base) = self.workspace.current_mut() else { return };
        base.is_marked = true;
        self.views.compare_against(base.id);
        let name = self.workspace.free_name("What if");
        self.workspace.add(scenario.named(name));
        self.workspace.current_mut().into_iter().for_each(|copy| copy.is_marked = true);
        (self.focus, self.is_zoomed) = (Pane::Parameters, false);
        self.say("You are editing a copy. Change a value to see it beside the original.");
    }

    /// Whether the selected scenario is now on disk.
    pub(super) fn save(&mut self, overwrite: bool) -> bool {
        let Some(entry) = self.workspace.current() else { return false };
        if !entry.is_unsaved() && entry.file.is_some() && !overwrite {
            self.say("Saved already; nothing has changed.");
            return true;
        }
        match self.workspace.save(&self.library, overwrite) {
            Ok(None) => {}
            Ok(Some(path)) => {
                self.settings.remember_saved(&path);
                self.say(format!("Saved to {}", printable_path(&path)));
                return true;
            }
            Err(conflict @ SaveError::Conflict { .. }) => {
                dialogs::resolve_conflict(self, &conflict)
            }
            Err(failure) => self.open(Reader::problem(
                "Saving failed",
                &failure.to_string(),
                "Your edit is still here, and no file was changed.",
            )),
        }
        false
    }

    /// Stops at the first scenario that cannot be saved, and leaves it selected.
    pub(super) fn save_all(&mut self) -> bool {
        let Some(start) = self.workspace.current().map(|entry| entry.id) else { return true };
        let unsaved: Vec<_> = self
            .workspace
            .entries
            .iter()
            .filter(|entry| entry.is_unsaved())
            .map(|entry| entry.id)
            .collect();
        let is_done = unsaved.into_iter().all(|id| {
            self.workspace.select(id);
            self.save(false)
        });
        if is_done {
            self.workspace.select(start);
            self.say("Everything is saved.");
        }
        is_done
    }

    fn copy(&mut self, scenario: &Scenario) {
        let solved = self.plans.of(&scenario.parameters, Lane::Plan, &self.workers);
        let Some(Ok(solution)) = solved.as_deref() else {
            return self.complain("There is no plan to copy yet.");
        };
        let warnings =
            solution.warnings.iter().map(|warning| format!("Warning: {}", warning.message));
        let lines: Vec<String> = [scenario.title()]
            .into_iter()
            .chain(plan::in_words(scenario, solution))
            .chain(warnings)
            .collect();
        self.requests.push(Request::Copy(lines.join("\n")));
        self.say("Summary sent to your clipboard (OSC 52). tmux needs set-clipboard on.");
    }

    fn next_glyphs(&mut self) {
        self.glyphs = self.glyphs.next();
        let name = self.glyphs.name();
        match self.settings.remember_glyphs(self.glyphs) {
            Ok(()) => self.say(format!("Drawing in {name}, from now on. b for the next.")),
            Err(error) => {
                self.say(format!("Drawing in {name}, for this run only: {}.", io_reason(&error)))
            }
        }
    }
}
