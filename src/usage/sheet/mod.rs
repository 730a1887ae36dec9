//! Finance sheets: a team's bills by vendor and month, with no people.
//!
//! A sheet is small, and any row may be a total of later ones, so it is held whole. `shape` finds
//! its months and labels, `figures` reads its money, `totals` tells bills from sums of bills, and
//! `bills` hands them on.

mod bills;
mod figures;
mod labels;
mod months;
pub(super) mod page;
mod recognise;
mod shape;
mod sums;
mod totals;

pub(super) use bills::LAYOUT;
use page::Page;
use recognise::Verdict;
pub(super) use recognise::may_hold_bills;

use super::error::{Fault, Question};
use super::rows::records::Records;

pub(super) enum Reading {
    Bills,
    /// It is shaped like a sheet, but nothing in it says that it holds bills.
    Unmarked,
    NoSheet,
}

/// Whether the rows so far begin like a sheet.
pub(super) fn has_shape(page: &Page, records: &Records) -> bool {
    shape::find(page, records.context.options).is_some()
}

/// Adds the page's bills to `records` if it is a finance sheet, and otherwise changes nothing.
pub(super) fn read(
    page: &Page,
    records: &mut Records,
    is_workbook: bool,
) -> Result<Reading, Fault> {
    let Some(shape) = shape::find(page, records.context.options) else {
        return Ok(Reading::NoSheet);
    };
    match recognise::judge(page, &shape, records.context) {
        Verdict::Bills => {
            if !is_workbook {
                check_widths(page, &shape)?;
            }
            bills::add(page, &shape, records).map(|()| Reading::Bills)
        }
        Verdict::Unmarked => Ok(Reading::Unmarked),
        Verdict::Either(problem) => Err(Fault::new(problem).asking(Question::Bills)),
        Verdict::People => Ok(Reading::NoSheet),
    }
}

/// An unquoted 1,500 is two cells, and moves every later figure into the wrong place.
fn check_widths(page: &Page, shape: &shape::Shape) -> Result<(), Fault> {
    let expected = page.row(shape.header).spans.len();
    let mut rows = shape.lines.iter().flat_map(|line| &line.cells).map(|&(_, (row, _))| row);
    let spills =
        |&row: &usize| page.texts(row).iter().skip(expected).any(|it| figures::is_number(it));
    let Some(row) = rows.find(spills) else { return Ok(()) };
    let problem = format!(
        "the row has {} cells and the header {expected}. A value that holds the separator needs \
         quotes around it",
        page.texts(row).len()
    );
    Err(Fault::new(problem).on_line(page.row(row).line))
}
