//! What an import writes of the year: its growth, its start and its gaps.

use super::bills::{Paid, whole_months};
use super::builder::ScenarioBuilder;
use super::growth::Growth;
use super::start::add_growth_range;
use super::take_up::take_up;
use crate::calendar::YearMonth;
use crate::scenario::{Key, Origin, ValueError};
use crate::usage::{Month, Usage};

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

    /// `latest` is the latest actual's month, once this import is in.
    pub(super) fn write_period_start(
        &mut self,
        usage: &Usage,
        latest: Option<YearMonth>,
    ) -> Result<(), ValueError> {
        // Recorded once and never moved, so that money spent from then on counts.
        let today = latest.or(whole_months(usage).last().map(|(date, _)| date));
        match today.filter(|_| self.scenario.parameters.year.period_start.is_none()) {
            Some(today) => self.write(Key::PeriodStart, today.next(), Origin::Assumed),
            None => Ok(()),
        }
    }

    /// Gives each of the `paid` months its engineers, and takes up what has come due between the
    /// `earlier` today and the `latest`. A figure that was stated just now describes the latest.
    pub(super) fn move_team_on<'u>(
        &mut self,
        paid: Vec<(YearMonth, &'u Month)>,
        earlier: Option<YearMonth>,
        latest: Option<YearMonth>,
    ) -> Result<Vec<Paid<'u>>, ValueError> {
        let Some(latest) = latest else { return Ok(Vec::new()) };
        let earlier = earlier.unwrap_or(latest).min(latest);
        let stated =
            [Key::CurrentHeadcount, Key::Salary].map(|key| self.is_stated(key).then_some(key));
        let described = if stated[0].is_some() { latest } else { earlier };
        let counted = |(date, month)| (date, month, self.engineers_in(date, month, described));
        let paid: Vec<Paid> = paid.into_iter().map(counted).collect();
        let has_people = paid.last().is_some_and(|(_, month, _)| month.headcount() > 0);
        let is_measured = has_people && !self.is_typed(Key::CurrentHeadcount);
        let follows = |key: Key| {
            !(stated.contains(&Some(key)) || key == Key::CurrentHeadcount && is_measured)
        };
        self.taken_up = take_up(&mut self.scenario, [earlier, latest], follows)?;
        Ok(paid)
    }
}
