//! An error that warnings also quote, so it is kept below the risk models that raise it.

use crate::text::number;

/// Why a team has no overrun chance to report.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum NoChance {
    /// The team or its spread lies outside the range over which the method was checked.
    #[error(
        "the {model} risk model is verified for up to {} engineers whose usage spread is up to {} \
         times its mean, and this case lies beyond that",
        number::whole(*.max_headcount as f64), number::whole(*.max_cv)
    )]
    #[non_exhaustive]
    Unverified {
        /// The risk model's name.
        model: &'static str,
        /// The largest verified team.
        max_headcount: u64,
        /// The largest verified ratio of spread to mean.
        max_cv: f64,
    },
    /// No demand gives a billed mean at or above the cap.
    #[error(
        "an average of {} MTok cannot be billed under a cap that stops everyone at {} MTok",
        number::tokens(*.tokens), number::tokens(*.cap)
    )]
    #[non_exhaustive]
    AboveCap {
        /// The billed mean that was asked for, in MTok.
        tokens: f64,
        /// The cap, in MTok.
        cap: f64,
    },
}
