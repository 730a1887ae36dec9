//! Warnings about an overrun study.

use super::{Caution, Ignored, NoChance, Warning};
use crate::text::number;

/// What holding the risk models against each other shows.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum RiskCaution {
    NoChance(NoChance),
    /// `least` and `most` are monthly overrun chances.
    ModelsDisagree {
        least: f64,
        most: f64,
        ignored: Option<Ignored>,
    },
    IgnoredInput,
}

impl From<RiskCaution> for Warning {
    fn from(caution: RiskCaution) -> Self {
        Caution::Risk(caution).into()
    }
}

impl RiskCaution {
    pub(super) fn code(&self) -> &'static str {
        match self {
            Self::NoChance(_) => "no-chance",
            Self::ModelsDisagree { .. } => "models-disagree",
            Self::IgnoredInput => "ignored-input",
        }
    }

    pub(super) fn message(&self) -> String {
        match self {
            Self::NoChance(reason) => {
                let mut sentence = format!("{reason}.");
                if let Some(first) = sentence.get_mut(..1) {
                    first.make_ascii_uppercase();
                }
                sentence
            }
            Self::ModelsDisagree { least, most, ignored } => {
                let cause = match ignored {
                    Some(Ignored::Both) => "Cornish-Fisher ignores the swing and the cap.",
                    Some(Ignored::Swing) => "Cornish-Fisher ignores the swing.",
                    Some(Ignored::Cap) => "Cornish-Fisher ignores the cap.",
                    None => "The answer depends on the shape of usage, and none is the true risk.",
                };
                format!(
                    "The models disagree, from {} to {} a month. {cause}",
                    number::chance(*least),
                    number::chance(*most)
                )
            }
            Self::IgnoredInput => {
                "This plan takes no account of a swing or a cap. Set risk_model to gamma to plan \
                 for them."
                    .to_owned()
            }
        }
    }
}
