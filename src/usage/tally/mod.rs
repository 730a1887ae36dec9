//! Stage 5: adds the entries of all files up into person-months, and says what was done.

mod companions;
pub(super) mod months;
pub(super) mod overlap;
mod pages;
pub(super) mod summary;
pub(super) mod sums;
