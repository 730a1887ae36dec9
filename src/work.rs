//! Shares long work among the cores, reports its progress, and lets it be cancelled.

use std::sync::Mutex;
use std::thread::{self, Builder};
use std::time::{Duration, Instant};

/// Work is shared once it has run this long, and at its pace has twice as long to go.
const WORTH_SHARING: Duration = Duration::from_millis(2);
/// Leaves the remaining cores of a shared host to its other users.
const MOST_THREADS: usize = 4;

/// A callback that is given the steps done and their total, and returns false to cancel the work. A
/// function that takes one returns `None` when it was cancelled.
pub(crate) type Progress<'a> = &'a (dyn Fn(usize, usize) -> bool + Sync);

pub(crate) const NO_PROGRESS: Progress = &|_, _| true;

/// Maps `items` in order, telling `progress` before each. No result may depend on another, so the
/// answer is the same on any number of cores.
pub(crate) fn each<T, U: Send>(
    items: impl ExactSizeIterator<Item = T> + Send,
    progress: Progress,
    work: impl Fn(T) -> U + Sync,
) -> Option<Vec<U>> {
    let (total, started) = (items.len(), Instant::now());
    let (queue, done) = (Mutex::new(items.enumerate()), Mutex::new(Vec::with_capacity(total)));
    let step = || {
        let (place, item) = queue.lock().ok()?.next()?;
        let result = progress(place, total).then(|| work(item))?;
        done.lock().ok()?.push((place, result));
        Some(place)
    };
    let finish = || while step().is_some() {};
    while let Some(place) = step() {
        let (taken, left) = (started.elapsed(), total - place - 1);
        let to_go = taken.mul_f64(left as f64 / (place + 1) as f64);
        if left > 1 && taken > WORTH_SHARING && to_go > 2 * WORTH_SHARING {
            let cores = thread::available_parallelism().map_or(1, usize::from);
            thread::scope(|scope| {
                for _ in 1..cores.min(MOST_THREADS) {
                    // If the host refuses a thread, the others do its share.
                    let _ = Builder::new().spawn_scoped(scope, finish);
                }
                finish();
            });
            break;
        }
    }
    let mut done = done.into_inner().ok().filter(|done| done.len() == total)?;
    done.sort_by_key(|(place, _)| *place);
    Some(done.into_iter().map(|(_, result)| result).collect())
}

/// [`each`], for work that nothing cancels from outside.
pub(crate) fn all<T, U: Send>(
    items: impl ExactSizeIterator<Item = T> + Send,
    work: impl Fn(T) -> U + Sync,
) -> Vec<U> {
    each(items, NO_PROGRESS, work).unwrap_or_default()
}

/// Runs two long pieces of work in parallel.
pub(crate) fn both<A: Send, B>(first: impl Fn() -> A + Sync, second: impl FnOnce() -> B) -> (A, B) {
    thread::scope(|scope| {
        let helper = Builder::new().spawn_scoped(scope, &first);
        let second = second();
        (helper.ok().and_then(|helper| helper.join().ok()).unwrap_or_else(&first), second)
    })
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    use super::*;

    fn slow_square(number: usize) -> usize {
        thread::sleep(WORTH_SHARING * (number % 3) as u32);
        number * number
    }

    #[test]
    fn shared_work_keeps_its_order() {
        let squares = each(0..12, NO_PROGRESS, slow_square).unwrap();
        assert_eq!(squares, [0, 1, 4, 9, 16, 25, 36, 49, 64, 81, 100, 121]);
    }

    #[test]
    fn cancelled_work_starts_nothing_more() {
        let begun = AtomicUsize::new(0);
        let result = each(0..1000, &|done, _| done < 6, |number| {
            begun.fetch_add(1, Relaxed);
            slow_square(number)
        });
        assert_eq!((result, begun.into_inner()), (None, 6));
    }
}
