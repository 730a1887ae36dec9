//! A caution that comes with a result.

mod no_chance;

use serde::Serialize;

pub use no_chance::NoChance;

/// A reason to read a result with care.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// A fixed name for scripts, such as `near-satiation`.
    pub code: &'static str,
    /// The caution in plain words.
    pub message: String,
}

impl Warning {
    pub(crate) fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }
}
