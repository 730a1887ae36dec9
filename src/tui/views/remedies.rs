//! The keys that adopt a remedy or pin a baseline, in any view that shows the year.

use super::view::{Reply, ViewAction};
use crate::analysis::forecast::{Cap, Forecast, Standing};
use crate::model::{Change, ChangeKind};
use crate::report::pages::year;
use crate::scenario::{Key, Scenario};

pub(super) fn act(action: ViewAction, scenario: &Scenario, forecast: &Forecast) -> Reply {
    match action {
        _ if forecast.has_ended() => say("This period has ended. P starts the next."),
        ViewAction::Pin => pin_baseline(scenario, forecast),
        ViewAction::Base => {
            let (key, monthly) = year::budget_to_adopt(scenario, forecast);
            Reply::Adopt(vec![(key, monthly.into())])
        }
        _ if forecast.standing() == Standing::NoBudget => {
            say("There is no budget of yours to hold. Enter one, or press B to adopt one.")
        }
        ViewAction::Adopt => adopt_cap(forecast),
        ViewAction::Cut => cut_use(scenario, forecast),
        _ => Reply::Nothing,
    }
}

fn say(message: &str) -> Reply {
    Reply::Say(message.to_owned())
}

fn adopt_cap(forecast: &Forecast) -> Reply {
    match forecast.cap {
        Some(Cap::Loosest { spend_cap, .. }) => {
            Reply::Adopt(vec![(Key::SpendCap, year::cap_to_adopt(spend_cap).into())])
        }
        Some(Cap::NoneWouldDo) => {
            say("No cap would hold the year. B adopts the budget that would.")
        }
        _ => say("The year holds with no cap."),
    }
}

fn cut_use(scenario: &Scenario, forecast: &Forecast) -> Reply {
    match year::use_to_adopt(forecast) {
        _ if forecast.standing() == Standing::Holds => say("The year holds with no cut."),
        Some(amount) => {
            let from = scenario.parameters.year.first_to_come();
            Reply::AddChange(Change::new(from, ChangeKind::Use, amount))
        }
        None => say("No cut would hold the year. B adopts the budget that would."),
    }
}

fn pin_baseline(scenario: &Scenario, forecast: &Forecast) -> Reply {
    match forecast.as_baseline().filter(|_| scenario.parameters.year.period_start.is_some()) {
        Some(baseline) => Reply::Baseline(baseline),
        None => say("A baseline needs a period with dates. Set Year starts."),
    }
}
