//! `calibrate`.

use std::path::Path;

use super::args::CalibrateArgs;
use super::failure::{Failure, tell};
use super::output::ProgressBar;
use super::session::Session;
use crate::calibrate::{Calibration, CalibrationError, Choices, Fits, Observed};
use crate::report::columns;
use crate::report::{json, pages};
use crate::scenario::{Found, Key, Setting};
use crate::text::printable_path;
use crate::usage::{self, ReadOptions, Source};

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
    let guesses = [(Key::DoublingGain, request.gain), (Key::Satiation, request.satiation)];
    let guesses =
        guesses.into_iter().filter_map(|(key, text)| Some(Setting::Parameter(key, text?)));
    let settings: Vec<Setting> = guesses.chain(session.settings.iter().cloned()).collect();
    let sources: Vec<Source> = request.files.into_iter().map(Source::from).collect();
    let observed =
        (!sources.is_empty()).then(|| observe(&sources, &request.options)).transpose()?;
    let mut calibration = Calibration::new(
        &base,
        &settings,
        fits,
        observed,
        Choices { is_refresh, restates: request.options.restate },
    )
    .map_err(|error| match error {
        CalibrationError::NoFit(reason) => Failure::NoAnswer(reason),
        CalibrationError::Value(error) => Failure::bad(error),
    })?;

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

fn observe(sources: &[Source], options: &ReadOptions) -> Result<Observed, Failure> {
    let progress = ProgressBar::new();
    let report = |done: u64, total: Option<u64>| {
        progress.update(done, total);
        true
    };
    usage::read(sources, options, &report).map(Observed::from).map_err(Failure::bad)
}
