//! Sets aside the rows that do not count, with their number and their money.

use super::choice::Verdict;
use super::people::{self, Who};
use super::records::Records;
use super::services::person_name;
use crate::usage::cells::date::Moment;
use crate::usage::cells::reader::Cell;
use crate::usage::error::Fault;
use crate::usage::formats::row::{self, Meaning, Row, text};
use crate::usage::layouts::columns::Columns;
use crate::usage::layouts::header::words;
use crate::usage::layouts::layout::Skip;
use crate::usage::options::TokenUnit;
use crate::warning::UsageCaution;

impl Records<'_> {
    /// Leaves out a row that still shows which days the download covers.
    pub(super) fn leave_out_dated(
        &mut self,
        why: Skip,
        columns: &Columns,
        row: &Row,
        moment: Option<Moment>,
    ) -> Result<bool, Fault> {
        let seconds = self.note_days(columns, row, moment)?;
        self.vendor_of(columns, row, seconds);
        self.leave_out(why, columns, row);
        Ok(true)
    }

    fn note_days(
        &mut self,
        columns: &Columns,
        row: &Row,
        moment: Option<Moment>,
    ) -> Result<Option<i64>, Fault> {
        let Some(moment) = moment else { return Ok(None) };
        if !columns.layout.is_cloud_bill() {
            return self.place_dated(columns, row, moment).map(Some);
        }
        // A fee or a tax runs to the month's end even in a bill that was fetched halfway through.
        self.export.dates.add(moment);
        Ok(Some(moment.seconds))
    }

    /// Leaves out a row that `--where` did not choose. It still helps to say how the file is read,
    /// so that the teams' figures add up to the company's.
    pub(super) fn leave_out_unwanted(
        &mut self,
        verdict: Verdict,
        columns: &Columns,
        row: &Row,
        moment: Option<Moment>,
    ) -> Result<bool, Fault> {
        let (others, directory) = (&mut self.chooser.others, self.context.directory);
        let mut named =
            columns.person.iter().map(|&c| others.identify(person_name(row.cell(c)), directory));
        let who = named.find(|&who| who != Who::Blank);
        let is_bare = who.is_none() && moment.is_none() && !columns.person.is_empty();
        if who == Some(Who::Total) || is_bare && !columns.layout.is_for_a_team {
            self.leave_out(Skip::Totals, columns, row);
            return Ok(false);
        }
        self.found.names_people |= !columns.person.is_empty();
        self.has_stand_ins |= columns.stand_in.iter().any(|&c| !row.cell(c).is_empty());
        self.note_better_cost(columns, row)?;
        let shows_money = |&column: &usize| Cell::new(row, column, &columns.names).shows_money();
        self.found.months_are_money |=
            self.context.options.month_values.is_none() && columns.months.iter().any(shows_money);
        if moment.is_none() && columns.months.is_empty() {
            self.export.periods.extend(self.named_period);
        }
        if verdict == Verdict::OtherVendor {
            self.note_days(columns, row, moment)?;
            self.leave_out(Skip::Unwanted, columns, row);
            return Ok(true);
        }
        if !columns.has_amounts() {
            return self.note_days(columns, row, moment).map(|_| true);
        }
        self.leave_out_dated(Skip::Unwanted, columns, row, moment)
    }

    /// Skips an undated row if it is blank, a total, a note or the header again.
    pub(super) fn skip_if_not_usage(
        &mut self,
        columns: &Columns,
        row: &Row,
    ) -> Result<bool, Fault> {
        if row.cells().all(<[u8]>::is_empty) {
            return Ok(true);
        }
        let is_title = |column: usize| text(row.cell(column)) == columns.names[column];
        let has_digits = |column| row.cell(column).iter().any(u8::is_ascii_digit);
        let why = if columns.has_amounts() && columns.amounts().all(is_title) {
            self.export.warn(UsageCaution::JoinedFiles);
            Skip::Header
        } else if is_labelled_total(columns, row) {
            Skip::Totals
        } else if row.cell(0).starts_with(b"#") && !columns.amounts().all(has_digits) {
            Skip::Text
        } else if columns.amounts().any(has_digits) || names_somebody(columns, row) {
            return Ok(false);
        } else {
            check_units_row(columns, row)?;
            Skip::Text
        };
        self.leave_out(why, columns, row);
        Ok(true)
    }
}

/// Whether a cell labels the row as a total. In a row that names a person, a word such as "average"
/// counts only in the person or date column, as elsewhere it may be a tier.
fn is_labelled_total(columns: &Columns, row: &Row) -> bool {
    let key = |column: usize| row::normalized(&text(row.cell(column)));
    let is_named = columns.person.iter().any(|&column| !people::is_blank(&key(column)));
    let is_label = |column: usize| {
        let is_for_labels =
            !is_named || columns.person.contains(&column) || columns.date.contains(&column);
        let is_sum = || {
            row.meaning(column) == Some(Meaning::Uncalculated)
                && ["=sum(", "=subtotal("].iter().any(|start| key(column).starts_with(start))
        };
        if !is_for_labels {
            return people::is_surely_total(&key(column));
        }
        people::is_total(&key(column)) || !is_named && !columns.person.is_empty() && is_sum()
    };
    (0..row.spans.len()).any(is_label)
}

/// Passing over a row that says "MTok" would leave every count a million times too small.
fn check_units_row(columns: &Columns, row: &Row) -> Result<(), Fault> {
    let names_unit = |&&column: &&usize| {
        let words = words(&text(row.cell(column)));
        words.iter().any(|word| TokenUnit::multiple(word).is_some())
    };
    match columns.tokens.iter().flatten().find(names_unit) {
        Some(&column) if columns.token_unit.is_none() => {
            let cell = Cell::new(row, column, &columns.names);
            Err(cell.fault("looks like the column's unit. Confirm it with --token-unit"))
        }
        _ => Ok(()),
    }
}

/// In a table without dates, a name beside unreadable amounts is a fault and not a note.
fn names_somebody(columns: &Columns, row: &Row) -> bool {
    let is_filled = |column: usize| !row.cell(column).is_empty();
    columns.date.is_empty()
        && columns.person.iter().copied().any(is_filled)
        && columns.amounts().any(is_filled)
}
