//! The plans at the corners of the ranges, which bound the plan at any point inside them.

use std::f64::consts::LN_2;

use super::outcome::{NoPlan, Plan};
use super::planner::Planner;
use crate::model::{Ends, Parameters, Ranges};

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
    let ends = |range: Option<Ends>, value: f64| range.map_or(vec![value], Vec::from);
    let elasticities = p.ranges.doubling_gain.map(|gains| gains.map(|gain| gain.ln_1p() / LN_2));
    let mut corners = Vec::new();
    for token_elasticity in ends(elasticities, p.token_elasticity) {
        for satiation in ends(p.ranges.satiation, p.satiation()) {
            for labor_elasticity in ends(p.ranges.labor_elasticity, p.labor_elasticity) {
                let parameters = Parameters {
                    token_elasticity,
                    friction: token_elasticity / satiation,
                    labor_elasticity,
                    spend_cap: None,
                    ranges: Ranges::NONE,
                    ..p.clone()
                };
                let plan = Planner::new(&parameters).plan()?;
                corners.push(Corner { parameters, plan });
            }
        }
    }
    Ok(corners)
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
