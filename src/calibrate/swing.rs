//! How much the whole team's usage moves together from month to month.

use super::panel::{Panel, TAIL};
use super::trend::Timeline;
use crate::math::special::f_quantile;

pub(super) const MIN_MONTHS: usize = 6;
/// Past this, more degrees of freedom hardly move the F distribution.
const AMPLE_FREEDOM: f64 = 1000.0;
/// A variance of logarithms below this is rounding error.
const ROUNDING_ERROR: f64 = 1e-12;
/// Keeps the logarithm finite where a month's usage is all one person's.
const LOWEST_MEAN_WITHOUT: f64 = 0.01;

pub(super) struct Swing {
    pub(super) size: f64,
    pub(super) interval: [f64; 2],
}

/// The scatter of the log monthly means about their trend, less what sampling explains.
///
/// The interval is not from resampling people: every resampled team lives through the same few
/// months, so it would miss the main doubt, which is how typical those months were.
pub(super) fn estimate(panel: &Panel) -> Option<Swing> {
    let months = panel.months_with(2);
    if months.len() < MIN_MONTHS {
        return None;
    }
    let timeline = Timeline::new(panel, &months);
    let log_means: Vec<_> = months.iter().map(|&at| panel.months[at].mean.ln()).collect();
    let scatter = timeline.scatter(&log_means, &log_means);
    let sampling = sampling_scatter(panel, &months, &timeline);
    // The standard deviation of a log-normal factor with mean 1.
    let size = |scatter: f64| match scatter - sampling {
        ..ROUNDING_ERROR => 0.0,
        variance => variance.exp_m1().sqrt(),
    };
    let others = months.iter().map(|&at| panel.months[at].people as f64 - 1.0).sum::<f64>()
        / months.len() as f64;
    let freedom = (timeline.freedom(), (timeline.freedom() * others).min(AMPLE_FREEDOM));
    let interval = [1.0 - TAIL, TAIL].map(|share| size(scatter / f_quantile(share, freedom)));
    interval[1].is_finite().then(|| Swing { size: size(scatter), interval })
}

/// The jackknife estimate of the scatter that people cause by varying independently. It sums, over
/// people, the scatter of their influence on the log means. A steady heavy user adds nothing.
fn sampling_scatter(panel: &Panel, months: &[usize], timeline: &Timeline) -> f64 {
    let own_scatter = |person: &Vec<(usize, f64)>| {
        let mut influence = vec![0.0; months.len()];
        for &(at, ratio) in person {
            if let Ok(place) = months.binary_search(&at) {
                let people = panel.months[at].people as f64;
                let mean_without = ((people - ratio) / (people - 1.0)).max(LOWEST_MEAN_WITHOUT);
                influence[place] = mean_without.ln() * (1.0 - 1.0 / people).sqrt();
            }
        }
        timeline.scatter(&influence, &influence)
    };
    panel.people.iter().map(own_scatter).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calibrate::simulated::{Family, Team, usage_of};

    fn swings(team: Team) -> Vec<Swing> {
        (0..200).map(|seed| estimate(&Panel::new(&team.simulate(seed))).unwrap()).collect()
    }

    #[test]
    fn a_team_that_moves_as_one_has_the_scatter_of_its_means() {
        // From SciPy: linregress of the log levels, and f.ppf with 4 and 8 degrees of freedom.
        let levels = [10.0, 14.0, 11.0, 18.0, 15.0, 22.0];
        let months: Vec<_> =
            levels.iter().map(|level| vec![level * 0.5, *level, level * 1.5]).collect();
        let swing = estimate(&Panel::new(&usage_of(&months))).unwrap();
        for (found, expected) in [swing.size, swing.interval[0], swing.interval[1]]
            .into_iter()
            .zip([0.181_375_536, 0.080_166_334, 0.580_768_936])
        {
            assert!((found - expected).abs() < 1e-6, "{found} for {expected}");
        }
        assert!(estimate(&Panel::new(&usage_of(&months[..5]))).is_none());
    }

    #[test]
    fn a_true_swing_is_recovered_and_its_interval_holds_it() {
        for persistence in [0.0, 0.7] {
            let found = swings(Team {
                people: 100,
                growth: 5.0,
                swing: 0.2,
                persistence,
                ..Team::default()
            });
            let typical =
                (found.iter().map(|swing| swing.size.powi(2)).sum::<f64>() / 200.0).sqrt();
            assert!((typical - 0.2).abs() < 0.015, "{typical}");
            let held = found
                .iter()
                .filter(|swing| swing.interval[0] < 0.2 && 0.2 < swing.interval[1])
                .count();
            assert!(held >= 180, "{held} of 200");
        }
    }

    #[test]
    fn sampling_and_growth_are_seldom_taken_for_a_swing() {
        for (people, family) in [(5, Family::Gamma), (40, Family::Gamma), (40, Family::LogNormal)] {
            let found = swings(Team { people, family, growth: 5.0, ..Team::default() });
            let distinct = found.iter().filter(|swing| swing.interval[0] > 0.0).count();
            assert!(distinct <= 14, "{distinct} of 200 teams of {people}");
        }
    }
}
