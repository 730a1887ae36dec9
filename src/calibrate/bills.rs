//! What each month of an import really cost, and which of those bills become actuals.

use super::Observed;
use super::builder::ScenarioBuilder;
use super::levels::gives_money;
use crate::calendar::YearMonth;
use crate::math::round::in_cents;
use crate::model::{Actual, Origin, Pool, whole_team};
use crate::scenario::Key;
use crate::usage::{Basis, Month, Part, Usage};
use crate::warning::CalibrationCaution;

/// A refresh that would lower an actual by more than this keeps the old figure.
const MOST_FALL: f64 = 0.05;

/// A month whose bill is known, with its engineers.
pub(super) type Paid<'a> = (YearMonth, &'a Month, Option<u64>);

/// The months that the files hold whole, from every vendor.
pub(super) fn whole_months(usage: &Usage) -> impl Iterator<Item = (YearMonth, &Month)> {
    let is_whole =
        |month: &&Month| month.counts && !month.partial && !month.is_scaled && !month.is_open;
    usage.months.iter().filter(is_whole).filter_map(|month| Some((month.month?, month)))
}

impl ScenarioBuilder<'_> {
    /// The whole months whose bill is known. Tokens at a price that is nobody's own are no bill
    /// that was paid.
    pub(super) fn paid_months<'u>(&self, observed: &'u Observed) -> Vec<(YearMonth, &'u Month)> {
        let has_price = self.scenario.origin(Key::TokenPrice).is_own();
        let is_paid =
            |month: &Month| has_price || month.billed > Some(0.0) || month.total.mtok <= 0.0;
        whole_months(&observed.usage)
            .filter(|(_, it)| gives_money(&observed.measured) && is_paid(it))
            .collect()
    }

    /// The month's bill for this many `engineers`, under each vendor's terms. A finance sheet has the
    /// fees and the credit in it already, and overage is past the credit already.
    pub(super) fn bill(&self, usage: &Usage, month: &Month, engineers: Option<u64>) -> f64 {
        let p = &self.scenario.parameters;
        let terms =
            p.terms(month.month.map_or(p.year.today(), YearMonth::index), engineers.unwrap_or(0));
        let has_sheet = month.billed_parts().any(|part| part.basis == Basis::Bill);
        let charged = |(at, pool): (usize, &Pool)| {
            let is_its = |part: &&Part| self.pool_of(part) == at;
            let parts = || month.billed_parts().filter(is_its);
            let on = |basis: Basis| {
                parts().filter(|it| it.basis == basis).map(|it| self.value(it)).sum::<f64>()
            };
            let is_read = usage.months.iter().any(|month| month.parts.iter().any(|it| is_its(&it)));
            let pays_fees = match parts().next() {
                _ if at == p.year.vendors.len() => !has_sheet,
                Some(_) => parts().all(|part| part.basis != Basis::Bill),
                // Either the vendor had not begun or had ended, or it has seats and no export.
                None => !is_read && !has_sheet,
            };
            let pool = if pays_fees { *pool } else { Pool { fees: 0.0, credit: 0.0, ..*pool } };
            on(Basis::Bill) + on(Basis::Overage) + pool.bill(on(Basis::Use))
        };
        let outside = if has_sheet { 0.0 } else { terms.money };
        (outside + terms.pools.iter().enumerate().map(charged).sum::<f64>()).max(0.0)
    }

    /// The month's engineers: the user's own headcount where there is one, which describes the month
    /// `today`, and otherwise the export's people.
    pub(super) fn engineers_in(
        &self,
        date: YearMonth,
        month: &Month,
        today: YearMonth,
    ) -> Option<u64> {
        let p = &self.scenario.parameters;
        let people = Some(month.headcount() as u64).filter(|people| *people > 0);
        let is_counted = self.is_typed(Key::CurrentHeadcount) || people.is_none();
        let own = p
            .current_headcount
            .filter(|_| is_counted && self.scenario.origin(Key::CurrentHeadcount).is_own());
        let Some(own) = own else { return people };
        let recorded = p.year.actuals.get(&date).and_then(|actual| actual.engineers);
        recorded.or(Some(whole_team(p.year.team_in(date.index(), (own, today.index())))))
    }

    /// The actuals to record for these months and their engineers, and the months whose earlier
    /// actual stays because the new one is lower.
    pub(super) fn actuals(
        &mut self,
        usage: &Usage,
        months: &[Paid],
    ) -> (Vec<(YearMonth, Option<Actual>)>, Vec<YearMonth>) {
        let (mut actuals, mut dropped) = (Vec::new(), Vec::new());
        for &(date, month, engineers) in months {
            let old = self.scenario.parameters.year.actuals.get(&date).copied();
            let with = |engineers| {
                let bill = in_cents(self.bill(usage, month, engineers));
                Actual { bill, engineers, origin: Origin::Measured }
            };
            // A count stays as long as it explains the bill, as the user may have corrected it.
            let same =
                old.filter(|old| old.engineers.is_some() && with(old.engineers).bill == old.bill);
            let new = with(same.map_or(engineers, |old| old.engineers));
            let guards = self.choices.is_refresh && !self.choices.restates;
            match old {
                Some(old) if old.origin == Origin::Typed => self.kept.bills.push((date, new.bill)),
                Some(old) if guards && new.bill < (1.0 - MOST_FALL) * old.bill => {
                    let [old, new] = [old, new].map(|it| self.scenario.money().amount(it.bill));
                    self.warn(CalibrationCaution::ActualDropped { month: date, old, new });
                    dropped.push(date);
                }
                _ => actuals.push((date, Some(new))),
            }
        }
        (actuals, dropped)
    }
}
