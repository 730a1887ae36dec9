//! What each action does: a change to the state, or a dialog to open.

use super::dialogs::{self, Editor, Export, Find, Flow, GoalSeek, Import, Reader, TeamForm};
use super::focus::Pane;
use super::keys::{self, Action};
use super::monthly::{self, Step};
use super::panes::{InputRow, input_rows};
use super::selection::Selection;
use super::state::{State, WholeWidth};
use super::views::{Reply, ViewAction, ViewId};
use crate::model::Parameters;
use crate::scenario::{Key, Need, Scenario, what_if};
use crate::text::{TokenUnit, io_reason};

pub(super) fn act(state: &mut State, action: Action) -> Flow {
    let is_compare = state.views.active == ViewId::Compare;
    match action {
        Action::NextPane => (state.focus, state.is_zoomed) = (state.focus.next(), false),
        Action::PreviousPane => (state.focus, state.is_zoomed) = (state.focus.previous(), false),
        Action::Move(lines) => move_by(state, lines),
        Action::Adjust(steps) if state.focus == Pane::View => state.views.move_cursor(steps, 0),
        Action::Scroll(screens) => state.views.scroll_screens(screens),
        Action::Show(view) => {
            state.views.reopen(view);
            state.show(view);
        }
        Action::Switch(steps) => state.workspace.move_by(steps),
        // Compare has the width already, so the zoom is for its chart.
        Action::Zoom if is_compare && state.whole_width == WholeWidth::Taken => {
            state.whole_width = WholeWidth::No
        }
        Action::Edit => state.give_the_width_back(),
        Action::Zoom => {
            state.is_zoomed ^= true;
            state.focus = if state.is_zoomed { Pane::View } else { Pane::Parameters };
            if is_compare {
                state.show(ViewId::Compare);
            }
        }
        Action::Back => {
            state.workspace.filter.clear();
            state.views.scroll.first = 0;
            (state.is_zoomed, state.focus) = (false, Pane::Parameters);
        }
        Action::Undo | Action::Redo => state.undo_or_redo(action == Action::Redo),
        Action::Revert => state.revert(),
        Action::Glyphs => next_glyphs(state),
        Action::Units => other_unit(state),
        Action::Team => return Flow::open(TeamForm::new(state)),
        Action::SaveAll => return dialogs::save_all(state),
        Action::New => return dialogs::name_new(),
        Action::Find => return Flow::open(Find::new(state)),
        Action::Unfold => {
            (state.shows_internals, state.term) = (!state.shows_internals, None);
            state.key = match state.shows_internals {
                true => Key::on_screen().find(|key| key.is_internal()),
                false => Some(state.key).filter(|key| !key.row().is_internal()),
            }
            .unwrap_or(Key::Budget);
        }
        Action::Filter => return dialogs::filter(state),
        Action::Delete => return dialogs::confirm_delete(state),
        Action::Help => return Flow::open(Reader::Help(keys::help())),
        Action::Quit => return dialogs::confirm_quit(state),
        _ => match state.workspace.scenario().cloned() {
            Some(scenario) => return act_on(state, scenario, action),
            None => state
                .complain("That needs a scenario that reads. Choose one with [ and ], or press n."),
        },
    }
    Flow::Stay
}

fn act_on(state: &mut State, scenario: Scenario, action: Action) -> Flow {
    if let Selection::Term(term) = state.selection() {
        match action {
            Action::Adjust(steps) if state.focus == Pane::Parameters => {
                state.adjust_term(&term, &scenario, steps);
                return Flow::Stay;
            }
            Action::Reset => {
                state.reset_term(&term, scenario);
                return Flow::Stay;
            }
            _ => {}
        }
    }
    let key = state.key;
    match action {
        Action::Adjust(steps) if state.focus == Pane::Parameters => state.adjust(&scenario, steps),
        Action::Reset if !what_if::changes_to(&scenario, key).is_empty() => {
            state.follow_again(scenario)
        }
        Action::Reset if key.spec().need == Need::Required => {
            state.complain(format!("{} has no default.", key.label()))
        }
        Action::Reset => state.set_or_complain(&[(key, key.value(&Parameters::BASELINE))]),
        Action::Mark => state.workspace.toggle_mark(),
        Action::CutLoose => state.cut_loose(scenario),
        Action::NextBase => next_base(state),
        Action::Duplicate => return dialogs::name_copy(state, scenario),
        Action::WhatIf => return dialogs::WhatIf::new(state).map_or(Flow::Stay, Flow::open),
        Action::Changes => return dialogs::list_changes(state, &scenario),
        Action::AddChange => return dialogs::add_change(state, scenario),
        Action::AddVendor => return dialogs::add_vendor(),
        Action::Copy => state.copy(scenario),
        Action::Type => return Flow::open(Editor::default()),
        Action::Save => return dialogs::save(state),
        Action::Rename => return dialogs::rename(scenario),
        Action::Notes => return dialogs::notes(scenario),
        Action::Currency => return dialogs::currency(scenario),
        Action::Seek => return Flow::open(GoalSeek::new(scenario, key)),
        Action::Import => return Flow::open(Import::of_usage(state, scenario)),
        Action::Monthly(step) => return take_step(state, scenario, step),
        Action::Published => return Flow::open(Import::of_figures(state, scenario)),
        Action::Export => return Flow::open(Export::new(state, &scenario)),
        Action::Warnings => return Flow::open(Reader::Warnings),
        Action::View(action) => return act_on_view(state, &scenario, action),
        _ => {}
    }
    Flow::Stay
}

fn take_step(state: &mut State, scenario: Scenario, step: Step) -> Flow {
    match (monthly::refusal(&scenario), step) {
        (Some(refusal), _) => state.complain(refusal),
        (_, Step::Refresh) => return Flow::open(Import::refreshing(state, scenario, None)),
        (_, Step::OddMonth) => return dialogs::ask_odd_month(state, Vec::new()),
        (_, Step::Baseline) => return act_on_view(state, &scenario, ViewAction::Pin),
        (_, Step::NextPeriod) => state.start_next_period(&scenario),
    }
    Flow::Stay
}

fn act_on_view(state: &mut State, scenario: &Scenario, action: ViewAction) -> Flow {
    match state.views.act(action, scenario) {
        Reply::Nothing => {}
        Reply::Say(message) => state.say(message),
        Reply::Choose => {
            state.focus = Pane::View;
            state.views.move_cursor(1, 0);
        }
        Reply::Adopt(values) => state.adopt(&values),
        Reply::AddChange(change) => state.adopt_change(scenario.clone(), &change),
        Reply::Baseline(baseline) => state.take_baseline(baseline),
        // The cursor shows only in the view, and nobody should take a team unseen.
        Reply::Hire(_) | Reply::TryHire(_) if state.focus != Pane::View => {
            state.focus = Pane::View;
            state.say("← and → choose a team. Then a adopts it, or t tries it as a what-if.");
        }
        Reply::Hire(hire) => state.adopt_hire(&hire),
        Reply::TryHire(hire) => dialogs::try_hire(state, &hire),
        Reply::EditInputs => state.give_the_width_back(),
        Reply::AddRanges => state.add_typical_ranges(),
        Reply::EditRange(key) => return dialogs::edit_range(state, key),
        Reply::EditActual(month) => return dialogs::edit_actual(state, month),
        Reply::Ask(question) => return dialogs::ask_view(question),
    }
    Flow::Stay
}

fn next_base(state: &mut State) {
    let compared = state.workspace.compared();
    let place = compared.iter().position(|entry| Some(entry.id) == state.base).unwrap_or(0);
    match compared.len() {
        ..2 => state.say("Mark scenarios with Space to compare them, or press c for a what-if."),
        count => state.base = Some(compared[(place + 1) % count].id),
    }
}

fn move_by(state: &mut State, lines: isize) {
    match state.focus {
        Pane::Scenarios => state.workspace.move_by(lines),
        Pane::Parameters => {
            let input_of = |row| if let InputRow::Input(it) = row { Some(it) } else { None };
            let inputs: Vec<_> = input_rows(state).into_iter().filter_map(input_of).collect();
            let place = inputs.iter().position(|it| *it == state.selection()).unwrap_or(0);
            state.select(inputs[place.saturating_add_signed(lines).min(inputs.len() - 1)].clone());
        }
        Pane::View => state.views.move_cursor(0, lines),
    }
}

fn next_glyphs(state: &mut State) {
    state.glyphs = state.glyphs.next();
    let name = state.glyphs.name();
    match state.settings.remember_glyphs(state.glyphs) {
        Ok(()) => state.say(format!("Drawing in {name}, from now on. b for the next.")),
        Err(error) => {
            state.say(format!("Drawing in {name}, for this run only: {}.", io_reason(&error)))
        }
    }
}

fn other_unit(state: &mut State) {
    let now = state.workspace.scenario().map(|scenario| scenario.units(state.unit));
    if now.as_ref().is_some_and(|units| units.price == 0.0) {
        return state.complain("Tokens are free here, so they cannot be shown as money.");
    }
    let (unit, name) = match now.is_some_and(|units| units.are_money()) {
        true => (TokenUnit::Mtok, "MTok"),
        false => (TokenUnit::Money, "money"),
    };
    state.unit = Some(unit);
    match state.settings.remember_unit(unit) {
        Ok(()) => state.say(format!("Showing tokens as {name}, from now on. M goes back.")),
        Err(error) => state
            .say(format!("Showing tokens as {name}, for this run only: {}.", io_reason(&error))),
    }
}
