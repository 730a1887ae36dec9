//! With a swing and a cap, each chance costs dozens of lattices. So the whole search is run on
//! quick estimates first, and the lattice only confirms it. Where the two disagree, the plain
//! search takes over.

use super::NamedSearch;
use super::demand::NEAR_ENOUGH;
use crate::model::Parameters;
use crate::plan::team::Team;
use crate::risk::probit;

/// A smaller team's total has spikes that no smooth estimate shows.
const LEAST_TEAM: u64 = 10;
/// An estimate of demand that is further off than this share is not trusted.
const MOST_ERROR: f64 = 0.02;
/// An estimate may misjudge the difference between two teams by this share of its own error, and
/// always by the floor.
const DOUBT: f64 = 0.5;
const LEAST_DOUBT: f64 = 2e-5;
/// Corrections of one team's demand, and steps to a better team, before the plain search is used.
const MOST_STEPS: usize = 6;
/// The share by which demand is nudged to find how fast the chance rises.
const NUDGE: f64 = 1e-3;

pub(super) struct Guide<'a> {
    search: NamedSearch<'a>,
    /// The best team as the lattice found it, and as it was estimated.
    anchor: Option<(Team, Team)>,
}

impl<'a> Guide<'a> {
    pub(super) fn new(inputs: &'a Parameters, most_demand: f64) -> Option<Box<Self>> {
        let search = NamedSearch { is_rough: true, ..NamedSearch::plain(inputs, most_demand) };
        let is_slow = inputs.spend_cap.is_some() && inputs.shared_swing > 0.0;
        is_slow.then(|| Box::new(Self { search, anchor: None }))
    }

    /// Whether this team gives at least `output`, where the estimate leaves no doubt.
    pub(super) fn reaches(&mut self, headcount: u64, output: f64) -> Option<bool> {
        let (exact, rough) = self.anchor.filter(|_| headcount >= LEAST_TEAM)?;
        let correction = exact.output / rough.output;
        let lead = self.search.team(headcount)?.output * correction / output - 1.0;
        (lead.abs() > DOUBT * (correction - 1.0).abs() + LEAST_DOUBT).then_some(lead > 0.0)
    }
}

impl NamedSearch<'_> {
    /// The largest demand that fits, by correcting the estimate with the secant method.
    pub(super) fn guided_demand(&mut self, headcount: u64) -> Option<f64> {
        let target = probit(self.inputs.overrun_risk) - NEAR_ENOUGH / 2.0;
        let guide = self.guide.as_mut().filter(|_| headcount >= LEAST_TEAM)?;
        let estimate = guide.search.team(headcount)?.demand;
        let rough = |demand: f64| probit(guide.search.bill(headcount, demand).overrun_chance());
        let mut slope = (rough(estimate * (1.0 + NUDGE)) - rough(estimate)) / (estimate * NUDGE);
        let correction = guide.anchor.map_or(1.0, |(exact, rough)| exact.demand / rough.demand);
        let mut demand = (estimate * correction).min(self.most_demand);
        let mut last: Option<(f64, f64)> = None;
        for _ in 0..MOST_STEPS {
            let excess = probit(self.bill(headcount, demand).overrun_chance()) - target;
            let is_sated = demand == self.most_demand && excess <= 0.0;
            if is_sated || excess.abs() < NEAR_ENOUGH / 2.0 {
                return Some(demand);
            }
            slope = last.map_or(slope, |(before, was)| (excess - was) / (demand - before));
            last = Some((demand, excess));
            demand = (demand - excess / slope).min(self.most_demand);
            let is_near =
                (demand / estimate - 1.0).abs() < MOST_ERROR && demand >= self.least_demand();
            if !(slope > 0.0 && is_near) {
                return None;
            }
        }
        None
    }

    /// The estimate's best team, or a neighbour that the lattice shows to be better.
    pub(super) fn guided_best(&mut self, least: u64, most: u64) -> Option<Team> {
        let rough = self.guide.as_mut()?.search.best(least, most).ok()?;
        let mut best = self.team(Some(rough.headcount).filter(|it| *it >= LEAST_TEAM)?)?;
        if (best.demand / rough.demand - 1.0).abs() > MOST_ERROR {
            return None;
        }
        self.guide.as_mut()?.anchor = Some((best, rough));
        for _ in 0..MOST_STEPS {
            let mut neighbours = [best.headcount - 1, best.headcount + 1].into_iter();
            let better = neighbours.find_map(|headcount| {
                let may_win =
                    (least..=most).contains(&headcount) && self.reaches(headcount, best.output);
                may_win.then(|| self.team(headcount))?.filter(|team| team.output > best.output)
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
    use crate::testing::scenario;

    #[test]
    fn the_guided_search_finds_what_the_plain_one_does() {
        let random = &mut Rng::with_seed(9);
        for _ in 0..16 {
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
            let p = &scenario(&settings).parameters;
            let searches =
                [NamedSearch::new(p, p.satiation()), NamedSearch::plain(p, p.satiation())];
            let [guided, plain] = searches.map(|mut search| search.best(1, u64::MAX).unwrap());
            assert_eq!(guided.headcount, plain.headcount, "{settings}");
            assert!((guided.tokens / plain.tokens - 1.0).abs() < 1e-4, "{settings}");
        }
    }
}
