//! View 8: the budget year, a cursor over its months, and the remedies to adopt.

use std::io::{self, Write};

use super::remedies;
use super::view::{Context, Reply, View, ViewAction, moved};
use crate::analysis::forecast::{Forecast, NoForecast};
use crate::report::pages::sentence;
use crate::report::pages::year::{self, Options};
use crate::report::{Page, columns, csv};
use crate::scenario::Scenario;
use crate::tui::workers::{Following, Lane, Live};

#[derive(Default)]
pub(super) struct Year {
    live: Live<Scenario, Result<Forecast, NoForecast>>,
    shows_bills: bool,
    cursor: Option<usize>,
}

impl Year {
    fn shown(&self) -> Option<(&Scenario, &Forecast)> {
        let (scenario, found) = self.live.shown()?;
        Some((scenario, found.as_ref().ok()?))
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
            (ViewAction::Values, shown) => {
                let month = shown
                    .zip(self.cursor)
                    .and_then(|((_, forecast), at)| forecast.months.get(at)?.date);
                return Reply::EditActual(month);
            }
            (_, Some((scenario, forecast))) => return remedies::act(action, scenario, forecast),
            (_, None) if self.live.is_stale() => return Reply::not_yet(),
            (_, None) => {}
        }
        Reply::Nothing
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        self.shown().map_or(Ok(()), |(scenario, forecast)| {
            csv::write(columns::forecast(scenario, forecast), out)
        })
    }
}
