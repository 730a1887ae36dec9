//! Which point gives the most output. This alone rests on the guesses.

use super::Point;
use crate::model::Parameters;

/// How many places between two points are looked at for a better one.
const PLACES: i64 = 200;

/// The guesses at their values, and then at each corner of their ranges.
pub(super) struct Outputs(Vec<Parameters>);

impl Outputs {
    pub(super) fn new(p: &Parameters) -> Self {
        let corners = if p.ranges.affect_the_plan() { p.corners() } else { Vec::new() };
        Self([p.clone()].into_iter().chain(corners).collect())
    }

    pub(super) fn count(&self) -> usize {
        self.0.len()
    }

    /// Adds a month's output on every path to `sums`. `per_mtok` is what an MTok for each of the team costs.
    pub(super) fn add(&self, team: f64, used: &[f64], per_mtok: f64, sums: &mut [f64]) {
        let tokens =
            Vec::from_iter(used.iter().map(|used| (used / per_mtok, (used / per_mtok).ln())));
        let mut known: Option<((f64, f64), f64)> = None;
        for (guesses, sum) in self.0.iter().zip(sums) {
            // Output is a factor of the team's times one of its tokens', which neighbouring corners share.
            let (beta, friction) = (guesses.token_elasticity, guesses.friction);
            let of_tokens = known.filter(|(those, _)| *those == (beta, friction)).map_or_else(
                || tokens.iter().map(|(tokens, log)| (beta * log - friction * tokens).exp()).sum(),
                |(_, sum)| sum,
            );
            known = Some(((beta, friction), of_tokens));
            *sum += team.powf(guesses.returns_to_scale()) * of_tokens;
        }
    }
}

/// The most output that any point has, under each set of guesses.
fn peaks(points: &[Point]) -> Vec<f64> {
    let count = points.first().map_or(0, |point| point.outputs.len());
    (0..count).map(|at| points.iter().map(|point| point.outputs[at]).fold(0.0, f64::max)).collect()
}

/// The loss at the guesses' values, and the worst over them all.
fn losses(outputs: &[f64], peaks: &[f64]) -> [f64; 2] {
    let all = || outputs.iter().zip(peaks).map(|(output, peak)| 1.0 - output / peak);
    [all().next().unwrap_or(0.0), all().fold(f64::NEG_INFINITY, f64::max)]
}

/// The place of the point whose loss of this `kind` is least.
fn least(points: &[Point], peaks: &[f64], kind: usize) -> Option<usize> {
    let loss = |at: &usize| losses(&points[*at].outputs, peaks)[kind];
    (0..points.len()).filter(|at| loss(at).is_finite()).min_by(|a, b| loss(a).total_cmp(&loss(b)))
}

/// Fills in the losses, and gives the best change and the safest.
pub(super) fn judge(points: &mut [Point]) -> [Option<i64>; 2] {
    let peaks = &peaks(points);
    let has_ranges = peaks.len() > 1;
    for point in &mut *points {
        let [loss, worst] =
            losses(&point.outputs, peaks).map(|it| Some(it).filter(|it| it.is_finite()));
        (point.loss, point.worst_loss) = (loss, worst.filter(|_| has_ranges));
    }
    let [best, safest] = [0, 1].map(|kind| least(points, peaks, kind).map(|at| points[at].change));
    [best, safest.filter(|_| has_ranges)]
}

/// The changes between the points where the best and the safest should lie, going by a parabola
/// through each one and its neighbours.
pub(super) fn worth_trying(points: &[Point]) -> Vec<i64> {
    let peaks = &peaks(points);
    let between = |kind: usize| {
        let first = least(points, peaks, kind)?.saturating_sub(1).min(points.len().checked_sub(3)?);
        let three = &points[first..first + 3];
        let guessed = |change: i64| {
            let weight = |own: &Point| {
                let others = three.iter().filter(|other| other.change != own.change);
                others
                    .map(|other| {
                        (change - other.change) as f64 / (own.change - other.change) as f64
                    })
                    .product::<f64>()
            };
            let output =
                |at: usize| three.iter().map(|point| weight(point) * point.outputs[at]).sum();
            losses(&Vec::from_iter((0..peaks.len()).map(output)), peaks)[kind]
        };
        let (low, width) = (three[0].change, three[2].change - three[0].change);
        (0..=PLACES)
            .map(|at| low + width * at / PLACES)
            .min_by(|a, b| guessed(*a).total_cmp(&guessed(*b)))
    };
    let mut changes: Vec<i64> = (0..2).filter_map(between).collect();
    changes.retain(|change| points.iter().all(|point| point.change != *change));
    changes.dedup();
    changes
}
