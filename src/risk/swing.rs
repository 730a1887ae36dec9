//! Averages over the log-normal factor that moves the whole team together.

use crate::math::special::{normal_density, normal_tail};

/// Standard deviations covered on each side; 1e-9 of the chance lies beyond.
pub(super) const REACH: f64 = 6.0;
/// The first spacing of the nodes: coarse, as it is halved until the mean settles.
const FIRST_STEP: f64 = 0.6;
/// Each halving doubles the work, so a mean that will not settle stops here.
const MAX_HALVINGS: usize = 6;
/// Nodes crowd over this many widths of the turn, so that they cover its shoulders too.
const CROWD_WIDTHS: f64 = 1.5;
/// A mean below this is held to an absolute tolerance, as a relative one would never be met.
const SMALL_MEAN: f64 = 1e-5;

#[derive(Clone, Copy)]
pub(super) struct Swing {
    /// The standard deviation of the factor's logarithm.
    sigma: f64,
}

impl Swing {
    pub(super) fn new(spread: f64) -> Self {
        Self { sigma: (spread * spread).ln_1p().sqrt() }
    }

    pub(super) fn is_still(self) -> bool {
        self.sigma < 1e-12
    }

    /// The factor `z` standard deviations out.
    pub(super) fn factor(self, z: f64) -> f64 {
        (self.sigma * (z - self.sigma / 2.0)).exp()
    }

    /// The mean of `f(factor)`, to a relative `tolerance`, for an `f` that is never negative and
    /// never falls. `f` may turn sharply where the factor is `turn`, over a relative `width`.
    ///
    /// This is the trapezoid rule on nodes that a sinh map crowds around the turn.
    pub(super) fn mean_of(
        self,
        (turn, width): (f64, f64),
        tolerance: f64,
        mut f: impl FnMut(f64) -> f64,
    ) -> f64 {
        if self.is_still() {
            return f(1.0);
        }
        let scale = (CROWD_WIDTHS * width / self.sigma).clamp(1e-7, 3.0);
        let far = if scale < 1.0 { REACH } else { 2.0 };
        let centre = (turn.ln() / self.sigma + self.sigma / 2.0).clamp(-far, far);
        let [low, high] = [-REACH, REACH + self.sigma].map(|z| ((z - centre) / scale).asinh());

        // The sum over the nodes `(i + shift)·step`, from the top down.
        let mut pass = |step: f64, shift: f64| {
            let (mut sum, mut node) = (0.0, ((high / step - shift).floor() + shift) * step);
            while node >= low {
                let z = centre + scale * node.sinh();
                let value = f(self.factor(z));
                sum += value * normal_density(z) * scale * node.cosh() * step;
                if value * normal_tail(-z) < 1e-2 * tolerance * sum + 1e-13 {
                    break;
                }
                node -= step;
            }
            sum
        };
        let mut step = FIRST_STEP;
        let mut mean = pass(step, 0.0);
        for _ in 0..MAX_HALVINGS {
            let between = pass(step, 0.5);
            let settled = (between - mean).abs() <= tolerance * (mean + SMALL_MEAN);
            (mean, step) = (mean.midpoint(between), step / 2.0);
            if settled {
                break;
            }
        }
        mean
    }
}
