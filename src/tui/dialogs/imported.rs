//! Putting a finished import into the workspace, and saying what it did.

use super::dialog::Flow;
use super::news::News;
use super::saving::save;
use crate::calibrate::Calibration;
use crate::report::pages::{calibration, year};
use crate::text::printable;
use crate::tui::state::State;

pub(super) fn add(calibration: &Calibration, state: &mut State) -> Flow {
    if calibration.scenario.name.trim() == calibration.base.name.trim() {
        state.workspace.edit("the import".to_owned(), calibration.scenario.clone());
        state.say(format!(
            "{} s saves it.",
            calibration::year_in_words(calibration).unwrap_or("Refreshed.".to_owned())
        ));
    } else {
        state.add(calibration.scenario.clone());
        state.say("Added, and not yet saved: s saves it.");
    }
    Flow::Close
}

/// Saves too, as the command does, unless that would save edits which the user has not.
pub(super) fn refresh(calibration: &Calibration, state: &mut State) -> Flow {
    let Calibration { base, scenario, .. } = calibration;
    let had_edits = state.workspace.current().is_some_and(|entry| entry.is_unsaved());
    state.show_the_year();
    // The year has its own warnings, but those about the files would be lost.
    let warnings = calibration::warnings_beyond_the_year(calibration)
        .map(|it| format!("Warning: {}", it.message));
    let mut paragraphs = calibration::refresh_in_words(calibration);
    let is_new = !scenario.saves_as(base);
    let title = if !is_new {
        let path = scenario.import.as_ref().and_then(|it| it.path.as_deref()).map(printable);
        paragraphs.extend(path.map(|path| format!("New exports go in {path}.")));
        "Nothing new"
    } else {
        state.workspace.edit("the refresh".to_owned(), scenario.clone());
        let review = calibration.forecast.as_ref().and_then(|year| year.review.as_ref());
        paragraphs.extend(review.map(|it| year::actuals_in_words(it, &scenario.money())));
        paragraphs.extend(calibration::year_in_words(calibration));
        if had_edits {
            paragraphs.insert(
                0,
                "You had unsaved edits, so nothing is saved yet: s saves it.".to_owned(),
            );
            "Refreshed"
        } else if let trouble @ Flow::Open(_) = save(state) {
            return trouble;
        } else {
            "Refreshed and saved"
        }
    };
    paragraphs.extend(warnings);
    Flow::open(News { title, paragraphs, can_undo: is_new })
}
