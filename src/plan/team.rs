//! What each search for a plan finds.

use super::Plan;

/// A whole team with the most useful tokens that it can afford.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Team {
    pub(crate) headcount: u64,
    pub(crate) tokens: f64,
    pub(crate) demand: f64,
    pub(crate) output: f64,
}

impl From<Plan> for Team {
    fn from(Plan { headcount, tokens, demand, output, .. }: Plan) -> Self {
        Self { headcount, tokens, demand, output }
    }
}
