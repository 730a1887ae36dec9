//! The months of a sheet, as "Jan-26", a date, or "January" with its year somewhere near.

use super::figures::is_number;
use super::labels::{self, Kind};
use super::page::{Page, Place};
use crate::usage::cells::date::{self, Moment, YearMonth};
use crate::usage::cells::reader::{Cell, CellReader};
use crate::usage::error::Fault;
use crate::usage::formats::row::RowBuffer;
use crate::usage::options::DateOrder;

/// The text without words such as "Actual" in "Jan 2026 (Actual)", and those words.
fn split_qualifiers(text: &str) -> (String, String) {
    let pieces = text.split([' ', '\n', '(', ')', '*', '$', '€', '£']).filter(|it| !it.is_empty());
    let (qualifiers, rest): (Vec<_>, Vec<_>) =
        pieces.partition(|piece| *piece == "%" || labels::is_qualifier(&piece.to_lowercase()));
    (rest.join(" "), qualifiers.join(" "))
}

pub(super) fn parse(text: &str) -> Option<Moment> {
    let orders = [DateOrder::MonthFirst, DateOrder::DayFirst];
    orders.into_iter().find_map(|order| date::parse(text.as_bytes(), order))
}

/// The number of a month that is named without its year.
fn bare_month(text: &str) -> Option<i8> {
    let is_name = !text.contains(|c: char| c.is_ascii_digit());
    let moment = is_name.then(|| parse(&format!("{text} 2020")))??;
    Some(YearMonth::of(moment.seconds).month())
}

/// A number such as 202601 is a month only where `is_expected`, since it may as well be money.
pub(super) fn is_month(text: &str, is_expected: bool) -> bool {
    if text.is_empty() || text.len() > 60 || !is_expected && is_number(text) {
        return false;
    }
    let (text, _) = split_qualifiers(text);
    parse(&text).is_some() || bare_month(&text).is_some()
}

/// Whether the month's own cell says that its figures are no bills, as "Jul 2026 forecast" does.
pub(super) fn is_not_billed(text: &str) -> bool {
    matches!(labels::kind(&split_qualifiers(text).1), Kind::NotMoney | Kind::CountOrBill)
}

fn years_in(text: &str) -> impl Iterator<Item = i16> {
    let numbers = text.split(|c: char| !c.is_ascii_digit());
    numbers.filter_map(|it| it.parse().ok()).filter(|year| (2015..2100).contains(year))
}

/// The year in a cell that holds nothing else.
pub(super) fn year_alone(text: &str) -> Option<i16> {
    years_in(text).next().filter(|_| text.len() == 4)
}

/// The one year that the first of these texts to have any gives, and whether it is a fiscal year.
fn stated_year(texts: [&str; 2]) -> Option<(i16, bool)> {
    let text = texts.into_iter().find(|text| years_in(text).next().is_some())?;
    let year = years_in(text).next()?;
    let is_fiscal =
        text.to_lowercase().contains("fy") || labels::has_word(text, "fiscal financial");
    years_in(text).all(|other| other == year).then_some((year, is_fiscal))
}

/// Reads each cell, given the year that stands beside it. Failing that, the year is in the title
/// or the file's name.
pub(super) fn read(
    page: &Page,
    places: &[(Place, Option<i16>)],
    title_and_stem: [&str; 2],
    are_months: bool,
    cells: &mut CellReader,
) -> Result<Vec<Moment>, Fault> {
    let stated = stated_year(title_and_stem);
    let mut dates = RowBuffer::default();
    let (mut first, mut previous) = (None, None);
    for &(place, beside) in places {
        let (text, _) = split_qualifiers(page.text(place));
        let Some(month) = bare_month(&text) else {
            dates.push(text, false);
            continue;
        };
        let starts_in_january = *first.get_or_insert(month) == 1;
        let stated = stated.filter(|&(_, is_fiscal)| starts_in_january || !is_fiscal);
        let year = beside.or(stated.map(|(year, _)| year));
        // In "Nov, Dec, Jan" under one year, either end may be the one that is meant.
        let wraps = !starts_in_january && month == 1 && previous == Some((12, year));
        let Some(year) = year.filter(|_| !wraps) else {
            return Err(page.fault(
                place,
                "has no year, and nothing near it settles one. Write each month with its year, \
                 as Jan 2026",
            ));
        };
        previous = Some((month, Some(year)));
        dates.push(format_args!("{year}-{month:02}"), false);
    }
    let read_all = |cells: &mut CellReader| {
        let read = |(at, &(place, _)): (usize, &(Place, _))| {
            let row = dates.row(page.row(place.0).line);
            cells.date(Cell::new(&row, at, &[]))?.ok_or_else(|| page.fault(place, "is not a month"))
        };
        places.iter().enumerate().map(read).collect::<Result<Vec<_>, _>>()
    };
    // The first pass settles whether the day or the month comes first.
    read_all(cells)?;
    if are_months {
        cells.settle_by_month_starts();
    }
    cells.unresolved().map_or_else(|| read_all(cells), Err)
}
