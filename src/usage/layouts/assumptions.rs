//! What had to be assumed about a table, for the user to check.

use super::cloud::without_currency;
use super::columns::Columns;
use super::header::{base_name, columns_named, has_word};
use super::known;
use super::layout::is_named;
use crate::warning::UsageCaution;

impl Columns {
    /// Whether a table of no known layout has a vendor's columns all the same.
    pub(super) fn has_vendor_columns(&self) -> bool {
        self.is_plain() && !columns_named(&self.names, known::VENDOR_MARKS).is_empty()
    }

    /// The name of a column that was taken for the cost on the strength of a word like "amount".
    pub(super) fn vague_cost(&self) -> Option<&String> {
        let name = &self.names[*self.cost.first()?.first()?];
        let is_guessed = self.is_plain() && !self.flagged.contains(&"cost");
        (is_guessed && is_named(&base_name(name), known::VAGUE_COSTS)).then_some(name)
    }

    /// What was assumed in reading a cloud bill, or a table of no known layout.
    pub(crate) fn assumptions(&self) -> Vec<UsageCaution> {
        if self.layout.is_cloud_bill() {
            return self.bill_assumptions();
        }
        let cost = self.cost.first().filter(|_| self.is_plain());
        let doubt = if self.has_vendor_columns() && self.flagged.is_empty() {
            Some(UsageCaution::UnknownVendor)
        } else {
            let name = self.vague_cost().filter(|_| self.worth.is_none());
            name.map(|name| UsageCaution::AssumedCost { column: name.clone() })
        };
        doubt.into_iter().chain(cost.and_then(|cost| self.uncounted_cost(cost))).collect()
    }

    /// Another column that looks like a cost, beside the `cost` that is read.
    fn uncounted_cost(&self, cost: &[usize]) -> Option<UsageCaution> {
        if self.flagged.contains(&"cost") || has_word(&self.names[cost[0]], "total") {
            return None;
        }
        let is_other_cost = |(at, name): &(usize, &String)| {
            !cost.contains(at)
                && has_word(name, "cost|spend|fee")
                && !has_word(name, "center|centre|per|type|limit|cap|id")
        };
        let (_, name) = self.names.iter().enumerate().find(is_other_cost)?;
        Some(UsageCaution::UncountedCost { column: name.clone() })
    }

    fn bill_assumptions(&self) -> Vec<UsageCaution> {
        let mut cautions = Vec::new();
        // Cost Explorer's services are its columns.
        let has_columns = self.layout.cost.is_empty();
        if self.services.is_empty() && !has_columns && !self.overrides_services() {
            cautions.push(UsageCaution::AllTakenForAi);
        }
        if let Some(&column) = self.cost.iter().flatten().next()
            && self.currency.is_none()
            && self.currency_column.is_none()
        {
            let name = &self.names[column];
            let sign = name[without_currency(name).len()..].trim_matches([' ', '(', ')']);
            if !sign.is_empty() {
                cautions.push(UsageCaution::UnknownCurrency { code: sign.to_owned() });
            }
        }
        cautions
    }
}
