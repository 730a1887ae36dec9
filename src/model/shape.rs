//! The observed shape of usage: how person-months fall about their month's mean.

use std::sync::Arc;

use crate::text::number::round_to;

/// A step holds at most this share of the person-months, which bounds the error in people capped.
const STEP_SHARE: f64 = 0.008;
/// A step's share times its width is at most this, which bounds the error in demand blocked.
const STEP_AREA: f64 = 0.002;
/// A step's stored digits. With fewer, rounding could carry much of an even team across a cap.
const DIGITS: usize = 6;
/// A stored mean farther than this from 1 is damage, and not rounding.
const MEAN_TOLERANCE: f64 = 0.01;
/// The most steps in a stored shape, which is several times what a calibration writes.
const MOST_STEPS: usize = 2000;

/// A multiple of the mean, and how many person-months it stands for.
pub(crate) type Step = (f64, u64);

/// The distribution of usage, as steps in rising order. It cannot be traced back to any person.
#[derive(Clone, Debug)]
pub(crate) struct UsageShape {
    steps: Arc<[Step]>,
    points: Arc<[(f64, f64)]>,
    /// `E[X^k]` over the first i points, for k up to 3, as a search asks for thousands.
    running_moments: Arc<[[f64; 4]]>,
}

impl PartialEq for UsageShape {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.steps, &other.steps) || self.steps == other.steps
    }
}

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
        let total: f64 = steps.iter().map(|(_, count)| *count as f64).sum();
        let mean = steps.iter().map(|(level, count)| level * *count as f64).sum::<f64>() / total;
        if (mean - 1.0).abs() > MEAN_TOLERANCE {
            return Err("its mean is not 1, so a part is missing or changed");
        }
        let point = |equal: &[Step]| {
            (equal[0].0 / mean, equal.iter().map(|(_, count)| *count as f64).sum::<f64>() / total)
        };
        let points: Arc<[_]> = steps.chunk_by(|a, b| a.0 == b.0).map(point).collect();
        let sums = points.iter().scan([0.0; 4], |sums, (level, chance)| {
            *sums = std::array::from_fn(|k| sums[k] + chance * level.powi(k as i32));
            Some(*sums)
        });
        let running_moments = std::iter::once([0.0; 4]).chain(sums).collect();
        Ok(Self { steps: steps.into(), points, running_moments })
    }

    pub(crate) fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Each distinct multiple with its chance, scaled to a mean of exactly 1.
    pub(crate) fn points(&self) -> impl DoubleEndedIterator<Item = (f64, f64)> + Clone {
        self.points.iter().copied()
    }

    /// The lightest multiple and the heaviest.
    pub(crate) fn range(&self) -> (f64, f64) {
        (self.points[0].0, self.points[self.points.len() - 1].0)
    }

    /// `E[X^k; X ≤ x]` for k = 0 to 3.
    pub(crate) fn moments_up_to(&self, x: f64) -> [f64; 4] {
        self.running_moments[self.points.partition_point(|(level, _)| *level <= x)]
    }

    /// `E[X^k]` for k = 0 to 3.
    pub(crate) fn moments(&self) -> [f64; 4] {
        self.running_moments[self.points.len()]
    }

    /// The standard deviation over the mean.
    pub(crate) fn cv(&self) -> f64 {
        let [_, mean, square, _] = self.moments();
        (square - mean * mean).max(0.0).sqrt()
    }
}

#[cfg(test)]
mod tests {
    use super::UsageShape;
    use crate::testing::assert_close;

    #[test]
    fn equal_steps_are_one_point_and_the_mean_is_made_1() {
        let shape = UsageShape::new(vec![(4.02, 1), (0.0, 2), (0.0, 1)]).unwrap();
        assert_eq!(shape.points().collect::<Vec<_>>(), [(0.0, 0.75), (4.0, 0.25)]);
        assert_eq!(shape.moments(), [1.0, 1.0, 4.0, 16.0]);
        assert_close(shape.cv(), 3f64.sqrt(), 1e-12);
    }

    #[test]
    fn damaged_steps_are_refused() {
        for steps in [
            vec![],
            vec![(1.0, 1); 2001],
            vec![(1.0, 5), (2.0, 0)],
            vec![(-1.0, 1), (3.0, 1)],
            vec![(f64::NAN, 1)],
            vec![(f64::INFINITY, 1)],
            vec![(f64::MAX, u64::MAX)],
            vec![(0.5, 9), (0.9, 1)],
        ] {
            assert!(UsageShape::new(steps.clone()).is_err(), "{steps:?}");
        }
    }

    #[test]
    fn no_usage_has_no_shape() {
        assert_eq!([UsageShape::of(&[]), UsageShape::of(&[0.0; 100])], [None, None]);
    }
}
