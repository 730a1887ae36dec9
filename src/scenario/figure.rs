//! The parts of a scenario that a what-if can change, each as text that can be typed back.

use std::fmt;
use std::str::FromStr;

use super::key::Key;
use super::names::canonical;
use super::origins::{is_rounding, is_unedited};
use super::reader::{Reader, Style};
use super::record::Scenario;
use super::setting;
use super::spelling::{range_text, value_text};
use crate::calendar::YearMonth;
use crate::model::{Actual, Origin};

const NONE: &str = "none";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Figure {
    Currency,
    Input(Key),
    Range(Key),
    Actual(YearMonth),
}

impl Figure {
    /// Every figure of a scenario with actuals in these `months`, in the order to set them.
    pub(super) fn all(months: impl Iterator<Item = YearMonth>) -> Vec<Self> {
        let inputs = Key::on_screen().filter(|key| key.row() == *key).map(Self::Input);
        let mut all = vec![Self::Currency];
        all.extend(inputs.chain(Key::RANGED.map(Self::Range)).chain(months.map(Self::Actual)));
        all.sort_by_key(|figure| figure.order());
        all
    }

    /// Money needs the currency and the price first, and a range needs its value.
    pub(super) fn order(self) -> u8 {
        match self {
            Self::Currency => 0,
            Self::Input(key) => key.order(),
            Self::Range(_) | Self::Actual(_) => u8::MAX,
        }
    }

    /// Whether this is the key's value or its range.
    pub(crate) fn is_about(self, key: Key) -> bool {
        matches!(self, Self::Input(own) | Self::Range(own) if own.target() == key.target())
    }

    pub(super) fn text(self, scenario: &Scenario) -> String {
        let text = match self {
            Self::Currency => Some(scenario.currency.clone()),
            Self::Input(key) => value_text(scenario, key, key.value(&scenario.parameters)),
            Self::Range(key) => range_text(scenario, key),
            Self::Actual(month) => {
                value_text(scenario, Key::CurrentSpend, scenario.parameters.year.bill(month).into())
            }
        };
        text.unwrap_or(NONE.to_owned())
    }

    /// `text` is a value, or for an input also a rule such as `/2`.
    pub(super) fn set(self, scenario: &mut Scenario, text: &str) -> Result<(), String> {
        let reader = Reader::new(scenario, Style::Flag);
        match self {
            Self::Currency => text.clone_into(&mut scenario.currency),
            Self::Input(key) => {
                setting::enter(scenario, key, text, Style::Flag).map_err(|it| it.to_string())?
            }
            Self::Range(key) if text == NONE => scenario.parameters.put_range(key, [0.0; 2]),
            Self::Range(key) => {
                let ends = reader.ranged(key, text).map_err(|error| error.to_string())?.ends;
                scenario.parameters.put_range(key, ends);
            }
            Self::Actual(month) => {
                let bill = reader.actual(text)?;
                let actuals = &mut scenario.parameters.year.actuals;
                actuals.remove(&month);
                actuals.extend(bill.map(|bill| (month, Actual { bill, origin: Origin::Typed })));
            }
        }
        Ok(())
    }

    /// Whether a file's figure is other than it was when it was saved as `then`.
    pub(super) fn was_edited(self, scenario: &Scenario, then: &str) -> bool {
        let (p, reader) = (&scenario.parameters, Reader::new(scenario, Style::File));
        let is_same = match self {
            _ if self.text(scenario) == then => true,
            Self::Input(key) => is_unedited(scenario, key, then),
            // A supplied range has only moved with its value.
            Self::Range(Key::SpendGrowth) if p.ranges.is_growth_supplied => true,
            Self::Actual(month) => {
                let bills = reader.actual(then).ok().flatten().zip(p.year.bill(month));
                bills.is_some_and(|(then, now)| is_rounding(then, now))
            }
            Self::Currency | Self::Range(_) => false,
        };
        !is_same
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Currency => f.write_str("currency"),
            Self::Input(key) => write!(f, "{key}"),
            Self::Range(key) => write!(f, "ranges.{key}"),
            Self::Actual(month) => write!(f, "actuals.{month}"),
        }
    }
}

impl FromStr for Figure {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let key = |name: &str| name.parse::<Key>().map_err(|error| error.to_string());
        Ok(match name.trim().split_once('.') {
            Some(("ranges", name)) => Self::Range(key(name)?),
            Some(("actuals", month)) => Self::Actual(month.parse()?),
            _ if canonical(name) == "currency" => Self::Currency,
            _ => Self::Input(key(name)?),
        })
    }
}
