//! A latest month that lies far from the trend. It may be a one-off, a lasting step or a download cut
//! short, and only the user knows which.

use super::history::Point;
use crate::calendar::YearMonth;
use crate::model::{Change, ChangeKind, Origin, When, Year};
use crate::text::number::round_to;
use crate::usage::OddMonth;

/// The line rests on this many earlier months.
const EARLIER_MONTHS: (usize, usize) = (3, 11);
/// A gap is odd if it passes both this factor and so many of the line's own standard deviations.
pub(super) const LEAST_STEP: f64 = 1.25;
const DEVIATIONS: f64 = 3.0;
/// How the note of a change that stands for an odd month starts.
const NOTE: &str = "An odd month";

/// How far the last point lies from the line through the earlier ones, if that is odd.
fn gap(series: &[Point]) -> Option<f64> {
    let (&(month, log), earlier) = series.split_last()?;
    let earlier = &earlier[earlier.len().saturating_sub(EARLIER_MONTHS.1)..];
    let count = Some(earlier.len()).filter(|count| *count >= EARLIER_MONTHS.0)? as f64;
    let sum = |term: &dyn Fn(f64, f64) -> f64| {
        earlier
            .iter()
            .map(|(it, log)| term(f64::from(it.index() - month.index()), *log))
            .sum::<f64>()
    };
    let (middle, level) = (sum(&|time, _| time) / count, sum(&|_, log| log) / count);
    let slope = sum(&|time, log| (time - middle) * log) / sum(&|time, _| (time - middle).powi(2));
    let line = |time: f64| level + slope * (time - middle);
    let scatter = (sum(&|time, log| (log - line(time)).powi(2)) / (count - 2.0)).sqrt();
    Some(log - line(0.0)).filter(|gap| gap.abs() > LEAST_STEP.ln().max(DEVIATIONS * scatter))
}

fn change(month: YearMonth, gap: f64, answer: Option<OddMonth>) -> Change {
    let (gap, origin, taken_as) = match answer {
        Some(OddMonth::OneOff) => (gap, Origin::Typed, "a one-off"),
        Some(OddMonth::Lasting) => (gap, Origin::Typed, "a lasting step"),
        None if month.month() == 12 && gap < 0.0 => {
            (gap, Origin::Assumed, "assumed to be the holidays")
        }
        None => (gap / 2.0, Origin::Assumed, "half counted until you answer"),
    };
    // Within what a change may be, however odd the month.
    let amount = round_to(gap.exp_m1(), 5).clamp(-0.9999, 9999.0);
    Change {
        until: (answer != Some(OddMonth::Lasting)).then_some(When::Date(month)),
        note: format!("{NOTE}: {taken_as}"),
        origin,
        ..Change::new(When::Date(month), ChangeKind::Use, amount)
    }
}

/// Looks at `today` afresh, in the `series` that a year gives, and stores what it finds. Says whether
/// today is odd. An earlier month that was never answered is now settled by the months after it.
pub(super) fn look(
    year: &mut Year,
    today: YearMonth,
    answer: Option<OddMonth>,
    series: impl Fn(&Year) -> Vec<Point>,
) -> bool {
    let up_to_today =
        |year: &Year| Vec::from_iter(series(year).into_iter().filter(|(month, _)| *month <= today));
    year.changes.retain(|it| !it.is_unanswered() || it.from == When::Date(today));
    if up_to_today(year).last().is_none_or(|(month, _)| *month != today) {
        return false;
    }
    let is_replaced = |it: &Change| {
        let is_ours =
            it.origin == Origin::Assumed || (answer.is_some() && it.note.starts_with(NOTE));
        is_ours && it.kind == ChangeKind::Use && it.from == When::Date(today)
    };
    let place = year.changes.iter().position(is_replaced);
    year.changes.retain(|it| !is_replaced(it));
    let Some(gap) = gap(&up_to_today(year)) else { return false };
    year.changes.insert(place.unwrap_or(year.changes.len()), change(today, gap, answer));
    true
}

/// Answers for the latest month, if it waits for an answer.
pub(crate) fn answer_odd_month(year: &mut Year, answer: OddMonth) {
    for held in year.changes.iter_mut().filter(|it| it.is_unanswered()) {
        if let Some(month) = held.from.date() {
            *held = change(month, 2.0 * held.amount.ln_1p(), Some(answer));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    fn gap_of(bills: &[f64]) -> Option<f64> {
        gap(&Vec::from_iter(
            (0..).zip(bills).map(|(at, bill)| (YearMonth::new(2025, 1).plus(at), bill.ln())),
        ))
    }

    #[test]
    fn a_gap_must_pass_a_quarter_and_the_series_own_scatter() {
        assert_close(gap_of(&[1.0, 2.0, 4.0, 4.0]).unwrap(), 0.5f64.ln(), 1e-12);
        assert_eq!(gap_of(&[1.0, 2.0, 4.0, 9.9]), None);
        assert_eq!(gap_of(&[1.0, 2.0, 1.0, 2.0, 1.0, 2.0]), None);
        assert_eq!(gap_of(&[1.0, 1.0, 9.0]), None);
    }
}
