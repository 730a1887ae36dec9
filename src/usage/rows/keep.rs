//! Keeps a row that counts: in the running sums, or whole where other files may repeat it.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::records::Records;
use crate::usage::formats::row::Row;
use crate::usage::layouts::columns::Columns;
use crate::usage::tally::sums::Entry;

const MAX_PENDING: usize = 128;

impl Records<'_> {
    pub(super) fn keep(&mut self, columns: &Columns, row: &Row, mut entry: Entry) {
        entry.vendor = self.vendor_of(columns, row, entry.seconds);
        self.push(entry, || {
            let details = columns.detail.iter().map(|&column| row.cell(column));
            let filled = details.filter(|cell| !cell.is_empty());
            // Summed, so that the order of the columns does not matter.
            filled.map(|cell| FixedState::default().hash_one(cell)).fold(0, u64::wrapping_add)
        });
    }

    /// `details` is a hash of whatever tells apart two rows with the same person, time and amounts.
    pub(crate) fn push(&mut self, entry: Entry, details: impl FnOnce() -> u64) {
        self.export.total.add(&entry);
        self.export.has_costs |= entry.cost.is_some();
        if self.context.has_other_files {
            self.export.entries.push((entry, details()));
        } else {
            self.pending.push(entry);
            if self.pending.len() == MAX_PENDING {
                self.tally_pending();
            }
        }
    }

    /// Adds rows in batches, so that their cache misses overlap. That speeds up unsorted files.
    pub(super) fn tally_pending(&mut self) {
        self.pending.drain(..).for_each(|entry| self.export.tally.add(&entry));
    }
}
