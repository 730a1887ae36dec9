//! Warnings about an overrun study.

use super::table::warnings;
use super::{Ignored, NoChance};
use crate::text::number;

warnings! {
    /// What holding the risk models against each other shows.
    enum RiskCaution;

    NoChance(reason: NoChance) => "no-chance", {
        let mut sentence = format!("{reason}.");
        if let Some(first) = sentence.get_mut(..1) {
            first.make_ascii_uppercase();
        }
        sentence
    };

    /// `least` and `most` are monthly overrun chances.
    ModelsDisagree { least: f64, most: f64, ignored: Option<Ignored> } => "models-disagree", {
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
    };

    IgnoredInput => "ignored-input",
        "This plan takes no account of a swing or a cap. Set risk_model to gamma to plan for them.";
}
