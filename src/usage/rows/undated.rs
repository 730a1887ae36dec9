//! Rows without a date: which of them is an unlabelled total, and what month the others are in.

use super::records::Records;
use crate::usage::cells::date::Days;
use crate::usage::cells::reader::Cell;
use crate::usage::error::{Fault, listed};
use crate::usage::formats::row::Row;
use crate::usage::layouts::columns::Columns;
use crate::usage::layouts::layout::{Query, Skip};
use crate::usage::tally::sums::Entry;

/// A table may have its total both above and below.
const MOST_TOTALS: usize = 2;

fn size(entry: &Entry) -> Option<f64> {
    entry.tokens.map(|tokens| tokens as f64).or(entry.cost).or(entry.requests)
}

impl Records<'_> {
    pub(super) fn add_undated(
        &mut self,
        columns: &Columns,
        row: &Row,
        entry: Entry,
    ) -> Result<(), Fault> {
        let is_nameless = entry.person.is_none() || columns.person.is_empty();
        let largest = self.undated.held.first().and_then(|(held, ..)| size(held));
        if !is_nameless || size(&entry) <= Some(0.0) || size(&entry) < largest {
            return self.place_undated(columns, row, entry);
        }
        if size(&entry) > largest || self.undated.held.len() == MOST_TOTALS {
            self.release_held()?;
        }
        self.undated.held.push((entry, columns.clone(), row.to_buffer(), row.line));
        Ok(())
    }

    fn release_held(&mut self) -> Result<(), Fault> {
        for (entry, columns, row, line) in std::mem::take(&mut self.undated.held) {
            self.place_undated(&columns, &row.row(line), entry)?;
        }
        Ok(())
    }

    pub(super) fn finish_undated(&mut self) -> Result<(), Fault> {
        if self.undated.held.first().is_some_and(|(entry, ..)| self.is_sum_of_the_rest(entry)) {
            for (entry, ..) in std::mem::take(&mut self.undated.held) {
                self.export.skip(Skip::Totals, entry.cost);
            }
        }
        self.release_held()?;
        match self.undated.refusal.take() {
            Some(refusal) if self.export.dates.days().is_some() => Err(refusal),
            _ => Ok(()),
        }
    }

    fn is_sum_of_the_rest(&self, entry: &Entry) -> bool {
        let total = &self.export.total;
        let close = |value: f64, sum: f64| sum > 0.0 && (value - sum).abs() <= 0.005 + sum * 1e-6;
        let tokens = entry.tokens.map(|n| close(n as f64, total.tokens as f64));
        // A total may be net of the refunds that were set aside.
        let credits = self.export.skipped.get(&Skip::Credits).and_then(|it| it.1).unwrap_or(0.0);
        let cost =
            entry.cost.map(|cost| close(cost, total.cost) || close(cost, total.cost + credits));
        let requests = entry.requests.map(|n| close(n, total.requests));
        self.export.rows > 1 && tokens.or(cost).or(requests).unwrap_or(false)
    }

    fn place_undated(
        &mut self,
        columns: &Columns,
        row: &Row,
        mut entry: Entry,
    ) -> Result<(), Fault> {
        let layout = columns.layout;
        if let Some(&column) = columns.date.first().filter(|_| !layout.date_optional) {
            let cell = Cell::new(row, column, &columns.names);
            return Err(cell.fault("is no date, so the row's usage belongs to no month"));
        }
        self.export.periods.extend(self.named_period);
        self.query = self.named_period.filter(|_| layout.query == Query::OnePeriod);
        entry.seconds = self.named_period.map(Days::middle);
        if !layout.date_optional {
            let refusal = || {
                let problem = format!(
                    "no date was found for this row among {}. Name the column with --date-column, \
                     or put the month in the file's name, as in usage-2025-11.csv",
                    listed(&columns.names)
                );
                Fault::new(problem).on_line(row.line)
            };
            self.undated.refusal.get_or_insert_with(refusal);
            // A person who recurs suggests several months, which must not be added up as one.
            let recurs = entry.person.is_some_and(|id| !self.undated.people.insert(id));
            if recurs && self.named_period.is_none() {
                return Err(refusal());
            }
        }
        self.count(columns, row, entry)
    }
}
