//! View 8: the budget year, a cursor over its months, and the remedies to adopt.

use std::io::{self, Write};

use super::view::{Context, Reply, View, ViewAction, moved};
use crate::analysis::forecast::{Cap, Forecast, NoForecast};
use crate::math::round::tidy;
use crate::report::pages::sentence;
use crate::report::pages::year::{self, Options};
use crate::report::{Page, columns, csv};
use crate::scenario::{Key, Scenario};
use crate::tui::workers::{Following, Lane, Live};

/// A budget is rounded up to this many digits, which is less than the forecast's own error.
const BUDGET_DIGITS: f64 = 4.0;

const ENDED: &str = "This period has ended. P starts the next.";

#[derive(Default)]
pub(super) struct Year {
    live: Live<Scenario, Result<Forecast, NoForecast>>,
    shows_bills: bool,
    /// Whether the remedies come before the chart, for a screen that fits only one of them.
    leads_with_remedies: bool,
    cursor: Option<usize>,
}

impl Year {
    fn shown(&self) -> Option<(&Scenario, &Forecast)> {
        let (scenario, found) = self.live.shown()?;
        Some((scenario, found.as_ref().ok()?))
    }
}

fn adopt_cap(forecast: &Forecast) -> Reply {
    Reply::Say(
        match forecast.cap {
            Some(Cap::Loosest { spend_cap, .. }) => {
                return Reply::Adopt(vec![(Key::SpendCap, year::cap_to_adopt(spend_cap).into())]);
            }
            Some(Cap::NotNeeded) => "The year holds with no cap.",
            Some(Cap::NoneWouldDo) => "No cap would hold the year. B adopts the budget that would.",
            None if forecast.has_ended() => ENDED,
            None => "There is no budget of yours to hold. B adopts one.",
        }
        .to_owned(),
    )
}

/// Changes the budget that the year runs out of. With none of the user's, it sets one for AI alone.
fn adopt_budget(scenario: &Scenario, forecast: &Forecast) -> Reply {
    let is_shared = forecast.available.is_some() && scenario.parameters.year.ai_budget.is_none();
    let (key, salaries) =
        if is_shared { (Key::Budget, forecast.salaries) } else { (Key::AiBudget, 0.0) };
    let shown_for = if scenario.is_yearly(key) { 12.0 } else { 1.0 };
    let amount = shown_for * (forecast.needed + salaries) / forecast.months.len() as f64;
    let unit = 10f64.powf(amount.log10().floor() + 1.0 - BUDGET_DIGITS);
    Reply::Adopt(vec![(key, (tidy((amount / unit).ceil() * unit) / shown_for).into())])
}

fn pin_baseline(scenario: &Scenario, forecast: &Forecast) -> Reply {
    match forecast.as_baseline().filter(|_| scenario.parameters.year.period_start.is_some()) {
        Some(_) if forecast.has_ended() => Reply::Say(ENDED.to_owned()),
        Some(baseline) => Reply::Baseline(baseline),
        None => Reply::Say("A baseline needs a period with dates. Set Year starts.".to_owned()),
    }
}

impl View for Year {
    fn update(&mut self, context: &Context) {
        self.live.follow(context.scenario.clone(), Some(Lane::View), context.workers, Forecast::of);
    }

    fn page(&self, context: &Context) -> Option<Page> {
        let (scenario, found) = self.live.shown()?;
        let mut page = Page::titled("The year");
        match found {
            Ok(forecast) => {
                let cursor = self.cursor.filter(|_| context.has_focus).map(|at| moved(at, 0, forecast.months.len()));
                page = year::page(scenario, forecast, Options { shows_bills: self.shows_bills, cursor });
                if self.leads_with_remedies && forecast.cap.is_some() {
                    page.move_the_chart_below_the_fold();
                }
            }
            Err(NoForecast::NoTeam) => page.say("The forecast follows today's team. Give Engineers now and AI spend now, or press T to enter your team."),
            Err(reason) => page.warn(sentence(&reason.to_string())),
        }
        if page.readout.is_empty() {
            page.readout =
                "← and → read out a month, and v enters what it really cost. ↓ scrolls.".to_owned();
        }
        Some(page)
    }

    fn result(&mut self) -> &mut dyn Following {
        &mut self.live
    }

    fn needs_plan(&self) -> bool {
        false
    }

    fn move_cursor(&mut self, across: isize, _: isize) -> bool {
        if let Some((_, forecast)) = self.shown().filter(|_| across != 0) {
            self.cursor =
                Some(self.cursor.map_or(0, |at| moved(at, across, forecast.months.len())));
        }
        across != 0
    }

    fn act(&mut self, action: ViewAction) -> Reply {
        match (action, self.shown()) {
            (ViewAction::Metric, _) => self.shows_bills ^= true,
            (ViewAction::Toggle, Some((_, forecast))) if forecast.cap.is_none() => {
                return Reply::Say(
                    "Remedies need a budget of your own, and months still to come.".to_owned(),
                );
            }
            (ViewAction::Toggle, _) => self.leads_with_remedies ^= true,
            (ViewAction::Values, shown) => {
                let month = shown
                    .zip(self.cursor)
                    .and_then(|((_, forecast), at)| forecast.months.get(at)?.date);
                return Reply::EditActual(month);
            }
            (ViewAction::Adopt, Some((_, forecast))) => return adopt_cap(forecast),
            (ViewAction::Pin, Some((scenario, forecast))) => {
                return pin_baseline(scenario, forecast);
            }
            (ViewAction::Base, Some((scenario, forecast))) => {
                return adopt_budget(scenario, forecast);
            }
            _ => {}
        }
        Reply::Nothing
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        self.shown().map_or(Ok(()), |(scenario, forecast)| {
            csv::write(columns::forecast(scenario, forecast), out)
        })
    }
}
