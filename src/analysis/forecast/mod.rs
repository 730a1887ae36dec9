//! Today's team through the budget period, in money. `docs/method-year.md` gives the model.

mod draws;
mod error;
pub(crate) mod hiring;
mod level;
mod paths;
mod period;
mod remedies;
mod review;
mod team;
#[cfg(test)]
mod tests;

use serde::Serialize;

use super::{Progress, both};
use crate::calendar::YearMonth;
use crate::model::Parameters;
use crate::scenario::{Key, Scenario};
use crate::warning::{Warning, YearCaution};
pub(crate) use error::NoForecast;
pub(crate) use level::{let_through, todays_bill};
pub(crate) use paths::YearCapCost;
use paths::{Course, Paths, quantile, share_over};
use period::PeriodMonth;
pub(crate) use remedies::Cap;
use remedies::Limit;
pub(crate) use review::{Review, keep_expectations};

/// No budget is this large, so a total past it means only that the growth cannot last.
const ABSURD: f64 = 1e18;
/// A trend says little about spend that is this many times today's.
const LONG_EXTRAPOLATION: f64 = 4.0;
/// Today's level is stale once it is this far from the latest actual.
const STALE: f64 = 0.1;

/// The 10th, 50th and 90th percentiles.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Band {
    pub(crate) low: f64,
    pub(crate) typical: f64,
    pub(crate) high: f64,
}

impl Band {
    fn of(values: &[f64]) -> Self {
        let values = &mut values.to_vec();
        Self {
            low: quantile(values, 0.1),
            typical: quantile(values, 0.5),
            high: quantile(values, 0.9),
        }
    }

    fn exactly(value: f64) -> Self {
        Self { low: value, typical: value, high: value }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Month {
    pub(crate) date: Option<YearMonth>,
    pub(crate) headcount: u64,
    pub(crate) actual: Option<f64>,
    pub(crate) bill: Band,
    /// The bill by plain compounding, with no luck and no cap. In a past month it is the actual.
    pub(crate) on_trend: f64,
    /// The part of the bill that no use changes.
    pub(crate) fixed: f64,
    pub(crate) running: Band,
    pub(crate) run_out_chance: Option<f64>,
}

/// The year in two figures, for analyses that need many years.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct YearOutcome {
    pub(crate) total: f64,
    pub(crate) overrun_chance: Option<f64>,
}

/// Whether the year holds: the one answer that every screen and script gives.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Standing {
    Over,
    Holds,
    NoBudget,
}

#[derive(Clone, Debug)]
pub(crate) struct Forecast {
    /// The money available for AI over the period. `None` until the user gives a budget.
    pub(crate) available: Option<f64>,
    pub(crate) salaries: f64,
    /// What the whole budget leaves after them, if it is the user's own.
    pub(crate) left_after_pay: Option<f64>,
    pub(crate) spent: f64,
    pub(crate) total: Band,
    pub(crate) on_trend: f64,
    pub(crate) overrun_chance: Option<f64>,
    pub(crate) allowed_risk: f64,
    /// The total that is passed at the allowed risk.
    pub(crate) needed: f64,
    /// The index of the first month by which the money has probably run out.
    pub(crate) runs_out: Option<usize>,
    pub(crate) cap: Option<Cap>,
    /// The change in use, from next month on, at which the year just meets the allowed risk.
    pub(crate) headroom: Option<f64>,
    pub(crate) growth_limit: Option<f64>,
    pub(crate) months: Vec<Month>,
    pub(crate) review: Option<Review>,
    pub(crate) warnings: Vec<Warning>,
}

/// The widest spread, as a multiple of the mean. Past it, most use is in months too rare to draw.
const MOST_SPREAD: f64 = 1000.0;

/// Today's engineers and their MTok, if a year can be drawn from them.
fn team_of(p: &Parameters) -> Result<(u64, f64), NoForecast> {
    let today = p.today().filter(|_| p.has_team()).ok_or(NoForecast::NoTeam)?;
    if p.spread(today.1) > MOST_SPREAD * today.1 { Err(NoForecast::TooSpread) } else { Ok(today) }
}

fn lay_out(p: &Parameters) -> Result<(Vec<PeriodMonth>, Paths<'_>), NoForecast> {
    let today = team_of(p)?;
    let months = period::months(p, today.0)?;
    let paths = Paths::new(p, today, &months);
    Ok((months, paths))
}

fn salaries(months: &[PeriodMonth]) -> f64 {
    months.iter().map(|month| month.headcount as f64 * month.salary).sum()
}

/// What the whole budget leaves after salaries, if it is the user's own.
fn left_after_pay(p: &Parameters, months: &[PeriodMonth]) -> Option<f64> {
    p.year.is_budget_real.then(|| p.budget * months.len() as f64 - salaries(months))
}

fn available(p: &Parameters, months: &[PeriodMonth]) -> Option<f64> {
    p.year.ai_budget.map(|budget| budget * months.len() as f64).or(left_after_pay(p, months))
}

impl YearOutcome {
    pub(crate) fn of(p: &Parameters) -> Option<Self> {
        let (months, paths) = lay_out(p).ok()?;
        let mut totals = paths.totals(Course::of(p));
        let overrun_chance = available(p, &months).map(|available| share_over(&totals, available));
        Some(Self { total: quantile(&mut totals, 0.5), overrun_chance })
            .filter(|it| it.total < ABSURD)
    }
}

impl Forecast {
    /// The forecast without `cap`, `headroom` and `growth_limit`, which take most of the time.
    pub(crate) fn without_remedies(scenario: &Scenario) -> Result<Self, NoForecast> {
        let p = &scenario.parameters;
        let (months, paths) = lay_out(p)?;
        Self::from_paths(scenario, p, &months, &paths)
    }

    pub(crate) fn of(scenario: &Scenario, progress: Progress) -> Option<Result<Self, NoForecast>> {
        let p = &scenario.parameters;
        let outlined = lay_out(p).and_then(|(months, paths)| {
            Ok((Self::from_paths(scenario, p, &months, &paths)?, paths))
        });
        let (mut forecast, paths) = match outlined {
            Ok(outlined) => outlined,
            Err(reason) => return Some(Err(reason)),
        };
        if let Some(available) = forecast.available.filter(|_| !forecast.has_ended()) {
            let course = Course::of(p);
            progress(1, 3).then_some(())?;
            let limit = Limit { available, risk: p.overrun_risk };
            (forecast.cap, (forecast.headroom, forecast.growth_limit)) = both(
                || Some(remedies::cap(&paths, course, limit)),
                || {
                    let growth =
                        remedies::growth_limit(&paths, course, available, p.year.spend_growth);
                    (remedies::headroom(&paths, course, limit), growth)
                },
            );
        }
        Some(Ok(forecast))
    }

    fn from_paths(
        scenario: &Scenario,
        p: &Parameters,
        period: &[PeriodMonth],
        paths: &Paths,
    ) -> Result<Self, NoForecast> {
        let (available, course, mut spent) = (available(p, period), Course::of(p), 0.0);
        let past = |month: &PeriodMonth| {
            spent += month.actual.unwrap_or(0.0);
            let wanted = paths.spend_on_trend(month);
            Month {
                date: month.date,
                on_trend: month.actual.unwrap_or(month.terms.bill(month.headcount as f64 * wanted)),
                fixed: month.terms.bill(0.0),
                headcount: month.headcount,
                actual: month.actual,
                bill: Band::exactly(month.actual.unwrap_or(0.0)),
                running: Band::exactly(spent),
                run_out_chance: available.map(|available| share_over(&[spent], available)),
            }
        };
        let mut months: Vec<Month> = period.iter().map(past).collect();
        let mut totals = paths.run(course, |place, bills, running| {
            let month = &mut months[place];
            (month.bill, month.running) = (Band::of(bills), Band::of(running));
            month.run_out_chance = available.map(|available| share_over(running, available));
        });
        let (total, needed) = (Band::of(&totals), quantile(&mut totals, 1.0 - p.overrun_risk));
        let wanted_at_last = period.last().map_or(0.0, |last| paths.spend_on_trend(last));
        if !(needed.max(total.high).max(wanted_at_last) < ABSURD && total.low.is_finite()) {
            return Err(NoForecast::Overflow);
        }
        let mut forecast = Self {
            available,
            salaries: salaries(period),
            left_after_pay: left_after_pay(p, period),
            on_trend: months.iter().map(|month| month.on_trend).sum(),
            headroom: None,
            spent: paths.spent,
            total,
            overrun_chance: available.map(|available| share_over(&totals, available)),
            allowed_risk: p.overrun_risk,
            needed,
            runs_out: months.iter().position(|month| month.run_out_chance >= Some(0.5)),
            cap: None,
            growth_limit: None,
            months,
            review: None,
            warnings: Vec::new(),
        };
        forecast.review = Review::of(&p.year, &forecast);
        forecast.warnings =
            forecast.cautions(scenario, wanted_at_last).map(Warning::from).collect();
        Ok(forecast)
    }

    pub(crate) fn outcome(&self) -> YearOutcome {
        YearOutcome { total: self.total.typical, overrun_chance: self.overrun_chance }
    }

    pub(crate) fn standing(&self) -> Standing {
        match self.overrun_chance {
            Some(chance) if chance > self.allowed_risk => Standing::Over,
            Some(_) => Standing::Holds,
            None => Standing::NoBudget,
        }
    }

    pub(crate) fn loosest_cap(&self) -> Option<(f64, YearCapCost)> {
        if let Cap::Loosest { spend_cap, cost } = self.cap? {
            Some((spend_cap, cost))
        } else {
            None
        }
    }

    /// `2027-01`, or the month's number where there are no dates.
    pub(crate) fn label(&self, at: usize) -> String {
        self.months[at].date.map_or((at + 1).to_string(), |date| date.to_string())
    }

    pub(crate) fn has_ended(&self) -> bool {
        self.months.iter().all(|month| month.actual.is_some())
    }

    /// What salaries leave of the whole budget, where that is less than the budget for AI.
    pub(crate) fn binding_total(&self) -> Option<f64> {
        self.left_after_pay.filter(|left| Some(left + 0.005) < self.available)
    }

    fn cautions(
        &self,
        scenario: &Scenario,
        wanted_at_last: f64,
    ) -> impl Iterator<Item = YearCaution> + use<> {
        let (p, money) = (&scenario.parameters, scenario.money());
        let times = wanted_at_last / p.get(Key::CurrentSpend).unwrap_or(f64::NAN);
        let (has_growth, is_open) =
            (scenario.origin(Key::SpendGrowth).is_given(), !self.has_ended());
        let latest = p.year.actuals.last_key_value().zip(todays_bill(p));
        let stale =
            latest.filter(|((_, paid), expected)| (expected - paid.bill).abs() > STALE * paid.bill);
        let cautions = [
            self.binding_total().map(|left| YearCaution::TotalBudgetBinds {
                left: money.amount(left),
                available: money.amount(self.available.unwrap_or(0.0)),
            }),
            stale.map(|((month, paid), expected)| YearCaution::StaleLevel {
                month: month.in_words(),
                paid: money.amount(paid.bill),
                expected: money.amount(expected),
            }),
            (is_open && !has_growth).then_some(YearCaution::NoGrowth),
            (is_open && has_growth && p.ranges.spend_growth.is_none())
                .then_some(YearCaution::NoGrowthRange),
            (is_open && times > LONG_EXTRAPOLATION)
                .then_some(YearCaution::LongExtrapolation { times }),
            self.available.is_none().then_some(YearCaution::NoBudget),
        ];
        cautions.into_iter().flatten()
    }
}
