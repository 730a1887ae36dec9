//! Warnings about the months and the people that each vendor's files cover.

use super::table::warnings;
use crate::calendar::YearMonth;
use crate::text::number::counted;
use crate::text::{fit, printable};

/// A vendor's name is the user's own text.
fn named(vendor: &str) -> String {
    fit(&printable(vendor), 40)
}

/// `2026-01 to 2026-05` where the months follow one another, and otherwise a list.
fn in_words(months: &[YearMonth]) -> String {
    match months {
        [first, _, .., last] if first.plus(months.len() as i32 - 1) == *last => {
            format!("{first} to {last}")
        }
        _ => months.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "),
    }
}

warnings! {
    enum CoverageCaution;

    /// `life` is what `--vendor-months` would take to close the gap. `used` is the month that is
    /// taken for today all the same, as no whole one is left.
    VendorGap { vendor: String, months: Vec<YearMonth>, life: Option<String>, used: Option<YearMonth> }
    => "vendor-gap", {
        let vendor = named(vendor);
        let effect = match used {
            Some(used) => format!("No month has every vendor, so {used} is used though it may be too low."),
            None if months.len() == 1 => "That month is no actual.".to_owned(),
            None => "Those months are no actuals.".to_owned(),
        };
        let flag = life.as_ref().map_or(String::new(), |life| {
            let value = format!("{vendor}={life}");
            let value = if vendor.chars().all(char::is_alphanumeric) { value } else { format!("'{value}'") };
            format!(", or say that it really began or ended then: --vendor-months {value}")
        });
        format!("{vendor}'s figures miss some or all of {}. {effect} Add what is missing{flag}", in_words(months))
            + if flag.is_empty() { "." } else { "" }
    };

    MonthInProgress { months: Vec<String>, is_used: bool } => "month-in-progress", format!(
        "{} is not over, so it is no actual.{}",
        months.join(", "),
        if *is_used { " With no other month, its figures were taken as a whole month's." } else { "" }
    );

    UnmatchedPeople { vendors: Vec<String> } => "unmatched-people", format!(
        "{} name people in different ways and have nobody in common, so one person may be in \
         both. The headcount is the larger vendor's, and the spread is that of the vendor with \
         the most use. --people FILE matches them.",
        vendors.iter().map(|it| named(it)).collect::<Vec<_>>().join(" and ")
    );

    UnlistedPeople { people: usize } => "unlisted-people", format!(
        "The people file lacks {} from the exports. Each counts as a person of their own.",
        counted(*people as u64, "name")
    );

    InsideBills => "same-money",
        "The finance sheet has the bills of a vendor whose export was read too. The sheet gives \
         the money, and the export only the spread.";

    AllowanceUnused => "allowance-unused",
        "--allowance took nothing off. It needs costs by person, in a report that does not \
         already show only what passes the allowance.";
}
