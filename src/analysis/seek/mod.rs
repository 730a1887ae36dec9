//! Goal seek: the value of one input at which a result meets a goal.
//!
//! A result can rise and then fall as an input grows, and can have stretches with no plan. So the
//! input's whole range is scanned, edges and turning points are sharpened, and every crossing is
//! solved.

mod whole_teams;

use std::cell::Cell;

use super::sweep_lines::typical;
use super::{Measure, Outcome, UNWATCHED, Watch};
use crate::math::root;
use crate::model::Parameters;
use crate::plan::{Plan, Point};
use crate::scenario::Key;
use crate::text::number::{self, round_to};

/// The scan reaches this many times the present value, and this share of it.
const REACH: f64 = 1e6;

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

/// No value of the input meets the goal.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[error("no value of {key} gives {}: {}", .measure.phrase(*.goal), self.reason())]
pub struct OutOfReach {
    /// The least and the most that the result reached; `None` when no value has a plan.
    pub reachable: Option<(f64, f64)>,
    key: Key,
    measure: Measure,
    goal: f64,
    idle: Option<&'static str>,
    satiation: f64,
    /// The results were the optimum's, and not the plan's.
    is_smooth: bool,
}

impl OutOfReach {
    fn reason(&self) -> String {
        let Some((least, most)) = self.reachable else {
            return match self.measure {
                Measure::YearOverrun => "that needs today's team and a budget of your own",
                Measure::TodayOverrun => "that needs today's team",
                Measure::YearTotal => "none of them has a forecast, which needs today's team",
                _ => "none of them has a plan",
            }
            .to_owned();
        };
        if most - least <= 1e-9 * most {
            let why = self.idle.map_or(String::new(), |reason| format!(", as {reason}"));
            format!("it has no effect{why}, and the result stays at {}", self.measure.phrase(most))
        } else if (least..=most).contains(&self.goal) {
            "the result jumps past it, because teams are whole; try a nearby goal".to_owned()
        } else {
            let is_sated = self.measure == Measure::Tokens
                && (most..self.goal).contains(&(self.satiation * (1.0 + 1e-9)));
            let why = match is_sated {
                true => format!(
                    ", as no plan passes satiation ({} MTok)",
                    number::tokens(self.satiation)
                ),
                false => String::new(),
            };
            match [least, most].map(|end| number::trimmed(end, 4)) {
                [least, most] if least == most => format!("the result stays near {most}{why}"),
                [least, most] => {
                    let reach = if self.measure.is_for_the_year() {
                        "year can reach about"
                    } else if self.measure == Measure::TodayOverrun {
                        "chance can reach about"
                    } else if self.is_smooth {
                        "optimum can reach"
                    } else {
                        "plan can reach about"
                    };
                    format!("the {reach} {least} to {most}{why}")
                }
            }
        }
    }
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
    Some(search.run()).filter(|_| !search.cancelled.get())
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
    probes: Cell<usize>,
    cancelled: Cell<bool>,
}

impl<'a> Search<'a> {
    fn new(base: &'a Parameters, measure: Measure, goal: f64, key: Key, watch: Watch<'a>) -> Self {
        let (probes, cancelled) = (Cell::new(0), Cell::new(false));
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
        let done = self.probes.replace(self.probes.get() + 1);
        if self.cancelled.get() || !(self.watch)(done, (done + 10).max(50)) {
            self.cancelled.set(true);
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

    /// Probes in rising order, close together near the present value.
    fn scan(&self, present: f64) -> Vec<Probe> {
        let (first, growth) = if self.is_coarse { (0.1, 1.7) } else { (0.02, 1.07) };
        let centre = typical(self.key, self.base);
        let rings = std::iter::successors(Some(first), |ring: &f64| Some(ring * growth));
        let ratios = rings.map(f64::exp).take_while(|ratio| *ratio < REACH).chain([REACH]);
        let mut values: Vec<f64> =
            ratios.flat_map(|ratio| [centre / ratio, centre * ratio]).collect();
        if self.key.can_be_negative() {
            values.extend(values.clone().into_iter().map(|value| -value));
        }
        values.extend([present, centre].into_iter().chain(self.key.allows(0.0).then_some(0.0)));
        values.iter_mut().for_each(|value| *value = self.key.clamp(*value));
        values.sort_by(f64::total_cmp);
        values.dedup();

        let mut probes: Vec<Probe> =
            values.into_iter().map(|value| (value, self.result(value))).collect();
        let mut extra: Vec<Probe> =
            probes.windows(2).filter_map(|pair| self.edge(pair[0], pair[1])).collect();
        if !self.is_coarse {
            extra.extend(probes.windows(3).filter_map(|three| self.turn(three)));
        }
        probes.extend(extra);
        probes.sort_by(|a, b| a.0.total_cmp(&b.0));
        probes
    }

    /// The last value with a plan, between one that has one and one that has none.
    fn edge(&self, a: Probe, b: Probe) -> Option<Probe> {
        let (mut inside, mut outside) = match (a.1, b.1) {
            (Some(_), None) => (a, b.0),
            (None, Some(_)) => (b, a.0),
            _ => return None,
        };
        for _ in 0..if self.is_coarse { 6 } else { 45 } {
            let middle = self.key.clamp(inside.0.midpoint(outside));
            match self.result(middle) {
                None => outside = middle,
                result => inside = (middle, result),
            }
        }
        Some(inside)
    }

    /// The top or bottom of a turn that three probes straddle.
    fn turn(&self, three: &[Probe]) -> Option<Probe> {
        let [left, middle, right] = [three[0].1?, three[1].1?, three[2].1?];
        let sign = (left - middle).signum();
        ((left - middle) * (right - middle) > 0.0).then(|| {
            let height =
                |value: f64| self.result(value).map_or(f64::INFINITY, |result| sign * result);
            let (value, _) = root::lowest(height, three[0].0, three[2].0, 40);
            (self.key.clamp(value), self.result(value))
        })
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
