//! Goal seek: the value of one input at which a result meets a goal.
//!
//! A result can rise and then fall as an input grows, and can have stretches with no plan. So the
//! input's whole range is scanned, edges and turning points are sharpened, and every crossing is
//! solved.

mod out_of_reach;
mod scan;
mod whole_teams;

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::sweep_lines::typical;
use super::{Measure, Outcome, UNWATCHED, Watch};
use crate::math::root;
use crate::model::Parameters;
use crate::plan::{Plan, Point};
use crate::scenario::Key;
use crate::text::number::round_to;
pub use out_of_reach::OutOfReach;

/// A value that meets the goal.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sought {
    /// The value nearest to the present one.
    pub value: f64,
    /// A farther value that also meets the goal.
    pub other_value: Option<f64>,
    /// The scenario with `value` in place.
    pub parameters: Parameters,
    /// The plan there, where the goal was for an optimum that it may differ from.
    pub(crate) plan: Option<Plan>,
    /// The values around `value` over which the plan has the headcount that was sought.
    pub(crate) same_team: Option<(f64, f64)>,
}

/// Finds the value of `key` at which the optimum's `measure` equals `goal`. Under a named
/// distribution, which has no optimum, the plan's is used.
///
/// # Errors
/// When no value does, with the range that can be reached.
pub fn seek(
    parameters: &Parameters,
    measure: Measure,
    goal: f64,
    key: Key,
) -> Result<Sought, OutOfReach> {
    Search::new(parameters, measure, goal, key, UNWATCHED).run()
}

pub(crate) fn watched(
    parameters: &Parameters,
    (measure, goal): (Measure, f64),
    key: Key,
    watch: Watch,
) -> Option<Result<Sought, OutOfReach>> {
    let search = Search::new(parameters, measure, goal, key, watch);
    Some(search.run()).filter(|_| !search.cancelled.load(Relaxed))
}

/// An input's value, and the result there if there is a plan.
type Probe = (f64, Option<f64>);

struct Search<'a> {
    base: &'a Parameters,
    measure: Measure,
    goal: f64,
    key: Key,
    /// Plans under a named distribution are slow, and step with their whole teams.
    is_coarse: bool,
    watch: Watch<'a>,
    probes: AtomicUsize,
    cancelled: AtomicBool,
}

impl<'a> Search<'a> {
    fn new(base: &'a Parameters, measure: Measure, goal: f64, key: Key, watch: Watch<'a>) -> Self {
        let (probes, cancelled) = Default::default();
        Self {
            base,
            measure,
            goal,
            key,
            // The optimum ignores the limits on the team, so only the plan shows what they do.
            is_coarse: !base.risk_model.has_closed_form()
                || measure.needs_a_team()
                || matches!(key, Key::MinHeadcount | Key::MaxHeadcount),
            watch,
            probes,
            cancelled,
        }
    }

    /// The scenario with `value` in place, unless the search has been cancelled.
    fn step_to(&self, value: f64) -> Option<Parameters> {
        let done = self.probes.fetch_add(1, Relaxed);
        if self.cancelled.load(Relaxed) || !(self.watch)(done, (done + 10).max(50)) {
            self.cancelled.store(true, Relaxed);
            return None;
        }
        self.base.with(self.key, self.key.clamp(value)).ok()
    }

    fn result(&self, value: f64) -> Option<f64> {
        let p = self.step_to(value)?;
        if self.measure.is_for_the_year() {
            return Outcome::of_the_year(&p).measure(self.measure);
        }
        if self.measure == Measure::TodayOverrun {
            return crate::plan::current(&p)?.overrun_risk;
        }
        let outcome = Outcome::of(&p);
        let plan = outcome.plan?;
        let optimum = outcome.optimum.filter(|_| !self.is_coarse);
        self.measure.of(optimum.map_or(plan.into(), Point::from), p.token_price)
    }

    fn meets(&self, result: Option<f64>) -> bool {
        let tolerance = match self.measure {
            // The year's chance is a count of paths, so it moves in small steps.
            Measure::YearOverrun => 3e-4 / self.goal,
            Measure::YearTotal => 1e-4,
            Measure::TodayOverrun => 2e-3,
            Measure::Tokens | Measure::Spend | Measure::Output if self.is_coarse => 1e-4,
            _ => 1e-9,
        };
        result.is_some_and(|result| (result - self.goal).abs() <= tolerance * self.goal)
    }

    fn run(&self) -> Result<Sought, OutOfReach> {
        let Self { base, key, measure, goal, .. } = *self;
        let present = base.get(key).unwrap_or_else(|| typical(key, base));
        let probes = self.scan(present);
        let exact = probes.iter().filter(|probe| self.meets(probe.1)).map(|probe| probe.0);
        let mut values: Vec<f64> = probes
            .windows(2)
            .filter_map(|pair| self.solve(pair[0], pair[1]))
            .chain(exact)
            .collect();
        if self.is_coarse && matches!(measure, Measure::Tokens | Measure::Spend) {
            values.extend(self.nearest_whole_teams(&probes, present, &values));
        }
        values.sort_by(|a, b| (a - present).abs().total_cmp(&(b - present).abs()));

        let found = values.first().and_then(|&value| {
            // Only a value beyond a stretch that misses the goal is another answer.
            let is_apart = |other: &f64| {
                let between = value.min(*other)..value.max(*other);
                probes.iter().any(|probe| between.contains(&probe.0) && !self.meets(probe.1))
            };
            let other_value = values.iter().copied().find(is_apart);
            let plan = if self.is_coarse { None } else { self.plan(value) };
            let same_team = plan.and_then(|_| self.same_team(value));
            Some(Sought {
                value,
                other_value,
                parameters: base.with(key, value).ok()?,
                plan,
                same_team,
            })
        });
        found.ok_or_else(|| {
            let results = probes.iter().filter_map(|probe| probe.1);
            let reachable = results.clone().reduce(f64::min).zip(results.reduce(f64::max));
            let (idle, satiation) = (key.idle_reason(base), base.satiation());
            OutOfReach {
                reachable,
                key,
                measure,
                goal,
                idle,
                satiation,
                is_smooth: !self.is_coarse,
            }
        })
    }

    fn plan(&self, value: f64) -> Option<Plan> {
        Outcome::of(&self.step_to(value)?).plan
    }

    /// `None` unless the stretch has an end on each side, within a factor of a hundred.
    fn same_team(&self, value: f64) -> Option<(f64, f64)> {
        let holds =
            |value: f64| self.plan(value).is_some_and(|plan| plan.headcount as f64 == self.goal);
        let end = |direction: f64| {
            let mut rings =
                (0..23).map(|doublings| value * (direction * 1e-6 * 2f64.powi(doublings)).exp());
            let outside = rings.find(|value| !holds(*value))?;
            let side = |value: f64| if holds(value) { -1.0 } else { 1.0 };
            root::crossing(side, value.min(outside), value.max(outside), 1e-9)
        };
        (self.measure == Measure::Headcount && holds(value)).then(|| end(-1.0).zip(end(1.0)))?
    }

    fn solve(&self, a: Probe, b: Probe) -> Option<f64> {
        let miss = |value: f64| self.result(value).map_or(f64::NAN, |result| result - self.goal);
        let tolerance = if self.is_coarse { 1e-6 } else { 0.0 };
        let value =
            root::crossing_from(miss, (a.0, a.1? - self.goal), (b.0, b.1? - self.goal), tolerance)?;
        self.confirmed(value)
    }

    /// `value` if it meets the goal. A whole team holds over a stretch, so a round one may do.
    fn confirmed(&self, value: f64) -> Option<f64> {
        let value = self.key.clamp(value);
        let digits = if self.is_coarse { 2..6 } else { 0..0 };
        digits
            .map(|digits| round_to(value, digits))
            .chain([value])
            .find(|it| self.key.allows(*it) && self.meets(self.result(*it)))
    }
}
