//! One way to ask for teams and plans, whatever the risk model.

use super::closed_form;
use super::named::NamedSearch;
use super::team::Team;
use super::{Costs, NoPlan, Plan};
use crate::model::{Frontier, Parameters};

/// Past this, `f64` no longer tells neighbouring teams apart.
pub(super) const MAX_HEADCOUNT: u64 = 1_000_000_000_000;

pub(crate) struct Planner<'a> {
    inputs: &'a Parameters,
    method: Method<'a>,
}

enum Method<'a> {
    ClosedForm(Frontier<'a>),
    Named(NamedSearch<'a>),
}

impl<'a> Planner<'a> {
    pub(crate) fn new(inputs: &'a Parameters) -> Self {
        let method = if inputs.risk_model.has_closed_form() {
            Method::ClosedForm(Frontier::new(inputs))
        } else {
            Method::Named(NamedSearch::new(inputs, inputs.satiation()))
        };
        Self { inputs, method }
    }

    /// The best team of exactly this many engineers, or `None` when they do not fit the budget.
    pub(crate) fn team(&mut self, headcount: u64) -> Option<Team> {
        match &mut self.method {
            Method::ClosedForm(frontier) => closed_form::team(self.inputs, frontier, headcount)
                .filter(|team| !frontier.breaks_down(headcount as f64, team.tokens)),
            Method::Named(search) => search.team(headcount),
        }
    }

    /// Whether this many engineers fit, and give at least `output`.
    pub(super) fn reaches(&mut self, headcount: u64, output: f64) -> bool {
        match &mut self.method {
            Method::ClosedForm(_) => self.team(headcount).is_some_and(|team| team.output >= output),
            Method::Named(search) => search.reaches(headcount, output),
        }
    }

    /// The billed mean that the whole budget buys, past satiation too, up to a demand of `most`.
    pub(crate) fn affordable_tokens(&self, headcount: u64, most: f64) -> Option<f64> {
        match &self.method {
            Method::ClosedForm(frontier) => {
                frontier.affordable_tokens(headcount as f64).map(|tokens| tokens.min(most))
            }
            Method::Named(_) => {
                NamedSearch::new(self.inputs, most).team(headcount).map(|t| t.tokens)
            }
        }
    }

    /// The best team of `least` to `most` engineers.
    pub(crate) fn best_team(&mut self, least: u64, most: Option<u64>) -> Result<Team, NoPlan> {
        let most = most.unwrap_or(u64::MAX);
        if least > most {
            return Err(NoPlan::CrossedLimits);
        }
        let team = match &mut self.method {
            Method::ClosedForm(frontier) => closed_form::best(self.inputs, frontier, least, most),
            Method::Named(search) => search.best(least, most),
        }?;
        let in_scale = team.headcount <= MAX_HEADCOUNT && team.output.is_normal();
        if in_scale { Ok(team) } else { Err(NoPlan::OutOfScale) }
    }

    pub(crate) fn plan(&mut self) -> Result<Plan, NoPlan> {
        let p = self.inputs;
        let Team { headcount, tokens, demand, output } =
            self.best_team(p.min_headcount, p.max_headcount)?;
        let n = headcount as f64;
        let (payroll, token_spend) = (n * p.head_cost(), n * p.token_price * tokens);
        let sated = demand >= p.satiation();
        let (risk_buffer, skew_tax) = match &self.method {
            Method::ClosedForm(frontier) => {
                (frontier.risk_buffer(n, tokens), frontier.skew_tax(tokens))
            }
            Method::Named(search) => (search.risk_buffer(headcount, demand, sated), 0.0),
        };
        let left = p.budget - payroll - token_spend - risk_buffer - skew_tax;
        if !left.is_finite() {
            return Err(NoPlan::OutOfScale);
        }
        let unspent = if sated { left.max(0.0) } else { 0.0 };
        let costs = Costs { payroll, token_spend, risk_buffer, skew_tax, unspent };
        Ok(Plan { headcount, tokens, output, costs, demand })
    }
}
