//! Where a figure came from, when the user did not give it.

use strum::VariantArray;

#[derive(Clone, Copy, Debug, PartialEq, VariantArray)]
pub(crate) enum Origin {
    Example,
    Published,
    Assumed,
    Measured,
}

impl Origin {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Example => "example",
            Self::Published => "published",
            Self::Assumed => "assumed",
            Self::Measured => "measured",
        }
    }

    pub(super) fn named(name: &str) -> Option<Self> {
        Self::VARIANTS
            .iter()
            .copied()
            .find(|origin| origin.name().eq_ignore_ascii_case(name.trim()))
    }
}
