//! The order and the grouping of the inputs on screen, which owe nothing to their order in a file.

use super::key::Key::{self, *};

pub(crate) const SECTIONS: &[(&str, &[Key])] = &[
    ("Money", &[Budget, Salary, TokenPrice, OverrunRisk]),
    ("Usage", &[Regime, UsageSd, UsageCv, UsageSkew]),
    (
        "Productivity",
        &[DoublingGain, Satiation, TokenElasticity, Friction, LaborElasticity, Efficiency],
    ),
    ("Team", &[CurrentHeadcount, CurrentTokens, MinHeadcount, MaxHeadcount]),
    ("Risk", &[RiskModel, SharedSwing, SpendCap]),
    (
        "Year",
        &[SpendGrowth, GrowthFade, Hires, AiBudget, SeatFee, SeatCredit, PeriodStart, PeriodMonths],
    ),
];

impl Key {
    pub(crate) fn on_screen() -> impl Iterator<Item = Self> + Clone {
        SECTIONS.iter().flat_map(|(_, keys)| keys.iter().copied())
    }
}
