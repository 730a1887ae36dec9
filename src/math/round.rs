//! Round numbers, for steps and axes.

use crate::text::number::round_to;

/// The least of 1, 2 and 5 times a power of ten that is at least `size`.
pub(crate) fn step_at_least(size: f64) -> f64 {
    let power = 10f64.powf(size.log10().floor());
    let multiple = [1.0, 2.0, 5.0].into_iter().find(|m| m * power >= size * (1.0 - 1e-9));
    round_to(multiple.unwrap_or(10.0) * power, 1)
}

/// `value` without the rounding error of binary arithmetic: 0.30000000000000004 becomes 0.3.
pub(crate) fn tidy(value: f64) -> f64 {
    round_to(value, 13)
}

/// `count` evenly spaced values, both ends included.
pub(crate) fn spaced(from: f64, to: f64, count: usize) -> impl Iterator<Item = f64> {
    let last = count.saturating_sub(1).max(1) as f64;
    (0..count).map(move |i| {
        let share = i as f64 / last;
        from * (1.0 - share) + to * share
    })
}

pub(crate) fn in_cents(amount: f64) -> f64 {
    (100.0 * amount).round() / 100.0
}
