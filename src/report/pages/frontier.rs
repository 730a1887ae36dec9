//! What the budget can buy: the trade-off between engineers and tokens.

use super::{CURSOR_MARKER, PLAN_MARKER, TODAY_MARKER};
use crate::analysis::frontier::{FrontierStudy, Stop};
use crate::plan::Solution;
use crate::report::chart::{Axis, Chart, Fill, Point, Shape, Stroke, Unit, span_of};
use crate::report::{Page, Room, Table, Tone};
use crate::scenario::Scenario;
use crate::text::{Units, number};

/// With fewer rows than this, the answer and the legend get one line each.
const TERSE: usize = 17;
const OPTIMUM_MARKER: char = '○';

/// Axes that frame every one of the `studies`, and keep each of the `teams` in sight.
pub(super) fn framed(studies: &[&FrontierStudy], teams: &[(f64, f64)], units: &Units) -> Chart {
    let headcounts =
        span_of(studies.iter().flat_map(|study| [study.headcounts.0, study.headcounts.1]));
    let most_tokens = span_of(studies.iter().map(|study| study.most_tokens)).1;
    let (least, most) = span_of(teams.iter().map(|team| team.0));
    let edge = 0.08 * (headcounts.1 - headcounts.0);
    let core = ((least - edge).max(headcounts.0), (most + edge).min(headcounts.1));
    Chart::new(
        Axis::steady("engineers", Unit::Whole, headcounts, core),
        Axis::steady(
            units.title(),
            Unit::of_tokens(units),
            (0.0, most_tokens),
            (0.0, 1.05 * span_of(teams.iter().map(|team| team.1)).1),
        ),
    )
}

pub(crate) fn table(
    scenario: &Scenario,
    solution: &Solution,
    study: &FrontierStudy,
    room: Room,
) -> Table {
    let mut table = Table::new(["Engineers", "AI each a month", "Output", "Output lost"]);
    for stop in &study.stops {
        table.row([
            number::whole(stop.headcount as f64),
            scenario.units(room.unit).show(stop.tokens),
            number::output(stop.output),
            number::percent((1.0 - stop.output / solution.plan.output).max(0.0)),
        ]);
    }
    table
}

pub(crate) fn page(
    scenario: &Scenario,
    solution: &Solution,
    study: &FrontierStudy,
    cursor: Option<&Stop>,
    room: Room,
) -> Page {
    let units = &scenario.units(room.unit);
    let study = &study.scaled(units.scale(1.0));
    let plan = (solution.plan.headcount as f64, units.scale(solution.plan.tokens));
    let today = solution.current.map(|today| (today.headcount as f64, units.scale(today.tokens)));
    let ideal = (solution.ideal().headcount, units.scale(solution.ideal().tokens));
    let teams: Vec<_> = [plan, ideal].into_iter().chain(today).collect();
    let mut chart = framed(&[study], &teams, units);

    let is_terse = room.height.is_some_and(|height| height < TERSE);
    let risk = match scenario.parameters.is_capped() {
        true => "risk, cap",
        false if is_terse && today.is_some() => "risk",
        false => "cost of risk",
    };
    // What is affordable covers the rest, which leaves the cost of risk as a strip.
    chart.add(risk, Tone::Series(1), within(&study.certain, Fill::Solid));
    let affordable = if is_terse && today.is_some() { "budget" } else { "affordable" };
    chart.add(affordable, Tone::Faint(0), within(&study.affordable, Fill::Light));
    chart.add("satiation", Tone::Dim, Shape::Level(units.scale(solution.satiation)));
    if !room.is_cramped() {
        let curve = study.equal_output.clone();
        chart.add("same output", Tone::Series(2), Shape::Line(curve, Stroke::Dashed));
    }
    chart.add("", Tone::Series(1), Shape::Line(study.affordable.clone(), Stroke::Solid));
    let is_apart = (ideal.0 - plan.0).abs() > 1.0 || (ideal.1 / plan.1 - 1.0).abs() > 0.1;
    if is_apart {
        chart.add(
            if is_terse { "" } else { "optimum" },
            Tone::Plain,
            Shape::Marker(ideal, OPTIMUM_MARKER),
        );
    }
    if let Some(today) = today {
        chart.add("today", Tone::Bad, Shape::Marker(today, TODAY_MARKER));
    }
    chart.add(if is_terse { "" } else { "plan" }, Tone::Strong, Shape::Marker(plan, PLAN_MARKER));

    let mut page = Page::titled(super::for_one_month(scenario, "What the budget can buy"));
    if is_terse {
        page.lead(in_one_line(solution, units));
    } else {
        in_words(scenario, solution, units, &mut page);
    }
    if let Some(stop) = cursor {
        let symbol =
            if stop.headcount == solution.plan.headcount { PLAN_MARKER } else { CURSOR_MARKER };
        chart.add(
            "",
            Tone::Selected,
            Shape::Marker((stop.headcount as f64, units.scale(stop.tokens)), symbol),
        );
        page.readout = readout(units, solution, stop);
    }
    page.chart(chart);
    page
}

/// Every team with no more engineers and no more tokens than some point of `curve`.
fn within(curve: &[Point], fill: Fill) -> Shape {
    let mut curve = curve.to_vec();
    if curve.first().zip(curve.last()).is_some_and(|(first, last)| first.0 > last.0) {
        curve.reverse();
    }
    if let Some(&(_, most_tokens)) = curve.first() {
        curve.insert(0, (0.0, most_tokens));
    }
    Shape::area(&curve, fill)
}

fn in_words(scenario: &Scenario, solution: &Solution, units: &Units, page: &mut Page) {
    page.lead(format!(
        "{} at {} each do best{}.",
        number::engineers(solution.plan.headcount),
        units.show(solution.plan.tokens),
        if scenario.parameters.ranges.affect_the_plan() { ", on the middle guesses" } else { "" }
    ));
    if let Some(best) = solution.optimum {
        let ([tokens, _], team) = (units.both(best.tokens, 4), number::fixed(best.headcount, 1));
        page.say(format!("In fractions, the optimum is {team} engineers at {tokens}."));
    }
}

/// The answer, which also stands in for the plan's entry in the legend.
fn in_one_line(solution: &Solution, units: &Units) -> String {
    let optimum = solution.optimum.map(|best| {
        format!("; optimum {} at {}", number::fixed(best.headcount, 1), units.cell(best.tokens, 4))
    });
    format!(
        "{PLAN_MARKER} Plan {} at {}{}",
        number::whole(solution.plan.headcount as f64),
        units.show(solution.plan.tokens),
        optimum.unwrap_or_default()
    )
}

fn readout(units: &Units, solution: &Solution, stop: &Stop) -> String {
    let lost = 1.0 - stop.output / solution.plan.output;
    let verdict = match lost {
        _ if stop.headcount == solution.plan.headcount => "This is the plan.".to_owned(),
        ..0.0 => format!(
            "That is {} more than the plan, but outside the headcount limits.",
            number::percent(-lost)
        ),
        _ => format!("That loses {} of the plan's output.", number::percent(lost)),
    };
    let why_no_more = match solution.cap {
        _ if stop.affordable <= stop.tokens => "",
        Some(_) => ", all that the cap lets through",
        None => ", as more would hurt",
    };
    let [amount, other] = units.both(stop.tokens, 4);
    format!(
        "{} at {amount} ({other}) each{why_no_more}: output {}. {verdict}",
        number::engineers(stop.headcount),
        number::output(stop.output),
    )
}
