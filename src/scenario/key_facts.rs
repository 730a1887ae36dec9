//! What follows from the parameter table about a key.

use super::key::Key;
use super::spec::{Kind, Need, Spec};
use super::table;
use super::value::Value;
use crate::model::Parameters;

impl Key {
    /// The name in files, flags and JSON.
    pub fn name(self) -> &'static str {
        self.spec().name
    }

    pub(crate) fn all() -> impl Iterator<Item = Self> + Clone {
        table::KEYS.iter().copied()
    }

    /// Whether the key is a fact about today's team, or a limit on its size.
    pub(crate) fn describes_team(self) -> bool {
        matches!(
            self.target(),
            Self::CurrentHeadcount | Self::CurrentTokens | Self::MinHeadcount | Self::MaxHeadcount
        )
    }

    /// The keys that make up a scenario, without the handles.
    pub(crate) fn stored() -> impl Iterator<Item = Self> + Clone {
        Self::all().filter(|key| key.target() == *key)
    }

    pub(crate) fn added_in_format(format: i64) -> impl Iterator<Item = Self> + Clone {
        Self::stored().filter(move |key| key.spec().format == format)
    }

    pub(crate) fn numeric() -> impl Iterator<Item = Self> + Clone {
        Self::all().filter(|key| key.is_numeric())
    }

    pub(crate) fn spec(self) -> &'static Spec {
        table::spec(self)
    }

    pub(crate) fn label(self) -> &'static str {
        self.spec().label
    }

    pub(crate) fn is_numeric(self) -> bool {
        !matches!(self.spec().kind, Kind::Choice | Kind::Month)
    }

    /// A sign is then part of the value, and never a change.
    pub(crate) fn can_be_negative(self) -> bool {
        self.spec().range.holds(-0.5)
    }

    /// Whether only the year's forecast uses the key.
    pub(crate) fn is_for_the_year(self) -> bool {
        matches!(
            self,
            Self::SpendGrowth
                | Self::AiBudget
                | Self::PeriodStart
                | Self::GrowthFade
                | Self::Hires
                | Self::SeatCredit
                | Self::PeriodMonths
                | Self::SpendJumps
                | Self::UncappedShare
        )
    }

    /// Whether the key cannot move the plan, but can move the year.
    pub(crate) fn moves_only_the_year(self) -> bool {
        self.is_for_the_year()
            || matches!(self.target(), Self::CurrentHeadcount | Self::CurrentTokens)
    }

    pub(crate) fn moves_the_year(self, p: &Parameters) -> bool {
        match self {
            Self::Budget | Self::Salary => p.year.ai_budget.is_none() && p.year.is_budget_real,
            Self::UsageSd | Self::UsageCv => self.idle_reason(p).is_none(),
            Self::TokenPrice | Self::SharedSwing | Self::SpendCap | Self::SeatFee => true,
            Self::UncappedShare => p.spend_cap.is_some(),
            // A longer period is another question, and not a doubt about this one.
            Self::PeriodMonths => false,
            _ => self.moves_only_the_year(),
        }
    }

    /// The easier way to state this key, or the key itself.
    pub(crate) fn handle(self) -> Self {
        Self::all().find(|key| key.spec().need == Need::HandleFor(self)).unwrap_or(self)
    }

    /// Amounts in money need the price first, and satiation holds whatever β has become.
    pub(crate) fn order(self) -> u8 {
        match self {
            Self::TokenPrice => 1,
            Self::Satiation => 3,
            _ => 2,
        }
    }

    /// The key that setting this one changes.
    pub(crate) fn target(self) -> Self {
        match self.spec().need {
            Need::HandleFor(key) => key,
            _ => self,
        }
    }

    /// Why the key has no effect on these parameters' results, where it has none.
    pub(crate) fn idle_reason(self, parameters: &Parameters) -> Option<&'static str> {
        (self.spec().idle)(parameters)
    }

    pub(crate) fn value(self, parameters: &Parameters) -> Value {
        (self.spec().field.get)(parameters)
    }

    /// Empty for a key that is no choice.
    pub(super) fn choices(self) -> Vec<Value> {
        self.value(&Parameters::BASELINE).alternatives()
    }
}
