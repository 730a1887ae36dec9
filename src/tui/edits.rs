//! Changes to the open scenarios, each told to the user.

use super::focus::Pane;
use super::state::State;
use super::views::Hire;
use crate::analysis::sweep_lines::typical;
use crate::model::Change;
use crate::report::pages::{changes, sentence};
use crate::scenario::{Key, Kind, Origin, Scenario, Style, Value, ValueError, setting, typical};
use crate::scenario::{show, what_if};
use crate::text::printable;

impl State {
    pub(super) fn adjust(&mut self, scenario: &Scenario, steps: isize) {
        let (key, p) = (self.key, &scenario.parameters);
        if !key.is_numeric() {
            return self.set_or_complain(&[(key, key.next_choice(p, steps > 0))]);
        }
        let Some(start) = p.get(key) else {
            return self.set_or_complain(&[(key, typical(key, p).into())]);
        };
        // The steps are round in the terms that the value is shown in.
        let (stepped, scale) = match key.spec().kind {
            Kind::Tokens if scenario.units(self.unit).are_money() => {
                (Key::CurrentSpend, p.token_price)
            }
            _ => (key, if scenario.is_yearly(key) { 12.0 } else { 1.0 }),
        };
        let values =
            std::iter::successors(Some(start * scale), |value| stepped.step(*value, steps > 0));
        let values = values.map(|value| value / scale).take_while(|value| key.allows(*value));
        match values.skip(1).take(steps.unsigned_abs()).last() {
            Some(value) => self.set_or_complain(&[(key, value.into())]),
            None => self.complain(format!("{} must be {}.", key.label(), key.allowed())),
        }
    }

    /// Changes these `keys` of the selected scenario, as one step to undo, and describes the change.
    /// One that has a side effect is announced at once.
    pub(super) fn change(
        &mut self,
        keys: &[Key],
        change: impl FnOnce(&mut Scenario) -> Result<(), ValueError>,
    ) -> Result<String, String> {
        let before = self.workspace.scenario().cloned().ok_or("no scenario is selected")?;
        let (mut after, units) = (before.clone(), before.units(self.unit));
        change(&mut after).map_err(|error| error.reason())?;
        if after.parameters.has_crossed_limits() && !before.parameters.has_crossed_limits() {
            return Err("min engineers must not be above max engineers".to_owned());
        }
        let edits: Vec<String> =
            keys.iter().map(|key| changes::edited(*key, &before, &after, &units)).collect();
        // The year counts a cap under any model, so for a team the switch is no news.
        let switch = switch_risk_model(keys, &mut after).filter(|_| !after.parameters.has_team());
        let effect = switch.or_else(|| changes::bill_moved(&before, &after));
        let what = edits.join(", ")
            + &effect.as_ref().map_or(String::new(), |effect| format!("; {effect}"));
        match (changes::against_the_trend(&before, &after), &effect) {
            (Some(remark), Some(effect)) => self.say(format!("{remark} {}", sentence(effect))),
            (Some(remark), None) => self.say(remark),
            (None, Some(_)) => self.say(format!("{what}. u undoes it.")),
            (None, None) => {}
        }
        self.workspace.edit(edits.join(", "), after);
        Ok(what)
    }

    pub(super) fn set(&mut self, values: &[(Key, Value)]) -> Result<String, String> {
        let keys: Vec<Key> = values.iter().map(|(key, _)| *key).collect();
        self.change(&keys, |scenario| {
            values.iter().try_for_each(|(key, value)| scenario.put(*key, *value))
        })
    }

    /// Takes a value or a range as it was typed.
    pub(super) fn enter(&mut self, key: Key, text: &str) -> Result<String, String> {
        let unit = self.unit;
        self.change(&[key], |scenario| {
            let style = Style::Editor(scenario.units(unit).unit);
            setting::enter(scenario, key, text, style)?;
            what_if::note_typed(scenario, key, text);
            Ok(())
        })
    }

    pub(super) fn set_or_complain(&mut self, values: &[(Key, Value)]) {
        if let Err(problem) = self.set(values) {
            self.complain(sentence(&problem));
        }
    }

    pub(super) fn add_typical_ranges(&mut self) {
        let Some(mut scenario) = self.workspace.scenario().cloned() else { return };
        if scenario.parameters.ranges.are_about_ai() {
            return self.say("This scenario has ranges already. v edits them.");
        }
        typical::add_ranges(&mut scenario);
        self.workspace.edit("adding the typical ranges".to_owned(), scenario);
        self.say("Added the typical ranges, stretched to hold your values. u undoes it.");
    }

    /// Adds a scenario that is yet to be saved, and turns to its budget and its answer.
    pub(super) fn add(&mut self, scenario: Scenario) {
        (self.focus, self.key, self.is_zoomed) = (Pane::Parameters, Key::Budget, false);
        self.term = None;
        self.workspace.add(scenario);
        self.show_first_answer();
    }

    pub(super) fn adopt(&mut self, values: &[(Key, Value)]) {
        match self.set(values) {
            Ok(change) => self.say(format!("{change}. u undoes it.")),
            Err(problem) => self.complain(sentence(&problem)),
        }
    }

    pub(super) fn adopt_change(&mut self, mut scenario: Scenario, change: &Change) {
        if let Err(problem) = scenario.add_change(change) {
            return self.complain(sentence(&problem));
        }
        let what = show::change(&scenario, change);
        self.say(format!("Added a dated change: {what}. C lists them, and u undoes it."));
        self.workspace.edit(what, scenario);
    }

    pub(super) fn adopt_hire(&mut self, hire: &Hire) {
        let mut scenario = hire.basis.clone();
        if let Some(what) = self.apply_hire(hire, &mut scenario) {
            self.say(format!("Adopted {what}. 8 shows the year, and u undoes it."));
            self.workspace.edit(what, scenario);
        }
    }

    /// Describes the edit, or tells the user why there is none.
    pub(super) fn apply_hire(&mut self, hire: &Hire, scenario: &mut Scenario) -> Option<String> {
        if hire.change.is_none() && hire.cap == scenario.parameters.spend_cap {
            self.say("That is the team and the cap that you have. ← and → choose another.");
            return None;
        }
        let added = hire.change.iter().try_for_each(|change| scenario.add_change(change));
        let mut capped = || scenario.put(Key::SpendCap, hire.cap).map_err(|error| error.reason());
        added.and_then(|()| capped()).map_err(|problem| self.complain(sentence(&problem))).ok()?;
        // The year counts a cap under any model, so this is only for the month's views.
        switch_risk_model(&[Key::SpendCap], scenario);
        let cap = hire.cap.map_or("no cap".to_owned(), |cap| {
            format!("a cap of {} each a month", scenario.money().amount(cap))
        });
        Some(match &hire.change {
            Some(change) => format!("{}, with {cap}", show::change(scenario, change)),
            None => cap,
        })
    }

    pub(super) fn undo_or_redo(&mut self, is_redo: bool) {
        match self.workspace.undo_or_redo(is_redo) {
            None => self.say(format!("Nothing to {}.", if is_redo { "redo" } else { "undo" })),
            Some(Ok(what)) => {
                self.say(format!("{}: {what}.", if is_redo { "Redone" } else { "Undone" }))
            }
            Some(Err(error)) => {
                self.complain(format!("Left as it is, so you can try again: {error}."))
            }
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

    pub(super) fn cut_loose(&mut self, mut scenario: Scenario) {
        let Some(link) = scenario.link.take() else {
            return self.say("This is no what-if, so it follows nothing. c makes one.");
        };
        self.workspace.replace("cutting it loose".to_owned(), scenario);
        self.say(format!("It no longer follows {}. u undoes it.", printable(&link.name)));
    }

    /// Drops the what-if's change to the selected input.
    pub(super) fn follow_again(&mut self, mut scenario: Scenario) {
        let label = show::label(&scenario, self.key, &scenario.units(self.unit));
        what_if::drop_changes_to(&mut scenario, self.key);
        self.workspace.replace(format!("dropping the change to {label}"), scenario);
        self.say(format!("{label} follows the original again. u undoes it."));
    }
}

/// A cap or a swing that was just given brings a risk model that uses it. Says so if it did.
fn switch_risk_model(keys: &[Key], scenario: &mut Scenario) -> Option<String> {
    let p = &scenario.parameters;
    let is_given =
        |key: &Key| matches!(key, Key::SpendCap | Key::SharedSwing) && p.get(*key) > Some(0.0);
    let model = Some(p.model_for_caps())
        .filter(|model| *model != p.risk_model && keys.iter().any(is_given))?;
    scenario.put_from(Key::RiskModel, model, Origin::Assumed).ok()?;
    Some(format!(
        "the risk model is now {}, as the default one ignores caps and swings",
        model.name()
    ))
}
