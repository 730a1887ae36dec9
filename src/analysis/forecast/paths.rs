//! The period's bills along each of the fixed paths, under any growth and any cap.

use super::draws::{self, PATHS};
use super::period::PeriodMonth;
use super::team::{TeamMonth, Usage};
use crate::math::special::normal_upper_quantile;
use crate::model::{Ends, Parameters};
use crate::risk::{CapCost, Demand};

/// The chance on each side of a range of growth.
const OUTSIDE_RANGE: f64 = 0.05;
/// A spread this small is treated as none.
const NO_SPREAD: f64 = 1e-4;
/// Growth is cut off at e to this power, far past any answer, so that no sum overflows.
const MOST_EXPONENT: f64 = 200.0;

/// The growth and the cap that the paths follow. The remedies search over these.
#[derive(Clone, Copy)]
pub(super) struct Course {
    pub(super) growth: f64,
    pub(super) range: Option<Ends>,
    pub(super) cap: Option<f64>,
}

impl Course {
    pub(super) fn of(p: &Parameters) -> Self {
        Self { growth: p.year.spend_growth, range: p.ranges.spend_growth, cap: p.spend_cap }
    }

    /// Each path's rate, with a half-normal on each side of the value.
    fn rates(self) -> Vec<f64> {
        let (middle, reach) = (self.growth.ln_1p(), normal_upper_quantile(OUTSIDE_RANGE));
        let [below, above] =
            self.range.unwrap_or([self.growth; 2]).map(|end| (end.ln_1p() - middle).abs() / reach);
        draws::growth_and_level()
            .map(|(z, _)| middle + z * if z < 0.0 { below } else { above })
            .collect()
    }
}

pub(super) struct Paths<'a> {
    inputs: &'a Parameters,
    /// Money per engineer today, before any cap.
    spend: f64,
    pub(super) spent: f64,
    /// `None` where everyone uses the same.
    usage: Option<Usage>,
    to_come: Vec<MonthToCome>,
}

struct MonthToCome {
    place: usize,
    month: PeriodMonth,
    /// For each path, the logarithm of its level times this month's swing.
    log_factor: Vec<f64>,
    teams: Vec<TeamMonth>,
}

impl<'a> Paths<'a> {
    pub(super) fn new(
        p: &'a Parameters,
        (headcount, tokens): (u64, f64),
        months: &[PeriodMonth],
    ) -> Self {
        let cv = p.spread(tokens) / tokens;
        let demand = Demand::of(p, p.model_for_caps(), cv.max(NO_SPREAD / 2.0));
        let variance = Some(demand.variance()).filter(|variance| variance.sqrt() >= NO_SPREAD);
        let sizes = || months.iter().map(|month| month.headcount);
        let usage = variance
            .map(|_| Usage::new(demand, sizes().min().unwrap_or(1), sizes().max().unwrap_or(1)));

        // Today's spend is one month's observation, so the true level is uncertain too.
        let level =
            (p.shared_swing.powi(2) + variance.unwrap_or(0.0) / headcount as f64).ln_1p().sqrt();
        let swing = p.shared_swing.powi(2).ln_1p().sqrt();
        let to_come = |(place, month): (usize, &PeriodMonth)| {
            let draws = draws::month(place);
            let log_factor = draws::growth_and_level()
                .zip(draws)
                .map(|((_, z), draw)| level * z + swing * (draw.swing - swing / 2.0));
            let teams = usage
                .iter()
                .flat_map(|usage| draws.iter().map(|draw| usage.month(month.headcount, draw)));
            MonthToCome {
                place,
                month: *month,
                log_factor: log_factor.collect(),
                teams: teams.collect(),
            }
        };
        Self {
            inputs: p,
            spend: tokens * p.token_price,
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

    /// Each path's mean demand per engineer, in money.
    fn means(&self, coming: &MonthToCome, rates: &[f64]) -> impl Iterator<Item = f64> {
        let exponents = coming
            .log_factor
            .iter()
            .zip(rates)
            .map(|(log_factor, rate)| log_factor + rate * coming.month.growth_months);
        exponents.map(|exponent| self.spend * exponent.clamp(-MOST_EXPONENT, MOST_EXPONENT).exp())
    }

    /// Returns each path's total. `visit` gets each coming month's index, bills and running totals.
    pub(super) fn run(
        &self,
        course: Course,
        mut visit: impl FnMut(usize, &[f64], &[f64]),
    ) -> Vec<f64> {
        let (rates, cap) = (course.rates(), course.cap.unwrap_or(f64::INFINITY));
        let (mut bills, mut running) = (vec![0.0; PATHS], vec![self.spent; PATHS]);
        for coming in &self.to_come {
            let (headcount, draws) = (coming.month.headcount, draws::month(coming.place));
            let seats = headcount as f64;
            for (path, mean) in self.means(coming, &rates).enumerate() {
                let used = match &self.usage {
                    Some(usage) => {
                        mean * usage.billed(
                            &coming.teams[path],
                            headcount,
                            cap / mean,
                            &draws[path],
                        )
                    }
                    None => seats * mean.min(cap),
                };
                bills[path] = self.inputs.ai_bill(seats, used);
                running[path] += bills[path];
            }
            visit(coming.place, &bills, &running);
        }
        running
    }

    pub(super) fn totals(&self, course: Course) -> Vec<f64> {
        self.run(course, |_, _, _| {})
    }

    /// The share of people whom the cap stops, and what it lets through, for this mean demand.
    fn under_cap(&self, mean: f64, cap: f64) -> (f64, f64) {
        match &self.usage {
            Some(usage) if cap.is_finite() && mean > 0.0 => {
                let (share, billed) = usage.under_cap(cap / mean);
                (share, mean * billed)
            }
            _ => (f64::from(mean > cap), mean.min(cap)),
        }
    }

    /// What an engineer wants in this month on the middle path, and what is billed of it.
    pub(super) fn typical_spend(&self, month: &PeriodMonth, course: Course) -> (f64, f64) {
        let wanted =
            self.spend * (course.growth.ln_1p() * month.growth_months).min(MOST_EXPONENT).exp();
        (wanted, self.under_cap(wanted, course.cap.unwrap_or(f64::INFINITY)).1)
    }

    /// The people stopped in the last month, and the demand blocked over all that are to come.
    pub(super) fn cap_cost(&self, course: Course, cap: f64) -> CapCost {
        let (rates, mut wanted, mut billed, mut stopped) = (course.rates(), 0.0, 0.0, 0.0);
        for coming in &self.to_come {
            let seats = coming.month.headcount as f64;
            stopped = 0.0;
            for mean in self.means(coming, &rates) {
                let (share, let_through) = self.under_cap(mean, cap);
                (wanted, billed, stopped) =
                    (wanted + seats * mean, billed + seats * let_through, stopped + share);
            }
        }
        CapCost {
            capped_share: stopped / PATHS as f64,
            blocked_share: (1.0 - billed / wanted).max(0.0),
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
