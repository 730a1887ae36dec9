//! What would keep the year within budget: the loosest cap, the most use, and the most growth.

use super::paths::{Course, Paths, YearCapCost, quantile};
use crate::math::root;

/// Growth is searched between these monthly rates.
const GROWTH_SPAN: [f64; 2] = [-0.99, 10.0];
/// A search goes in strides of this ratio, until it has the answer between two.
const STRIDE: f64 = 4.0;
const MOST_STRIDES: usize = 20;
/// The searches' relative tolerance, which is well inside the accuracy of the totals.
const TOLERANCE: f64 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cap {
    NotNeeded,
    /// What is spent already, with the seat fees to come, passes what is available.
    NoneWouldDo,
    Loosest {
        spend_cap: f64,
        cost: YearCapCost,
    },
}

/// The money for the year, and the chance of passing it that is allowed.
#[derive(Clone, Copy)]
pub(super) struct Limit {
    pub(super) available: f64,
    pub(super) risk: f64,
}

impl Limit {
    /// What the year needs beyond the money. It holds if that is 0 or less.
    pub(super) fn excess(self, paths: &Paths, course: Course) -> f64 {
        quantile(&mut paths.totals(course), 1.0 - self.risk) - self.available
    }
}

/// The largest value found whose `excess` is 0 or less, and whether any larger one has more.
fn largest_that_holds(mut excess: impl FnMut(f64) -> f64, start: f64) -> Option<(f64, bool)> {
    let mut largest: Option<f64> = None;
    let mut probe = |value: f64| {
        let excess = excess(value);
        if excess <= 0.0 {
            largest = Some(largest.map_or(value, |known| known.max(value)));
        }
        excess
    };
    let mut last = (start, probe(start));
    let stride = if last.1 > 0.0 { STRIDE.recip() } else { STRIDE };
    for _ in 0..MOST_STRIDES {
        let next = (last.0 * stride, probe(last.0 * stride));
        if (next.1 > 0.0) != (last.1 > 0.0) {
            root::find_root_from(&mut probe, last, next, TOLERANCE);
            return largest.zip(Some(true));
        }
        last = next;
    }
    largest.zip(Some(false))
}

/// The loosest cap that keeps the year within budget.
pub(super) fn cap(paths: &Paths, course: Course, limit: Limit) -> Cap {
    let start = if paths.spend > 0.0 { 3.0 * paths.spend } else { 1.0 };
    let mut totals = paths.totals(Course { cap: None, ..course });
    let mut in_doubt = Vec::from_iter(0..totals.len());
    // A path's total rises with the cap. So once a cap is too loose, the paths that hold under it
    // hold under all that are still to be tried, and the other way round.
    let mut excess = |cap: Option<f64>| {
        if cap.is_some() {
            paths.update(Course { cap, ..course }, &in_doubt, &mut totals);
        }
        let excess = quantile(&mut totals.clone(), 1.0 - limit.risk) - limit.available;
        in_doubt.retain(|path| (totals[*path] > limit.available) == (excess > 0.0));
        excess
    };
    if excess(None) <= 0.0 {
        return Cap::NotNeeded;
    }
    largest_that_holds(|cap| excess(Some(cap)), start).map_or(Cap::NoneWouldDo, |(spend_cap, _)| {
        Cap::Loosest { spend_cap, cost: paths.cap_cost(course, spend_cap) }
    })
}

/// The change in all use to come at which the year just meets the allowed risk.
pub(super) fn headroom(paths: &Paths, course: Course, limit: Limit) -> Option<f64> {
    let (scale, is_bounded) =
        largest_that_holds(|scale| limit.excess(paths, Course { scale, ..course }), 1.0)?;
    is_bounded.then_some(scale - 1.0)
}

/// The growth, with no range, at which the typical total is all that is available.
/// The search begins at a growth of `start`.
pub(super) fn growth_limit(
    paths: &Paths,
    course: Course,
    available: f64,
    start: f64,
) -> Option<f64> {
    // In logarithms the total is nearly a straight line. The search is over 1 + growth, because a
    // relative tolerance cannot be met at zero.
    let excess = |factor: f64| {
        let totals = &mut paths.totals(Course { growth: Some(factor - 1.0), ..course });
        (quantile(totals, 0.5) / available).ln()
    };
    let [least, most] = GROWTH_SPAN.map(|growth| 1.0 + growth);
    let near = (1.0 + start).clamp(least, most);
    let here = (near, excess(near));
    let ends = if here.1 > 0.0 {
        [(near * 0.8).max(least), least]
    } else {
        [(near * 1.25).min(most), most]
    };
    let factor = ends
        .into_iter()
        .find_map(|end| root::find_root_from(excess, here, (end, excess(end)), TOLERANCE / 100.0));
    factor.map(|factor| factor - 1.0)
}
