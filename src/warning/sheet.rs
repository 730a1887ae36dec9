//! Warnings about a finance sheet.

use super::table::warnings;
use crate::text::quoted;

warnings! {
    /// `labels` is a list of the sheet's own labels, already quoted. Money is already written out.
    enum SheetCaution;

    TotalDiffers { label: String, when: String, stated: String, sum: String } => "total-differs",
        format!(
            "The sheet's total for {} in {when} is {stated}, but its bills add up to {sum}. The \
             bills were counted, and not the total.",
            quoted(label)
        );

    NotCounted { labels: String } => "not-counted", format!(
        "These parts of the sheet were not counted, as they look like counts, plans or sums: \
         {labels}. If one is a bill, label it with its vendor or month alone, and add it to the total."
    );

    AssumedBills { labels: String } => "assumed-bills", format!(
        "These were counted as bills, but may be counts or totals: {labels}. A total of the bills \
         in the sheet would settle it."
    );

    MayNotBeAi { labels: String } => "may-not-be-ai", format!(
        "These bills were counted, but may not be for AI: {labels}. Choose the ones to read with \
         --where vendor=NAME."
    );
}
