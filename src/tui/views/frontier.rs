//! View 1: the year's frontier for a team with a budget of its own, and otherwise the paper's month.

use std::io::{self, Write};

use super::hiring::Hires;
use super::month::Month;
use super::view::{Context, Horizon, Reply, View, ViewAction};
use crate::analysis::forecast::hiring::Hiring;
use crate::report::Page;
use crate::scenario::Scenario;
use crate::tui::workers::Following;

#[derive(Default)]
pub(super) struct Frontier {
    year: Hires,
    month: Month,
    has_year: bool,
    prefers_month: bool,
}

impl Frontier {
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

impl View for Frontier {
    fn update(&mut self, context: &Context) {
        self.has_year = Hiring::applies(&context.scenario.parameters);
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
        Hiring::applies(&scenario.parameters).then_some(horizon)
    }

    fn move_cursor(&mut self, across: isize, down: isize) -> bool {
        self.shown_mut().move_cursor(across, down)
    }

    fn act(&mut self, action: ViewAction) -> Reply {
        match action {
            _ if !self.has_year => Reply::Say(
                "Hires over the year need your team and your own budget. T enters them.".to_owned(),
            ),
            ViewAction::Metric => {
                self.prefers_month ^= true;
                Reply::Nothing
            }
            _ if self.prefers_month => Reply::Say("That is for the year. m shows it.".to_owned()),
            _ => self.year.act(action),
        }
    }
}
