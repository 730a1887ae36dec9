//! Money as accountants write it: $1,234.00, (500) for a credit, and a dash for nothing.

use super::page::{Page, Place};
use crate::usage::cells::number::{Stripped, decimal, strip_currency_and_units};
use crate::usage::error::Fault;
use crate::usage::formats::row::Meaning;
use crate::usage::layouts::layout::is_named;
use crate::usage::options::{DecimalMark, TokenUnit};

const MARKS: [DecimalMark; 2] = [DecimalMark::Point, DecimalMark::Comma];
const MINUS: [char; 3] = ['-', '−', '–'];

/// The cell without its sign and currency, and whether it is negative.
fn strip(text: &str) -> (Stripped, bool) {
    let mut stripped = strip_currency_and_units(text);
    let digits = &stripped.digits;
    let in_brackets = digits.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
    let size = in_brackets.or(digits.strip_prefix(MINUS)).or(digits.strip_suffix(MINUS));
    let Some(size) = size.map(str::trim).filter(|size| !size.is_empty()) else {
        return (stripped, false);
    };
    let inner = strip_currency_and_units(size);
    stripped.currency = stripped.currency.or(inner.currency);
    stripped.multiple = stripped.multiple.or(inner.multiple);
    (Stripped { digits: inner.digits, ..stripped }, true)
}

fn readings(text: &str) -> [Option<f64>; 2] {
    let (stripped, _) = strip(text.trim_end_matches('%').trim());
    MARKS.map(|mark| decimal(stripped.digits.as_bytes(), mark))
}

/// A percentage is a number too.
pub(super) fn is_number(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit()) && readings(text) != [None, None]
}

/// Whether the cell is meant as a figure, even one that cannot be read, such as `#REF!` or `900 kr`.
pub(super) fn is_figure(text: &str) -> bool {
    let letters = text.chars().filter(|c| c.is_alphabetic()).count();
    is_number(text)
        || text.starts_with(['=', '#']) && text.len() > 1 && !text.contains(' ')
        || text.contains(|c: char| c.is_ascii_digit()) && letters <= 3
}

pub(super) fn currency(page: &Page, place: Place) -> Option<&'static str> {
    match page.row(place.0).meaning(place.1) {
        Some(Meaning::Money(currency)) => currency,
        _ => strip(page.text(place)).0.currency,
    }
}

pub(super) fn shows_money(page: &Page, place: Place) -> bool {
    matches!(page.row(place.0).meaning(place.1), Some(Meaning::Money(_)))
        || currency(page, place).is_some()
}

fn is_typed(page: &Page, (row, column): Place) -> bool {
    page.row(row).spans.get(column).is_some_and(|span| span.typed)
}

/// The decimal mark of these cells. `expects_points` is true of a comma-separated file.
pub(super) fn decimal_mark(
    page: &Page,
    places: impl Iterator<Item = Place>,
    expects_points: bool,
) -> Result<DecimalMark, Fault> {
    let mut doubt = None;
    for place in places.filter(|&place| !is_typed(page, place)) {
        match readings(page.text(place)) {
            [Some(_), None] => return Ok(DecimalMark::Point),
            [None, Some(_)] => return Ok(DecimalMark::Comma),
            [point, comma] if point != comma => {
                // No bill has three decimals, so $1,250 is over a thousand. 1.250 € may well be.
                let text = page.text(place);
                let is_plain = if text.contains(',') {
                    expects_points || text.contains(['$', '£'])
                } else {
                    expects_points && !text.contains('€')
                };
                doubt = doubt.or((!is_plain).then_some(place));
            }
            _ => {}
        }
    }
    doubt.map_or(Ok(DecimalMark::Point), |place| {
        Err(page.fault(
            place,
            "could have a decimal mark or a thousands separator, and no other number settles it. \
             Say which with --decimal-mark point or --decimal-mark comma",
        ))
    })
}

/// `None` for a cell that is not filled in. A dash is 0.
pub(super) fn read(page: &Page, place: Place, mark: DecimalMark) -> Result<Option<f64>, Fault> {
    let text = page.text(place);
    let meaning = page.row(place.0).meaning(place.1);
    if meaning == Some(Meaning::Uncalculated) {
        return Err(page.fault(
            place,
            "is a formula that was never calculated. Open the workbook in a spreadsheet program \
             and save it, so that its formulas have values",
        ));
    }
    if text.is_empty() || is_named(text, "n/a|tbd|tbc|pending") {
        return Ok(None);
    }
    let (stripped, is_negative) = strip(text);
    let is_dash = stripped.digits.chars().all(|c| MINUS.contains(&c) || c == '—');
    if is_dash || is_named(text, "free|included|nil") {
        return Ok(Some(0.0));
    }
    let mark = if is_typed(page, place) { DecimalMark::Point } else { mark };
    let Some(size) = decimal(stripped.digits.as_bytes(), mark) else {
        let problem = if is_number(text) && !text.ends_with('%') {
            "has another decimal mark than earlier numbers or --decimal-mark"
        } else {
            "is not an amount of money. Correct the cell, or empty it if the amount is unknown"
        };
        return Err(page.fault(place, problem));
    };
    let multiple = match meaning {
        Some(Meaning::Multiple(unit)) => Some(unit),
        _ => stripped.multiple,
    };
    let size = size * multiple.map_or(1.0, TokenUnit::size);
    if size >= u64::MAX as f64 {
        return Err(page.fault(place, "is too large to be an amount"));
    }
    Ok(Some(if is_negative { 0.0 - size } else { size }))
}
