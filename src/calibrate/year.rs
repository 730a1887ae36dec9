//! What an import writes of the year: its growth, its start and its gaps.

use super::bills::whole_months;
use super::builder::ScenarioBuilder;
use super::growth::Growth;
use super::start::add_growth_range;
use crate::scenario::{Key, Origin, ValueError};
use crate::usage::Usage;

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

    /// Notes which vendor a month without an actual is waiting for, so that the forecast can say so.
    pub(super) fn write_gaps(&mut self, usage: &Usage) {
        let year = &mut self.scenario.parameters.year;
        let gaps = usage.months.iter().filter_map(|it| Some((it.month?, it.gaps.first()?.clone())));
        year.gaps.extend(gaps);
        let actuals = &year.actuals;
        year.gaps.retain(|month, _| !actuals.contains_key(month));
    }

    pub(super) fn write_period_start(&mut self, usage: &Usage) -> Result<(), ValueError> {
        // Recorded once and never moved, so that money spent from then on counts.
        let year = &self.scenario.parameters.year;
        let today = year.latest().or(whole_months(usage).last().map(|(date, _)| date));
        match today.filter(|_| year.period_start.is_none()) {
            Some(today) => self.write(Key::PeriodStart, today.next(), Origin::Assumed),
            None => Ok(()),
        }
    }
}
