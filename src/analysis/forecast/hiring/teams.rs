//! The year under each change in headcount, along one set of paths.

use super::Point;
use super::losses::Outputs;
use crate::analysis::forecast::paths::{Course, Paths, quantile};
use crate::analysis::forecast::period::{self, PeriodMonth};
use crate::analysis::forecast::remedies::{self, Cap, Limit};
use crate::analysis::forecast::{ABSURD, NoForecast, available, left_after_pay, team_of};
use crate::model::{Change, ChangeKind, Parameters};

/// The largest team that a scenario can have.
const MOST_ENGINEERS: u64 = 1_000_000_000;
/// A cap that lets next to nothing through.
const LEAST_CAP: f64 = 1e-6;

pub(super) struct Teams<'a> {
    /// They have no cap of their own.
    inputs: &'a Parameters,
    /// With no change.
    pub(super) months: Vec<PeriodMonth>,
    /// The least and the largest change that the limits on headcount allow, and that pay alone does.
    pub(super) limits: [i64; 2],
    paths: Paths<'a>,
}

impl<'a> Teams<'a> {
    pub(super) fn new(p: &'a Parameters) -> Result<Self, NoForecast> {
        let today = team_of(p)?;
        let months = period::months(p, today.0)?;
        let to_come = || months.iter().filter(|month| month.actual.is_none());
        let sizes = || to_come().map(|month| month.headcount as i64);
        let (least, most) = (sizes().min().unwrap_or(1), sizes().max().unwrap_or(1));
        let rebates: f64 = to_come().map(|month| month.terms.money.min(0.0)).sum();
        let paid_for = match left_after_pay(p, &months) {
            Some(left) => (left - rebates) / to_come().map(|month| month.salary).sum::<f64>(),
            None => today.0 as f64,
        };
        let allowed = p.max_headcount.unwrap_or(MOST_ENGINEERS) as i64 - most;
        // One more than pay allows, so that what that one lacks can be worked out.
        let limits = [
            p.min_headcount as i64 - least,
            allowed.min((paid_for.max(0.0) as i64).saturating_add(1)),
        ];
        let paths = Paths::shared(p, today, &months, [1, (most + limits[1].max(0)) as u64]);
        let teams = Self { inputs: p, months, limits, paths };
        let totals = &mut teams.paths.totals(Course::of(p));
        if quantile(totals, 1.0 - p.overrun_risk) < ABSURD {
            Ok(teams)
        } else {
            Err(NoForecast::Overflow)
        }
    }

    fn with(&self, change: i64) -> Option<(Vec<PeriodMonth>, Limit)> {
        let mut p = self.inputs.clone();
        p.year.changes.push(Change::new(
            p.year.first_to_come(),
            ChangeKind::Engineers,
            change as f64,
        ));
        let months = period::months(&p, p.current_headcount?).ok()?;
        let available =
            available(&p, &months)?.min(left_after_pay(&p, &months).unwrap_or(f64::INFINITY));
        Some((months, Limit { available, risk: p.overrun_risk }))
    }

    fn excess(&self, change: i64, cap: Option<f64>) -> f64 {
        let Some((months, limit)) = self.with(change) else { return f64::INFINITY };
        // Under the least cap everyone is alike, so nobody need be drawn.
        let paths = if cap == Some(LEAST_CAP) {
            self.paths.for_equals(&months)
        } else {
            self.paths.for_team(&months)
        };
        limit.excess(&paths, Course { cap, ..Course::of(self.inputs) })
    }

    pub(super) fn most(&self) -> Option<i64> {
        last_that_holds(self.limits, |change| self.excess(change, Some(LEAST_CAP)))
    }

    pub(super) fn uncapped(&self) -> Option<i64> {
        last_that_holds(self.limits, |change| self.excess(change, None))
    }

    /// The money that this team lacks under this cap.
    pub(super) fn lacking(&self, change: i64, cap: Option<f64>) -> Option<f64> {
        Some(self.excess(change, cap)).filter(|excess| *excess > 0.0 && excess.is_finite())
    }

    /// `None` if no cap holds its year.
    pub(super) fn point(&self, change: i64, outputs: &Outputs) -> Option<Point> {
        let (months, limit) = self.with(change)?;
        let (paths, course) = (self.paths.for_team(&months), Course::of(self.inputs));
        let cap = match remedies::cap(&paths, course, limit) {
            Cap::NotNeeded => None,
            Cap::NoneWouldDo => return None,
            Cap::Loosest { spend_cap, cost } => Some((spend_cap, cost)),
        };
        let (mut totals, mut team_months, mut sums) = (Vec::new(), 0.0, vec![0.0; outputs.count()]);
        paths.each_use(Course { cap: cap.map(|it| it.0), ..course }, |month, used| {
            let team = month.headcount as f64;
            totals.resize(used.len(), 0.0);
            totals.iter_mut().zip(used).for_each(|(total, used)| *total += used);
            team_months += team;
            outputs.add(team, used, team * month.terms.price * self.inputs.token_price, &mut sums);
        });
        let spend = quantile(&mut totals, 0.5) / team_months;
        Some(Point {
            change,
            available: limit.available,
            cap,
            spend,
            loss: None,
            worst_loss: None,
            outputs: sums,
        })
    }
}

/// The last whole number between the ends whose `excess`, which rises, is 0 or less. The excess is
/// nearly a straight line, so this takes a few steps for a team of any size.
fn last_that_holds([low, high]: [i64; 2], excess: impl Fn(i64) -> f64) -> Option<i64> {
    let mut good = Some((low, excess(low))).filter(|(_, excess)| low <= high && *excess <= 0.0)?;
    let mut bad = (high, excess(high));
    if bad.1 <= 0.0 {
        return Some(high);
    }
    for step in 1.. {
        let width = bad.0 - good.0;
        if width <= 1 {
            break;
        }
        // Now and then it halves, in case the line is bent.
        let share = if step % 4 == 0 { 0.5 } else { good.1 / (good.1 - bad.1) };
        let change = good.0 + ((share * width as f64) as i64).clamp(1, width - 1);
        let found = (change, excess(change));
        *(if found.1 <= 0.0 { &mut good } else { &mut bad }) = found;
    }
    Some(good.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_finds_the_last_that_holds_on_a_bent_line_too() {
        for power in [1, 3, 9] {
            let excess = |change: i64| (change as f64).powi(power) - 1234.5f64.powi(power);
            assert_eq!(last_that_holds([-50, 1_000_000], excess), Some(1234));
            assert_eq!(
                (last_that_holds([0, 9], excess), last_that_holds([2000, 3000], excess)),
                (Some(9), None)
            );
        }
    }
}
