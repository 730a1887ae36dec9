//! What-if analyses. Each is written once, and serves both a view and a command.

pub(crate) mod advice;
pub(crate) mod forecast;
pub(crate) mod frontier;
mod measure;
pub(crate) mod overrun;
pub(crate) mod seek;
pub(crate) mod sensitivity;
pub(crate) mod sweep;
pub(crate) mod sweep_lines;
pub(crate) mod teams;
#[cfg(test)]
mod tests;

pub use measure::Measure;
pub(crate) use measure::Outcome;

/// Hears the steps done and their total, and cancels the work by returning false. A function that
/// takes one returns `None` when it was cancelled.
pub(crate) type Watch<'a> = &'a dyn Fn(usize, usize) -> bool;

pub(crate) const UNWATCHED: Watch = &|_, _| true;

/// Maps `items`, telling `watch` before each.
pub(crate) fn each<T, U>(
    items: impl ExactSizeIterator<Item = T>,
    watch: Watch,
    mut work: impl FnMut(T) -> U,
) -> Option<Vec<U>> {
    let total = items.len();
    items.enumerate().map(|(done, item)| watch(done, total).then(|| work(item))).collect()
}
