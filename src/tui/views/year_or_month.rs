//! Views 0 and 1 answer for a team's year, and keep the paper's month behind a key.

use std::io::{self, Write};

use super::view::{Context, Horizon, Reply, View, ViewAction};
use crate::model::Parameters;
use crate::report::Page;
use crate::scenario::Scenario;
use crate::tui::workers::Following;

/// A view that only some scenarios have.
pub(super) trait OfTheYear: View {
    /// What the others are told when they press one of its keys.
    const LACKING: &str;

    fn applies(p: &Parameters) -> bool;
}

#[derive(Default)]
pub(super) struct YearOrMonth<Y, M> {
    year: Y,
    month: M,
    has_year: bool,
    prefers_month: bool,
}

impl<Y: OfTheYear, M: View> YearOrMonth<Y, M> {
    fn is_year(&self) -> bool {
        self.has_year && !self.prefers_month
    }

    fn shown(&self) -> &dyn View {
        if self.is_year() { &self.year } else { &self.month }
    }

    fn shown_mut(&mut self) -> &mut dyn View {
        if self.is_year() { &mut self.year } else { &mut self.month }
    }
}

impl<Y: OfTheYear, M: View> View for YearOrMonth<Y, M> {
    fn update(&mut self, context: &Context) {
        self.has_year = Y::applies(&context.scenario.parameters);
        // The hidden one would hold up the lane, and later show another scenario's result.
        if self.is_year() { self.month.result() } else { self.year.result() }.forget();
        self.shown_mut().update(context);
    }

    fn page(&self, context: &Context) -> Option<Page> {
        self.shown().page(context)
    }

    fn result(&mut self) -> &mut dyn Following {
        self.shown_mut().result()
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        self.shown().write_csv(out)
    }

    fn needs_plan(&self) -> bool {
        self.shown().needs_plan()
    }

    fn horizon(&self, scenario: &Scenario) -> Option<Horizon> {
        let horizon = if self.prefers_month { Horizon::Month } else { Horizon::Year };
        Y::applies(&scenario.parameters).then_some(horizon)
    }

    fn move_cursor(&mut self, across: isize, down: isize) -> bool {
        self.shown_mut().move_cursor(across, down)
    }

    fn reopen(&mut self) {
        self.prefers_month = false;
    }

    fn act(&mut self, action: ViewAction) -> Reply {
        if action == ViewAction::Metric && self.has_year {
            self.prefers_month ^= true;
            return Reply::Nothing;
        }
        match self.shown_mut().act(action) {
            Reply::Nothing if !self.has_year => Reply::Say(Y::LACKING.to_owned()),
            Reply::Nothing if self.prefers_month => {
                Reply::Say("That is for the year. m shows it.".to_owned())
            }
            reply => reply,
        }
    }
}
