//! Reading and changing [`Parameters`] by key, so that every value stays within what it allows.

use super::editing::{ValueError, plain};
use super::key::Key;
use super::value::Value;
use crate::model::{Change, Ends, Parameters, Ranges};
use crate::text::number::round_to;

const GROWTH_MARGIN: f64 = 0.05;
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
        if changed.year.spend_growth != self.year.spend_growth
            && self.supplied_growth_range().is_some()
        {
            changed.supply_range(key, growth_range(changed.year.spend_growth));
        }
        if changed.current_headcount != self.current_headcount {
            changed.year.record_headcount(self.current_headcount);
            changed.year.part_hire = 0.0;
        }
        if key == Key::PeriodStart {
            if changed.year.start().is_none() && self.year.changes.iter().any(Change::has_date) {
                return Err(key.refuse(&text(), "the dated changes need it").without_advice());
            }
            changed.year.settle_dates(self.year.start());
        }
        changed.year.is_budget_real |= key == Key::Budget;
        changed.stretch_ranges();
        *self = changed;
        Ok(())
    }

    pub(crate) fn range(&self, key: Key) -> Option<Ends> {
        *key.range_in(&mut { self.ranges })?
    }

    pub(crate) fn supplied_growth_range(&self) -> Option<Ends> {
        self.ranges.spend_growth.filter(|_| self.ranges.is_growth_supplied)
    }

    /// Gives the key a range of the program's. A range of growth that the user typed stays instead.
    pub(crate) fn supply_range(&mut self, key: Key, ends: Ends) {
        if key != Key::SpendGrowth {
            self.put_range(key, ends);
        } else if self.ranges.spend_growth == self.supplied_growth_range() {
            self.put_range(key, ends);
            self.ranges.is_growth_supplied = self.ranges.spend_growth.is_some();
        }
    }

    /// Takes the key's range from `other`, and with it whose range that is.
    pub(super) fn copy_range(&mut self, key: Key, other: &Self) {
        self.put_range(key, other.range(key).unwrap_or_default());
        if key == Key::SpendGrowth {
            self.ranges.is_growth_supplied = other.ranges.is_growth_supplied;
        }
    }

    /// Sets a range of the user's. It is stretched where it would leave the value out, and equal
    /// ends remove it.
    pub(crate) fn put_range(&mut self, key: Key, [low, high]: Ends) {
        if let Some(range) = key.range_in(&mut self.ranges) {
            *range = (low < high).then_some([low, high]);
        }
        self.ranges.is_growth_supplied &= key != Key::SpendGrowth;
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

/// The range that the program puts around a growth which it did not measure. It is even in
/// logarithms, so that the typical year stays near plain compounding.
pub(crate) fn growth_range(growth: f64) -> Ends {
    let end = |margin: f64| round_to((growth.ln_1p() + margin).exp_m1(), 6);
    [-GROWTH_MARGIN, GROWTH_MARGIN].map(|margin| Key::SpendGrowth.clamp(end(margin)))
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
