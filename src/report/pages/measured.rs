//! What usage could and could not show, in words.

use crate::calibrate::{Evidence, NotEstimated, RegimeTest, Verdict};
use crate::text::number::fixed;

pub(super) fn why_not_estimated(reason: NotEstimated) -> String {
    match reason {
        NotEstimated::AllButTotals => {
            "No month has usage that belongs to a person, so there are only totals.".to_owned()
        }
        NotEstimated::Spread => {
            "Spread, skew, shared swing and persistence cannot be estimated: they compare people \
             within a month, and no month has more than one."
                .to_owned()
        }
        NotEstimated::Skew => {
            "Skew cannot be estimated: it needs a month with three people whose usage differs."
                .to_owned()
        }
        NotEstimated::SwingFromFewMonths { months, min_months } => format!(
            "The shared swing cannot be estimated: it needs {min_months} whole months with two or \
             more people, and the data has {months}."
        ),
        NotEstimated::SwingFromScatteredMeans => {
            "The shared swing cannot be estimated: the monthly means are too far apart.".to_owned()
        }
        NotEstimated::Persistence => {
            "Persistence cannot be estimated: it needs the same people, with differing usage, in \
             two or more whole months."
                .to_owned()
        }
        NotEstimated::Intervals { min_people } => {
            format!("A figure that rests on fewer than {min_people} people has no interval.")
        }
        NotEstimated::Price => {
            "The price cannot be estimated: no row has both tokens and a cost above zero."
                .to_owned()
        }
    }
}

/// The verdict, or what data would give one.
pub(super) fn regime_in_words(test: &RegimeTest) -> String {
    let finding = match test.verdict {
        Verdict::Fixed => "The spread is nearer to fixed than to proportional",
        Verdict::Proportional => "The spread is nearer to proportional than to fixed",
        Verdict::Undetermined => "The regime is undetermined",
    };
    match test.evidence {
        Evidence::TooFewMonths { months, min_months, min_people } => format!(
            "{finding}: the test needs {min_months} whole months with {min_people} or more people \
             whose usage differs, and the data has {months}. A year in which usage per person \
             grows severalfold would settle it."
        ),
        Evidence::NoTrend { months, needed_change } => format!(
            "{finding}: the two differ only when the mean changes, and here it has no trend that \
             stands clear of its month-to-month scatter. More months, with usage per person \
             growing severalfold, would settle it; over these {months} the mean would have had to \
             change at least {}-fold.",
            fixed(needed_change, 1)
        ),
        Evidence::Trend { change, exponent, low, high } => {
            let advice = if test.verdict == Verdict::Undetermined {
                " More people, more months or more growth would narrow the interval to one side \
                 of 0.5, unless the team truly lies between the two."
            } else {
                ""
            };
            format!(
                "{finding}: as the mean {} {}-fold, the spread followed it to the power {} ({} to \
                 {}), where 0 is fixed and 1 is proportional.{advice}",
                if change > 1.0 { "grew" } else { "fell" },
                fixed(change.max(1.0 / change), 1),
                fixed(exponent, 2),
                fixed(low, 2),
                fixed(high, 2),
            )
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn undetermined(evidence: Evidence) -> String {
        let verdict = Verdict::Undetermined;
        regime_in_words(&RegimeTest { verdict, exponent: None, low: None, high: None, evidence })
    }

    #[test]
    fn a_rise_and_a_fall_are_both_given_as_a_factor_above_one() {
        for (change, words) in [(8.0, "grew 8.0-fold"), (0.125, "fell 8.0-fold")] {
            let trend = Evidence::Trend { change, exponent: 0.5, low: 0.4, high: 0.6 };
            assert!(undetermined(trend).contains(words));
        }
    }

    #[test]
    fn a_test_without_an_exponent_says_what_would_settle_it() {
        let short = Evidence::TooFewMonths { months: 3, min_months: 4, min_people: 10 };
        let flat = Evidence::NoTrend { months: 8, needed_change: 1.2 };
        for (evidence, cause) in [(short, "needs 4 whole months"), (flat, "no trend")] {
            let words = undetermined(evidence);
            assert!(words.contains(cause) && words.contains("would settle it"), "{words}");
        }
    }
}
