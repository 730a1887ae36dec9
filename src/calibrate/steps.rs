//! The steps of a calibration, in order.

use super::builder::ScenarioBuilder;
use super::levels::gives_money;
use super::start::assume_budget;
use super::today::move_today_on;
use super::{Fits, Observed};
use crate::analysis::advice::GUESSES;
use crate::model::Regime;
use crate::scenario::{Key, Origin, ValueError, show};
use crate::warning::{CalibrationCaution, ScenarioCaution};

#[derive(Debug, thiserror::Error)]
pub(crate) enum CalibrationError {
    /// The published figures are valid, but no distribution has them.
    #[error("{0}")]
    NoFit(String),
    #[error(transparent)]
    Value(#[from] ValueError),
}

impl ScenarioBuilder<'_> {
    pub(super) fn write_usage(&mut self, observed: &Observed) -> Result<(), ValueError> {
        self.take_back_later_months()?;
        let earlier = self.scenario.parameters.year.todays_date();
        let is_measured = |key: Key| self.scenario.origin(key) == Origin::Measured;
        self.is_reimport = self.choices.is_refresh && Key::stored().any(is_measured);
        self.warnings.extend(observed.measured.warnings.iter().cloned());
        self.write_currency(&observed.usage);
        // The price goes first, as every amount in money is turned into MTok at it.
        self.write_price(&observed.measured)?;
        // The guesses depend on each other, and `observed` needs its shape, so these wait.
        let waits = |key: Key| key == Key::RiskModel || GUESSES.contains(&key.handle());
        self.apply_stated(|key| !key.is_some_and(waits))?;
        self.write_guesses()?;
        let (usage, paid) = (&observed.usage, self.paid_months(observed));
        let latest = self.scenario.parameters.year.latest().max(paid.last().map(|(date, _)| *date));
        self.write_period_start(usage, latest)?;
        let in_money = usage.latest_month().filter(|_| gives_money(&observed.measured));
        in_money.into_iter().for_each(|today| self.list_vendors(&usage.months, today));
        self.apply_terms_and_changes()?;
        let paid = self.move_team_on(paid, earlier, latest)?;
        self.write_headcount(observed)?;
        if let Some(today) = in_money {
            self.write_shares(today);
            self.write_uncapped_share(today)?;
        }
        let level = self.level(observed);
        let (actuals, dropped) = self.actuals(usage, &paid);
        let history = self.history(usage, &actuals, &dropped);
        self.write_spread(observed, level.as_ref(), self.swing(usage, &history))?;
        let today = self.measured_use(level.as_ref(), &dropped)?;
        move_today_on(&mut self.scenario, &actuals, today)?;
        self.write_growth(&history, level.is_some_and(|level| level.is_capped))?;
        self.warn_of_rising_users(usage);
        self.write_gaps(usage);
        self.write_budget()?;
        self.warn_about_satiation();
        Ok(())
    }

    pub(super) fn write_published(&mut self, fits: Option<Fits>) -> Result<(), CalibrationError> {
        self.apply_stated(|_| true)?;
        self.apply_terms_and_changes()?;
        if let Some(fits) = fits {
            let gamma = fits
                .gamma
                .ok_or_else(|| CalibrationError::NoFit(fits.misfit().unwrap_or_default()))?;
            self.write(Key::UsageCv, gamma.cv, Origin::Published)?;
            self.write(Key::UsageSkew, gamma.skew, Origin::Published)?;
            self.write(Key::Regime, Regime::Proportional, Origin::Published)?;
            self.warn(CalibrationCaution::DailyFigures);
        }
        self.name_example_values();
        Ok(())
    }

    pub(super) fn finish(&mut self) {
        let p = &self.scenario.parameters;
        if p.shared_swing > 0.0 && !p.risk_model.applies_swing_and_cap() {
            self.warn(CalibrationCaution::IgnoredSwing);
        }
        self.warnings.extend(self.scenario.warnings());
    }

    /// An assumed budget follows today's team, but a refresh never moves a budget.
    fn write_budget(&mut self) -> Result<(), ValueError> {
        match self.scenario.origin(Key::Budget) {
            Origin::Example => assume_budget(&mut self.scenario),
            Origin::Assumed if !self.choices.is_refresh => assume_budget(&mut self.scenario),
            _ => Ok(()),
        }
    }

    /// A scenario speaks of its stand-ins only once it holds a team, which published figures lack.
    fn name_example_values(&mut self) {
        let scenario = &self.scenario;
        let example_values: Vec<_> = [Key::Budget, Key::Salary]
            .into_iter()
            .filter(|key| scenario.origin(*key) == Origin::Example)
            .map(|key| (key.name(), show::as_given(scenario, key)))
            .collect();
        if !example_values.is_empty() && scenario.example_valued_keys().is_empty() {
            self.warn(ScenarioCaution::IllustrativeBase { example_values });
        }
    }
}
