//! Teams' years as pictures: a bar for each against its money, and their running totals.

use super::columns::{Columns, Compared};
use super::pictures::LEGEND_NAME;
use crate::analysis::forecast::Forecast;
use crate::report::chart::{Axis, Chart, Point, Shape, Stroke, Unit, span_of};
use crate::report::pages::{letter, year};
use crate::report::{Line, Room, Tone};
use crate::text::fit;

fn forecasts<'a>(
    columns: &Columns<'a>,
) -> impl Iterator<Item = (usize, &'a Compared, &'a Forecast)> {
    columns.all.iter().enumerate().filter_map(|(at, it)| Some((at, it, it.forecast()?)))
}

/// A bar for each scenario in sight, all on one scale, and their legend.
pub(super) fn bars(columns: &Columns, room: Room) -> Vec<Line> {
    let reach = |year: &Forecast| year.total.high.max(year.available.unwrap_or(0.0));
    let largest = forecasts(columns).map(|(.., year)| reach(year)).fold(0.0, f64::max);
    let width = room.width.saturating_sub("A ".len()).max(1);
    let cells = |amount: f64| (amount / largest * (width - 1) as f64).round().max(0.0) as usize;
    let bar = |&(at, it): &(usize, &Compared)| {
        let (year, mut bar) = (it.forecast()?, Line::new(format!("{} ", letter(at)), Tone::Strong));
        for cell in 0..=cells(reach(year)) {
            match cell {
                _ if year.available.map(cells) == Some(cell) => bar.push("│", Tone::Bad),
                _ if cell < cells(year.total.typical) => bar.push("█", Tone::Series(0)),
                _ if cell < cells(year.total.high) => bar.push("░", Tone::Faint(0)),
                _ => bar.push(" ", Tone::Plain),
            }
        }
        Some(bar)
    };
    let mut lines: Vec<Line> =
        columns.shown.iter().filter(|_| largest > 0.0).filter_map(bar).collect();
    if !lines.is_empty() {
        let has_budget = forecasts(columns).any(|(.., year)| year.available.is_some());
        let entry = |mark: &str, tone, name: &str| Line::new(mark, tone).and(name, Tone::Dim);
        let legend = [
            Some(entry("█", Tone::Series(0), " typical")),
            Some(entry("░", Tone::Faint(0), " 1 year in 10")),
            has_budget.then(|| entry("│", Tone::Bad, " available")),
        ];
        lines.extend(Line::flow(legend.into_iter().flatten(), room.width));
    }
    lines.into_iter().map(|line| room.glyphs.adapt_line(line)).collect()
}

/// `None` if no scenario has a forecast.
pub(super) fn running_totals(columns: &Columns) -> Option<Chart> {
    let (_, base, first) = forecasts(columns).next()?;
    let curve = |year: &Forecast| -> Vec<Point> {
        let totals = [0.0].into_iter().chain(year.months.iter().map(|it| it.running.typical));
        (0..).map(f64::from).zip(totals).collect()
    };
    let points: Vec<Point> = forecasts(columns).flat_map(|(.., year)| curve(year)).collect();
    // Each other's is in the table, and several rules so close together would hide one another.
    let available = first.available.filter(|amount| *amount > 0.0);
    let top = span_of(points.iter().map(|it| it.1).chain(available)).1;
    let start = |year: &Forecast| year.months.first().and_then(|month| month.date);
    let shared_start =
        start(first).filter(|_| forecasts(columns).all(|it| start(it.2) == start(first)));
    let money = base.scenario.money();
    let mut chart = Chart::new(
        Axis::exact(
            if shared_start.is_some() { "" } else { "month" },
            Unit::Months(shared_start),
            span_of(points.iter().map(|it| it.0)),
            false,
        ),
        Axis::steady("running total", Unit::Money(money.clone()), (0.0, top), (0.0, top)),
    );
    if let Some((amount, (at, ..))) = available.zip(forecasts(columns).next()) {
        let name = format!("{} available in {}", year::rounded(amount, &money), letter(at));
        chart.add(name, Tone::Bad, Shape::Level(amount));
    }
    let all: Vec<_> = forecasts(columns).collect();
    for &(at, it, year) in all.iter().rev() {
        let line = Shape::Line(curve(year), Stroke::nth(at));
        chart.add(fit(&it.heading(at), LEGEND_NAME), Tone::Series(at), line);
    }
    for &(at, _, year) in all.iter().rev() {
        chart.add("", Tone::Strong, Shape::Marker(*curve(year).last()?, letter(at)));
    }
    Some(chart)
}
