//! How many can be hired, and what cap does that force?

use super::year::{cap_to_adopt, chance, rounded};
use crate::Warning;
use crate::analysis::forecast::hiring::{Hiring, NoPoints, Point};
use crate::report::{Page, Table};
use crate::scenario::{Key, Scenario, show};
use crate::text::number::{self, Currency};

pub(crate) fn warnings(scenario: &Scenario, hiring: &Hiring) -> Vec<Warning> {
    [scenario.warnings(), hiring.warnings.clone()].concat()
}

pub(crate) fn page(scenario: &Scenario, hiring: &Hiring, _cursor: Option<&Point>) -> Page {
    let mut page = Page::titled("Hires against the cap");
    page.lead(answer(scenario, hiring));
    page.table(table(hiring, &scenario.money()));
    warnings(scenario, hiring).into_iter().for_each(|warning| page.warn(warning.message));
    page
}

/// What fits, in a sentence or two that rest on no guess about output.
pub(crate) fn answer(scenario: &Scenario, hiring: &Hiring) -> String {
    let risk = show::as_given(scenario, Key::OverrunRisk);
    match (hiring.no_points, hiring.most) {
        (Some(NoPoints::PeriodEnded), _) => "This period has ended.".to_owned(),
        (_, Some(most)) => format!("At {risk} risk, {most} more fit with a cap."),
        _ => format!("No team holds the year at {risk} risk."),
    }
}

pub(crate) fn table(hiring: &Hiring, money: &Currency) -> Table {
    let mut table = Table::new(["Engineers", "Left for AI", "Cap", "Blocks"]);
    for point in &hiring.points {
        table.row([
            number::whole(hiring.team as f64 + point.change as f64),
            rounded(point.available, money),
            point.cap.map_or("none".to_owned(), |(cap, _)| money.amount(cap_to_adopt(cap))),
            point.cap.map_or(String::new(), |(_, cost)| chance(cost.shares.blocked_share)),
        ]);
    }
    table
}
