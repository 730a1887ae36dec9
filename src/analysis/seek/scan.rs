//! A first look over the whole range of the input.

use super::trials::{Probe, Trials};
use crate::analysis::all;
use crate::analysis::sweep_lines::typical;
use crate::math::root;

/// The scan reaches this many times the present value, and this share of it.
const REACH: f64 = 1e6;

/// Probes in rising order, with the edges and the turning points among them.
pub(super) fn scan(trials: &Trials, present: f64) -> Vec<Probe> {
    let values = values(trials, present).into_iter();
    let mut probes = all(values, |value| trials.probe(value));
    let edges = all(probes.windows(2), |pair| edge(trials, pair[0], pair[1]));
    let turns = probes.windows(3).filter(|_| !trials.is_coarse);
    let turns: Vec<Probe> = turns.filter_map(|three| turning_point(trials, three)).collect();
    probes.extend(edges.into_iter().flatten().chain(turns));
    probes.sort_by(|a, b| a.0.total_cmp(&b.0));
    probes
}

/// The values to probe, in rising order, and closest together near the present one.
fn values(&Trials { base, key, is_coarse, .. }: &Trials, present: f64) -> Vec<f64> {
    let (first, growth) = if is_coarse { (0.1, 1.7) } else { (0.02, 1.07) };
    let centre = typical(key, base);
    let rings = std::iter::successors(Some(first), |ring: &f64| Some(ring * growth));
    let ratios = rings.map(f64::exp).take_while(|ratio| *ratio < REACH).chain([REACH]);
    let mut values: Vec<f64> = ratios.flat_map(|ratio| [centre / ratio, centre * ratio]).collect();
    if key.can_be_negative() {
        values.extend(values.clone().into_iter().map(|value| -value));
    }
    values.extend([present, centre].into_iter().chain(key.allows(0.0).then_some(0.0)));
    values.iter_mut().for_each(|value| *value = key.clamp(*value));
    values.sort_by(f64::total_cmp);
    values.dedup();
    values
}

/// The last value with a result, between one that has one and one that has none.
fn edge(trials: &Trials, a: Probe, b: Probe) -> Option<Probe> {
    let (mut inside, mut outside) = match (a.1, b.1) {
        (Some(_), None) => (a, b.0),
        (None, Some(_)) => (b, a.0),
        _ => return None,
    };
    for _ in 0..if trials.is_coarse { 6 } else { 45 } {
        match trials.probe(trials.key.clamp(inside.0.midpoint(outside))) {
            (middle, None) => outside = middle,
            middle => inside = middle,
        }
    }
    Some(inside)
}

/// The top or bottom of a turn that three probes straddle.
fn turning_point(trials: &Trials, three: &[Probe]) -> Option<Probe> {
    let [left, middle, right] = [three[0].1?, three[1].1?, three[2].1?];
    let sign = (left - middle).signum();
    ((left - middle) * (right - middle) > 0.0).then(|| {
        let height = |value: f64| trials.result(value).map_or(f64::INFINITY, |it| sign * it);
        trials
            .probe(trials.key.clamp(root::golden_section_min(height, three[0].0, three[2].0, 40).0))
    })
}
