//! What an import writes of the year: its start, its gaps, and how far today moves.

use super::bills::{Paid, whole_months};
use super::builder::ScenarioBuilder;
use super::take_up::take_up;
use super::today::type_actual;
use crate::calendar::YearMonth;
use crate::scenario::{Key, Origin, ValueError};
use crate::usage::{Month, Usage};

impl ScenarioBuilder<'_> {
    /// `--until` takes back a later month that was measured, if that month is odd or the user lets it
    /// restate. Otherwise a stored actual always stays.
    pub(super) fn take_back_later_months(&mut self) -> Result<(), ValueError> {
        let Some(until) = self.choices.until else { return Ok(()) };
        while let Some((&month, actual)) = self.scenario.parameters.year.actuals.last_key_value() {
            let may_go =
                self.choices.restates || self.scenario.parameters.year.unanswered().is_some();
            if month <= until || actual.origin != Origin::Measured || !may_go {
                break;
            }
            let spend = self.scenario.origin(Key::CurrentTokens);
            type_actual(&mut self.scenario, month, None)?;
            let tokens = self.scenario.parameters.current_tokens;
            self.scenario.put_from(Key::CurrentTokens, tokens, spend)?;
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
