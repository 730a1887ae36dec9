//! The paper's figures, which the help lists and opens.

use crate::scenario::{Found, Key, Scenario, examples};
use crate::text::TokenUnit;
use crate::tui::focus::Pane;
use crate::tui::state::State;
use crate::tui::views::{ViewAction, ViewId};
use crate::tui::workspace::{Entry, Id, Workspace};

/// The name of the bundled example, where the user's own `paper` has taken the usual one.
const UNEDITED: &str = "Paper as published";

/// Past output and the buffer to the skew tax, and then to the second chart of that pair.
const TO_SKEW_TAX_IN_ENGINEERS: [ViewAction; 4] =
    [ViewAction::Metric, ViewAction::Metric, ViewAction::Metric, ViewAction::Base];

pub(super) struct Figure {
    pub(super) key: char,
    pub(super) title: &'static str,
    /// What it shows, in one line of an 80-column screen.
    notice: &'static str,
    setup: Setup,
}

enum Setup {
    /// With these teams beside the plan.
    Output(&'static str),
    Frontier,
    /// Of this input, after the actions that choose what is charted.
    Sweep(Key, &'static [ViewAction]),
}

pub(super) const FIGURES: [Figure; 4] = [
    Figure {
        key: '1',
        title: "Output against tokens (Fig. 2)",
        notice: "Fig. 2: 24 engineers can buy too much AI, and 50 too little. 41 do best.",
        setup: Setup::Output("24 50"),
    },
    Figure {
        key: '2',
        title: "The tension between headcount and tokens (Fig. 3)",
        notice: "Fig. 3: on one budget, each hire leaves fewer tokens for everyone.",
        setup: Setup::Frontier,
    },
    Figure {
        key: '3',
        title: "Headcount against volatility (Fig. 4a)",
        notice: "Fig. 4a: the more volatile the use, the fewer engineers, with more AI each.",
        setup: Setup::Sweep(Key::UsageSd, &[]),
    },
    Figure {
        key: '4',
        title: "The skew tax, in engineers (Fig. 4b)",
        notice: "Fig. 4b: the money held back for lopsided use, counted in engineers' pay.",
        setup: Setup::Sweep(Key::UsageSkew, &TO_SKEW_TAX_IN_ENGINEERS),
    },
];

impl Figure {
    pub(super) fn open(&self, state: &mut State) {
        let Some(paper) = examples::named("paper") else { return };
        let id = unedited(&paper, &mut state.workspace);
        state.workspace.select(id);
        // With the view in focus, the arrows read the figure and do not edit the example.
        state.focus = Pane::View;
        // The paper counts in MTok, as its example does unless money was chosen.
        state.unit = state.unit.filter(|unit| *unit == TokenUnit::Mtok);
        let mut notice = self.notice.to_owned();
        match self.setup {
            Setup::Output(teams) => {
                state.views.restart(ViewId::Output);
                if let Err(problem) = state.views.answer(teams, &paper) {
                    return state.complain(problem);
                }
            }
            Setup::Frontier => state.views.restart(ViewId::Frontier),
            Setup::Sweep(key, actions) => {
                (state.key, state.term, state.shows_internals) = (key, None, true);
                state.views.restart(ViewId::Sweep);
                for action in actions {
                    state.views.act(*action, &paper);
                }
                // A sweep draws a line for each marked scenario.
                if state.workspace.marked().next().is_some() {
                    state.workspace.marks.clear();
                    notice += " Your marks are cleared, to leave only the paper's line.";
                }
            }
        }
        state.say(notice);
    }
}

/// The entry that still has the paper's figures. If none has, the example joins the list.
fn unedited(paper: &Scenario, workspace: &mut Workspace) -> Id {
    let is_it = |entry: &&Entry| {
        entry.scenario.as_ref().is_some_and(|it| {
            (it.name == paper.name || it.name.starts_with(UNEDITED))
                && it.parameters == paper.parameters
        })
    };
    if let Some(entry) = workspace.entries.iter().find(is_it) {
        return entry.id;
    }
    let is_taken = workspace.named(&paper.name).is_some();
    let name = if is_taken { workspace.free_name(UNEDITED) } else { paper.name.clone() };
    workspace.load(Found::Example(paper.clone().named(name)))
}
