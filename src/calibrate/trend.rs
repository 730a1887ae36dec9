//! Least-squares lines through monthly figures.

use super::panel::Panel;

/// The months that a line is fitted over. There must be three or more.
pub(super) struct Timeline {
    /// Each month's time, less the mean time.
    times: Vec<f64>,
    /// The sum of the squares of `times`.
    pub(super) sum_of_squares: f64,
}

impl Timeline {
    pub(super) fn new(panel: &Panel, months: &[usize]) -> Self {
        let mut times: Vec<_> = months.iter().map(|&at| panel.months[at].time).collect();
        let middle = times.iter().sum::<f64>() / times.len() as f64;
        times.iter_mut().for_each(|time| *time -= middle);
        Self { sum_of_squares: dot(&times, &times), times }
    }

    /// Months from the first to the last.
    pub(super) fn span(&self) -> f64 {
        self.times[self.times.len() - 1] - self.times[0]
    }

    /// The degrees of freedom that a line leaves.
    pub(super) fn freedom(&self) -> f64 {
        self.times.len() as f64 - 2.0
    }

    pub(super) fn slope(&self, values: &[f64]) -> f64 {
        dot(&self.times, values) / self.sum_of_squares
    }

    /// The covariance of two series about their own lines.
    pub(super) fn scatter(&self, a: &[f64], b: &[f64]) -> f64 {
        dot(&self.residuals(a), &self.residuals(b)) / self.freedom()
    }

    fn residuals(&self, values: &[f64]) -> Vec<f64> {
        let (mean, slope) = (values.iter().sum::<f64>() / values.len() as f64, self.slope(values));
        values.iter().zip(&self.times).map(|(value, time)| value - mean - slope * time).collect()
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
