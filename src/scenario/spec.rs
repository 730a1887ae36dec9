//! What the parameter table says about each key.

use super::field::Field;
use super::key::Key;
use crate::model::Parameters;

/// One row of the parameter table.
pub(crate) struct Spec {
    pub(super) name: &'static str,
    pub(crate) label: &'static str,
    pub(crate) symbol: &'static str,
    /// Other names that a search finds it by, such as the paper's words and its symbols spelled out.
    pub(crate) aliases: &'static [&'static str],
    /// The file format that brought the key in.
    pub(crate) format: i64,
    pub(crate) kind: Kind,
    pub(crate) need: Need,
    pub(super) range: Range,
    /// An arrow key moves by about this share of the value, and by at least this amount.
    pub(super) step: (f64, f64),
    pub(crate) help: &'static str,
    /// The unit and the plausible range.
    pub(crate) hint: &'static str,
    /// Why the scenario's regime or risk model has no use for the parameter.
    pub(super) idle: fn(&Parameters) -> Option<&'static str>,
    pub(super) field: Field,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Money,
    /// Money per MTok, which can be small enough to have three decimals.
    Price,
    /// A fraction, shown as a percentage.
    Share,
    Tokens,
    Number,
    Headcount,
    Choice,
    Month,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Need {
    Required,
    Defaulted,
    Optional,
    /// Another way to state this key.
    HandleFor(Key),
}

#[derive(Clone, Copy)]
pub(super) enum Range {
    Positive,
    /// A rate of growth: above -100%.
    Growth,
    /// Both ends included.
    Within(f64, f64),
    /// Between 0 and 1, and neither.
    Fraction,
}

impl Range {
    pub(super) fn holds(self, value: f64) -> bool {
        match self {
            Self::Positive => value > 0.0 && value.is_finite(),
            Self::Growth => value > -1.0 && value.is_finite(),
            Self::Within(least, most) => value >= least && value <= most,
            Self::Fraction => value > 0.0 && value < 1.0,
        }
    }
}
