//! Saving, deleting and quitting, and the questions that they raise.

use super::choice::{Answer, Choice};
use super::dialog::Flow;
use super::reader::Reader;
use crate::report::pages::sentence;
use crate::scenario::{SaveError, Stored, examples};
use crate::text::{number, printable_path};
use crate::tui::state::{Request, State};
use crate::tui::workspace::Entry;

const DISCARD: Answer = ("d", "Discard the edits and quit", |state| quit(state, false));
const CARRY_ON: Answer = ("cn", "Carry on", |_| Flow::Close);

pub(in crate::tui) fn save(state: &mut State) -> Flow {
    save_selected(state, false).map_or_else(not_saved, |()| Flow::Close)
}

pub(in crate::tui) fn save_all(state: &mut State) -> Flow {
    save_each(state).map_or_else(not_saved, |()| Flow::Close)
}

fn save_selected(state: &mut State, overwrite: bool) -> Result<(), SaveError> {
    let untouched =
        state.workspace.current().filter(|it| !it.is_unsaved() && !it.has_lost_its_file());
    if let Some(file) = untouched.and_then(|entry| entry.file.as_ref()).filter(|_| !overwrite) {
        state.say(match Stored::read(&file.path).text == file.text {
            true => "Saved already; nothing has changed.",
            false => "You have no edits, but the file has changed on disk. R reads it.",
        });
    } else if let Some(id) = state.workspace.current().map(|entry| entry.id)
        && let Some(path) = state.workspace.save_with_what_ifs(id, &state.library, overwrite)?
    {
        state.settings.remember_saved(&path);
        state.say(format!("Saved to {}", printable_path(&path)));
    }
    Ok(())
}

/// Stops at the first scenario that cannot be saved, and leaves it selected.
fn save_each(state: &mut State) -> Result<(), SaveError> {
    let Some(start) = state.workspace.current().map(|entry| entry.id) else { return Ok(()) };
    let entries = state.workspace.entries.iter();
    let unsaved: Vec<_> = entries
        .filter(|it| it.is_unsaved() || it.id == start && it.has_lost_its_file())
        .map(|it| it.id)
        .collect();
    for id in unsaved {
        state.workspace.select(id);
        save_selected(state, false)?;
    }
    state.workspace.select(start);
    // The next start opens on what was selected, and not on the last what-if.
    if let Some(file) = state.workspace.current().and_then(|entry| entry.file.as_ref()) {
        state.settings.remember_saved(&file.path);
    }
    state.say("Everything is saved.");
    Ok(())
}

fn not_saved(error: SaveError) -> Flow {
    if let SaveError::Failed { .. } = error {
        let comfort = "Your edit is still here, and no file was changed.";
        return Flow::open(Reader::problem("Saving failed", &error.to_string(), comfort));
    }
    let answers: Vec<Answer> = vec![
        ("c", "Keep both: save mine as a copy", keep_both),
        ("o", "Overwrite the file with mine", |state| {
            save_selected(state, true).map_or_else(not_saved, |()| Flow::Close)
        }),
        ("r", "Read the file, and drop my edits", |state| {
            state.revert();
            Flow::Close
        }),
    ];
    Flow::open(Choice { title: "Not saved", question: sentence(&error.to_string()), answers })
}

fn keep_both(state: &mut State) -> Flow {
    let Some(mine) = state.workspace.scenario().cloned() else { return Flow::Close };
    state.workspace.revert();
    state.duplicate(mine, "mine");
    save(state)
}

pub(in crate::tui) fn confirm_delete(state: &State) -> Flow {
    let Some(entry) = state.workspace.current() else { return Flow::Stay };
    let file = match &entry.file {
        Some(file) => format!(" and its file {}", printable_path(&file.path)),
        None => String::new(),
    };
    let caveat = match entry.file.as_ref().is_none_or(Stored::can_come_back) {
        true => "",
        false => " The file cannot be read, so this cannot be undone.",
    };
    Flow::open(Choice {
        title: "Delete",
        question: format!("Delete {}{file}?{caveat}", entry.title()),
        answers: vec![("yY", "Yes, delete it", delete), ("nN", "No", |_| Flow::Close)],
    })
}

fn delete(state: &mut State) -> Flow {
    if state.workspace.scenario().is_some_and(|it| it.name == examples::typical().name) {
        state.settings.decline_typical();
    }
    match state.workspace.delete() {
        Ok(true) => state.say("Deleted. u brings it back."),
        Ok(false) => state.say("Deleted for good."),
        Err(error) => state.complain(format!("Not deleted: {error}. R reads it afresh.")),
    }
    Flow::Close
}

fn quit(state: &mut State, keeps_drafts: bool) -> Flow {
    state.requests.push(Request::Quit { keeps_drafts });
    Flow::Close
}

/// For when leaving was meant to keep the edits as drafts, and cannot.
pub(in crate::tui) fn confirm_loss(reason: &str) -> Flow {
    let question =
        format!("Drafts cannot be kept ({reason}), so your unsaved edits would be lost.");
    Flow::open(Choice { title: "Quit", question, answers: vec![DISCARD, CARRY_ON] })
}

pub(in crate::tui) fn confirm_quit(state: &mut State) -> Flow {
    let edited = state.workspace.unsaved().filter(|entry| entry.draft().is_some());
    let unsaved: Vec<String> = edited.map(Entry::title).collect();
    let question = match unsaved.as_slice() {
        [] => return quit(state, false),
        [only] => format!("{only} has unsaved edits."),
        several => {
            format!("{} have unsaved edits.", number::counted(several.len() as u64, "scenario"))
        }
    };
    let answers: Vec<Answer> = vec![
        ("sy", "Save and quit", |state| {
            save_each(state).map_or_else(not_saved, |()| quit(state, false))
        }),
        ("k", "Keep as drafts for next time, and quit", |state| quit(state, true)),
        DISCARD,
        CARRY_ON,
    ];
    Flow::open(Choice { title: "Quit", question, answers })
}
