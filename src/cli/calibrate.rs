//! `calibrate`.

use std::path::Path;

use super::args::{CalibrateArgs, Guesses};
use super::failure::{Failure, tell};
use super::output::ProgressBar;
use super::session::Session;
use crate::calibrate::{Calibration, CalibrationError, Choices, Fits, Observed};
use crate::report::columns;
use crate::report::{json, pages};
use crate::scenario::{Found, Key, Scenario, Setting};
use crate::text::printable_path;
use crate::usage::{ReadOptions, Source};

const DEFAULT_BASE: &str = "paper";

pub(super) fn run(session: &Session, request: CalibrateArgs) -> Result<(), Failure> {
    // Checked before a long read, not after.
    let existing = request
        .save
        .as_deref()
        .map(|name| session.file_to_replace(name, request.replace))
        .transpose()?
        .flatten();
    let refreshed = existing.clone().filter(|_| request.base.is_none());
    let is_refresh = refreshed.is_some();
    let base = match refreshed {
        Some(file) => Ok(Found::File(file)),
        None => session.library.find(request.base.as_deref().unwrap_or(Path::new(DEFAULT_BASE))),
    };
    let base = base.and_then(Found::scenario).map_err(Failure::bad)?;
    let fits = request.mean.zip(request.p90).map(|(mean, p90)| Fits::of(mean, p90));
    let settings = with_guesses(session, request.guesses);
    let sources: Vec<Source> = request.files.into_iter().map(Source::from).collect();
    let mut calibration =
        calibrated(&base, &settings, fits, (&sources, &request.options), is_refresh)?;

    let mut saved = None;
    if let Some(name) = request.save {
        // A scenario is also found by its file's name, and a refresh must not rename it to that.
        if !is_refresh {
            calibration.scenario.name = name;
        }
        saved = Some(session.save(&calibration.scenario, existing)?);
    }
    let result = json::calibration(&calibration, saved.as_deref());
    session.output.write(result, [columns::calibration(&calibration)], || {
        Ok(pages::calibration::page(&calibration))
    })?;
    match saved {
        Some(path) => tell(&format!("saved to {}", printable_path(&path))),
        None if session.output.format.is_none() => {
            tell("nothing was saved; add --save NAME to keep this as a scenario")
        }
        None => {}
    }
    Ok(())
}

pub(super) fn with_guesses(
    session: &Session,
    Guesses { gain, satiation }: Guesses,
) -> Vec<Setting> {
    let guesses = [(Key::DoublingGain, gain), (Key::Satiation, satiation)];
    let guesses =
        guesses.into_iter().filter_map(|(key, text)| Some(Setting::Parameter(key, text?)));
    guesses.chain(session.settings.iter().cloned()).collect()
}

pub(super) fn calibrated(
    base: &Scenario,
    settings: &[Setting],
    fits: Option<Fits>,
    (sources, options): (&[Source], &ReadOptions),
    is_refresh: bool,
) -> Result<Calibration, Failure> {
    let observe = || {
        let progress = ProgressBar::new();
        let report = |done: u64, total: Option<u64>| {
            progress.update(done, total);
            true
        };
        Observed::read(sources, options, &report).map_err(Failure::bad)
    };
    let observed = (!sources.is_empty()).then(observe).transpose()?;
    let choices = Choices::new(is_refresh, options);
    Calibration::new(base, settings, fits, observed, choices).map_err(|error| match error {
        CalibrationError::NoFit(reason) => Failure::NoAnswer(reason),
        CalibrationError::Value(error) => Failure::bad(error),
    })
}
