//! Recent results that a worker may be asked for again, such as the columns that an edit left alone.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

/// Several sweeps' worth of points.
const MOST_KEPT: usize = 256;

/// Clones share their results. Inputs are compared whole, so no change can be overlooked.
pub(super) struct Memo<K, V>(Arc<Mutex<VecDeque<(K, V)>>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Arc::default())
    }
}

impl<K, V> Clone for Memo<K, V> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<K: Clone + PartialEq, V: Clone> Memo<K, V> {
    /// The result for `key`, from `work` if it is new. Cancelled work gives `None`, and is not kept.
    pub(super) fn get_or(&self, key: &K, work: impl FnOnce() -> Option<V>) -> Option<V> {
        if let Some((_, value)) = self.0.lock().ok()?.iter().find(|(known, _)| known == key) {
            return Some(value.clone());
        }
        let value = work()?;
        let mut known = self.0.lock().ok()?;
        known.push_front((key.clone(), value.clone()));
        known.truncate(MOST_KEPT);
        Some(value)
    }
}

#[cfg(test)]
mod tests {
    use super::Memo;

    #[test]
    fn finished_work_is_done_once_and_cancelled_work_again() {
        let memo = Memo::default();
        assert_eq!(memo.get_or(&"a", || None), None);
        assert_eq!(memo.get_or(&"a", || Some(1)), Some(1));
        assert_eq!(memo.clone().get_or(&"a", || Some(2)), Some(1));
        assert_eq!(memo.get_or(&"b", || Some(3)), Some(3));
    }
}
