//! A first look over the whole range of the input.

use super::{Probe, Search};
use crate::analysis::sweep_lines::typical;
use crate::math::root;

/// The scan reaches this many times the present value, and this share of it.
const REACH: f64 = 1e6;

impl Search<'_> {
    /// Probes in rising order, close together near the present value.
    pub(super) fn scan(&self, present: f64) -> Vec<Probe> {
        let (first, growth) = if self.is_coarse { (0.1, 1.7) } else { (0.02, 1.07) };
        let centre = typical(self.key, self.base);
        let rings = std::iter::successors(Some(first), |ring: &f64| Some(ring * growth));
        let ratios = rings.map(f64::exp).take_while(|ratio| *ratio < REACH).chain([REACH]);
        let mut values: Vec<f64> =
            ratios.flat_map(|ratio| [centre / ratio, centre * ratio]).collect();
        if self.key.can_be_negative() {
            values.extend(values.clone().into_iter().map(|value| -value));
        }
        values.extend([present, centre].into_iter().chain(self.key.allows(0.0).then_some(0.0)));
        values.iter_mut().for_each(|value| *value = self.key.clamp(*value));
        values.sort_by(f64::total_cmp);
        values.dedup();

        let mut probes: Vec<Probe> =
            values.into_iter().map(|value| (value, self.result(value))).collect();
        let mut extra: Vec<Probe> =
            probes.windows(2).filter_map(|pair| self.edge(pair[0], pair[1])).collect();
        if !self.is_coarse {
            extra.extend(probes.windows(3).filter_map(|three| self.turn(three)));
        }
        probes.extend(extra);
        probes.sort_by(|a, b| a.0.total_cmp(&b.0));
        probes
    }

    /// The last value with a plan, between one that has one and one that has none.
    fn edge(&self, a: Probe, b: Probe) -> Option<Probe> {
        let (mut inside, mut outside) = match (a.1, b.1) {
            (Some(_), None) => (a, b.0),
            (None, Some(_)) => (b, a.0),
            _ => return None,
        };
        for _ in 0..if self.is_coarse { 6 } else { 45 } {
            let middle = self.key.clamp(inside.0.midpoint(outside));
            match self.result(middle) {
                None => outside = middle,
                result => inside = (middle, result),
            }
        }
        Some(inside)
    }

    /// The top or bottom of a turn that three probes straddle.
    fn turn(&self, three: &[Probe]) -> Option<Probe> {
        let [left, middle, right] = [three[0].1?, three[1].1?, three[2].1?];
        let sign = (left - middle).signum();
        ((left - middle) * (right - middle) > 0.0).then(|| {
            let height =
                |value: f64| self.result(value).map_or(f64::INFINITY, |result| sign * result);
            let (value, _) = root::lowest(height, three[0].0, three[2].0, 40);
            (self.key.clamp(value), self.result(value))
        })
    }
}
