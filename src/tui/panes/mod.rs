//! Draws the screen, one file to a pane. Drawing starts no work and changes nothing.

mod areas;
mod bars;
mod border;
mod dialog;
mod inputs;
mod list;
mod plan;
mod scenarios;
mod tabs;
mod view;

use ratatui::Frame;

use super::dialogs::Place;
use super::state::State;
use crate::report::{Line, Theme, Tone};
pub(super) use areas::Areas;
pub(super) use border::{inside, text_width};
pub(super) use dialog::{ShownDialog, lay_out as lay_out_dialog};
pub(super) use inputs::{Row as InputRow, rows as input_rows};

pub(super) fn draw(
    frame: &mut Frame,
    state: &State,
    sheet: Option<&ShownDialog>,
    has_colour: bool,
) {
    let (theme, screen) = (Theme { glyphs: state.glyphs, has_colour }, frame.area());
    let Some(areas) = Areas::of(state, screen) else {
        let (columns, rows) = areas::LEAST_SIZE;
        let plea =
            format!("Too small: headspend needs {columns} by {rows}, and likes 80 by 24. q quits.");
        let lines = Line::wrapped(&plea, Tone::Plain, screen.width.into());
        return frame.render_widget(theme.paragraph(lines, screen.width), screen);
    };
    tabs::draw(frame, areas.header, state, theme);
    if let Some((area, detail)) = areas.plan {
        plan::draw(frame, area, state, detail, theme);
    }
    if let Some(area) = areas.scenarios {
        scenarios::draw(frame, area, state, theme);
    }
    if let Some(area) = areas.inputs {
        let editor = sheet.filter(|sheet| sheet.place == Place::ParameterRow);
        inputs::draw(frame, area, state, editor.and_then(|sheet| sheet.head.first()), theme);
    }
    if areas.shows_view {
        view::draw(frame, areas.view, state, areas.plan.is_some(), theme);
    }
    if let Some(area) = areas.working {
        view::draw_working(frame, area, state, theme);
    }
    bars::draw_help(frame, areas.help, state, sheet, theme);
    bars::draw_footer(frame, areas.footer, state, sheet, theme);
    if let Some(sheet) = sheet.filter(|sheet| sheet.place == Place::Centre) {
        frame.buffer_mut().set_style(areas.header.union(areas.body), theme.style(Tone::Dim));
        dialog::draw(frame, areas.dialog, sheet, state.dialog_scroll, theme);
    }
}
