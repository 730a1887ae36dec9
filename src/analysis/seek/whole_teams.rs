//! A goal for the plan's tokens, which rise and fall like a saw: each tooth is one headcount.
//!
//! Probes are too far apart to see the teeth. So a team is held still, the value that gives it the
//! goal is solved, and that value counts if the team is then the plan.

use super::{Probe, Search};
use crate::analysis::Measure;
use crate::math::root;
use crate::plan::{Plan, Planner};

/// Enough to tell neighbouring teeth apart in a team of hundreds.
const HALVINGS: usize = 7;

impl Search<'_> {
    /// Answers on each side of `present`, looking no farther than the nearest `known` one.
    pub(super) fn nearest_whole_teams(
        &self,
        probes: &[Probe],
        present: f64,
        known: &[f64],
    ) -> Vec<f64> {
        let distance = |value: f64| (value - present).abs();
        let here = probes.partition_point(|probe| probe.0 < present).min(probes.len() - 1);
        let around =
            |at: usize| (probes[at.saturating_sub(1)].0, probes[(at + 1).min(probes.len() - 1)].0);
        let mut found =
            self.plan(present).map_or(Vec::new(), |plan| self.answers_near(&plan, around(here)));
        let mut outwards: Vec<usize> = (0..probes.len()).filter(|at| *at != here).collect();
        let inner = |at: usize| if at < here { at + 1 } else { at - 1 };
        outwards.sort_by(|a, b| {
            distance(probes[inner(*a)].0).total_cmp(&distance(probes[inner(*b)].0))
        });
        for at in outwards {
            let (near, mut far) = (probes[inner(at)], probes[at]);
            if known.iter().chain(&found).any(|value| distance(*value) <= distance(near.0)) {
                break;
            }
            let bounds =
                (around(at).0.min(around(inner(at)).0), around(at).1.max(around(inner(at)).1));
            let mut is_worth_a_look = |value: f64| {
                let Some(plan) = self.plan(value) else { return false };
                let answers = self.answers_near(&plan, bounds);
                found.extend(&answers);
                let here = self.result(value).unwrap_or(self.goal);
                let is_past = |near: f64| (near < self.goal) != (here < self.goal);
                !answers.is_empty() || near.1.is_some_and(is_past)
            };
            if far.1.is_none() || !is_worth_a_look(far.0) {
                continue;
            }
            let mut inside = near.0;
            for _ in 0..HALVINGS {
                let middle = inside.midpoint(far.0);
                if is_worth_a_look(middle) {
                    far.0 = middle;
                } else {
                    inside = middle;
                }
            }
        }
        found
    }

    /// The answers within `bounds` for the team of this `plan`, and its neighbours.
    fn answers_near(&self, plan: &Plan, (least, most): (f64, f64)) -> Vec<f64> {
        let answer = |headcount: u64| {
            let miss = |value: f64| {
                let Some(p) = self.step_to(value) else { return f64::NAN };
                Planner::new(&p).team(headcount).map_or(0.0, |team| team.tokens)
                    * if self.measure == Measure::Spend { p.token_price } else { 1.0 }
                    - self.goal
            };
            let value = root::crossing(miss, least, most, 1e-8)?;
            self.meets(self.result(value)).then(|| self.confirmed(value))?
        };
        ((plan.headcount - 1).max(1)..=plan.headcount + 1).filter_map(answer).collect()
    }
}
