//! Turns the rows under a header into entries.

use foldhash::{HashMap, HashSet};

use super::choice::{Answers, Chooser, Verdict};
use super::context::Context;
use super::export::Export;
use super::people::{self, OWNER, Who};
use super::services::person_name;
use crate::usage::cells::date::{DAY, Days, Moment};
use crate::usage::cells::reader::{Cell, CellReader};
use crate::usage::error::Fault;
use crate::usage::formats::row::{self, Meaning, Row, RowBuffer, text};
use crate::usage::layouts::columns::{Columns, Findings};
use crate::usage::layouts::layout::{Effect, Query, Skip};
use crate::usage::tally::sums::Entry;
use crate::usage::vendor::VendorId;

/// A longer time bucket is a period, which may reach far past the month that it starts in.
const LONGEST_BUCKET_DAYS: i64 = 7;

pub(crate) struct Records<'a> {
    pub(crate) context: Context<'a>,
    pub(crate) cells: CellReader,
    pub(crate) export: Export,
    /// The days that the latest row's request asked for, where the layout pages by them.
    pub(crate) query: Option<Days>,
    pub(super) found: Findings,
    pub(super) named_period: Option<Days>,
    /// The dates in a wide table's header.
    pub(super) months: Vec<(usize, Moment)>,
    pub(super) undated: Undated,
    /// The currency code, as the latest row wrote it.
    pub(super) currency_code: Vec<u8>,
    /// Some row had no person field, so it was counted as the file owner's.
    assumed_owner: bool,
    pub(super) has_stand_ins: bool,
    pub(super) chooser: Chooser,
    pub(super) ai_services: Answers,
    /// How many negative costs have been set aside.
    pub(super) credits: u64,
    /// Rows that are not yet in the tally.
    pub(super) pending: Vec<Entry>,
    pub(super) vendor_spellings: HashMap<Box<[u8]>, VendorId>,
}

#[derive(Default)]
pub(super) struct Undated {
    /// The largest rows that name nobody. Only the end of the file shows whether they are totals.
    pub(super) held: Vec<(Entry, Columns, RowBuffer, u64)>,
    pub(super) people: HashSet<u32>,
    /// The refusal to give if other rows turn out to have dates.
    pub(super) refusal: Option<Fault>,
}

impl<'a> Records<'a> {
    pub(crate) fn new(context: Context<'a>) -> Self {
        Self {
            context,
            cells: CellReader::new(context.options),
            export: Export { stem: context.stem.to_owned(), ..Export::default() },
            query: None,
            found: context.findings,
            named_period: Days::in_name(context.stem),
            months: Vec::new(),
            undated: Undated::default(),
            currency_code: Vec::new(),
            assumed_owner: false,
            has_stand_ins: false,
            chooser: Chooser::new(&context.options.conditions),
            ai_services: Answers::default(),
            credits: 0,
            pending: Vec::new(),
            vendor_spellings: HashMap::default(),
        }
    }

    pub(crate) fn start(&mut self, columns: &Columns, header: &Row) -> Result<(), Fault> {
        check_calculated(columns, header, 0..columns.names.len())?;
        self.export.record_header(columns);
        self.months.clear();
        for &column in &columns.months {
            let moment = self.cells.date(Cell::new(header, column, &columns.names))?;
            self.months.extend(moment.map(|moment| (column, moment)));
        }
        Ok(())
    }

    /// Adds a row. Returns whether it was usage, and not a blank line, a note or a total.
    pub(crate) fn add(&mut self, columns: &Columns, row: &Row) -> Result<bool, Fault> {
        let cell = |column| Cell::new(row, column, &columns.names);
        let verdict = if columns.conditions.is_empty() {
            Verdict::Chosen
        } else {
            self.verdict(columns, row)
        };
        if verdict == Verdict::OtherVendor && columns.vendor.is_none() {
            return Ok(false);
        }
        let dated = columns.date.iter().find(|&&c| !row.cell(c).is_empty());
        let moment = match dated {
            Some(&column) => self.cells.date(cell(column))?,
            None => None,
        };
        if moment.is_none() && self.skip_if_not_usage(columns, row)? {
            return Ok(false);
        }
        self.export.records += 1;
        let effect = columns.effect_on(row);
        let who = match effect {
            Some(Effect::Refuse(problem)) => return Err(Fault::new(problem)),
            _ if verdict != Verdict::Chosen => {
                return self.leave_out_unwanted(verdict, columns, row, moment);
            }
            _ if columns.layout.is_cloud_bill() && self.is_other_service(columns, row) => {
                return self.leave_out_dated(Skip::NotAi, columns, row, moment);
            }
            Some(Effect::LeaveOut(why)) => return self.leave_out_dated(why, columns, row, moment),
            Some(Effect::Machine) => Who::Service,
            _ => self.who(columns, row),
        };
        if who == Who::Total {
            self.leave_out(Skip::Totals, columns, row);
            return Ok(false);
        }
        if !row.meanings.is_empty() {
            let placing = columns.person.iter().chain(&columns.date).copied();
            check_calculated(columns, row, placing.chain(columns.amounts()))?;
        }
        self.has_stand_ins |= columns.stand_in.iter().any(|&c| !row.cell(c).is_empty());
        if !self.months.is_empty() {
            return self.add_months(columns, row, who);
        }
        if let (None, Some(&column)) = (moment, dated)
            && (who != Who::Blank || !people::is_blank(&row::normalized(&text(row.cell(column)))))
        {
            return Err(cell(column).fault(
                "is not a date. Write it as 2025-11-29 or 2025-11, or name another column with \
                 --date-column",
            ));
        }
        // A refund may be booked long after the usage, so its date says nothing of the coverage.
        let Some(amounts) = self.amounts(columns, row, effect)? else { return Ok(true) };
        let mut entry = Entry { person: who.person(), ..amounts };
        match moment {
            Some(moment) => {
                entry.seconds = Some(self.place_dated(columns, row, moment)?);
                self.count(columns, row, entry)?;
            }
            None => self.add_undated(columns, row, entry)?,
        }
        Ok(true)
    }

    pub(super) fn leave_out(&mut self, why: Skip, columns: &Columns, row: &Row) {
        self.export.skip(why, self.skipped_cost(columns, row));
    }

    /// Takes in a row whose person and month are settled.
    pub(super) fn count(
        &mut self,
        columns: &Columns,
        row: &Row,
        mut entry: Entry,
    ) -> Result<(), Fault> {
        let is_empty = entry.tokens.is_none() && entry.cost.is_none() && entry.requests.is_none();
        let expects_tokens = !is_empty || (entry.person.is_some() && !columns.tokens.is_empty());
        if entry.tokens.is_none() && expects_tokens {
            self.note_blank_tokens(columns, row);
        }
        // A vendor's row shows that its person was there, even with nothing used.
        if is_empty && (entry.person.is_none() || columns.is_plain() && columns.has_amounts()) {
            self.export.skip(Skip::NoAmounts, None);
            return Ok(());
        }
        self.export.rows += 1;
        if entry.cost.is_none() {
            let is_idle =
                is_empty && columns.layout.cost.is_empty() && columns.layout.tokens.is_empty();
            let is_free = is_idle || entry.is_uncharged;
            self.export.unknown_costs += u64::from(!is_free);
        }
        if entry.cost == Some(0.0) {
            self.export.free_tokens += entry.tokens.unwrap_or(0) as f64;
        }
        if let Some(column) = columns.unpriced.filter(|_| entry.cost.is_some()) {
            let unpriced = self.cells.tokens(Cell::new(row, column, &columns.names), None)?;
            let tokens = unpriced.min(entry.tokens);
            entry.tokens = entry.tokens.map(|all| all - tokens.unwrap_or(0));
            self.keep(columns, row, Entry { tokens, cost: None, requests: None, ..entry });
        }
        self.keep(columns, row, entry);
        Ok(())
    }

    fn who(&mut self, columns: &Columns, row: &Row) -> Who {
        if is_service_account(columns, row) {
            return Who::Service;
        }
        let (people, directory) = (&mut self.export.people, self.context.directory);
        if columns.person.is_empty() {
            if self.found.names_people || columns.layout.is_for_a_team || !columns.has_amounts() {
                return Who::Blank;
            }
            self.assumed_owner = true;
            return people.identify(OWNER.as_bytes(), directory);
        }
        self.found.names_people = true;
        let mut named =
            columns.person.iter().map(|&c| people.identify(person_name(row.cell(c)), directory));
        named.find(|&who| who != Who::Blank).unwrap_or(Who::Blank)
    }

    /// Notes the days that a row covers, and gives the time that decides its month.
    pub(super) fn place_dated(
        &mut self,
        columns: &Columns,
        row: &Row,
        moment: Moment,
    ) -> Result<i64, Fault> {
        if let Some(column) = columns.until
            && let Some(end) = self.cells.date(Cell::new(row, column, &columns.names))?
        {
            let first = moment.seconds / DAY;
            let bucket = Days { first, last: first.max((end.seconds - 1) / DAY) };
            if bucket.count() > LONGEST_BUCKET_DAYS && columns.layout.is_cloud_bill() {
                // Each of a bill's lines has its own span, so they are not periods of the download.
                self.export.dates.reach(bucket);
                return Ok(bucket.middle());
            } else if bucket.count() > LONGEST_BUCKET_DAYS {
                self.export.periods.insert(bucket);
                self.query = Some(bucket).filter(|_| columns.layout.query == Query::OnePeriod);
                return Ok(bucket.middle());
            }
            self.export.dates.reach(bucket);
        }
        let day = Days { first: moment.seconds / DAY, last: moment.seconds / DAY };
        self.query = Some(day).filter(|_| columns.layout.query == Query::OneDay);
        self.export.dates.add(moment);
        Ok(moment.seconds)
    }

    fn note_blank_tokens(&mut self, columns: &Columns, row: &Row) {
        // A JSON record may lack the field altogether.
        let column = columns.tokens.iter().flatten().next();
        let name = column.map_or("tokens", |&column| &columns.names[column]);
        self.export.blank_tokens.get_or_insert_with(|| (0, row.line, name.to_owned())).0 += 1;
    }

    /// The findings to read the file again with, if they change how earlier rows should be read.
    pub(crate) fn late_findings(&self) -> Option<Findings> {
        let known = self.context.findings;
        let names_nobody =
            self.export.people.keys.iter().chain(&self.chooser.others.keys).all(|key| key == OWNER);
        let findings = Findings {
            names_people: known.names_people || self.found.names_people && self.assumed_owner,
            needs_stand_in: known.needs_stand_in || names_nobody && self.has_stand_ins,
            has_better_cost: self.found.has_better_cost,
            months_are_money: self.found.months_are_money,
            patchy_conditions: known.patchy_conditions | self.chooser.patchy_conditions(),
        };
        (findings != known).then_some(findings)
    }

    pub(crate) fn finish(mut self) -> Result<Export, Fault> {
        if self.is_other_vendors_file() {
            return Ok(self.into_blank_export());
        }
        self.finish_undated()?;
        self.finish_choice()?;
        if let Some(doubt) = self.cells.unresolved() {
            return Err(doubt);
        }
        self.tally_pending();
        self.export.currencies.append(&mut self.cells.currencies);
        self.export.token_fractions = self.cells.saw_token_fraction;
        Ok(self.export)
    }
}

pub(super) fn is_service_account(columns: &Columns, row: &Row) -> bool {
    const BLANKS: [&[u8]; 6] = [b"", b"-", b"n/a", b"null", b"none", b"undefined"];
    let is_filled = |cell: &[u8]| !BLANKS.iter().any(|blank| cell.eq_ignore_ascii_case(blank));
    columns.service.iter().any(|&column| is_filled(row.cell(column)))
}

fn check_calculated(
    columns: &Columns,
    row: &Row,
    mut used: impl Iterator<Item = usize>,
) -> Result<(), Fault> {
    match used.find(|&column| row.meaning(column) == Some(Meaning::Uncalculated)) {
        Some(column) => Err(Cell::new(row, column, &columns.names).fault(
            "is a formula that was never calculated. Open the workbook in a spreadsheet program \
             and save it, so that its formulas have values",
        )),
        None => Ok(()),
    }
}
