//! How use moved from month to month, with the coming and going of vendors taken out.

use crate::calendar::YearMonth;
use crate::model::{ChangeKind, Parameters};
use crate::usage::{Basis, Measure, Month, Part, Usage};

/// A month, and the logarithm of its use per person. Only the differences mean anything.
pub(super) type Point = (YearMonth, f64);

/// Each pair of months is compared over the vendors that have both whole, so that a vendor's arrival
/// is never growth. A month that is no actual for want of one vendor still counts. A dated change
/// of use or price explains its months, so it is divided out. The `distrusted` months are passed over.
pub(super) fn series(usage: &Usage, p: &Parameters, distrusted: &[YearMonth]) -> Vec<Point> {
    let is_usable = |month: &&Month| {
        let has_use = whole_parts(month).any(|part| value(part, month, p) > 0.0);
        has_use && !month.is_open && !month.is_scaled && usage.measure != Measure::Requests
    };
    let months = usage.months.iter().filter(is_usable).filter_map(|it| Some((it.month?, it)));
    let (mut series, mut previous): (Vec<Point>, _) = (Vec::new(), None);
    for (date, month) in months.filter(|(date, _)| !distrusted.contains(date)) {
        let change = previous
            .replace(month)
            .map(|before| per_person(month, before, p).ln() - per_person(before, month, p).ln());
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

fn value(part: &Part, month: &Month, p: &Parameters) -> f64 {
    // Free tokens can still grow.
    let price = if p.token_price > 0.0 { p.token_price } else { 1.0 };
    let (year, index) = (&p.year, month.month.map_or(0, YearMonth::index));
    let outside = if part.basis == Basis::Bill {
        year.sum(ChangeKind::Money, index) * part.amounts.cost / month.total.cost
    } else {
        0.0
    };
    let vendor = year.vendor(&part.vendor).map(|it| it.name.as_str());
    // Tokens without a cost are all taken at one price, so no change of price is in them.
    let spend = (part.amounts.cost - outside) / year.price_factor(vendor, index)
        + part.amounts.unpriced_mtok * price;
    spend / year.factor(ChangeKind::Use, index)
}

/// The month's use, machines included, at the vendors that the `other` month has too.
fn per_person(month: &Month, other: &Month, p: &Parameters) -> f64 {
    let is_shared = |part: &&Part| whole_parts(other).any(|it| it.vendor == part.vendor);
    let shared = whole_parts(month).filter(is_shared);
    shared.clone().map(|part| value(part, month, p)).sum::<f64>()
        / Part::headcount(shared).max(1) as f64
}
