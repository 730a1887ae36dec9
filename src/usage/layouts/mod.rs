//! Stage 2: matches a header to a layout, which says what each column means.

mod assumptions;
pub(super) mod cloud;
pub(super) mod columns;
pub(super) mod conditions;
mod counters;
pub(super) mod flags;
pub(super) mod header;
pub(super) mod known;
pub(super) mod layout;
mod unit;
pub(super) mod vendors;
