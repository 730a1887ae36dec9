//! One or two parameters moved over a range.

use super::forecast::YearOutcome;
use super::{Outcome, all};
use crate::math::round::{spaced, tidy};
use crate::model::{Optimum, Parameters, Year};
use crate::plan::Plan;
use crate::scenario::{Key, ValueError};
use crate::text::number;

const MAX_POINTS: usize = 1_000_000;
/// Points are solved this many at a time: enough to share among the cores, and few enough to stream.
const BATCH: usize = 32;

/// The values that one parameter takes in a sweep.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub(crate) key: Key,
    pub(crate) values: Vec<f64>,
}

/// Why a sweep cannot be run.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SweepError {
    /// An end of the range is not allowed.
    #[error(transparent)]
    Value(#[from] ValueError),
    /// The key holds a word.
    #[error("{0} is a choice, not a number, so it cannot be swept; compare two scenarios instead")]
    NotNumeric(Key),
    /// Fewer than two steps were asked for.
    #[error("a sweep needs at least 2 steps, one for each end")]
    TooFewSteps,
    /// More than a million points were asked for.
    #[error("a sweep may have at most {} points; use fewer steps", number::whole(MAX_POINTS as f64))]
    TooManyPoints,
    /// A logarithmic range touches zero.
    #[error("a logarithmic sweep of {0} must stay above 0")]
    LogOfZero(Key),
    /// Two axes set the same parameter.
    #[error("{0} and {1} set the same parameter; sweep two different ones")]
    SameKey(Key, Key),
}

impl Axis {
    /// `steps` evenly spaced values, both ends included. Headcounts are rounded.
    ///
    /// # Errors
    /// When the key is not numeric, an end is out of range, or `steps` is not 2 to a million.
    pub fn linear(key: Key, from: f64, to: f64, steps: usize) -> Result<Self, SweepError> {
        Self::check(key, [from, to], steps)?;
        Ok(Self::through(key, [from, to], spaced(from, to, steps)))
    }

    /// Like [`Axis::linear`], with equal ratios between the values.
    ///
    /// # Errors
    /// As for [`Axis::linear`], and when an end is zero.
    pub fn logarithmic(key: Key, from: f64, to: f64, steps: usize) -> Result<Self, SweepError> {
        Self::check(key, [from, to], steps)?;
        if from == 0.0 || to == 0.0 {
            return Err(SweepError::LogOfZero(key));
        }
        Ok(Self::through(key, [from, to], spaced(from.ln(), to.ln(), steps).map(f64::exp)))
    }

    fn check(key: Key, ends: [f64; 2], steps: usize) -> Result<(), SweepError> {
        match steps {
            _ if !key.is_numeric() => Err(SweepError::NotNumeric(key)),
            ..2 => Err(SweepError::TooFewSteps),
            2..=MAX_POINTS => Ok(ends
                .iter()
                .try_for_each(|end| Parameters::BASELINE.with(key, *end).map(drop))?),
            _ => Err(SweepError::TooManyPoints),
        }
    }

    fn through(key: Key, [from, to]: [f64; 2], values: impl Iterator<Item = f64>) -> Self {
        let mut values: Vec<f64> = values.map(|value| key.clamp(tidy(value))).collect();
        let last = values.len() - 1;
        (values[0], values[last]) = (from, to);
        Self { key, values }
    }
}

/// One point of a sweep.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SweepPoint {
    /// Each swept key with its value here.
    pub inputs: Vec<(Key, f64)>,
    /// `None` where no plan fits.
    pub plan: Option<Plan>,
    /// `None` where there is none, as under a named distribution.
    pub optimum: Option<Optimum>,
    /// The year's outcome, if the scenario or the sweep sets any input of the year.
    pub(crate) year: Option<YearOutcome>,
}

impl SweepPoint {
    /// The plan's money per engineer, at the swept price or else the scenario's own.
    pub(crate) fn spend(&self, own_price: f64) -> Option<f64> {
        let price = self
            .inputs
            .iter()
            .find(|(key, _)| *key == Key::TokenPrice)
            .map_or(own_price, |it| it.1);
        self.plan.map(|plan| plan.tokens * price)
    }
}

/// Solves every combination of the axes' values, the last axis moving fastest. They are solved as
/// they are asked for, a few at a time.
///
/// # Errors
/// When two axes set the same parameter, or there are more than a million points.
pub fn sweep<'a>(
    parameters: &'a Parameters,
    axes: &'a [Axis],
) -> Result<impl ExactSizeIterator<Item = SweepPoint> + 'a, SweepError> {
    let has_year = parameters.year
        != Year { is_budget_real: parameters.year.is_budget_real, ..Year::DEFAULT }
        || axes.iter().any(|axis| axis.key.is_for_the_year() || axis.key == Key::CurrentSpend);
    let point = move |inputs: Vec<(Key, f64)>| {
        let Outcome { plan, optimum, .. } = outcome_with(parameters, &inputs, Outcome::of);
        let year = has_year
            .then(|| outcome_with(parameters, &inputs, Outcome::of_the_year).year)
            .flatten();
        SweepPoint { inputs, plan, optimum, year }
    };
    let (mut waiting, mut solved) = (grid(axes)?, Vec::new().into_iter());
    Ok((0..waiting.len()).map(move |_| {
        if solved.len() == 0 {
            solved = all(waiting.by_ref().take(BATCH), point).into_iter();
        }
        solved.next().expect("a batch is never empty")
    }))
}

pub(crate) fn grid(
    axes: &[Axis],
) -> Result<impl ExactSizeIterator<Item = Vec<(Key, f64)>> + Send, SweepError> {
    for (at, axis) in axes.iter().enumerate() {
        if let Some(twin) = axes[..at].iter().find(|other| other.key.target() == axis.key.target())
        {
            return Err(SweepError::SameKey(twin.key, axis.key));
        }
    }
    let count = axes.iter().fold(1usize, |count, axis| count.saturating_mul(axis.values.len()));
    if count > MAX_POINTS {
        return Err(SweepError::TooManyPoints);
    }
    Ok((0..count).map(move |index| {
        let mut stride = count;
        let value_on = |axis: &Axis| {
            stride /= axis.values.len();
            (axis.key, axis.values[index / stride % axis.values.len()])
        };
        axes.iter().map(value_on).collect()
    }))
}

/// The inputs in the order in which they must be applied; see [`Key::order`].
pub(crate) fn in_order(inputs: &[(Key, f64)]) -> impl Iterator<Item = (Key, f64)> + use<> {
    let mut ordered = inputs.to_vec();
    ordered.sort_by_key(|(key, _)| key.order());
    ordered.into_iter()
}

pub(super) fn outcome_with(
    parameters: &Parameters,
    inputs: &[(Key, f64)],
    work: impl Fn(&Parameters) -> Outcome,
) -> Outcome {
    let changed =
        in_order(inputs).try_fold(parameters.clone(), |p, (key, value)| p.with(key, value));
    changed.map_or(Outcome::NONE, |p| work(&p))
}
