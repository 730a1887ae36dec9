//! Reads cells under one decimal mark and one day/month order for the whole file.

use std::collections::BTreeSet;

use super::date::{self, IsoReader, Moment, calendar_date};
use super::number::{decimal, short_decimal, strip_currency_and_units, whole, without_minus};
use crate::text::quoted;
use crate::usage::error::Fault;
use crate::usage::formats::row::{Meaning, Row, text};
use crate::usage::options::{DateOrder, DecimalMark, ReadOptions, TokenUnit};

const MARKS: [DecimalMark; 2] = [DecimalMark::Point, DecimalMark::Comma];
const ORDERS: [DateOrder; 2] = [DateOrder::MonthFirst, DateOrder::DayFirst];

/// A choice of two ways to read a file, such as day or month first. The first way is assumed until
/// some cell can be read in only one of them.
struct Choice<T> {
    ways: [T; 2],
    settled: Option<T>,
    assumed: bool,
    /// The refusal to give if no cell ever settles it.
    ambiguity: Option<Fault>,
}

enum Reading<V> {
    Sure(V),
    Assumed(V),
    /// Readable only in the way that was ruled out.
    Conflict,
    Unreadable,
}

impl<T: Copy + PartialEq> Choice<T> {
    fn new(ways: [T; 2], settled: Option<T>) -> Self {
        Self { ways, settled, assumed: false, ambiguity: None }
    }

    fn read<V: PartialEq>(&mut self, read: impl Fn(T) -> Option<V>) -> Reading<V> {
        if let Some(value) = self.settled.and_then(&read) {
            return Reading::Sure(value);
        }
        let (way, value) = match self.ways.map(read) {
            [None, None] => return Reading::Unreadable,
            _ if self.settled.is_some() => return Reading::Conflict,
            [Some(a), Some(b)] if a == b => return Reading::Sure(a),
            [Some(value), Some(_)] => {
                self.assumed = true;
                return Reading::Assumed(value);
            }
            [Some(value), None] => (self.ways[0], value),
            [None, Some(value)] => (self.ways[1], value),
        };
        self.settled = Some(way);
        Reading::Sure(value)
    }

    fn was_misread(&self) -> bool {
        self.assumed && self.settled == Some(self.ways[1])
    }

    fn unresolved(&self) -> Option<&Fault> {
        self.ambiguity.as_ref().filter(|_| self.settled.is_none())
    }
}

/// One cell, with what a message about it needs.
#[derive(Clone, Copy)]
pub(crate) struct Cell<'a> {
    row: &'a Row<'a>,
    column: usize,
    names: &'a [String],
}

impl<'a> Cell<'a> {
    pub(crate) fn new(row: &'a Row<'a>, column: usize, names: &'a [String]) -> Self {
        Self { row, column, names }
    }

    fn bytes(self) -> &'a [u8] {
        self.row.cell(self.column)
    }

    fn meaning(self) -> Option<Meaning> {
        self.row.meaning(self.column)
    }

    pub(crate) fn shows_money(self) -> bool {
        matches!(self.meaning(), Some(Meaning::Money(_)))
            || whole(self.bytes()).is_none()
                && strip_currency_and_units(&text(self.bytes())).currency.is_some()
    }

    /// `problem` follows the cell's value in the message.
    #[cold]
    pub(crate) fn fault(self, problem: &str) -> Fault {
        let problem = format!("{} {problem}", quoted(&text(self.bytes())));
        Fault {
            column: self.names.get(self.column).cloned(),
            ..Fault::new(problem).on_line(self.row.line)
        }
    }
}

struct Amount {
    value: f64,
    multiple: Option<TokenUnit>,
    currency: Option<&'static str>,
}

pub(crate) struct CellReader {
    mark: Choice<DecimalMark>,
    order: Choice<DateOrder>,
    /// For each date order, whether it makes every ambiguous date the first of a month.
    month_starts: [bool; 2],
    iso: IsoReader,
    /// The file is JSON or comma-separated, so its decimal mark is probably a point.
    pub(crate) expects_points: bool,
    pub(crate) currencies: BTreeSet<&'static str>,
    pub(crate) saw_token_fraction: bool,
}

impl CellReader {
    pub(crate) fn new(options: &ReadOptions) -> Self {
        Self {
            mark: Choice::new(MARKS, options.decimal_mark),
            order: Choice::new(ORDERS, options.date_order),
            month_starts: [true; 2],
            iso: IsoReader::default(),
            expects_points: false,
            currencies: BTreeSet::new(),
            saw_token_fraction: false,
        }
    }

    /// A spreadsheet saves `2025-02` as 2/1/2025 or 1/2/2025. In a column of months, the order is
    /// the one that makes each date a month's first day.
    pub(crate) fn settle_by_month_starts(&mut self) {
        if self.month_starts[0] != self.month_starts[1] {
            self.order.settled.get_or_insert(ORDERS[usize::from(self.month_starts[1])]);
        }
    }

    /// The options to read the file again with, where a late cell overturned an assumption.
    pub(crate) fn correction(&self, options: &ReadOptions) -> Option<ReadOptions> {
        (self.mark.was_misread() || self.order.was_misread()).then(|| ReadOptions {
            decimal_mark: self.mark.settled,
            date_order: self.order.settled,
            ..options.clone()
        })
    }

    pub(crate) fn unresolved(&self) -> Option<Fault> {
        self.order.unresolved().or(self.mark.unresolved()).cloned()
    }

    /// `None` where the cell holds no date, as in a totals row.
    pub(crate) fn date(&mut self, cell: Cell) -> Result<Option<Moment>, Fault> {
        let bytes = cell.bytes();
        if let Some(moment) = self.iso.read(bytes) {
            return Ok(Some(moment));
        }
        if bytes.get(..4).and_then(whole).is_some() {
            // The cell starts with a year or is one number, so the date order does not matter.
            return Ok(date::parse(bytes, DateOrder::DayFirst));
        }
        match self.order.read(|order| date::parse(bytes, order)) {
            Reading::Sure(moment) => Ok(Some(moment)),
            Reading::Assumed(moment) => {
                for (holds, order) in self.month_starts.iter_mut().zip(ORDERS) {
                    *holds = *holds
                        && date::parse(bytes, order)
                            .is_some_and(|m| calendar_date(m.seconds).day() == 1);
                }
                self.order.ambiguity.get_or_insert_with(|| {
                    cell.fault(
                        "could have the day or the month first, and no other date settles it. \
                         Say which with --date-order dmy or --date-order mdy",
                    )
                });
                Ok(Some(moment))
            }
            Reading::Conflict => Err(cell.fault(
                "has its day and month the other way round from earlier dates or --date-order",
            )),
            Reading::Unreadable => Ok(None),
        }
    }

    pub(crate) fn tokens(
        &mut self,
        cell: Cell,
        unit: Option<TokenUnit>,
    ) -> Result<Option<u64>, Fault> {
        let is_count = matches!(unit, None | Some(TokenUnit::Tokens));
        if let Some(count) = whole(cell.bytes()).filter(|_| is_count && cell.meaning().is_none()) {
            return Ok(Some(count));
        }
        let Some(amount) = self.amount(cell, is_count)? else {
            return Ok(None);
        };
        if amount.currency.is_some() {
            return Err(cell.fault(
                "is money, not tokens. Name its column with --cost-column, or give \
                 --month-values spend for a table with a column per month",
            ));
        }
        let shown = match cell.meaning() {
            Some(Meaning::Multiple(unit)) => Some(unit),
            _ => None,
        };
        let unit = amount.multiple.or(shown).or(unit);
        let count = amount.value * unit.map_or(1.0, TokenUnit::size);
        if count >= u64::MAX as f64 {
            return Err(cell.fault("is more tokens than 64 bits can count"));
        }
        self.saw_token_fraction |= unit.is_none() && count.fract() != 0.0;
        Ok(Some(count.round() as u64))
    }

    /// Money or requests. `None` where the cell is blank or says that the amount is not known.
    pub(crate) fn quantity(&mut self, cell: Cell) -> Result<Option<f64>, Fault> {
        if self.mark.settled == Some(DecimalMark::Point)
            && cell.meaning().is_none()
            && let Some(value) = short_decimal(cell.bytes())
        {
            return Ok(Some(value));
        }
        let starts = |word: &&str| {
            let start = cell.bytes().get(..word.len());
            start.is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()))
        };
        if ["included", "free", "n/a", "null"].iter().any(starts) {
            return Ok(None);
        }
        let Some(amount) = self.amount(cell, false)? else {
            return Ok(None);
        };
        let (currency, multiple) = match cell.meaning() {
            Some(Meaning::Money(currency)) => (currency, None),
            Some(Meaning::Multiple(unit)) => (None, Some(unit)),
            _ => (amount.currency, amount.multiple),
        };
        self.currencies.extend(currency);
        let value = amount.value * multiple.map_or(1.0, TokenUnit::size);
        if value >= u64::MAX as f64 {
            return Err(cell.fault("is too large to be an amount"));
        }
        Ok(Some(value))
    }

    /// The amount in a skipped row's cell. It may be negative, and never settles the decimal mark.
    pub(crate) fn peek_amount(&self, cell: Cell) -> Option<f64> {
        if self.mark.settled == Some(DecimalMark::Point)
            && let Some(value) = short_decimal(cell.bytes())
        {
            return Some(value);
        }
        let text = text(cell.bytes());
        let unsigned = without_minus(&text);
        let stripped = strip_currency_and_units(unsigned.as_deref().unwrap_or(&text));
        let digits = stripped.digits;
        let settled = self
            .mark
            .settled
            .filter(|_| cell.row.spans.get(cell.column).is_some_and(|it| !it.typed));
        let value =
            settled.into_iter().chain(MARKS).find_map(|it| decimal(digits.as_bytes(), it))?;
        let value = value * stripped.multiple.map_or(1.0, TokenUnit::size);
        (value < u64::MAX as f64).then_some(if unsigned.is_some() { -value } else { value })
    }

    fn amount(&mut self, cell: Cell, is_count: bool) -> Result<Option<Amount>, Fault> {
        let bytes = cell.bytes();
        let is_bare = |byte: &u8| byte.is_ascii_digit() || matches!(byte, b'.' | b',');
        let stripped = (!bytes.iter().all(is_bare)).then(|| strip_currency_and_units(&text(bytes)));
        let digits = stripped.as_ref().map_or(bytes, |d| d.digits.as_bytes());
        if ["", "-", "–", "—"].map(str::as_bytes).contains(&digits) {
            return Ok(None);
        }
        let reading = if cell.row.spans[cell.column].typed {
            decimal(digits, DecimalMark::Point).map_or(Reading::Unreadable, Reading::Sure)
        } else {
            self.mark.read(|mark| decimal(digits, mark))
        };
        let value = match reading {
            Reading::Sure(value) => value,
            Reading::Assumed(value) => {
                let has_comma = digits.contains(&b',');
                let is_natural = if has_comma { is_count } else { self.expects_points };
                if !is_natural && self.mark.ambiguity.is_none() {
                    self.mark.ambiguity = Some(cell.fault(
                        "could have a decimal mark or a thousands separator, and no other number \
                         settles it. Say which with --decimal-mark point or --decimal-mark comma",
                    ));
                }
                value
            }
            Reading::Conflict => {
                return Err(
                    cell.fault("has another decimal mark than earlier numbers or --decimal-mark")
                );
            }
            Reading::Unreadable => return Err(cell.fault(why_unreadable(bytes))),
        };
        Ok(Some(Amount {
            value,
            multiple: stripped.as_ref().and_then(|d| d.multiple),
            currency: stripped.and_then(|d| d.currency),
        }))
    }
}

fn why_unreadable(cell: &[u8]) -> &'static str {
    let text = text(cell);
    let is_signed = text.trim_start_matches('$').starts_with(['-', '−', '(']);
    if is_signed && text.contains(|c: char| c.is_ascii_digit()) {
        "is negative, which usage cannot be. Correct the cell, or remove its row"
    } else {
        "is not a number. Correct the cell, or empty it if the amount is unknown"
    }
}
