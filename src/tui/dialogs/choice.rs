//! Questions that one key answers.

use std::fmt::Display;

use super::dialog::{Dialog, Flow, Sheet, scroll};
use crate::report::{Block, Line, Page, Room, Tone};
use crate::tui::input::Input;
use crate::tui::state::State;

/// The keys that choose it, of which the first is shown; what it does in words; and the deed.
pub(super) type Answer = (&'static str, &'static str, fn(&mut State) -> Flow);

pub(super) struct Choice {
    pub(super) title: &'static str,
    pub(super) question: String,
    pub(super) answers: Vec<Answer>,
}

pub(super) fn answer_line(key: impl Display, words: &str) -> Line {
    Line::new(format!("  {key}  "), Tone::Accent).and(words, Tone::Plain)
}

impl Dialog for Choice {
    fn handle_input(&mut self, input: &Input, state: &mut State) -> Flow {
        let is_pressed = |keys: &str| keys.chars().any(|key| *input == Input::Char(key));
        match self.answers.iter().find(|(keys, ..)| is_pressed(keys)) {
            Some((.., deed)) => deed(state),
            None if *input == Input::Esc => Flow::Close,
            None => {
                scroll(input, state);
                Flow::Stay
            }
        }
    }

    fn sheet(&self, _: &State, room: Room) -> Sheet {
        let mut page = Page::titled(self.title);
        let answer = |(keys, words, _): &Answer| answer_line(&keys[..1], words);
        page.blocks.push(Block::Picture(self.answers.iter().map(answer).collect()));
        let head = Line::wrapped(&room.glyphs.adapt(&self.question), Tone::Plain, room.width);
        Sheet { head, page, keys: vec![("Esc", "cancel")] }
    }
}
