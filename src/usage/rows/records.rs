//! Turns the rows under a header into entries, and sets aside the rows that are not usage.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::export::{Export, Skip};
use super::people::{self, OWNER, Who};
use crate::usage::cells::date::{DAY, Days, Moment};
use crate::usage::cells::number::undress;
use crate::usage::cells::reader::{Cell, CellReader};
use crate::usage::error::{Fault, listed};
use crate::usage::formats::row::{Row, text};
use crate::usage::layouts::columns::{Columns, words};
use crate::usage::layouts::known::{CHARGE_COLUMNS, is_named};
use crate::usage::options::{Measure, ReadOptions, TokenUnit};
use crate::usage::tally::sums::Entry;
use crate::warning::UsageCaution;

const MAX_PENDING: usize = 128;
/// A longer time bucket is a period, which may reach far past the month that it starts in.
const LONGEST_BUCKET_DAYS: i64 = 7;

/// What stays the same however often a file is read.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) options: &'a ReadOptions,
    pub(crate) stem: &'a str,
    /// Other files may repeat this one's rows, so each row is kept.
    pub(crate) keep_rows: bool,
    /// Some of the file's JSON records have a person field, so one without it is nobody's.
    pub(crate) names_people: bool,
}

pub(crate) struct Records<'a> {
    pub(crate) context: Context<'a>,
    pub(crate) cells: CellReader,
    pub(crate) export: Export,
    named_period: Option<Days>,
    /// The dates in a wide table's header.
    months: Vec<(usize, Moment)>,
    /// Who the latest row without a date belongs to.
    last_person: Option<u32>,
    /// A row was given to the file's owner for want of a person field.
    assumed_owner: bool,
    /// Rows that are not yet in the tally.
    pending: Vec<Entry>,
}

impl<'a> Records<'a> {
    pub(crate) fn new(context: Context<'a>) -> Self {
        Self {
            context,
            cells: CellReader::new(context.options),
            export: Export { stem: context.stem.to_owned(), ..Export::default() },
            named_period: Days::in_name(context.stem),
            months: Vec::new(),
            last_person: None,
            assumed_owner: false,
            pending: Vec::new(),
        }
    }

    pub(crate) fn start(&mut self, columns: &Columns, header: &Row) -> Result<(), Fault> {
        self.export.note(columns);
        self.months.clear();
        for &column in &columns.months {
            let moment = self.cells.date(Cell::new(header, column, &columns.names))?;
            self.months.extend(moment.map(|moment| (column, moment)));
        }
        Ok(())
    }

    /// Whether the row was usage, as against a blank line, a note or a total.
    pub(crate) fn add(&mut self, columns: &Columns, row: &Row) -> Result<bool, Fault> {
        let cell = |column| Cell::new(row, column, &columns.names);
        let dated = columns.date.iter().find(|&&c| !row.cell(c).is_empty());
        let moment = match dated {
            Some(&column) => self.cells.date(cell(column))?,
            None => None,
        };
        if moment.is_none() && self.set_aside(columns, row)? {
            return Ok(false);
        }
        let who = self.who(columns, row);
        if who == Who::Total {
            self.export.skip(Skip::Totals);
            return Ok(false);
        }
        let person = match who {
            Who::Person(id) => Some(id),
            _ => None,
        };
        if !self.months.is_empty() {
            return self.add_months(columns, row, who, person);
        }
        if let (None, Some(&column)) = (moment, dated)
            && (who != Who::Blank || !people::is_blank(&people::key(&text(row.cell(column)))))
        {
            return Err(cell(column).fault(
                "is not a date. Write it as 2025-11-29 or 2025-11, or name another column with \
                 --date-column",
            ));
        }
        let mut entry = self.amounts(columns, row)?;
        entry.person = person;
        if let Some(moment) = moment {
            entry.seconds = Some(self.place_dated(columns, row, moment)?);
        } else if (person.is_none() || columns.person.is_empty()) && self.is_sum_so_far(&entry) {
            self.export.skip(Skip::Totals);
            return Ok(false);
        } else {
            self.place_undated(columns, row, &mut entry)?;
        }
        let is_empty = entry.tokens.is_none() && entry.cost.is_none() && entry.requests.is_none();
        let expects_tokens = !is_empty || (person.is_some() && !columns.tokens.is_empty());
        if entry.tokens.is_none() && expects_tokens {
            self.note_blank_tokens(columns, row);
        }
        // A vendor's row shows that its person was there, even with nothing used.
        if is_empty && (person.is_none() || columns.is_plain() && columns.has_amounts()) {
            self.export.skip(Skip::NoAmounts);
        } else {
            self.export.rows += 1;
            self.export.unknown_costs += u64::from(entry.cost.is_none());
            self.keep(columns, row, entry);
        }
        Ok(true)
    }

    fn who(&mut self, columns: &Columns, row: &Row) -> Who {
        let is_filled = |&column: &usize| {
            let cell = row.cell(column);
            !matches!(cell, b"" | b"-") && !cell.eq_ignore_ascii_case(b"n/a")
        };
        if columns.service.iter().any(is_filled) {
            return Who::Service;
        }
        let people = &mut self.export.people;
        if columns.person.is_empty() {
            if self.context.names_people || !columns.has_amounts() {
                return Who::Blank;
            }
            self.assumed_owner = true;
            return people.identify(OWNER.as_bytes());
        }
        self.context.names_people = true;
        let mut named = columns.person.iter().map(|&c| people.identify(row.cell(c)));
        named.find(|&who| who != Who::Blank).unwrap_or(Who::Blank)
    }

    /// Whether a row with no date is blank, a total, the header again, or words alone.
    fn set_aside(&mut self, columns: &Columns, row: &Row) -> Result<bool, Fault> {
        if row.cells().all(<[u8]>::is_empty) {
            return Ok(true);
        }
        let is_title = |column: usize| text(row.cell(column)) == columns.names[column];
        let is_label = |cell: &[u8]| people::is_total(&people::key(&text(cell)));
        let has_digits = |column| row.cell(column).iter().any(u8::is_ascii_digit);
        let why = if columns.has_amounts() && columns.amounts().all(is_title) {
            self.export.warn(UsageCaution::JoinedFiles);
            Skip::Header
        } else if row.cells().any(is_label) {
            Skip::Totals
        } else if row.cell(0).starts_with(b"#") && !columns.amounts().all(has_digits) {
            Skip::Text
        } else if columns.amounts().any(has_digits) || names_somebody(columns, row) {
            return Ok(false);
        } else {
            check_units_row(columns, row)?;
            Skip::Text
        };
        self.export.skip(why);
        Ok(true)
    }

    fn amounts(&mut self, columns: &Columns, row: &Row) -> Result<Entry, Fault> {
        let cell = |column| Cell::new(row, column, &columns.names);
        let mut entry = Entry::default();
        for parts in &columns.tokens {
            for &column in parts {
                if let Some(count) = self.cells.tokens(cell(column), columns.token_unit)? {
                    let sum = count.checked_add(entry.tokens.unwrap_or(0));
                    let too_many =
                        || cell(column).fault("makes more tokens than 64 bits can count");
                    entry.tokens = Some(sum.ok_or_else(too_many)?);
                }
            }
            if entry.tokens.is_some() {
                break;
            }
        }
        for &column in &columns.uncounted {
            if self.cells.tokens(cell(column), columns.token_unit)? > entry.tokens.or(Some(0)) {
                return Err(cell(column).fault(
                    "is more than the row's other tokens, so it is no part of them. Name all the \
                     columns to add up with --tokens-column A+B+C",
                ));
            }
        }
        for &column in &columns.cost {
            let cost = self.cells.quantity(cell(column))?;
            let is_known =
                |&cost: &f64| cost > 0.0 || !is_named(&columns.names[column], CHARGE_COLUMNS);
            if let Some(cost) = cost.filter(is_known) {
                entry.cost = Some(if columns.in_cents { cost / 100.0 } else { cost });
                break;
            }
        }
        if let Some(&column) = columns.requests.first() {
            entry.requests = self.cells.quantity(cell(column))?;
        }
        Ok(entry)
    }

    /// Notes the days that a row covers, and gives the time that decides its month.
    fn place_dated(&mut self, columns: &Columns, row: &Row, moment: Moment) -> Result<i64, Fault> {
        if let Some(column) = columns.until
            && let Some(end) = self.cells.date(Cell::new(row, column, &columns.names))?
        {
            let first = moment.seconds / DAY;
            let bucket = Days { first, last: first.max((end.seconds - 1) / DAY) };
            if bucket.count() > LONGEST_BUCKET_DAYS {
                self.export.periods.insert(bucket);
                return Ok(bucket.middle());
            }
            self.export.dates.reach(bucket);
        }
        self.export.dates.add(moment);
        Ok(moment.seconds)
    }

    fn note_blank_tokens(&mut self, columns: &Columns, row: &Row) {
        // A JSON record may lack the field altogether.
        let column = columns.tokens.iter().flatten().next();
        let name = column.map_or("tokens", |&column| &columns.names[column]);
        self.export.blank_tokens.get_or_insert_with(|| (0, row.line, name.to_owned())).0 += 1;
    }

    /// A totals row need not be labelled, but it does repeat the sum of the rows above.
    fn is_sum_so_far(&self, entry: &Entry) -> bool {
        let total = &self.export.total;
        let close = |value: f64, sum: f64| sum > 0.0 && (value - sum).abs() <= 0.005 + sum * 1e-6;
        let tokens = entry.tokens.map(|n| close(n as f64, total.tokens as f64));
        let cost = entry.cost.map(|cost| close(cost, total.cost));
        let requests = entry.requests.map(|n| close(n, total.requests));
        self.export.rows > 1 && tokens.or(cost).or(requests).unwrap_or(false)
    }

    fn place_undated(
        &mut self,
        columns: &Columns,
        row: &Row,
        entry: &mut Entry,
    ) -> Result<(), Fault> {
        let layout = columns.layout;
        if let Some(&column) = columns.date.first().filter(|_| !layout.date_optional) {
            let cell = Cell::new(row, column, &columns.names);
            return Err(cell.fault("is no date, so the row's usage belongs to no month"));
        }
        self.export.periods.extend(self.named_period);
        entry.seconds = self.named_period.map(Days::middle);
        let is_newcomer = |id: u32| id as usize + 1 == self.export.people.keys.len();
        let recurs =
            entry.person.is_some_and(|id| !is_newcomer(id) || self.last_person == Some(id));
        self.last_person = entry.person.or(self.last_person);
        let lost_its_date = self.export.dates.days().is_some();
        if !layout.date_optional && (lost_its_date || recurs && self.named_period.is_none()) {
            // Adding up a year as if it were a month is the worst way to be wrong.
            let problem = format!(
                "no date was found for this row among {}. Name the column with --date-column, or \
                 put the month in the file's name, as in usage-2025-11.csv",
                listed(&columns.names)
            );
            return Err(Fault::new(problem).on_line(row.line));
        }
        Ok(())
    }

    fn add_months(
        &mut self,
        columns: &Columns,
        row: &Row,
        who: Who,
        person: Option<u32>,
    ) -> Result<bool, Fault> {
        // With no name beside it, a row of a wide table is its totals.
        if who == Who::Blank && columns.person.iter().all(|&c| row.cell(c).is_empty()) {
            self.export.skip(Skip::Totals);
            return Ok(false);
        }
        let shows_money =
            |&(column, _): &(usize, Moment)| undress(&text(row.cell(column))).currency.is_some();
        let is_spend =
            self.export.has_costs || (self.export.rows == 0 && self.months.iter().any(shows_money));
        let found = if is_spend { Measure::Spend } else { Measure::Tokens };
        let measure = self.context.options.month_values.unwrap_or(found);
        for at in 0..self.months.len() {
            let (column, moment) = self.months[at];
            let cell = Cell::new(row, column, &columns.names);
            let mut entry = Entry { person, seconds: Some(moment.seconds), ..Entry::default() };
            match measure {
                Measure::Tokens => entry.tokens = self.cells.tokens(cell, columns.token_unit)?,
                Measure::Spend => entry.cost = self.cells.quantity(cell)?,
                Measure::Requests => entry.requests = self.cells.quantity(cell)?,
            }
            if entry.tokens.is_some() || entry.cost.or(entry.requests).is_some() {
                self.export.dates.add(moment);
                self.keep(columns, row, entry);
            }
        }
        self.export.rows += 1;
        Ok(true)
    }

    fn keep(&mut self, columns: &Columns, row: &Row, entry: Entry) {
        self.export.total.add(&entry);
        self.export.has_costs |= entry.cost.is_some();
        if self.context.keep_rows {
            let details = columns.detail.iter().map(|&column| row.cell(column));
            let filled = details.filter(|cell| !cell.is_empty());
            // Summed, so that the order of the columns does not matter.
            let hashes = filled.map(|cell| FixedState::default().hash_one(cell));
            self.export.entries.push((entry, hashes.fold(0, u64::wrapping_add)));
        } else {
            self.pending.push(entry);
            if self.pending.len() == MAX_PENDING {
                self.tally_pending();
            }
        }
    }

    /// In a tight loop the look-ups wait for memory together, which matters for unsorted rows.
    fn tally_pending(&mut self) {
        self.pending.drain(..).for_each(|entry| self.export.tally.add(&entry));
    }

    /// Whether a later record showed that the file is a team's after all.
    pub(crate) fn misjudged_owner(&self) -> bool {
        self.assumed_owner && self.context.names_people
    }

    pub(crate) fn finish(mut self) -> Result<Export, Fault> {
        if let Some(doubt) = self.cells.open_doubt() {
            return Err(doubt);
        }
        self.tally_pending();
        self.export.currencies.append(&mut self.cells.currencies);
        self.export.token_fractions = self.cells.saw_token_fraction;
        Ok(self.export)
    }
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
