//! The parameters, by name.

/// A parameter, under the name that it has in files, flags and JSON.
///
/// `docs/scenarios.md` describes each. Parse one from its name with [`str::parse`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Key {
    Budget,
    Salary,
    TokenPrice,
    OverrunRisk,
    Regime,
    UsageSd,
    UsageCv,
    UsageSkew,
    DoublingGain,
    Satiation,
    TokenElasticity,
    Friction,
    LaborElasticity,
    Efficiency,
    CurrentHeadcount,
    CurrentTokens,
    MinHeadcount,
    MaxHeadcount,
    RiskModel,
    SharedSwing,
    SpendCap,
    CurrentSpend,
    SeatFee,
    SpendGrowth,
    AiBudget,
    PeriodStart,
    GrowthFade,
    Hires,
    SeatCredit,
    PeriodMonths,
    SpendJumps,
    UncappedShare,
}
