//! Reads a table with a column per month.

use super::people::Who;
use super::records::Records;
use crate::usage::cells::reader::Cell;
use crate::usage::error::Fault;
use crate::usage::formats::row::Row;
use crate::usage::layouts::columns::Columns;
use crate::usage::layouts::layout::Skip;
use crate::usage::options::Measure;
use crate::usage::tally::sums::Entry;

impl Records<'_> {
    /// Returns whether the row was usage. The table holds spend if any cell shows a currency.
    pub(super) fn add_months(
        &mut self,
        columns: &Columns,
        row: &Row,
        who: Who,
    ) -> Result<bool, Fault> {
        // With no name beside it, a row of a wide table is its totals.
        if who == Who::Blank && columns.person.iter().all(|&c| row.cell(c).is_empty()) {
            self.leave_out(Skip::Totals, columns, row);
            return Ok(false);
        }
        let cell = |column| Cell::new(row, column, &columns.names);
        let stated = self.context.options.month_values;
        self.found.months_are_money |= match stated {
            Some(measure) => measure == Measure::Spend,
            None => columns.months.iter().any(|&column| cell(column).shows_money()),
        };
        let found = if self.found.months_are_money { Measure::Spend } else { Measure::Tokens };
        for at in 0..self.months.len() {
            let (column, moment) = self.months[at];
            let mut entry =
                Entry { person: who.person(), seconds: Some(moment.seconds), ..Entry::default() };
            match stated.unwrap_or(found) {
                Measure::Tokens => {
                    entry.tokens = self.cells.tokens(cell(column), columns.token_unit)?
                }
                Measure::Spend => entry.cost = self.charge(columns, cell(column))?,
                Measure::Requests => entry.requests = self.cells.quantity(cell(column))?,
            }
            if entry.tokens.is_some() || entry.cost.or(entry.requests).is_some() {
                self.export.dates.add(moment);
                self.keep(columns, row, entry);
            }
        }
        self.export.rows += 1;
        Ok(true)
    }
}
