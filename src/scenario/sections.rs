//! The order and the grouping of the inputs on screen, which owe nothing to their order in a file.

use super::key::Key::{self, *};

/// What a manager knows comes first.
pub(crate) const SECTIONS: &[(&str, &[Key])] = &[
    (
        "Team",
        &[
            Budget,
            Salary,
            CurrentHeadcount,
            CurrentTokens,
            SpendGrowth,
            SpendCap,
            TokenPrice,
            OverrunRisk,
        ],
    ),
    ("Guesses", &[DoublingGain, Satiation]),
    ("Year", &[AiBudget, PeriodStart, Hires, SeatFee]),
    ("More on the year", &[SeatCredit, UncappedShare, SpendJumps, GrowthFade, PeriodMonths]),
    ("Limits", &[MinHeadcount, MaxHeadcount]),
    ("Spread of use", &[RiskModel, SharedSwing, Regime, UsageSd, UsageCv, UsageSkew]),
    ("Output", &[LaborElasticity, Efficiency]),
];

/// The sections after these are folded away until they are asked for.
pub(crate) const OPEN_SECTIONS: usize = 3;

/// These keys have no row of their own: each is shown in its handle's row.
const BEHIND_HANDLES: [Key; 2] = [TokenElasticity, Friction];

impl Key {
    pub(crate) fn on_screen() -> impl Iterator<Item = Self> + Clone {
        SECTIONS.iter().flat_map(|(_, keys)| keys.iter().copied()).chain(BEHIND_HANDLES)
    }

    /// The key whose row this one is shown in.
    pub(crate) fn row(self) -> Self {
        if BEHIND_HANDLES.contains(&self) { self.handle() } else { self }
    }

    pub(crate) fn is_internal(self) -> bool {
        SECTIONS[..OPEN_SECTIONS].iter().all(|(_, keys)| !keys.contains(&self))
    }
}
