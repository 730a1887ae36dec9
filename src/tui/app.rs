//! The explorer as a whole: its state, any open dialog, and where each key goes.

use ratatui::Frame;

use super::actions;
use super::dialogs::{Dialog, Flow};
use super::focus::Pane;
use super::input::Input;
use super::keys::{self, Action};
use super::panes::{self, ShownDialog};
use super::scroll::Scroll;
use super::state::State;
use crate::report::Tone;

/// The lines that PgUp and PgDn move a dialog by.
const DIALOG_PAGE: isize = 8;

pub(super) struct App {
    pub(super) state: State,
    pub(super) dialog: Option<Box<dyn Dialog>>,
    /// The dialog as the last update laid it out.
    pub(super) sheet: Option<ShownDialog>,
    /// An Esc is about to close the dialog. Hiding it early lets a slow link take the Esc back.
    pub(super) hides_dialog: bool,
    /// Keys that came while the dialog was busy, oldest first.
    pub(super) typed_ahead: Vec<Input>,
}

impl App {
    pub(super) fn new(state: State) -> Self {
        Self { state, dialog: None, sheet: None, hides_dialog: false, typed_ahead: Vec::new() }
    }

    pub(super) fn draw(&self, frame: &mut Frame, has_colour: bool) {
        panes::draw(
            frame,
            &self.state,
            self.sheet.as_ref().filter(|_| !self.hides_dialog),
            has_colour,
        );
    }

    pub(super) fn follow(&mut self, flow: Flow) {
        match flow {
            Flow::Stay => {}
            Flow::Close | Flow::Pass => self.dialog = None,
            Flow::Open(dialog) => {
                self.dialog = Some(dialog);
                self.state.dialog_scroll = Scroll::default();
            }
        }
    }

    pub(super) fn is_busy(&self) -> bool {
        self.dialog.as_ref().is_some_and(|dialog| dialog.is_busy())
    }

    pub(super) fn handle(&mut self, input: &Input) {
        if self.is_busy() {
            match input {
                Input::Esc => self.typed_ahead.clear(),
                _ => return self.typed_ahead.push(input.clone()),
            }
        }
        (self.state.notice, self.hides_dialog) = (None, false);
        // Before the key, so that it acts on the file as it is, and after, as it may select another.
        let before = self.outside_edits();
        self.dispatch(input);
        if let Some((news, tone)) = before.or_else(|| self.outside_edits()) {
            let own = self.state.notice.take().map_or(String::new(), |(own, _)| format!(" {own}"));
            self.state.notice = Some((news + &own, tone));
        }
    }

    /// An open dialog may hold a copy of the scenario, so nothing changes under it.
    fn outside_edits(&mut self) -> Option<(String, Tone)> {
        self.dialog.is_none().then(|| self.state.take_up_outside_edits())?
    }

    fn dispatch(&mut self, input: &Input) {
        let state = &mut self.state;
        let is_editable = state.focus == Pane::Parameters && state.workspace.scenario().is_some();
        match (&mut self.dialog, input) {
            (Some(_), Input::PageUp) => state.dialog_scroll.by(-DIALOG_PAGE),
            (Some(_), Input::PageDown) => state.dialog_scroll.by(DIALOG_PAGE),
            (Some(dialog), _) => {
                let flow = dialog.handle_input(input, state);
                let is_passed = matches!(flow, Flow::Pass);
                self.follow(flow);
                if is_passed {
                    self.dispatch(input);
                }
            }
            // Pasted text is never taken for commands.
            (None, Input::Paste(_)) if is_editable => {
                self.act(Action::Type);
                self.dispatch(input);
            }
            (None, Input::Char(c)) if c.is_alphabetic() && !c.is_ascii() => {
                state.complain(format!(
                    "{c} is no command. Switch your keyboard to a Latin layout."
                ));
            }
            (None, _) => {
                if let Some(action) = keys::action(input, state.focus, state.views.active) {
                    self.act(action);
                }
            }
        }
    }

    fn act(&mut self, action: Action) {
        let flow = actions::act(&mut self.state, action);
        self.follow(flow);
    }
}
