//! A quick estimate of a team's tail, to show a search where the lattice should look.

use super::Demand;
use crate::math::special::{gamma_tail, normal_tail};

/// Below this skew, the total is as good as normal.
const LEAST_SKEW: f64 = 1e-2;

/// The chance that `count` demands, each cut off at `cap`, add up to more than `limit`. The total
/// is taken to be a shifted gamma with the right mean, variance and skew.
pub(super) fn tail(demand: Demand, count: f64, cap: f64, limit: f64) -> f64 {
    if limit >= count * cap {
        return 0.0;
    }
    let (whole, above) = (demand.moments_above::<4>(0.0), demand.moments_above::<4>(cap));
    let at_cap = |k: usize| if above[0] > 0.0 { cap.powi(k as i32) * above[0] } else { 0.0 };
    let [mean, square, cube] = [1, 2, 3].map(|k| whole[k] - above[k] + at_cap(k));
    let variance = (square - mean * mean).max(f64::MIN_POSITIVE);
    let skew = (cube - 3.0 * mean * variance - mean.powi(3)) / (variance.powf(1.5) * count.sqrt());
    let z = (limit - count * mean) / (count * variance).sqrt();
    let shape = 4.0 / (skew * skew);
    let chance = match skew {
        LEAST_SKEW..1e3 => gamma_tail(shape, shape + z * shape.sqrt()),
        _ if (LEAST_SKEW..1e3).contains(&-skew) => {
            1.0 - gamma_tail(shape, shape - z * shape.sqrt())
        }
        _ => normal_tail(z),
    };
    if chance.is_nan() { 1.0 } else { chance }
}
