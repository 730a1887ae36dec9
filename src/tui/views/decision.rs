//! View 0 for a team: the decision, and the keys that adopt its remedies.

use std::io::{self, Write};

use super::remedies;
use super::view::{Context, Reply, View, ViewAction};
use super::year_or_month::OfTheYear;
use crate::analysis::decision::Decision;
use crate::analysis::forecast::Standing;
use crate::model::Parameters;
use crate::report::layout::LaidOut;
use crate::report::pages::{decision, year};
use crate::report::{Block, Line, Page, columns, csv};
use crate::scenario::Scenario;
use crate::tui::memo::Memo;
use crate::tui::workers::{Following, Lane, Live};

/// The year's chart is added where the words leave this many rows.
const CHART_ROWS: usize = 14;

#[derive(Default)]
pub(super) struct Decided {
    live: Live<Scenario, Decision>,
    /// Coming back from another view, or undoing, then costs no work.
    known: Memo<Scenario, Decision>,
}

impl OfTheYear for Decided {
    const LACKING: &str = "The decision needs today's team. T enters it.";

    fn applies(p: &Parameters) -> bool {
        p.has_team()
    }
}

impl View for Decided {
    fn update(&mut self, context: &Context) {
        let known = self.known.clone();
        let is_known = known.get_or(context.scenario, || None).is_some();
        let lane = (!is_known).then_some(Lane::View);
        self.live.follow(context.scenario.clone(), lane, context.workers, move |it, progress| {
            known.get_or(it, || Decision::of(it, progress))
        });
    }

    fn page(&self, context: &Context) -> Option<Page> {
        let Some((scenario, found)) = self.live.shown() else {
            return Some(Page::titled(decision::TITLE));
        };
        let mut page = decision::answers(scenario, found);
        let used = LaidOut::new(page.clone(), context.room).height();
        match (&found.year, context.room.height.unwrap_or(0).saturating_sub(used)) {
            (Ok(forecast), CHART_ROWS..) => {
                page.chart(year::chart(scenario, forecast, year::Options::default()))
            }
            (_, 0) => {}
            // The first screen holds the answers and no other figure. A blank line follows anyway.
            (_, spare) => page.blocks.push(Block::Picture(vec![Line::default(); spare - 1])),
        }
        decision::grounds(scenario, found, &mut page);
        page.readout = match &found.year {
            Ok(year) if year.has_ended() => "P starts the next period.",
            Ok(year) if year.standing() == Standing::NoBudget => {
                "Enter goes to the budget, and Enter again types it, such as 29.5M/yr."
            }
            Ok(year) if year.review.is_some() => {
                "↓ reviews the latest month. 8 charts the year, and 1 the hires."
            }
            Ok(year) if year.standing() == Standing::Over => {
                "a, B or x adopts that remedy. 8 charts the year, and 1 the hires."
            }
            _ => "8 charts the year, and 1 the hires. ↓ reads what this rests on.",
        }
        .to_owned();
        Some(page)
    }

    fn result(&mut self) -> &mut dyn Following {
        &mut self.live
    }

    fn needs_plan(&self) -> bool {
        false
    }

    fn act(&mut self, action: ViewAction) -> Reply {
        match (action, self.live.shown()) {
            (ViewAction::Values, _) => Reply::EditInputs,
            (_, Some((scenario, Decision { year: Ok(forecast), .. }))) => {
                remedies::act(action, scenario, forecast)
            }
            (_, Some(_)) => Reply::Say("That needs a forecast.".to_owned()),
            (_, None) => Reply::not_yet(),
        }
    }

    /// The year month by month, which is the data behind the decision.
    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some((scenario, Decision { year: Ok(forecast), .. })) = self.live.shown() else {
            return Ok(());
        };
        csv::write(columns::forecast(scenario, forecast), out)
    }
}
