//! Person-months or published figures in, parameters out.

mod backtest;
mod bills;
mod builder;
mod from_history;
mod growth;
mod guesses;
mod history;
mod levels;
mod measure;
mod notes;
mod observed;
mod odd_month;
mod outcome;
mod panel;
mod published;
mod regime;
#[cfg(test)]
mod simulated;
mod spread;
mod start;
mod steps;
mod swing;
mod take_up;
#[cfg(test)]
mod tests;
mod today;
mod trend;
mod vendors;
mod year;

pub(crate) use backtest::Histogram;
pub(crate) use builder::Choices;
#[cfg(test)]
pub(crate) use measure::measure;
pub(crate) use measure::{Measured, NotEstimated};
pub(crate) use observed::Observed;
pub(crate) use odd_month::answer_odd_month;
pub(crate) use outcome::Calibration;
pub(crate) use published::{Fit, Fits};
pub(crate) use regime::{Evidence, RegimeTest, Verdict};
pub(crate) use start::start;
pub(crate) use steps::CalibrationError;
pub(crate) use take_up::TakenUp;
pub(crate) use today::type_actual;
