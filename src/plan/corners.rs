//! The plans at the corners of the ranges, which bound the plan at any point inside them.

use super::outcome::{NoPlan, Plan};
use super::planner::Planner;
use crate::model::{Ends, Parameters};

/// Each ranged guess at one of its ends, with no cap.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Corner {
    pub(crate) parameters: Parameters,
    pub(crate) plan: Plan,
}

/// The least and the most among the corners' plans.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PlanRange {
    pub(crate) headcount: [u64; 2],
    pub(crate) tokens: Ends,
}

/// The plan at each corner. With no ranges, the values themselves are the only corner.
pub(crate) fn corners(p: &Parameters) -> Result<Vec<Corner>, NoPlan> {
    let planned = |parameters: Parameters| {
        let plan = Planner::new(&parameters).plan()?;
        Ok(Corner { parameters, plan })
    };
    p.corners().into_iter().map(planned).collect()
}

impl Corner {
    /// The share of this corner's best output that a team gives up; negative for a better team.
    pub(crate) fn shortfall(&self, headcount: u64, tokens: f64) -> f64 {
        1.0 - self.parameters.output(headcount as f64, tokens) / self.plan.output
    }
}

impl PlanRange {
    pub(crate) fn of(corners: &[Corner]) -> Option<Self> {
        let own = |Corner { plan, .. }: &Corner| Self {
            headcount: [plan.headcount; 2],
            tokens: [plan.tokens; 2],
        };
        corners.iter().map(own).reduce(|a, b| Self {
            headcount: [a.headcount[0].min(b.headcount[0]), a.headcount[1].max(b.headcount[1])],
            tokens: [a.tokens[0].min(b.tokens[0]), a.tokens[1].max(b.tokens[1])],
        })
    }
}
