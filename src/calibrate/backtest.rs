//! Tests the risk models against the observed person-months.

use serde::Serialize;

use super::Measured;
use crate::math::round::step_at_least;
use crate::model::{Parameters, Regime, RiskModel, UsageShape};
use crate::risk::{Bill, Demand};

/// Person-months drawn in all. That gives a team of 40 an error of a twentieth of a point.
const DRAWS: u64 = 20_000_000;
const MOST_TEAMS: u64 = 200_000;
const LEAST_TEAMS: u64 = 2_000;
/// Fewer person-months than this have no tail to test against.
const LEAST_OBSERVED: usize = 10;
/// A shape needs this many person-months to have a tail, from enough people to be a team's.
pub(super) const LEAST_SHAPE_MONTHS: usize = 100;
pub(super) const LEAST_SHAPE_PEOPLE: usize = 20;
/// More bins than this are too narrow to draw in a terminal.
const MOST_BINS: f64 = 40.0;
/// Bins grow as the square root of the person-months, so that each keeps enough of them.
const BINS_PER_ROOT: f64 = 3.0;
/// The bins reach at least this multiple of the mean, so that an even team still shows a shape.
const LEAST_REACH: f64 = 2.0;

impl Measured {
    /// The distribution of the person-months, where there are enough of them.
    pub(crate) fn shape(&self) -> Option<UsageShape> {
        let is_enough =
            self.ratios.len() >= LEAST_SHAPE_MONTHS && self.people >= LEAST_SHAPE_PEOPLE;
        if is_enough { UsageShape::of(&self.ratios) } else { None }
    }
}

/// How often resampled teams cross the line that each model draws at the allowed risk.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Backtest {
    pub(crate) headcount: u64,
    pub(crate) teams: u64,
    pub(crate) target: f64,
    cornish_fisher: Option<f64>,
    gamma: Option<f64>,
    lognormal: Option<f64>,
    observed: Option<f64>,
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
            usage_shape: measured.shape(),
            ..Parameters::BASELINE
        };
        let mut random = fastrand::Rng::with_seed(1);
        let mut team_total =
            || (0..headcount).map(|_| ratios[random.usize(..ratios.len())]).sum::<f64>();
        let totals: Vec<f64> = (0..teams).map(|_| team_total()).collect();
        let crossed = |model| {
            let line =
                Bill::from_demand(&unit_team, model, headcount, 1.0).ok()?.upper_quantile(target);
            Some(totals.iter().filter(|total| **total > line).count() as f64 / teams as f64)
        };
        Some(Self {
            headcount,
            teams,
            target,
            cornish_fisher: crossed(RiskModel::CornishFisher),
            gamma: crossed(RiskModel::Gamma),
            lognormal: crossed(RiskModel::Lognormal),
            observed: unit_team.usage_shape.as_ref().and_then(|_| crossed(RiskModel::Observed)),
        })
    }

    pub(crate) fn crossed(&self, model: RiskModel) -> Option<f64> {
        match model {
            RiskModel::CornishFisher => self.cornish_fisher,
            RiskModel::Gamma => self.gamma,
            RiskModel::Lognormal => self.lognormal,
            RiskModel::Observed => self.observed,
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
        if ratios.len() < LEAST_OBSERVED {
            return None;
        }
        // The top 2% are left out, or one heavy user would squeeze everyone into the first bin.
        let reach = ratios[ratios.len() * 49 / 50].max(LEAST_REACH);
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

#[cfg(test)]
mod tests {
    use super::Backtest;
    use crate::calibrate::Observed;
    use crate::calibrate::simulated::{Family, Team, usage_of};
    use crate::testing::assert_close;

    #[test]
    fn heavy_usage_crosses_the_observed_line_as_often_as_promised() {
        let team = Team { family: Family::LogNormal, cv: 3.0, ..Team::default() };
        let backtest = Backtest::of(&Observed::from(team.simulate(1)).measured, 40, 0.05).unwrap();
        assert_close(backtest.observed.unwrap(), 0.05, 0.04);
    }

    #[test]
    fn a_shape_takes_100_person_months_of_20_people() {
        for (people, months, has_shape) in
            [(20, 5, true), (100, 1, true), (99, 1, false), (19, 12, false)]
        {
            let month: Vec<f64> = (1..=people).map(f64::from).collect();
            let measured = Observed::from(usage_of(&vec![month; months])).measured;
            assert_eq!(measured.shape().is_some(), has_shape, "{people} people");
            assert_eq!(Backtest::of(&measured, 2, 0.05).unwrap().observed.is_some(), has_shape);
        }
    }
}
