//! Questions that one key answers.

use super::{Dialog, Flow, Sheet, scroll};
use crate::report::pages::sentence;
use crate::report::{Block, Line, Page, Room, Tone};
use crate::scenario::SaveError;
use crate::text::{number, printable_path};
use crate::tui::app::{App, Request};
use crate::tui::keys::Input;

/// The keys that choose it, of which the first is shown; what it does in words; and the deed.
type Answer = (&'static str, &'static str, fn(&mut App));

struct Choice {
    title: &'static str,
    question: String,
    answers: Vec<Answer>,
}

impl Dialog for Choice {
    fn take(&mut self, input: &Input, app: &mut App) -> Flow {
        match self
            .answers
            .iter()
            .find(|(keys, ..)| keys.chars().any(|key| *input == Input::Char(key)))
        {
            Some((.., deed)) => deed(app),
            None if *input == Input::Esc => {}
            None => {
                scroll(input, app);
                return Flow::Stay;
            }
        }
        Flow::Close
    }

    fn sheet(&self, _: &mut App, room: Room) -> Sheet {
        let mut page = Page::titled(self.title);
        let answer = |(keys, words, _): &Answer| {
            Line::new(format!("  {}  ", &keys[..1]), Tone::Accent).and(words, Tone::Plain)
        };
        page.blocks.push(Block::Picture(self.answers.iter().map(answer).collect()));
        let head = Line::wrapped(&room.glyphs.adapt(&self.question), Tone::Plain, room.width);
        Sheet { head, page, keys: vec![("Esc", "cancel")], ..Sheet::default() }
    }
}

pub(in crate::tui) fn confirm_delete(app: &mut App) {
    let Some(entry) = app.workspace.current() else { return };
    let file = entry
        .file
        .as_ref()
        .map_or(String::new(), |file| format!(" and its file {}", printable_path(&file.path)));
    let delete = |app: &mut App| match app.workspace.delete() {
        Ok(()) => app.say("Deleted. u brings it back."),
        Err(error) => app.complain(format!("Not deleted: {error}. R reads it afresh.")),
    };
    let question = format!("Delete {}{file}?", entry.title());
    app.open(Choice {
        title: "Delete",
        question,
        answers: vec![("yY", "Yes, delete it", delete), ("nN", "No", |_| {})],
    });
}

fn quit(app: &mut App, keeps_drafts: bool) {
    app.requests.push(Request::Quit { keeps_drafts });
}

/// For when leaving was meant to keep the edits as drafts, and cannot.
pub(in crate::tui) fn confirm_loss(app: &mut App, reason: &str) {
    let question =
        format!("Drafts cannot be kept ({reason}), so your unsaved edits would be lost.");
    let answers: Vec<Answer> = vec![
        ("d", "Discard the edits and quit", |app| quit(app, false)),
        ("cn", "Carry on", |_| {}),
    ];
    app.open(Choice { title: "Quit", question, answers });
}

pub(in crate::tui) fn confirm_quit(app: &mut App) {
    let unsaved: Vec<String> = app
        .workspace
        .entries
        .iter()
        .filter(|entry| entry.is_unsaved())
        .map(|entry| entry.title())
        .collect();
    let question = match unsaved.as_slice() {
        [] => return quit(app, false),
        [only] => format!("{only} has unsaved edits."),
        several => {
            format!("{} have unsaved edits.", number::counted(several.len() as u64, "scenario"))
        }
    };
    let save: fn(&mut App) = |app| {
        if app.save_all() {
            quit(app, false);
        }
    };
    let answers: Vec<Answer> = vec![
        ("sy", "Save and quit", save),
        ("k", "Keep as drafts for next time, and quit", |app| quit(app, true)),
        ("d", "Discard the edits and quit", |app| quit(app, false)),
        ("cn", "Carry on", |_| {}),
    ];
    app.open(Choice { title: "Quit", question, answers });
}

pub(in crate::tui) fn resolve_conflict(app: &mut App, conflict: &SaveError) {
    let keep_both = |app: &mut App| {
        let Some(mine) = app.workspace.scenario().cloned() else { return };
        app.workspace.revert();
        app.duplicate(mine, "mine");
        app.save(false);
    };
    let answers: Vec<Answer> = vec![
        ("c", "Keep both: save mine as a copy", keep_both),
        ("o", "Overwrite the file with mine", |app| _ = app.save(true)),
        ("r", "Read the file, and drop my edits", App::revert),
    ];
    app.open(Choice { title: "Not saved", question: sentence(&conflict.to_string()), answers });
}
