//! The observed shape of usage: how person-months fall about their month's mean.

use std::sync::Arc;

use crate::text::number::round_to;

/// A step holds at most this share of the person-months, which bounds the error in people capped.
const STEP_SHARE: f64 = 0.008;
/// A step's share times its width is at most this, which bounds the error in demand blocked.
const STEP_AREA: f64 = 0.002;
/// Keeps the file short, and moves no step by more than a twentieth of a percent.
const DIGITS: usize = 4;
/// A stored mean farther than this from 1 is damage, and not rounding.
const MEAN_TOLERANCE: f64 = 0.01;
/// Several times what a calibration writes, and few enough to compute with.
const MOST_STEPS: usize = 2000;

/// A multiple of the mean, and how many person-months it stands for.
pub(crate) type Step = (f64, u64);

/// Steps in rising order. It names nobody, and says nothing of who came where.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct UsageShape(Arc<[Step]>);

impl UsageShape {
    /// Summarises person-months, each as a multiple of its month's mean.
    pub(crate) fn of(ratios: &[f64]) -> Option<Self> {
        let mut sorted = ratios.to_vec();
        sorted.sort_by(f64::total_cmp);
        let (total, mean) = (sorted.len() as f64, sorted.iter().sum::<f64>() / sorted.len() as f64);
        let (mut steps, mut rest) = (Vec::new(), &sorted[..]);
        while let Some(&first) = rest.first() {
            let fits = |&(before, ratio): &(usize, &f64)| {
                let share = (before + 1) as f64 / total;
                *ratio == first
                    || (share <= STEP_SHARE && share * (ratio - first) / mean <= STEP_AREA)
            };
            let count = rest.iter().enumerate().take_while(fits).count().max(1);
            let level = rest[..count].iter().sum::<f64>() / count as f64 / mean;
            steps.push((round_to(level, DIGITS), count as u64));
            rest = &rest[count..];
        }
        Self::new(steps).ok()
    }

    /// Checks stored steps, and says what is wrong with them.
    pub(crate) fn new(mut steps: Vec<Step>) -> Result<Self, &'static str> {
        if steps.is_empty() || steps.len() > MOST_STEPS {
            return Err("it must have from 1 to 2,000 steps");
        }
        if steps.iter().any(|(level, count)| !level.is_finite() || *level < 0.0 || *count == 0) {
            return Err("each step needs a multiple of 0 or more, and a count of 1 or more");
        }
        steps.sort_by(|a, b| a.0.total_cmp(&b.0));
        let shape = Self(steps.into());
        let is_whole = (shape.stored_mean() - 1.0).abs() <= MEAN_TOLERANCE;
        is_whole.then_some(shape).ok_or("its mean is not 1, so a part is missing or changed")
    }

    pub(crate) fn steps(&self) -> &[Step] {
        &self.0
    }

    fn person_months(&self) -> f64 {
        self.0.iter().map(|(_, count)| *count as f64).sum()
    }

    fn stored_mean(&self) -> f64 {
        self.0.iter().map(|(level, count)| level * *count as f64).sum::<f64>()
            / self.person_months()
    }

    /// Each multiple with its chance, scaled to a mean of exactly 1.
    pub(crate) fn points(&self) -> impl DoubleEndedIterator<Item = (f64, f64)> + Clone {
        let (total, mean) = (self.person_months(), self.stored_mean());
        self.0.iter().map(move |(level, count)| (level / mean, *count as f64 / total))
    }

    /// The standard deviation over the mean.
    pub(crate) fn cv(&self) -> f64 {
        self.points().map(|(level, chance)| chance * (level - 1.0).powi(2)).sum::<f64>().sqrt()
    }
}
