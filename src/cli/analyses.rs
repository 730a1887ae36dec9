//! `sweep`, `sensitivity`, `seek` and `risk`.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use serde_json::json;

use super::args::Format;
use super::failure::{Failure, tell};
use super::output::ProgressBar;
use super::session::{Session, solved};
use crate::analysis::forecast::Forecast;
use crate::analysis::overrun::{OverrunStudy, Role, Subject};
use crate::analysis::sensitivity::{Count, Rank, Sensitivity};
use crate::analysis::sweep::{self, Axis, SweepPoint};
use crate::analysis::{Measure, seek};
use crate::model::RiskModel;
use crate::report::columns;
use crate::report::{Block, Page, csv, json, pages};
use crate::risk::NoChance;
use crate::scenario::{Key, Reader, Scenario, Style};
use crate::text::printable;

/// A longer table starts afresh, so that memory stays flat.
const ROWS_TO_A_TABLE: usize = 10_000;

fn axis(text: &str, scenario: &Scenario, steps: usize, log: bool) -> Result<Axis, Failure> {
    let malformed = || {
        Failure::bad(format!(
            "\"{}\" is not KEY=FROM..TO, such as budget=500k..2M",
            printable(text)
        ))
    };
    let (name, range) = text.split_once('=').ok_or_else(malformed)?;
    let key: Key = name.parse().map_err(Failure::bad)?;
    let [from, to] = Reader::new(scenario, Style::Flag).span(key, range).map_err(Failure::bad)?;
    let spaced = if log { Axis::logarithmic } else { Axis::linear };
    spaced(key, from, to, steps).map_err(Failure::bad)
}

pub(super) fn sweep(
    session: &Session,
    argument: &Path,
    ranges: &[String],
    steps: usize,
    log: bool,
) -> Result<(), Failure> {
    let scenario = session.scenario(argument)?;
    let axes: Vec<Axis> =
        ranges.iter().map(|range| axis(range, &scenario, steps, log)).collect::<Result<_, _>>()?;
    let keys: Vec<Key> = axes.iter().map(|axis| axis.key).collect();
    let price = scenario.parameters.token_price;
    let points = sweep::sweep(&scenario.parameters, &axes).map_err(Failure::bad)?;
    keys.iter()
        .filter_map(|key| pages::sweep::idle_note(*key, &scenario))
        .chain(scenario.warnings().into_iter().map(|warning| warning.message))
        .for_each(|note| tell(&note));

    // A bar would garble results that stream to the same terminal.
    let is_streamed = matches!(session.output.format, Some(Format::Json | Format::Csv))
        || points.len() > ROWS_TO_A_TABLE;
    let (total, mut progress) =
        (points.len(), (!is_streamed || !io::stdout().is_terminal()).then(ProgressBar::new));
    let mut points = points.enumerate().map(|(done, point)| {
        progress.iter().for_each(|progress| progress.update(done as u64, Some(total as u64)));
        progress.take_if(|_| done + 1 == total);
        point
    });
    let as_json = |point: SweepPoint| json::point(&point, price);
    let mut out = BufWriter::new(io::stdout().lock());
    match session.output.format {
        Some(Format::Csv) => csv::write(points.map(|it| columns::point(&it, price)), &mut out)?,
        Some(Format::Json) => {
            for (at, point) in points.enumerate() {
                write!(
                    out,
                    "{}\n  {}",
                    if at == 0 { "{\"points\": [" } else { "," },
                    as_json(point)
                )?;
            }
            writeln!(
                out,
                "\n], \"warnings\": {}}}",
                json::text(&json!(scenario.warnings())).trim_end()
            )?;
        }
        _ => {
            for start in (0..total).step_by(ROWS_TO_A_TABLE) {
                let mut page = Page::titled(if start == 0 {
                    format!("Sweep of {}", scenario.title())
                } else {
                    String::new()
                });
                page.table(pages::sweep::table(
                    &scenario,
                    &keys,
                    points.by_ref().take(ROWS_TO_A_TABLE),
                    &scenario.units(session.output.room.unit),
                ));
                if start + ROWS_TO_A_TABLE >= total {
                    page.aside(pages::sentence(pages::plan::NOT_AN_ALLOWANCE));
                    if scenario.parameters.ranges.affect_the_plan() {
                        page.aside("Each plan takes the guesses at their values. The advice shows how far their ranges move it.");
                    }
                }
                session.output.write_page(&page, &mut out)?;
            }
        }
    }
    Ok(out.flush()?)
}

pub(super) fn sensitivity(
    session: &Session,
    argument: &Path,
    by: f64,
    rank: Rank,
) -> Result<(), Failure> {
    let scenario = session.scenario(argument)?;
    let solution = solved(&scenario)?;
    let plan = solution.plan;
    let is_data = matches!(session.output.format, Some(Format::Json | Format::Csv));
    let count = if is_data { Count::Whole } else { Count::Fractions };
    let study = ProgressBar::run(|progress| match rank.is_for_the_year() {
        true => Sensitivity::of_the_year(&scenario.parameters, by, progress),
        false => Sensitivity::of(&scenario.parameters, &plan, by, count, progress),
    })?;
    if rank.is_for_the_year() && study.base.year.is_none() {
        Forecast::without_remedies(&scenario).map_err(Failure::bad)?;
    }
    let effects: Vec<_> = study.ranked(rank).map(json::effect).collect();
    let result = json!({ "scenario": scenario.name, "by": by, "inputs": effects, "warnings": scenario.warnings() });
    let page = || {
        let room = session.output.room;
        let mut page = pages::sensitivity::page(&scenario, &study, rank, None, room);
        let range =
            pages::plan::range(&scenario, &solution, &scenario.units(room.unit), usize::MAX);
        range.into_iter().for_each(|range| page.say(range));
        scenario.warnings().into_iter().for_each(|warning| page.warn(warning.message));
        Ok(page)
    };
    session.output.write(result, study.ranked(rank).map(columns::effect), page)
}

pub(super) fn seek(
    session: &Session,
    argument: &Path,
    (measure, goal): (Measure, String),
    key: Key,
) -> Result<(), Failure> {
    let start = session.scenario(argument)?;
    let goal = measure.read(&goal, &start).map_err(|problem| {
        Failure::bad(format!("--for {}={}: {problem}", measure.name(), printable(&goal)))
    })?;
    let goal = (measure, goal);
    if !key.is_numeric() {
        return Err(Failure::bad(format!(
            "--vary {key}: this is a choice, not a number; compare two scenarios instead"
        )));
    }
    let sought =
        ProgressBar::run(|progress| seek::with_progress(&start.parameters, goal, key, progress))?;
    let sought = sought.map_err(|miss| Failure::NoAnswer(miss.to_string()))?;
    let mut scenario = start.clone();
    scenario.put(key, Some(sought.value)).map_err(Failure::bad)?;
    let solution = solved(&scenario)?;
    let page = || {
        let mut page = pages::plan::page(&scenario, &solution, session.output.room);
        page.blocks.insert(
            0,
            Block::Text(
                pages::seek::in_words(&start, goal, key, &sought, session.output.room.unit),
                Default::default(),
            ),
        );
        Ok(page)
    };
    let row = columns::sought(key, &sought, &scenario, &solution);
    session.output.write(json::sought(key, &sought, &scenario, &solution), [row], page)
}

pub(super) fn risk(
    session: &Session,
    argument: &Path,
    team: Option<(String, String)>,
    is_today: bool,
) -> Result<(), Failure> {
    let scenario = session.scenario(argument)?;
    let p = &scenario.parameters;
    let figure = |flag: &str, key: Key, text: &str| {
        let refuse =
            |reason: &str| Failure::bad(format!("{flag}: {}", reason.replace(", or none", "")));
        let read = Reader::new(&scenario, Style::Flag).value(key, text);
        read.map_err(|error| refuse(&error.reason()))?.0.number().ok_or(refuse("a value is needed"))
    };
    let subject = match team {
        Some((headcount, tokens)) => {
            let headcount = figure("--headcount", Key::CurrentHeadcount, &headcount)? as u64;
            let tokens = figure("--tokens", Key::CurrentTokens, &tokens)?;
            Subject { role: Role::Given, headcount, tokens, demand: tokens }
        }
        None if is_today => Subject::today(p)
            .ok_or(Failure::bad("--today needs current_headcount and current_tokens"))?,
        None => Subject::plan(&solved(&scenario)?.plan),
    };
    if let (Role::Given, Err(reason @ NoChance::AboveCap { .. })) =
        (subject.role, subject.bill(p, RiskModel::Gamma))
    {
        return Err(Failure::NoAnswer(reason.to_string()));
    }
    let study = ProgressBar::run(|progress| OverrunStudy::of(p, subject, progress))?;
    session.output.write(json::risk(&scenario, &study), [columns::risk(&scenario, &study)], || {
        let room = session.output.room;
        let mut page = pages::risk::page(&scenario, &study, None, room);
        if subject.role == Role::Plan && p.ranges.affect_the_plan() {
            let range = pages::plan::range(
                &scenario,
                &solved(&scenario)?,
                &scenario.units(room.unit),
                usize::MAX,
            );
            range.into_iter().for_each(|range| page.aside(range));
        }
        Ok(page)
    })
}
