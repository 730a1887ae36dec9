//! Warnings about where a scenario's figures came from. Amounts are as the scenario shows them.

use super::table::warnings;
use crate::calendar::YearMonth;
use crate::text::number;

warnings! {
    enum ScenarioCaution;

    /// Each key's name, and its value.
    IllustrativeBase { example_values: Vec<(&'static str, String)> } => "illustrative-base", {
        let values: Vec<_> =
            example_values.iter().map(|(key, value)| format!("{key} {value}")).collect();
        format!(
            "Still an example's: {}. Give yours before you quote this.",
            values.join(", ")
        )
    };

    LostOriginal { name: String, problem: String } => "lost-original", format!(
        "This what-if shows its last figures, as its original, {name}, {problem}."
    );

    /// A what-if's own dated change, in words.
    PastChange { change: String } => "past-change", format!(
        "This what-if's change ({change}) is now in the past, so today's figures are taken to include it. \
         To keep trying it, give it a later month."
    );

    AssumedPrice { price: String } => "assumed-price", format!(
        "Today's bill rests on an assumed price of {price} per MTok. Give your own token_price: a \
         month's bill divided by its MTok."
    );

    Unconverted { currency: String } => "currency", format!(
        "The typical price and satiation are dollar amounts, and were not converted to {currency}."
    );

    /// `gap` is the share by which the month lies above its trend.
    OddMonth { month: YearMonth, gap: f64 } => "odd-month", format!(
        "{} is {}% {} the trend, so the year is put between a one-off and a lasting step. Say which \
         it was: o in view 0 or 8, or refresh with --odd-month one-off or lasting.{}",
        month.in_words(),
        number::whole(100.0 * gap.abs()),
        if *gap > 0.0 { "above" } else { "below" },
        if *gap > 0.0 { String::new() } else { format!(" If its download was cut short, give --until {}.", month.plus(-1)) }
    );

    IgnoredMachines => "ignored-input",
        "The monthly plan ignores uncapped_share, so here the cap reaches all use. The year's \
         forecast leaves machines uncapped.";

    LooksYearly { key: &'static str, amount: String } => "looks-yearly", format!(
        "The {key} was read as {amount} a month. If it is for a year, add /yr."
    );
}
