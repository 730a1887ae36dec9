//! Stage 4: turns each row into an entry, or says why it is left out.

pub(super) mod export;
pub(super) mod people;
pub(super) mod records;
pub(super) mod table;
