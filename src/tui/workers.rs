//! Slow work, away from the keys. Dropping a task cancels it, so the newest request always wins.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use strum::EnumCount;

use crate::analysis::Progress;

/// Work that is done this soon reports no progress, which would only cost frames.
const QUICK: Duration = Duration::from_millis(300);

pub(super) type Job = Box<dyn FnOnce() + Send>;

/// Each lane has a thread, so that no kind of work queues behind another.
#[derive(Clone, Copy, PartialEq, EnumCount)]
pub(super) enum Lane {
    Plan,
    View,
    List,
    Dialog,
}

pub(super) struct Workers {
    pub(super) lanes: [Sender<Job>; Lane::COUNT],
    /// Tells the event loop that there is something new to show.
    pub(super) wake: Arc<dyn Fn() + Send + Sync>,
}

struct Slot<T> {
    value: Mutex<Option<T>>,
    percent: AtomicUsize,
}

pub(super) struct Task<T>(Arc<Slot<T>>);

impl<T> Task<T> {
    pub(super) fn take(&self) -> Option<T> {
        self.0.value.lock().ok()?.take()
    }

    pub(super) fn percent(&self) -> usize {
        self.0.percent.load(Relaxed)
    }
}

/// Holds new jobs back, so that no worker takes the core from the frame that answers a key.
pub(super) struct Gate([(Receiver<Job>, Sender<Job>); Lane::COUNT]);

impl Gate {
    pub(super) fn let_through(&self) {
        for (waiting, lane) in &self.0 {
            // A lane's thread ends only with the program.
            waiting.try_iter().for_each(|job| _ = lane.send(job));
        }
    }
}

impl Workers {
    pub(super) fn spawn(wake: impl Fn() + Send + Sync + 'static) -> (Self, Gate) {
        let queues: [_; Lane::COUNT] = std::array::from_fn(|_| mpsc::channel::<Job>());
        let lanes = queues.each_ref().map(|(lane, _)| lane.clone());
        let gate = queues.map(|(_, waiting)| {
            let (sender, jobs) = mpsc::channel::<Job>();
            std::thread::spawn(move || jobs.into_iter().for_each(|job| job()));
            (waiting, sender)
        });
        (Self { lanes, wake: Arc::new(wake) }, Gate(gate))
    }

    pub(super) fn start<T: Send + 'static>(
        &self,
        lane: Lane,
        work: impl FnOnce(Progress) -> Option<T> + Send + 'static,
    ) -> Task<T> {
        let task = Task(Arc::new(Slot { value: Mutex::new(None), percent: AtomicUsize::new(0) }));
        let (slot, wake) = (Arc::downgrade(&task.0), self.wake.clone());
        let job = move || {
            let started = Instant::now();
            let progress = |done: usize, total: usize| {
                let Some(slot) = slot.upgrade() else { return false };
                let percent = (20 * done).checked_div(total).unwrap_or(0) * 5;
                if started.elapsed() > QUICK && slot.percent.swap(percent, Relaxed) != percent {
                    wake();
                }
                true
            };
            let value = progress(0, 1).then(|| work(&progress)).flatten();
            if let Some(slot) = slot.upgrade()
                && let Ok(mut place) = slot.value.lock()
            {
                *place = value;
                wake();
            }
        };
        let _ = self.lanes[lane as usize].send(Box::new(job));
        task
    }
}

/// A result that follows its request. The old one stays on show until the new one is ready.
pub(super) struct Live<R, T> {
    shown: Option<(R, T)>,
    pending: Option<(R, Task<T>)>,
}

impl<R, T> Default for Live<R, T> {
    fn default() -> Self {
        Self { shown: None, pending: None }
    }
}

impl<R: Clone + PartialEq + Send + 'static, T: Send + 'static> Live<R, T> {
    /// Works on `lane`, or at once when there is none.
    pub(super) fn follow(
        &mut self,
        request: R,
        lane: Option<Lane>,
        workers: &Workers,
        work: impl FnOnce(&R, Progress) -> Option<T> + Send + 'static,
    ) {
        if let Some(value) = self.pending.as_ref().and_then(|(_, task)| task.take()) {
            self.shown = self.pending.take().map(|(request, _)| (request, value));
        }
        if self.shown.as_ref().is_some_and(|(shown, _)| *shown == request) {
            self.pending = None;
        } else if let Some(lane) = lane {
            if self.pending.as_ref().is_none_or(|(pending, _)| *pending != request) {
                let asked = request.clone();
                self.pending =
                    Some((request, workers.start(lane, move |progress| work(&asked, progress))));
            }
        } else {
            self.pending = None;
            self.shown = work(&request, &|_, _| true).map(|value| (request, value));
        }
    }

    pub(super) fn shown(&self) -> Option<(&R, &T)> {
        self.shown.as_ref().map(|(request, value)| (request, value))
    }
}

/// What the app needs of any view's [`Live`].
pub(super) trait Following {
    /// How far the work has come, in percent, while what is shown is out of date.
    fn progress(&self) -> Option<usize>;

    fn is_stale(&self) -> bool {
        self.progress().is_some()
    }

    /// Drops the result and any work on it.
    fn forget(&mut self);
}

impl<R, T> Following for Live<R, T> {
    fn progress(&self) -> Option<usize> {
        self.pending.as_ref().map(|(_, task)| task.percent())
    }

    fn forget(&mut self) {
        *self = Self::default();
    }
}
