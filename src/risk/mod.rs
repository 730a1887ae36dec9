//! The distribution of a month's bill, under each risk model. Nothing here samples, so the same
//! input always gives the same answer. `docs/method-risk.md` explains the method.

mod bill;
mod demand;
mod lattice;
mod observed;
mod point_sum;
mod rough;
mod sum;
mod swing;
#[cfg(test)]
mod tests;

pub(crate) use bill::{Bill, Limits, probit};
pub use bill::{CapCost, overrun_chance};
pub(crate) use demand::Demand;

pub use crate::warning::NoChance;
