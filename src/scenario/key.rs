//! The names of the parameters, and what the table says about each.

use std::fmt;
use std::str::FromStr;

use super::field::Field;
use super::table;
use super::value::Value;
use crate::model::Parameters;
use crate::text::{fit, printable};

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
}

/// One row of the parameter table.
pub(crate) struct Spec {
    pub(super) name: &'static str,
    pub(crate) label: &'static str,
    pub(crate) symbol: &'static str,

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

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A name that is no parameter's.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("unknown key \"{}\"; did you mean \"{nearest}\"?", fit(&printable(.name), 60))]
pub struct UnknownKey {
    name: String,
    nearest: &'static str,
}

impl UnknownKey {
    /// `others` are the further names allowed where this one stood.
    pub(super) fn among(name: &str, others: &[&'static str]) -> Self {
        let wanted = fit(&canonical(name), 60);
        let likeness = |known: &str| {
            let has_word = wanted.len() > 1 && known.split('_').any(|word| word == wanted);
            strsim::jaro_winkler(&wanted, known) + f64::from(u8::from(has_word))
        };
        let known = Key::all().map(Key::name).chain(others.iter().copied());
        let nearest = known.reduce(|a, b| if likeness(b) > likeness(a) { b } else { a });
        Self { name: name.to_owned(), nearest: nearest.unwrap_or_default() }
    }
}

/// A key or a word as the table spells it, whatever its case and joints.
pub(super) fn canonical(text: &str) -> String {
    text.trim().to_lowercase().replace(['-', '–', ' '], "_")
}

impl FromStr for Key {
    type Err = UnknownKey;

    fn from_str(name: &str) -> Result<Self, UnknownKey> {
        let wanted = canonical(name);
        Self::all().find(|key| key.name() == wanted).ok_or_else(|| UnknownKey::among(name, &[]))
    }
}
