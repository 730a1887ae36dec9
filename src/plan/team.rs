//! What each search for a plan finds.

/// A whole team with the most useful tokens that it can afford.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Team {
    pub(crate) headcount: u64,
    pub(crate) tokens: f64,
    pub(crate) demand: f64,
    pub(crate) output: f64,
}
