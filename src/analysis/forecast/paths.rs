//! The period's bills along each of the fixed paths, under any growth and any cap.

use std::sync::Arc;

use super::draws::{self, PATHS};
use super::period::PeriodMonth;
use super::team::{TeamMonth, Usage};
use crate::math::special::normal_upper_quantile;
use crate::model::Parameters;
use crate::risk::{CapCost, Demand};

/// The chance on each side of a range of growth.
const OUTSIDE_RANGE: f64 = 0.05;
/// A spread this small is treated as none.
const NO_SPREAD: f64 = 1e-4;
/// Growth is cut off at e to this power, far past any answer, so that no sum overflows.
const MOST_EXPONENT: f64 = 200.0;

/// What the paths follow, where that is not the scenario's own. The remedies search over these.
#[derive(Clone, Copy)]
pub(super) struct Course {
    /// A growth with no range, in place of each path's own.
    pub(super) growth: Option<f64>,
    /// What all use to come is multiplied by.
    pub(super) scale: f64,
    pub(super) cap: Option<f64>,
}

impl Course {
    pub(super) fn of(p: &Parameters) -> Self {
        Self { growth: None, scale: 1.0, cap: p.spend_cap }
    }
}

/// Each path's rate of growth, with a half-normal on each side of the value.
fn rates(p: &Parameters) -> Vec<f64> {
    let growth = p.year.spend_growth;
    let (middle, reach) = (growth.ln_1p(), normal_upper_quantile(OUTSIDE_RANGE));
    let ends = p.ranges.spend_growth.unwrap_or([growth; 2]);
    let [below, above] = ends.map(|end| (end.ln_1p() - middle).abs() / reach);
    draws::growth_and_level()
        .map(|(z, _)| middle + z * if z < 0.0 { below } else { above })
        .collect()
}

fn draw_teams(usage: Option<&Usage>, place: usize, headcount: u64) -> Vec<TeamMonth> {
    usage.map_or(Vec::new(), |usage| usage.months(headcount, draws::month(place)))
}

fn bounded_exp(exponent: f64) -> f64 {
    exponent.clamp(-MOST_EXPONENT, MOST_EXPONENT).exp()
}

pub(super) struct Paths<'a> {
    inputs: &'a Parameters,
    /// Money per engineer today, before any cap.
    pub(super) spend: f64,
    pub(super) spent: f64,
    /// `None` where everyone uses the same.
    usage: Option<Arc<Usage>>,
    to_come: Vec<MonthToCome>,
}

struct MonthToCome {
    place: usize,
    month: PeriodMonth,
    /// Each path's mean demand per engineer, in money: before any growth, and with its own.
    flat: Arc<[f64]>,
    grown: Arc<[f64]>,
    teams: Vec<TeamMonth>,
}

impl MonthToCome {
    /// Each path's mean demand per engineer, machines included.
    fn means(&self, course: Course) -> impl Fn(usize) -> f64 {
        let (means, growth) = match course.growth {
            Some(growth) => (&self.flat, bounded_exp(growth.ln_1p() * self.month.growth_months)),
            None => (&self.grown, 1.0),
        };
        move |path| means[path] * growth * course.scale
    }
}

/// What a cap costs over the months to come.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct YearCapCost {
    /// The people stopped in the last month, and the use blocked over all of them.
    pub(crate) shares: CapCost,
    /// The cap pays unless those whom it stops lose more than this share of their output.
    pub(crate) break_even: Option<f64>,
}

impl<'a> Paths<'a> {
    pub(super) fn new(p: &'a Parameters, today: (u64, f64), months: &[PeriodMonth]) -> Self {
        let sizes = || months.iter().map(|month| month.headcount);
        Self::shared(p, today, months, [sizes().min().unwrap_or(1), sizes().max().unwrap_or(1)])
    }

    /// Paths that teams of `least` to `most` people can share.
    pub(super) fn shared(
        p: &'a Parameters,
        (headcount, tokens): (u64, f64),
        months: &[PeriodMonth],
        [least, most]: [u64; 2],
    ) -> Self {
        let cv = p.spread(tokens) / tokens;
        let demand = Demand::of(p, p.model_for_caps(), cv.max(NO_SPREAD / 2.0));
        let variance = Some(demand.variance()).filter(|variance| variance.sqrt() >= NO_SPREAD);
        let usage = variance.map(|_| Arc::new(Usage::new(demand, least, most)));

        // Today's spend is one month's observation, so the true level is uncertain too.
        let doubt =
            (p.shared_swing.powi(2) + variance.unwrap_or(0.0) / headcount as f64).ln_1p().sqrt();
        // An odd month may be all luck or none, and its change stands for half of it.
        let doubt = doubt.hypot(p.year.unanswered().map_or(0.0, |it| it.amount.ln_1p()));
        let swing = p.shared_swing.powi(2).ln_1p().sqrt();
        let (spend, rates, mut reached) = (tokens * p.token_price, rates(p), 0);
        let mut levels: Vec<f64> = draws::growth_and_level().map(|(_, z)| doubt * z).collect();
        let to_come = |(place, month): (usize, &PeriodMonth)| {
            let draws = draws::month(place);
            let steps = month.ahead - std::mem::replace(&mut reached, month.ahead);
            let jump = p.year.spend_jumps * f64::from(steps).sqrt();
            levels.iter_mut().zip(draws).for_each(|(level, draw)| *level += jump * draw.jump);
            let luck = levels
                .iter()
                .zip(draws)
                .map(|(level, draw)| level + swing * (draw.swing - swing / 2.0));
            let flat: Arc<[f64]> =
                luck.map(|luck| spend * month.factor * bounded_exp(luck)).collect();
            let grown = flat
                .iter()
                .zip(&rates)
                .map(|(mean, rate)| mean * bounded_exp(rate * month.growth_months));
            MonthToCome {
                place,
                month: month.clone(),
                grown: grown.collect(),
                flat,
                teams: draw_teams(usage.as_deref(), place, month.headcount),
            }
        };
        Self {
            inputs: p,
            spend,
            spent: months.iter().filter_map(|month| month.actual).sum::<f64>() + 0.0,
            to_come: months
                .iter()
                .enumerate()
                .filter(|(_, month)| month.actual.is_none())
                .map(to_come)
                .collect(),
            usage,
        }
    }

    /// The same luck, for a period whose `months` differ only in their teams.
    pub(super) fn for_team(&self, months: &[PeriodMonth]) -> Self {
        self.with_usage(self.usage.clone(), months)
    }

    /// The same, if everyone used the same.
    pub(super) fn for_equals(&self, months: &[PeriodMonth]) -> Self {
        self.with_usage(None, months)
    }

    fn with_usage(&self, usage: Option<Arc<Usage>>, months: &[PeriodMonth]) -> Self {
        let to_come =
            self.to_come.iter().map(|&MonthToCome { place, ref flat, ref grown, .. }| {
                MonthToCome {
                    place,
                    month: months[place].clone(),
                    flat: flat.clone(),
                    grown: grown.clone(),
                    teams: draw_teams(usage.as_deref(), place, months[place].headcount),
                }
            });
        Self { to_come: to_come.collect(), usage, ..*self }
    }

    /// `visit` gets each coming month, and what the team uses in it on each path.
    pub(super) fn each_use(&self, course: Course, mut visit: impl FnMut(&PeriodMonth, &[f64])) {
        for coming in &self.to_come {
            visit(&coming.month, &Vec::from_iter((0..PATHS).map(self.used(coming, course))));
        }
    }

    /// What the team uses in this month on each path, machines included.
    fn used(&self, coming: &MonthToCome, course: Course) -> impl Fn(usize) -> f64 {
        let (headcount, draws) = (coming.month.headcount, draws::month(coming.place));
        let (team, cap) = (headcount as f64, course.cap.unwrap_or(f64::INFINITY));
        let means = coming.means(course);
        move |path| {
            let mean = means(path);
            let machines = self.inputs.year.uncapped_share * mean;
            let own = mean - machines;
            team * machines
                + match &self.usage {
                    Some(usage) => {
                        own * usage.billed(&coming.teams[path], headcount, cap / own, &draws[path])
                    }
                    None => team * own.min(cap),
                }
        }
    }

    /// Returns each path's total. `visit` gets each coming month's index, bills and running totals.
    pub(super) fn run(
        &self,
        course: Course,
        mut visit: impl FnMut(usize, &[f64], &[f64]),
    ) -> Vec<f64> {
        let (mut bills, mut running) = (Vec::with_capacity(PATHS), vec![self.spent; PATHS]);
        for coming in &self.to_come {
            bills.clear();
            bills.extend(
                (0..PATHS).map(self.used(coming, course)).map(|used| coming.month.terms.bill(used)),
            );
            running.iter_mut().zip(&bills).for_each(|(total, bill)| *total += bill);
            visit(coming.place, &bills, &running);
        }
        running
    }

    pub(super) fn totals(&self, course: Course) -> Vec<f64> {
        self.run(course, |_, _, _| {})
    }

    /// Works the `totals` of only these `paths` out afresh.
    pub(super) fn update(&self, course: Course, paths: &[usize], totals: &mut [f64]) {
        paths.iter().for_each(|path| totals[*path] = self.spent);
        for coming in &self.to_come {
            let used = self.used(coming, course);
            paths.iter().for_each(|path| totals[*path] += coming.month.terms.bill(used(*path)));
        }
    }

    /// The share of people whom the cap stops, and what it lets through, for this mean demand.
    fn under_cap(&self, mean: f64, cap: f64) -> (f64, f64) {
        let machines = self.inputs.year.uncapped_share * mean;
        let own = mean - machines;
        match &self.usage {
            Some(usage) if cap.is_finite() && own > 0.0 => {
                let (share, billed) = usage.under_cap(cap / own);
                (share, machines + own * billed)
            }
            _ => (f64::from(own > cap), machines + own.min(cap)),
        }
    }

    /// What an engineer wants in this month, by plain compounding.
    pub(super) fn spend_on_trend(&self, month: &PeriodMonth) -> f64 {
        let growth = self.inputs.year.spend_growth.ln_1p();
        self.spend * month.factor * bounded_exp(growth * month.growth_months)
    }

    pub(super) fn cap_cost(&self, course: Course, cap: f64) -> YearCapCost {
        let (mut wanted, mut blocked, mut at_stake, mut stopped) = (0.0, 0.0, 0.0, 0.0);
        for coming in &self.to_come {
            let team = coming.month.headcount as f64;
            stopped = 0.0;
            for mean in (0..PATHS).map(coming.means(course)) {
                let (share, let_through) = self.under_cap(mean, cap);
                wanted += team * mean;
                blocked += team * (mean - let_through).max(0.0);
                stopped += share;
            }
            at_stake += team * stopped * (coming.month.salary + cap);
        }
        YearCapCost {
            shares: CapCost {
                capped_share: stopped / PATHS as f64,
                blocked_share: (blocked / wanted).max(0.0),
            },
            // Those who are stopped wanted the cap itself, and what it blocked.
            break_even: (at_stake > 0.0).then(|| blocked / (at_stake + blocked)),
        }
    }
}

/// The least of `values` that at least this `share` of them do not exceed: 0.5 gives the median.
pub(super) fn quantile(values: &mut [f64], share: f64) -> f64 {
    // A share such as 1.0 - 0.2 may come out a bit too high, which must not cost a whole rank.
    let rank = ((share - 2.0 * f64::EPSILON) * values.len() as f64).ceil() as usize;
    *values.select_nth_unstable_by(rank.clamp(1, values.len()) - 1, f64::total_cmp).1
}

/// The share of the paths that pass `limit`, allowing for rounding error in their sums.
pub(super) fn share_over(values: &[f64], limit: f64) -> f64 {
    values.iter().filter(|value| **value > limit + 1e-12 * limit.abs()).count() as f64
        / values.len() as f64
}
