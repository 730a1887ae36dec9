//! A scenario while a calibration writes it, and the order of the steps.

use super::growth::Growth;
use super::guesses::GUESSES;
use super::start::assume_budget;
use super::{CalibrationError, Figures, Fits, Observed};
use crate::model::Regime;
use crate::scenario::{Key, Origin, Scenario, Setting, Value, ValueError};
use crate::warning::{CalibrationCaution, ScenarioCaution, Warning};

pub(super) struct ScenarioBuilder<'a> {
    pub(super) scenario: Scenario,
    pub(super) is_refresh: bool,
    /// What the user gave outright, which nothing overrides.
    stated: &'a [Setting],
    warnings: Vec<Warning>,
}

impl<'a> ScenarioBuilder<'a> {
    pub(super) fn new(
        base: &Scenario,
        stated: &'a [Setting],
        is_refresh: bool,
    ) -> Result<Self, ValueError> {
        let mut scenario = base.clone();
        scenario.apply_price(stated)?;
        Ok(Self { scenario, is_refresh, stated, warnings: Vec::new() })
    }

    pub(super) fn write_usage(
        &mut self,
        observed: &Observed,
        figures: Figures,
    ) -> Result<(), ValueError> {
        self.warnings.extend(observed.measured.warnings.iter().cloned());
        // The price goes first, as every amount in money is turned into MTok at it.
        self.write_price(&observed.measured)?;
        // The guesses depend on each other, and `observed` needs its shape, so these wait.
        let waits = |key: Key| key == Key::RiskModel || GUESSES.contains(&key.handle());
        self.apply_stated(|key| !key.is_some_and(waits))?;
        self.write_guesses(figures)?;
        self.write_headcount(&observed.measured)?;
        let level = self.level(observed);
        self.write_spread(observed, level.as_ref())?;
        self.write_level(level.as_ref())?;
        self.write_growth(
            Growth::of(&observed.usage),
            level.as_ref().is_some_and(|level| level.is_capped),
        )?;
        self.write_actuals(observed, level.is_some())?;
        self.write_budget()?;
        self.warn_about_satiation();
        Ok(())
    }

    pub(super) fn write_published(
        &mut self,
        figures: Figures,
        fits: Option<Fits>,
    ) -> Result<(), CalibrationError> {
        self.apply_stated(|_| true)?;
        if let Some(fits) = fits {
            let gamma = fits
                .gamma
                .ok_or_else(|| CalibrationError::NoFit(fits.misfit().unwrap_or_default()))?;
            self.write(Key::UsageCv, gamma.cv, Origin::Published)?;
            self.write(Key::UsageSkew, gamma.skew, Origin::Published)?;
            self.write(Key::Regime, Regime::Proportional, Origin::Published)?;
            self.warn(CalibrationCaution::DailyFigures);
        }
        self.write_figure(Key::DoublingGain, figures.gain)?;
        self.write_figure(Key::Satiation, figures.satiation)?;
        // Once more, so that a stated satiation holds for the new β.
        self.apply_stated(|_| true)?;
        self.name_stand_ins();
        Ok(())
    }

    pub(super) fn finish(mut self) -> (Scenario, Vec<Warning>) {
        let p = &self.scenario.parameters;
        if p.shared_swing > 0.0 && !p.risk_model.applies_swing_and_cap() {
            self.warn(CalibrationCaution::IgnoredSwing);
        }
        self.warnings.extend(self.scenario.warnings());
        (self.scenario, self.warnings)
    }

    /// An assumed budget follows today's team, but a refresh never moves a budget.
    fn write_budget(&mut self) -> Result<(), ValueError> {
        match self.scenario.origin(Key::Budget) {
            Some(Origin::Example) => assume_budget(&mut self.scenario),
            Some(Origin::Assumed) if !self.is_refresh => assume_budget(&mut self.scenario),
            _ => Ok(()),
        }
    }

    /// A scenario speaks of its stand-ins only once it holds a team, which published figures lack.
    fn name_stand_ins(&mut self) {
        let scenario = &self.scenario;
        let stand_ins: Vec<_> = [Key::Budget, Key::Salary]
            .into_iter()
            .filter(|key| scenario.origin(*key) == Some(Origin::Example))
            .map(|key| (key.name(), scenario.show(key)))
            .collect();
        if !stand_ins.is_empty() && scenario.example_valued_keys().is_empty() {
            self.warn(ScenarioCaution::IllustrativeBase { stand_ins });
        }
    }

    /// Whether this calibration's settings give the key.
    pub(super) fn is_stated(&self, key: Key) -> bool {
        self.stated.iter().filter_map(Setting::key).any(|stated| stated.target() == key.target())
    }

    pub(super) fn states_range(&self, key: Key) -> bool {
        self.stated.iter().any(|it| matches!(it, Setting::Parameter(stated, text) if *stated == key && text.contains("..")))
    }

    /// Whether the user gave the key, now or in the base.
    pub(super) fn is_typed(&self, key: Key) -> bool {
        self.is_stated(key) || (self.scenario.is_given(key) && self.scenario.origin(key).is_none())
    }

    /// Applies the settings whose key is wanted. The name, notes and currency have none.
    pub(super) fn apply_stated(
        &mut self,
        is_wanted: impl Fn(Option<Key>) -> bool,
    ) -> Result<(), ValueError> {
        let wanted = self.stated.iter().filter(|setting| is_wanted(setting.key()));
        self.scenario.apply(&wanted.cloned().collect::<Vec<_>>())
    }

    /// Leaves a stated key alone.
    pub(super) fn write(
        &mut self,
        key: Key,
        value: impl Into<Value>,
        origin: Origin,
    ) -> Result<(), ValueError> {
        if self.is_stated(key) { Ok(()) } else { self.scenario.put_from(key, value, origin) }
    }

    pub(super) fn warn(&mut self, caution: impl Into<Warning>) {
        self.warnings.push(caution.into());
    }
}
