//! Which vendor a row is from, and which days each vendor of a file covers.

use super::people::is_blank;
use super::records::Records;
use crate::usage::cells::date::{DAY, Days};
use crate::usage::formats::row::{Row, normalized, text};
use crate::usage::layouts::columns::Columns;
use crate::usage::vendor::{OTHER, VendorId};

impl Records<'_> {
    pub(super) fn vendor_of(
        &mut self,
        columns: &Columns,
        row: &Row,
        seconds: Option<i64>,
    ) -> VendorId {
        let (layout, vendors) = (columns.layout, self.context.vendors);
        let Some(column) = columns.vendor else {
            let known = self.export.vendor.filter(|_| self.export.layout == Some(layout.name));
            return known.unwrap_or_else(|| {
                *self.export.vendor.insert(vendors.id(layout.vendor, layout.basis))
            });
        };
        let cell = row.cell(column);
        let id = self.vendor_spellings.get(cell).copied().unwrap_or_else(|| {
            let name = text(cell);
            let id =
                vendors.id(if is_blank(&normalized(&name)) { OTHER } else { &name }, layout.basis);
            self.vendor_spellings.insert(cell.into(), id);
            id
        });
        if let Some(day) = seconds.map(|seconds| seconds / DAY) {
            self.export.cover(id, Days { first: day, last: day });
        }
        id
    }
}
