//! Which panes fit on the screen, and where they go.

use ratatui::layout::{Constraint, Layout, Rect};

use super::plan::{self, Detail};
use super::scenarios;
use crate::tui::focus::Pane;
use crate::tui::state::State;
use crate::tui::views::ViewId;
use crate::warning::{Caution, ScenarioCaution};

pub(super) const LEAST_SIZE: (u16, u16) = (30, 8);
/// Below this width there is room for one pane at a time.
const TWO_COLUMNS: u16 = 70;
/// From this width on, the working has a column of its own.
const THREE_COLUMNS: u16 = 176;
const WORKING_WIDTH: u16 = 54;
/// The left column holds the longest input at its narrowest, and grows on a wide screen.
const LEFT_WIDTHS: (u16, u16) = (31, 40);
const LEFT_GROWS_FROM: u16 = 90;
/// Below this height there is one line of help, not two.
const TWO_HELP_LINES: u16 = 14;
/// Heights of the body: for the plan in full, for its costs and for today's team beside the
/// frontier, for its headlines beside the view, and for them above any pane but the inputs.
const TALL: u16 = 26;
const ROOM_FOR_COSTS: u16 = 24;
const ROOM_FOR_TODAY: u16 = 21;
const ROOM_FOR_HEADLINES: u16 = 9;
const ROOM_FOR_TWO_PANES: u16 = 7;
/// A dialog fills a small screen, and its lines never grow too long to read.
const DIALOG_WIDTHS: (u16, u16) = (76, 100);

pub(in crate::tui) struct Areas {
    pub(super) header: Rect,
    pub(super) body: Rect,
    pub(super) plan: Option<(Rect, Detail)>,
    pub(in crate::tui) scenarios: Option<Rect>,
    pub(in crate::tui) inputs: Option<Rect>,
    pub(in crate::tui) view: Rect,
    /// False where another pane has taken the view's place.
    pub(in crate::tui) shows_view: bool,
    pub(super) working: Option<Rect>,
    pub(super) help: Rect,
    pub(super) footer: Rect,
    /// The most that a dialog may take.
    pub(super) dialog: Rect,
}

impl Areas {
    /// `None` for a screen that is too small.
    pub(in crate::tui) fn of(state: &State, screen: Rect) -> Option<Self> {
        use Constraint::{Fill, Length, Max};
        if screen.width < LEAST_SIZE.0 || screen.height < LEAST_SIZE.1 {
            return None;
        }
        let help_rows = if screen.height >= TWO_HELP_LINES { 2 } else { 1 };
        let rows = [Length(1), Fill(1), Length(help_rows), Length(1)];
        let [header, body, help, footer] = Layout::vertical(rows).areas(screen);

        let is_single = state.is_zoomed || body.width < TWO_COLUMNS;
        let has_working = body.width >= THREE_COLUMNS
            && !is_single
            && !state.is_about_the_year()
            && !matches!(state.views.active, ViewId::Details | ViewId::Compare);
        let left_width = LEFT_WIDTHS.0 + body.width.saturating_sub(LEFT_GROWS_FROM) / 6;
        let columns = [
            Length(if is_single { 0 } else { left_width.min(LEFT_WIDTHS.1) }),
            Fill(1),
            Length(if has_working { WORKING_WIDTH } else { 0 }),
        ];
        let [left, main, working] = Layout::horizontal(columns).areas(body);

        let detail = plan_detail(state, body.height, is_single);
        let plan_height = plan::height(state, main, detail);
        let [plan, view] = Layout::vertical([Length(plan_height), Fill(1)]).areas(main);
        let list_height = scenarios::height(state, left.height);
        let [list, inputs] = Layout::vertical([Length(list_height), Fill(1)]).areas(left);
        let place = |pane: Pane, beside: Rect| match is_single {
            true => (state.focus == pane).then_some(view),
            false => Some(beside),
        };
        let dialog_width = (screen.width * 3 / 5).clamp(DIALOG_WIDTHS.0, DIALOG_WIDTHS.1);
        Some(Self {
            header,
            body,
            plan: (plan_height > 0).then_some((plan, detail)),
            scenarios: place(Pane::Scenarios, list),
            inputs: place(Pane::Parameters, inputs),
            view,
            shows_view: !is_single || state.focus == Pane::View,
            working: has_working.then_some(working),
            help,
            footer,
            dialog: body.union(help).centered_horizontally(Max(dialog_width)),
        })
    }
}

fn plan_detail(state: &State, height: u16, is_single: bool) -> Detail {
    let is_view_in_sight = !is_single || state.focus == Pane::View;
    match (state.views.active, height) {
        // These give the year themselves.
        (ViewId::Advice | ViewId::Year, _) if is_view_in_sight && state.is_about_the_year() => {
            Detail::Hidden
        }
        // Every plan is in its table already.
        (ViewId::Compare, _) if is_view_in_sight => Detail::Hidden,
        // These have warnings of their own, and need the rows.
        (ViewId::Advice | ViewId::Year, TALL..) => Detail::Short,
        (_, TALL..) => Detail::Full,
        _ if state.is_zoomed => Detail::Hidden,
        (ViewId::Advice | ViewId::Year | ViewId::Sweep | ViewId::Output | ViewId::Risk, _)
        | (_, ..ROOM_FOR_HEADLINES)
            if !is_single =>
        {
            Detail::Hidden
        }
        (_, ..ROOM_FOR_TWO_PANES) if state.focus != Pane::Parameters => Detail::Hidden,
        (ViewId::Frontier, ROOM_FOR_COSTS..) => Detail::Short,
        // The list gives the year too, and the chart has no row to spare.
        (ViewId::Frontier, _) if !is_single && state.is_about_the_year() => Detail::Hidden,
        // The view starts with that warning, and its chart has no row to spare.
        (ViewId::Frontier, _) if !is_single && has_example_values(state) => Detail::Hidden,
        (ViewId::Frontier, ..ROOM_FOR_TODAY) if !is_single => Detail::TwoLines,
        _ => Detail::Headlines,
    }
}

fn has_example_values(state: &State) -> bool {
    let mut warnings = state.workspace.scenario().into_iter().flat_map(|it| it.warnings());
    warnings
        .any(|it| matches!(it.cause, Caution::Scenario(ScenarioCaution::IllustrativeBase { .. })))
}
