//! The fixed draws that every forecast shares, so that the same inputs give the same answer and a
//! small edit moves it smoothly.

use std::sync::{LazyLock, OnceLock};

use crate::math::special::normal_upper_quantile;

/// Two Fibonacci numbers: a lattice of that many points with that stride covers a square evenly.
pub(super) const PATHS: usize = 6765;
const STRIDE: usize = 4181;
/// How many of a month's heaviest people are drawn one by one.
pub(super) const HEAVIEST: usize = 6;
/// The months in the longest budget period.
const MOST_MONTHS: usize = 60;

/// The middle of each of `PATHS` equally likely slices of a standard normal, lowest first.
static NORMALS: LazyLock<Vec<f64>> =
    LazyLock::new(|| (0..PATHS).map(|at| -normal_upper_quantile(slice(at))).collect());
static MONTHS: [OnceLock<Vec<MonthDraw>>; MOST_MONTHS] = [const { OnceLock::new() }; MOST_MONTHS];

fn slice(at: usize) -> f64 {
    (at as f64 + 0.5) / PATHS as f64
}

/// Each path's normal draws for its growth and its level, which matter most and so are on the lattice.
pub(super) fn growth_and_level() -> impl Iterator<Item = (f64, f64)> {
    (0..PATHS).map(|path| (NORMALS[path], NORMALS[path * STRIDE % PATHS]))
}

pub(super) struct MonthDraw {
    /// `swing`, `jump` and `others` are standard normal draws.
    pub(super) swing: f64,
    pub(super) jump: f64,
    pub(super) others: f64,
    /// Exponential draws: the gaps from the top down to each of the heaviest people.
    pub(super) gaps: [f64; HEAVIEST],
}

/// Each path's draws for this place in the period. Every column holds each slice once.
pub(super) fn month(place: usize) -> &'static [MonthDraw] {
    MONTHS[place].get_or_init(|| {
        let mut random = fastrand::Rng::with_seed(place as u64).fork();
        let mut shuffled = || {
            let mut order: Vec<usize> = (0..PATHS).collect();
            random.shuffle(&mut order);
            order
        };
        let (swings, others) = (shuffled(), shuffled());
        let gaps: [Vec<usize>; HEAVIEST] = std::array::from_fn(|_| shuffled());
        let jumps = shuffled();
        let draw = |path: usize| MonthDraw {
            swing: NORMALS[swings[path]],
            jump: NORMALS[jumps[path]],
            others: NORMALS[others[path]],
            gaps: std::array::from_fn(|rank| -slice(gaps[rank][path]).ln()),
        };
        (0..PATHS).map(draw).collect()
    })
}
