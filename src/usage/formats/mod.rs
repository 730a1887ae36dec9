//! Stage 1: opens each file, and cuts it into rows of text.

pub(super) mod delimited;
pub(super) mod grid;
pub(super) mod json;
pub(super) mod row;
pub(super) mod source;
pub(super) mod workbook;
