//! Reads a row's tokens, cost and requests.

use super::records::Records;
use crate::usage::cells::number::strip_currency_and_units;
use crate::usage::cells::reader::Cell;
use crate::usage::error::Fault;
use crate::usage::formats::row::{Row, text};
use crate::usage::layouts::columns::Columns;
use crate::usage::layouts::known::CHARGE_COLUMNS;
use crate::usage::layouts::layout::is_named;
use crate::usage::tally::sums::Entry;
use crate::warning::UsageCaution;

impl Records<'_> {
    pub(super) fn amounts(&mut self, columns: &Columns, row: &Row) -> Result<Entry, Fault> {
        let tokens = self.tokens(columns, row)?;
        let cost = self.cost(columns, row, tokens > Some(0))?;
        let requests = match columns.requests.first() {
            Some(&column) => self.cells.quantity(Cell::new(row, column, &columns.names))?,
            None => None,
        };
        Ok(Entry { tokens, cost, requests, ..Entry::default() })
    }

    fn tokens(&mut self, columns: &Columns, row: &Row) -> Result<Option<u64>, Fault> {
        let cell = |column| Cell::new(row, column, &columns.names);
        let mut tokens = None;
        for parts in &columns.tokens {
            for &column in parts {
                if let Some(count) = self.cells.tokens(cell(column), columns.token_unit)? {
                    let too_many =
                        || cell(column).fault("makes more tokens than 64 bits can count");
                    tokens = Some(count.checked_add(tokens.unwrap_or(0)).ok_or_else(too_many)?);
                }
            }
            if tokens.is_some() {
                break;
            }
        }
        for &column in &columns.uncounted {
            if self.cells.tokens(cell(column), columns.token_unit)? > tokens.or(Some(0)) {
                return Err(cell(column).fault(
                    "is more than the row's other tokens, so it is no part of them. Name all the \
                     columns to add up with --tokens-column A+B+C",
                ));
            }
        }
        Ok(tokens)
    }

    fn cost(
        &mut self,
        columns: &Columns,
        row: &Row,
        has_tokens: bool,
    ) -> Result<Option<f64>, Fault> {
        let cell = |column| Cell::new(row, column, &columns.names);
        if let Some(column) = columns.better_cost.filter(|_| !self.found.has_better_cost) {
            self.found.has_better_cost = self.cells.quantity(cell(column))? > Some(0.0);
        }
        for parts in &columns.cost {
            let mut cost = None;
            for &column in parts {
                if let Some(part) = self.cells.quantity(cell(column))? {
                    cost = Some(part + cost.unwrap_or(0.0));
                }
            }
            let hides_its_cost = || {
                has_tokens && columns.layout.zero_is_unknown && !columns.flagged.contains(&"cost")
                    || is_named(&columns.names[parts[0]], CHARGE_COLUMNS)
            };
            if let Some(cost) = cost.filter(|cost| *cost > 0.0 || !hides_its_cost()) {
                if let Some(column) = columns.currency_column {
                    self.note_currency(cell(column), row.cell(column))?;
                }
                return Ok(Some(in_money(columns, cost)));
            }
        }
        Ok(None)
    }

    fn note_currency(&mut self, cell: Cell, code: &[u8]) -> Result<(), Fault> {
        if code.is_empty() || self.currency_code == code {
            return Ok(());
        }
        match strip_currency_and_units(&text(code)).currency {
            Some(currency) => self.cells.currencies.extend([currency]),
            None if self.currency_code.is_empty() => {
                self.export.warn(UsageCaution::UnknownCurrency { code: text(code) });
            }
            None if self.currency_code.eq_ignore_ascii_case(code) => {}
            None => return Err(cell.fault("is a second currency. Convert the costs to one first")),
        }
        self.currency_code = code.to_vec();
        Ok(())
    }

    /// The money on a row that is left out, for the user to check against an invoice.
    pub(super) fn skipped_cost(&self, columns: &Columns, row: &Row) -> Option<f64> {
        let sum = |parts: &Vec<usize>| {
            let cells = parts.iter().map(|&column| Cell::new(row, column, &columns.names));
            cells.filter_map(|cell| self.cells.peek_amount(cell)).reduce(|a, b| a + b)
        };
        let months = Some(&columns.months).filter(|_| self.found.months_are_money);
        columns.cost.iter().chain(months).find_map(sum).map(|cost| in_money(columns, cost))
    }
}

fn in_money(columns: &Columns, cost: f64) -> f64 {
    if columns.in_cents { cost / 100.0 } else { cost }
}
