//! How use moved from month to month, with the coming and going of vendors taken out.

use crate::calendar::YearMonth;
use crate::usage::{Measure, Month, Part, Usage};

/// A month, and the logarithm of its use per person. Only the differences mean anything.
pub(super) type Point = (YearMonth, f64);

/// Each pair of months is compared over the vendors that have both whole, so that a vendor's arrival
/// is never growth. A month that is no actual for want of one vendor still counts. Tokens with no
/// cost are taken at this `price`, and the `distrusted` months are passed over.
pub(super) fn series(usage: &Usage, price: f64, distrusted: &[YearMonth]) -> Vec<Point> {
    let is_usable = |month: &&Month| {
        let has_use = whole_parts(month).any(|part| value(part, price) > 0.0);
        has_use && !month.is_open && !month.is_scaled && usage.measure != Measure::Requests
    };
    let months = usage.months.iter().filter(is_usable).filter_map(|it| Some((it.month?, it)));
    let (mut series, mut previous): (Vec<Point>, _) = (Vec::new(), None);
    for (date, month) in months.filter(|(date, _)| !distrusted.contains(date)) {
        let change = previous.replace(month).map(|before| {
            per_person(month, before, price).ln() - per_person(before, month, price).ln()
        });
        match series.last().zip(change.filter(|it| it.is_finite())) {
            Some((&(_, level), change)) => series.push((date, level + change)),
            // With no vendor in common, the earlier months say nothing about these.
            None => series = vec![(date, 0.0)],
        }
    }
    series
}

fn whole_parts(month: &Month) -> impl Iterator<Item = &Part> + Clone {
    month.billed_parts().filter(|part| part.is_whole)
}

fn value(part: &Part, price: f64) -> f64 {
    // Free tokens can still grow.
    part.amounts.cost + part.amounts.unpriced_mtok * if price > 0.0 { price } else { 1.0 }
}

/// The month's use, machines included, at the vendors that the `other` month has too.
fn per_person(month: &Month, other: &Month, price: f64) -> f64 {
    let is_shared = |part: &&Part| whole_parts(other).any(|it| it.vendor == part.vendor);
    let shared = whole_parts(month).filter(is_shared);
    shared.clone().map(|part| value(part, price)).sum::<f64>()
        / Part::headcount(shared).max(1) as f64
}
