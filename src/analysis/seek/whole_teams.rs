//! A goal for the plan's tokens, which rise and fall like a saw: each tooth is one headcount.
//!
//! Probes are too far apart to see the teeth. So a team is held still, the value that gives it the
//! goal is solved, and that value counts if the team is then the plan.

use std::collections::BTreeMap;

use super::goal::Goal;
use super::trials::Probe;
use crate::analysis::all;
use crate::math::root;

/// Enough halvings to tell neighbouring teeth apart in a team of hundreds.
const HALVINGS: usize = 7;

/// Answers on each side of `present`, looking no farther than the nearest `known` one.
pub(super) fn nearest(goal: &Goal, probes: &[Probe], present: f64, known: &[f64]) -> Vec<f64> {
    let Some(last) = probes.len().checked_sub(1) else { return Vec::new() };
    let here = probes.partition_point(|probe| probe.0 < present).min(last);
    // A tooth's answer may lie a little outside the probes that show it.
    let teeth_around = |a: usize, b: usize| Teeth {
        goal,
        bounds: (probes[a.min(b).saturating_sub(1)].0, probes[(a.max(b) + 1).min(last)].0),
        answers: BTreeMap::new(),
    };
    let mut teeth = teeth_around(here, here);
    teeth.has_answer_near(present);
    let mut found: Vec<f64> = teeth.found().collect();

    let distance = |value: f64| (value - present).abs();
    let mut gaps: Vec<(usize, usize)> =
        (0..last).map(|at| if at < here { (at + 1, at) } else { (at, at + 1) }).collect();
    gaps.sort_by(|a, b| distance(probes[a.0].0).total_cmp(&distance(probes[b.0].0)));
    for (near, far) in gaps {
        if known.iter().chain(&found).any(|value| distance(*value) <= distance(probes[near].0)) {
            break;
        }
        let mut teeth = teeth_around(near, far);
        teeth.bisect(probes[near], probes[far].0);
        found.extend(teeth.found());
    }
    found
}

/// The teams that have been tried within some `bounds` on the value.
struct Teeth<'a> {
    goal: &'a Goal<'a>,
    bounds: (f64, f64),
    answers: BTreeMap<u64, Option<f64>>,
}

impl Teeth<'_> {
    fn found(&self) -> impl Iterator<Item = f64> {
        self.answers.values().flatten().copied()
    }

    /// Halves the way towards the first tooth, seen from `near`, that reaches the goal.
    fn bisect(&mut self, near: Probe, mut far: f64) {
        let Goal { trials, target } = *self.goal;
        let mut is_far_enough = |value: f64| {
            let sides = near.1.zip(trials.result(value));
            self.has_answer_near(value) || sides.is_some_and(|(a, b)| (a < target) != (b < target))
        };
        if !is_far_enough(far) {
            return;
        }
        let mut inside = near.0;
        for _ in 0..HALVINGS {
            let middle = inside.midpoint(far);
            if is_far_enough(middle) {
                far = middle;
            } else {
                inside = middle;
            }
        }
    }

    /// Whether the team that is planned at `value`, or one next to it, has an answer.
    fn has_answer_near(&mut self, value: f64) -> bool {
        let Some(planned) = self.goal.trials.headcount(value) else { return false };
        let teams = (planned - 1).max(1)..=planned + 1;
        let new: Vec<u64> = teams.clone().filter(|it| !self.answers.contains_key(it)).collect();
        let answers = all(new.into_iter(), |it| (it, self.answer(it)));
        self.answers.extend(answers);
        self.answers.range(teams).any(|(_, answer)| answer.is_some())
    }

    fn answer(&self, headcount: u64) -> Option<f64> {
        let residual =
            |value: f64| self.goal.residual(self.goal.trials.result_with(headcount, value));
        self.goal.confirmed(root::find_root(residual, self.bounds.0, self.bounds.1, 1e-8)?)
    }
}
