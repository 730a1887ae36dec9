//! The ways in, offered on a first start.

use super::dialog::{Dialog, Flow, Sheet};
use super::import::Import;

use super::team::TeamForm;
use crate::report::{Block, Line, Page, Room, Tone};
use crate::scenario::examples;
use crate::tui::input::Input;
use crate::tui::state::State;

type Way = (char, &'static str, fn(&mut State) -> Flow);

const WAYS: [Way; 3] = [
    ('t', "Enter my team: three figures, under a minute", |state| Flow::open(TeamForm::new(state))),
    ('i', "Import a usage export", |state| {
        let base = state.workspace.scenario().cloned().unwrap_or_else(examples::typical);
        Flow::open(Import::of_usage(state, base))
    }),
    ('p', "Look at the paper's example", |_| Flow::Close),
];

#[derive(Default)]
pub(in crate::tui) struct Welcome {
    selected: usize,
}

impl Dialog for Welcome {
    /// Any key that chooses nothing dismisses it, and does its usual work.
    fn handle_input(&mut self, input: &Input, state: &mut State) -> Flow {
        match input {
            Input::Up => self.selected = self.selected.saturating_sub(1),
            Input::Down => self.selected = (self.selected + 1).min(WAYS.len() - 1),
            Input::Enter => return WAYS[self.selected].2(state),

            _ => {
                let chosen = WAYS.iter().find(
                    |way| matches!(input, Input::Char(key) if key.eq_ignore_ascii_case(&way.0)),
                );
                return chosen.map_or(Flow::Pass, |way| way.2(state));
            }
        }
        Flow::Stay
    }

    fn sheet(&self, _: &State, room: Room) -> Sheet {
        let about = "Will the year's AI budget hold? If not, what would hold it? Start from your own figures.";
        let line = |(at, (key, words, _)): (usize, &Way)| {
            let tone = if at == self.selected { Tone::Selected } else { Tone::Plain };
            Line::new(format!("  {key}  "), Tone::Accent).and(words, tone)
        };
        let mut page = Page::titled("Welcome to headspend");
        page.blocks.push(Block::Picture(WAYS.iter().enumerate().map(line).collect()));
        let keys = vec![("↑↓", "select"), ("Enter", "choose"), ("Esc", "dismiss"), ("q", "quit")];
        Sheet { head: Line::wrapped(about, Tone::Plain, room.width), page, keys }
    }
}
