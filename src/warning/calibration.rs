//! Warnings about what was measured, and about the scenario written from it.

use super::{Caution, Warning};
use crate::text::number;

/// Amounts are as the scenario shows them, and for one engineer's month.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum CalibrationCaution {
    FewPeople {
        people: usize,
    },
    ThinLatestMonth {
        people: usize,
        people_before: usize,
    },
    DailyFigures,
    Currency {
        of_costs: &'static str,
        of_scenario: String,
    },
    DoubtfulTokenUnit,
    FreeTokens,
    NoHeadcount,
    HeadcountDiffers {
        headcount: u64,
        people: u64,
    },
    /// The share of today's spend that is nobody's.
    BeyondCaps {
        share: f64,
    },
    /// `demand` is `None` where no demand bills that much.
    CapInForce {
        cap: String,
        billed: String,
        demand: Option<String>,
    },
    ShapeDropped {
        min_months: usize,
        min_people: usize,
    },
    PastSatiation {
        usage: String,
        satiation: String,
    },
    AssumedSatiation {
        satiation: String,
    },
    IgnoredSwing,
}

impl From<CalibrationCaution> for Warning {
    fn from(caution: CalibrationCaution) -> Self {
        Caution::Calibration(caution).into()
    }
}

impl CalibrationCaution {
    pub(super) fn code(&self) -> &'static str {
        match self {
            Self::FewPeople { .. } => "few-people",
            Self::ThinLatestMonth { .. } => "thin-latest-month",
            Self::DailyFigures => "daily-figures",
            Self::Currency { .. } => "currency",
            Self::DoubtfulTokenUnit => "assumed-price",
            Self::FreeTokens => "no-price",
            Self::NoHeadcount => "no-headcount",
            Self::HeadcountDiffers { .. } => "headcount-differs",
            Self::BeyondCaps { .. } => "beyond-caps",
            Self::CapInForce { .. } => "cap-in-force",
            Self::ShapeDropped { .. } => "shape-dropped",
            Self::PastSatiation { .. } => "past-satiation",
            Self::AssumedSatiation { .. } => "assumed-satiation",
            Self::IgnoredSwing => "ignored-input",
        }
    }

    pub(super) fn message(&self) -> String {
        match self {
            Self::FewPeople { people } => format!(
                "The spread and the skew rest on {people} people. So few seldom include the rare \
                 very heavy user, so both are probably too low, and their intervals too narrow."
            ),
            Self::ThinLatestMonth { people, people_before } => format!(
                "The latest month, which gives the mean and today's headcount, has {people} of the \
                 {people_before} people of the month before. Check that its download is complete."
            ),
            Self::DailyFigures => {
                "Published figures are often per day. If these are, a month's spread may be lower."
                    .to_owned()
            }
            Self::Currency { of_costs, of_scenario } => format!(
                "The costs are in {of_costs} and the scenario in {of_scenario}. Nothing was \
                 converted."
            ),
            Self::DoubtfulTokenUnit => {
                "No price or level of usage was measured, as the token counts look too small. \
                 --token-unit settles their unit."
                    .to_owned()
            }
            Self::FreeTokens => {
                "Today's spend was not written, as the scenario's tokens are free. Give a \
                 token_price above 0."
                    .to_owned()
            }
            Self::NoHeadcount => {
                "Today's spend was not written, as the export does not say how many engineers \
                 share it. Give your current_headcount."
                    .to_owned()
            }
            Self::HeadcountDiffers { headcount, people } => {
                let effect = if people < headcount {
                    "The rest count as using nothing"
                } else {
                    "Everyone's spend is shared among your headcount"
                };
                format!(
                    "Your headcount of {headcount} stays, but the export's latest month has \
                     {people}. {effect}, so check that the export is this team's, and whole."
                )
            }
            Self::BeyondCaps { share } => format!(
                "Today's spend includes the {} of it that belongs to no person. A cap on each \
                 engineer cannot reach that part.",
                number::percent(*share)
            ),
            Self::CapInForce { cap, billed, demand: Some(demand) } => format!(
                "The {cap} cap looks to be in force, so the export shows what was billed, {billed} \
                 an engineer. Today's spend is the {demand} of demand that would bill that. A cap \
                 hides heavy use, so any earlier spread and shape stay."
            ),
            Self::CapInForce { cap, billed, demand: None } => format!(
                "The {cap} cap looks to be in force, but the demand behind a bill of {billed} an \
                 engineer cannot be worked out. Today's spend is the bill, and demand may be far \
                 higher."
            ),
            Self::ShapeDropped { min_months, min_people } => format!(
                "The earlier shape of usage was removed, and with it the observed risk model. A \
                 new one needs {min_months} person-months of {min_people} people: include earlier \
                 months."
            ),
            Self::PastSatiation { usage, satiation } => format!(
                "Your team averages {usage} a month each, past the satiation of {satiation}. Any \
                 advice to cut usage rests on that guess alone."
            ),
            Self::AssumedSatiation { satiation } => format!(
                "Usage cannot measure satiation, so the typical {satiation} a month each is \
                 assumed. It largely decides the AI spend in the plan: go by the range."
            ),
            Self::IgnoredSwing => {
                "The Cornish-Fisher risk model ignores the shared swing. Set risk_model to gamma \
                 to plan for it."
                    .to_owned()
            }
        }
    }
}
