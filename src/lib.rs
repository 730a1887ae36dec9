//! With this monthly budget, how many engineers, and how many AI tokens for each?
//!
//! This is the library behind the `headspend` program. Money is per month, and tokens are in
//! millions (MTok) per engineer per month.
//!
//! ```
//! use headspend::{Key, Measure, Parameters, seek, solve};
//!
//! let mut parameters = Parameters::new(900_000.0, 15_000.0, 300.0)?;
//! assert_eq!(solve(&parameters)?.plan.headcount, 41);
//!
//! parameters.set(Key::OverrunRisk, "0.1%")?;
//! assert_eq!(solve(&parameters)?.plan.headcount, 37);
//!
//! let budget = seek(&parameters, Measure::Headcount, 50.0, Key::Budget)?.value;
//! assert_eq!(solve(&parameters.with(Key::Budget, budget)?)?.plan.headcount, 50);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]
#![forbid(unsafe_code)]

// `docs/architecture.md` maps these. Each uses only those in the groups above its own.
mod calendar;
mod text;
mod warning;
mod work;

mod math;

mod model;
mod usage;

mod risk;
mod scenario;

mod plan;

mod analysis;
mod calibrate;

mod report;

mod tui;

mod cli;

#[cfg(test)]
mod testing;

pub use analysis::Measure;
pub use analysis::seek::{OutOfReach, Sought, seek};
pub use analysis::sensitivity::{Effect, Shift, sensitivity};
pub use analysis::sweep::{Axis, SweepError, SweepPoint, sweep};
#[doc(hidden)]
pub use cli::run;
pub use model::{Optimum, Parameters, optimum};
pub use plan::{Costs, Current, NearBest, NoPlan, Plan, Point, Solution, solve};
pub use risk::{CapCost, NoChance, overrun_chance};
pub use scenario::{Key, UnknownKey, ValueError};
pub use warning::Warning;
