//! What a table's costs are counted in: money, cents or credits, and which currency.

use super::cloud::without_currency;
use super::columns::Columns;
use super::header::{has_word, words};
use super::known::OTHER_CENTS;
use super::layout::{CostUnit, is_named};
use crate::usage::cells::number::{currency_in, is_currency_code};

impl Columns {
    /// Reads the cost from these columns, in the unit that the layout or their header gives.
    pub(super) fn set_cost(&mut self, cost: Vec<usize>) {
        if let Some(&first) = cost.first() {
            let name = &self.names[first];
            let words = words(name);
            let named_currency = currency_in(name, &words);
            let is_layouts = self.cost.iter().any(|sum| sum.contains(&first)) && !self.is_plain();
            self.is_unit_known = is_layouts || named_currency.is_some();
            self.unit = if is_layouts {
                self.layout.unit
            } else if has_word(name, "cents") || !self.is_plain() && is_named(name, OTHER_CENTS) {
                self.is_unit_known = true;
                CostUnit::Cents
            } else if has_word(name, "credit|credits|acus") && named_currency.is_none() {
                CostUnit::Credits
            } else {
                CostUnit::Money
            };
            self.currency = named_currency.or(self.currency.filter(|_| is_layouts));
            // Beside `CostUSD`, a currency column describes some other column.
            if words.iter().any(|word| is_currency_code(word)) {
                self.currency_column = None;
            }
        }
        self.cost = Vec::from_iter((!cost.is_empty()).then_some(cost));
        self.better_cost = None;
    }

    /// A cloud bill may give its costs in two currencies, so only one column is ever read.
    pub(super) fn set_bill_cost(&mut self) {
        let place = |pattern: &&str| {
            self.names.iter().position(|name| is_named(without_currency(name), pattern))
        };
        let cost = Vec::from_iter(self.layout.cost.iter().find_map(place));
        self.cost = vec![cost.clone()];
        self.set_cost(cost);
    }

    /// Applies `--cost-unit`, unless the unit is known. Alone, a plain table always takes it.
    pub(crate) fn with_cost_unit(mut self, worth: Option<f64>, has_other_files: bool) -> Self {
        let is_open = !self.is_unit_known || self.is_plain() && !has_other_files;
        self.worth = worth.filter(|_| is_open || self.unit == CostUnit::Credits);
        self
    }

    /// `None` for credits whose worth was not given.
    pub(crate) fn in_money(&self, cost: f64) -> Option<f64> {
        match (self.worth, self.unit) {
            (Some(worth), _) => Some(cost * worth),
            (None, CostUnit::Money) => Some(cost),
            (None, CostUnit::Cents) => Some(cost / 100.0),
            (None, CostUnit::Credits) => None,
        }
    }
}
