//! The key table. Dispatch, the footer, each view's hints and the help screen all read it.

use super::dialogs::KeyGroup;
use super::focus::Pane;
use super::input::Input;
use super::monthly::Step;
use super::views::{Horizon, ViewAction, ViewId};
use crate::report::pages::year::{BUDGET_KEY, CAP_KEY, CUT_KEY};
use crate::scenario::Scenario;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Action {
    NextPane,
    PreviousPane,
    /// Move down the focused pane by so many lines.
    Move(isize),
    /// Along a value's range or a chart, by steps.
    Adjust(isize),
    /// Scroll the view by so many screens.
    Scroll(isize),
    Type,
    Reset,
    Back,
    Show(ViewId),
    Switch(isize),
    Save,
    SaveAll,
    Undo,
    Redo,
    Mark,
    New,
    Duplicate,
    WhatIf,
    CutLoose,
    Changes,
    AddChange,
    AddVendor,
    NextBase,
    /// Leave Compare's whole width for the inputs.
    Edit,
    Rename,
    Notes,
    Currency,
    Delete,
    Revert,
    Filter,
    Find,
    Unfold,
    Seek,
    Import,
    Monthly(Step),
    Published,
    Team,
    Units,
    Export,
    Copy,
    Warnings,
    Zoom,
    Glyphs,
    Help,
    Quit,
    View(ViewAction),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scope {
    Anywhere,
    /// Works anywhere, and is hinted in one pane.
    Mostly(Pane),
    Within(Pane),
    On(ViewId),
    /// On this view, and hinted only while it shows this. `None` is a scenario with no year.
    Over(ViewId, Option<Horizon>),
    /// Only a hint, for the footer under the decision, which has no cursor and nothing to zoom.
    UnderTheDecision,
}

pub(super) struct Binding {
    pub(super) group: &'static str,
    pub(super) scope: Scope,
    /// The keys as the screen names them.
    pub(super) label: &'static str,
    /// A word for the footer or the view's border; empty for the help screen only.
    pub(super) hint: &'static str,
    /// The line on the help screen; empty where another row already describes the key.
    pub(super) help: &'static str,
    pub(super) keys: &'static [(Input, Action)],
}

use Input::{
    BackTab, Backspace, Char, Ctrl, Down, End, Enter, Esc, Home, Left, PageDown, PageUp, Right,
    Tab, Up,
};
use {Action as A, Pane as P, Scope::*, ViewAction as V, ViewId as Id};

const YEAR: Option<Horizon> = Some(Horizon::Year);
const MONTH: Option<Horizon> = Some(Horizon::Month);
const FAR: isize = 1_000_000;
const SIDEWAYS: &[(Input, Action)] = &[
    (Left, A::Adjust(-1)),
    (Right, A::Adjust(1)),
    (Char('h'), A::Adjust(-1)),
    (Char('l'), A::Adjust(1)),
];
const VERTICAL: &[(Input, Action)] = &[
    (Up, A::Move(-1)),
    (Down, A::Move(1)),
    (Char('k'), A::Move(-1)),
    (Char('j'), A::Move(1)),
    (Home, A::Move(-FAR)),
    (End, A::Move(FAR)),
];
const REFRESH: &[(Input, Action)] = &[(Char('U'), A::Monthly(Step::Refresh))];
const ODD_MONTH: &[(Input, Action)] = &[(Char('o'), A::Monthly(Step::OddMonth))];
const NEXT_PERIOD: &[(Input, Action)] = &[(Char('P'), A::Monthly(Step::NextPeriod))];
const REMEDIES: &[(Input, Action)] = &[
    (Char(CAP_KEY), A::View(V::Adopt)),
    (Char(BUDGET_KEY), A::View(V::Base)),
    (Char(CUT_KEY), A::View(V::Cut)),
];
/// Stands for the label of the views' own keys, which come from their table.
const VIEW_KEYS: &str = "views";

macro_rules! bindings {
    ($($group:literal { $($scope:expr, $label:expr, $hint:literal, $help:literal, $keys:expr;)* })*) => {
        &[$($(Binding { group: $group, scope: $scope, label: $label, hint: $hint, help: $help, keys: $keys },)*)*]
    };
}

/// In the order of the help screen, which is also the order in which the footer fills.
pub(super) const BINDINGS: &[Binding] = bindings! {
    "Change a value" {
        Within(P::Parameters), "←→", "adjust", "Adjust by a round step (also h l)", SIDEWAYS;
        Anywhere, "H L", "", "Ten steps at once", &[(Char('H'), A::Adjust(-10)), (Char('L'), A::Adjust(10))];
        Within(P::Parameters), "Enter", "type", "Type a value: 900k, 29.5M/yr, $800, +10%, *2, 1%..25%, none", &[(Enter, A::Type)];
        Within(P::Parameters), "Backspace", "", "Back to the default, or to none", &[(Backspace, A::Reset), (Input::Delete, A::Reset)];
        Anywhere, "+", "", "Add a dated change, such as hires, a raise or a price", &[(Char('+'), A::AddChange)];
        Anywhere, "C", "", "List the dated changes, to edit or remove one", &[(Char('C'), A::Changes)];
        Anywhere, "V", "", "Add a vendor, with its own seats, fee and credit", &[(Char('V'), A::AddVendor)];
    }
    "Move" {
        Mostly(P::Parameters), "↑↓", "select", "Move (also k j, Home, End)", VERTICAL;
        Within(P::Scenarios), "↑↓", "select", "", VERTICAL;
        Within(P::Scenarios), "Enter", "edit", "", &[(Enter, A::NextPane)];
        Within(P::View), "←→", "cursor", "In the view: move its cursor", SIDEWAYS;
        Within(P::View), "↑↓", "move", "", VERTICAL;
        Anywhere, "F", "", "Find an input by part of its name", &[(Char('F'), A::Find), (Ctrl('f'), A::Find)];
        Anywhere, "I", "", "Unfold the model's own inputs, or fold them", &[(Char('I'), A::Unfold)];
        Anywhere, "Tab", "pane", "Next pane; Shift-Tab for the previous", &[(Tab, A::NextPane), (BackTab, A::PreviousPane)];
        Anywhere, VIEW_KEYS, "", "Choose a view", &[];
        Anywhere, "[ ]", "", "Previous or next scenario", &[(Char('['), A::Switch(-1)), (Char(']'), A::Switch(1))];
        Anywhere, "PgUp PgDn", "", "Scroll the view", &[(PageUp, A::Scroll(-1)), (PageDown, A::Scroll(1))];
        Mostly(P::View), "z", "zoom", "Zoom the view to the whole screen", &[(Char('z'), A::Zoom)];
        Anywhere, "Esc", "", "Cancel; lift a filter or the zoom", &[(Esc, A::Back)];
    }
    "Keep your work" {
        Mostly(P::Parameters), "s", "save", "Save this scenario", &[(Char('s'), A::Save), (Ctrl('s'), A::Save)];
        Anywhere, "S", "", "Save every scenario", &[(Char('S'), A::SaveAll)];
        Mostly(P::Parameters), "u", "undo", "Undo", &[(Char('u'), A::Undo)];
        Anywhere, "Ctrl-R", "", "Redo", &[(Ctrl('r'), A::Redo)];
        Anywhere, "R", "", "Revert to the file on disk", &[(Char('R'), A::Revert)];
    }
    "Ask questions" {
        Anywhere, "T", "", "Enter your team's figures, and get the decision", &[(Char('T'), A::Team)];
        Mostly(P::Parameters), "c", "what if", "What if: try a change on a copy, beside the original", &[(Char('c'), A::WhatIf)];
        Mostly(P::Parameters), "g", "goal seek", "Goal seek: what budget gives 50 engineers?", &[(Char('g'), A::Seek)];
        Mostly(P::Parameters), "i", "import", "Import a usage export", &[(Char('i'), A::Import)];
        Anywhere, "U", "", "Refresh from the exports that it remembers, and save", REFRESH;
        Anywhere, "f", "", "Fit published figures", &[(Char('f'), A::Published)];
        Anywhere, "w", "", "Read the warnings", &[(Char('w'), A::Warnings)];
        Mostly(P::View), "e", "export", "Export a brief for finance, or the view as CSV", &[(Char('e'), A::Export)];
        Mostly(P::View), "y", "copy", "Copy a summary to your clipboard", &[(Char('y'), A::Copy)];
    }
    "Scenarios" {
        Anywhere, "X", "", "Cut a what-if loose from its original", &[(Char('X'), A::CutLoose)];
        Mostly(P::Scenarios), "Space", "mark", "Mark for Compare and Sweep", &[(Char(' '), A::Mark)];
        Mostly(P::Scenarios), "n", "new", "New", &[(Char('n'), A::New)];
        Mostly(P::Scenarios), "d", "duplicate", "Duplicate", &[(Char('d'), A::Duplicate)];
        Mostly(P::Scenarios), "r", "rename", "Rename", &[(Char('r'), A::Rename)];
        Mostly(P::Scenarios), "D", "delete", "Delete, after asking", &[(Char('D'), A::Delete)];
        Mostly(P::Scenarios), "/", "filter", "Filter by name", &[(Char('/'), A::Filter)];
        Mostly(P::Scenarios), "N", "notes", "Edit the notes", &[(Char('N'), A::Notes)];
        Anywhere, "$", "", "Change the currency label", &[(Char('$'), A::Currency)];
    }
    "In the views" {
        On(Id::Advice), "a B x", "", "Decision, Year: adopt the cap, the budget or the cut that holds it", REMEDIES;
        Over(Id::Advice, YEAR), "Enter", "edit", "Decision: edit the inputs", &[(Enter, A::View(V::Values))];
        On(Id::Advice), "c", "what if", "", &[];
        Over(Id::Advice, YEAR), "+", "dated change", "", &[];
        Over(Id::Advice, YEAR), "o", "odd month", "", ODD_MONTH;
        Over(Id::Advice, YEAR), "P", "next period", "", NEXT_PERIOD;
        Over(Id::Advice, YEAR), "U", "refresh", "", REFRESH;
        Over(Id::Advice, YEAR), "m", "guesses", "Decision: the guesses about AI, over one month; again to go back", &[(Char('m'), A::View(V::Metric))];
        UnderTheDecision, "↑↓", "scroll", "", &[];
        UnderTheDecision, "s", "save", "", &[];
        UnderTheDecision, "u", "undo", "", &[];
        UnderTheDecision, "e", "page for finance", "", &[];
        UnderTheDecision, "Tab", "pane", "", &[];
        Over(Id::Advice, MONTH), "m", "decision", "", &[];
        Over(Id::Advice, MONTH), "v", "edit ranges", "Guesses: go to them; again to edit a range", &[(Char('v'), A::View(V::Values))];
        Over(Id::Advice, None), "v", "edit ranges", "", &[];
        Over(Id::Advice, None), "a", "", "Guesses: add the typical ranges", &[];
        Over(Id::Advice, None), "T", "my team", "", &[];
        Over(Id::Frontier, YEAR), "a", "adopt", "Frontier: adopt the cursor's hires and cap", &[(Char('a'), A::View(V::Adopt))];
        Over(Id::Frontier, YEAR), "t", "try", "Frontier: try them as a what-if", &[(Char('t'), A::View(V::Toggle))];
        Over(Id::Frontier, YEAR), "m", "month", "Frontier: the paper's month, or the year", &[(Char('m'), A::View(V::Metric))];
        Over(Id::Frontier, MONTH), "m", "year", "", &[];
        On(Id::Frontier), "c", "what if", "", &[];
        On(Id::Frontier), "g", "goal seek", "", &[];
        On(Id::Frontier), "i", "import usage", "", &[];
        On(Id::Output), "v", "team sizes", "Output: choose the teams", &[(Char('v'), A::View(V::Values))];
        On(Id::Sweep), "m", "figure", "Sweep: another figure", &[(Char('m'), A::View(V::Metric))];
        On(Id::Sweep), "B", "", "Sweep: the other chart, where only one of two fits", &[(Char('B'), A::View(V::Base))];
        On(Id::Sweep), "o", "spread", "Sweep: overlay the other spread type", &[(Char('o'), A::View(V::OtherRegime))];
        On(Id::Sweep), "v", "range", "Sweep: choose the range", &[(Char('v'), A::View(V::Values))];
        On(Id::Sweep), "t", "2-way", "Sweep: two-way table, with the selected input", &[(Char('t'), A::View(V::Toggle))];
        On(Id::Sweep), "a", "adopt", "Sweep: adopt the cursor's value", &[(Char('a'), A::View(V::Adopt))];
        On(Id::Sweep), "x", "log", "Sweep: linear or logarithmic", &[(Char('x'), A::View(V::Scale))];
        On(Id::Sweep), "p", "pin", "Sweep: pin its input while you edit others", &[(Char('p'), A::View(V::Pin))];
        On(Id::Compare), "Enter", "edit", "Compare: edit the selected scenario's inputs", &[(Enter, A::Edit)];
        On(Id::Compare), "[ ]", "select", "", &[];
        On(Id::Compare), "c", "what if", "", &[];
        On(Id::Compare), "z", "chart", "", &[];
        On(Id::Compare), "m", "", "Compare: each team's hires against the cap", &[(Char('m'), A::View(V::Metric))];
        On(Id::Compare), "B", "next base", "Compare: the next scenario as the base", &[(Char('B'), A::NextBase)];
        On(Id::Sensitivity), "m", "rank by", "Sensitivity: rank by another figure", &[(Char('m'), A::View(V::Metric))];
        On(Id::Sensitivity), "v", "how far", "Sensitivity: how far inputs move", &[(Char('v'), A::View(V::Values))];
        On(Id::Risk), "t", "today/plan", "Risk: today's team, or the plan", &[(Char('t'), A::View(V::Toggle))];
        On(Id::Risk), "a", "pick a cap", "Risk: go to the caps; again to adopt one", &[(Char('a'), A::View(V::Adopt))];
        On(Id::Year), "o", "odd month", "Year: say what an odd month was", ODD_MONTH;
        On(Id::Year), "P", "next period", "Year: start the next period, once this one has ended", NEXT_PERIOD;
        On(Id::Year), "U", "refresh", "", REFRESH;
        On(Id::Year), "C", "changes", "", &[];
        On(Id::Year), "a B x", "", "", REMEDIES;
        On(Id::Year), "m", "bills", "Year: monthly bills, or the running total", &[(Char('m'), A::View(V::Metric))];
        On(Id::Year), "v", "actuals", "Year: enter, correct or remove a month's real bill", &[(Char('v'), A::View(V::Values)), (Enter, A::View(V::Values))];
        On(Id::Year), "p", "baseline", "Year: pin this forecast as the new baseline", &[(Char('p'), A::Monthly(Step::Baseline))];
        On(Id::Year), "V", "vendor", "", &[];
    }
    "The program" {
        Anywhere, "M", "money/MTok", "Show tokens as money, or as MTok", &[(Char('M'), A::Units)];
        Anywhere, "b", "", "Draw in braille, blocks or ASCII", &[(Char('b'), A::Glyphs)];
        Anywhere, "Ctrl-L", "", "Repaint", &[];
        Anywhere, "Ctrl-Z", "", "Suspend", &[];
        Anywhere, "Ctrl-C", "", "Leave at once, keeping edits as drafts", &[];
        Anywhere, "?", "", "This help", &[(Char('?'), A::Help)];
        Anywhere, "q", "", "Quit, asking about unsaved edits", &[(Char('q'), A::Quit)];
    }
};

pub(super) fn action(input: &Input, pane: Pane, view: ViewId) -> Option<Action> {
    if let Some(view) = ViewId::ALL.iter().find(|view| *input == Char(view.key())) {
        return Some(Action::Show(*view));
    }
    let applies = |binding: &&Binding| match binding.scope {
        Anywhere | Mostly(_) => true,
        Within(within) => within == pane,
        On(on) | Over(on, _) => on == view,
        UnderTheDecision => false,
    };
    BINDINGS
        .iter()
        .filter(applies)
        .flat_map(|binding| binding.keys)
        .find(|(key, _)| key == input)
        .map(|(_, action)| *action)
}

/// The labels and hints of the keys whose scope passes `is_wanted`.
pub(super) fn hints(is_wanted: impl Fn(Scope) -> bool) -> Vec<(&'static str, &'static str)> {
    let hinted =
        BINDINGS.iter().filter(|binding| !binding.hint.is_empty() && is_wanted(binding.scope));
    hinted.map(|binding| (binding.label, binding.hint)).collect()
}

/// A view's own hints, without the monthly steps that are not due.
pub(super) fn view_hints(
    view: ViewId,
    horizon: Option<Horizon>,
    scenario: Option<&Scenario>,
) -> Vec<(&'static str, &'static str)> {
    let is_hinted = |binding: &&Binding| match binding.keys {
        _ if binding.hint.is_empty()
            || ![On(view), Over(view, horizon)].contains(&binding.scope) =>
        {
            false
        }
        [(_, A::Monthly(step))] => scenario.is_some_and(|it| step.is_due(it)),
        _ => true,
    };
    BINDINGS.iter().filter(is_hinted).map(|binding| (binding.label, binding.hint)).collect()
}

pub(super) fn help() -> Vec<KeyGroup> {
    let label = |binding: &Binding| match (binding.label, ViewId::ALL) {
        (VIEW_KEYS, [first, .., last]) => format!("{}-{}", first.key(), last.key()),
        (label, _) => label.to_owned(),
    };
    let group = |group: &[Binding]| {
        let described = group.iter().filter(|binding| !binding.help.is_empty());
        (group[0].group, described.map(|binding| (label(binding), binding.help)).collect())
    };
    BINDINGS.chunk_by(|a, b| a.group == b.group).map(group).collect()
}
