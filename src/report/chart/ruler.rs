//! Fits an axis to a number of cells, and chooses its ticks.

use super::{Axis, Unit};
use crate::math::round::tidy;
use crate::text::{number, width};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Across,
    Up,
}

/// The steps between ticks, each with how much empty plot a rounder step is worth.
const STEPS: [(f64, f64); 9] = [
    (1.0, 1.0),
    (1.5, 1.12),
    (2.0, 1.0),
    (2.5, 1.04),
    (3.0, 1.12),
    (4.0, 1.07),
    (5.0, 1.0),
    (6.0, 1.2),
    (8.0, 1.14),
];
const LOG_MULTIPLES: [&[f64]; 4] =
    [&[1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 7.0], &[1.0, 2.0, 5.0], &[1.0, 3.0], &[1.0]];
const MOST_TICKS: f64 = 12.0;

pub(super) struct Ruler {
    /// The value at the centre of the first cell, or its logarithm.
    start: f64,
    per_cell: f64,
    log: bool,
    pub(super) ticks: Vec<Tick>,
}

pub(super) struct Tick {
    pub(super) value: f64,
    pub(super) cell: usize,
    pub(super) label: String,
}

impl Ruler {
    pub(super) fn new(axis: &Axis, cells: usize, direction: Direction) -> Self {
        let (least, most) = axis.frame;
        if axis.unit == Unit::Relative {
            // The first cell starts at the least value, so that an area stands on the axis, and the
            // last ends just past the most, so that a peak is not cut off.
            let per_cell = (most - least) / (cells.max(2) as f64 - 0.1);
            return Self { start: least + per_cell / 2.0, per_cell, log: false, ticks: Vec::new() };
        }
        let log = axis.log && least > 0.0;
        let snapped = direction == Direction::Up && !log;
        let on_rows = snapped.then(|| Self::on_rows(axis, cells)).flatten();
        on_rows.unwrap_or_else(|| Self::end_to_end(axis, cells, direction, log))
    }

    /// Spans the frame exactly. Each tick is in the cell that holds its value.
    fn end_to_end(axis: &Axis, cells: usize, direction: Direction, log: bool) -> Self {
        let (least, most) = axis.frame;
        let (start, end) = if log { (least.ln(), most.ln()) } else { (least, most) };
        let per_cell = (end - start) / (cells.max(2) as f64 - 1.0);
        let ruler = Self { start, per_cell, log, ticks: Vec::new() };
        let choices: Vec<Vec<f64>> = if log {
            let powers = least.log10().floor() as i32..=most.log10().ceil() as i32;
            let values = |multiples: &[f64]| {
                powers
                    .clone()
                    .flat_map(|it| multiples.iter().map(move |m| m * 10f64.powi(it)))
                    .collect()
            };
            LOG_MULTIPLES.map(values).into()
        } else {
            // The roundest steps first, though three months are as round as five.
            let mut steps = steps(axis);
            if !matches!(axis.unit, Unit::Months(_)) {
                steps.sort_by(|a, b| a.1.total_cmp(&b.1));
            }
            steps.into_iter().map(|(step, _)| multiples(step, least)).collect()
        };
        let choices = choices.into_iter().map(|values| ruler.ticks_at(axis, cells, values));
        let legible = choices.filter(|ticks| is_legible(ticks, cells, direction));
        let ticks = legible.min_by_key(|ticks| ticks.len() < 3);
        let ends = || match axis.unit.is_whole() {
            true => vec![least.ceil(), most.floor()],
            false => vec![number::round_to(least, 3), number::round_to(most, 3)],
        };
        Self { ticks: ticks.unwrap_or_else(|| ruler.ticks_at(axis, cells, ends())), ..ruler }
    }

    /// A row is too tall for a label to be only near its value, so each tick is at the centre of
    /// one. Of the scales that allow that, this takes the one that leaves the least plot empty.
    fn on_rows(axis: &Axis, rows: usize) -> Option<Self> {
        let (least, most) = axis.frame;
        let with_step = |(step, penalty): (f64, f64)| {
            let most_rows = (step * rows as f64 / (most - least)).min(1e4) as usize;
            let scale = |rows_per_step: usize| {
                let per_cell = step / rows_per_step as f64;
                let start = (least / per_cell + 0.49).floor() * per_cell;
                Self { start, per_cell, log: false, ticks: Vec::new() }
            };
            let ruler =
                (1..=most_rows).rev().map(scale).find(|it| it.cell(most, rows).is_some())?;
            let ticks = ruler.bare_ticks(axis, rows, multiples(step, ruler.start));
            // More ticks are worth a little empty plot.
            let cost = penalty * ruler.per_cell * (1.0 + 1.0 / (ticks.len() as f64).powf(1.5));
            is_legible(&ticks, rows, Direction::Up).then_some((cost, Self { ticks, ..ruler }))
        };
        let rulers = steps(axis).into_iter().filter_map(with_step);
        let (_, ruler) = rulers.min_by(|a, b| a.0.total_cmp(&b.0))?;
        // Labels are slow to write, and up the side they have no say in the choice.
        Some(Self { ticks: labelled(axis, ruler.ticks), ..ruler })
    }

    fn ticks_at(&self, axis: &Axis, cells: usize, values: Vec<f64>) -> Vec<Tick> {
        labelled(axis, self.bare_ticks(axis, cells, values))
    }

    fn bare_ticks(&self, axis: &Axis, cells: usize, values: Vec<f64>) -> Vec<Tick> {
        let tick =
            |value: f64| Some(Tick { value, cell: self.cell(value, cells)?, label: String::new() });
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

/// The steps that suit the axis, finest first, each with its penalty.
fn steps(axis: &Axis) -> Vec<(f64, f64)> {
    let span = axis.frame.1 - axis.frame.0;
    let is_whole = axis.unit.is_whole();
    let finest = (span / MOST_TICKS).max(if is_whole { 1.0 } else { 0.0 });
    let power = 10f64.powf(finest.log10().floor());
    [power, 10.0 * power, 100.0 * power]
        .into_iter()
        .flat_map(|power| STEPS.map(|(step, penalty)| (step * power, penalty)))
        .filter(|(step, _)| (finest..=span).contains(step) && (!is_whole || step.fract() == 0.0))
        .collect()
}

/// More multiples of `step` than an axis can hold, from `least` up.
fn multiples(step: f64, least: f64) -> Vec<f64> {
    let first = (least / step - 1e-9).ceil();
    (0..25).map(|at| (first + f64::from(at)) * step).collect()
}

fn is_legible(ticks: &[Tick], cells: usize, direction: Direction) -> bool {
    let are_apart = |pair: &[Tick]| {
        let room = match direction {
            Direction::Across => width(&pair[0].label).max(width(&pair[1].label)) + 3,
            Direction::Up => 1 + usize::from(cells > 7),
        };
        pair[1].cell >= pair[0].cell + room
    };
    ticks.len() > 1 && ticks.windows(2).all(are_apart)
}

fn labelled(axis: &Axis, mut ticks: Vec<Tick>) -> Vec<Tick> {
    ticks.iter_mut().for_each(|tick| tick.label = label(axis, tidy(tick.value) + 0.0));
    ticks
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
                let leeway = if direction == Direction::Up { 1e-6 } else { 0.5 + 1e-6 };
                for Tick { cell, label, .. } in &ruler.ticks {
                    let place = ruler.place(label.replace(',', "").parse().unwrap());
                    assert!(
                        (place - *cell as f64 - 0.5).abs() < leeway,
                        "{frame:?} in {cells}: {label}"
                    );
                }
            }
        }
    }

    #[test]
    fn the_data_takes_most_of_the_rows() {
        let from_zero = (10..100).map(|most| (0.0, f64::from(most) * 1.01e5));
        for frame in from_zero.chain([(34.5, 44.4), (17.3, 83.8), (-3.0, 900.0)]) {
            for rows in 10..40 {
                let ruler =
                    Ruler::new(&Axis::exact("", Unit::Plain, frame, false), rows, Direction::Up);
                let taken = ruler.place(frame.1) - ruler.place(frame.0);
                assert!(taken > 0.75 * (rows - 1) as f64, "{frame:?} takes {taken} of {rows}");
            }
        }
    }
}
