//! Fits an axis to a number of cells, so that round values fall on cells' centres.

use super::{Axis, Unit};
use crate::math::round::{step_at_least, tidy};
use crate::text::{number, width};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Across,
    Up,
}

pub(super) struct Ruler {
    /// The value at the centre of the first cell, or its logarithm.
    start: f64,
    per_cell: f64,
    log: bool,
    /// Cells with their labels.
    pub(super) ticks: Vec<(usize, String)>,
}

impl Ruler {
    pub(super) fn new(axis: &Axis, cells: usize, direction: Direction) -> Self {
        let (least, most) = axis.frame;
        let gaps = cells.max(2) as f64 - 1.0;
        let plain = |start: f64, end: f64, log| Self {
            start,
            per_cell: (end - start) / gaps,
            log,
            ticks: Vec::new(),
        };
        if axis.unit == Unit::Relative {
            // The first cell starts at the least value, so that an area stands on the axis, and the
            // last ends just past the most, so that a peak is not cut off.
            let per_cell = (most - least) / (gaps + 0.9);
            return Self { start: least + per_cell / 2.0, per_cell, ..plain(least, most, false) };
        }
        if axis.log && least > 0.0 {
            let ruler = plain(least.ln(), most.ln(), true);
            let powers = least.log10().floor() as i32..=most.log10().ceil() as i32;
            let ticks = |multiples: &[f64]| {
                let values = powers
                    .clone()
                    .flat_map(|power| multiples.iter().map(move |m| m * 10f64.powi(power)));
                ruler.ticks_at(axis, cells, values.collect())
            };
            let sets: [&[f64]; 4] =
                [&[1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 7.0], &[1.0, 2.0, 5.0], &[1.0, 3.0], &[1.0]];
            let ticks = sets
                .into_iter()
                .map(ticks)
                .find(|ticks| ticks.len() > 1 && is_legible(ticks, cells, direction));
            let ticks = ticks.unwrap_or_else(|| ruler.ticks_at(axis, cells, vec![least, most]));
            return Self { ticks, ..ruler };
        }

        let finest = (most - least) / if direction == Direction::Up { 9.0 } else { 12.0 };
        let finest = if matches!(axis.unit, Unit::Whole | Unit::Months(_)) {
            finest.max(1.0)
        } else {
            finest
        };
        let steps = std::iter::successors(Some(step_at_least(finest)), |step| {
            Some(step_at_least(step * 1.5))
        });
        let candidates = steps.take(5).filter_map(|step| {
            let covers = |per_cell: &f64| {
                snapped(least, *per_cell) + gaps * per_cell >= most - 1e-9 * per_cell
            };
            let most_cells = (step * gaps / (most - least) + 1e-9).min(1e4) as usize;
            let per_cell = (1..=most_cells).rev().map(|cells| step / cells as f64).find(covers)?;
            let ruler =
                Self { start: snapped(least, per_cell), per_cell, log: false, ticks: Vec::new() };
            let first = (ruler.start / step - 1e-9).ceil();
            let ticks = ruler.ticks_at(
                axis,
                cells,
                (0..25).map(|at| (first + f64::from(at)) * step).collect(),
            );
            (ticks.len() > 1 && is_legible(&ticks, cells, direction))
                .then_some(Self { ticks, ..ruler })
        });
        // More ticks are worth a little wasted room.
        let cost = |ruler: &Self| ruler.per_cell * (1.0 + 1.5 / ruler.ticks.len() as f64);
        candidates.min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or_else(|| {
            let ruler = plain(least, most, false);
            let step = step_at_least((most - least) / 5.0);
            let values = vec![(least / step).ceil() * step, (most / step).floor() * step];
            Self { ticks: ruler.ticks_at(axis, cells, values), ..ruler }
        })
    }

    fn ticks_at(&self, axis: &Axis, cells: usize, values: Vec<f64>) -> Vec<(usize, String)> {
        let tick = |value: f64| Some((self.cell(value, cells)?, label(axis, tidy(value) + 0.0)));
        // A month past the period would read as part of it.
        let is_real = |value: &f64| !matches!(axis.unit, Unit::Months(_)) || *value <= axis.frame.1;
        values.into_iter().filter(is_real).filter_map(tick).collect()
    }

    /// Where `value` lies, in cells from the start of the first.
    pub(super) fn place(&self, value: f64) -> f64 {
        0.5 + (if self.log { value.ln() } else { value } - self.start) / self.per_cell
    }

    pub(super) fn cell(&self, value: f64, cells: usize) -> Option<usize> {
        let place = self.place(value);
        (place >= 0.0 && place < cells as f64).then_some(place as usize)
    }
}

fn snapped(value: f64, per_cell: f64) -> f64 {
    (value / per_cell + 1e-9).floor() * per_cell
}

fn is_legible(ticks: &[(usize, String)], cells: usize, direction: Direction) -> bool {
    ticks.windows(2).all(|pair| {
        let room = match direction {
            Direction::Across => width(&pair[0].1).max(width(&pair[1].1)) + 3,
            Direction::Up => 1 + usize::from(cells > 7),
        };
        pair[1].0 >= pair[0].0 + room
    })
}

fn label(axis: &Axis, value: f64) -> String {
    let digits = |value: f64| match axis.frame.1.abs() {
        1e15.. => format!("{value:e}"),
        1e4.. => number::compact(value, 9),
        _ => number::trimmed(value, 9),
    };
    match &axis.unit {
        Unit::Percent => format!("{}%", digits(100.0 * value)),
        Unit::Months(Some(first)) => first.plus(value as i32 - 1).in_brief(),
        Unit::Money(currency) => currency.with(value, digits),
        _ => digits(value),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_tick_sits_on_its_value_and_the_frame_is_covered() {
        for frame in [(0.0, 57.0), (24.3, 62.0), (17.51, 17.58), (-3.0, 900.0)] {
            for (cells, direction) in
                (8..120).flat_map(|cells| [(cells, Direction::Up), (cells + 30, Direction::Across)])
            {
                let ruler =
                    Ruler::new(&Axis::exact("", Unit::Plain, frame, false), cells, direction);
                assert!(
                    ruler.ticks.len() >= 2
                        && ruler.cell(frame.0, cells).and(ruler.cell(frame.1, cells)).is_some()
                );
                for (cell, label) in &ruler.ticks {
                    let place = ruler.place(label.replace(',', "").parse().unwrap());
                    assert!(
                        (place - *cell as f64 - 0.5).abs() < 1e-6,
                        "{frame:?} in {cells}: {label}"
                    );
                }
            }
        }
    }
}
