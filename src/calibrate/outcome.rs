//! What a calibration writes into a scenario, and what it leaves as an assumption.

use super::backtest::Backtest;
use super::notes::{Assumed, Origins};
use super::regime::Verdict;
use super::{Figures, Fits, Measured, measure};
use crate::model::{Parameters, Regime, RiskModel};
use crate::plan::{NoPlan, Solution, solve};
use crate::scenario::{Key, Scenario, Setting, Value, ValueError, examples};
use crate::usage::{Measure, Usage};
use crate::warning::{CalibrationCaution, Caution, UsageCaution, Warning};

/// Usage exports, read and measured.
#[derive(Clone, Debug)]
pub(crate) struct Observed {
    pub(crate) usage: Usage,
    pub(crate) measured: Measured,
}

impl From<Usage> for Observed {
    fn from(usage: Usage) -> Self {
        Self { measured: measure(&usage), usage }
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum CalibrationError {
    /// The published figures are valid, but no distribution has them.
    #[error("{0}")]
    NoFit(String),
    #[error(transparent)]
    Value(#[from] ValueError),
}

#[derive(Clone, Debug)]
pub(crate) struct Calibration {
    pub(crate) base: Scenario,
    pub(crate) scenario: Scenario,
    pub(crate) fits: Option<Fits>,
    pub(crate) observed: Option<Observed>,
    /// `None` where the price is a stand-in, and a plan would only mislead.
    pub(crate) solution: Option<Result<Solution, NoPlan>>,
    pub(crate) backtest: Option<Backtest>,
    pub(crate) warnings: Vec<Warning>,
}

/// A scenario being written, with where each value came from.
struct Writing<'a> {
    scenario: Scenario,
    /// What the user gave outright, which nothing overrides.
    stated: &'a [Setting],
    written: Vec<Key>,
    assumed: Vec<Assumed>,
    warnings: Vec<Warning>,
}

impl Calibration {
    pub(crate) fn new(
        base: &Scenario,
        settings: &[Setting],
        figures: Figures,
        observed: Option<Observed>,
    ) -> Result<Self, CalibrationError> {
        let mut writing = Writing {
            scenario: base.clone(),
            stated: settings,
            written: Vec::new(),
            assumed: Vec::new(),
            warnings: Vec::new(),
        };
        writing.scenario.apply(settings)?;
        let fits = figures.mean_and_p90.map(|(mean, p90)| Fits::of(mean, p90));
        writing.write_published(figures, fits.filter(|_| observed.is_none()))?;
        let published = std::mem::take(&mut writing.written);
        let has_levels = match &observed {
            Some(observed) => {
                writing.write_measured(observed, base, figures.satiation.is_some())?
            }
            None => true,
        };
        // Once more, so that a stated satiation holds for the new β.
        writing.scenario.apply(settings)?;
        writing.list_assumptions(base, figures);

        let Writing { mut scenario, written, assumed, warnings, .. } = writing;
        let origins = Origins {
            measured: observed.as_ref().map(|observed| &observed.measured),
            from_usage: written,
            published,
            given: settings.iter().filter_map(Setting::key).collect(),
            assumed,
        };
        origins.annotate(&mut scenario, base, &warnings);

        let solution = solve(&scenario.parameters);
        let backtest = observed.as_ref().and_then(|Observed { measured, .. }| {
            let planned = solution.as_ref().ok().map(|solution| solution.plan.headcount);
            Backtest::of(
                measured,
                planned.or(scenario.parameters.current_headcount)?,
                scenario.parameters.overrun_risk,
            )
        });
        Ok(Self {
            base: base.clone(),
            scenario,
            fits,
            observed,
            solution: has_levels.then_some(solution),
            backtest,
            warnings,
        })
    }
}

impl Writing<'_> {
    fn is_stated(&self, key: Key) -> bool {
        self.stated.iter().filter_map(Setting::key).any(|stated| stated.target() == key.target())
    }

    fn write(&mut self, key: Key, value: impl Into<Value>) -> Result<(), ValueError> {
        if !self.is_stated(key) {
            self.scenario.put(key, value)?;
            self.written.push(key);
        }
        Ok(())
    }

    fn warn(&mut self, caution: CalibrationCaution) {
        self.warnings.push(caution.into());
    }

    fn write_published(
        &mut self,
        figures: Figures,
        fits: Option<Fits>,
    ) -> Result<(), CalibrationError> {
        if let Some(fits) = fits {
            let gamma = fits
                .gamma
                .ok_or_else(|| CalibrationError::NoFit(fits.misfit().unwrap_or_default()))?;
            self.write(Key::UsageCv, gamma.cv)?;
            self.write(Key::UsageSkew, gamma.skew)?;
            self.write(Key::Regime, Regime::Proportional)?;
            self.warn(CalibrationCaution::DailyFigures);
        }
        figures.gain.map_or(Ok(()), |gain| self.write(Key::DoublingGain, gain))?;
        Ok(figures.satiation.map_or(Ok(()), |satiation| self.write(Key::Satiation, satiation))?)
    }

    /// Writes what was measured. Returns whether that included the level of usage.
    fn write_measured(
        &mut self,
        Observed { usage, measured }: &Observed,
        base: &Scenario,
        has_satiation: bool,
    ) -> Result<bool, ValueError> {
        self.warnings.extend(measured.warnings.iter().cloned());
        let shape = [
            (Key::UsageCv, measured.cv),
            (Key::UsageSkew, measured.skew.map(|skew| skew.max(0.0))),
            (
                Key::CurrentHeadcount,
                measured.latest_people.filter(|people| *people > 0).map(|people| people as f64),
            ),
            (
                Key::SharedSwing,
                measured
                    .shared_swing
                    .filter(|_| measured.swing_is_distinct())
                    .map(|swing| swing.min(1.0)),
            ),
        ];
        shape
            .into_iter()
            .try_for_each(|(key, value)| value.map_or(Ok(()), |value| self.write(key, value)))?;
        if measured.swing_is_distinct()
            && !self.scenario.parameters.risk_model.applies_swing_and_cap()
        {
            self.write(Key::RiskModel, RiskModel::Gamma)?;
        }

        let small_tokens = Caution::Usage(UsageCaution::SmallTokens);
        let is_suspect = measured.warnings.iter().any(|warning| warning.cause == small_tokens);
        let is_given = self.is_stated(Key::TokenPrice);
        let own_price =
            (is_given || !has_example_price(base)).then_some(self.scenario.parameters.token_price);
        let price = measured.price.filter(|_| !is_given).or(own_price).filter(|_| !is_suspect);
        let mtok_per_unit = match measured.measure {
            Measure::Tokens => price.map(|_| 1.0),
            Measure::Spend => price.filter(|price| *price > 0.0).map(f64::recip),
            Measure::Requests => None,
        };
        let levels = mtok_per_unit.zip(measured.mean);
        let is_fixed = measured.regime.verdict == Verdict::Fixed && levels.is_some();
        self.write(Key::Regime, if is_fixed { Regime::Fixed } else { Regime::Proportional })?;
        if measured.regime.verdict == Verdict::Undetermined && !self.is_stated(Key::Regime) {
            self.written.retain(|key| *key != Key::Regime);
            self.assumed.push(Assumed::ProportionalRegime);
        }
        let Some((scale, mean)) = levels else {
            self.explain_missing_levels(measured, price.is_some(), is_suspect);
            return Ok(false);
        };

        if let Some(price) = measured.price {
            self.write(Key::TokenPrice, price)?;
        }
        if let Some(currency) =
            usage.currency.filter(|currency| *currency != self.scenario.currency)
        {
            let of_scenario = self.scenario.money().label().to_owned();
            self.warn(CalibrationCaution::Currency { of_costs: currency, of_scenario });
        }
        let sd = measured
            .sd
            .filter(|_| is_fixed)
            .unwrap_or(measured.cv.unwrap_or(self.scenario.parameters.usage_cv) * mean);
        self.write(Key::CurrentTokens, scale * mean)?;
        self.write(Key::UsageSd, scale * sd)?;
        self.keep_satiation_above_usage(
            scale * mean,
            scale * measured.p90.unwrap_or(0.0),
            has_satiation,
        )?;
        Ok(true)
    }

    fn explain_missing_levels(&mut self, measured: &Measured, has_price: bool, is_suspect: bool) {
        if is_suspect {
            self.warn(CalibrationCaution::DoubtfulTokenUnit);
        } else if !has_price {
            self.warn(CalibrationCaution::AssumedPrice {
                price: self.scenario.show(Key::TokenPrice),
                is_in_requests: measured.measure == Measure::Requests,
            });
        }
        self.assumed.push(Assumed::LevelOfUsage);
    }

    /// Usage cannot measure satiation, but a team that works beyond it shows the guess to be wrong.
    fn keep_satiation_above_usage(
        &mut self,
        mean: f64,
        p90: f64,
        has_satiation: bool,
    ) -> Result<(), ValueError> {
        let old = self.scenario.parameters.satiation();
        if mean <= old {
            return Ok(());
        }
        if has_satiation || self.is_stated(Key::Satiation) {
            self.warn(CalibrationCaution::PastSatiation { tokens: mean });
            return Ok(());
        }
        let new = p90.max(2.0 * mean);
        self.scenario.put(Key::Satiation, Some(new))?;
        self.warn(CalibrationCaution::AssumedSatiation { tokens: mean, old, new });
        self.assumed.push(Assumed::SatiationAboveUsage);
        Ok(())
    }

    /// Lists what is still a guess.
    fn list_assumptions(&mut self, base: &Scenario, figures: Figures) {
        let (p, original) = (&self.scenario.parameters, &base.parameters);
        let source = examples::all().find(|example| {
            example.name == base.name
                || (example.parameters.budget, example.parameters.salary)
                    == (original.budget, original.salary)
        });
        let is_illustrative = |key: &Key| {
            !self.is_stated(*key)
                && source.as_ref().is_some_and(|it| it.parameters.get(*key) == p.get(*key))
        };
        let stand_ins: Vec<Key> =
            [Key::Budget, Key::Salary].into_iter().filter(is_illustrative).collect();
        let is_swing_ignored = p.shared_swing > 0.0 && !p.risk_model.applies_swing_and_cap();
        if !stand_ins.is_empty() {
            let stand_ins =
                stand_ins.iter().map(|key| (key.name(), self.scenario.show(*key))).collect();
            self.warn(CalibrationCaution::IllustrativeBase { stand_ins });
        }
        if is_swing_ignored {
            self.warn(CalibrationCaution::IgnoredSwing);
        }
        let guesses = [
            (Key::DoublingGain, figures.gain),
            (Key::Satiation, figures.satiation),
            (Key::LaborElasticity, None),
        ];
        let guesses = guesses.into_iter().filter(|(_, given)| given.is_none()).map(|(key, _)| key);
        let price = Some(Key::TokenPrice).filter(|key| {
            has_example_price(base) && !self.is_stated(*key) && !self.written.contains(key)
        });
        let keys: Vec<Key> = stand_ins.into_iter().chain(price).chain(guesses).collect();
        self.assumed.insert(0, Assumed::Values(keys));
    }
}

/// The paper's price is nobody's own, even in a scenario that is.
fn has_example_price(base: &Scenario) -> bool {
    let price = base.parameters.token_price;
    price == Parameters::BASELINE.token_price
        || examples::all()
            .any(|example| example.name == base.name && example.parameters.token_price == price)
}
