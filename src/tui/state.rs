//! Everything that the explorer knows, apart from an open dialog.

use std::sync::Arc;

use super::answers::{Answers, Solved, Year};
use super::copy::Summary;
use super::focus::Pane;
use super::scroll::Scroll;
use super::selection::{Selection, VendorTerm};
use super::settings::Settings;
use super::views::{Horizon, ViewId, Views};
use super::workers::{Task, Workers};
use super::workspace::{Id, Workspace};
use crate::report::{Glyphs, Room, Tone};
use crate::scenario::{Key, Library, Scenario};
use crate::text::TokenUnit;

/// What only the host can do.
#[derive(Debug, PartialEq)]
pub(super) enum Request {
    Quit { keeps_drafts: bool },
    Copy(String),
}

/// The last answer found for the selected scenario, which may since have been edited.
pub(super) struct Latest<T> {
    pub(super) owner: Id,
    pub(super) scenario: Scenario,
    pub(super) answer: Arc<T>,
}

/// The decision and Compare take the whole width when they need it, without the user's asking.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum WholeWidth {
    No,
    /// The view has just been opened, and takes the width if the next screen needs it.
    IfNeeded,
    /// The view has the width, until it is left or another pane gets the keys.
    Taken,
}

pub(super) struct State {
    pub(super) library: Library,
    pub(super) settings: Settings,
    pub(super) workspace: Workspace,
    pub(super) workers: Workers,
    pub(super) answers: Answers,
    pub(super) shown_plan: Option<Latest<Solved>>,
    pub(super) shown_year: Option<Latest<Year>>,
    pub(super) focus: Pane,
    /// The selected parameter.
    pub(super) key: Key,
    /// A vendor's term that is selected in its place. The views stay on the parameter.
    pub(super) term: Option<VendorTerm>,
    /// Whether the model's own inputs are unfolded.
    pub(super) shows_internals: bool,
    pub(super) views: Views,
    /// What Compare holds the others against, if it is among them.
    pub(super) base: Option<Id>,
    /// A message that stays until the next key.
    pub(super) notice: Option<(String, Tone)>,
    pub(super) glyphs: Glyphs,
    /// Whether tokens show as money or MTok. With `None`, each scenario chooses.
    pub(super) unit: Option<TokenUnit>,
    pub(super) is_zoomed: bool,
    pub(super) whole_width: WholeWidth,
    pub(super) list_scroll: Scroll,
    pub(super) input_scroll: Scroll,
    pub(super) dialog_scroll: Scroll,
    /// The summary that is to be copied, while it is being worked out.
    pub(super) copying: Option<Task<Summary>>,
    pub(super) requests: Vec<Request>,
}

impl State {
    /// A term counts only while the selected scenario has its vendor.
    pub(super) fn selection(&self) -> Selection {
        let term = self.term.as_ref().and_then(|it| {
            let vendor = self.workspace.scenario()?.parameters.year.vendor(&it.vendor)?;
            Some(VendorTerm { vendor: vendor.name.clone(), term: it.term })
        });
        term.map_or(Selection::Key(self.key), Selection::Term)
    }

    pub(super) fn select(&mut self, selection: Selection) {
        match selection {
            Selection::Key(key) => (self.key, self.term) = (key, None),
            Selection::Term(term) => self.term = Some(term),
        }
    }

    pub(super) fn show(&mut self, view: ViewId) {
        if self.whole_width == WholeWidth::Taken && view != self.views.active {
            self.give_the_width_back();
        }
        self.views.show(view);
        if !self.is_zoomed {
            self.whole_width = WholeWidth::IfNeeded;
        }
    }

    pub(super) fn give_the_width_back(&mut self) {
        (self.is_zoomed, self.focus, self.whole_width) = (false, Pane::Parameters, WholeWidth::No);
    }

    /// Shows the selected scenario's first answer: with today's team, that is view 0.
    pub(super) fn show_first_answer(&mut self) {
        let has_today = self.workspace.scenario().is_some_and(|it| it.parameters.today().is_some());
        let view = if has_today { ViewId::Advice } else { ViewId::Frontier };
        if self.workspace.scenario().is_some_and(|it| it.parameters.year.ai_budget.is_some()) {
            // That is the budget which its year runs out of.
            self.key = Key::AiBudget;
        }
        self.views.reopen(view);
        self.show(view);
    }

    /// For an edit that would seem to do nothing in a view of one month.
    pub(super) fn show_the_year(&mut self) {
        if !self.shows_decision() {
            self.show(ViewId::Year);
        }
        self.views.scroll.first = 0;
    }

    pub(super) fn shows_decision(&self) -> bool {
        self.views.active == ViewId::Advice && self.horizon() == Some(Horizon::Year)
    }

    /// Whether the panes around the view give the year, and not one month's plan. For a team they
    /// do, except beside the month's frontier.
    pub(super) fn is_about_the_year(&self) -> bool {
        self.workspace.scenario().is_some_and(|it| it.parameters.has_team())
            && (self.views.active != ViewId::Frontier || self.horizon() == Some(Horizon::Year))
    }

    pub(super) fn horizon(&self) -> Option<Horizon> {
        self.views.horizon(self.workspace.scenario()?)
    }

    pub(super) fn room(&self, width: usize, height: Option<usize>) -> Room {
        Room { width, height, glyphs: self.glyphs, unit: self.unit }
    }

    /// Whether a worker is still finding the selected scenario's plan.
    pub(super) fn is_plan_stale(&self) -> bool {
        self.workspace.scenario().is_some_and(|it| self.answers.plan(&it.parameters).is_none())
    }

    pub(super) fn say(&mut self, message: impl Into<String>) {
        self.notice = Some((message.into(), Tone::Accent));
    }

    pub(super) fn complain(&mut self, message: impl Into<String>) {
        self.notice = Some((message.into(), Tone::Bad));
    }
}
