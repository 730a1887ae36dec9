//! What one file turned out to hold.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::discriminant;

use super::choice::Choice;
use super::people::People;
use crate::usage::cells::date::{DAY, Days, Moment, YearMonth, calendar_date};
use crate::usage::layouts::columns::Columns;
use crate::usage::layouts::known::WIDE_NAME;
use crate::usage::layouts::layout::{CostUnit, Skip, is_named};
use crate::usage::options::Measure;
use crate::usage::tally::grid::Grid;
use crate::usage::tally::sums::{KeptRow, Sums, Tally};
use crate::usage::vendor::VendorId;
use crate::warning::{UsageCaution, Warning};

#[derive(Default)]
pub(crate) struct Export {
    /// The file's name without its extension, which may be a person's.
    pub(crate) stem: String,
    pub(crate) layout: Option<&'static str>,
    pub(crate) columns: Vec<(&'static str, String)>,
    pub(crate) rows: u64,
    /// Every row under the header, usage or not.
    pub(crate) records: u64,
    /// For each reason, how many rows were skipped, and their cost if they show any.
    pub(crate) skipped: BTreeMap<Skip, (u64, Option<f64>)>,
    pub(crate) choice: Choice,
    /// What the costs were in, if `--cost-unit` was applied to any.
    pub(crate) unit_given_for: Option<CostUnit>,
    pub(crate) is_cloud_bill: bool,
    pub(crate) counted_once: u64,
    pub(crate) people: People,
    pub(crate) total: Sums,
    /// The running sums of the rows that no other report can hold.
    pub(crate) tally: Tally,
    /// Sums on their way to `tally`, until the file ends.
    pub(crate) grid: Grid,
    /// The rows that another report may hold.
    pub(crate) entries: Vec<KeptRow>,
    /// Some row of a vendor's report has no place for a person, so it may be the others' total.
    pub(crate) has_team_rows: bool,
    pub(crate) dates: Dates,
    /// The vendor of a file that has only one. It covers whatever `dates` and `periods` do.
    pub(crate) vendor: Option<VendorId>,
    /// In a file that names several vendors, the days from each one's first row to its last.
    pub(crate) vendor_days: BTreeMap<VendorId, Days>,
    /// What rows cover as a whole: a long time bucket, or the period in an undated file's name.
    pub(crate) periods: BTreeSet<Days>,
    pub(crate) has_costs: bool,
    /// Rows with an empty or unknown cost.
    pub(crate) unknown_costs: u64,
    /// Rows with no token count, and the first one's line and column.
    pub(crate) blank_tokens: Option<(u64, u64, String)>,
    /// No header, flag or vendor says what unit the tokens are in.
    pub(crate) unit_assumed: bool,
    pub(crate) token_fractions: bool,
    pub(crate) currencies: BTreeSet<&'static str>,
    /// Tokens with a cost of zero that was taken to mean free, and not unknown.
    pub(crate) free_tokens: f64,
    pub(crate) pages: Vec<Page>,
    /// The days of the rows that were read since the last page ended.
    pub(crate) page_days: Option<Days>,
    /// Days on which usage is known to be missing, because a page is.
    pub(crate) incomplete: Vec<Days>,
    /// `cut_at` and `costs_of` are copied from the file's layout.
    pub(crate) cut_at: Option<u64>,
    pub(crate) costs_of: &'static [&'static str],
    /// This file holds the costs of the tokens in another file.
    pub(crate) is_companion: bool,
    /// The roles whose columns a flag named.
    pub(crate) flagged: BTreeSet<&'static str>,
    pub(crate) cautions: Vec<UsageCaution>,
    /// Warnings from the other families.
    pub(crate) warnings: Vec<Warning>,
}

impl Export {
    pub(crate) fn skip(&mut self, why: Skip, cost: Option<f64>) {
        let (count, money) = self.skipped.entry(why).or_default();
        *count += 1;
        *money = cost.map(|cost| cost + money.unwrap_or(0.0)).or(*money);
    }

    pub(crate) fn cover(&mut self, vendor: VendorId, days: Days) {
        self.vendor_days
            .entry(vendor)
            .and_modify(|known| *known = known.hull(days))
            .or_insert(days);
    }

    /// The runs of days that its rows reach.
    pub(crate) fn days(&self) -> impl Iterator<Item = Days> {
        self.dates.days().into_iter().chain(self.periods.iter().copied())
    }

    pub(crate) fn covers(&self, day: i64) -> bool {
        let holds = |days: &Days| (days.first..=days.last).contains(&day);
        let in_name = Days::in_name(&self.stem);
        self.dates.days().iter().chain(&self.periods).chain(&in_name).any(holds)
    }

    /// Whether its rows each stand for more than a week.
    pub(crate) fn is_coarse(&self) -> bool {
        !self.periods.is_empty() || self.dates.stand_for_months()
    }

    pub(crate) fn has(&self, measure: Measure) -> bool {
        self.total.of(measure) > 0.0
    }

    /// A file with no usage at all still says who was there, and when.
    pub(crate) fn is_in_statistics(&self, measure: Measure) -> bool {
        self.has(measure) || self.total.is_zero()
    }

    /// Keeps only the first caution of each kind.
    pub(crate) fn warn(&mut self, caution: UsageCaution) {
        if self.cautions.iter().all(|known| discriminant(known) != discriminant(&caution)) {
            self.cautions.push(caution);
        }
    }

    /// Records a header. JSON has one for each shape of record.
    pub(crate) fn record_header(&mut self, columns: &Columns) {
        let is_wide = !columns.months.is_empty();
        let name = if is_wide { WIDE_NAME } else { columns.layout.name };
        if self.layout.is_none_or(|known| known == crate::usage::layouts::known::PLAIN.name) {
            self.layout = Some(name);
            (self.cut_at, self.costs_of) = (columns.layout.cut_at, columns.layout.costs_of);
        }
        self.flagged.extend(&columns.flagged);
        columns.assumptions().into_iter().for_each(|caution| self.warn(caution));
        if columns.better_cost.is_some_and(|column| columns.cost == [[column]]) {
            self.warn(UsageCaution::CreditPreview);
        }
        merge_columns(&mut self.columns, columns.described());
        self.currencies.extend(columns.currency.filter(|_| !columns.cost.is_empty()));
        self.unit_assumed |= columns.token_unit.is_none();
        let named_month =
            |&c: &usize| is_named(&columns.names[c], "month|usage month|billing month");
        self.is_cloud_bill |= columns.layout.is_cloud_bill();
        self.dates.may_be_one_month |=
            columns.is_plain() || self.is_cloud_bill && columns.until.is_none();
        self.dates.named_month |= columns.date.first().is_some_and(named_month);
        if let Some(caveat) = columns.layout.caveat {
            self.warn(caveat.clone());
        }
        if let Some(&column) = columns.uncounted.first() {
            self.warn(UsageCaution::UncountedTokens { column: columns.names[column].clone() });
        }
        let is_sum = columns.tokens.first().is_some_and(|parts| parts.len() > 2);
        if columns.is_plain() && is_sum {
            self.warn(UsageCaution::SummedTokens);
        }
    }

    /// Only for tables: JSON may omit a field that is zero, so a missing one is no fault there.
    pub(crate) fn warn_about_missing_column(&mut self, columns: &Columns) {
        if let Some(&column) = columns.missing.first() {
            self.warn(UsageCaution::MissingColumn { layout: columns.layout.name, column });
        }
    }
}

/// Adds the columns of `more` that `known` does not already mention.
pub(crate) fn merge_columns(
    known: &mut Vec<(&'static str, String)>,
    more: Vec<(&'static str, String)>,
) {
    for (role, names) in more {
        match known.iter_mut().find(|(known, _)| *known == role) {
            None => known.push((role, names)),
            Some((_, old)) if names.contains(old.as_str()) => *old = names,
            Some((_, old)) if old.contains(&names) || old.len() > 400 => {}
            Some((_, old)) => *old = format!("{old}; {names}"),
        }
    }
}

/// What one page of JSON says about the others.
#[derive(Clone, Copy)]
pub(crate) struct Page {
    pub(crate) has_more: bool,
    /// This page's number and the count of pages, where the vendor gives them.
    pub(crate) place: Option<(u64, u64)>,
    /// The records on all pages together. It tells apart two requests with as many pages.
    pub(crate) records: Option<u64>,
    /// The vendor stopped counting.
    pub(crate) is_cut: bool,
    /// The days that were asked for, where each day or period has its own run of pages.
    pub(crate) query: Option<Days>,
    /// The days from its first row to its last.
    pub(crate) days: Option<Days>,
    /// The most records that a page holds, where the vendor says.
    pub(crate) size: Option<u64>,
    /// The records in the file up to the end of this page.
    pub(crate) records_so_far: u64,
}

/// The days that a file's dates reach.
#[derive(Default)]
pub(crate) struct Dates {
    seen: Option<Days>,
    /// The day of the month of the first date.
    day_of_month: Option<i8>,
    /// The dates are not all one day of the month, or not all the last.
    days_differ: bool,
    not_month_ends: bool,
    any_whole_month: bool,
    /// The date column is called a month.
    pub(crate) named_month: bool,
    may_be_one_month: bool,
}

impl Dates {
    pub(crate) fn add(&mut self, moment: Moment) {
        let day = moment.seconds / DAY;
        self.reach(Days { first: day, last: day });
        if moment.whole_month {
            self.any_whole_month = true;
            self.reach(YearMonth::of(moment.seconds).days());
        } else if !(self.days_differ && self.not_month_ends) {
            let date = calendar_date(moment.seconds);
            self.days_differ |= *self.day_of_month.get_or_insert(date.day()) != date.day();
            self.not_month_ends |= date != date.last_of_month();
        }
    }

    pub(crate) fn reach(&mut self, days: Days) {
        self.seen = Some(self.seen.map_or(days, |seen| seen.hull(days)));
    }

    /// Spreadsheets turn `2025-11` into 1 November, so one date a month stands for the month.
    pub(crate) fn stand_for_months(&self) -> bool {
        let (Some(seen), Some(day)) = (self.seen, self.day_of_month) else {
            return self.any_whole_month;
        };
        let one_a_month = !self.days_differ || !self.not_month_ends;
        let at_an_end = day == 1 || !self.not_month_ends;
        let is_meant = self.named_month || (self.may_be_one_month && at_an_end);
        one_a_month && (seen.count() > 27 || is_meant)
    }

    /// A lone date was taken for its month on no better evidence than being at one end of it.
    pub(crate) fn is_guessed_month(&self) -> bool {
        let is_lone = self.seen.is_some_and(|seen| seen.count() == 1);
        is_lone && !self.named_month && self.stand_for_months()
    }

    pub(crate) fn days(&self) -> Option<Days> {
        let seen = self.seen?;
        let month = |day| YearMonth::of(day * DAY).days();
        Some(if self.stand_for_months() { month(seen.first).hull(month(seen.last)) } else { seen })
    }
}
