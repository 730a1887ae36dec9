//! The paper's mathematics: production, the budget frontier and the continuous optimum.

mod change;
mod expectations;
mod frontier;
mod optimum;
mod origin;
mod parameters;
mod ranges;
mod shape;
mod vendor;
mod year;

pub(crate) use change::{Change, ChangeKind, When};
pub(crate) use expectations::{Baseline, Expected, Planned};
pub(crate) use frontier::{Frontier, fits};
pub use optimum::{Optimum, optimum};
pub(crate) use optimum::{deterministic, peaks};
pub(crate) use origin::Origin;
pub use parameters::Parameters;
pub(crate) use parameters::{Regime, RiskModel};
pub(crate) use ranges::{Ends, Ranges};
pub(crate) use shape::UsageShape;
pub(crate) use vendor::{Pool, SHARE_ROUNDING, Terms, Vendor};
pub(crate) use year::{Actual, Year, part_hire, whole_team};
