//! What ties a what-if to its original.

use crate::scenario::{Key, Scenario, Style, ValueError, setting};

/// An input, and the change to it as it would be typed.
pub(super) type Change = (Key, &'static str);

/// Keeps a copy one change away from its original, so that Compare shows that change alone.
#[derive(Clone, Debug)]
pub(super) struct Link {
    pub(super) change: Change,
    pub(super) original: Scenario,
    /// The copy as it was last made. Once it is anything else, it is the user's own.
    pub(super) copy: Scenario,
}

impl Link {
    pub(super) fn new(
        original: &Scenario,
        name: String,
        change: Change,
    ) -> Result<Self, ValueError> {
        let mut copy = original.clone().named(name);
        setting::enter(&mut copy, change.0, change.1, Style::Flag)?;
        Ok(Self { change, original: original.clone(), copy })
    }

    pub(super) fn copy(&self) -> &Scenario {
        &self.copy
    }
}
