//! Stage 3: reads a cell's text as a date, a count or an amount of money.

pub(super) mod date;
pub(super) mod number;
pub(super) mod reader;
