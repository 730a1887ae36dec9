//! The arithmetic of totals: whether some lines add up to another, in every month.

/// A line's figure in each month, oldest first. `None` is an empty cell.
pub(super) type Series = [Option<f64>];

/// How many figures one sheet's searches may look at, since a search can take exponential time.
const MAX_STEPS: usize = 20_000_000;
const MAX_STEPS_A_SEARCH: usize = 500_000;

pub(super) fn add_up<'a>(
    parts: impl IntoIterator<Item = &'a Series>,
    months: usize,
) -> Vec<Option<f64>> {
    let mut sum = vec![Some(0.0); months];
    for part in parts {
        for (sum, figure) in sum.iter_mut().zip(part) {
            *sum = sum.map(|sum| sum + figure.unwrap_or(0.0));
        }
    }
    sum
}

pub(super) fn size(series: &Series) -> f64 {
    series.iter().flatten().sum()
}

/// How far a total may be from its parts because each was rounded for display.
pub(super) fn slack(total: f64, parts: usize) -> f64 {
    let step = if total.fract() == 0.0 { 1.0 } else { 0.01 };
    (step * (parts + 1) as f64 / 2.0).min(0.002 * total.abs()) + 0.005
}

/// The months in which a stated total is not the sum of so many parts. An empty cell states nothing.
pub(super) fn differences(total: &Series, sum: &Series, parts: usize) -> Vec<usize> {
    let differs = |&month: &usize| {
        total[month].is_some_and(|it| (it - sum[month].unwrap_or(0.0)).abs() > slack(it, parts))
    };
    (0..total.len()).filter(differs).collect()
}

/// Whether each month of `running` adds that of `base`. It may start again, as in a new year.
pub(super) fn is_running_sum(running: &Series, base: &Series) -> bool {
    let mut has_added = false;
    for month in 1..running.len() {
        let (Some(before), Some(now)) = (running[month - 1], running[month]) else { continue };
        let step = base[month].unwrap_or(0.0);
        let adds = (now - before - step).abs() <= slack(now, 2);
        if !adds && (now - step).abs() > slack(now, 2) {
            return false;
        }
        has_added |= adds && before != 0.0 && step != 0.0;
    }
    has_added
}

pub(super) struct Search {
    steps_left: usize,
}

impl Search {
    pub(super) fn new() -> Self {
        Self { steps_left: MAX_STEPS }
    }

    /// The places of some `parts` that add up to `total`. Earlier parts are preferred.
    pub(super) fn parts_of(&mut self, total: &Series, parts: &[&Series]) -> Option<Vec<usize>> {
        let stated =
            Vec::from_iter((0..total.len()).filter_map(|month| Some((month, total[month]?))));
        self.steps_left = self.steps_left.checked_sub(parts.len() * stated.len())?;
        if stated.iter().all(|&(_, figure)| figure == 0.0) {
            return None;
        }
        // The least and the most that the parts from each place on can add, in each month.
        let mut reach = vec![vec![(0.0, 0.0); total.len()]; parts.len() + 1];
        for (at, part) in parts.iter().enumerate().rev() {
            for &(month, _) in &stated {
                let ((least, most), figure) = (reach[at + 1][month], part[month].unwrap_or(0.0));
                reach[at][month] = (least + figure.min(0.0), most + figure.max(0.0));
            }
        }
        let (mut chosen, mut next, mut sum) = (Vec::new(), 0, vec![0.0; total.len()]);
        for _ in 0..MAX_STEPS_A_SEARCH / stated.len() {
            self.steps_left = self.steps_left.checked_sub(stated.len())?;
            let count = chosen.len() + parts.len() - next;
            let is_in_reach = stated.iter().all(|&(month, figure)| {
                let ((least, most), slack) = (reach[next][month], slack(figure, count));
                (least - slack..=most + slack).contains(&(figure - sum[month]))
            });
            let sign = match is_in_reach {
                true if next == parts.len() => return Some(chosen),
                true => {
                    chosen.push(next);
                    1.0
                }
                false => {
                    next = chosen.pop()?;
                    -1.0
                }
            };
            for &(month, _) in &stated {
                sum[month] += sign * parts[next][month].unwrap_or(0.0);
            }
            next += 1;
        }
        None
    }
}
