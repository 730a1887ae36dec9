//! Where a figure came from, and so whose it is.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Origin {
    /// Nobody gave it.
    #[default]
    Default,
    Example,
    Published,
    Assumed,
    Measured,
    /// The user gave it: in the explorer, with a flag or in the file.
    Typed,
}

impl Origin {
    /// The origins of what the program supplies. Files and JSON list only these.
    pub(crate) const SUPPLIED: [Self; 4] =
        [Self::Example, Self::Published, Self::Assumed, Self::Measured];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Default => "default",
            Self::Example => "example",
            Self::Published => "published",
            Self::Assumed => "assumed",
            Self::Measured => "measured",
            Self::Typed => "yours",
        }
    }

    /// The name, if the program supplied the figure.
    pub(crate) fn supplied(self) -> Option<&'static str> {
        Self::SUPPLIED.contains(&self).then(|| self.name())
    }

    pub(crate) fn is_given(self) -> bool {
        self != Self::Default
    }

    /// Whether the figure describes the user's own team, and does not stand in for one that would.
    pub(crate) fn is_own(self) -> bool {
        matches!(self, Self::Typed | Self::Measured)
    }
}
