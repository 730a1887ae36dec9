//! How use moved from month to month, with the dated changes and the coming and going of vendors
//! taken out.

use crate::calendar::YearMonth;
use crate::model::{Actual, ChangeKind, Parameters};
use crate::usage::{Basis, Measure, Month, Part, Usage};

/// A month, and the logarithm of its use per person. Only the differences mean anything.
pub(super) type Point = (YearMonth, f64);

/// The series that the stored bills give, for each engineer.
pub(super) fn of_actuals(p: &Parameters) -> Vec<Point> {
    let point = |(month, actual): (&YearMonth, &Actual)| {
        let engineers = actual.engineers.or(p.current_headcount)?;
        let terms = p.terms(month.index(), engineers);
        let explained = terms.price * p.year.factor(ChangeKind::Use, month.index());
        Some((*month, (terms.use_behind(actual.bill)? / explained / engineers as f64).ln()))
    };
    p.year.actuals.iter().filter_map(point).collect()
}

/// Each pair of months is compared over the vendors that have both whole, so that a vendor's arrival
/// is never growth. A month that is no actual for want of one vendor still counts, and the
/// `distrusted` months do not. Before the export begins, the stored bills stand in.
pub(super) fn of_usage(usage: &Usage, p: &Parameters, distrusted: &[YearMonth]) -> Vec<Point> {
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
            None if change.is_some() => series = vec![(date, 0.0)],
            None => series = up_to(of_actuals(p), date),
        }
    }
    series
}

/// The `stored` series as far as this month, if it has the month.
fn up_to(mut stored: Vec<Point>, first: YearMonth) -> Vec<Point> {
    stored.retain(|(month, _)| *month <= first);
    if stored.last().is_some_and(|(month, _)| *month == first) {
        stored
    } else {
        vec![(first, 0.0)]
    }
}

fn whole_parts(month: &Month) -> impl Iterator<Item = &Part> + Clone {
    month.billed_parts().filter(|part| part.is_whole)
}

fn value(part: &Part, month: &Month, p: &Parameters) -> f64 {
    let (year, index) = (&p.year, month.month.map_or(0, YearMonth::index));
    let outside = match part.basis {
        Basis::Bill => year.sum(ChangeKind::Money, index) * part.amounts.cost / month.total.cost,
        _ => 0.0,
    };
    let vendor = year.vendor(&part.vendor).map(|it| it.name.as_str());
    // Tokens without a cost are all taken at one price, so no change of price is in them. Free ones
    // can still grow.
    let unpriced =
        part.amounts.unpriced_mtok * if p.token_price > 0.0 { p.token_price } else { 1.0 };
    let spend = (part.amounts.cost - outside) / year.price_factor(vendor, index) + unpriced;
    spend / year.factor(ChangeKind::Use, index)
}

/// The month's use, machines included, at the vendors that the `other` month has too. Where they name
/// nobody, it is for each engineer that the two months record.
fn per_person(month: &Month, other: &Month, p: &Parameters) -> f64 {
    let is_shared = |part: &&Part| whole_parts(other).any(|it| it.vendor == part.vendor);
    let shared = whole_parts(month).filter(is_shared);
    let recorded = |month: &Month| p.year.actuals.get(&month.month?)?.engineers;
    let people = match Part::headcount(shared.clone()) {
        0 => recorded(other).and(recorded(month)).unwrap_or(1),
        people => people as u64,
    };
    shared.map(|part| value(part, month, p)).sum::<f64>() / people as f64
}
