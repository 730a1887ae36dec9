//! Warnings about the year's forecast. Amounts are as the scenario shows them.

use super::table::warnings;
use crate::text::number;

warnings! {
    enum YearCaution;

    NoGrowth => "no-growth",
        "No growth was given, so spend is taken to stay flat. Growth is what breaks most budgets: \
         give a spend_growth, such as 0%..7%..14.5%.";

    NoGrowthRange => "no-growth-range",
        "Growth has no range, so the band is narrower than the real doubt. Give spend_growth one, \
         such as 0%..14.5%.";

    /// The last month's spend per engineer, over today's.
    LongExtrapolation { times: f64 } => "long-extrapolation", format!(
        "By the last month each engineer would want {} times today's spend. Few trends last that \
         long; growth_fade lets this one level off.",
        number::trimmed(*times, 2)
    );

    StaleLevel { month: String, paid: String, expected: String } => "stale-level", format!(
        "{month} really cost {paid}, but today's spend gives {expected}. The forecast starts from \
         today's spend, so bring that up to date."
    );

    TotalBudgetBinds { left: String, available: String } => "total-budget-binds", format!(
        "Salaries leave only {left} of the whole budget, which is less than the {available} for \
         AI. Spending that would pass the whole budget."
    );

    PartYear { months: usize } => "part-year", format!(
        "This period has only {} left to pay, but a hire is paid after it ends. Go by a full \
         year's salaries.",
        number::counted(*months as u64, "month")
    );

    NoBudget => "no-budget",
        "You have given no budget, so there is nothing to run out of. Give a budget, or an \
         ai_budget for AI alone.";
}
