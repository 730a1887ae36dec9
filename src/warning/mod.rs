//! Every warning, as data, with its released code and its wording.

mod advice;
mod calibration;
mod coverage;
mod no_chance;
mod overlap;
mod plan;
mod risk;
mod scenario;
mod sheet;
mod table;
mod usage;
mod year;

use serde::Serialize;

use crate::text::Units;

pub(crate) use advice::AdviceCaution;
pub(crate) use calibration::CalibrationCaution;
pub(crate) use coverage::CoverageCaution;
pub use no_chance::NoChance;
pub(crate) use overlap::OverlapCaution;
pub(crate) use plan::{Ignored, Limit, PlanCaution};
pub(crate) use risk::RiskCaution;
pub(crate) use scenario::ScenarioCaution;
pub(crate) use sheet::SheetCaution;
pub(crate) use usage::UsageCaution;
pub(crate) use year::YearCaution;

/// A reason to read a result with care.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// A fixed name for scripts, such as `near-satiation`.
    pub code: &'static str,
    /// The caution in plain words.
    pub message: String,
    #[serde(skip)]
    pub(crate) cause: Caution,
}

/// Warnings that read the same are equal, even if their figures differ past the digits shown.
impl PartialEq for Warning {
    fn eq(&self, other: &Self) -> bool {
        self.code == other.code && self.message == other.message
    }
}

impl Warning {
    /// The message, with its token figures in these units.
    pub(crate) fn message_in(&self, units: &Units) -> String {
        self.cause.message(units)
    }
}

/// Declares `Caution`, with a variant for each family of warnings.
macro_rules! families {
    ($($variant:ident($family:ty),)+) => {
        /// What a warning is about. Code decides on this, never on a warning's `code` or `message`.
        #[derive(Clone, Debug, PartialEq)]
        pub(crate) enum Caution {
            $($variant($family),)+
        }

        impl Caution {
            fn message(&self, units: &Units) -> String {
                match self {
                    $(Self::$variant(caution) => caution.message(units),)+
                }
            }
        }

        $(impl From<$family> for Warning {
            fn from(caution: $family) -> Self {
                let (code, message) = (caution.code(), caution.message(&Units::mtok()));
                Self { code, message, cause: Caution::$variant(caution) }
            }
        })+
    };
}

families! {
    Scenario(ScenarioCaution),
    Plan(PlanCaution),
    Advice(AdviceCaution),
    Year(YearCaution),
    Risk(RiskCaution),
    Usage(UsageCaution),
    Coverage(CoverageCaution),
    Overlap(OverlapCaution),
    Sheet(SheetCaution),
    Calibration(CalibrationCaution),
}

impl Caution {
    /// Whether this is a calibration's own way of saying what its plan's caution says.
    pub(crate) fn covers(&self, of_plan: &Self) -> bool {
        let (Self::Calibration(own), Self::Plan(of_plan)) = (self, of_plan) else { return false };
        match own {
            CalibrationCaution::IgnoredSwing => matches!(of_plan, PlanCaution::IgnoredInput { .. }),
            CalibrationCaution::PastSatiation { .. } => {
                matches!(of_plan, PlanCaution::PastSatiation { .. })
            }
            _ => false,
        }
    }
}
