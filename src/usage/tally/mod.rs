//! Stage 5: adds the entries of all files up into person-months, and says what was done.

mod companions;
mod coverage;
pub(super) mod grid;
mod ledger;
pub(super) mod months;
mod naming;
pub(super) mod outcome;
pub(super) mod overlap;
mod owners;
pub(super) mod pages;
mod repeats;
mod same_money;
pub(super) mod shared_days;
pub(super) mod summary;
pub(super) mod sums;
