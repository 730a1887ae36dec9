//! A grid of character cells that is drawn on in dots. Positions are in cells, from the bottom left.

use super::cell::{Cell, bit};
use super::{Fill, Point, Stroke};
use crate::report::{Glyphs, Line, Tone};
use crate::text::width;

pub(super) struct Canvas {
    pub(super) columns: usize,
    pub(super) rows: usize,
    glyphs: Glyphs,
    cells: Vec<Cell>,
}

impl Stroke {
    fn is_inked(self, dot: usize) -> bool {
        match self {
            Self::Solid => true,
            Self::Dashed => dot % 5 < 3,
            Self::Dotted => dot.is_multiple_of(3),
            Self::DashDot => matches!(dot % 10, 0..5 | 7),
        }
    }

    /// Cells are too coarse for dashes, so without braille each stroke has a character.
    fn symbol(self, glyphs: Glyphs) -> Option<char> {
        match (glyphs, self) {
            (Glyphs::Braille, _) | (Glyphs::Block, Self::Solid) => None,
            (Glyphs::Ascii, Self::Solid) => Some('*'),
            (_, Self::Dashed) => Some('~'),
            (_, Self::Dotted) => Some('.'),
            (_, Self::DashDot) => Some('x'),
        }
    }
}

impl Canvas {
    pub(super) fn new(columns: usize, rows: usize, glyphs: Glyphs) -> Self {
        Self { columns, rows, glyphs, cells: vec![Cell::default(); columns * rows] }
    }

    /// How many dots a cell has across, and how many up.
    fn dots_per_cell(&self) -> (f64, f64) {
        match self.glyphs {
            Glyphs::Braille => (2.0, 4.0),
            Glyphs::Block => (1.0, 2.0),
            Glyphs::Ascii => (1.0, 1.0),
        }
    }

    fn cell(&mut self, (x, y): Point) -> Option<&mut Cell> {
        let is_inside = x >= 0.0 && y >= 0.0 && x < self.columns as f64 && y < self.rows as f64;
        is_inside.then(|| &mut self.cells[y as usize * self.columns + x as usize])
    }

    fn dot(&mut self, at: Point, symbol: Option<char>, tone: Tone) {
        let ((across, up), glyphs) = (self.dots_per_cell(), self.glyphs);
        let Some(cell) = self.cell(at) else { return };
        let (column, row) = ((at.0.fract() * across) as usize, (at.1.fract() * up) as usize);
        cell.line.bits |= bit(glyphs, column, row);
        (cell.symbol, cell.line.tone) = (symbol, tone);
    }

    pub(super) fn symbol(&mut self, at: Point, symbol: char, tone: Tone) {
        self.dot(at, Some(symbol), tone);
    }

    pub(super) fn rule(&mut self, at: Point, symbol: char, tone: Tone) {
        if let Some(cell) = self.cell(at) {
            cell.rule = Some((symbol, tone));
        }
    }

    /// Calls `visit` once for each dot that the line through `points` passes.
    fn trace(&mut self, points: &[Point], mut visit: impl FnMut(&mut Self, Point)) {
        let (across, up) = self.dots_per_cell();
        let mut last = None;
        for pair in points.windows(2) {
            let Some((from, to)) = self.clipped(pair[0], pair[1]) else { continue };
            let [from, to] = [from, to].map(|(x, y)| ((x * across).floor(), (y * up).floor()));
            let steps = (to.0 - from.0).abs().max((to.1 - from.1).abs()).max(1.0);
            for step in 0..=steps as usize {
                let along = |from: f64, to: f64| (from + (to - from) * step as f64 / steps).round();
                let dot = (along(from.0, to.0), along(from.1, to.1));
                if last.replace(dot) != Some(dot) {
                    visit(self, ((dot.0 + 0.5) / across, (dot.1 + 0.5) / up));
                }
            }
        }
    }

    /// The part of a segment that lies on the canvas (Liang and Barsky's method).
    fn clipped(&self, from: Point, to: Point) -> Option<(Point, Point)> {
        let (dx, dy) = (to.0 - from.0, to.1 - from.1);
        if !(dx.abs() < 1e12 && dy.abs() < 1e12) {
            return None;
        }
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        for (start, change, size) in
            [(from.0, dx, self.columns as f64), (from.1, dy, self.rows as f64)]
        {
            if change == 0.0 && !(0.0..size).contains(&start) {
                return None;
            }
            if change != 0.0 {
                let (a, b) = (-start / change, (size - start) / change);
                (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
            }
        }
        let at = |share: f64| (from.0 + share * dx, from.1 + share * dy);
        (enter <= leave).then(|| (at(enter), at(leave)))
    }

    pub(super) fn line(&mut self, points: &[Point], stroke: Stroke, tone: Tone) {
        let (symbol, mut count) = (stroke.symbol(self.glyphs), 0);
        self.trace(points, |canvas, dot| {
            if symbol.is_some() || stroke.is_inked(count) {
                canvas.dot(dot, symbol, tone);
            }
            count += 1;
        });
    }

    /// Fills the inside of `outline`, one column of dots at a time.
    pub(super) fn fill(&mut self, outline: &[Point], fill: Fill, tone: Tone) {
        let (across, up) = self.dots_per_cell();
        let (across, up) = (across as usize, up as usize);
        for column in 0..self.columns * across {
            let heights = crossings(outline, (column as f64 + 0.5) / across as f64);
            for pair in heights.chunks_exact(2) {
                let [low, high] = [pair[0], pair[1]].map(|y| (y * up as f64).floor() as isize);
                for row in low.max(0)..=high.min((self.rows * up) as isize - 1) {
                    let (is_edge, row) = (row == low || row == high, row as usize);
                    let bit = bit(self.glyphs, column % across, row % up);
                    self.cells[row / up * self.columns + column / across]
                        .fill(bit, fill, tone, is_edge);
                }
            }
        }
    }

    /// Writes `text` at the first of the `starts` where it hides nothing, or else only a light fill.
    pub(super) fn label(
        &mut self,
        text: &str,
        tone: Tone,
        starts: impl Iterator<Item = (usize, usize)> + Clone,
    ) {
        let cells = width(text);
        let first_where = |test: fn(&Cell) -> bool| {
            starts.clone().find(|&(column, row)| {
                row < self.rows
                    && column + cells <= self.columns
                    && self.cells[row * self.columns + column..][..cells].iter().all(test)
            })
        };
        let start = first_where(Cell::is_blank).or_else(|| first_where(Cell::is_free));
        let Some((column, row)) = start else { return };
        for (at, symbol) in text.chars().enumerate() {
            self.symbol(((column + at) as f64, row as f64), symbol, tone);
        }
    }

    pub(super) fn row(&self, row: usize, has_colour: bool) -> Line {
        let mut line = Line::default();
        for cell in &self.cells[row * self.columns..][..self.columns] {
            let (symbol, tone) = cell.shown(self.glyphs, has_colour);
            line.push(symbol.encode_utf8(&mut [0; 4]), tone);
        }
        line
    }
}

/// The heights at which a closed `outline` passes `x`, lowest first.
fn crossings(outline: &[Point], x: f64) -> Vec<f64> {
    let sides = outline.iter().zip(outline.iter().cycle().skip(1));
    let mut heights: Vec<f64> = sides
        .filter(|(from, to)| (from.0 <= x) != (to.0 <= x))
        .map(|(from, to)| from.1 + (x - from.0) / (to.0 - from.0) * (to.1 - from.1))
        .filter(|height| height.is_finite())
        .collect();
    heights.sort_by(f64::total_cmp);
    heights
}
