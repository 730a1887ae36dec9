//! What an import writes from its months as a series: an odd month, growth and jumps.

use super::builder::ScenarioBuilder;
use super::growth::{self, FADE, Growth};
use super::history::{self, Point};
use super::odd_month;
use super::panel::Panel;
use super::start::add_growth_range;
use super::swing;
use crate::calendar::YearMonth;
use crate::model::{Actual, ChangeKind, Parameters, Year};
use crate::scenario::{Key, Origin, ValueError};
use crate::usage::Usage;
use crate::warning::CalibrationCaution;

/// Users who rise by more than this share, over this many months, are still taking AI up.
const USERS_RISE: (f64, i32) = (0.2, 3);

pub(super) struct History {
    series: Vec<Point>,
    /// The latest month, while it waits for the user's answer.
    unanswered: Option<YearMonth>,
}

impl ScenarioBuilder<'_> {
    /// The series as it will be once the `actuals` are in. An odd latest month is stored on the way.
    pub(super) fn history(
        &mut self,
        usage: &Usage,
        actuals: &[(YearMonth, Option<Actual>)],
        dropped: &[YearMonth],
    ) -> History {
        let mut p = self.scenario.parameters.clone();
        p.year
            .actuals
            .extend(actuals.iter().filter_map(|(month, actual)| Some((*month, (*actual)?))));
        let series = |year: &Year| {
            history::of_usage(usage, &Parameters { year: year.clone(), ..p.clone() }, dropped)
        };
        let (mut year, answer) = (p.year.clone(), self.choices.odd_month);
        let is_odd =
            year.latest().is_some_and(|today| odd_month::look(&mut year, today, answer, series));
        if answer.is_some() && !is_odd {
            self.warn(CalibrationCaution::NotOdd);
        }
        let history = History {
            series: series(&year),
            unanswered: year.unanswered().and_then(|it| it.from.date()),
        };
        self.scenario.parameters.year.changes = year.changes;
        history
    }

    /// The shared swing, if it is more than sampling could have caused. Dated changes, past steps and
    /// odd months are no part of it.
    pub(super) fn swing(&self, usage: &Usage, history: &History) -> Option<f64> {
        let (p, mut usage, steps) =
            (&self.scenario.parameters, usage.clone(), growth::steps(&history.series));
        for month in &mut usage.months {
            let Some(date) = month.month else { continue };
            let leaps: f64 =
                steps.iter().filter(|it| it.month <= date).filter_map(|it| it.leap).sum();
            let price = if usage.measure == crate::usage::Measure::Spend {
                p.terms(date.index(), 1).price
            } else {
                1.0
            };
            let explained = leaps.exp() * price * p.year.factor(ChangeKind::Use, date.index());
            month.values.iter_mut().for_each(|(_, value)| *value /= explained);
            month.in_statistics &= Some(date) != history.unanswered;
        }
        swing::estimate(&Panel::new(&usage)).filter(|it| it.interval[0] > 0.0).map(|it| it.size)
    }

    /// Under a cap the export shows the cap's growth and not the team's, so the earlier one stays.
    pub(super) fn write_growth(
        &mut self,
        history: &History,
        is_capped: bool,
    ) -> Result<(), ValueError> {
        if self.is_stated(Key::SpendGrowth) && !self.states_range(Key::SpendGrowth) {
            add_growth_range(&mut self.scenario);
        }
        self.growth = Growth::of(&history.series, history.unanswered);
        let Some(growth) = self.growth.filter(|_| !is_capped) else { return Ok(()) };
        if !self.is_typed(Key::SpendJumps) {
            self.write(Key::SpendJumps, growth.jumps, Origin::Measured)?;
        }
        if !self.is_typed(Key::SpendGrowth) {
            self.write(Key::SpendGrowth, growth.rate, Origin::Measured)?;
            self.scenario.parameters.supply_range(Key::SpendGrowth, growth.range);
            if !self.is_typed(Key::GrowthFade) {
                self.write(Key::GrowthFade, FADE, Origin::Assumed)?;
            }
        }
        Ok(())
    }

    /// Growth is for each user, so the forecast does not extend a rise in their number.
    pub(super) fn warn_of_rising_users(&mut self, usage: &Usage) {
        let counted = || {
            usage
                .months
                .iter()
                .filter(|it| it.in_statistics)
                .filter_map(|it| Some((it.month?, it.headcount() as u64)))
        };
        let Some((latest, now)) = counted().next_back() else { return };
        let earlier = counted().find(|(month, _)| latest.plus(-USERS_RISE.1) <= *month);
        let team = self
            .scenario
            .parameters
            .current_headcount
            .filter(|_| self.is_typed(Key::CurrentHeadcount));
        if let Some(((_, before), team)) = earlier.zip(team)
            && now as f64 > (1.0 + USERS_RISE.0) * before as f64
            && now < team
        {
            self.warn(CalibrationCaution::UsersRising { before, now, team, next: latest.next() });
        }
    }
}
