//! With a swing, each chance costs up to dozens of lattices. So the whole search is run on quick
//! estimates first, and the lattice only confirms it. Where the two disagree, the plain search
//! takes over.

use super::{Guide, NamedSearch};
use crate::model::{Parameters, RiskModel};
use crate::plan::team::Team;

/// A smaller team's total has spikes that no smooth estimate shows.
const LEAST_TEAM: u64 = 10;
/// An estimate of the billed tokens that is further off than this share is not trusted.
const MOST_ERROR: f64 = 0.02;
/// An estimate may misjudge the difference between two teams' outputs by as much as its own error,
/// plus this share, as that error can be small by luck.
const MIN_ERROR_MARGIN: f64 = 2e-4;
/// A gain in output under this share is the search's own noise.
const NO_GAIN: f64 = 1e-6;
/// The most corrections of a demand, or steps to a better team, before the plain search takes over.
const MOST_STEPS: usize = 6;
/// The share by which demand is nudged to find how fast the chance rises.
const NUDGE: f64 = 1e-3;

impl<'a> Guide<'a> {
    /// `None` where the exact chance is as quick as an estimate, so no guide is needed.
    pub(super) fn new(inputs: &'a Parameters, most_demand: f64) -> Option<Box<Self>> {
        let search = NamedSearch { is_rough: true, ..NamedSearch::plain(inputs, most_demand) };
        let has_lattices = inputs.spend_cap.is_some() || inputs.risk_model != RiskModel::Gamma;
        (has_lattices && inputs.shared_swing > 0.0).then(|| Box::new(Self { search, anchor: None }))
    }

    /// Whether this team gives at least `output`, where the estimate leaves no doubt.
    pub(super) fn reaches(&mut self, headcount: u64, output: f64) -> Option<bool> {
        let (exact, rough) = self.anchor.filter(|_| headcount >= LEAST_TEAM)?;
        let correction = exact.output / rough.output;
        let lead = self.search.team(headcount)?.output * correction / output - 1.0;
        (lead.abs() > (correction - 1.0).abs() + MIN_ERROR_MARGIN).then_some(lead > 0.0)
    }

    /// The estimated team, the demand to try first, and how fast the excess rises with demand.
    fn estimate(&mut self, headcount: u64) -> Option<(Team, f64, f64)> {
        if headcount < LEAST_TEAM {
            return None;
        }
        let team = self.search.team(headcount)?;
        let excess = |demand: f64| self.search.excess(&self.search.bill(headcount, demand)).0;
        let nudge = team.demand * NUDGE;
        let slope = (excess(team.demand + nudge) - excess(team.demand)) / nudge;
        let correction = self.anchor.map_or(1.0, |(exact, rough)| exact.demand / rough.demand);
        Some((team, team.demand * correction, slope))
    }
}

fn is_near(tokens: f64, estimate: &Team) -> bool {
    (tokens / estimate.tokens - 1.0).abs() < MOST_ERROR
}

impl NamedSearch<'_> {
    /// The largest demand that fits, by correcting the estimate with the secant method.
    pub(super) fn guided_demand(&mut self, headcount: u64) -> Option<f64> {
        let (estimate, mut demand, mut slope) = self.guide.as_mut()?.estimate(headcount)?;
        let mut last: Option<(f64, f64)> = None;
        for _ in 0..MOST_STEPS {
            demand = demand.min(self.most_demand);
            let bill = self.bill(headcount, demand);
            if !(demand >= self.least_demand() && is_near(bill.tokens(), &estimate)) {
                return None;
            }
            let (excess, fits) = self.excess(&bill);
            if fits && (excess == 0.0 || demand == self.most_demand) {
                return Some(demand);
            }
            slope = last.map_or(slope, |(before, was)| (excess - was) / (demand - before));
            last = Some((demand, excess));
            if slope.is_nan() || slope <= 0.0 {
                return None;
            }
            demand -= excess / slope;
        }
        None
    }

    /// The estimate's best team, or a neighbour that the lattice shows to be better.
    pub(super) fn guided_peak(&mut self, least: u64, guess: u64, most: u64) -> Option<Team> {
        let rough = self.guide.as_mut()?.search.peak(least, guess, most)?;
        if rough.headcount < LEAST_TEAM {
            return None;
        }
        let mut best = self.team(rough.headcount).filter(|team| is_near(team.tokens, &rough))?;
        self.guide.as_mut()?.anchor = Some((best, rough));
        for _ in 0..MOST_STEPS {
            let to_beat = best.output * (1.0 + NO_GAIN);
            let better = [best.headcount - 1, best.headcount + 1]
                .into_iter()
                .filter(|headcount| (least..=most).contains(headcount))
                .find_map(|headcount| {
                    let team = self.reaches(headcount, to_beat).then(|| self.team(headcount))?;
                    team.filter(|team| team.output >= to_beat)
                });
            match better {
                Some(team) => best = team,
                None => return Some(best),
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::model::UsageShape;
    use crate::testing::{baseline, log_normal, normal};

    #[test]
    fn the_guided_search_finds_what_the_plain_one_does() {
        let random = &mut Rng::with_seed(9);
        for case in 0..24 {
            let settings = format!(
                "risk_model={} regime={} budget={}k shared_swing={}% spend_cap={}k usage_sd={} usage_cv={}",
                ["gamma", "lognormal"][random.usize(..2)],
                ["fixed", "proportional"][random.usize(..2)],
                random.u32(250..4000),
                random.u32(2..50),
                random.u32(4..40),
                random.u32(5..60),
                f64::from(random.u32(5..30)) / 10.0,
            );
            let mut p = baseline(&settings);
            match case % 4 {
                0 => (p.risk_model, p.spend_cap) = (RiskModel::Lognormal, None),
                1 => {
                    let people: Vec<f64> =
                        (0..200).map(|_| log_normal(p.usage_cv, normal(random))).collect();
                    (p.risk_model, p.usage_shape) = (RiskModel::Observed, UsageShape::of(&people));
                    p.spend_cap = p.spend_cap.filter(|_| case % 8 == 1);
                }
                _ => {}
            }
            let p = &p;
            let searches =
                [NamedSearch::new(p, p.satiation()), NamedSearch::plain(p, p.satiation())];
            let [guided, plain] = searches.map(|mut search| search.best(1, u64::MAX).unwrap());
            assert_eq!(guided.headcount, plain.headcount, "{settings}");
            assert!((guided.tokens / plain.tokens - 1.0).abs() < 1e-4, "{settings}");
        }
    }
}
