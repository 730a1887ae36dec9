//! The person-months that count, and their statistics under any resampling of the people.

use crate::usage::Usage;
use crate::work;

/// The chance left out on each side of an interval.
pub(super) const TAIL: f64 = 0.025;
const RESAMPLES: usize = 1000;
const SEED: u64 = 1;
/// A relative variance, or a relative mean, below this is rounding error.
const ROUNDING_ERROR: f64 = 1e-12;

pub(super) struct Panel {
    /// Oldest first.
    pub(super) months: Vec<PanelMonth>,
    /// For each person, the place in `months` and x/m of each of their months.
    pub(super) people: Vec<Vec<(usize, f64)>>,
}

pub(super) struct PanelMonth {
    /// The month's index in the calendar, so that a gap between months keeps its length.
    pub(super) time: f64,
    pub(super) people: usize,
    pub(super) mean: f64,
}

/// One month of one sample of the people.
#[derive(Clone, Copy, Default)]
pub(super) struct Moments {
    pub(super) count: f64,
    pub(super) mean: f64,
    /// Σ(x/m − 1)², about this sample's own mean.
    squares: f64,
    /// Σ(x/m − 1)³.
    cubes: f64,
}

impl Moments {
    pub(super) fn sd(&self) -> f64 {
        self.mean * (self.squares / (self.count - 1.0)).sqrt()
    }
}

impl Panel {
    pub(super) fn new(usage: &Usage) -> Self {
        let mut panel = Self { months: Vec::new(), people: vec![Vec::new(); usage.people] };
        for month in usage.months.iter().filter(|month| month.in_statistics) {
            let people = month.values.len();
            let mean = month.values.iter().map(|&(_, value)| value).sum::<f64>() / people as f64;
            for &(person, value) in &month.values {
                panel.people[person as usize].push((panel.months.len(), value / mean));
            }
            let time = month.month.map_or(0.0, |month| month.index().into());
            panel.months.push(PanelMonth { time, people, mean });
        }
        panel
    }

    /// How many people have a month that counts.
    pub(super) fn headcount(&self) -> usize {
        self.people.iter().filter(|months| !months.is_empty()).count()
    }

    /// The places of the months that have at least this many people.
    pub(super) fn months_with(&self, people: usize) -> Vec<usize> {
        (0..self.months.len()).filter(|&at| self.months[at].people >= people).collect()
    }

    /// The team as it is.
    pub(super) fn observed(&self) -> Sample<'_> {
        self.with_zeros(0.0)
    }

    /// The team with `zeros` idle people added for each person in a month.
    pub(super) fn with_zeros(&self, zeros: f64) -> Sample<'_> {
        Sample::new(self, vec![1.0; self.people.len()], zeros)
    }

    /// A figure for each of many teams drawn with replacement, each person with all their months,
    /// since one person's months are alike. Every call gives the same teams.
    pub(super) fn resampled<T: Send>(&self, figure: impl Fn(&Sample) -> T + Sync) -> Vec<T> {
        let mut random = fastrand::Rng::with_seed(SEED);
        let size = self.people.len() as u32;
        // The draws come in order from one generator, so any number of cores gives the same teams.
        let draws = (0..RESAMPLES).map(move |_| {
            let mut copies = vec![0.0; self.people.len()];
            for _ in 0..size {
                copies[random.u32(..size) as usize] += 1.0;
            }
            copies
        });
        work::all(draws, |copies| figure(&Sample::new(self, copies, 0.0)))
    }
}

pub(super) struct Sample<'a> {
    panel: &'a Panel,
    /// How often each person was drawn.
    pub(super) copies: Vec<f64>,
    pub(super) months: Vec<Moments>,
}

impl<'a> Sample<'a> {
    fn new(panel: &'a Panel, copies: Vec<f64>, zeros: f64) -> Self {
        // Powers of the distance from the observed mean lose few digits when they are recentred.
        let of_zeros = |month: &PanelMonth| {
            [1.0, -1.0, 1.0, -1.0].map(|power| power * zeros * month.people as f64)
        };
        let mut sums: Vec<_> = panel.months.iter().map(of_zeros).collect();
        for (months, &copies) in drawn(panel, &copies) {
            for &(at, ratio) in months {
                let (sum, distance) = (&mut sums[at], ratio - 1.0);
                sum[0] += copies;
                sum[1] += copies * distance;
                sum[2] += copies * distance * distance;
                sum[3] += copies * distance * distance * distance;
            }
        }
        let recentre = |([count, first, second, third], month): ([f64; 4], &PanelMonth)| {
            let shift = first / count;
            let scale = 1.0 + shift;
            if count == 0.0 || scale < ROUNDING_ERROR {
                return Moments { count, ..Moments::default() };
            }
            let squares = (second - shift * first) / (scale * scale);
            let cubes =
                (third - 3.0 * shift * second + 2.0 * shift * shift * first) / scale.powi(3);
            let (squares, cubes) =
                if squares > ROUNDING_ERROR * count { (squares, cubes) } else { (0.0, 0.0) };
            Moments { count, mean: month.mean * scale, squares, cubes }
        };
        let months = sums.into_iter().zip(&panel.months).map(recentre).collect();
        Self { panel, copies, months }
    }

    /// A sum over the months with any usage; only those have an x/m.
    fn sum(&self, term: impl Fn(&Moments) -> f64) -> f64 {
        self.months.iter().filter(|month| month.mean > 0.0).map(term).sum()
    }

    /// The pooled sd. Each month's own mean is taken out, so growth is never counted as spread.
    fn pooled(&self, squares: impl Fn(&Moments) -> f64) -> Option<f64> {
        let freedom = self.sum(|month| month.count - 1.0);
        (freedom > 0.0).then(|| (self.sum(squares) / freedom).sqrt())
    }

    pub(super) fn latest_mean(&self) -> Option<f64> {
        self.months.last().filter(|month| month.count > 0.0).map(|month| month.mean)
    }

    pub(super) fn sd(&self) -> Option<f64> {
        self.pooled(|month| month.squares * month.mean * month.mean)
    }

    pub(super) fn cv(&self) -> Option<f64> {
        self.pooled(|month| month.squares)
    }

    /// The adjusted Fisher–Pearson skewness of x/m.
    pub(super) fn skew(&self) -> Option<f64> {
        let n = self.sum(|month| month.count);
        let (second, third) =
            (self.sum(|month| month.squares) / n, self.sum(|month| month.cubes) / n);
        // Two people always lie evenly about their mean, which is no evidence of symmetry.
        let can_lean = self.months.iter().any(|month| month.count > 2.0 && month.squares > 0.0);
        can_lean.then(|| third / second.powf(1.5) * (n * (n - 1.0)).sqrt() / (n - 2.0))
    }

    /// The intraclass correlation of x/m, by analysis of variance with unequal groups.
    pub(super) fn persistence(&self) -> Option<f64> {
        let compares = |month: &Moments| month.count > 1.0 && month.mean > 0.0;
        let rescale = |(own, observed): (&Moments, &PanelMonth)| {
            compares(own).then(|| observed.mean / own.mean)
        };
        let scales: Vec<_> = self.months.iter().zip(&self.panel.months).map(rescale).collect();
        let (mut people, mut n, mut squared_sizes, mut between) = (0.0, 0.0, 0.0, 0.0);
        for (months, &copies) in drawn(self.panel, &self.copies) {
            let (mut size, mut sum) = (0.0, 0.0);
            for &(at, ratio) in months {
                if let Some(scale) = scales[at] {
                    size += 1.0;
                    sum += ratio * scale - 1.0;
                }
            }
            if size > 0.0 {
                people += copies;
                n += copies * size;
                squared_sizes += copies * size * size;
                between += copies * sum * sum / size;
            }
        }
        let total = self.sum(|month| month.squares);
        let freedom = n - people - (scales.iter().flatten().count() as f64 - 1.0);
        if total == 0.0 || freedom < 1.0 {
            return None;
        }
        let within = (total - between).max(0.0) / freedom;
        let typical_size = (n - squared_sizes / n) / (people - 1.0);
        let personal = (between / (people - 1.0) - within).max(0.0) / typical_size;
        Some(personal / (personal + within))
    }
}

fn drawn<'a>(
    panel: &'a Panel,
    copies: &'a [f64],
) -> impl Iterator<Item = (&'a Vec<(usize, f64)>, &'a f64)> {
    panel.people.iter().zip(copies).filter(|&(_, &copies)| copies > 0.0)
}

/// The value that this `share` of `values` lies below, interpolated as a spreadsheet does.
pub(super) fn quantile(values: &mut [f64], share: f64) -> Option<f64> {
    values.sort_unstable_by(f64::total_cmp);
    let place = share * values.len().checked_sub(1)? as f64;
    let (below, above) = (values[place.floor() as usize], values[place.ceil() as usize]);
    Some(below + (above - below) * place.fract())
}

/// The middle 95% of resampled `values`, stretched where need be to hold the `estimate`.
pub(super) fn interval(estimate: f64, values: &mut [f64]) -> Option<[f64; 2]> {
    Some([quantile(values, TAIL)?.min(estimate), quantile(values, 1.0 - TAIL)?.max(estimate)])
}
