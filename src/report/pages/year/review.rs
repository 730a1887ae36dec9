//! The review in words: the month, the year so far, and how the year's total moved.

use super::rounded;
use crate::analysis::forecast::{Forecast, Review};
use crate::report::{Page, Tone};
use crate::text::number::Currency;

/// A gap under this share of the plan so far is no gap.
const NO_GAP: f64 = 0.005;

/// Three sentences, if there is a review.
pub(in crate::report::pages) fn review(forecast: &Forecast, money: &Currency, page: &mut Page) {
    if let Some(review) = &forecast.review {
        let mut text = format!("{} {}", actuals_in_words(review, money), year(review, money));
        let (so_far, whole) =
            (review.so_far.actual - review.so_far.planned, review.year.now - review.year.planned);
        if whole.abs() > 2.0 * so_far.abs() + NO_GAP * review.year.planned.abs() {
            text += " Most of that gap is in the months to come, which follow today's spend, growth and plans.";
        }
        page.topic("Is it what we said?", Tone::Strong, text);
    }
}

/// The latest month and the year so far, against what was expected.
pub(crate) fn actuals_in_words(review: &Review, money: &Currency) -> String {
    format!("{} {}", month(review, money), so_far(review, money))
}

fn month(Review { month, bill, expected, record, .. }: &Review, money: &Currency) -> String {
    let place = match bill {
        bill if *bill < expected.low => "below",
        bill if *bill > expected.high => "above",
        _ => "inside",
    };
    let [bill, low, high] = [*bill, expected.low, expected.high].map(|it| rounded(it, money));
    let record = match record.months {
        ..=1 => String::new(),
        months => format!("; {} of {months} months were inside their range", record.inside),
    };
    format!("{} cost {bill}, {place} the {low} to {high} expected{record}.", month.in_words())
}

fn so_far(Review { so_far, .. }: &Review, money: &Currency) -> String {
    let (gap, size) = (so_far.actual - so_far.planned, |amount: f64| rounded(amount.abs(), money));
    let is_none = |amount: f64| amount.abs() <= NO_GAP * so_far.planned.abs();
    let signed = |amount: f64| format!("{}{}", if amount < 0.0 { "-" } else { "+" }, size(amount));
    let against = match is_none(gap) {
        true => "as in the baseline".to_owned(),
        false => format!("{} {} the baseline", size(gap), if gap < 0.0 { "under" } else { "over" }),
    };
    let cause = match (is_none(so_far.from_engineers), is_none(gap)) {
        (true, true) => String::new(),
        (true, false) => ", all from use per engineer".to_owned(),
        (false, _) => format!(
            ": {} from the number of engineers, and {} from their use",
            signed(so_far.from_engineers),
            signed(so_far.from_use)
        ),
    };
    format!("So far AI has cost {}, {against}{cause}.", rounded(so_far.actual, money))
}

fn year(Review { year, .. }: &Review, money: &Currency) -> String {
    let [planned, before, now] = [year.planned, year.before, year.now].map(|it| rounded(it, money));
    match planned == before {
        true => format!("The year's total is now {now}, against {planned} in the baseline."),
        false => format!(
            "The year's total is now {now}, against {before} a month ago and {planned} in the baseline."
        ),
    }
}
