//! What-if analyses. Each is written once, and serves both a view and a command.

pub(crate) mod advice;
pub(crate) mod decision;
pub(crate) mod forecast;
pub(crate) mod frontier;
mod measure;
pub(crate) mod overrun;
pub(crate) mod seek;
pub(crate) mod sensitivity;
pub(crate) mod sweep;
pub(crate) mod sweep_lines;
pub(crate) mod teams;
#[cfg(test)]
mod tests;

pub use measure::Measure;
pub(crate) use measure::Outcome;

pub(crate) use crate::work::{NO_PROGRESS, Progress, all, both, each};
