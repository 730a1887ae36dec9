//! The year as a fan: what was paid, the typical path, and the band around it.

use super::months::month_index;
use super::{Options, rounded};
use crate::analysis::forecast::{Band, Forecast, Month};
use crate::report::Tone;
use crate::report::chart::{Axis, Chart, Point, Shape, Stroke, Unit, span_of};
use crate::report::pages::CURSOR_MARKER;
use crate::scenario::Scenario;

const RUNS_OUT_MARKER: char = '×';
const ACTUAL_MARKER: char = '●';
const CHANGE_MARKER: char = '▲';
/// Changes are marked along the foot of the plot, this share of the way up.
const CHANGE_HEIGHT: f64 = 0.03;
/// Earlier actuals are drawn back this many months.
const MOST_HISTORY: i32 = 12;

/// Month `at` of the period stands at `at + 1`, so the running total starts from zero.
pub(crate) fn chart(
    scenario: &Scenario,
    forecast: &Forecast,
    Options { shows_bills, cursor }: Options,
) -> Chart {
    let (months, first) = (&forecast.months, forecast.months.first().and_then(|month| month.date));
    let band = |month: &Month| if shows_bills { month.bill } else { month.running };
    let place = |at: usize| (at + 1) as f64;
    let earlier = scenario.parameters.year.actuals.iter().filter_map(|(date, actual)| {
        let before = first?.index() - date.index();
        (1..=MOST_HISTORY).contains(&before).then_some((f64::from(1 - before), actual.bill))
    });
    let mut past: Vec<Point> = if shows_bills { earlier.collect() } else { vec![(0.0, 0.0)] };
    past.extend(
        months
            .iter()
            .enumerate()
            .filter(|(_, it)| it.actual.is_some())
            .map(|(at, it)| (place(at), band(it).typical)),
    );
    // The fan opens from the last point that is known.
    let curve = |pick: fn(Band) -> f64| -> Vec<Point> {
        let to_come = months.iter().enumerate().filter(|(_, month)| month.actual.is_none());
        past.last()
            .copied()
            .into_iter()
            .chain(to_come.map(|(at, month)| (place(at), pick(band(month)))))
            .collect()
    };
    let (low, typical, high) = (curve(|it| it.low), curve(|it| it.typical), curve(|it| it.high));

    let limit = forecast
        .available
        .filter(|it| *it > 0.0)
        .map(|it| if shows_bills { it / months.len() as f64 } else { it });
    let all = || past.iter().chain(&high);
    let planned = baseline(scenario, forecast, shows_bills);
    let top = span_of(all().chain(&planned).map(|point| point.1).chain(limit)).1;
    let mut chart = Chart::new(
        Axis::exact(
            if first.is_some() { "" } else { "month" },
            Unit::Months(first),
            span_of(all().map(|point| point.0)),
            false,
        ),
        Axis::steady(
            if shows_bills { "each month" } else { "running total" },
            Unit::Money(scenario.money()),
            (0.0, top),
            (0.0, top),
        ),
    );
    chart.add(
        if forecast.has_ended() { "" } else { "8 in 10" },
        Tone::Faint(0),
        Shape::band(&low, &high),
    );
    if let Some(limit) = limit {
        // The rule shares its row with a label of the axis, so it says its own amount.
        let what = if shows_bills { "even pace" } else { "available" };
        let name = format!("{} {what}", rounded(limit, &scenario.money()));
        chart.add(name, Tone::Bad, Shape::Level(limit));
    }
    if !planned.is_empty() {
        chart.add("baseline", Tone::Series(1), Shape::Line(planned, Stroke::Dashed));
    }
    chart.add(
        if forecast.has_ended() { "" } else { "typical" },
        Tone::Series(0),
        Shape::Line(typical, Stroke::Solid),
    );
    let (earliest, latest) = span_of(all().map(|point| point.0));
    let changes = scenario.parameters.year.changes.iter();
    let starts =
        changes.map(|change| f64::from(change.from.index() - month_index(forecast, 0) + 1));
    for (at, start) in starts.filter(|start| (earliest..=latest).contains(start)).enumerate() {
        let mark = Shape::Marker((start, CHANGE_HEIGHT * top), CHANGE_MARKER);
        chart.add(if at == 0 { "change" } else { "" }, Tone::Accent, mark);
    }
    chart.add("", Tone::Good, Shape::Line(past.clone(), Stroke::Solid));
    for (at, point) in past.iter().skip(usize::from(!shows_bills)).enumerate() {
        chart.add(
            if at == 0 { "paid" } else { "" },
            Tone::Good,
            Shape::Marker(*point, ACTUAL_MARKER),
        );
    }
    if let Some((at, limit)) = forecast.runs_out.zip(limit).filter(|_| !shows_bills) {
        let (before, after) = (
            at.checked_sub(1).map_or(0.0, |it| months[it].running.typical),
            months[at].running.typical,
        );
        let share = ((limit - before) / (after - before)).clamp(0.0, 1.0);
        // It stands on the named line of what is available, so the legend can leave it out.
        chart.add("", Tone::Bad, Shape::Marker((at as f64 + share, limit), RUNS_OUT_MARKER));
    }
    if let Some(at) = cursor {
        chart.add(
            "",
            Tone::Selected,
            Shape::Marker((place(at), band(&months[at]).typical), CURSOR_MARKER),
        );
    }
    chart
}

/// The baseline's typical bills, or their running sum, once there are actuals to hold against them.
fn baseline(scenario: &Scenario, forecast: &Forecast, shows_bills: bool) -> Vec<Point> {
    let Some(baseline) = scenario.parameters.year.own_baseline().filter(|_| forecast.spent > 0.0)
    else {
        return Vec::new();
    };
    let bills = (1..).map(f64::from).zip(baseline.months.values().map(|month| month.bill));
    if shows_bills {
        return bills.collect();
    }
    let running = bills.scan(0.0, |sum, (place, bill)| {
        *sum += bill;
        Some((place, *sum))
    });
    [(0.0, 0.0)].into_iter().chain(running).collect()
}
