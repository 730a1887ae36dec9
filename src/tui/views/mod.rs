//! The seven views. Each keeps its own cursor and options, asks for an analysis, and has `report`
//! turn it into a page.

mod compare;
mod details;
mod frontier;
mod output;
mod risk;
mod sensitivity;
mod sweep;

use std::io::{self, Write};

use super::keys::ViewAction;
use super::plans::Solved;
use super::screen::Scroll;
use super::workers::{Following, Lane, Workers};
use super::workspace::{Id, Workspace};
use crate::plan::Solution;
use crate::report::chart::Chart;
use crate::report::{Line, Page, Room, layout};
use crate::scenario::{Key, Scenario};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum ViewId {
    #[default]
    Frontier,
    Output,
    Sweep,
    Compare,
    Sensitivity,
    Risk,
    Details,
}

pub(super) const NAMES: [&str; 7] =
    ["Frontier", "Output", "Sweep", "Compare", "Sensitivity", "Risk", "Details"];

/// What a view is shown for.
pub(super) struct Context<'a> {
    pub(super) workspace: &'a Workspace,
    pub(super) scenario: &'a Scenario,
    /// `None` while a worker is on it.
    pub(super) solved: Option<&'a Solved>,
    pub(super) key: Key,
    pub(super) room: Room,
    pub(super) has_focus: bool,
    pub(super) workers: &'a Workers,
}

impl Context<'_> {
    /// The scenario with its solution, once there is one.
    fn planned(&self) -> Option<(Scenario, Solution)> {
        Some((self.scenario.clone(), self.solved?.as_ref().ok()?.clone()))
    }

    /// Closed forms are quicker than a trip to a worker.
    fn lane(&self) -> Option<Lane> {
        self.scenario.parameters.is_named().then_some(Lane::View)
    }
}

fn moved(place: usize, steps: isize, count: usize) -> usize {
    place.saturating_add_signed(steps).min(count.saturating_sub(1))
}

pub(super) enum Reply {
    Nothing,
    Say(String),
    /// Focus the view and start its cursor.
    Choose,
    Adopt(Vec<(Key, Option<f64>)>),
    Ask(Question),
}

pub(super) struct Question {
    pub(super) title: String,
    pub(super) advice: String,
}

trait View {
    /// `None` while there is nothing to show.
    fn page(&mut self, context: &Context) -> Option<Page>;

    fn result(&mut self) -> &mut dyn Following;

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()>;

    /// Whether the page is empty without a plan.
    fn needs_plan(&self) -> bool {
        true
    }

    /// Whether the view has a cursor that moves this way. Otherwise up and down scroll.
    fn move_cursor(&mut self, _across: isize, _down: isize) -> bool {
        false
    }

    fn act(&mut self, _action: ViewAction) -> Reply {
        Reply::Nothing
    }

    /// Takes the answer to its [`Question`].
    fn answer(&mut self, _text: &str, _scenario: &Scenario) -> Result<(), String> {
        Ok(())
    }
}

/// A view as it is shown.
pub(super) struct Shown {
    pub(super) title: String,
    pub(super) lines: Vec<Line>,
    pub(super) more: Line,
    pub(super) readout: String,
    /// In percent, while the lines are out of date.
    pub(super) progress: Option<usize>,
}

#[derive(Default)]
pub(super) struct Views {
    pub(super) active: ViewId,
    frontier: frontier::Frontier,
    output: output::Output,
    sweep: sweep::Sweep,
    compare: compare::Compare,
    sensitivity: sensitivity::Tornado,
    risk: risk::Risk,
    details: details::Details,
    /// The scenario that the results belong to.
    owner: Option<Id>,
    /// The charts last shown, whose axes the next ones keep.
    charts: Vec<Chart>,
    scroll: Scroll,
    rows: usize,
    has_cursor_moved: bool,
}

impl Views {
    fn view(&mut self) -> &mut dyn View {
        match self.active {
            ViewId::Frontier => &mut self.frontier,
            ViewId::Output => &mut self.output,
            ViewId::Sweep => &mut self.sweep,
            ViewId::Compare => &mut self.compare,
            ViewId::Sensitivity => &mut self.sensitivity,
            ViewId::Risk => &mut self.risk,
            ViewId::Details => &mut self.details,
        }
    }

    pub(super) fn show(&mut self, view: ViewId) {
        if view != self.active {
            self.view().result().forget();
            (self.active, self.scroll) = (view, Scroll::default());
            self.charts.clear();
        }
    }

    pub(super) fn compare_against(&mut self, base: Id) {
        self.compare.base = Some(base);
        self.show(ViewId::Compare);
    }

    /// After an import, the Risk view is about the team that was measured.
    pub(super) fn judge_today(&mut self) {
        self.risk.wants_today = true;
    }

    pub(super) fn move_cursor(&mut self, across: isize, down: isize) {
        self.has_cursor_moved = self.view().move_cursor(across, down);
        if !self.has_cursor_moved {
            self.scroll.by(down);
        }
    }

    pub(super) fn scroll_screens(&mut self, screens: isize) {
        self.scroll.by(screens * (self.rows as isize - 2).max(1));
    }

    pub(super) fn act(&mut self, action: ViewAction) -> Reply {
        self.charts.clear();
        self.view().act(action)
    }

    pub(super) fn answer(&mut self, text: &str, scenario: &Scenario) -> Result<(), String> {
        self.charts.clear();
        self.view().answer(text, scenario)
    }

    /// The view's data, or why there is none to give.
    pub(super) fn csv(&mut self) -> Result<String, String> {
        let mut bytes = Vec::new();
        self.view().write_csv(&mut bytes).map_err(|error| error.to_string())?;
        match self.view().result().is_stale() {
            true => Err("the view is still being worked out; try again in a moment".to_owned()),
            false if bytes.is_empty() => Err("this view has no data yet".to_owned()),
            false => Ok(String::from_utf8_lossy(&bytes).into_owned()),
        }
    }

    pub(super) fn compose(&mut self, context: &Context) -> Shown {
        let owner = context.workspace.current().map(|entry| entry.id);
        let has_no_plan = matches!(context.solved, Some(Err(_))) && self.view().needs_plan();
        if std::mem::replace(&mut self.owner, owner) != owner || has_no_plan {
            self.view().result().forget();
        }
        let page = self.view().page(context);
        let awaits_plan = context.solved.is_none() && self.view().needs_plan();
        let progress = if awaits_plan { Some(0) } else { self.view().result().progress() };
        let mut page = page.unwrap_or_else(|| {
            let mut page = Page::titled(NAMES[self.active as usize]);
            if has_no_plan {
                page.aside("With no plan there is nothing to show here. Sweep (3) shows where plans begin.");
            }
            page
        });
        page.charts().zip(&self.charts).for_each(|(chart, earlier)| chart.hold_still(earlier));
        if page.charts().next().is_some() {
            self.charts = page.charts().map(|chart| chart.without_series()).collect();
        }

        self.rows = context.room.height.unwrap_or(0);
        let lines = layout::lines(&mut page, context.room);
        if let Some(cursor) =
            lines.iter().position(Line::is_selected).filter(|_| self.has_cursor_moved)
        {
            // The rows below the cursor first, so that a short table shows whole.
            self.scroll.reveal(cursor + 4, self.rows);
            self.scroll.reveal(cursor, self.rows);
        }
        self.has_cursor_moved = false;
        let (lines, more) = self.scroll.window(lines, self.rows);
        Shown { title: page.title, lines, more, readout: page.readout, progress }
    }
}
