//! What every view is given, and what it can do.

use std::io::{self, Write};

use crate::calendar::YearMonth;
use crate::model::{Baseline, Change};
use crate::plan::Solution;
use crate::report::{Page, Room};
use crate::scenario::{Key, Scenario, Value};
use crate::tui::answers::{Answers, Solved};
use crate::tui::workers::{Following, Lane, Workers};
use crate::tui::workspace::{Id, Workspace};

/// What a key does to the view on show, from any pane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::tui) enum ViewAction {
    Metric,
    Values,
    OtherRegime,
    Toggle,
    Adopt,
    Pin,
    Scale,
    Base,
    Cut,
}

/// Which is on show, in a view that has both for the scenario.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::tui) enum Horizon {
    Year,
    Month,
}

/// A point of the year's frontier, as the edits that reach it.
pub(in crate::tui) struct Hire {
    /// What it was worked out for. On any other scenario it would be the wrong edit.
    pub(in crate::tui) basis: Scenario,
    pub(in crate::tui) change: Option<Change>,
    pub(in crate::tui) cap: Option<f64>,
}

/// Everything that a view needs to know to update and show itself.
pub(in crate::tui) struct Context<'a> {
    pub(in crate::tui) workspace: &'a Workspace,
    pub(in crate::tui) scenario: &'a Scenario,
    /// The scenario's plan, or `None` while a worker is still solving it.
    pub(in crate::tui) solved: Option<&'a Solved>,
    pub(in crate::tui) answers: &'a Answers,
    pub(in crate::tui) key: Key,
    pub(in crate::tui) room: Room,
    /// What Compare holds the others against.
    pub(in crate::tui) base: Option<Id>,
    /// Whether the user has zoomed the view.
    pub(in crate::tui) is_zoomed: bool,
    pub(in crate::tui) has_focus: bool,
    pub(in crate::tui) workers: &'a Workers,
}

impl Context<'_> {
    /// The scenario with its solution, once there is one.
    pub(super) fn planned(&self) -> Option<(Scenario, Solution)> {
        Some((self.scenario.clone(), self.solved?.as_ref().ok()?.clone()))
    }

    /// Closed forms are quicker than a trip to a worker.
    pub(super) fn lane(&self) -> Option<Lane> {
        self.scenario.parameters.risk_model.is_slow().then_some(Lane::View)
    }
}

pub(super) fn moved(place: usize, steps: isize, count: usize) -> usize {
    place.saturating_add_signed(steps).min(count.saturating_sub(1))
}

pub(in crate::tui) enum Reply {
    Nothing,
    Say(String),
    /// Focus the view and start its cursor.
    Choose,
    Adopt(Vec<(Key, Value)>),
    AddChange(Change),
    Baseline(Baseline),
    Hire(Box<Hire>),
    /// The same, on a what-if.
    TryHire(Box<Hire>),
    /// Give the keys to the inputs.
    EditInputs,
    AddRanges,
    EditRange(Key),
    /// Edit this month's actual, or with `None` the next one due.
    EditActual(Option<YearMonth>),
    Ask(Question),
}

impl Reply {
    pub(in crate::tui) fn not_yet() -> Self {
        Self::Say("Still working that out. Try again in a moment.".to_owned())
    }
}

pub(in crate::tui) struct Question {
    pub(in crate::tui) title: String,
    pub(in crate::tui) advice: String,
}

pub(super) trait View {
    /// Asks for the analysis that the context calls for.
    fn update(&mut self, context: &Context);

    /// `None` while there is nothing to show.
    fn page(&self, context: &Context) -> Option<Page>;

    fn result(&mut self) -> &mut dyn Following;

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()>;

    /// Whether the page is empty without a plan.
    fn needs_plan(&self) -> bool {
        true
    }

    /// Whether the page is out of date while the view waits, before it has any work to report on.
    fn is_behind(&self, context: &Context) -> bool {
        context.solved.is_none() && self.needs_plan()
    }

    fn horizon(&self, _scenario: &Scenario) -> Option<Horizon> {
        None
    }

    /// The user has asked for this view by its key.
    fn reopen(&mut self) {}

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
