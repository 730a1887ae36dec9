//! The whole-team plan that a manager acts on, with its costs and warnings.

mod closed_form;
mod corners;
mod named;
mod outcome;
mod planner;
mod smooth;
mod solution;
mod solve;
mod team;
#[cfg(test)]
mod tests;
mod warnings;

pub(crate) use corners::{Corner, PlanRange, corners};
pub use outcome::{Costs, NoPlan, Plan};
pub(crate) use planner::Planner;
pub(crate) use smooth::smooth_optimum;
pub use solution::{Current, NearBest, Point, Solution};
pub use solve::solve;
pub(crate) use solve::{current, is_instant};
