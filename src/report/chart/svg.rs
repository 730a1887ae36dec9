//! Draws a chart as SVG. Dashes and shapes tell its series apart, so it prints in grey.

use maud::{Markup, html};

use super::ruler::{Direction, Ruler, Tick};
use super::{Chart, Fill, Point, Series, Shape, Stroke};
use crate::report::Tone;

/// The plot, in pixels, and in the cells by which the rulers choose their ticks.
const PLOT: Point = (580.0, 190.0);
const CELLS: (usize, usize) = (73, 13);
const LEFT: f64 = 64.0;
const TOP: f64 = 26.0;
const SIZE: Point = (LEFT + PLOT.0 + 24.0, TOP + PLOT.1 + 42.0);
/// A point further out than this is drawn here, which is still well out of sight.
const FAR: f64 = 1e5;
const INK: &str = "#1a1a1a";
const FAINT: &str = "#666";
const SHADE: &str = "#dbe3ee";
const SERIES: [&str; 4] = ["#14417b", "#a85400", "#1d6b45", "#6a3d8f"];

struct Plot {
    x: Ruler,
    y: Ruler,
}

impl Plot {
    fn place(&self, (x, y): Point) -> Point {
        let across = self.x.place(x) * PLOT.0 / CELLS.0 as f64;
        let down = PLOT.1 - self.y.place(y) * PLOT.1 / CELLS.1 as f64;
        (rounded(across.clamp(-FAR, FAR)), rounded(down.clamp(-FAR, FAR)))
    }

    /// A point that is not finite breaks the path.
    fn path(&self, points: impl Iterator<Item = Point>) -> String {
        let (mut path, mut is_broken) = (String::new(), true);
        for point in points {
            let (x, y) = self.place(point);
            let is_finite = (point.0 + point.1 + x + y).is_finite();
            if is_finite {
                path += &format!("{}{x} {y}", if is_broken { 'M' } else { 'L' });
            }
            is_broken = !is_finite;
        }
        path
    }
}

fn rounded(pixels: f64) -> f64 {
    (pixels * 10.0).round() / 10.0
}

fn colour(tone: Tone) -> &'static str {
    match tone {
        Tone::Series(at) => SERIES[at % SERIES.len()],
        Tone::Bad => "#a31515",
        Tone::Dim => FAINT,
        _ => INK,
    }
}

fn line(path: &str, tone: Tone, stroke: Stroke) -> Markup {
    let dashes = match stroke {
        Stroke::Solid => None,
        Stroke::Dashed => Some("7 4"),
        Stroke::Dotted => Some("2 3"),
        Stroke::DashDot => Some("9 3 2 3"),
    };
    html! { path d=(path) fill="none" stroke=(colour(tone)) stroke-width="2" stroke-dasharray=[dashes] {} }
}

fn filled(path: &str, tone: Tone, fill: Fill) -> Markup {
    match fill {
        Fill::Light => html! { path d=(path) fill=(SHADE) {} },
        Fill::Solid => html! { path d=(path) fill=(colour(tone)) opacity="0.6" {} },
    }
}

fn marker((x, y): Point, symbol: char, tone: Tone) -> Markup {
    html! { text.marker x=(x) y=(y) fill=(colour(tone)) { (symbol) } }
}

impl Chart {
    pub(in crate::report) fn svg(&self) -> Markup {
        let plot = Plot {
            x: Ruler::new(&self.x, CELLS.0, Direction::Across),
            y: Ruler::new(&self.y, CELLS.1, Direction::Up),
        };
        let across = |value: f64| rounded(LEFT + plot.place((value, 1.0)).0);
        let down = |value: f64| rounded(TOP + plot.place((1.0, value)).1);
        let bottom = TOP + PLOT.1;
        html! {
            figure {
                svg.chart role="img" aria-label={ "Chart of " (self.y.title) } viewBox={ "0 0 " (SIZE.0) " " (SIZE.1) } {
                    text.title x="0" y="13" { (self.y.title) }
                    @for Tick { value, label, .. } in &plot.y.ticks {
                        path d={ "M" (LEFT) " " (down(*value)) "h" (PLOT.0) } stroke="#e4e4e4" {}
                        text x=(LEFT - 6.0) y=(down(*value) + 4.0) text-anchor="end" { (label) }
                    }
                    @for Tick { value, label, .. } in &plot.x.ticks {
                        path d={ "M" (across(*value)) " " (bottom) "v4" } stroke=(FAINT) {}
                        text x=(across(*value)) y=(bottom + 17.0) text-anchor="middle" { (label) }
                    }
                    path d={ "M" (LEFT) " " (TOP) "V" (bottom) "h" (PLOT.0) } fill="none" stroke=(FAINT) {}
                    text.title x=(LEFT + PLOT.0 / 2.0) y=(bottom + 35.0) text-anchor="middle" { (self.x.title) }
                    // An inner picture cuts off whatever leaves the plot.
                    svg x=(LEFT) y=(TOP) width=(PLOT.0) height=(PLOT.1) {
                        @for series in &self.series { (series.svg(&plot)) }
                    }
                }
                figcaption { @for series in self.series.iter().rev() { (series.legend_entry()) } }
            }
        }
    }
}

impl Series {
    fn svg(&self, plot: &Plot) -> Markup {
        let ink = colour(self.tone);
        match &self.shape {
            Shape::Line(points, stroke) => {
                line(&plot.path(points.iter().copied()), self.tone, *stroke)
            }
            Shape::Filled(outline, fill) => {
                filled(&plot.path(outline.iter().copied()), self.tone, *fill)
            }
            Shape::Marker(point, _) if !(point.0 + point.1).is_finite() => html! {},
            Shape::Marker(point, symbol) => marker(plot.place(*point), *symbol, self.tone),
            Shape::Level(value) => {
                let y = plot.place((1.0, *value)).1;
                html! {
                    path d={ "M0 " (y) "h" (PLOT.0) } stroke=(ink) {}
                    text x="6" y=(if y < 16.0 { y + 14.0 } else { y - 5.0 }) { (self.name) }
                }
            }
            Shape::Upright(value) => {
                let x = plot.place((*value, 1.0)).0;
                let (shift, anchor) = if x > PLOT.0 / 2.0 { (-5.0, "end") } else { (5.0, "start") };
                html! {
                    path d={ "M" (x) " 0v" (PLOT.1) } stroke=(ink) {}
                    text x=(x + shift) y="12" text-anchor=(anchor) { (self.name) }
                }
            }
        }
    }

    fn legend_entry(&self) -> Markup {
        let sample = match self.shape {
            _ if self.name.is_empty() => return html! {},
            Shape::Line(_, stroke) => line("M0 7h26", self.tone, stroke),
            Shape::Filled(_, fill) => filled("M6 1h20v12H6z", self.tone, fill),
            Shape::Marker(_, symbol) => marker((18.0, 7.0), symbol, self.tone),
            Shape::Level(_) | Shape::Upright(_) => return html! {},
        };
        html! { span { svg width="26" height="14" aria-hidden="true" { (sample) } " " (self.name) } }
    }
}
