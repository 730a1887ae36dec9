//! The best whole team under a named distribution, which has no closed form.
//!
//! `demand` finds the most that one team can have, and `peak` the best of those teams. `guided`
//! is a short cut to both.

mod demand;
mod guided;
mod peak;

use std::collections::BTreeMap;

use super::team::Team;
use crate::model::{Parameters, Regime, RiskModel};
use crate::risk::{Bill, Limits};

pub(super) struct NamedSearch<'a> {
    inputs: &'a Parameters,
    limits: Limits,
    most_demand: f64,
    /// Each headcount at its best; `None` where it does not fit, or is outside the verified range.
    tried: BTreeMap<u64, Option<Team>>,
    /// This is a guide's own search, on quick estimates.
    is_rough: bool,
    guide: Option<Box<Guide<'a>>>,
}

/// The same search on quick estimates, which shows the exact one where to look.
struct Guide<'a> {
    search: NamedSearch<'a>,
    /// The best team as the lattice found it, and as it was estimated.
    anchor: Option<(Team, Team)>,
}

impl<'a> NamedSearch<'a> {
    pub(super) fn new(inputs: &'a Parameters, most_demand: f64) -> Self {
        Self { guide: Guide::new(inputs, most_demand), ..Self::plain(inputs, most_demand) }
    }

    fn plain(inputs: &'a Parameters, most_demand: f64) -> Self {
        let limits = Limits::of(inputs, inputs.risk_model);
        Self { inputs, limits, most_demand, tried: BTreeMap::new(), is_rough: false, guide: None }
    }

    fn bill(&self, headcount: u64, demand: f64) -> Bill<'a> {
        let bill = Bill::unchecked(self.inputs, self.inputs.risk_model, headcount, demand);
        if self.is_rough { bill.rough() } else { bill }
    }

    /// The least demand whose spread is within the verified range.
    fn least_demand(&self) -> f64 {
        match self.inputs.regime {
            // A shape's spread is the same share of any demand.
            _ if self.inputs.risk_model == RiskModel::Observed => 0.0,
            Regime::Fixed => self.inputs.usage_sd / self.limits.cv,
            Regime::Proportional if self.inputs.usage_cv > self.limits.cv => f64::INFINITY,
            Regime::Proportional => 0.0,
        }
    }

    pub(super) fn team(&mut self, headcount: u64) -> Option<Team> {
        if let Some(known) = self.tried.get(&headcount) {
            return *known;
        }
        let demand = self.guided_demand(headcount).or_else(|| self.largest_demand(headcount));
        let team = demand.map(|demand| {
            let tokens = self.bill(headcount, demand).tokens();
            Team { headcount, tokens, demand, output: self.inputs.output(headcount as f64, tokens) }
        });
        self.tried.insert(headcount, team);
        team
    }

    /// Whether this many engineers fit, and give at least `output`.
    pub(super) fn reaches(&mut self, headcount: u64, output: f64) -> bool {
        let estimate = self.guide.as_mut().and_then(|guide| guide.reaches(headcount, output));
        estimate.unwrap_or_else(|| self.team(headcount).is_some_and(|team| team.output >= output))
    }

    /// The bill at the allowed risk less its mean. A team that is not `sated` spends to the budget.
    pub(super) fn risk_buffer(&self, headcount: u64, demand: f64, sated: bool) -> f64 {
        let (p, bill) = (self.inputs, self.bill(headcount, demand));
        if bill.scale() == 0.0 {
            return 0.0;
        }
        let at_risk =
            if sated { bill.upper_quantile(p.overrun_risk).min(p.budget) } else { p.budget };
        at_risk - bill.mean()
    }
}
