//! Finds where a sheet keeps its months, its labels and its figures.
//!
//! Months across the top, months down the side, and a row for each bill all come out the same way:
//! as lines, each with a label and its cells.

use std::collections::BTreeMap;

use super::figures::{is_figure, is_number};
use super::labels::{self, Kind, heading_rank, names_vendor};
use super::months::{self, is_month, year_alone};
use super::page::{Page, Place};
use crate::usage::error::Fault;
use crate::usage::layouts::layout::is_named;
use crate::usage::options::ReadOptions;

const MAX_HEADER_ROW: usize = 51;
const DATES: &str = "month months date period day";
/// Names of the money in a list of bills, the best first.
const AMOUNTS: [&str; 3] = [
    "actual actuals",
    "total",
    "amount cost costs spend spent charge charges billed paid usd eur gbp",
];

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Form {
    #[default]
    Across,
    Down,
    /// A row for each bill, with its month, its vendor and its amount.
    List,
}

#[derive(Default)]
pub(super) struct Line {
    pub(super) label: String,
    /// The heading that it stands under.
    pub(super) section: String,
    /// The name and the text of each of its columns of words.
    pub(super) tags: Vec<(String, String)>,
    /// Each cell, after its month's place in `Shape::months`.
    pub(super) cells: Vec<(usize, Place)>,
    /// The cell that adds up its months.
    pub(super) total: Option<Place>,
}

#[derive(Default)]
pub(super) struct Shape {
    pub(super) form: Form,
    pub(super) header: usize,
    /// The name of the labels' column.
    pub(super) heading: String,
    /// In a list, the name of the money's column.
    pub(super) amount: String,
    /// Each month's cell, and the year that stands beside it.
    pub(super) months: Vec<(Place, Option<i16>)>,
    pub(super) lines: Vec<Line>,
    /// Headings among the months whose figures are not read, such as a forecast's.
    pub(super) passed_over: Vec<String>,
    pub(super) text_rows: usize,
    pub(super) total_rows: usize,
    /// Why it cannot be read, should it prove to be a finance sheet.
    pub(super) fault: Option<Fault>,
}

pub(super) fn find(page: &Page, options: &ReadOptions) -> Option<Shape> {
    let rows = (0..page.len().min(MAX_HEADER_ROW)).rev();
    let top = rows.map(|row| (row, month_columns(page, row))).max_by_key(|(_, found)| found.len());
    let (header, columns) = top?;
    // One or two dates in a row may be a title's, such as the period covered.
    let is_header = columns.len() > 2
        || !columns.is_empty() && page.texts(header).iter().any(|name| heading_rank(name) > 0);
    let down = if is_header { None } else { down(page, options) };
    down.or_else(|| across(page, header, &columns))
}

/// The columns of a row's months, if it holds no figures and so may be a header.
fn month_columns(page: &Page, row: usize) -> Vec<usize> {
    let texts = page.texts(row);
    let is_expected = texts.iter().any(|name| is_named(name, "vendor|tool|item|category|service"));
    let (months, others): (Vec<_>, Vec<_>) =
        (0..texts.len()).partition(|&column| is_month(&texts[column], is_expected));
    let is_money =
        |&column: &usize| is_number(&texts[column]) && year_alone(&texts[column]).is_none();
    if others.iter().any(is_money) { Vec::new() } else { months }
}

/// The column that best names the bills: by its vendors, then its heading, then how full it is.
fn label_column(page: &Page, header: usize, columns: &[usize]) -> Option<usize> {
    let score = |&column: &usize| {
        let cells = || (header + 1..page.len()).map(|row| page.text((row, column)));
        let rank = heading_rank(page.text((header, column)));
        let vendors = cells().filter(|text| names_vendor(text)).count();
        let words = cells().filter(|text| !text.is_empty() && !is_number(text)).count();
        (words > 0, rank == 3, vendors, rank, words)
    };
    let is_notes = |column: &usize| labels::is_notes(page.text((header, *column)));
    columns.iter().rev().copied().filter(|column| !is_notes(column)).max_by_key(score)
}

fn across(page: &Page, header: usize, columns: &[usize]) -> Option<Shape> {
    let &first = columns.first()?;
    // Labels stand to the left of the months, unless nothing does.
    let end = if first == 0 { page.width } else { first };
    let before = Vec::from_iter((0..end).filter(|column| !columns.contains(column)));
    let labels = label_column(page, header, &before)?;
    let heading = page.text((header, labels)).to_owned();
    let mut shape = Shape { header, heading, text_rows: header, ..Shape::default() };

    // A row beside the header may split each month into "Budget" and "Actual".
    let is_qualifier =
        |text: &String| labels::marks_plan(text) || is_named(text, "actual|actuals|cost");
    let qualifies = |&row: &usize| {
        let cells = page.texts(row).get(first..).unwrap_or_default();
        cells.iter().any(is_qualifier) && !cells.iter().any(|it| is_number(it))
    };
    let qualifiers = [header + 1, header.wrapping_sub(1)].into_iter().find(qualifies);
    let (mut read, mut totals) = (Vec::new(), Vec::new());
    let (mut month, mut year, mut qualifier) = (None, None, "");
    for column in 0..page.width {
        let name = page.text((header, column));
        let above = (header.saturating_sub(2)..header).map(|row| page.text((row, column)));
        year = above.rev().find_map(year_alone).or(year);
        let own = qualifiers.map_or("", |row| page.text((row, column)));
        qualifier = if own.is_empty() { qualifier } else { own };
        if columns.contains(&column) {
            month = Some((header, column));
        } else if !name.is_empty() || own.is_empty() {
            month = None;
        }
        let has_figures =
            || (header + 1..page.len()).any(|row| is_number(page.text((row, column))));
        if let Some(place) = month {
            let is_other = matches!(labels::kind(qualifier), Kind::NotMoney | Kind::CountOrBill);
            if !is_other && !months::is_not_billed(name) {
                shape.months.push((place, year));
                read.push(column);
            } else if has_figures() {
                shape.passed_over.push(format!("{} {qualifier}", page.text(place)).trim().into());
            }
        } else if is_named(name, "total") {
            totals.push(column);
        } else if column + 1 >= first && column > labels && is_stray(name) && has_figures() {
            shape.passed_over.push(name.to_owned());
        }
    }

    let mut section = String::new();
    let mut latest = vec![""; first];
    for row in header + 1..page.len() {
        let text = |column| page.text((row, column));
        let mut others = before.iter().rev().map(|&column| text(column));
        let label = match text(labels) {
            "" => others.find(|it| !it.is_empty() && !is_number(it)).unwrap_or_default(),
            label => label,
        };
        let again = month_columns(page, row);
        let is_header =
            again.len() >= columns.len().min(2) && again.iter().any(|it| read.contains(it));
        if is_header {
            let differs = again.iter().any(|&column| text(column) != page.text((header, column)));
            let near = [row - 1, row].into_iter().filter(|&it| it > header);
            let mut near = near.flat_map(|it| page.texts(it));
            let is_dated = months::parse(text(again[0])).is_some();
            if differs || !is_dated && near.any(|it| year_alone(it).is_some()) {
                shape.fault.get_or_insert(page.fault((row, again[0]), SECOND_TABLE));
            }
        }
        let is_year =
            |&column: &usize| text(column).is_empty() || year_alone(text(column)).is_some();
        let is_year_row = label.is_empty() && month_columns(page, row + 1).len() > 1;
        let is_text =
            !read.iter().any(|&column| is_figure(text(column)) || text(column).ends_with('-'));
        if is_header || is_text || is_year_row && read.iter().all(is_year) {
            shape.text_rows += 1;
            let keeps_heading = is_header && (label.is_empty() || label == shape.heading);
            // Under "Vendor, YTD, Average", the columns are no longer months.
            let is_sum = |&column: &usize| labels::kind(text(column)) >= Kind::NotMoney;
            if !is_header && !shape.lines.is_empty() && read.iter().any(is_sum) {
                SUMMARY.clone_into(&mut section);
            } else if !keeps_heading && !names_vendor(label) {
                label.clone_into(&mut section);
                latest.iter_mut().enumerate().for_each(|(column, it)| *it = text(column));
            }
            continue;
        }
        if page.follows_gap(row) && shape.lines.last().is_some_and(|it| it.section == section) {
            section.clear();
        }
        // A category is often written once, beside the first of its vendors.
        for (column, latest) in latest.iter_mut().enumerate() {
            let is_group = column < labels && !text(labels).is_empty();
            if !text(column).is_empty() || !is_group {
                *latest = text(column);
            }
        }
        let tag = |column| {
            let value = latest.get(column).copied().unwrap_or(text(column));
            (page.text((header, column)).to_owned(), value.to_owned())
        };
        shape.lines.push(Line {
            label: label.to_owned(),
            section: section.clone(),
            tags: (0..page.width).filter(|column| !columns.contains(column)).map(tag).collect(),
            cells: read.iter().map(|&column| (row, column)).enumerate().collect(),
            total: (totals.len() == 1).then(|| (row, totals[0])),
        });
    }
    mark_closing_summary(page, &mut shape.lines);
    (!shape.lines.is_empty()).then_some(shape)
}

/// Rows at the foot that stand apart, each with one figure beside its label, sum up the sheet.
fn mark_closing_summary(page: &Page, lines: &mut [Line]) {
    let is_lone = |line: &Line| line.cells.iter().skip(1).all(|&(_, at)| page.text(at).is_empty());
    let Some(last) = lines.iter().rposition(|line| !is_lone(line)) else { return };
    let is_apart =
        |line: &&mut Line| line.cells.first().is_some_and(|(_, at)| page.follows_gap(at.0));
    for line in lines[last + 1..].iter_mut().skip_while(|line| !is_apart(line)) {
        SUMMARY.clone_into(&mut line.section);
    }
}

const SUMMARY: &str = "Summary";
const SECOND_TABLE: &str = "starts a second table, with other months. Put all the months in one \
                            row, or save each table as its own file";

/// Whether a heading among the months may be a misspelt one.
fn is_stray(heading: &str) -> bool {
    !labels::is_no_month(heading)
}

fn down(page: &Page, options: &ReadOptions) -> Option<Shape> {
    let (header, side) = month_side(page, options)?;
    let name = |column| page.text((header, column));
    let is_expected = labels::has_word(name(side), DATES);
    let is_dated = |row: usize| is_month(page.text((row, side)), is_expected);
    let dated = Vec::from_iter((header + 1..page.len()).filter(|&row| is_dated(row)));
    let years = (0..page.width).find(|&column| is_named(name(column), "year"));
    let (figures, words): (Vec<_>, Vec<_>) = (0..page.width)
        .filter(|&column| column != side && Some(column) != years)
        .partition(|&column| {
            let cells = || dated.iter().map(|&row| page.text((row, column)));
            let is_words = labels::is_notes(name(column))
                || labels::has_word(name(column), "date invoice id code quarter")
                    && labels::kind(name(column)) == Kind::Bill
                || heading_rank(name(column)) > 0 && !cells().any(is_number);
            !is_words
                && (cells().any(is_number)
                    || cells().any(|it| {
                        is_figure(it) && names_vendor(name(column)) || it.starts_with('=')
                    }))
        });
    let list = list_columns(page, header, &figures, &words, options);
    let figures = list.map_or(figures, |(_, amount)| vec![amount]);
    let mut shape = Shape {
        form: if list.is_some() { Form::List } else { Form::Down },
        header,
        heading: name(list.map_or(side, |(labels, _)| labels)).to_owned(),
        text_rows: header,
        ..Shape::default()
    };

    let (mut rows, mut totals, mut year) = (Vec::new(), Vec::new(), None);
    for row in header + 1..page.len() {
        let text = |column| page.text((row, column));
        year = year_alone(text(years.unwrap_or(side))).or(year);
        let label = page.texts(row).iter().find(|it| !it.is_empty() && !is_number(it));
        let label = label.map_or("", String::as_str);
        let is_plan = |&column: &usize| labels::marks_plan(text(column));
        if !figures.iter().any(|&column| is_figure(text(column))) && !is_dated(row) {
            shape.text_rows += 1;
        } else if !is_dated(row) && is_stray(label) {
            let is_summary = dated
                .last()
                .is_some_and(|&last| row > last + 1 || row > last && page.follows_gap(row));
            if !is_summary {
                let problem = "has figures beside it, but is not a month. Write one as Jan 2026";
                let place =
                    (row, page.texts(row).iter().position(|it| it == label).unwrap_or(side));
                shape.fault.get_or_insert(page.fault(place, problem));
            } else if figures.iter().all(|&column| is_number(text(column))) {
                shape.passed_over.push(label.to_owned());
            }
            shape.text_rows += 1;
        } else if !is_dated(row) {
            shape.total_rows += 1;
            totals.extend(is_named(label, "total").then_some(row));
        } else if months::is_not_billed(text(side)) || words.iter().any(is_plan) {
            shape.passed_over.push(format!("{} (planned)", text(side)));
        } else {
            shape.months.push(((row, side), year));
            rows.push(row);
        }
    }

    if let Some((labels, amount)) = list {
        shape.amount = name(amount).to_owned();
        let is_wanted =
            |column| options.conditions.iter().any(|it| is_named(name(column), &it.column));
        let is_key = |&column: &usize| {
            column == labels
                || heading_rank(name(column)) > 0
                || is_named(name(column), "currency")
                || is_wanted(column)
        };
        let keys = Vec::from_iter((0..page.width).filter(is_key));
        let mut places = BTreeMap::new();
        for (month, &row) in rows.iter().enumerate() {
            let tag =
                |&column: &usize| (name(column).to_owned(), page.text((row, column)).to_owned());
            let tags = Vec::from_iter(keys.iter().map(tag));
            let at = *places.entry(tags.clone()).or_insert(shape.lines.len());
            if at == shape.lines.len() {
                shape.lines.push(Line {
                    label: page.text((row, labels)).to_owned(),
                    tags,
                    ..Line::default()
                });
            }
            shape.lines[at].cells.push((month, (row, amount)));
        }
    } else {
        let line = |&column: &usize| Line {
            label: name(column).to_owned(),
            cells: rows.iter().map(|&row| (row, column)).enumerate().collect(),
            total: (totals.len() == 1).then(|| (totals[0], column)),
            ..Line::default()
        };
        shape.lines = figures.iter().map(line).collect();
    }
    (!shape.lines.is_empty()).then_some(shape)
}

/// The header's row, and the column that has months down it.
fn month_side(page: &Page, options: &ReadOptions) -> Option<(usize, usize)> {
    let is_header = |row: usize| {
        let filled = || page.texts(row).iter().filter(|it| !it.is_empty());
        let is_name = |text: &String| !is_number(text) && !is_month(text, false);
        filled().all(|it| is_name(it) || year_alone(it).is_some())
            && page.texts(row).iter().skip(1).any(|it| !it.is_empty() && is_name(it))
    };
    let headers = Vec::from_iter((0..page.len().min(MAX_HEADER_ROW)).filter(|&row| is_header(row)));
    let mut best = None;
    for column in (0..page.width).rev() {
        for (at, &header) in headers.iter().enumerate().rev() {
            let name = page.text((header, column));
            let is_flagged = options.date_column.as_ref().is_some_and(|it| is_named(name, it));
            let is_expected = is_flagged || labels::has_word(name, DATES);
            let is_dated = |&row: &usize| is_month(page.text((row, column)), is_expected);
            let end = headers.get(at + 1).map_or(page.len(), |&next| next);
            if !(header + 1..end.min(header + 5)).any(|row| is_dated(&row)) {
                continue;
            }
            let count = (header + 1..page.len()).filter(is_dated).count();
            let score = (is_flagged, labels::has_word(name, "month period"), is_expected, count);
            if best.is_none_or(|(known, _)| score >= known) {
                best = Some((score, (header, column)));
            }
        }
    }
    best.map(|(_, place)| place)
}

/// The columns of the labels and of the money, where each row is one bill.
fn list_columns(
    page: &Page,
    header: usize,
    figures: &[usize],
    words: &[usize],
    options: &ReadOptions,
) -> Option<(usize, usize)> {
    let name = |column: usize| page.text((header, column));
    if figures.iter().any(|&column| names_vendor(name(column))) {
        return None;
    }
    let is_label = |&column: &usize| {
        let is_filled = |row| !page.text((row, column)).is_empty();
        !labels::has_word(name(column), "date invoice id code quarter currency status")
            && 2 * (header + 1..page.len()).filter(|&row| is_filled(row)).count()
                >= page.len() - header - 1
    };
    let labels =
        label_column(page, header, &Vec::from_iter(words.iter().copied().filter(is_label)))?;
    let money = || figures.iter().copied().filter(|&it| labels::kind(name(it)) != Kind::NotMoney);
    let flag = options.cost_column.as_deref();
    let flagged =
        figures.iter().copied().find(|&it| flag.is_some_and(|flag| is_named(name(it), flag)));
    let named =
        |list: &&str| Vec::from_iter(money().filter(|&it| labels::has_word(name(it), list)));
    let found = AMOUNTS.iter().map(named).find(|found| !found.is_empty());
    match (flagged, &found.unwrap_or_else(|| money().collect())[..]) {
        (Some(amount), _) | (None, &[amount]) => Some((labels, amount)),
        _ => None,
    }
}
