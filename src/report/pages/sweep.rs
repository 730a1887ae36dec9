//! One parameter swept: as charts for the explorer, and as a table for the command.

use super::letter;
use crate::analysis::sweep::{Axis as SweptAxis, SweepPoint};
use crate::analysis::sweep_lines::{SweepLine, SweepRange, matched_at};
use crate::analysis::{Measure, Outcome};
use crate::report::chart::{Axis, Chart, Shape, Stroke, Unit};
use crate::report::{Page, Room, Table, Tone};
use crate::scenario::{Key, Kind, Scenario, show};
use crate::text::Units;
use crate::text::number::{self, Currency};

/// A plan whose tokens are this share off the curve is worth a word.
const NOTICEABLE: f64 = 0.05;

/// With fewer rows than this, only the first figure of a pair is charted.
const ROOM_FOR_TWO: usize = 23;

/// What a sweep shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Figure {
    Team(Measure),
    Buffer,
    SkewTax,
    /// The skew tax, in salaries.
    SkewEngineers,
}

impl Figure {
    /// The figures that are charted together.
    pub(crate) const PAIRS: [&[Self]; 5] = [
        &[Self::Team(Measure::Headcount), Self::Team(Measure::Tokens)],
        &[Self::Team(Measure::Output)],
        &[Self::Buffer],
        &[Self::SkewTax, Self::SkewEngineers],
        &[Self::Team(Measure::YearTotal), Self::Team(Measure::YearOverrun)],
    ];

    pub(crate) fn is_for_the_year(self) -> bool {
        matches!(self, Self::Team(measure) if measure.is_for_the_year())
    }

    pub(crate) fn in_units(self, units: &Units) -> Self {
        if self == Self::Team(Measure::Tokens) && units.are_money() {
            Self::Team(Measure::Spend)
        } else {
            self
        }
    }

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Team(measure) => measure.unit(),
            Self::Buffer => "risk buffer",
            Self::SkewTax => "skew tax",
            Self::SkewEngineers => "engineers' worth",
        }
    }

    pub(super) fn of(self, outcome: &Outcome) -> Option<f64> {
        match self {
            Self::Team(measure) => outcome.measure(measure),
            Self::Buffer => outcome.trend.map(|trend| trend.risk_buffer),
            Self::SkewTax => outcome.trend.map(|trend| trend.skew_tax),
            Self::SkewEngineers => outcome.trend.map(|trend| trend.skew_tax / trend.salary),
        }
    }

    fn unit(self, money: &Currency) -> Unit {
        match self {
            Self::Buffer | Self::SkewTax | Self::Team(Measure::Spend | Measure::YearTotal) => {
                Unit::Money(money.clone())
            }
            Self::Team(Measure::YearOverrun) => Unit::Percent,
            _ => Unit::Plain,
        }
    }

    pub(super) fn show(self, value: f64, money: &Currency) -> String {
        match self {
            Self::Buffer | Self::SkewTax | Self::Team(Measure::Spend) => money.compact(value),
            Self::Team(measure) => measure.show(value, money),
            _ => number::significant(value, 3),
        }
    }
}

/// A finished sweep of one or two parameters over one or more scenarios.
pub(crate) struct Swept<'a> {
    pub(crate) lines: &'a [SweepLine],
    pub(crate) axes: &'a [SweptAxis],
    /// For each line, each point of the grid.
    pub(crate) outcomes: &'a [Vec<Outcome>],
}

pub(crate) fn idle_note(key: Key, scenario: &Scenario) -> Option<String> {
    let reason = key.idle_reason(&scenario.parameters)?;
    Some(format!("{} has no effect here, as {reason}.", key.label()))
}

/// What the swept values are multiplied by, to be in the scenario's own terms.
fn swept_scale(key: Key, scenario: &Scenario, units: &Units) -> f64 {
    match key.spec().kind {
        Kind::Tokens => units.scale(1.0),
        _ if scenario.is_yearly(key) => 12.0,
        _ => 1.0,
    }
}

fn swept_axis(range: SweepRange, scenario: &Scenario, units: &Units) -> Axis {
    let (key, scale) = (range.key, swept_scale(range.key, scenario, units));
    let (unit, suffix) = match key.spec().kind {
        Kind::Money if scenario.is_yearly(key) && key != Key::Budget => {
            (Unit::Money(scenario.money()), " a year")
        }
        Kind::Money | Kind::Price => (Unit::Money(scenario.money()), ""),
        Kind::Share => (Unit::Percent, ""),
        Kind::Headcount => (Unit::Whole, ""),
        Kind::Tokens => (Unit::of_tokens(units), if units.are_money() { "" } else { " (MTok)" }),
        Kind::Number | Kind::Choice | Kind::Month => (Unit::Plain, ""),
    };
    let title = format!(
        "{}{suffix}{}",
        show::label(scenario, key, units),
        if range.log { ", log" } else { "" }
    );
    Axis::exact(title, unit, (scale * range.from, scale * range.to), range.log)
}

/// The answer of a sweep: how far its first figure moves for the selected scenario.
pub(crate) fn extremes(swept: &Swept, figure: Figure, money: &Currency) -> Option<String> {
    let values = || swept.outcomes.iter().take(1).flatten().filter_map(|it| figure.of(it));
    let [least, most] =
        [values().reduce(f64::min)?, values().reduce(f64::max)?].map(|it| figure.show(it, money));
    let span = if least == most { most } else { format!("{least} to {most}") };
    Some(match figure.is_for_the_year() {
        true => format!("Over this range, the {} is {span}.", figure.title()),
        false => format!("Over this range: {span} {}.", figure.title()),
    })
}

/// `cursor` is a place on the swept axis.
pub(crate) fn charts(
    scenario: &Scenario,
    swept: &Swept,
    range: SweepRange,
    figures: &[Figure],
    cursor: Option<usize>,
    room: Room,
) -> Page {
    let (key, money, units) = (range.key, scenario.money(), &scenario.units(room.unit));
    let scale = swept_scale(key, scenario, units);
    let values: Vec<f64> = swept.axes[0].values.iter().map(|value| scale * value).collect();
    let figures: &Vec<Figure> = &figures.iter().map(|figure| figure.in_units(units)).collect();
    let mut page = Page::titled(format!("Sweep of {}", show::label(scenario, key, units)));
    extremes(swept, figures[0], &money).into_iter().for_each(|sentence| page.lead(sentence));
    let is_overlaid = swept.lines.len() > 1;
    let has_room = room.height.is_none_or(|height| height >= ROOM_FOR_TWO);
    let (charted, hidden) = figures.split_at(if has_room { figures.len() } else { 1 });
    for (place, figure) in charted.iter().enumerate() {
        let height = |outcome: &Outcome| figure.of(outcome).unwrap_or(f64::NAN);
        let y = Axis::holding(
            figure.title(),
            figure.unit(&money),
            swept.outcomes.iter().flatten().map(height),
        );
        let mut chart = Chart::new(swept_axis(range, scenario, units), y);
        chart.hides_x_labels =
            place + 1 < charted.len() && room.height.is_some_and(|height| height < 30);
        scenario
            .parameters
            .get(key)
            .into_iter()
            .for_each(|now| chart.add("now", Tone::Dim, Shape::Upright(scale * now)));
        cursor.into_iter().for_each(|at| chart.add("", Tone::Accent, Shape::Upright(values[at])));

        let curves: Vec<Vec<(f64, f64)>> = swept
            .outcomes
            .iter()
            .map(|outcomes| values.iter().copied().zip(outcomes.iter().map(height)).collect())
            .collect();
        for (at, curve) in curves.iter().enumerate().rev() {
            let name = if is_overlaid && place == 0 {
                format!("{} {}", letter(at), swept.lines[at].name)
            } else {
                String::new()
            };
            chart.add(name, Tone::Series(at), Shape::Line(curve.clone(), Stroke::nth(at)));
        }
        for (at, curve) in curves.iter().enumerate() {
            // Staggered, as curves often end together.
            let tagged =
                curve.iter().rev().filter(|point| point.1.is_finite()).nth(at * curve.len() / 14);
            tagged.filter(|_| is_overlaid).into_iter().for_each(|point| {
                chart.add("", Tone::Series(at), Shape::Marker(*point, letter(at)))
            });
            cursor.into_iter().for_each(|place| {
                chart.add("", Tone::Selected, Shape::Marker(curve[place], super::CURSOR_MARKER))
            });
        }
        page.chart(chart);
    }

    hidden.iter().for_each(|figure| page.aside(format!("B switches to {}.", figure.title())));

    let lead = &swept.lines[0].parameters;
    let is_off = |it: &Outcome| {
        it.plan.zip(it.trend).is_some_and(|(plan, trend)| {
            (plan.tokens / trend.point.tokens - 1.0).abs() > NOTICEABLE
        })
    };
    let has_tokens =
        charted.iter().any(|it| matches!(it, Figure::Team(Measure::Tokens | Measure::Spend)));
    let notes = [
        (has_tokens && swept.outcomes[0].iter().any(is_off))
            .then(|| "In whole people, tokens can move the other way.".to_owned()),
        idle_note(key, scenario).filter(|_| !figures[0].is_for_the_year()),
        swept.lines.iter().find_map(|line| matched_at(key, lead, &line.parameters)).map(|tokens| {
            format!("The two spread types are equal at {} MTok.", number::tokens(tokens))
        }),
        swept
            .outcomes
            .iter()
            .flatten()
            .any(|outcome| figures.iter().any(|figure| figure.of(outcome).is_none()))
            .then(|| match figures[0].is_for_the_year() {
                true => "A gap lacks today's team, or a budget of your own.".to_owned(),
                false => "A gap has no plan.".to_owned(),
            }),
    ];
    notes.into_iter().flatten().for_each(|note| page.aside(note));
    if let Some(at) = cursor {
        let reading = |(line, outcomes): (usize, &Vec<Outcome>)| {
            let tag = if is_overlaid { format!("{}: ", letter(line)) } else { String::new() };
            tag + &reading(&outcomes[at], figures, units, !is_overlaid)
        };
        let readings: Vec<String> = swept.outcomes.iter().enumerate().map(reading).collect();
        page.readout = format!(
            "{} {}. {}",
            show::label(scenario, key, units),
            show::value(scenario, key, swept.axes[0].values[at], units),
            readings.join(" ")
        );
    }
    page
}

/// The `figures` at one point, and the whole-team plan that goes with them.
pub(super) fn reading(
    outcome: &Outcome,
    figures: &[Figure],
    units: &Units,
    with_plan: bool,
) -> String {
    if let Some(year) = outcome.year {
        let chance = year
            .overrun_chance
            .map(|it| format!(", and the chance of an overrun is {}", super::year::chance(it)));
        return format!(
            "The year costs about {}{}.",
            super::year::rounded(year.total, &units.money),
            chance.unwrap_or_default()
        );
    }
    let Some((plan, trend)) = outcome.plan.zip(outcome.trend) else { return "No plan.".to_owned() };
    let (money, units) = (&units.money, Units { price: trend.price, ..units.clone() });
    let figure = |figure: &Figure| {
        let value = figure.of(outcome).unwrap_or(f64::NAN);
        match figure {
            Figure::Buffer | Figure::SkewTax | Figure::Team(Measure::Spend) => {
                format!("{} {}", figure.title(), money.amount(value))
            }
            Figure::Team(Measure::Output) => format!("output {}", number::output(value)),
            _ => format!("{} {}", number::trimmed(value, 4), figure.title()),
        }
    };
    let figures = super::sentence(&figures.iter().map(figure).collect::<Vec<_>>().join(", "));
    match with_plan {
        true => format!(
            "{figures} The plan is {} at {}.",
            number::engineers(plan.headcount),
            units.show(plan.tokens)
        ),
        false => figures,
    }
}

/// Every point on a row of its own.
pub(crate) fn table(
    scenario: &Scenario,
    keys: &[Key],
    points: impl Iterator<Item = SweepPoint>,
    units: &Units,
) -> Table {
    let money = scenario.money();
    let results = [
        "Engineers",
        units.title(),
        "Output",
        "?Risk buffer",
        "?Skew tax",
        "?Optimum engineers",
        if units.are_money() { "?Optimum spend" } else { "?Optimum MTok" },
    ];
    let points: Vec<SweepPoint> = points.collect();
    let year_figures = [Measure::YearTotal, Measure::YearOverrun];
    let year_figures =
        if points.iter().any(|point| point.year.is_some()) { &year_figures[..] } else { &[] };
    let year_titles = ["Year's total", "Year's overrun"].into_iter().take(year_figures.len());
    let mut table = Table::new(keys.iter().map(|key| key.name()).chain(year_titles).chain(results));
    for point in points {
        let price = point
            .inputs
            .iter()
            .find(|(key, _)| *key == Key::TokenPrice)
            .map_or(units.price, |it| it.1);
        let units = &Units { price, ..units.clone() };
        let mut cells: Vec<String> = point
            .inputs
            .iter()
            .map(|(key, value)| show::value(scenario, *key, *value, units))
            .collect();
        let year = Outcome { year: point.year, ..Outcome::NONE };
        cells.extend(
            year_figures
                .iter()
                .map(|it| year.measure(*it).map_or(String::new(), |value| it.show(value, &money))),
        );
        match point.plan {
            None => cells.push("no plan".to_owned()),
            Some(plan) => {
                cells.extend([
                    number::whole(plan.headcount as f64),
                    units.cell(plan.tokens, 4),
                    number::output(plan.output),
                ]);
                cells.extend(
                    [plan.costs.risk_buffer, plan.costs.skew_tax]
                        .map(|amount| money.amount(amount)),
                );
                cells.extend(point.optimum.iter().flat_map(|best| {
                    [number::fixed(best.headcount, 2), units.cell(best.tokens, 4)]
                }));
            }
        }
        table.row(cells);
    }
    table
}
