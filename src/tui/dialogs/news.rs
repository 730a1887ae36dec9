//! News that is too long for the lines below the panes.

use super::dialog::{Dialog, Flow, Sheet};
use crate::report::{Page, Room};
use crate::tui::input::Input;
use crate::tui::state::State;

/// It asks nothing, so the next command closes it and is carried out.
pub(super) struct News {
    pub(super) title: &'static str,
    pub(super) paragraphs: Vec<String>,
    pub(super) can_undo: bool,
}

impl Dialog for News {
    fn handle_input(&mut self, input: &Input, _: &mut State) -> Flow {
        if matches!(input, Input::Enter | Input::Esc) { Flow::Close } else { Flow::Pass }
    }

    fn sheet(&self, _: &State, _: Room) -> Sheet {
        let mut page = Page::titled(self.title);
        self.paragraphs.iter().for_each(|paragraph| page.say(paragraph));
        let keys = [("Enter", "close")].into_iter().chain(self.can_undo.then_some(("u", "undo")));
        Sheet { head: Vec::new(), page, keys: keys.collect() }
    }
}
