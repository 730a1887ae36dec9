//! Reads a row's tokens, cost and requests.

use super::records::Records;
use crate::usage::cells::number::strip_currency_and_units;
use crate::usage::cells::reader::Cell;
use crate::usage::error::{Fault, Question};
use crate::usage::formats::row::{Row, text};
use crate::usage::layouts::columns::Columns;
use crate::usage::layouts::known::CHARGE_COLUMNS;
use crate::usage::layouts::layout::{CostUnit, Effect, Skip, is_named};
use crate::usage::tally::sums::Entry;
use crate::warning::UsageCaution;

impl Records<'_> {
    /// `None` for a row that is a credit or a refund, and so is set aside whole.
    pub(super) fn amounts(
        &mut self,
        columns: &Columns,
        row: &Row,
        effect: Option<Effect>,
    ) -> Result<Option<Entry>, Fault> {
        // A refund may give its tokens back too, so a fault in them waits for the cost.
        let tokens = self.tokens(columns, row);
        self.note_better_cost(columns, row)?;
        let sums = match effect {
            Some(Effect::NotCharged) => {
                self.leave_out(Skip::NotCharged, columns, row);
                &[][..]
            }
            Some(Effect::UsualCost) => &columns.usual_cost,
            _ => &columns.cost,
        };
        let credits_before = self.credits;
        let cost = self.cost(columns, sums, row, matches!(tokens, Ok(Some(1..))))?;
        if self.credits > credits_before && cost <= Some(0.0) {
            return Ok(None);
        }
        let tokens = tokens?;
        let requests = match columns.requests.first() {
            Some(&column) => self.cells.quantity(Cell::new(row, column, &columns.names))?,
            None => None,
        };
        let is_uncharged = effect == Some(Effect::NotCharged);
        Ok(Some(Entry { tokens, cost, requests, is_uncharged, ..Entry::default() }))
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

    pub(super) fn note_better_cost(&mut self, columns: &Columns, row: &Row) -> Result<(), Fault> {
        if let Some(column) = columns.better_cost.filter(|_| !self.found.has_better_cost) {
            let cell = Cell::new(row, column, &columns.names);
            self.found.has_better_cost = self.signed(cell)? > Some(0.0);
        }
        Ok(())
    }

    fn signed(&mut self, cell: Cell) -> Result<Option<f64>, Fault> {
        self.cells.quantity(cell).or_else(|fault| {
            self.cells.peek_amount(cell).filter(|amount| *amount <= 0.0).map(Some).ok_or(fault)
        })
    }

    /// The money in a cell of costs. A negative amount is set aside, and gives `None`.
    pub(super) fn charge(&mut self, columns: &Columns, cell: Cell) -> Result<Option<f64>, Fault> {
        let Some(amount) = self.signed(cell)? else { return Ok(None) };
        let Some(money) = in_money(columns, cell, amount) else {
            return Err(ask_for_worth(columns));
        };
        if columns.worth.is_some() && !cell.shows_money() {
            self.export.unit_given_for = Some(columns.unit);
            if money.abs() >= u64::MAX as f64 {
                return Err(cell.fault("is too large to be an amount, at this --cost-unit"));
            }
        }
        if money < 0.0 {
            self.credits += 1;
            self.export.skip(Skip::Credits, Some(money));
            return Ok(None);
        }
        Ok(Some(money.abs()))
    }

    /// The first of these sums that the row fills.
    fn cost(
        &mut self,
        columns: &Columns,
        sums: &[Vec<usize>],
        row: &Row,
        has_tokens: bool,
    ) -> Result<Option<f64>, Fault> {
        let cell = |column| Cell::new(row, column, &columns.names);
        let credits_before = self.credits;
        for parts in sums {
            let mut cost = None;
            for &column in parts {
                if let Some(part) = self.charge(columns, cell(column))? {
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
                return Ok(Some(cost));
            }
            if self.credits > credits_before {
                break;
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
        let months = Some(&columns.months).filter(|_| self.found.months_are_money);
        // A Copilot seat has no price in credits, so its `better_cost` is 0.
        let sums = columns.cost.iter().chain(&columns.usual_cost).chain(months);
        let costs = sums.filter_map(|parts| self.peek_sum(columns, row, parts));
        costs.reduce(
            |first, next| if first == 0.0 && !columns.usual_cost.is_empty() { next } else { first },
        )
    }

    pub(super) fn peek_sum(&self, columns: &Columns, row: &Row, parts: &[usize]) -> Option<f64> {
        let cells = parts.iter().map(|&column| Cell::new(row, column, &columns.names));
        let money = |cell| in_money(columns, cell, self.cells.peek_amount(cell)?);
        cells.filter_map(money).reduce(|a, b| a + b)
    }
}

/// A cell that shows a currency is money already, whatever `--cost-unit` says.
fn in_money(columns: &Columns, cell: Cell, amount: f64) -> Option<f64> {
    let is_open = columns.worth.is_some() || columns.unit == CostUnit::Credits;
    if is_open && cell.shows_money() { Some(amount) } else { columns.in_money(amount) }
}

#[cold]
fn ask_for_worth(columns: &Columns) -> Fault {
    let if_money = if columns.is_plain() { ", or --cost-unit 1 if they are money" } else { "" };
    Fault::new(format!(
        "its costs are in credits, and it does not say what a credit is worth. Take that from \
         your contract or invoice, and give it as in --cost-unit 0.04{if_money}"
    ))
    .asking(Question::CostUnit)
}
