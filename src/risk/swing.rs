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

/// When the integral for a mean has converged.
#[derive(Clone, Copy)]
pub(super) struct Tolerance {
    /// How far two passes may differ, as a share of the mean.
    pub(super) relative: f64,
    /// A mean below this is held to an absolute tolerance, as a relative one would never be met.
    pub(super) small_mean: f64,
    /// The largest share of the mean that may depend on where, between two nodes, the function
    /// rises. Without this check, two passes over a jump can agree by luck.
    pub(super) jump: f64,
}

impl Tolerance {
    pub(super) const fn smooth(relative: f64) -> Self {
        Self { relative, small_mean: 1e-5, jump: f64::INFINITY }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Swing {
    /// The standard deviation of the factor's logarithm.
    sigma: f64,
}

impl Swing {
    pub(super) fn new(spread: f64) -> Self {
        Self { sigma: (spread * spread).ln_1p().sqrt() }
    }

    pub(super) fn is_zero(self) -> bool {
        self.sigma < 1e-12
    }

    /// Roughly the share by which the swing moves a bill.
    pub(super) fn size(self) -> f64 {
        self.sigma
    }

    /// The factor `z` standard deviations out.
    pub(super) fn factor(self, z: f64) -> f64 {
        (self.sigma * (z - self.sigma / 2.0)).exp()
    }

    /// The mean of `f(factor)`, to a `tolerance`, for an `f` that is never negative and
    /// never falls. `f` may turn sharply where the factor is `turn`, over a relative `width`.
    ///
    /// This is the trapezoid rule on nodes that a sinh map crowds around the turn.
    pub(super) fn mean_of(
        self,
        (turn, width): (f64, f64),
        tolerance: Tolerance,
        mut f: impl FnMut(f64) -> f64,
    ) -> f64 {
        if self.is_zero() {
            return f(1.0);
        }
        let scale = (CROWD_WIDTHS * width / self.sigma).clamp(1e-7, 3.0);
        let far = if scale < 1.0 { REACH } else { 2.0 };
        let centre = (turn.ln() / self.sigma + self.sigma / 2.0).clamp(-far, far);
        let [low, high] = [-REACH, REACH + self.sigma].map(|z| ((z - centre) / scale).asinh());

        // The sum over the nodes `(i + shift)·step`, from the top down, and its largest jump.
        let mut pass = |step: f64, shift: f64| {
            let (mut sum, mut node) = (0.0, ((high / step - shift).floor() + shift) * step);
            let (mut jump, mut above) = (0.0, None);
            while node >= low {
                let z = centre + scale * node.sinh();
                let value = f(self.factor(z));
                let weight = normal_density(z) * scale * node.cosh() * step;
                sum += value * weight;
                if let Some((higher, its_weight)) = above.replace((value, weight)) {
                    jump = f64::max(jump, (higher - value) * weight.midpoint(its_weight));
                }
                if value * normal_tail(-z) < 1e-2 * tolerance.relative * sum + 1e-13 {
                    break;
                }
                node -= step;
            }
            (sum, jump)
        };
        let mut step = FIRST_STEP;
        let mut mean = pass(step, 0.0).0;
        for _ in 0..MAX_HALVINGS {
            let (between, jump) = pass(step, 0.5);
            let size = mean + tolerance.small_mean;
            let settled = (between - mean).abs() <= tolerance.relative * size
                && jump <= tolerance.jump * size;
            (mean, step) = (mean.midpoint(between), step / 2.0);
            if settled {
                break;
            }
        }
        mean
    }
}
