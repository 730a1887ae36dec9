//! The tables that the program keeps in a scenario's file from month to month: `[gaps]`,
//! `[baseline]`, `[expected]` and `[import]`.

use std::collections::BTreeMap;

use serde_json::{Value as Json, json};

use super::entry::{Entry, FileError};
use super::record::Scenario;
use crate::calendar::YearMonth;
use crate::model::{Baseline, Expected, Planned};
use crate::text::canonical;
use crate::usage::Remembered;

/// Each table by its name. One with nothing to say is empty.
pub(super) fn tables(scenario: &Scenario) -> [(&'static str, Json); 4] {
    let year = &scenario.parameters.year;
    let gaps = year.gaps.iter().map(|(month, vendor)| (month.to_string(), vendor.as_str()));
    let baseline = year.baseline.iter().flat_map(|baseline| {
        let month = |(month, it): (&YearMonth, &Planned)| {
            (month.to_string(), json!({ "bill": it.bill, "engineers": it.engineers }))
        };
        [("year".to_owned(), json!(baseline.year))]
            .into_iter()
            .chain(baseline.months.iter().map(month))
    });
    let expected =
        year.expected.iter().map(|(month, Expected { bill: [low, typical, high], year })| {
            (
                month.to_string(),
                json!({ "low": low, "typical": typical, "high": high, "year": year }),
            )
        });
    let import = scenario.import.iter().flat_map(|Remembered { path, flags, picked_by }| {
        let parts =
            [("path", json!(path)), ("flags", json!(flags)), ("picked_by", json!(picked_by))];
        parts.into_iter().filter(|(_, value)| !value.is_null() && *value != json!([]))
    });
    [
        ("gaps", gaps.collect()),
        ("baseline", baseline.collect()),
        ("expected", expected.collect()),
        ("import", import.collect()),
    ]
}

fn number(entry: &Entry) -> Result<f64, FileError> {
    let number = entry.text()?.parse().ok().filter(|it: &f64| it.is_finite());
    number.ok_or_else(|| entry.error("this must be a plain number"))
}

/// A month's line, which holds a number under each of these `names`.
fn month<const N: usize>(
    entry: &Entry,
    names: [&str; N],
    text: &str,
) -> Result<(YearMonth, [f64; N]), FileError> {
    let month = entry.name.parse().map_err(|problem| entry.error(problem))?;
    let damaged =
        || entry.error(format!("this line must hold {}; mend it or remove it", names.join(", ")));
    let parts = Entry::all(entry.item.as_table_like().ok_or_else(damaged)?, text)?;
    let mut numbers = [0.0; N];
    for (name, place) in names.iter().zip(&mut numbers) {
        *place = number(parts.iter().find(|it| canonical(it.name) == *name).ok_or_else(damaged)?)?;
    }
    Ok((month, numbers))
}

pub(super) fn read_baseline(rows: &[Entry], text: &str) -> Result<Option<Baseline>, FileError> {
    let Some(first) = rows.first() else { return Ok(None) };
    let (years, months): (Vec<&Entry>, Vec<_>) =
        rows.iter().partition(|it| canonical(it.name) == "year");
    let year = number(years.first().ok_or_else(|| first.error("[baseline] needs its year"))?)?;
    let planned = |entry: &Entry| match month(entry, ["bill", "engineers"], text)? {
        (month, [bill, engineers]) if engineers >= 1.0 => Ok((month, Planned { bill, engineers })),
        _ => Err(entry.error("a month has at least 1 engineer")),
    };
    Ok(Some(Baseline { year, months: months.into_iter().map(planned).collect::<Result<_, _>>()? }))
}

pub(super) fn read_expected(
    rows: &[Entry],
    text: &str,
) -> Result<BTreeMap<YearMonth, Expected>, FileError> {
    let expected = |entry: &Entry| {
        let (month, [low, typical, high, year]) =
            month(entry, ["low", "typical", "high", "year"], text)?;
        Ok((month, Expected { bill: [low, typical, high], year }))
    };
    rows.iter().map(expected).collect()
}

pub(super) fn read_import(rows: &[Entry]) -> Result<Option<Remembered>, FileError> {
    let mut import = Remembered::default();
    for entry in rows {
        match canonical(entry.name).as_str() {
            "path" => import.path = Some(entry.text()?),
            "flags" => import.flags = entry.list("--bills")?,
            "picked_by" => import.picked_by = entry.list("user")?,
            _ => return Err(entry.error("[import] takes only path, flags and picked_by")),
        }
    }
    Ok((import != Remembered::default()).then_some(import))
}
