//! Bracketed searches in one variable.

/// The point between `a` and `b` where `f` changes sign, to within `tolerance` of its size.
/// `None` when the ends have the same sign or `f` gives NaN.
pub(crate) fn find_root(
    mut f: impl FnMut(f64) -> f64,
    a: f64,
    b: f64,
    tolerance: f64,
) -> Option<f64> {
    let ends = ((a, f(a)), (b, f(b)));
    find_root_from(f, ends.0, ends.1, tolerance)
}

/// [`find_root`] for a caller that already knows `f` at both ends.
///
/// This is Chandrupatla's method (1997): inverse quadratic interpolation where the last three
/// points allow it, bisection elsewhere, so steps and infinite values do no harm.
pub(crate) fn find_root_from(
    mut f: impl FnMut(f64) -> f64,
    (mut a, mut fa): (f64, f64),
    (mut b, mut fb): (f64, f64),
    tolerance: f64,
) -> Option<f64> {
    if fa == 0.0 || fb == 0.0 {
        return Some(if fa == 0.0 { a } else { b });
    }
    if fa.is_nan() || fb.is_nan() || (fa > 0.0) == (fb > 0.0) {
        return None;
    }
    let secant = fa / (fa - fb);
    let mut share = if secant > 0.02 && secant < 0.98 { secant } else { 0.5 };
    // Enough halvings to cross the whole range of `f64`.
    for _ in 0..2200 {
        let x = a + share * (b - a);
        let fx = f(x);
        if fx.is_nan() {
            return None;
        }
        let (c, fc) = if (fx > 0.0) == (fa > 0.0) { (a, fa) } else { (b, fb) };
        if (fx > 0.0) != (fa > 0.0) {
            (b, fb) = (a, fa);
        }
        (a, fa) = (x, fx);
        let best = if fa.abs() < fb.abs() { a } else { b };
        let least = (tolerance.max(f64::EPSILON) * best.abs() + f64::MIN_POSITIVE) / (b - a).abs();
        if fx == 0.0 || least > 0.5 {
            return Some(best);
        }
        let (xi, phi) = ((a - b) / (c - b), (fa - fb) / (fc - fb));
        share = if phi * phi < xi && (1.0 - phi) * (1.0 - phi) < 1.0 - xi {
            fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        } else {
            0.5
        }
        .clamp(least, 1.0 - least);
    }
    None
}

/// Bisects for the last whole number from `good` towards `bad` at which `holds` is true. It must be
/// true at `good`, false at `bad`, and change only once between them.
pub(crate) fn bisect_last(mut good: u64, mut bad: u64, mut holds: impl FnMut(u64) -> bool) -> u64 {
    while good.abs_diff(bad) > 1 {
        let middle = good.midpoint(bad);
        if holds(middle) {
            good = middle;
        } else {
            bad = middle;
        }
    }
    good
}

/// Where `f`, which has one dip between `a` and `b`, is lowest: a golden-section search of
/// `rounds` evaluations. Returns the point and its value.
pub(crate) fn golden_section_min(
    mut f: impl FnMut(f64) -> f64,
    mut a: f64,
    mut b: f64,
    rounds: usize,
) -> (f64, f64) {
    const GOLDEN: f64 = 0.381_966_011_250_105;
    let start = a + GOLDEN * (b - a);
    let mut best = (start, f(start));
    for _ in 1..rounds {
        if (best.0 - a).abs() > (b - best.0).abs() {
            std::mem::swap(&mut a, &mut b);
        }
        let x = best.0 + GOLDEN * (b - best.0);
        let value = f(x);
        if value < best.1 {
            a = best.0;
            best = (x, value);
        } else {
            b = x;
        }
    }
    best
}
