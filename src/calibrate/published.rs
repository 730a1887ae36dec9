//! A distribution from a mean and a 90th percentile, as in the paper's Appendix A.

use serde::Serialize;

use crate::math::root;
use crate::model::RiskModel;
use crate::risk::Demand;
use crate::text::number;

/// The chance of passing the 90th percentile.
const P90_TAIL: f64 = 0.1;

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Fit {
    pub(crate) cv: f64,
    pub(crate) skew: f64,
    /// The cv of a second, far wider distribution with the same mean and 90th percentile.
    pub(crate) other_cv: Option<f64>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Fits {
    pub(crate) gamma: Option<Fit>,
    pub(crate) lognormal: Option<Fit>,
    /// The 90th percentile over the mean.
    pub(crate) ratio: f64,
}

/// The cv at which a family's 90th percentile stands furthest above its mean, and how far that is.
fn highest_p90(model: RiskModel) -> (f64, f64) {
    let p90 = |cv: f64| {
        root::find_root(|x| Demand::new(model, cv).tail(x) - P90_TAIL, 1.0, 4.0, 0.0).unwrap_or(0.0)
    };
    let (cv, least) = root::golden_section_min(|cv| -p90(cv), 1.0, 3.0, 50);
    (cv, -least)
}

fn fit(model: RiskModel, ratio: f64) -> Option<Fit> {
    let excess = |cv: f64| Demand::new(model, cv).tail(ratio) - P90_TAIL;
    let turn = highest_p90(model).0;
    let cv = root::find_root(excess, 1e-15, turn, 0.0)?;
    let skew = if model == RiskModel::Gamma { 2.0 * cv } else { cv * (3.0 + cv * cv) };
    Some(Fit { cv, skew, other_cv: root::find_root(excess, turn, 1e3, 1e-9) })
}

impl Fits {
    pub(crate) fn of(mean: f64, p90: f64) -> Self {
        let ratio = p90 / mean;
        let fit = |model| fit(model, ratio).filter(|_| ratio > 1.0);
        Self { gamma: fit(RiskModel::Gamma), lognormal: fit(RiskModel::Lognormal), ratio }
    }

    /// Why one family, or both, has no fit.
    pub(crate) fn misfit(&self) -> Option<String> {
        let [gamma, lognormal] = [RiskModel::Gamma, RiskModel::Lognormal]
            .map(|model| number::fixed(highest_p90(model).1, 3));
        let ratio = number::significant(self.ratio, 4);
        match (self.gamma, self.lognormal) {
            (Some(_), Some(_)) => None,
            _ if self.ratio <= 1.0 => Some(
                "the 90th percentile is not above the mean, which only absurdly uneven usage would explain; \
                 check that the two are not swapped"
                    .to_owned(),
            ),
            (Some(_), None) => Some(format!(
                "no log-normal fits: the 90th percentile is {ratio} times the mean, and a log-normal's is at most {lognormal} times"
            )),
            (None, _) => Some(format!(
                "neither family fits: the 90th percentile is {ratio} times the mean, and it is at most {gamma} times for a \
                 gamma and {lognormal} for a log-normal. Check that the mean is not a median, and that both count the same people"
            )),
        }
    }
}
