//! A goal: whether a result meets it, and the value between two probes that does.

use super::trials::{Probe, Trials};
use crate::analysis::Measure;
use crate::math::root;
use crate::text::number::round_to;

pub(super) struct Goal<'a> {
    pub(super) trials: &'a Trials<'a>,
    pub(super) target: f64,
}

impl Goal<'_> {
    pub(super) fn is_met_by(&self, result: Option<f64>) -> bool {
        let tolerance = match self.trials.measure {
            // The year's chance is a count of paths, so it moves in small steps.
            Measure::YearOverrun => 3e-4 / self.target,
            Measure::YearTotal => 1e-4,
            Measure::TodayOverrun => 2e-3,
            Measure::Tokens | Measure::Spend | Measure::Output if self.trials.is_coarse => 1e-4,
            _ => 1e-9,
        };
        result.is_some_and(|result| (result - self.target).abs() <= tolerance * self.target)
    }

    /// How far a result is above the goal. A coarse result is good to only six digits, so a smaller
    /// difference counts as none, unless the result is a headcount.
    pub(super) fn residual(&self, result: Option<f64>) -> f64 {
        let residual = result.map_or(f64::NAN, |result| result - self.target);
        let is_noisy = self.trials.is_coarse && self.trials.measure != Measure::Headcount;
        if is_noisy && residual.abs() <= 1e-6 * self.target { 0.0 } else { residual }
    }

    /// `value`, within the key's range, if it meets the goal.
    pub(super) fn confirmed(&self, value: f64) -> Option<f64> {
        let value = self.trials.key.clamp(value);
        self.is_met_by(self.trials.result(value)).then_some(value)
    }

    /// The value between two probes at which the result crosses the goal, unless it jumps past it.
    pub(super) fn crossing(&self, a: Probe, b: Probe) -> Option<f64> {
        let residual = |value: f64| self.residual(self.trials.result(value));
        let tolerance = if self.trials.is_coarse { 1e-6 } else { 0.0 };
        let ends = [a, b].map(|(value, result)| (value, self.residual(result)));
        self.confirmed(root::find_root_from(residual, ends[0], ends[1], tolerance)?)
    }

    /// The roundest number near `value` that still meets the goal, as a coarse result allows.
    pub(super) fn rounded(&self, value: f64) -> f64 {
        let digits = if self.trials.is_coarse { 2..6 } else { 0..0 };
        let holds = |it: &f64| self.trials.key.allows(*it) && self.confirmed(*it).is_some();
        digits.map(|digits| round_to(value, digits)).find(holds).unwrap_or(value)
    }

    /// The values around `value` at which the plan has the headcount that is the goal. `None`
    /// unless the stretch has an end on each side, within a factor of a hundred.
    pub(super) fn same_team(&self, value: f64) -> Option<(f64, f64)> {
        let holds = |value: f64| {
            self.trials.plan(value).is_some_and(|plan| plan.headcount as f64 == self.target)
        };
        let end = |direction: f64| {
            let mut rings =
                (0..23).map(|doublings| value * (direction * 1e-6 * 2f64.powi(doublings)).exp());
            let outside = rings.find(|value| !holds(*value))?;
            let side = |value: f64| if holds(value) { -1.0 } else { 1.0 };
            root::find_root(side, value.min(outside), value.max(outside), 1e-9)
        };
        let is_for_a_team = self.trials.measure == Measure::Headcount && holds(value);
        if is_for_a_team { end(-1.0).zip(end(1.0)) } else { None }
    }
}
