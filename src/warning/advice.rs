//! Warnings about advice.

use super::table::warnings;
use crate::text::number;

warnings! {
    enum AdviceCaution;

    NoRanges => "no-ranges",
        "Neither the doubling gain nor satiation has a range, so the plan looks more certain than \
         it is. A typical range is doubling_gain=1%..25%.";

    /// Today's monthly overrun chance, and whether even the mean month is over.
    OverBudget { chance: f64, allowed: f64, on_average: bool } => "over-budget", if *on_average {
        "Today's team already costs more than the budget in an average month.".to_owned()
    } else {
        format!(
            "Today's team passes the budget in {} of months, and you allow {}.",
            number::chance(*chance),
            number::chance(*allowed)
        )
    };

    CapLeftOut => "cap-left-out",
        "The advice is worked out without your cap.";
}
