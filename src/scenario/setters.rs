//! Reading and changing [`Parameters`] by key, so that every value stays within what it allows.

use super::editing::{ValueError, plain};
use super::key::Key;
use super::value::Value;
use crate::model::{Ends, Parameters, Ranges};

/// A handle reads back a last digit apart, which must not stretch a range.
const ROUNDING: f64 = 1e-9;

impl Parameters {
    /// A scenario with this monthly budget, monthly cost per engineer and price per MTok, and the
    /// defaults for everything else.
    ///
    /// # Errors
    /// When a value is out of range.
    pub fn new(budget: f64, salary: f64, token_price: f64) -> Result<Self, ValueError> {
        Self::BASELINE
            .with(Key::Budget, budget)?
            .with(Key::Salary, salary)?
            .with(Key::TokenPrice, token_price)
    }

    /// The value of a numeric key; `None` for one that is unset or holds a word.
    pub fn get(&self, key: Key) -> Option<f64> {
        key.value(self).number()
    }

    /// A copy with one numeric key changed. Shares are fractions.
    ///
    /// # Errors
    /// When the value is out of range, or the key takes a word.
    pub fn with(&self, key: Key, value: f64) -> Result<Self, ValueError> {
        if !key.is_numeric() {
            return Err(key.refuse(&plain(value), "this is not a word"));
        }
        let mut changed = self.clone();
        changed.put(key, value.into())?;
        Ok(changed)
    }

    pub(crate) fn put(&mut self, key: Key, value: Value) -> Result<(), ValueError> {
        let text = || value.number().map_or(value.word().unwrap_or("none").to_owned(), plain);
        key.check(value).map_err(|problem| key.refuse(&text(), problem))?;
        if key == Key::CurrentSpend && value.is_set() && self.token_price == 0.0 {
            return Err(key.refuse(&text(), "tokens are free here, so give current_tokens"));
        }
        let mut changed = self.clone();
        (key.spec().field.put)(&mut changed, value);
        if key.target() == Key::TokenElasticity && self.ranges.satiation.is_some() {
            changed.friction = changed.token_elasticity / self.satiation();
        }
        if [key.target(), Key::Friction].iter().any(|key| key.check(key.value(&changed)).is_err()) {
            return Err(key.refuse(&text(), "this is too extreme to compute with"));
        }
        if !changed.risk_models().any(|model| model == changed.risk_model) {
            return Err(
                key.refuse(&text(), "observed needs a usage_shape, which importing usage gives")
            );
        }
        changed.year.is_budget_real |= key == Key::Budget;
        changed.stretch_ranges();
        *self = changed;
        Ok(())
    }

    pub(crate) fn range(&self, key: Key) -> Option<Ends> {
        *key.range_in(&mut { self.ranges })?
    }

    /// Equal ends remove the range. It is stretched where it would leave the value out.
    pub(crate) fn put_range(&mut self, key: Key, [low, high]: Ends) {
        if let Some(range) = key.range_in(&mut self.ranges) {
            *range = (low < high).then_some([low, high]);
        }
        self.stretch_ranges();
    }

    fn stretch_ranges(&mut self) {
        for key in Key::RANGED {
            if let (Some(value), Some(Some([low, high]))) =
                (self.get(key), key.range_in(&mut self.ranges))
            {
                let slack = ROUNDING * value.abs();
                *low = if value < *low - slack { value } else { *low };
                *high = if value > *high + slack { value } else { *high };
            }
        }
    }
}

impl Key {
    /// The guesses that can carry a range.
    pub(crate) const RANGED: [Self; 4] =
        [Self::DoublingGain, Self::Satiation, Self::LaborElasticity, Self::SpendGrowth];

    fn range_in(self, ranges: &mut Ranges) -> Option<&mut Option<Ends>> {
        match self {
            Self::DoublingGain => Some(&mut ranges.doubling_gain),
            Self::Satiation => Some(&mut ranges.satiation),
            Self::LaborElasticity => Some(&mut ranges.labor_elasticity),
            Self::SpendGrowth => Some(&mut ranges.spend_growth),
            _ => None,
        }
    }
}
