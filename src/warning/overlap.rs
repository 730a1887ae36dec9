//! Warnings about files that hold the same money.

use super::table::warnings;
use crate::text::number::Currency;

warnings! {
    enum OverlapCaution;

    SameMoney { reports: [&'static str; 2], cost: f64, currency: &'static str } => "same-money",
        format!(
            "{} cover the same days and may hold the same {}. Both were counted, as no row \
             shows which use they share. If one includes the other, leave out the smaller.",
            both(reports),
            amount(*cost, currency)
        );

    CountedOnce { reports: [&'static str; 2], cost: f64, currency: &'static str }
        => "counted-once",
        format!(
            "{} hold the same {}, which was counted once. If they are from different accounts, \
             import them apart.",
            both(reports),
            amount(*cost, currency)
        );

    RestatedRows { count: u64 } => "restated", format!(
        "Two downloads give different amounts for the same rows ({count} in all). Each was \
         counted once, from the download that reaches the later day, or else was given last."
    );

    RestatedBills { months: String } => "restated", format!(
        "Two sheets give different bills for the same vendor in {months}. The sheet that reaches \
         the later month was used, or else the one given last."
    );

    PriorityTier { mtok: f64 } => "priority-tier", format!(
        "Anthropic's cost report leaves out Priority Tier, so {mtok:.1} MTok have no cost here. \
         The price comes from the other tokens, and the total cost is short of the bill."
    );
}

fn both([one, other]: &[&str; 2]) -> String {
    if one == other {
        format!("A report that names nobody and one that names people ({one})")
    } else {
        format!("Two reports ({one} and {other})")
    }
}

/// Reports that show only tokens share no known sum of money.
fn amount(cost: f64, currency: &str) -> String {
    if cost > 0.0 { Currency::new(currency).amount(cost) } else { "use".to_owned() }
}
