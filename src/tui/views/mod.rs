//! The views. Each keeps its own cursor and options, asks for an analysis, and has `report`
//! turn it into a page.

mod advice;
mod compare;
mod decision;
mod details;
mod hiring;
mod month;
mod output;
mod remedies;
mod risk;
mod sensitivity;
mod sweep;
mod table;
mod view;
mod year;
mod year_or_month;

use std::collections::HashMap;

use super::scroll::Scroll;
use super::workspace::Id;
use crate::report::chart::Chart;
use crate::report::layout::LaidOut;
use crate::report::{Page, pages};
use crate::scenario::Scenario;
pub(super) use table::ViewId;
use view::View;
pub(super) use view::{Context, Hire, Horizon, Question, Reply, ViewAction};

/// Rows kept in sight below the cursor, so that a short table shows whole.
const ROWS_BELOW_CURSOR: usize = 4;

/// A view as it is shown.
pub(super) struct Shown {
    pub(super) title: String,
    pub(super) page: LaidOut,
    pub(super) readout: String,
    /// How far the work on a newer page has come, in percent. `None` when this one is current.
    pub(super) progress: Option<usize>,
}

pub(super) struct Views {
    pub(super) active: ViewId,
    /// Each view that has been shown, with its cursor and options.
    started: HashMap<ViewId, Box<dyn View>>,
    /// The scenario that the results belong to.
    owner: Option<Id>,
    /// The charts last shown, whose axes the next ones keep.
    charts: Vec<Chart>,
    pub(super) shown: Option<Shown>,
    pub(super) scroll: Scroll,
    has_cursor_moved: bool,
}

impl Views {
    pub(super) fn opening_on(active: ViewId) -> Self {
        Self {
            active,
            started: HashMap::new(),
            owner: None,
            charts: Vec::new(),
            scroll: Scroll::default(),
            shown: None,
            has_cursor_moved: false,
        }
    }

    fn get(&mut self, id: ViewId) -> &mut dyn View {
        self.started.entry(id).or_insert_with(|| id.start()).as_mut()
    }

    fn view(&mut self) -> &mut dyn View {
        self.get(self.active)
    }

    pub(super) fn show(&mut self, view: ViewId) {
        if view != self.active {
            self.view().result().forget();
            (self.active, self.scroll) = (view, Scroll::default());
            self.charts.clear();
        }
    }

    /// Puts a view back at its top, and on the year if it was left on the month.
    pub(super) fn reopen(&mut self, view: ViewId) {
        self.get(view).reopen();
        self.scroll.first = 0;
    }

    pub(super) fn move_cursor(&mut self, across: isize, down: isize) {
        self.has_cursor_moved = self.view().move_cursor(across, down);
        if !self.has_cursor_moved {
            self.scroll.by(down);
        }
    }

    pub(super) fn scroll_screens(&mut self, screens: isize) {
        self.scroll.by(screens * (self.scroll.rows as isize - 2).max(1));
    }

    pub(super) fn horizon(&self, scenario: &Scenario) -> Option<Horizon> {
        match self.started.get(&self.active) {
            Some(view) => view.horizon(scenario),
            None => self.active.start().horizon(scenario),
        }
    }

    pub(super) fn act(&mut self, action: ViewAction, scenario: &Scenario) -> Reply {
        self.charts.clear();
        let is_stale = self.is_stale();
        match self.view().act(action) {
            // What is on show answers an earlier question, so its remedy could be the wrong one.
            Reply::Adopt(_) | Reply::AddChange(_) | Reply::Baseline(_) if is_stale => {
                Reply::not_yet()
            }
            Reply::Hire(hire) | Reply::TryHire(hire) if hire.basis != *scenario => Reply::not_yet(),
            // The new verdict is at the top.
            reply @ (Reply::Adopt(_) | Reply::AddChange(_)) if self.active == ViewId::Advice => {
                self.scroll.first = 0;
                reply
            }
            reply => reply,
        }
    }

    pub(super) fn answer(&mut self, text: &str, scenario: &Scenario) -> Result<(), String> {
        self.charts.clear();
        self.view().answer(text, scenario)
    }

    /// Whether what is on show answers an earlier question than the one now asked.
    pub(super) fn is_stale(&self) -> bool {
        self.shown.as_ref().is_some_and(|shown| shown.progress.is_some())
    }

    /// The data of what is on show, or why there is none to give.
    pub(super) fn csv(&mut self) -> Result<String, String> {
        let mut bytes = Vec::new();
        self.view().write_csv(&mut bytes).map_err(|error| error.to_string())?;
        if bytes.is_empty() {
            return Err("this view has no data".to_owned());
        }
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }

    pub(super) fn update(&mut self, context: &Context) {
        let owner = context.workspace.current().map(|entry| entry.id);
        let has_no_plan = matches!(context.solved, Some(Err(_))) && self.view().needs_plan();
        if std::mem::replace(&mut self.owner, owner) != owner || has_no_plan {
            self.view().result().forget();
        }
        self.view().update(context);
        let page = self.view().page(context);
        let is_behind = self.view().is_behind(context);
        let progress = self.view().result().progress().or(is_behind.then_some(0));
        let mut page = page.unwrap_or_else(|| {
            let mut page = Page::titled(self.active.name());
            if let Some(Err(failure)) = context.solved.filter(|_| has_no_plan) {
                // For a team, the pane above gives the year, and not this.
                if context.scenario.parameters.has_team() {
                    page.warn(format!("One month has no plan: {}.", failure.explain(&context.scenario.money())));
                }
                page.aside("With no plan there is nothing to show here. Sweep (3) shows where plans begin.");
            }
            page
        });
        pages::lead_with_doubts(&mut page, context.scenario);
        page.charts().zip(&self.charts).for_each(|(chart, earlier)| chart.hold_still(earlier));
        if page.charts().next().is_some() {
            self.charts = page.charts().map(|chart| chart.without_series()).collect();
        }

        let (title, readout) = (page.title.clone(), page.readout.clone());
        let (page, rows) = (LaidOut::new(page, context.room), context.room.height.unwrap_or(0));
        if let Some(cursor) = page.cursor_row().filter(|_| self.has_cursor_moved) {
            self.scroll.reveal(cursor + ROWS_BELOW_CURSOR, rows);
            self.scroll.reveal(cursor, rows);
        }
        self.has_cursor_moved = false;
        self.scroll.fit(page.height(), rows);
        self.shown = Some(Shown { title, page, readout, progress });
    }

    /// Shows a view as it first opens, without the cursor and the options that it had.
    pub(super) fn restart(&mut self, view: ViewId) {
        self.view().result().forget();
        self.started.remove(&view);
        (self.active, self.scroll) = (view, Scroll::default());
        self.charts.clear();
    }
}
