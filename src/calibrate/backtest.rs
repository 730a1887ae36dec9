//! The risk models held against the observed person-months.

use serde::Serialize;

use super::Measured;
use crate::math::round::step_at_least;
use crate::model::{Parameters, Regime, RiskModel};
use crate::risk::{Bill, Demand};

/// Person-months drawn in all. That gives a team of 40 an error of a twentieth of a point.
const DRAWS: u64 = 20_000_000;
const MOST_TEAMS: u64 = 200_000;
const LEAST_TEAMS: u64 = 2_000;
/// Fewer person-months than this have no tail to test against.
const LEAST_OBSERVED: usize = 10;
/// More bins than this are too narrow to draw in a terminal.
const MOST_BINS: f64 = 40.0;
/// Bins grow as the square root of the person-months, so that each keeps enough of them.
const BINS_PER_ROOT: f64 = 3.0;
/// The bins reach at least this multiple of the mean, so that an even team still shows a shape.
const LEAST_REACH: f64 = 2.0;

/// How often resampled teams cross the line that each model draws at the allowed risk.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Backtest {
    pub(crate) headcount: u64,
    pub(crate) teams: u64,
    pub(crate) target: f64,
    cornish_fisher: Option<f64>,
    gamma: Option<f64>,
    lognormal: Option<f64>,
}

impl Backtest {
    pub(super) fn of(measured: &Measured, headcount: u64, target: f64) -> Option<Self> {
        let (ratios, teams) = (&measured.ratios, (DRAWS / headcount).min(MOST_TEAMS));
        if teams < LEAST_TEAMS || ratios.len() < LEAST_OBSERVED {
            return None;
        }
        // In units of one engineer's mean month, so that the bill is the sum of the ratios.
        let unit_team = Parameters {
            salary: 0.0,
            token_price: 1.0,
            regime: Regime::Proportional,
            usage_cv: measured.cv.filter(|cv| *cv > 0.0)?,
            usage_skew: measured.skew?.max(0.0),
            ..Parameters::BASELINE
        };
        let mut random = fastrand::Rng::with_seed(1);
        let mut team_total =
            || (0..headcount).map(|_| ratios[random.usize(..ratios.len())]).sum::<f64>();
        let totals: Vec<f64> = (0..teams).map(|_| team_total()).collect();
        let crossed = |model| {
            let line = Bill::demanding(&unit_team, model, headcount, 1.0).ok()?.quantile(target);
            Some(totals.iter().filter(|total| **total > line).count() as f64 / teams as f64)
        };
        Some(Self {
            headcount,
            teams,
            target,
            cornish_fisher: crossed(RiskModel::CornishFisher),
            gamma: crossed(RiskModel::Gamma),
            lognormal: crossed(RiskModel::Lognormal),
        })
    }

    pub(crate) fn crossed(&self, model: RiskModel) -> Option<f64> {
        match model {
            RiskModel::CornishFisher => self.cornish_fisher,
            RiskModel::Gamma => self.gamma,
            RiskModel::Observed => None,
            RiskModel::Lognormal => self.lognormal,
        }
    }
}

/// Person-months as multiples of their month's mean, and the share in each bin.
#[derive(Clone, Debug)]
pub(crate) struct Histogram {
    pub(crate) bin_width: f64,
    pub(crate) observed: Vec<f64>,
    /// What a gamma and a log-normal of the same spread put in each bin.
    pub(crate) fitted: [(RiskModel, Vec<f64>); 2],
    /// The person-months beyond the last bin.
    pub(crate) beyond: usize,
}

impl Histogram {
    pub(crate) fn of(measured: &Measured) -> Option<Self> {
        let (ratios, cv) = (&measured.ratios, measured.cv.filter(|cv| *cv > 1e-6)?);
        // The top 2% are left out, or one heavy user would squeeze everyone into the first bin.
        let reach = ratios
            .get(ratios.len() * 49 / 50)
            .filter(|_| ratios.len() >= LEAST_OBSERVED)?
            .max(LEAST_REACH);
        let bin_width =
            step_at_least(reach / (BINS_PER_ROOT * (ratios.len() as f64).sqrt()).min(MOST_BINS));
        let edges: Vec<f64> =
            (0..=(reach / bin_width) as usize + 1).map(|bin| bin as f64 * bin_width).collect();
        let shares = |tail: &dyn Fn(f64) -> f64| {
            edges.windows(2).map(|bin| tail(bin[0]) - tail(bin[1])).collect()
        };
        let at_least = |edge: f64| ratios.len() - ratios.partition_point(|ratio| *ratio < edge);
        Some(Self {
            bin_width,
            observed: shares(&|edge| at_least(edge) as f64 / ratios.len() as f64),
            fitted: [RiskModel::Gamma, RiskModel::Lognormal]
                .map(|model| (model, shares(&|edge| Demand::new(model, cv).tail(edge)))),
            beyond: at_least(*edges.last()?),
        })
    }
}
