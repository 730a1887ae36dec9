//! The months of the budget period: which are past, and who is in the team. The clock is never read.

use super::error::NoForecast;
use crate::calendar::YearMonth;
use crate::model::Parameters;

#[derive(Clone, Copy, Debug)]
pub(super) struct PeriodMonth {
    pub(super) date: Option<YearMonth>,
    pub(super) headcount: u64,
    pub(super) actual: Option<f64>,
    /// The months of growth at the first month's rate that have built up since today.
    pub(super) growth_months: f64,
}

pub(super) fn months(p: &Parameters, headcount: u64) -> Result<Vec<PeriodMonth>, NoForecast> {
    let year = &p.year;
    let start = year.period_start.or(year.latest().map(YearMonth::next));
    // How many months after today the period starts.
    let lead = start.zip(year.latest()).map_or(1, |(start, today)| start.index() - today.index());
    let month = |place: i32| {
        let (date, ahead) = (start.map(|start| start.plus(place)), lead + place);
        let actual = date.and_then(|date| year.bill(date));
        if let Some(missing) = date
            && ahead <= 0
            && actual.is_none()
        {
            return Err(match year.gaps.get(&missing) {
                Some(vendor) => NoForecast::VendorGap { month: missing, vendor: vendor.clone() },
                None => NoForecast::MissingMonth(missing),
            });
        }
        let hired = year.hires * f64::from(ahead.max(0));
        Ok(PeriodMonth {
            date,
            headcount: (headcount as f64 + hired + 0.5).floor().max(1.0) as u64,
            actual,
            growth_months: (0..ahead).map(|before| (1.0 - year.growth_fade).powi(before)).sum(),
        })
    };
    (0..year.period_months as i32).map(month).collect()
}
