//! A calibration: the scenario that it writes, with its plan and its warnings.

use super::backtest::Backtest;
use super::builder::{Choices, Kept, ScenarioBuilder};
use super::growth::Growth;
use super::{CalibrationError, Fits, Observed, TakenUp, notes};
use crate::analysis::forecast::{Forecast, keep_expectations};
use crate::plan::{NoPlan, Solution, solve};
use crate::scenario::{Scenario, Setting, setting};
use crate::usage::Remembered;
use crate::warning::Warning;

#[derive(Clone, Debug)]
pub(crate) struct Calibration {
    pub(crate) base: Scenario,
    pub(crate) scenario: Scenario,
    pub(crate) kept: Kept,
    pub(crate) taken_up: TakenUp,
    pub(crate) fits: Option<Fits>,
    pub(crate) observed: Option<Observed>,
    /// `None` where usage left today's spend unknown, and a plan would only mislead.
    pub(crate) solution: Option<Result<Solution, NoPlan>>,
    pub(crate) backtest: Option<Backtest>,
    /// What the export shows, even where typed growth stays.
    pub(crate) growth: Option<Growth>,
    /// The year as it now stands, and as it stood before a refresh.
    pub(crate) forecast: Option<Forecast>,
    pub(crate) earlier_forecast: Option<Forecast>,
    pub(crate) warnings: Vec<Warning>,
}

impl Calibration {
    /// The `settings` win over everything.
    pub(crate) fn new(
        base: &Scenario,
        settings: &[Setting],
        fits: Option<Fits>,
        observed: Option<Observed>,
        choices: Choices,
    ) -> Result<Self, CalibrationError> {
        let settings = &setting::resolved(base, settings)?;
        let mut builder = ScenarioBuilder::new(base, settings, choices)?;
        match &observed {
            Some(observed) => builder.write_usage(observed)?,
            None => builder.write_published(fits)?,
        }
        builder.finish();
        let ScenarioBuilder { mut scenario, kept, growth, taken_up, warnings, .. } = builder;
        if let Some(observed) = &observed {
            scenario.import =
                Some(observed.import.clone()).filter(|it| *it != Remembered::default());
            keep_expectations(base, &mut scenario);
        }
        let measured = observed.as_ref().map(|observed| &observed.measured);
        scenario.notes = notes::rewritten(&scenario.notes, measured);

        let p = &scenario.parameters;
        let solution = solve(p);
        let backtest = measured.and_then(|measured| {
            let planned = solution.as_ref().ok().map(|solution| solution.plan.headcount);
            Backtest::of(measured, planned.or(p.current_headcount)?, p.overrun_risk)
        });
        let solution = (observed.is_none() || p.current_tokens.is_some()).then_some(solution);
        Ok(Self {
            growth,
            forecast: observed.as_ref().and_then(|_| Forecast::without_remedies(&scenario).ok()),
            earlier_forecast: choices
                .is_refresh
                .then(|| Forecast::without_remedies(base).ok())
                .flatten(),
            base: base.clone(),
            scenario,
            kept,
            taken_up,
            fits,
            observed,
            solution,
            backtest,
            warnings,
        })
    }
}
