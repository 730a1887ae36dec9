//! The steps of the monthly routine: when each applies, and the edit that it makes.

use super::state::State;
use crate::calendar::YearMonth;
use crate::model::{Baseline, Year};
use crate::scenario::{Key, Scenario};
use crate::text::printable;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Step {
    Refresh,
    OddMonth,
    Baseline,
    NextPeriod,
}

impl Step {
    /// Whether the key is worth a hint, for which room is short.
    pub(super) fn is_due(self, scenario: &Scenario) -> bool {
        let year = &scenario.parameters.year;
        scenario.link.is_none()
            && match self {
                Self::Refresh => scenario.import.as_ref().is_some_and(|it| it.path.is_some()),
                Self::OddMonth => year.unanswered().is_some(),
                Self::Baseline => year.own_baseline().is_some() && next_start(year).is_none(),
                Self::NextPeriod => next_start(year).is_some(),
            }
    }
}

/// A what-if takes its history from its original, which would overwrite any of these steps.
pub(super) fn refusal(scenario: &Scenario) -> Option<String> {
    let original = printable(&scenario.link.as_ref()?.name);
    Some(format!("This is a what-if, and follows {original}. Do that there."))
}

/// Where the next period starts, once this one has ended.
fn next_start(year: &Year) -> Option<YearMonth> {
    let next = year.period_start?.plus(year.period_months as i32);
    (year.latest()?.next() >= next).then_some(next)
}

impl State {
    pub(super) fn start_next_period(&mut self, scenario: &Scenario) {
        match next_start(&scenario.parameters.year) {
            Some(start) => self.adopt(&[(Key::PeriodStart, start.into())]),
            None => self.say("This period has not ended: its last month has no actual yet."),
        }
    }

    pub(super) fn take_baseline(&mut self, baseline: Baseline) {
        let Some(mut scenario) = self.workspace.scenario().cloned() else { return };
        if scenario.parameters.year.baseline.as_ref() == Some(&baseline) {
            return self.say("This forecast is the baseline already.");
        }
        let total = scenario.money().amount(baseline.year.round());
        scenario.parameters.year.baseline = Some(baseline);
        self.workspace.edit("the new baseline".to_owned(), scenario);
        self.say(format!(
            "The baseline is now this forecast, {total} in all. u undoes it, and s saves it."
        ));
    }
}
