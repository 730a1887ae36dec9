//! Results that several panes show: at once where that is instant, else from a worker.

use std::collections::VecDeque;
use std::sync::Arc;

use super::workers::{Lane, Task, Workers};

/// Enough to undo through a long session without working anything out again.
const MOST_KEPT: usize = 2000;

struct Pending<K, V> {
    inputs: K,
    task: Task<V>,
    /// Whether the present screen asked for it.
    is_wanted: bool,
}

/// Results are found by comparing whole inputs, so no change can be overlooked.
pub(super) struct Cache<K, V> {
    /// Newest first.
    known: VecDeque<(K, Arc<V>)>,
    pending: Vec<Pending<K, V>>,
}

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Self { known: VecDeque::new(), pending: Vec::new() }
    }
}

impl<K: Clone + PartialEq + Send + 'static, V: Send + 'static> Cache<K, V> {
    pub(super) fn get(&self, inputs: &K) -> Option<Arc<V>> {
        self.known.iter().find(|(known, _)| known == inputs).map(|(_, result)| result.clone())
    }

    /// Sees to it that [`Cache::get`] has this result: now, or with a `lane`, once a worker is done.
    pub(super) fn want(
        &mut self,
        inputs: &K,
        lane: Option<Lane>,
        workers: &Workers,
        work: fn(&K) -> V,
    ) {
        if self.get(inputs).is_some() {
            return;
        }
        let pending = self.pending.iter_mut().find(|it| it.inputs == *inputs);
        let result = if let Some(pending) = pending {
            let result = pending.task.take();
            pending.is_wanted = result.is_none();
            result
        } else if let Some(lane) = lane {
            let asked = inputs.clone();
            let task = workers.start(lane, move |_| Some(work(&asked)));
            self.pending.push(Pending { inputs: inputs.clone(), task, is_wanted: true });
            None
        } else {
            Some(work(inputs))
        };
        if let Some(result) = result {
            self.known.push_front((inputs.clone(), Arc::new(result)));
            self.known.truncate(MOST_KEPT);
        }
    }

    /// Cancels the work that nothing has asked for since the last call.
    pub(super) fn drop_unwanted(&mut self) {
        self.pending.retain_mut(|pending| std::mem::take(&mut pending.is_wanted));
    }
}
