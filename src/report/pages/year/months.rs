//! The year a month at a time: its table, and the month under the cursor.

use super::{chance, month_name, rounded, spread};
use crate::analysis::forecast::{Band, Forecast};
use crate::calendar::YearMonth;
use crate::model::Change;
use crate::report::pages::sentence;
use crate::report::{Line, Table, Tone};
use crate::scenario::{Scenario, show};
use crate::text::number;

/// The index by which changes know the month at this place in the period.
pub(super) fn month_index(forecast: &Forecast, at: usize) -> i32 {
    forecast.months[at].date.map_or(at as i32 + 1, YearMonth::index)
}

/// The changes that start in this month, and those that held for the last time in the one before.
fn what_changed(scenario: &Scenario, forecast: &Forecast, at: usize) -> Vec<String> {
    let (changes, index) = (&scenario.parameters.year.changes, month_index(forecast, at));
    let what = |change: &Change| show::what_changes(scenario, change);
    let ended = changes.iter().filter(|it| it.holds_in(index - 1) && !it.holds_in(index));
    let begun = changes.iter().filter(|it| it.from.index() == index);
    begun.map(what).chain(ended.map(|it| format!("end of {}", what(it)))).collect()
}

pub(in crate::report::pages) fn months_table(scenario: &Scenario, forecast: &Forecast) -> Table {
    let (money, places) = (&scenario.money(), 0..forecast.months.len());
    let changed: Vec<_> = places.map(|at| what_changed(scenario, forecast, at)).collect();
    // Short of room, what changed outlasts the running total, which the chart shows too.
    let titles: &[&str] = match changed.iter().all(Vec::is_empty) {
        true => &[
            "<Month",
            "??Engineers",
            "Bill",
            "???Its range",
            "?On trend",
            "Total so far",
            "???Its range",
            "Run out",
        ],
        false => &[
            "<Month",
            "Engineers",
            "?Bill",
            "???Its range",
            "On trend",
            "??Total so far",
            "???Its range",
            "??Run out",
            "<What changed",
        ],
    };
    let mut table = Table::new(titles);
    for (at, (month, changed)) in forecast.months.iter().zip(changed).enumerate() {
        let range = |band: Band| Line::new(spread(band, money).unwrap_or_default(), Tone::Dim);
        let paid = if month.actual.is_some() { " paid" } else { "" };
        let run_out = month.run_out_chance.filter(|_| month.actual.is_none());
        let mut changed = changed.into_iter().map(|it| Line::new(it, Tone::Accent));
        let figures = [
            Line::from(forecast.label(at) + paid),
            number::whole(month.headcount as f64).into(),
            rounded(month.bill.typical, money).into(),
            range(month.bill),
            rounded(month.on_trend, money).into(),
            rounded(month.running.typical, money).into(),
            range(month.running),
            run_out.map(chance).unwrap_or_default().into(),
        ];
        let blanks = vec![Line::default(); figures.len()];
        table.row(figures.into_iter().chain(changed.next()));
        changed.for_each(|further| table.row(blanks.iter().cloned().chain([further])));
    }
    table
}

pub(super) fn readout(scenario: &Scenario, forecast: &Forecast, at: usize) -> String {
    let (month, money) = (&forecast.months[at], &scenario.money());
    let name = match what_changed(scenario, forecast, at).as_slice() {
        [] => month_name(forecast, at),
        [only] => format!("{} ({only})", month_name(forecast, at)),
        several => format!("{} ({} changes)", month_name(forecast, at), several.len()),
    };
    let about = |band: Band| {
        rounded(band.typical, money)
            + &spread(band, money).map_or(String::new(), |it| format!(" ({it})"))
    };
    let gone = month
        .run_out_chance
        .map_or(String::new(), |it| format!(" Chance that the money is gone: {}.", chance(it)));
    match month.actual {
        Some(paid) => sentence(&format!(
            "{name}: paid {}, making {}",
            money.amount(paid),
            money.amount(month.running.typical)
        )),
        None => {
            sentence(&format!(
                "{name}: about {}, making {}",
                about(month.bill),
                about(month.running)
            )) + &gone
        }
    }
}
