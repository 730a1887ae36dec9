//! Lays a page out for a terminal.

use std::io::{self, Write};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::widgets::Widget;

use super::chart::{Chart, ChartWidget};
use super::{Block, Glyphs, Line, Page, Room, Theme, Tone};
use crate::text::wrap;

/// Below this height, blank lines cost more than they give.
const ROOMY: usize = 24;
/// The rows of a plot: where height is no object, on any but a tiny screen, and at least.
pub(super) const PAPER_ROWS: usize = 13;
const USEFUL_ROWS: usize = 10;
const LEAST_ROWS: usize = 3;
/// With fewer rows than this, curves run into one another.
pub(super) const LEGIBLE_ROWS: usize = 8;
/// The rows that a tiny screen keeps from the plot, for the answer, the legend and the axis.
const ROWS_AROUND_PLOT: usize = 8;

/// A page laid out for a screen. Its charts share whatever height the rest leaves.
pub(crate) struct LaidOut {
    parts: Vec<Part>,
    room: Room,
    plot_rows: usize,
    /// How many parts are above the fold.
    fold: Option<usize>,
    /// The numbers of parts after which the screen may end, from the first chart on.
    breaks: Vec<usize>,
}

enum Part {
    Text(Vec<Line>),
    Chart(Box<Chart>),
}

impl LaidOut {
    pub(crate) fn new(mut page: Page, room: Room) -> Self {
        page.use_labels_in_warnings();
        if room.glyphs == Glyphs::Ascii {
            page.make_ascii();
        }
        let mut laid = Self::of(&page.blocks, room, true);
        let above_fold = laid.height_of_first(laid.fold.unwrap_or(laid.parts.len()));
        let parts_topics =
            room.height.is_none_or(|height| above_fold <= height && laid.charts().next().is_none());
        if !parts_topics && page.blocks.iter().any(|block| matches!(block, Block::Topic(..))) {
            laid = Self::of(&page.blocks, room, false);
        }
        // The answer and its chart come first. Other sentences follow the chart if they must.
        while laid.overflow(&page.blocks) > 0 && page.move_a_sentence_below_the_chart() {
            laid = Self::of(&page.blocks, room, parts_topics);
        }
        if let Some(Block::Warning(_)) = page.blocks.first() {
            laid.shorten_first_part(laid.overflow(&page.blocks));
        }
        laid.plot_rows = room.height.map_or(PAPER_ROWS, |height| laid.best_plot_rows(height));
        laid
    }

    /// With no rows for its plots yet. `parts_topics` puts blank lines between topics on any screen.
    fn of(blocks: &[Block], room: Room, parts_topics: bool) -> Self {
        let is_roomy = room.height.is_none_or(|height| height >= ROOMY);
        let mut laid =
            Self { parts: Vec::new(), room, plot_rows: 0, fold: None, breaks: Vec::new() };
        let mut previous = None;
        for block in blocks {
            if let Block::Fold = block {
                laid.fold = Some(laid.parts.len());
                continue;
            }
            if needs_gap(
                previous,
                block,
                is_roomy || (parts_topics && matches!(block, Block::Topic(..))),
            ) {
                laid.parts.push(Part::Text(vec![Line::default()]));
            }
            laid.parts.push(match block {
                Block::Chart(chart) => Part::Chart(chart.clone()),
                Block::Choice(key, text) => Part::Text(hanging(
                    Line::new(format!("{key} "), Tone::Accent),
                    text,
                    room.width,
                )),
                _ => Part::Text(set(block, room.width)),
            });
            let is_heading = matches!(block, Block::Heading(_) | Block::Text(_, Tone::Strong));
            if !is_heading && laid.charts().next().is_some() {
                laid.breaks.push(laid.parts.len());
            }
            previous = Some(block);
        }
        laid
    }

    /// The rows that a chart under nothing but sentences lacks, to be in sight with a useful plot.
    fn overflow(&self, blocks: &[Block]) -> usize {
        let is_sentence = |block: &&Block| matches!(block, Block::Text(..) | Block::Warning(_));
        let leads = matches!(blocks.iter().find(|it| !is_sentence(it)), Some(Block::Chart(_)));
        match (self.room.height, self.breaks.first()) {
            (Some(height), Some(&parts)) if leads => {
                (self.height_of_first(parts) + USEFUL_ROWS).saturating_sub(height)
            }
            _ => 0,
        }
    }

    /// Takes up to `rows` from a warning, which keeps at least its first line. `w` shows it whole.
    fn shorten_first_part(&mut self, rows: usize) {
        let Some(Part::Text(lines)) = self.parts.first_mut() else { return };
        let last = lines.len().saturating_sub(rows + 1);
        if last + 1 < lines.len() {
            let rest = format!(" {}", lines[last + 1].text().trim_start());
            lines[last] = lines[last].clone().and(rest, Tone::Plain).fit(self.room.width);
            lines.truncate(last + 1);
        }
    }

    fn best_plot_rows(&self, height: usize) -> usize {
        let charts = self.charts().count().max(1);
        // What each plot gets, if the screen is to end after this many parts.
        let share = |parts: usize| height.saturating_sub(self.height_of_first(parts)) / charts;
        let above_fold = share(self.fold.unwrap_or(self.parts.len()));
        if above_fold >= USEFUL_ROWS || charts > 1 {
            // What is below the fold may not squeeze a plot to less than half of a tall screen.
            let fair = above_fold.min(USEFUL_ROWS.max(height / 2));
            return share(self.parts.len()).max(fair).max(LEAST_ROWS);
        }
        // The screen ends after a whole block, so that no sentence is cut and no heading is alone.
        let mut shares = self.breaks.iter().rev().map(|parts| share(*parts));
        let least = height.saturating_sub(ROWS_AROUND_PLOT).clamp(LEAST_ROWS, LEGIBLE_ROWS);
        let first = self.breaks.first().map_or(0, |parts| share(*parts));
        shares.find(|rows| *rows >= USEFUL_ROWS).unwrap_or(first.max(least))
    }

    fn charts(&self) -> impl Iterator<Item = &Chart> {
        self.parts.iter().filter_map(|part| match part {
            Part::Chart(chart) => Some(&**chart),
            Part::Text(_) => None,
        })
    }

    fn height_of(&self, part: &Part) -> usize {
        match part {
            Part::Text(lines) => lines.len(),
            Part::Chart(chart) => chart.chrome_rows(self.room) + self.plot_rows,
        }
    }

    pub(crate) fn height(&self) -> usize {
        self.height_of_first(self.parts.len())
    }

    fn height_of_first(&self, parts: usize) -> usize {
        self.parts[..parts].iter().map(|part| self.height_of(part)).sum()
    }

    /// Each part, with the row that it starts on.
    fn placed(&self) -> impl Iterator<Item = (usize, &Part)> {
        self.parts.iter().scan(0, |next, part| {
            let top = *next;
            *next += self.height_of(part);
            Some((top, part))
        })
    }

    /// The row of the cursor, or the top of the chart that holds it.
    pub(crate) fn cursor_row(&self) -> Option<usize> {
        self.placed().find_map(|(top, part)| match part {
            Part::Text(lines) => Some(top + lines.iter().position(Line::is_selected)?),
            Part::Chart(chart) => chart.has_cursor().then_some(top),
        })
    }

    /// The lines of a page that has no chart.
    pub(crate) fn lines(&self) -> Vec<Line> {
        let lines =
            |part: &Part| if let Part::Text(lines) = part { lines.clone() } else { Vec::new() };
        self.parts.iter().flat_map(lines).collect()
    }
}

/// The part of a page that a pane shows.
pub(crate) struct PageWindow<'a> {
    pub(crate) page: &'a LaidOut,
    pub(crate) first_row: usize,
    pub(crate) theme: Theme,
}

impl Widget for PageWindow<'_> {
    fn render(self, area: Rect, buffer: &mut Buffer) {
        let Self { page, first_row, theme } = self;
        // Stacked charts share a margin, so that their horizontal axes agree.
        let margin = page.charts().map(|chart| chart.margin(page.plot_rows)).max().unwrap_or(0);
        for (top, part) in page.placed() {
            let height = page.height_of(part);
            let (from, to) =
                (top.max(first_row), (top + height).min(first_row + usize::from(area.height)));
            if from >= to {
                continue;
            }
            let seen =
                Rect { y: area.y + (from - first_row) as u16, height: (to - from) as u16, ..area };
            match part {
                Part::Text(lines) => theme
                    .paragraph(lines[from - top..to - top].to_vec(), area.width)
                    .render(seen, buffer),
                Part::Chart(chart) => {
                    // Drawn whole and aside, as scrolling may have cut off its top or its bottom.
                    let mut whole = Buffer::empty(Rect::new(0, 0, area.width, height as u16));
                    ChartWidget { chart, room: page.room, margin, theme }
                        .render(whole.area, &mut whole);
                    let cells =
                        whole.content.into_iter().skip((from - top) * usize::from(area.width));
                    seen.positions()
                        .zip(cells)
                        .for_each(|(position, cell)| buffer[position] = cell);
                }
            }
        }
    }
}

/// Writes the page as plain text. Tables may run to `table_width`, and are never held whole as lines.
pub(crate) fn write(
    page: &Page,
    room: Room,
    table_width: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let title = Block::Heading(page.title.clone());
    let mut previous = None;
    let title = Some(&title).filter(|_| !page.title.is_empty());
    for block in title
        .into_iter()
        .chain(&page.blocks)
        .filter(|block| !matches!(block, Block::Fold | Block::NewSheet))
    {
        if needs_gap(previous, block, true) {
            writeln!(out)?;
        }
        let mut put = |line: Line| writeln!(out, "{}", line.text().trim_end());
        match block {
            Block::Table(table) => table.lines(table_width).try_for_each(put)?,
            Block::Chart(chart) => chart.text(room, PAPER_ROWS).into_iter().try_for_each(put)?,
            _ => set(block, room.width).into_iter().try_for_each(&mut put)?,
        }
        previous = Some(block);
    }
    Ok(())
}

fn needs_gap(previous: Option<&Block>, next: &Block, is_roomy: bool) -> bool {
    match (previous, next) {
        (None, _) | (_, Block::Fold) => false,
        (_, Block::Heading(_)) => true,
        (Some(Block::Heading(_)), _) => false,
        (Some(Block::Text(..) | Block::Topic(..) | Block::Choice(..)), Block::Text(..)) => false,
        (Some(Block::Warning(_)), Block::Warning(_)) | (_, Block::Item(_) | Block::Choice(..)) => {
            false
        }
        _ => is_roomy,
    }
}

/// Any block but a chart, whose height depends on the others.
fn set(block: &Block, width: usize) -> Vec<Line> {
    match block {
        Block::Heading(text) => Line::wrapped(text, Tone::Strong, width),
        Block::Text(text, tone) => Line::wrapped(text, *tone, width),
        Block::Topic(opening, tone, text) => topic(opening, *tone, text, width),
        Block::Item(text) | Block::Choice(_, text) => {
            hanging(Line::new("- ", Tone::Dim), text, width)
        }
        Block::Warning(text) => warning(text, width),
        Block::Table(table) => table.lines(width).collect(),
        Block::Picture(lines) => lines.clone(),
        Block::Chart(_) | Block::Fold | Block::NewSheet => Vec::new(),
    }
}

fn topic(opening: &str, tone: Tone, text: &str, width: usize) -> Vec<Line> {
    // On a narrow screen the opening itself may wrap.
    let mut rest_of_opening = opening;
    let toned = |line: String| {
        if let Some(rest) = line.strip_prefix(rest_of_opening) {
            return Line::new(std::mem::take(&mut rest_of_opening), tone).and(rest, Tone::Plain);
        }
        rest_of_opening = rest_of_opening.strip_prefix(&line).unwrap_or("").trim_start();
        Line::new(line, tone)
    };
    wrap(&format!("{opening} {text}"), width).into_iter().map(toned).collect()
}

pub(crate) fn warning(text: &str, width: usize) -> Vec<Line> {
    hanging(Line::new("! ", Tone::Bad), text, width)
}

fn hanging(mark: Line, text: &str, width: usize) -> Vec<Line> {
    let lines = Line::wrapped(text, Tone::Plain, width.saturating_sub(2)).into_iter().enumerate();
    lines.map(|(at, line)| if at == 0 { mark.clone() } else { "  ".into() }.then(line)).collect()
}
