//! One engineer's monthly demand, scaled to a mean of 1.

use crate::math::special::{gamma_tail_and_step, normal_tail};
use crate::model::RiskModel;

/// Standard deviations past which a normal tail is lost in rounding.
const SUPPORT_SDS: f64 = 8.5;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Demand {
    Gamma {
        shape: f64,
    },
    /// `sigma` is the standard deviation of the logarithm.
    Lognormal {
        sigma: f64,
    },
}

impl Demand {
    /// Gamma stands in for Cornish-Fisher, which describes no single engineer.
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
        }
    }

    /// The chance of passing `x`.
    pub(crate) fn tail(self, x: f64) -> f64 {
        let [chance] = self.moments_above(x);
        chance
    }

    /// `E[X^k; X > x]` for k = 0, 1 and so on, up to three of them.
    pub(super) fn moments_above<const COUNT: usize>(self, x: f64) -> [f64; COUNT] {
        let x = x.max(0.0);
        let mut moments = match self {
            Self::Gamma { shape } => {
                let (tail, step) = gamma_tail_and_step(shape, shape * x);
                let next_step = if step > 0.0 { step * shape * x / (shape + 1.0) } else { 0.0 };
                std::array::from_fn(|k| [tail, tail + step, tail + step + next_step][k])
            }
            Self::Lognormal { sigma } => {
                let z = x.ln() / sigma + sigma / 2.0;
                std::array::from_fn(|k| normal_tail(z - k as f64 * sigma))
            }
        };
        if let Some(second) = moments.get_mut(2) {
            *second *= 1.0 + self.variance();
        }
        moments
    }

    /// The mean and variance of demand cut off at `cap`.
    pub(super) fn capped_moments(self, cap: f64) -> (f64, f64) {
        if cap == f64::INFINITY {
            return (1.0, self.variance());
        }
        let [chance, first, second] = self.moments_above(cap);
        let mean = 1.0 - first + cap * chance;
        let square = 1.0 + self.variance() - second + cap * (cap * chance);
        (mean, (square - mean * mean).max(0.0))
    }

    /// The range outside which demand has a chance below about 1e-16.
    pub(super) fn support(self) -> (f64, f64) {
        match self {
            Self::Gamma { shape } => {
                let reach = SUPPORT_SDS / shape.sqrt();
                ((1.0 - reach).max(0.0), 1.0 + reach + SUPPORT_SDS * SUPPORT_SDS / (2.0 * shape))
            }
            Self::Lognormal { sigma } => {
                let at = |z: f64| (sigma * (z - sigma / 2.0)).exp();
                (at(-SUPPORT_SDS), at(SUPPORT_SDS))
            }
        }
    }
}
