//! Warnings about where a scenario's figures came from. Amounts are as the scenario shows them.

use super::table::warnings;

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

    AssumedPrice { price: String } => "assumed-price", format!(
        "Today's bill rests on an assumed price of {price} per MTok. Give your own token_price: a \
         month's bill divided by its MTok."
    );

    Unconverted { currency: String } => "currency", format!(
        "The typical price and satiation are dollar amounts, and were not converted to {currency}."
    );

    IgnoredMachines => "ignored-input",
        "The monthly plan ignores uncapped_share, so here the cap reaches all use. The year's \
         forecast leaves machines uncapped.";

    LooksYearly { key: &'static str, amount: String } => "looks-yearly", format!(
        "The {key} was read as {amount} a month. If it is for a year, add /yr."
    );
}
