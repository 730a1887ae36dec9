//! Which pane has the keys.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Pane {
    Scenarios,
    Parameters,
    View,
}

impl Pane {
    pub(super) fn next(self) -> Self {
        match self {
            Self::Scenarios => Self::Parameters,
            Self::Parameters => Self::View,
            Self::View => Self::Scenarios,
        }
    }

    pub(super) fn previous(self) -> Self {
        match self {
            Self::Scenarios => Self::View,
            Self::Parameters => Self::Scenarios,
            Self::View => Self::Parameters,
        }
    }
}
