//! Stage 5: adds the entries of all files up into person-months, and says what was done.

pub(super) mod months;
pub(super) mod overlap;
pub(super) mod summary;
pub(super) mod sums;
