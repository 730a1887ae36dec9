//! `refresh`: a month's whole routine, safe to run unattended.

use super::args::RefreshArgs;
use super::calibrate::{calibrated, with_guesses};
use super::failure::{Failure, tell};
use super::session::Session;
use super::team::{forecast_of, write_forecast};
use crate::analysis::forecast::Forecast;
use crate::report::pages::calibration;
use crate::scenario::Found;
use crate::text::{printable, printable_path};
use crate::usage::Source;

pub(super) fn run(session: &Session, args: RefreshArgs) -> Result<(), Failure> {
    let Found::File(file) = session.library.find(&args.scenario).map_err(Failure::bad)? else {
        return Err(Failure::bad(
            "an example cannot be refreshed. Make a scenario of your own first: headspend calibrate FILES --save NAME",
        ));
    };
    let base = Found::File(file.clone()).scenario().map_err(Failure::bad)?;
    let refuse =
        |problem: String| Failure::bad(format!("{} was not refreshed: {problem}", base.title()));
    if let Some(link) = &base.link {
        return Err(refuse(format!(
            "it is a what-if, and follows {}. Refresh that",
            printable(&link.name)
        )));
    }
    let files = args.files.into_iter().map(Source::from).collect();
    let (sources, options) =
        base.import.clone().unwrap_or_default().recall(files, args.options).map_err(refuse)?;
    let settings = with_guesses(session, args.guesses);
    let mut refreshed = calibrated(&base, &settings, None, (&sources, &options), true)?;
    if args.new_baseline {
        refreshed.scenario.parameters.year.baseline =
            refreshed.forecast.as_ref().and_then(Forecast::as_baseline);
    }
    // Worked out first, so that a year which has no answer changes nothing.
    let mut forecast = forecast_of(&refreshed.scenario)?;
    let (scenario, before) = (&refreshed.scenario, file.text.clone());
    let saved = file
        .save(scenario, false)
        .map_err(|error| Failure::bad(format!("saving failed: {error}")))?;
    forecast.warnings.extend(calibration::warnings_beyond_the_year(&refreshed).cloned());
    write_forecast(session, scenario, &forecast, calibration::refresh_in_words(&refreshed))?;
    tell(&match saved.text == before {
        true => "nothing new; the scenario is as it was".to_owned(),
        false => format!("saved to {}", printable_path(&saved.path)),
    });
    Ok(())
}
