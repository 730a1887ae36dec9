//! The top line: the program's name, the scenario's, and a tab for each view.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::widgets::Tabs;

use crate::report::{Line, Theme, Tone};
use crate::tui::state::State;
use crate::tui::views::ViewId;

const BRAND: &str = "headspend";
/// What the program's name and the start of the scenario's need beside the tabs.
const TITLE_WIDTH: usize = 26;

/// Short of room, the scenario's name goes, then the program's, then the space after each key, and
/// last the names of the other views.
pub(super) fn draw(frame: &mut Frame, area: Rect, state: &State, theme: Theme) {
    let (cells, active) = (usize::from(area.width), state.views.active);
    let titles = |names_all: bool, space: &str| -> Vec<Line> {
        let title = |view: &ViewId| match Line::new(view.key(), Tone::Accent) {
            key if names_all || *view == active => {
                key.and(format!("{space}{}", view.name()), Tone::Plain)
            }
            key => key,
        };
        ViewId::ALL.iter().map(title).collect()
    };
    let measure =
        |titles: &[Line], gap: usize| titles.iter().map(|it| it.width() + gap).sum::<usize>() - gap;
    let width = |gap: usize| measure(&titles(true, " "), gap);
    let fitting =
        [titles(true, " "), titles(true, "")].into_iter().find(|titles| measure(titles, 1) < cells);

    let brand = Line::new(BRAND, Tone::Strong);
    let (title, start, gap) = if cells >= TITLE_WIDTH + width(2) {
        let title = Line::from(" ").then(brand).and(scenario_name(state), Tone::Plain);
        (title, cells - 1 - width(2), "  ")
    } else if cells >= BRAND.len() + 2 + width(1) {
        (brand, BRAND.len() + 2, " ")
    } else {
        (Line::default(), 1, " ")
    };
    let [left, right] =
        Layout::horizontal([Constraint::Length(start as u16), Constraint::Fill(1)]).areas(area);
    frame.render_widget(theme.line(title, start.saturating_sub(gap.len() + 1)), left);
    let tabs = Tabs::new(
        fitting.unwrap_or_else(|| titles(false, " ")).into_iter().map(|it| theme.line(it, cells)),
    )
    .select(ViewId::ALL.iter().position(|view| *view == active))
    .highlight_style(theme.style(Tone::Selected))
    .padding("", "")
    .divider(gap);
    frame.render_widget(tabs, right);
}

fn scenario_name(state: &State) -> String {
    let Some(entry) = state.workspace.current() else { return String::new() };
    format!("  {}{}", entry.title(), if entry.is_unsaved() { "*" } else { "" })
}
