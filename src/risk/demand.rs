//! One engineer's monthly demand, scaled to a mean of 1.

use crate::math::special::{gamma_tail_and_step, normal_tail};
use crate::model::{Parameters, RiskModel, UsageShape};

/// Standard deviations past which a normal tail is lost in rounding.
const SUPPORT_SDS: f64 = 8.5;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Demand<'a> {
    Gamma {
        shape: f64,
    },
    /// `sigma` is the standard deviation of the logarithm.
    Lognormal {
        sigma: f64,
    },
    Observed(&'a UsageShape),
}

impl<'a> Demand<'a> {
    /// One engineer's demand under `model`. The observed shape has its own spread and ignores `cv`.
    pub(crate) fn of(inputs: &'a Parameters, model: RiskModel, cv: f64) -> Self {
        match (&inputs.usage_shape, model) {
            (Some(shape), RiskModel::Observed) => Self::Observed(shape),
            _ => Self::new(model, cv),
        }
    }

    /// A gamma or a log-normal with this `cv`. Models that name no distribution get the gamma.
    pub(crate) fn new(model: RiskModel, cv: f64) -> Self {
        match model {
            RiskModel::Lognormal => Self::Lognormal { sigma: (cv * cv).ln_1p().sqrt() },
            RiskModel::Gamma | RiskModel::CornishFisher | RiskModel::Observed => {
                Self::Gamma { shape: cv.powi(-2) }
            }
        }
    }

    pub(crate) fn variance(self) -> f64 {
        match self {
            Self::Gamma { shape } => 1.0 / shape,
            Self::Lognormal { sigma } => (sigma * sigma).exp_m1(),
            Self::Observed(shape) => shape.cv().powi(2),
        }
    }

    /// The chance of passing `x`.
    pub(crate) fn tail(self, x: f64) -> f64 {
        let [chance] = self.moments_above(x);
        chance
    }

    /// `E[X^k; X > x]` for k = 0, 1 and so on, up to four of them.
    pub(crate) fn moments_above<const COUNT: usize>(self, x: f64) -> [f64; COUNT] {
        // A gamma or a log-normal gives each moment's share above `x`, which is scaled below.
        let mut moments: [f64; COUNT] = match self {
            Self::Gamma { shape } => {
                let x = x.max(0.0);
                let (mut tail, mut step) = gamma_tail_and_step(shape, shape * x);
                std::array::from_fn(|k| {
                    let share = tail;
                    if step > 0.0 {
                        tail += step;
                        step = step * shape * x / (shape + (k + 1) as f64);
                    }
                    share
                })
            }
            Self::Lognormal { sigma } => {
                let z = x.max(0.0).ln() / sigma + sigma / 2.0;
                std::array::from_fn(|k| normal_tail(z - k as f64 * sigma))
            }
            Self::Observed(shape) => {
                let (whole, below) = (shape.moments(), shape.moments_up_to(x));
                return std::array::from_fn(|k| whole[k] - below[k]);
            }
        };
        if let Some(second) = moments.get_mut(2) {
            *second *= 1.0 + self.variance();
        }
        if let Some(third) = moments.get_mut(3) {
            let square = 1.0 + self.variance();
            let is_gamma = matches!(self, Self::Gamma { .. });
            *third *= if is_gamma { square * (2.0 * square - 1.0) } else { square.powi(3) };
        }
        moments
    }

    /// The mean and variance of demand cut off at `cap`.
    pub(crate) fn capped_moments(self, cap: f64) -> (f64, f64) {
        if cap == f64::INFINITY {
            return (1.0, self.variance());
        }
        let [chance, first, second] = self.moments_above(cap);
        let [_, first_below, second_below, _] = match self {
            Self::Observed(_) if chance == 0.0 => return (1.0, self.variance()),
            // Under a tight cap, subtracting from the whole moments would lose every digit.
            Self::Observed(shape) => shape.moments_up_to(cap),
            _ => [0.0, 1.0 - first, 1.0 + self.variance() - second, 0.0],
        };
        let mean = first_below + cap * chance;
        let square = second_below + cap * (cap * chance);
        (mean, (square - mean * mean).max(0.0))
    }

    /// The range outside which demand has a chance below about 1e-16.
    pub(super) fn support(self) -> (f64, f64) {
        match self {
            Self::Gamma { shape } => {
                let reach = SUPPORT_SDS / shape.sqrt();
                ((1.0 - reach).max(0.0), 1.0 + reach + SUPPORT_SDS * SUPPORT_SDS / (2.0 * shape))
            }
            Self::Observed(shape) => shape.range(),
            Self::Lognormal { sigma } => {
                let at = |z: f64| (sigma * (z - sigma / 2.0)).exp();
                (at(-SUPPORT_SDS), at(SUPPORT_SDS))
            }
        }
    }
}
