//! The months of the budget period: which are past, who is in the team, and on what terms. The
//! clock is never read.

use super::error::NoForecast;
use crate::calendar::YearMonth;
use crate::model::{ChangeKind, Parameters, Terms, whole_team};

#[derive(Clone, Debug)]
pub(super) struct PeriodMonth {
    pub(super) date: Option<YearMonth>,
    /// How many months after today it is.
    pub(super) ahead: i32,
    pub(super) headcount: u64,
    pub(super) salary: f64,
    pub(super) actual: Option<f64>,
    /// The months of growth at the first month's rate that have built up since today.
    pub(super) growth_months: f64,
    /// What the changes of use and price multiply today's spend by.
    pub(super) factor: f64,
    pub(super) terms: Terms,
}

pub(super) fn months(p: &Parameters, headcount: u64) -> Result<Vec<PeriodMonth>, NoForecast> {
    let year = &p.year;
    let (start, today) = (year.start(), year.today());
    let month = |place: i32| {
        let date = start.map(|start| start.plus(place));
        let index = date.map_or(place + 1, YearMonth::index);
        let (ahead, actual) = (index - today, date.and_then(|date| year.actuals.get(&date)));
        if let Some(missing) = date.filter(|_| ahead <= 0 && actual.is_none()) {
            return Err(match year.gaps.get(&missing) {
                Some(vendor) => NoForecast::VendorGap { month: missing, vendor: vendor.clone() },
                None => NoForecast::MissingMonth(missing),
            });
        }
        let headcount = match actual {
            Some(actual) => actual.engineers.unwrap_or(headcount),
            None => whole_team(year.team_in(index, (headcount, today))),
        };
        // Today's figures already hold whatever is in force today.
        let since_today = |kind| year.factor(kind, index) / year.factor(kind, today);
        let terms = p.terms(index, headcount);
        Ok(PeriodMonth {
            date,
            ahead,
            headcount,
            salary: p.salary * since_today(ChangeKind::Salary),
            actual: actual.map(|actual| actual.bill),
            growth_months: (0..ahead).map(|before| (1.0 - year.growth_fade).powi(before)).sum(),
            factor: since_today(ChangeKind::Use) * terms.price,
            terms,
        })
    };
    (0..year.period_months as i32).map(month).collect()
}
