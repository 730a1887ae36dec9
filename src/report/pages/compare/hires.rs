//! Each team's hires against the cap, on one chart.

use super::pictures::LEGEND_NAME;
use crate::analysis::forecast::NoForecast;
use crate::analysis::forecast::hiring::Hiring;
use crate::report::chart::{Axis, Chart, Point, Shape, Stroke, Unit};
use crate::report::pages::year::rounded;
use crate::report::pages::{hiring, letter};
use crate::report::{Block, Page, Table, Tone};
use crate::scenario::Scenario;
use crate::text::{fit, number};

/// `None` for a scenario without a team and a budget of its own.
pub(crate) type Hires = Option<Result<Hiring, NoForecast>>;

/// A scenario that has a frontier, with its place among all that are compared.
type Team<'a> = (usize, &'a Scenario, &'a Hiring);

pub(crate) fn page(scenarios: &[Scenario], hires: &[Hires]) -> Page {
    let all = || scenarios.iter().zip(hires).enumerate();
    let teams: Vec<Team> = all()
        .filter_map(|(at, (it, hires))| Some((at, it, hires.as_ref()?.as_ref().ok()?)))
        .collect();
    let mut page = Page::titled(hiring::TITLE);
    if !teams.is_empty() {
        page.table(room_to_hire(&teams));
    }
    if teams.windows(2).any(|pair| pair[0].1.money() != pair[1].1.money()) {
        page.warn("These caps are in different currencies, and are not converted.");
    }
    if let Some(chart) = curves(&teams) {
        page.chart(chart);
        page.blocks.push(Block::Fold);
    }
    for (at, (scenario, hires)) in all() {
        let answer = match hires {
            Some(Ok(hires)) => hiring::answer(scenario, hires),
            Some(Err(reason)) => format!("No curve, because {reason}."),
            None => "No curve, because it needs today's team and a budget of its own.".to_owned(),
        };
        page.item(format!("{}, {}: {answer}", letter(at), scenario.title()));
    }
    for (at, _, hires) in teams {
        hires.warnings.iter().for_each(|it| page.warn(format!("{}: {}", letter(at), it.message)));
    }
    page
}

fn name(at: usize, scenario: &Scenario) -> String {
    fit(&format!("{} {}", letter(at), scenario.title()), LEGEND_NAME)
}

fn room_to_hire(teams: &[Team]) -> Table {
    let mut table = Table::new(["<Room to hire", "Team", "No cap", "With a cap", "That cap"]);
    for &(at, scenario, hires) in teams {
        let money = &scenario.money();
        let room = |change: Option<i64>| match change {
            _ if !hires.counts_pay => "n/a".to_owned(),
            // A hire is still paid after the period ends.
            Some(more @ 1..) if hiring::is_part_year(hires) => {
                format!("+{more} ({}/yr)", rounded(more as f64 * hires.yearly_salary, money))
            }
            Some(more @ 1..) => format!("+{}", number::whole(more as f64)),
            _ => "no room".to_owned(),
        };
        let most = hires.most.filter(|most| *most >= 0).and_then(|most| hires.point(most));
        table.row([
            name(at, scenario),
            number::whole(hires.team as f64),
            room(hires.uncapped),
            room(hires.most),
            most.and_then(|point| hiring::cap(point, money)).unwrap_or_default(),
        ]);
    }
    table
}

/// The teams that need a cap, each with that cap.
fn curve(hires: &Hiring) -> Vec<Point> {
    // Smaller teams' far looser caps would flatten the rest, so they show only if today's cannot fit.
    let fewest = if hires.point(0).is_some() { 0 } else { i64::MIN };
    let points = hires.points.iter().filter(|it| it.change >= fewest);
    points.filter_map(|it| Some((hiring::headcount(hires, it.change), it.cap?.0))).collect()
}

/// `None` if no team needs a cap, or none fits with one.
fn curves(teams: &[Team]) -> Option<Chart> {
    let points: Vec<Point> = teams.iter().flat_map(|it| curve(it.2)).collect();
    points.first()?;
    let headcounts = points.iter().map(|it| it.0).chain(teams.iter().map(|it| it.2.team as f64));
    let caps = points.iter().map(|it| it.1).chain([0.0]);
    let mut chart = Chart::new(
        Axis::holding("engineers", Unit::Whole, headcounts),
        Axis::holding("cap, a month each", Unit::Money(teams[0].1.money()), caps),
    );
    for (place, (_, scenario, hires)) in teams.iter().enumerate() {
        if teams[..place].iter().all(|it| it.2.team != hires.team) {
            let is_today = hiring::is_todays_team(scenario, hires);
            let label = if is_today { "today" } else { "planned" };
            chart.add(label, Tone::Dim, Shape::Upright(hires.team as f64));
        }
    }
    for &(at, scenario, hires) in teams.iter().rev() {
        chart.add(name(at, scenario), Tone::Series(at), Shape::Line(curve(hires), Stroke::nth(at)));
    }
    // The curves meet as the money runs out, so the letters go where they start.
    for &(at, _, hires) in teams.iter().rev() {
        if let Some(start) = curve(hires).first() {
            chart.add("", Tone::Strong, Shape::Marker(*start, letter(at)));
        }
    }
    Some(chart)
}
