//! Keeps a row that counts: in the running sums, or whole where other files may repeat it.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::records::Records;
use crate::usage::cells::date::{DAY, Days};
use crate::usage::formats::row::Row;
use crate::usage::layouts::columns::Columns;
use crate::usage::layouts::layout::is_named;
use crate::usage::tally::sums::{Entry, KeptRow, Owner};

const MAX_PENDING: usize = 128;

impl Records<'_> {
    pub(super) fn keep(&mut self, columns: &Columns, row: &Row, mut entry: Entry) {
        entry.vendor = self.vendor_of(columns, row, entry.seconds);
        let owner = if entry.person.is_some() { Owner::Named } else { owner(columns, row) };
        self.export.has_team_rows |= owner == Owner::Team;
        self.sum_or_keep(entry, || KeptRow {
            details: details(columns, row),
            owner,
            is_outside_costs: is_outside_costs(columns, row),
            ..KeptRow::default()
        });
    }

    /// `details` is a hash of whatever tells apart two rows with the same person, time and amounts.
    pub(crate) fn push(&mut self, entry: Entry, details: impl FnOnce() -> u64) {
        self.sum_or_keep(entry, || KeptRow { details: details(), ..KeptRow::default() });
    }

    fn sum_or_keep(&mut self, entry: Entry, describe: impl FnOnce() -> KeptRow) {
        self.export.total.add(&entry);
        self.export.has_costs |= entry.cost.is_some();
        let day = entry.seconds.map(|seconds| Days { first: seconds / DAY, last: seconds / DAY });
        if let Some(day) = day {
            self.export.page_days = Some(self.export.page_days.map_or(day, |days| days.hull(day)));
        }
        if self.context.shared_days.iter().any(|days| day.is_none_or(|day| days.overlaps(day))) {
            self.export.entries.push(KeptRow { entry, ..describe() });
        } else {
            self.pending.push(entry);
            if self.pending.len() == MAX_PENDING {
                self.sum_pending();
            }
        }
    }

    /// Adds rows in batches, so that their cache misses overlap. That speeds up unsorted files.
    fn sum_pending(&mut self) {
        let export = &mut self.export;
        self.pending.drain(..).for_each(|entry| export.grid.add(&entry, &mut export.tally));
    }

    /// Completes the tally, once the last row is in.
    pub(super) fn tally_pending(&mut self) {
        self.sum_pending();
        std::mem::take(&mut self.export.grid).empty_into(&mut self.export.tally);
    }
}

fn details(columns: &Columns, row: &Row) -> u64 {
    let details = columns.detail.iter().map(|&column| row.cell(column));
    let filled = details.filter(|cell| !cell.is_empty());
    // Summed, so that the order of the columns does not matter.
    filled.map(|cell| FixedState::default().hash_one(cell)).fold(0, u64::wrapping_add)
}

/// For a row that belongs to no person.
fn owner(columns: &Columns, row: &Row) -> Owner {
    let mut names = columns.person.iter().chain(&columns.service);
    if columns.is_plain() || names.any(|&column| !row.cell(column).is_empty()) {
        Owner::Named
    } else if columns.person.is_empty() && columns.layout.is_for_a_team {
        Owner::Team
    } else {
        Owner::Blank
    }
}

fn is_outside_costs(columns: &Columns, row: &Row) -> bool {
    let Some((name, value)) = columns.layout.outside_costs else { return false };
    let mut cells = row.cells().zip(&columns.names);
    cells.any(|(cell, its)| cell.eq_ignore_ascii_case(value.as_bytes()) && is_named(its, name))
}
