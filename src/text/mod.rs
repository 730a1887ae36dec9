//! Text as users write it and terminals show it.

mod display;
pub(crate) mod encoding;
pub(crate) mod number;
mod units;

pub(crate) use display::{
    file_stem, fit, io_reason, pad_left, pad_right, printable, printable_path, quoted, split_first,
    width, wrap,
};
pub(crate) use units::{TokenUnit, Units};

/// A name without what makes it no other name: its letter case, and how its words are joined.
pub(crate) fn canonical(text: &str) -> String {
    text.trim().to_lowercase().replace(['-', '–', ' '], "_")
}
