//! Engineers across and the cap up, with what holds the year filled in.

use super::{headcount, is_todays_team};
use crate::analysis::forecast::hiring::{Hiring, Point};
use crate::report::Tone;
use crate::report::chart::{Axis, Chart, Fill, Shape, Stroke, Unit, span_of};
use crate::report::pages::{CURSOR_MARKER, PLAN_MARKER, SAFEST_MARKER, TODAY_MARKER};
use crate::scenario::Scenario;

/// The axis reaches this many times past the caps. A team that needs none stands at its top.
const MARGIN: f64 = 2.0;
/// A cap below this share of the top stands at the foot, so that it does not flatten the rest.
const LEAST_SHARE: f64 = 1e-3;

/// `None` where there is no trade to draw: one team alone, or none that needs a cap.
pub(super) fn chart(scenario: &Scenario, hiring: &Hiring, cursor: Option<&Point>) -> Option<Chart> {
    let caps = || hiring.points.iter().filter_map(|point| Some(point.cap?.0));
    if hiring.points.len() < 2 || caps().next().is_none() {
        return None;
    }
    let (least, most) = span_of(caps());
    let top = MARGIN * most;
    let foot = (least / MARGIN).max(LEAST_SHARE * top);
    let place =
        |it: &Point| (headcount(hiring, it.change), it.cap.map_or(top, |it| it.0.max(foot)));
    let curve: Vec<_> = hiring.points.iter().map(place).collect();
    let today = hiring.point(0).map_or((headcount(hiring, 0), foot), place);
    let teams = span_of(curve.iter().chain([&today]).map(|it| it.0));
    // Caps run from hundreds to tens of thousands, so each step up multiplies.
    let mut chart = Chart::new(
        Axis::exact("engineers", Unit::Whole, teams, false),
        Axis::exact("cap a month", Unit::Money(scenario.money()), (foot, top), true),
    );
    let feet = [curve.last()?, curve.first()?].map(|it| (it.0, LEAST_SHARE * foot));
    chart.add("holds", Tone::Faint(0), Shape::Filled([&curve[..], &feet].concat(), Fill::Light));
    if hiring.points.iter().any(|point| point.cap.is_none()) {
        chart.add("no cap", Tone::Dim, Shape::Level(top));
    }
    chart.add("", Tone::Series(1), Shape::Line(curve, Stroke::Solid));

    let at = |change: Option<i64>| hiring.point(change?).map(place);
    let now = if is_todays_team(scenario, hiring) { "today" } else { "planned" };
    let marks = [
        (now, Some(today), Tone::Bad, TODAY_MARKER),
        ("best", at(hiring.best), Tone::Strong, PLAN_MARKER),
        ("safest", at(hiring.safest), Tone::Good, SAFEST_MARKER),
    ];
    for (index, &(_, spot, tone, symbol)) in marks.iter().enumerate() {
        // Marks on one spot would hide each other, so the first takes all their names.
        let is_first = marks[..index].iter().all(|it| it.1 != spot);
        let names: Vec<_> = marks.iter().filter(|it| it.1 == spot).map(|it| it.0).collect();
        if let Some(spot) = spot.filter(|_| is_first) {
            chart.add(names.join(", "), tone, Shape::Marker(spot, symbol));
        }
    }
    if let Some(spot) = cursor.map(place) {
        let symbol = marks.iter().find(|it| it.1 == Some(spot)).map_or(CURSOR_MARKER, |it| it.3);
        chart.add("", Tone::Selected, Shape::Marker(spot, symbol));
    }
    Some(chart)
}
