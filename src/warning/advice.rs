//! Warnings about advice.

use super::{Caution, Warning};
use crate::text::number;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum AdviceCaution {
    NoRanges,
    /// Today's monthly overrun chance, and whether even the mean month is over.
    OverBudget {
        chance: f64,
        allowed: f64,
        on_average: bool,
    },
    CapLeftOut,
}

impl From<AdviceCaution> for Warning {
    fn from(caution: AdviceCaution) -> Self {
        Caution::Advice(caution).into()
    }
}

impl AdviceCaution {
    pub(super) fn code(&self) -> &'static str {
        match self {
            Self::NoRanges => "no-ranges",
            Self::OverBudget { .. } => "over-budget",
            Self::CapLeftOut => "cap-left-out",
        }
    }

    pub(super) fn message(&self) -> String {
        match self {
            Self::NoRanges => {
                "Neither the doubling gain nor satiation has a range, so the plan looks more \
                 certain than it is. A typical range is doubling_gain=1%..25%."
                    .to_owned()
            }
            Self::OverBudget { on_average: true, .. } => {
                "Today's team already costs more than the budget in an average month.".to_owned()
            }
            Self::OverBudget { chance, allowed, .. } => format!(
                "Today's team passes the budget in {} of months, and you allow {}.",
                number::chance(*chance),
                number::chance(*allowed)
            ),
            Self::CapLeftOut => "The advice is worked out without your cap.".to_owned(),
        }
    }
}
