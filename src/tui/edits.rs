//! Changes to the open scenarios, each told to the user.

use super::focus::Pane;
use super::state::State;
use super::views::ViewId;
use crate::analysis::sweep_lines::typical;
use crate::report::pages::sentence;
use crate::scenario::{Key, Scenario, Value};

impl State {
    pub(super) fn adjust(&mut self, scenario: &Scenario, steps: isize) {
        let (key, p) = (self.key, &scenario.parameters);
        if !key.is_numeric() {
            return self.set_or_complain(&[(key, key.next_choice(p, steps > 0))]);
        }
        let Some(start) = p.get(key) else {
            return self.set_or_complain(&[(key, typical(key, p).into())]);
        };
        let values = std::iter::successors(Some(start), |value| key.step(*value, steps > 0));
        match values.skip(1).take(steps.unsigned_abs()).last() {
            Some(value) => self.set_or_complain(&[(key, value.into())]),
            None => self.complain(format!("{} must be {}.", key.label(), key.allowed())),
        }
    }

    /// Sets values of the selected scenario, as one step to undo, and describes the change.
    pub(super) fn set(&mut self, values: &[(Key, Value)]) -> Result<String, String> {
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

    pub(super) fn set_or_complain(&mut self, values: &[(Key, Value)]) {
        self.set(values).err().into_iter().for_each(|problem| self.complain(sentence(&problem)));
    }

    pub(super) fn adopt(&mut self, values: &[(Key, Value)]) {
        match self.set(values) {
            Ok(change) => self.say(format!("{change}. u undoes it.")),
            Err(problem) => self.complain(sentence(&problem)),
        }
    }

    pub(super) fn undo_or_redo(&mut self, is_redo: bool) {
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

    pub(super) fn what_if(&mut self, scenario: Scenario) {
        let Some(base) = self.workspace.current_mut() else { return };
        base.is_marked = true;
        self.views.compare_against(base.id);
        let name = self.workspace.free_name("What if");
        self.workspace.add(scenario.named(name));
        self.workspace.current_mut().into_iter().for_each(|copy| copy.is_marked = true);
        (self.focus, self.is_zoomed) = (Pane::Parameters, false);
        self.say("You are editing a copy. Change a value to see it beside the original.");
    }
}
