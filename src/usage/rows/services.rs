//! The rows of a cloud bill: which are AI, and whose they are.

use super::choice::remembered;
use super::records::Records;
use crate::usage::formats::row::{Row, text};
use crate::usage::layouts::cloud::is_ai;
use crate::usage::layouts::columns::Columns;
use crate::usage::layouts::layout::Skip;

/// AWS's names for the sessions of servers and scripts.
const MACHINE_SESSIONS: [&[u8]; 3] = [b"i-0", b"botocore-session-", b"aws-sdk-"];

impl Records<'_> {
    /// Whether the row is for some other service, and `--where` did not choose it.
    pub(super) fn is_other_service(&mut self, columns: &Columns, row: &Row) -> bool {
        if !columns.other_services.is_empty() {
            let cost = self.peek_sum(columns, row, &columns.other_services);
            self.export.skip(Skip::NotAi, cost);
        }
        let mut cells = columns.services.iter().map(|&column| row.cell(column));
        let known = &mut self.ai_services;
        if columns.services.is_empty()
            || cells.any(|cell| remembered(known, cell, || is_ai(&text(cell))))
        {
            return false;
        }
        self.export.choice.other_services += u64::from(columns.overrides_services());
        !columns.overrides_services()
    }
}

/// The name in a person's cell. Of an AWS principal, that is the part after the last slash.
pub(super) fn person_name(cell: &[u8]) -> &[u8] {
    if !cell.starts_with(b"arn:aws") {
        return cell;
    }
    let name = cell.rsplit(|&byte| byte == b'/').next().unwrap_or(cell);
    let is_machine = name == cell || MACHINE_SESSIONS.iter().any(|start| name.starts_with(start));
    if is_machine { b"" } else { name }
}
