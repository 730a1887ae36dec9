//! The AI bills that were really paid, and what the year's forecast is given.

use super::key::Key;
use super::origin::Origin;
use super::record::Scenario;
use crate::calendar::YearMonth;
use crate::model::Parameters;

impl Scenario {
    /// The parameters, with what the origins say about the budget.
    pub(crate) fn year_inputs(&self) -> Parameters {
        let mut inputs = self.parameters.clone();
        inputs.year.is_budget_real =
            !matches!(self.origin(Key::Budget), Some(Origin::Assumed | Origin::Example));
        inputs
    }

    /// `None` removes the month. One with no origin was typed.
    pub(crate) fn put_actual(
        &mut self,
        month: YearMonth,
        bill: Option<f64>,
        origin: Option<Origin>,
    ) {
        let actuals = &mut self.parameters.year.actuals;
        match bill {
            Some(bill) => actuals.insert(month, bill),
            None => actuals.remove(&month),
        };
        match origin.filter(|_| bill.is_some()) {
            Some(origin) => self.month_origins.insert(month, origin),
            None => self.month_origins.remove(&month),
        };
    }

    pub(crate) fn is_actual_typed(&self, month: YearMonth) -> bool {
        self.parameters.year.actuals.contains_key(&month)
            && !self.month_origins.contains_key(&month)
    }

    /// A month's bill as it was typed; `None` for "none".
    pub(crate) fn read_actual(&self, text: &str) -> Result<Option<f64>, String> {
        if super::typed::is_yearly(text) {
            return Err("an actual is one month's bill".to_owned());
        }
        Key::CurrentSpend
            .read(text, &self.currency)
            .map(|bill| bill.number())
            .map_err(|error| error.reason())
    }
}
