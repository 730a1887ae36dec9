//! Why the year is not what was said: the actuals against what had been expected of them.

use serde::Serialize;

use super::{Band, Forecast};
use crate::calendar::YearMonth;
use crate::math::round::in_cents;
use crate::model::{Actual, Baseline, Expected, Planned, Year};
use crate::scenario::{Key, Scenario};

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Review {
    #[serde(serialize_with = "as_text")]
    pub(crate) month: YearMonth,
    pub(crate) bill: f64,
    pub(crate) expected: Band,
    pub(crate) so_far: SoFar,
    pub(crate) year: Totals,
    pub(crate) record: Record,
}

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct SoFar {
    pub(crate) actual: f64,
    pub(crate) planned: f64,
    pub(crate) from_engineers: f64,
    pub(crate) from_use: f64,
}

/// The typical total in the baseline, before the latest month came in, and now.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Totals {
    pub(crate) planned: f64,
    pub(crate) before: f64,
    pub(crate) now: f64,
}

/// How many `months` had a range, and how many fell `inside` it.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Record {
    pub(crate) inside: usize,
    pub(crate) months: usize,
}

fn as_text<S: serde::Serializer>(month: &YearMonth, to: S) -> Result<S::Ok, S::Error> {
    to.collect_str(month)
}

impl Review {
    /// `None` unless the latest actual lies in the period and had been forecast.
    pub(super) fn of(year: &Year, forecast: &Forecast) -> Option<Self> {
        let (&month, &Actual { bill, .. }) = year.actuals.last_key_value()?;
        let (expected, baseline) = (year.expected.get(&month)?, year.own_baseline()?);
        baseline.months.get(&month)?;
        let mut so_far = SoFar::default();
        for month in &forecast.months {
            if let Some((paid, planned)) =
                month.actual.zip(month.date.and_then(|it| baseline.months.get(&it)))
            {
                so_far.actual += paid;
                so_far.planned += planned.bill;
                so_far.from_engineers +=
                    (month.headcount as f64 / planned.engineers - 1.0) * planned.bill;
            }
        }
        so_far.from_use = so_far.actual - so_far.planned - so_far.from_engineers;
        let is_inside = |(month, it): (&YearMonth, &Expected)| {
            Some((it.bill[0]..=it.bill[2]).contains(&year.bill(*month)?))
        };
        let held: Vec<bool> = year.expected.iter().filter_map(is_inside).collect();
        let [low, typical, high] = expected.bill;
        Some(Self {
            month,
            bill,
            expected: Band { low, typical, high },
            so_far,
            year: Totals {
                planned: baseline.year,
                before: expected.year,
                now: forecast.total.typical,
            },
            record: Record { inside: held.iter().filter(|it| **it).count(), months: held.len() },
        })
    }
}

impl Forecast {
    /// `None` for a period with no dates.
    pub(crate) fn as_baseline(&self) -> Option<Baseline> {
        let months = self.months.iter().map(|month| {
            Some((
                month.date?,
                Planned { bill: in_cents(month.bill.typical), engineers: month.headcount as f64 },
            ))
        });
        Some(Baseline {
            year: in_cents(self.total.typical),
            months: months.collect::<Option<_>>()?,
        })
    }
}

/// Keeps in `after` what `before` had expected of the months that have been paid since. The forecast
/// that stood then becomes the baseline, unless the period has one.
pub(crate) fn keep_expectations(before: &Scenario, after: &mut Scenario) {
    let (year, today) = (&mut after.parameters.year, before.parameters.year.todays_date());
    let actuals = &year.actuals;
    year.expected.retain(|month, _| actuals.contains_key(month));
    let is_own = before.origin(Key::CurrentHeadcount).is_own();
    if !is_own || today.is_none() || year.period_start.is_none() || year.latest() <= today {
        return;
    }
    // The same step may have started the next period.
    let mut stood = before.clone();
    if before.parameters.year.latest().is_some() {
        stood.parameters.year.period_start = year.period_start;
    }
    stood.parameters.year.period_months = year.period_months;
    let Ok(forecast) = Forecast::without_remedies(&stood) else { return };
    let expected = |month: &super::Month| {
        let date =
            month.date.filter(|date| month.actual.is_none() && year.actuals.contains_key(date))?;
        let bill = [month.bill.low, month.bill.typical, month.bill.high].map(in_cents);
        Some((date, Expected { bill, year: in_cents(forecast.total.typical) }))
    };
    let new: Vec<_> = forecast.months.iter().filter_map(expected).collect();
    if !new.is_empty() && year.own_baseline().is_none() {
        year.baseline = forecast.as_baseline();
    }
    year.expected.extend(new);
}
