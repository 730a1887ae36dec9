//! What would keep the year within budget: the loosest cap, and the most growth.

use super::paths::{Course, Paths, quantile};
use crate::math::root;
use crate::risk::CapCost;

/// Growth is searched between these monthly rates.
const GROWTH_SPAN: [f64; 2] = [-0.99, 10.0];
/// A cap is searched in strides of this ratio, from the typical spend.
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
        cost: CapCost,
    },
}

/// The loosest cap that keeps the year within budget. The search begins at a cap of `start`.
pub(super) fn cap(paths: &Paths, course: Course, available: f64, risk: f64, start: f64) -> Cap {
    let excess = |cap: Option<f64>| {
        quantile(&mut paths.totals(Course { cap, ..course }), 1.0 - risk) - available
    };
    if excess(None) <= 0.0 {
        return Cap::NotNeeded;
    }
    let mut loosest: Option<f64> = None;
    let mut probe = |cap: f64| {
        let excess = excess(Some(cap));
        if excess <= 0.0 {
            loosest = Some(loosest.map_or(cap, |known| known.max(cap)));
        }
        excess
    };
    let mut last = (start, probe(start));
    let stride = if last.1 > 0.0 { STRIDE.recip() } else { STRIDE };
    for _ in 0..MOST_STRIDES {
        let next = (last.0 * stride, probe(last.0 * stride));
        if (next.1 > 0.0) != (last.1 > 0.0) {
            root::find_root_from(&mut probe, last, next, TOLERANCE);
            break;
        }
        last = next;
    }
    loosest.map_or(Cap::NoneWouldDo, |spend_cap| Cap::Loosest {
        spend_cap,
        cost: paths.cap_cost(course, spend_cap),
    })
}

/// The growth, with no range, at which the typical total is all that is available.
pub(super) fn growth_limit(paths: &Paths, course: Course, available: f64) -> Option<f64> {
    // In logarithms the total is nearly a straight line. The search is over 1 + growth, because a
    // relative tolerance cannot be met at zero.
    let excess = |factor: f64| {
        let totals = &mut paths.totals(Course { growth: factor - 1.0, range: None, ..course });
        (quantile(totals, 0.5) / available).ln()
    };
    let [least, most] = GROWTH_SPAN.map(|growth| 1.0 + growth);
    let near = (1.0 + course.growth).clamp(least, most);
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
