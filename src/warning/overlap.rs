//! Warnings about files that hold the same money.

use super::table::warnings;

warnings! {
    enum OverlapCaution;

    SameMoney => "same-money", "Two reports may hold the same money.";
}
