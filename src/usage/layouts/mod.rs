//! Stage 2: matches a header to a layout, which says what each column means.

pub(super) mod columns;
pub(super) mod known;
