//! Stage 4: turns each row into an entry, or says why it is left out.

mod amounts;
pub(super) mod choice;
pub(super) mod context;
pub(super) mod export;
mod keep;
pub(super) mod people;
pub(super) mod records;
mod services;
mod set_aside;
pub(super) mod table;
mod undated;
mod vendor;
mod wide;
