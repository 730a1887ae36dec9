//! Warnings about a finance sheet.

use super::table::warnings;

warnings! {
    enum SheetCaution;

    TotalDiffers => "total-differs", "The sheet's total and its rows disagree.";
}
