//! How many can be hired, and what cap does that force?

mod chart;
mod words;

use super::risk::people_capped;
use super::year::{cap_to_adopt, chance, guessed_cap, has_own_spread, rounded};
use crate::Warning;
use crate::analysis::forecast::hiring::{Hiring, Point};
use crate::report::{Block, Page, Table};
use crate::scenario::Scenario;
use crate::text::number::{self, Currency};
pub(crate) use words::{answer, room_to_hire};

pub(crate) const TITLE: &str = "Hires against the cap";
const SHORT_TABLE_TEAMS: usize = 5;

pub(crate) fn warnings(scenario: &Scenario, hiring: &Hiring) -> Vec<Warning> {
    [scenario.warnings(), hiring.warnings.clone()].concat()
}

pub(crate) fn page(scenario: &Scenario, hiring: &Hiring, cursor: Option<&Point>) -> Page {
    let mut page = Page::titled(TITLE);
    let has_caps = hiring.points.iter().any(|point| point.cap.is_some());
    let is_assumed = has_caps && !has_own_spread(scenario);
    page.lead(
        answer(scenario, hiring) + if is_assumed { " Caps rest on an assumed spread." } else { "" },
    );
    chart::chart(scenario, hiring, cursor).into_iter().for_each(|chart| page.chart(chart));
    words::on_the_guesses(scenario, hiring).into_iter().for_each(|line| page.say(line));
    page.blocks.push(Block::Fold);
    if has_caps {
        guessed_cap(scenario, "Each cap").into_iter().for_each(|line| page.say(line));
    }
    warnings(scenario, hiring).into_iter().for_each(|warning| page.warn(warning.message));
    if !hiring.points.is_empty() {
        page.heading("Team by team");
        page.table(table(hiring, &scenario.money()));
        page.aside(words::under_the_table(hiring));
    }
    page.readout = cursor.map_or(String::new(), |point| words::readout(scenario, hiring, point));
    page
}

/// A column that would be empty is left out.
pub(crate) fn table(hiring: &Hiring, money: &Currency) -> Table {
    let salaries = |it: &Point| {
        let amount = it.change as f64 * hiring.yearly_salary;
        is_part_year(hiring).then(|| number::signed(amount, |size| rounded(size, money)))
    };
    let shares = |it: &Point| it.cap.map(|(_, cost)| cost.shares);
    type Cell<'a> = &'a dyn Fn(&Point) -> Option<String>;
    let all: [(&str, Cell); 10] = [
        ("Team", &|it| Some(number::whole(headcount(hiring, it.change)))),
        ("?Hires", &|it| Some(number::signed(it.change as f64, number::whole))),
        ("Salaries a year", &salaries),
        ("Left for AI", &|it| Some(rounded(it.available, money))),
        ("Cap", &|it| Some(cap(it, money).unwrap_or("none".to_owned()))),
        ("??People stopped", &|it| stopped(hiring, it)),
        ("?Use blocked", &|it| Some(chance(shares(it)?.blocked_share))),
        ("??Average each", &|it| Some(average(it, money))),
        ("?Output lost", &|it| it.loss.map(loss)),
        ("??At worst", &|it| it.worst_loss.map(loss)),
    ];
    let is_used = |cell: Cell| hiring.points.iter().any(|it| cell(it).is_some());
    let columns: Vec<_> = all.into_iter().filter(|(_, cell)| is_used(*cell)).collect();
    let mut table = Table::new(columns.iter().map(|(title, _)| title));
    for point in &hiring.points {
        table.row(columns.iter().map(|(_, cell)| cell(point).unwrap_or_default()));
    }
    table
}

/// A few teams from today's to the largest, across the page. `None` if there is no room to hire.
pub(super) fn short_table(hiring: &Hiring, money: &Currency) -> Option<Table> {
    // Teams that need no cap are all alike, so the largest stands for them.
    let fewest = hiring.uncapped.unwrap_or(0).max(0);
    let all: Vec<&Point> = hiring.points.iter().filter(|it| it.change >= fewest).collect();
    let steps = all.len().min(SHORT_TABLE_TEAMS).checked_sub(1).filter(|steps| *steps > 0)?;
    let points: Vec<&Point> = (0..=steps).map(|at| all[at * (all.len() - 1) / steps]).collect();
    let row = |label: &str, cell: &dyn Fn(&Point) -> String| -> Vec<String> {
        [label.to_owned()].into_iter().chain(points.iter().map(|it| cell(it))).collect()
    };
    let mut table =
        Table::new(row("<Hires", &|it| number::signed(it.change as f64, number::whole)));
    table.row(row("Available for the team's AI", &|it| rounded(it.available, money)));
    table.row(row("Cap, each a month", &|it| cap(it, money).unwrap_or("none".to_owned())));
    table.row(row("People stopped", &|it| stopped(hiring, it).unwrap_or("0".to_owned())));
    Some(table)
}

pub(super) fn is_part_year(hiring: &Hiring) -> bool {
    hiring.months_to_come < 12
}

/// Dated changes may already have moved the team that hires are added to.
pub(super) fn is_todays_team(scenario: &Scenario, hiring: &Hiring) -> bool {
    scenario.parameters.current_headcount == Some(hiring.team)
}

pub(super) fn headcount(hiring: &Hiring, change: i64) -> f64 {
    hiring.team as f64 + change as f64
}

pub(super) fn cap(point: &Point, money: &Currency) -> Option<String> {
    point.cap.map(|(cap, _)| money.amount(cap_to_adopt(cap)))
}

fn stopped(hiring: &Hiring, point: &Point) -> Option<String> {
    let team = hiring.last_team.saturating_add_signed(point.change);
    point.cap.map(|(_, cost)| people_capped(cost.shares.capped_share, team))
}

fn average(point: &Point, money: &Currency) -> String {
    money.amount(number::round_to(point.spend, 3))
}

fn loss(share: f64) -> String {
    format!("{}%", number::fixed(100.0 * share, 1))
}
