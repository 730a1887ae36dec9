//! The result at each value of the input that a search asks about. None is worked out twice.

use std::collections::HashMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use crate::analysis::{Measure, Outcome, Progress};
use crate::model::Parameters;
use crate::plan::{self, Plan, Planner, Point};
use crate::scenario::Key;

/// An input's value, and the result there if there is one.
pub(super) type Probe = (f64, Option<f64>);

#[derive(Clone, Copy)]
struct Trial {
    result: f64,
    /// The plan's headcount, where the result comes from the plan.
    headcount: Option<u64>,
}

pub(super) struct Trials<'a> {
    pub(super) base: &'a Parameters,
    pub(super) key: Key,
    pub(super) measure: Measure,
    /// The results are slow, and move in steps, as a plan does with its whole teams.
    pub(super) is_coarse: bool,
    /// The trials made so far, keyed by the bits of the input's value.
    known: Mutex<HashMap<u64, Option<Trial>>>,
    progress: Progress<'a>,
    steps: AtomicUsize,
    is_cancelled: AtomicBool,
}

impl<'a> Trials<'a> {
    pub(super) fn new(
        base: &'a Parameters,
        measure: Measure,
        key: Key,
        progress: Progress<'a>,
    ) -> Self {
        // The optimum ignores the limits on the team, so only the plan shows what they do.
        let is_coarse = !base.risk_model.has_closed_form()
            || measure.needs_a_team()
            || matches!(key, Key::MinHeadcount | Key::MaxHeadcount);
        let (known, steps, is_cancelled) = Default::default();
        Self { base, key, measure, is_coarse, known, progress, steps, is_cancelled }
    }

    pub(super) fn was_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }

    pub(super) fn result(&self, value: f64) -> Option<f64> {
        Some(self.trial(value)?.result)
    }

    pub(super) fn probe(&self, value: f64) -> Probe {
        (value, self.result(value))
    }

    pub(super) fn headcount(&self, value: f64) -> Option<u64> {
        self.trial(value)?.headcount
    }

    /// The result if the team were this one, whatever the plan. Zero where it does not fit.
    pub(super) fn result_with(&self, headcount: u64, value: f64) -> Option<f64> {
        let p = self.inputs(value)?;
        let team = Planner::new(&p).team(headcount);
        team.map_or(Some(0.0), |team| self.measure.of(team.into(), p.token_price))
    }

    pub(super) fn plan(&self, value: f64) -> Option<Plan> {
        Planner::new(&self.inputs(value)?).plan().ok()
    }

    fn trial(&self, value: f64) -> Option<Trial> {
        if let Some(known) = self.known.lock().ok()?.get(&value.to_bits()) {
            return *known;
        }
        let trial = self.inputs(value).and_then(|p| self.evaluate(&p));
        self.known.lock().ok()?.insert(value.to_bits(), trial);
        trial
    }

    fn evaluate(&self, p: &Parameters) -> Option<Trial> {
        let (result, headcount) = match self.measure {
            Measure::YearTotal | Measure::YearOverrun => {
                (Outcome::of_the_year(p).measure(self.measure), None)
            }
            Measure::TodayOverrun => (plan::current(p)?.overrun_risk, None),
            _ if self.is_coarse => {
                let team = Planner::new(p).best_team(p.min_headcount, p.max_headcount).ok()?;
                (self.measure.of(team.into(), p.token_price), Some(team.headcount))
            }
            _ => {
                let Outcome { plan, optimum, .. } = Outcome::of(p);
                let point = optimum.map_or(plan?.into(), Point::from);
                (self.measure.of(point, p.token_price), None)
            }
        };
        Some(Trial { result: result?, headcount })
    }

    /// The scenario with `value` in place, unless the search has been cancelled.
    fn inputs(&self, value: f64) -> Option<Parameters> {
        let done = self.steps.fetch_add(1, Relaxed);
        if self.was_cancelled() || !(self.progress)(done, (done + 10).max(50)) {
            self.is_cancelled.store(true, Relaxed);
            return None;
        }
        self.base.with(self.key, self.key.clamp(value)).ok()
    }
}
