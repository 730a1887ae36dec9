//! The one chart widget: lines, areas, rules and markers between two titled axes.

mod canvas;
mod cell;
mod ruler;
mod svg;
mod widget;

use super::Tone;
use crate::calendar::YearMonth;
use crate::text::Units;
use crate::text::number::Currency;
pub(super) use widget::ChartWidget;

pub(crate) type Span = (f64, f64);
pub(crate) type Point = (f64, f64);

#[derive(Clone, Debug)]
pub(crate) struct Chart {
    pub(crate) x: Axis,
    pub(crate) y: Axis,
    /// Later ones are drawn over earlier ones.
    pub(crate) series: Vec<Series>,
    /// For the upper chart of a stack.
    pub(crate) hides_x_labels: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Axis {
    title: String,
    unit: Unit,
    log: bool,
    /// What is shown, at the least.
    frame: Span,
    /// What an earlier frame must hold to be kept. `None` for a frame that is never kept.
    essential: Option<Span>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Unit {
    Plain,
    Whole,
    Percent,
    Money(Currency),
    /// Counted from 1, which is this month if it is known.
    Months(Option<YearMonth>),
    /// Only the shape matters, so there are no ticks.
    Relative,
}

#[derive(Clone, Debug)]
pub(crate) struct Series {
    /// Empty to keep it out of the legend.
    name: String,
    tone: Tone,
    shape: Shape,
}

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    /// A point that is not finite breaks the line.
    Line(Vec<Point>, Stroke),
    /// The inside of this outline, which hides earlier fills and lies under every line.
    Filled(Vec<Point>, Fill),
    Marker(Point, char),
    /// Rules are named in place, where there is room.
    Level(f64),
    Upright(f64),
}

/// Patterns that tell fills apart without colour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fill {
    /// Lines and labels can be read on it.
    Light,
    Solid,
}

impl Shape {
    /// Filled from `curve` down to an axis that starts at zero.
    pub(crate) fn area(curve: &[Point], fill: Fill) -> Self {
        // The plot starts a little below zero, so the area must reach further.
        let floor = -span_of(curve.iter().map(|point| point.1)).1;
        let feet = [curve.last(), curve.first()].into_iter().flatten().map(|it| (it.0, floor));
        Self::Filled(curve.iter().copied().chain(feet).collect(), fill)
    }

    pub(crate) fn band(lower: &[Point], upper: &[Point]) -> Self {
        Self::Filled(lower.iter().chain(upper.iter().rev()).copied().collect(), Fill::Light)
    }
}

impl Unit {
    fn is_whole(&self) -> bool {
        matches!(self, Self::Whole | Self::Months(_))
    }

    pub(crate) fn of_tokens(units: &Units) -> Self {
        if units.are_money() { Self::Money(units.money.clone()) } else { Self::Plain }
    }
}

/// Patterns that tell lines apart without colour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stroke {
    Solid,
    Dashed,
    Dotted,
    DashDot,
}

impl Stroke {
    pub(crate) fn nth(at: usize) -> Self {
        [Self::Solid, Self::Dashed, Self::Dotted, Self::DashDot][at % 4]
    }
}

/// An axis that an edit outgrows gains this share of spare room, so the next edits stay in frame.
const SPARE_SHARE: f64 = 0.08;
/// An axis spans at least this share of its values, so that a tiny change is not drawn as a cliff.
const LEAST_SPAN: f64 = 0.02;
/// An earlier frame is kept while the new one would be between these multiples of its size.
const SIMILAR_SIZE: std::ops::Range<f64> = 0.75..1.5;

impl Axis {
    /// An axis over exactly this span.
    pub(crate) fn exact(title: impl Into<String>, unit: Unit, frame: Span, log: bool) -> Self {
        Self { title: title.into(), unit, log, frame: with_width(frame), essential: None }
    }

    /// An axis that shows `wanted`, and holds still for as long as `essential` stays in sight.
    pub(crate) fn steady(
        title: impl Into<String>,
        unit: Unit,
        wanted: Span,
        essential: Span,
    ) -> Self {
        Self { essential: Some(essential), ..Self::exact(title, unit, wanted, false) }
    }

    /// A steady axis that keeps all of `values` in sight.
    pub(crate) fn holding(
        title: impl Into<String>,
        unit: Unit,
        values: impl Iterator<Item = f64>,
    ) -> Self {
        let all = span_of(values);
        let spare = (LEAST_SPAN * all.1.abs() - (all.1 - all.0)).max(0.0) / 2.0;
        Self::steady(title, unit, (all.0 - spare, all.1 + spare), all)
    }

    fn hold_still(&mut self, earlier: &Self) {
        let Some((least, most)) = self.essential else { return };
        let growth = (self.frame.1 - self.frame.0) / (earlier.frame.1 - earlier.frame.0);
        if self.title != earlier.title || !SIMILAR_SIZE.contains(&growth) {
            return;
        }
        let (is_below, is_above) = (least < earlier.frame.0, most > earlier.frame.1);
        let spare = SPARE_SHARE * (self.frame.1 - self.frame.0);
        if is_below {
            let floor = if self.frame.0 >= 0.0 { 0.0 } else { f64::MIN };
            self.frame.0 = (self.frame.0 - spare).max(floor);
        }
        if is_above {
            self.frame.1 += spare;
        }
        if !is_below && !is_above {
            self.frame = earlier.frame;
        }
    }
}

/// The least and the most of the finite `values`.
pub(crate) fn span_of(values: impl Iterator<Item = f64>) -> Span {
    let spans = values.filter(|value| value.is_finite()).map(|value| (value, value));
    spans.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0.0, 1.0))
}

fn with_width((least, most): Span) -> Span {
    let width = most - least;
    match width {
        _ if !(width.is_finite() && most.abs() < 1e300) => (0.0, 1.0),
        _ if width > 1e-9 * most.abs() && width > 1e-290 => (least, most),
        _ if most.abs() > 1e-280 => (most - 0.05 * most.abs(), most + 0.05 * most.abs()),
        _ => (0.0, 1.0),
    }
}

impl Chart {
    pub(crate) fn new(x: Axis, y: Axis) -> Self {
        Self { x, y, series: Vec::new(), hides_x_labels: false }
    }

    pub(crate) fn add(&mut self, name: impl Into<String>, tone: Tone, shape: Shape) {
        self.series.push(Series { name: name.into(), tone, shape });
    }

    /// Where each line has a colour of its own, dashes only make it harder to follow.
    fn in_solid_lines(mut self) -> Self {
        for series in &mut self.series {
            if let (Shape::Line(_, stroke), Tone::Series(_)) = (&mut series.shape, series.tone) {
                *stroke = Stroke::Solid;
            }
        }
        self
    }

    pub(crate) fn has_cursor(&self) -> bool {
        self.series.iter().any(|series| series.tone == Tone::Selected)
    }

    pub(crate) fn without_series(&self) -> Self {
        Self::new(self.x.clone(), self.y.clone())
    }

    /// Keeps an earlier chart's axes where they still serve, so that an edit moves the curve.
    pub(crate) fn hold_still(&mut self, earlier: &Self) {
        self.x.hold_still(&earlier.x);
        self.y.hold_still(&earlier.y);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_axis_holds_still_for_a_nudge_but_is_never_half_empty() {
        let after = |earlier: &Axis, most: f64| {
            let mut axis = Axis::holding("", Unit::Plain, [0.0, most].into_iter());
            axis.hold_still(earlier);
            axis
        };
        let first = Axis::holding("", Unit::Plain, [0.0, 100.0].into_iter());
        assert_eq!(after(&first, 90.0).frame, (0.0, 100.0));
        assert_eq!(after(&first, 60.0).frame, (0.0, 60.0));
        let outgrown = after(&first, 101.0);
        assert_eq!(after(&outgrown, 105.0).frame, outgrown.frame);
    }
}
