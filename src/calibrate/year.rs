//! What an import writes of the year: its growth and its actuals.

use super::Observed;
use super::builder::ScenarioBuilder;
use super::growth::{Growth, whole_months};
use super::start::add_growth_range;
use super::today::{Use, move_today_on};
use crate::model::Actual;
use crate::scenario::{Key, Origin, ValueError};

impl ScenarioBuilder<'_> {
    /// Under a cap the export shows the cap's growth and not the team's, so the earlier one stays.
    pub(super) fn write_growth(
        &mut self,
        growth: Option<Growth>,
        is_capped: bool,
    ) -> Result<(), ValueError> {
        if self.is_stated(Key::SpendGrowth) && !self.states_range(Key::SpendGrowth) {
            add_growth_range(&mut self.scenario);
        }
        if let Some(growth) = growth.filter(|_| !self.is_typed(Key::SpendGrowth) && !is_capped) {
            self.write(Key::SpendGrowth, growth.rate, Origin::Measured)?;
            self.scenario.parameters.supply_range(Key::SpendGrowth, growth.range);
        }
        Ok(())
    }

    /// `has_level` says that the export's tokens can be trusted, and so priced.
    pub(super) fn write_actuals(
        &mut self,
        Observed { usage, .. }: &Observed,
        has_level: bool,
        today: Option<Use>,
    ) -> Result<(), ValueError> {
        let mut actuals = Vec::new();
        for (date, month) in whole_months(usage).filter(|_| has_level) {
            let p = &self.scenario.parameters;
            let used = match month.billed.filter(|cost| *cost > 0.0) {
                Some(cost) => cost + month.total.unpriced_mtok * p.token_price,
                // Tokens at a price that is nobody's own are no bill that was paid.
                None if self.scenario.origin(Key::TokenPrice).is_own() => {
                    month.total.mtok * p.token_price
                }
                None => continue,
            };
            let typed_team = p.current_headcount.filter(|_| self.is_typed(Key::CurrentHeadcount));
            let seats = typed_team.unwrap_or(month.values.len() as u64) as f64;
            let bill = (100.0 * p.ai_bill(seats, used)).round() / 100.0;
            if p.year.actuals.get(&date).is_some_and(|it| it.origin == Origin::Typed) {
                self.kept.bills.push((date, bill));
                continue;
            }
            actuals.push((date, Some(Actual { bill, origin: Origin::Measured })));
        }
        move_today_on(&mut self.scenario, &actuals, today)?;
        // Recorded once and never moved, so that money spent from then on counts.
        let year = &self.scenario.parameters.year;
        let today = year.latest().or(whole_months(usage).last().map(|(date, _)| date));
        match today.filter(|_| year.period_start.is_none()) {
            Some(today) => self.write(Key::PeriodStart, today.next(), Origin::Assumed),
            None => Ok(()),
        }
    }
}
