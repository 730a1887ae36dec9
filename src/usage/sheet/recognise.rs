//! Tells a finance sheet from a table of people that has the same shape.

use std::collections::BTreeSet;

use super::labels::{self, Kind, heading_rank};
use super::months;
use super::page::Page;
use super::shape::{Form, Shape};
use crate::usage::cells::date::{DAY, YearMonth};
use crate::usage::layouts::columns::Columns;
use crate::usage::layouts::layout::is_named;
use crate::usage::options::Measure;
use crate::usage::rows::context::Context;

/// A vendor that is billed on more days of a month than this has a log of use, and not invoices.
const MAX_INVOICES_A_MONTH: usize = 5;

pub(super) enum Verdict {
    Bills,
    People,
    Unmarked,
    /// The refusal to give.
    Either(&'static str),
}

/// Whether a header that reads as usage may yet be a finance sheet's, so that its rows must tell.
pub(crate) fn may_hold_bills(columns: &Columns, context: Context) -> bool {
    let is_told = context.options.bills && !context.has_other_files;
    let may_be_vendors = |&column: &usize| {
        is_named(&columns.names[column], "|name|row labels") || columns.flagged.contains(&"person")
    };
    let is_money = columns.tokens.is_empty() && columns.requests.is_empty();
    columns.is_plain() && (is_told || is_money && columns.person.iter().all(may_be_vendors))
}

/// Whether a list has a row for nearly every day.
pub(super) fn is_daily(page: &Page, shape: &Shape) -> bool {
    shape.lines.iter().any(|line| {
        let dates =
            line.cells.iter().filter_map(|&(at, _)| months::parse(page.text(shape.months[at].0)));
        let days = BTreeSet::from_iter(dates.map(|moment| moment.seconds / DAY));
        let months = Vec::from_iter(days.iter().map(|day| YearMonth::of(day * DAY)));
        // 1/2/2026, 1/3/2026 and so on may be a year of months, with the day first.
        let has_late_day = days.iter().any(|day| day - YearMonth::of(day * DAY).days().first > 11);
        has_late_day && months.chunk_by(|a, b| a == b).any(|same| same.len() > MAX_INVOICES_A_MONTH)
    })
}

pub(super) fn judge(page: &Page, shape: &Shape, context: Context) -> Verdict {
    let options = context.options;
    let header = page.texts(shape.header);
    let labels = shape.lines.iter().map(|line| line.label.as_str());
    let labels = BTreeSet::from_iter(labels.filter(|it| labels::kind(it) <= Kind::CountOrBill));
    let count = |test: fn(&str) -> bool| labels.iter().filter(|it| test(it)).count();
    let (vendors, sure) = (count(labels::names_vendor), count(labels::surely_names_vendor));
    if 2 * count(|label| label.contains('@') && !label.contains(' ')) > labels.len() {
        return Verdict::People;
    }

    // A column of people beside the labels, as in "Name, Tool, Jan, Feb", makes it their table.
    let is_person = |name: &str| match &options.person_column {
        Some(flag) => !name.is_empty() && is_named(name, flag),
        None => is_named(name, "name|row labels"),
    };
    let has_people = header
        .iter()
        .any(|name| is_person(name) && *name != shape.heading && heading_rank(name) == 0);
    let is_told =
        options.bills && !(context.has_other_files && (has_people || is_person(&shape.heading)));
    if is_told {
        return Verdict::Bills;
    }
    if has_people {
        return Verdict::People;
    }

    let is_headed = heading_rank(&shape.heading) > 0;
    let may_be_people = shape.heading.is_empty() || is_person(&shape.heading);
    let is_mostly_vendors = 2 * vendors > labels.len() && (sure > 0 || !may_be_people);
    if !is_headed && !is_mostly_vendors {
        return if sure > 0 && 3 * vendors >= labels.len() && shape.form != Form::List {
            Verdict::Either(
                "some of its labels name AI vendors, so it could hold bills or people. If it holds \
                 a team's bills, say so with --bills. If it holds people, list them in a column \
                 headed Engineer",
            )
        } else {
            Verdict::Unmarked
        };
    }
    if shape.form == Form::List
        && (is_daily(page, shape) || labels::has_word(&shape.heading, "model"))
    {
        // One person's log of use looks like this, and has always been read as one.
        return if is_person(&shape.heading) { Verdict::Either(DAILY) } else { Verdict::Unmarked };
    }
    let above = (0..=shape.header).flat_map(|row| page.texts(row));
    let counts_use =
        above.filter(|text| shape.form == Form::Across || !header.contains(text)).any(|text| {
            labels::has_word(text, "tokens mtok requests model")
                && !labels::has_word(text, "cost costs spend bills")
        });
    if counts_use || options.month_values.is_some_and(|it| it != Measure::Spend) {
        return Verdict::Either(
            "it lists vendors and no people, but its figures may not be money. If they are a \
             team's bills, say so with --bills. Tokens and requests need a table of people",
        );
    }
    Verdict::Bills
}

const DAILY: &str = "its rows name vendors, which are not people. If they are a team's bills, say \
                     so with --bills";
