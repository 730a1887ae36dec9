//! A team's one decision: whether its year holds, the room to hire, and whether AI is worth it.

use super::Progress;
use super::advice::Doubling;
use super::forecast::hiring::{Hiring, MONTHS_TO_HIRE};
use super::forecast::{Forecast, NoForecast};
use crate::scenario::Scenario;

#[derive(Clone, Debug)]
pub(crate) struct Decision {
    pub(crate) year: Result<Forecast, NoForecast>,
    /// The frontier's ends alone.
    pub(crate) room: Result<Hiring, NoCount>,
    pub(crate) doubling: Option<Doubling>,
}

/// Why no number of hires is given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NoCount {
    NoForecast,
    NoBudget,
    OnlyAiBudget,
    TooLate { months: usize },
}

impl Decision {
    pub(crate) fn of(scenario: &Scenario, progress: Progress) -> Option<Self> {
        let year = Forecast::of(scenario, progress)?;
        progress(2, 3).then(|| Self::from_year(scenario, year))
    }

    /// The `year` must have its remedies.
    pub(crate) fn from_year(scenario: &Scenario, year: Result<Forecast, NoForecast>) -> Self {
        let room = year.as_ref().map_err(|_| NoCount::NoForecast).and_then(|it| room(scenario, it));
        Self { year, room, doubling: Doubling::of(&scenario.parameters) }
    }
}

fn room(scenario: &Scenario, year: &Forecast) -> Result<Hiring, NoCount> {
    let months = year.months.iter().filter(|month| month.actual.is_none()).count();
    match (year.available, year.left_after_pay) {
        (None, _) => Err(NoCount::NoBudget),
        _ if months < MONTHS_TO_HIRE => Err(NoCount::TooLate { months }),
        (_, None) => Err(NoCount::OnlyAiBudget),
        _ => Hiring::ends(scenario).map_err(|_| NoCount::NoForecast),
    }
}
