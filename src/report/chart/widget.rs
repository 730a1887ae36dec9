//! Draws a chart, for the explorer and for the commands: legend, plot, axis and labels.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::widgets::Widget;

use super::canvas::Canvas;
use super::ruler::{Direction, Ruler, Tick};
use super::{Chart, Point, Series, Shape};
use crate::report::{Line, Room, Theme, Tone};
use crate::text::{fit, pad_left, width};

/// From this height on, the horizontal axis has a line to itself for its title.
const TALL: usize = 20;
/// The outline of a fill's sample in the legend, whose edges lie outside its one cell.
const SWATCH: [Point; 4] = [(0.0, -1.0), (0.0, 2.0), (1.0, 2.0), (1.0, -1.0)];

/// A chart whose plot takes the rows that its legend and its axis leave.
pub(in crate::report) struct ChartWidget<'a> {
    pub(in crate::report) chart: &'a Chart,
    pub(in crate::report) room: Room,
    /// The width of the vertical axis's labels.
    pub(in crate::report) margin: usize,
    pub(in crate::report) theme: Theme,
}

impl Widget for ChartWidget<'_> {
    fn render(self, area: Rect, buffer: &mut Buffer) {
        let Self { chart, room, margin, theme } = self;
        let solid = theme.has_colour.then(|| chart.clone().in_solid_lines());
        let chart = solid.as_ref().unwrap_or(chart);
        let columns = room.width.saturating_sub(margin + 2).max(2);
        let x = Ruler::new(&chart.x, columns, Direction::Across);
        let (legend, bottom) =
            (chart.legend(room, theme.has_colour), chart.bottom(room, &x, margin, columns));
        let heights = [
            Constraint::Length(legend.len() as u16),
            Constraint::Fill(1),
            Constraint::Length(bottom.len() as u16),
        ];
        let areas: [Rect; 3] = Layout::vertical(heights).areas(area);
        let plot = chart.plot(&x, (columns, areas[1].height.into()), margin, theme);
        for (lines, area) in [legend, plot, bottom].into_iter().zip(areas) {
            theme.paragraph(lines, area.width).render(area, buffer);
        }
    }
}

impl Chart {
    /// The rows that the chart needs besides its plot.
    pub(in crate::report) fn chrome_rows(&self, room: Room) -> usize {
        let below = if self.hides_x_labels { 1 } else { 2 + usize::from(has_title_row(room)) };
        self.legend(room, false).len() + below
    }

    /// The width of the vertical axis's labels.
    pub(in crate::report) fn margin(&self, rows: usize) -> usize {
        let ticks = Ruler::new(&self.y, rows, Direction::Up).ticks;
        ticks.iter().map(|tick| width(&tick.label)).max().unwrap_or(0).max(3)
    }

    /// The chart as plain text, with a plot of this many `rows`.
    pub(in crate::report) fn text(&self, room: Room, rows: usize) -> Vec<Line> {
        let area = Rect::new(0, 0, room.width as u16, (rows + self.chrome_rows(room)) as u16);
        let theme = Theme { glyphs: room.glyphs, has_colour: false };
        let mut buffer = Buffer::empty(area);
        ChartWidget { chart: self, room, margin: self.margin(rows), theme }
            .render(area, &mut buffer);
        (0..area.height).map(|y| row_text(&buffer, y).into()).collect()
    }

    fn plot(
        &self,
        x: &Ruler,
        (columns, rows): (usize, usize),
        margin: usize,
        theme: Theme,
    ) -> Vec<Line> {
        let y = Ruler::new(&self.y, rows, Direction::Up);
        let mut canvas = Canvas::new(columns, rows, theme.glyphs);
        self.series.iter().for_each(|series| series.draw(&mut canvas, x, &y));
        self.series.iter().for_each(|series| series.name_in_place(&mut canvas, x, &y));

        let mut lines = Vec::new();
        for row in (0..rows).rev() {
            let tick = y.ticks.iter().find(|tick| tick.cell == row);
            let label = pad_left(tick.map_or("", |tick| &tick.label), margin);
            let axis = if tick.is_some() { "┤" } else { "│" };
            lines.push(
                Line::from(label).and(axis, Tone::Dim).then(canvas.row(row, theme.has_colour)),
            );
        }
        lines
    }

    /// The vertical axis's title, then a sample of each named series.
    fn legend(&self, room: Room, has_colour: bool) -> Vec<Line> {
        let entry = |series: &Series| {
            let mut sample = Canvas::new(
                if matches!(series.shape, Shape::Line(..)) { 4 } else { 1 },
                1,
                room.glyphs,
            );
            let across = [(0.0, 0.6), (4.0, 0.6)];
            match series.shape {
                _ if series.name.is_empty() => return None,
                Shape::Line(_, stroke) => sample.line(&across, stroke, series.tone),
                Shape::Filled(_, fill) => sample.fill(&SWATCH, fill, series.tone),
                Shape::Marker(_, symbol) => sample.symbol(across[0], symbol, series.tone),
                Shape::Level(_) | Shape::Upright(_) => return None,
            }
            Some(sample.row(0, has_colour).and(format!(" {}", fit(&series.name, 36)), Tone::Plain))
        };
        let title = Line::new(&self.y.title, Tone::Strong);
        let items = [title].into_iter().chain(self.series.iter().rev().filter_map(entry));
        Line::flow(items.map(|item| room.glyphs.adapt_line(item)), room.width)
    }

    fn bottom(&self, room: Room, x: &Ruler, margin: usize, columns: usize) -> Vec<Line> {
        let is_tick = |column: usize| x.ticks.iter().any(|tick| tick.cell == column);
        let rule = |columns: usize| {
            let marks: String =
                (0..columns).map(|column| if is_tick(column) { '┬' } else { '─' }).collect();
            Line::new(format!("{}└{marks}", " ".repeat(margin)), Tone::Dim)
        };
        if self.hides_x_labels {
            return vec![rule(columns)];
        }
        let mut labels = String::new();
        for Tick { cell, label, .. } in &x.ticks {
            let label = room.glyphs.adapt(label);
            let start = (margin + 1 + cell)
                .saturating_sub(width(&label) / 2)
                .min(room.width.saturating_sub(width(&label)));
            if labels.is_empty() || start > width(&labels) {
                labels = format!("{labels}{}{label}", " ".repeat(start - width(&labels)));
            }
        }
        let title = fit(&room.glyphs.adapt(&self.x.title), columns - 1);
        if has_title_row(room) {
            let title = Line::new(&title, Tone::Strong)
                .pad_left(margin + 1 + (columns + width(&title)) / 2);
            vec![rule(columns), labels.into(), title]
        } else {
            vec![
                rule(columns - 1 - width(&title)).and(format!(" {title}"), Tone::Strong),
                labels.into(),
            ]
        }
    }
}

/// A wide character covers the cell after its own.
fn row_text(buffer: &Buffer, y: u16) -> String {
    let (mut text, mut x) = (String::new(), 0);
    while let Some(cell) = buffer.cell((x, y)) {
        text += cell.symbol();
        x += width(cell.symbol()).max(1) as u16;
    }
    text
}

fn has_title_row(room: Room) -> bool {
    room.height.is_none_or(|height| height >= TALL)
}

impl Series {
    fn draw(&self, canvas: &mut Canvas, x: &Ruler, y: &Ruler) {
        let place = |point: &Point| (x.place(point.0), y.place(point.1));
        let placed = |points: &[Point]| points.iter().map(place).collect::<Vec<_>>();
        let (columns, rows) = (canvas.columns, canvas.rows);
        match &self.shape {
            Shape::Line(points, stroke) => canvas.line(&placed(points), *stroke, self.tone),
            Shape::Filled(outline, fill) => canvas.fill(&placed(outline), *fill, self.tone),
            Shape::Marker(point, symbol) => canvas.symbol(place(point), *symbol, self.tone),
            Shape::Level(value) => (0..columns)
                .for_each(|at| canvas.rule((at as f64, y.place(*value)), '─', self.tone)),
            Shape::Upright(value) => {
                (0..rows).for_each(|at| canvas.rule((x.place(*value), at as f64), '│', self.tone))
            }
        }
    }

    fn name_in_place(&self, canvas: &mut Canvas, x: &Ruler, y: &Ruler) {
        let (columns, rows, name) = (canvas.columns, canvas.rows, self.name.as_str());
        match self.shape {
            _ if name.is_empty() => {}
            Shape::Level(value) => {
                let row = y.cell(value, rows).into_iter();
                canvas.label(
                    &format!(" {name} "),
                    self.tone,
                    row.flat_map(|row| (0..columns).rev().map(move |at| (at, row))),
                );
            }
            Shape::Upright(value) => {
                let Some(column) = x.cell(value, columns) else { return };
                let sides =
                    [Some(column + 1), column.checked_sub(width(name))].into_iter().flatten();
                canvas.label(
                    name,
                    self.tone,
                    (0..rows).rev().flat_map(|row| sides.clone().map(move |at| (at, row))),
                );
            }
            _ => {}
        }
    }
}
