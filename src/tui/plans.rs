//! The solved plans that the screen shows: at once where that is instant, else from a worker.

use std::collections::VecDeque;
use std::sync::Arc;

use super::workers::{Lane, Task, Workers};
use crate::model::Parameters;
use crate::plan::{NoPlan, Solution, is_instant, solve};

/// Enough to undo through a long session without solving again.
const MOST_KEPT: usize = 2000;

pub(super) type Solved = Result<Solution, NoPlan>;

struct Pending {
    parameters: Parameters,
    task: Task<Solved>,
    /// Whether the present screen asked for it.
    is_wanted: bool,
}

/// Plans are found by comparing whole parameters, so no input can be overlooked.
#[derive(Default)]
pub(super) struct Plans {
    /// Newest first.
    known: VecDeque<(Parameters, Arc<Solved>)>,
    pending: Vec<Pending>,
}

impl Plans {
    pub(super) fn get(&self, parameters: &Parameters) -> Option<Arc<Solved>> {
        let parameters = &parameters.for_the_month();
        self.known.iter().find(|(known, _)| known == parameters).map(|(_, solved)| solved.clone())
    }

    /// For a worker: gives this plan, and solves it only if it is not known by now.
    pub(super) fn solver(&self, parameters: &Parameters) -> impl FnOnce() -> Solved + Send + use<> {
        let known = self.get(parameters).ok_or_else(|| parameters.clone());
        move || known.map_or_else(|parameters| solve(&parameters), Arc::unwrap_or_clone)
    }

    /// Sees to it that [`Plans::get`] has this plan, now or once a worker is done.
    pub(super) fn want(&mut self, parameters: &Parameters, lane: Lane, workers: &Workers) {
        if self.get(parameters).is_some() {
            return;
        }
        let parameters = &parameters.for_the_month();
        let pending = self.pending.iter_mut().find(|it| it.parameters == *parameters);
        let solved = if let Some(pending) = pending {
            let solved = pending.task.take();
            pending.is_wanted = solved.is_none();
            solved
        } else if is_instant(parameters) {
            Some(solve(parameters))
        } else {
            let asked = parameters.clone();
            let task = workers.start(lane, move |_| Some(solve(&asked)));
            self.pending.push(Pending { parameters: parameters.clone(), task, is_wanted: true });
            None
        };
        if let Some(solved) = solved {
            self.known.push_front((parameters.clone(), Arc::new(solved)));
            self.known.truncate(MOST_KEPT);
        }
    }

    /// Cancels the work that nothing has asked for since the last call.
    pub(super) fn drop_unwanted(&mut self) {
        self.pending.retain_mut(|pending| std::mem::take(&mut pending.is_wanted));
    }
}
