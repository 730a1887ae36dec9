//! What each month of an import really cost, and which of those bills become actuals.

use super::builder::ScenarioBuilder;
use crate::calendar::YearMonth;
use crate::model::{Actual, Origin};
use crate::scenario::Key;
use crate::usage::{Basis, Month, Usage};
use crate::warning::CalibrationCaution;

/// A refresh that would lower an actual by more than this keeps the old figure.
const MOST_FALL: f64 = 0.05;

/// The months that the files hold whole, from every vendor.
pub(super) fn whole_months(usage: &Usage) -> impl Iterator<Item = (YearMonth, &Month)> {
    let is_whole =
        |month: &&Month| month.counts && !month.partial && !month.is_scaled && !month.is_open;
    usage.months.iter().filter(is_whole).filter_map(|month| Some((month.month?, month)))
}

impl ScenarioBuilder<'_> {
    /// The month's bill under the scenario's seat fee and credit. A finance sheet has those in it
    /// already, and overage is past the credit already.
    pub(super) fn bill(&self, month: &Month) -> f64 {
        let p = &self.scenario.parameters;
        let on = |basis: Basis| {
            let parts = month.billed_parts().filter(|part| part.basis == basis);
            parts.map(|it| it.amounts.cost + it.amounts.unpriced_mtok * p.token_price).sum::<f64>()
        };
        let is_counted = self.is_typed(Key::CurrentHeadcount) || month.headcount() == 0;
        let own = p
            .current_headcount
            .filter(|_| is_counted && self.scenario.origin(Key::CurrentHeadcount).is_own());
        let has_seats = month.billed_parts().all(|part| part.basis != Basis::Bill);
        let seats = if has_seats { own.unwrap_or(month.headcount() as u64) } else { 0 };
        on(Basis::Bill) + on(Basis::Overage) + p.ai_bill(seats as f64, on(Basis::Use))
    }

    /// The actuals to record, and the months whose earlier actual stays because the new one is lower.
    pub(super) fn actuals(
        &mut self,
        usage: &Usage,
    ) -> (Vec<(YearMonth, Option<Actual>)>, Vec<YearMonth>) {
        let (mut actuals, mut dropped) = (Vec::new(), Vec::new());
        for (date, month) in whole_months(usage) {
            // Tokens at a price that is nobody's own are no bill that was paid.
            if month.billed <= Some(0.0)
                && month.total.mtok > 0.0
                && !self.scenario.origin(Key::TokenPrice).is_own()
            {
                continue;
            }
            let bill = (100.0 * self.bill(month)).round() / 100.0;
            let guards = self.choices.is_refresh && !self.choices.restates;
            match self.scenario.parameters.year.actuals.get(&date).copied() {
                Some(old) if old.origin == Origin::Typed => self.kept.bills.push((date, bill)),
                Some(old) if guards && bill < (1.0 - MOST_FALL) * old.bill => {
                    let [old, new] = [old.bill, bill].map(|it| self.scenario.money().amount(it));
                    self.warn(CalibrationCaution::ActualDropped { month: date, old, new });
                    dropped.push(date);
                }
                _ => actuals.push((date, Some(Actual { bill, origin: Origin::Measured }))),
            }
        }
        (actuals, dropped)
    }
}
