//! Composes the screen: which panes fit, where they go, and what they hold.

mod bars;
mod parameters;
mod plan;
mod scenarios;

use ratatui::layout::{Constraint, Layout, Margin, Rect};

use super::app::App;
use super::dialogs::{Dialog, Place, Sheet};
use super::focus::Pane;
use super::keys::{self, Scope};
use super::screen::{Frame, Panel, Screen, inside, key_hints};
use super::state::State;
use super::views::{Context, ViewId};
use super::workers::Lane;
use crate::report::pages::details;
use crate::report::{Line, Room, Tone, layout};

const LEAST_SIZE: (u16, u16) = (30, 8);
/// Below this width there is room for one pane at a time.
const TWO_COLUMNS: u16 = 70;
/// From this width on, the working has a column of its own.
const THREE_COLUMNS: u16 = 176;
/// Below this height the plan gives way to the view, except beside the frontier.
const TALL: u16 = 26;
const DIALOG_WIDTH: u16 = 76;

impl App {
    /// Also starts the work that the screen needs, and cancels what it no longer does.
    pub(super) fn compose(&mut self, area: Rect) -> Screen {
        if let Some(flow) = self.dialog.as_mut().map(|dialog| dialog.update(&mut self.state)) {
            self.follow(flow);
        }
        self.state.compose(self.dialog.as_deref(), area)
    }
}

impl State {
    fn compose(&mut self, dialog: Option<&dyn Dialog>, area: Rect) -> Screen {
        if let Some(scenario) = self.workspace.scenario() {
            self.plans.want(&scenario.parameters, Lane::Plan, &self.workers);
        }
        if area.width < LEAST_SIZE.0 || area.height < LEAST_SIZE.1 {
            let plea = format!(
                "Too small: headspend needs {} by {}, and likes 80 by 24. q quits.",
                LEAST_SIZE.0, LEAST_SIZE.1
            );
            return Screen {
                panels: vec![Panel::bare(
                    area,
                    Line::wrapped(&plea, Tone::Plain, area.width.into()),
                )],
            };
        }
        let help_rows = if area.height >= 14 { 2 } else { 1 };
        let rows = [
            Constraint::Length(1),
            Constraint::Fill(1),
            Constraint::Length(help_rows),
            Constraint::Length(1),
        ];
        let [header, body, help, footer] = Layout::vertical(rows).areas(area);
        let dialog_area = body
            .union(help)
            .centered_horizontally(Constraint::Max(DIALOG_WIDTH.max(area.width * 3 / 5).min(100)));
        let sheet = dialog.map(|dialog| self.sheet(dialog, dialog_area, help));

        let mut panels = vec![bars::header(self, header)];
        let readout = self.body(body, sheet.as_ref(), &mut panels);
        if sheet.as_ref().is_some_and(|sheet| sheet.place == Place::Centre) {
            panels.iter_mut().for_each(|panel| panel.is_faded = true);
        }
        panels.push(bars::help_lines(self, help, sheet.as_ref(), &readout));
        panels.push(bars::footer(self, footer, sheet.as_ref()));
        if let Some(sheet) = sheet.filter(|sheet| sheet.place == Place::Centre) {
            let dialog = self.dialog_panel(sheet, dialog_area);
            panels.extend([Panel::bare(dialog.area.outer(Margin::new(2, 0)), Vec::new()), dialog]);
        }
        self.plans.drop_unwanted();
        Screen { panels }
    }

    fn room(&self, width: usize, height: Option<usize>) -> Room {
        Room { width, height, glyphs: self.glyphs }
    }

    fn sheet(&self, dialog: &dyn Dialog, centre: Rect, help: Rect) -> Sheet {
        let width = match dialog.place() {
            Place::Centre => inside(centre).0 - 2,
            Place::ParameterRow => parameters::FIELD_WIDTH,
            Place::HelpLines => usize::from(help.width) - 2,
        };
        Sheet { place: dialog.place(), ..dialog.sheet(self, self.room(width, None)) }
    }

    /// Adds the panes, and returns the view's readout.
    fn body(&mut self, body: Rect, sheet: Option<&Sheet>, panels: &mut Vec<Panel>) -> String {
        let is_single = self.is_zoomed || body.width < TWO_COLUMNS;
        let left_width =
            if is_single { 0 } else { 29 + (body.width.saturating_sub(90) / 6).min(9) };
        let has_working = body.width >= THREE_COLUMNS
            && !is_single
            && !matches!(self.views.active, ViewId::Details | ViewId::Compare);
        let columns = [
            Constraint::Length(left_width),
            Constraint::Fill(1),
            Constraint::Length(if has_working { 54 } else { 0 }),
        ];
        let [left, main, working] = Layout::horizontal(columns).areas(body);

        let detail = match (self.views.active, body.height) {
            (_, ..9) if self.is_zoomed || !is_single => plan::Detail::Hidden,
            _ if self.is_zoomed && body.height < TALL => plan::Detail::Hidden,
            (ViewId::Compare, ..TALL) if !is_single => plan::Detail::Hidden,
            (_, ..7) if self.focus != Pane::Parameters => plan::Detail::Hidden,
            (_, TALL..) => plan::Detail::Full,
            (ViewId::Frontier, 17..) => plan::Detail::Short,
            _ => plan::Detail::Headlines,
        };
        let summary = plan::pane(self, main, detail);
        let taken = summary.as_ref().map_or(0, |panel| panel.area.height);
        let rest = Rect { y: main.y + taken, height: main.height - taken, ..main };
        panels.extend(summary);

        let field = sheet
            .filter(|sheet| sheet.place == Place::ParameterRow)
            .and_then(|sheet| sheet.head.first());
        if !is_single {
            let rows =
                [Constraint::Length(scenarios::height(self, left.height)), Constraint::Fill(1)];
            let [list, inputs] = Layout::vertical(rows).areas(left);
            panels.extend([scenarios::pane(self, list), parameters::pane(self, inputs, field)]);
        }
        if has_working {
            panels.push(self.working_panel(working));
        }
        // The view is composed even when it is hidden, because its keys work from any pane.
        let (view, readout) = self.view_panel(rest);
        panels.push(match self.focus {
            Pane::Scenarios if is_single => scenarios::pane(self, rest),
            Pane::Parameters if is_single => parameters::pane(self, rest, field),
            _ => view,
        });
        readout
    }

    fn view_panel(&mut self, area: Rect) -> (Panel, String) {
        let (has_focus, (width, height)) = (self.focus == Pane::View, inside(area));
        let Some(scenario) = self.workspace.scenario() else {
            return (
                Panel::framed(area, Frame::titled("View", has_focus), Vec::new()),
                String::new(),
            );
        };
        let solved = {
            self.plans.want(&scenario.parameters, Lane::Plan, &self.workers);
            self.plans.get(&scenario.parameters)
        };
        let padding = usize::from(width > 60);
        let room = self.room(width - 2 * padding, Some(height));
        let context = Context {
            workspace: &self.workspace,
            scenario,
            solved: solved.as_deref(),
            key: self.key,
            room,
            has_focus,
            workers: &self.workers,
        };
        let shown = self.views.compose(&context);
        let mut frame = Frame::titled(&shown.title, has_focus);
        frame.top[1] = shown.progress.map(bars::stale_mark).unwrap_or_default();
        let hints = keys::hints(|scope| scope == Scope::On(self.views.active));
        frame.bottom = [
            key_hints(
                &hints,
                width.saturating_sub(
                    shown.more.width() + 2 + 2 * usize::from(shown.more.width() > 0),
                ),
            ),
            shown.more,
        ];
        (Panel::framed(area, frame, indented(shown.lines, padding)), shown.readout)
    }

    fn working_panel(&self, area: Rect) -> Panel {
        let (mut frame, (width, height)) = (Frame::titled("The working", false), inside(area));
        let lines = match &self.last_plan {
            Some((_, scenario, solved)) if let Ok(solution) = solved.as_ref() => {
                if self.workspace.scenario() != Some(scenario) {
                    frame.top[1] = bars::stale_mark(0);
                }
                layout::lines(&mut details::page(scenario, solution), self.room(width - 2, None))
            }
            _ => Vec::new(),
        };
        if lines.len() > height {
            frame.bottom[1] = key_hints(&[("7", "for all of it")], width);
        }
        Panel::framed(area, frame, indented(lines, 1))
    }

    fn dialog_panel(&mut self, Sheet { mut head, mut page, .. }: Sheet, within: Rect) -> Panel {
        let (width, height) = inside(within);
        if !head.is_empty() && head.len() + 2 < height {
            head.push(Line::default());
        }
        let body = layout::lines(&mut page, self.room(width - 2, None));
        let (body, more) = self.dialog_scroll.window(body, height.saturating_sub(head.len()));
        let lines = indented([head, body].concat(), 1);
        // Hung from the top, so that the fields stay put as the text below them changes.
        let rows = (lines.len() + 2).min(within.height.into()) as u16;
        let area = Rect {
            y: within.y + (within.height / 5).min(within.height - rows),
            height: rows,
            ..within
        };
        let mut frame = Frame::titled(&page.title, true);
        frame.bottom[1] = more;
        Panel::framed(area, frame, lines)
    }
}

fn indented(lines: Vec<Line>, cells: usize) -> Vec<Line> {
    lines.into_iter().map(|line| Line::from(" ".repeat(cells)).then(line)).collect()
}
