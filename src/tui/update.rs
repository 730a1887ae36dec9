//! Brings the plans, the view and the scrolling up to date, so that drawing has nothing to decide.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::app::App;
use super::dialogs::Flow;
use super::focus::Pane;
use super::panes::{self, Areas};
use super::state::{Latest, State, WholeWidth};
use super::views::{Context, ViewId};
use super::workers::Lane;
use super::workspace::Id;
use crate::report::pages::compare;
use crate::scenario::Scenario;

/// The cells that the longest decision needs, with the ragged ends of its lines.
const DECISION_CELLS: usize = 1600;

impl App {
    /// Starts the work that a screen of this size needs, and cancels what it no longer does.
    pub(super) fn update(&mut self, screen: Rect) {
        // The dialog may be waiting for the view, and may then change what the view is about.
        self.update_panes(screen);
        if let Some(flow) = self.dialog.as_mut().map(|dialog| dialog.update(&mut self.state)) {
            let has_ended = !matches!(flow, Flow::Stay);
            self.follow(flow);
            if has_ended {
                self.update_panes(screen);
            } else if !self.is_busy() {
                // The dialog has something to say, which those keys were not an answer to.
                self.typed_ahead.clear();
            }
        }
        let (state, dialog) = (&mut self.state, self.dialog.as_deref());
        let laid_out = dialog.zip(Areas::of(state, screen));
        self.sheet = laid_out.map(|(dialog, areas)| panes::lay_out_dialog(dialog, state, &areas));
        if let Some(sheet) = &self.sheet {
            state.dialog_scroll.fit(sheet.body.height(), sheet.body_rows);
        }
        if !self.is_busy() {
            for input in std::mem::take(&mut self.typed_ahead) {
                self.handle(&input);
                self.update(screen);
            }
        }
    }

    fn update_panes(&mut self, screen: Rect) {
        let state = &mut self.state;
        state.workspace.follow_originals(&state.library);
        follow_answers(state);
        state.copy_once_ready();
        take_the_width_if_needed(state, screen);
        // A view with no room is kept up too, or an export would hold an old result.
        let areas = Areas::of(state, screen);
        update_view(state, areas.as_ref().map_or(Rect::new(0, 0, 80, 24), |areas| areas.view));
        let Some(areas) = areas else { return };
        if let Some(area) = areas.scenarios {
            update_scenarios(state, area);
        }
        if let Some(area) = areas.inputs {
            let rows = panes::input_rows(state);
            let (selected, height) =
                (rows.iter().position(|row| row.is(&state.selection())), panes::inside(area).1);
            state.input_scroll.reveal(selected.unwrap_or(0), height);
            state.input_scroll.fit(rows.len(), height);
        }
        state.answers.drop_unwanted();
    }
}

fn follow_answers(state: &mut State) {
    let State { workspace, answers, workers, shown_plan, shown_year, .. } = state;
    let Some((entry, scenario)) = workspace.current().zip(workspace.scenario()) else {
        (*shown_plan, *shown_year) = (None, None);
        return;
    };
    let has_team = scenario.parameters.has_team();
    if has_team {
        answers.want_year(scenario, Lane::Plan, workers);
    }
    answers.want_plan(&scenario.parameters, Lane::Plan, workers);
    if let Some(saved) = entry.saved.as_ref().filter(|_| entry.is_unsaved()) {
        answers.want_plan(&saved.parameters, Lane::List, workers);
    }
    keep_latest(shown_plan, entry.id, scenario, answers.plan(&scenario.parameters));
    keep_latest(shown_year, entry.id, scenario, answers.year(scenario));
}

/// While a worker finds the next answer, the last one of the same scenario stays on show.
fn keep_latest<T>(
    latest: &mut Option<Latest<T>>,
    owner: Id,
    scenario: &Scenario,
    found: Option<Arc<T>>,
) {
    *latest = match found {
        Some(answer) => Some(Latest { owner, scenario: scenario.clone(), answer }),
        None => latest.take().filter(|latest| latest.owner == owner),
    };
}

fn take_the_width_if_needed(state: &mut State, screen: Rect) {
    let view = state.views.active;
    if state.whole_width == WholeWidth::Taken && state.is_zoomed {
        if !matches!(view, ViewId::Advice | ViewId::Compare) {
            state.give_the_width_back();
        }
        return;
    }
    let is_wanted = state.whole_width == WholeWidth::IfNeeded || state.focus == Pane::View;
    let is_short = |areas: Areas| {
        let (width, rows) = (panes::text_width(areas.view), panes::inside(areas.view).1);
        if view == ViewId::Compare {
            !areas.shows_view || state.workspace.compared().len() > compare::columns_within(width)
        } else {
            state.shows_decision() && (!areas.shows_view || width * rows < DECISION_CELLS)
        }
    };
    if is_wanted && !state.is_zoomed && Areas::of(state, screen).is_some_and(is_short) {
        (state.is_zoomed, state.focus, state.whole_width) = (true, Pane::View, WholeWidth::Taken);
    } else {
        state.whole_width = WholeWidth::No;
    }
}

/// Even a hidden view is kept up, because its keys work from any pane.
fn update_view(state: &mut State, area: Rect) {
    let Some(scenario) = state.workspace.scenario() else { return state.views.shown = None };
    let solved = state.answers.plan(&scenario.parameters);
    let context = Context {
        workspace: &state.workspace,
        scenario,
        solved: solved.as_deref(),
        answers: &state.answers,
        key: state.key,
        room: state.room(panes::text_width(area), Some(panes::inside(area).1)),
        base: state.base,
        is_zoomed: state.is_zoomed && state.whole_width != WholeWidth::Taken,
        has_focus: state.focus == Pane::View,
        workers: &state.workers,
    };
    state.views.update(&context);
}

/// Only the scenarios in sight are worked out, so a large library costs nothing.
fn update_scenarios(state: &mut State, area: Rect) {
    let (visible, rows) = (state.workspace.visible(), panes::inside(area).1);
    if let Some(place) = state.workspace.place_among(&visible) {
        state.list_scroll.reveal(place, rows);
    }
    state.list_scroll.fit(visible.len(), rows);
    for scenario in visible[state.list_scroll.in_sight()].iter().flat_map(|entry| &entry.scenario) {
        if scenario.parameters.has_team() {
            state.answers.want_year(scenario, Lane::List, &state.workers);
        } else {
            state.answers.want_plan(&scenario.parameters, Lane::List, &state.workers);
        }
    }
}
