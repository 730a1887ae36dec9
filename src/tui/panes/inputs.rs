//! The selected scenario's inputs, and the lines that explain the selected one.

use ratatui::Frame;
use ratatui::layout::Rect;

use super::border::{Border, inside, key_hints};
use super::list;
use crate::report::{Line, Theme, Tone};
use crate::scenario::{Key, Need, OPEN_SECTIONS, Origin, SECTIONS, Scenario, show, what_if};
use crate::text::{Units, printable, width};
use crate::tui::focus::Pane;
use crate::tui::state::State;

/// The cells that a value is typed in.
pub(super) const FIELD_WIDTH: usize = 12;

pub(in crate::tui) enum Row {
    Heading(&'static str),
    Input(Key),
}

impl Row {
    pub(in crate::tui) fn is(&self, wanted: Key) -> bool {
        matches!(self, Self::Input(key) if key.row() == wanted.row())
    }
}

/// The first section needs no heading under the pane's own title.
pub(in crate::tui) fn rows(state: &State) -> Vec<Row> {
    let input = |key: &Key| Row::Input(if *key == state.key.row() { state.key } else { *key });
    let section = |(name, keys): &'static (&str, &[Key])| {
        [Row::Heading(name)].into_iter().chain(keys.iter().map(input))
    };
    let is_open = state.shows_internals || state.key.row().is_internal();
    let sections = if is_open { SECTIONS } else { &SECTIONS[..OPEN_SECTIONS] };
    sections.iter().flat_map(section).skip(1).collect()
}

/// `field` stands in for the selected value while a new one is typed.
pub(super) fn draw(
    frame: &mut Frame,
    area: Rect,
    state: &State,
    field: Option<&Line>,
    theme: Theme,
) {
    let (has_focus, cells) = (state.focus == Pane::Parameters, inside(area).0);
    let mut border = Border::titled("Inputs", has_focus);
    let Some((entry, scenario)) = state.workspace.current().zip(state.workspace.scenario()) else {
        border.draw(frame, area, 0, theme);
        return;
    };
    if let Some(link) = &scenario.link {
        border.top[0].push(&format!(" follow {}", printable(&link.name)), Tone::Dim);
    }
    border = border.scrolled(state.input_scroll);
    let more = if state.shows_internals { "fewer" } else { "more" };
    border.bottom[0] = key_hints(
        &[("F", "find"), ("I", more)],
        cells.saturating_sub(border.bottom[1].width() + 4),
    );
    if entry.is_unsaved() {
        let note = if scenario.link.is_some() { "*" } else { "* unsaved" };
        border.top[1] = Line::new(note, Tone::Accent);
    }
    let inner = border.draw(frame, area, 0, theme);

    let rows = rows(state);
    let line = |at: usize| match rows[at] {
        Row::Heading(name) => {
            let rule = "─".repeat(cells.saturating_sub(width(name) + 3));
            Line::new(format!("─ {name} {rule}"), Tone::Dim)
        }
        Row::Input(key) => {
            let (label, value) = input(state, key, scenario, entry.saved.as_ref());
            label.with_right(field.filter(|_| key == state.key).map_or(value, bracketed), cells)
        }
    };
    let selected = rows.iter().position(|row| row.is(state.key)).filter(|_| field.is_none());
    list::draw(frame, inner, state.input_scroll, line, selected.map(|at| (at, has_focus)), theme);
}

/// An input's label, and its value.
fn input(state: &State, key: Key, scenario: &Scenario, saved: Option<&Scenario>) -> (Line, Line) {
    let (units, mtok) = (&scenario.units(state.unit), &Units::mtok());
    let is_edited = saved.is_some_and(|saved| {
        show::input(saved, key, mtok) != show::input(scenario, key, mtok)
            || show::range(saved, key, mtok) != show::range(scenario, key, mtok)
    });
    let tone = match key.idle_reason(&scenario.parameters) {
        Some(_) => Tone::Dim,
        None if is_edited => Tone::Accent,
        None => Tone::Plain,
    };
    let (cursor, star) =
        (if key == state.key { ">" } else { " " }, if is_edited { "*" } else { " " });
    let label = Line::new(format!("{cursor}{star}{}", show::label(scenario, key, units)), tone);
    let doubt = if scenario.parameters.range(key).is_some() { "~" } else { "" };
    let origin = scenario.origin(key).supplied().map_or(" ", |name| &name[..1]);
    let value = Line::new(
        state.glyphs.adapt(&format!("{doubt}{}", show::input(scenario, key, units))),
        tone,
    );
    match what_if::changes_to(scenario, key).is_empty() {
        true => (label, value.and(format!(" {origin}"), Tone::Dim)),
        false => (label, value.and(" ◆", Tone::Accent)),
    }
}

fn bracketed(field: &Line) -> Line {
    Line::new("[", Tone::Accent).then(field.clone().pad_right(FIELD_WIDTH)).and("]", Tone::Accent)
}

/// What the selected parameter means; then its name, symbol, unit and plausible range.
pub(super) fn explanation(state: &State, cells: usize) -> Vec<Line> {
    let (key, spec) = (state.key, state.key.spec());
    let Some(scenario) = state.workspace.scenario() else { return Vec::new() };
    let symbol = if spec.symbol.is_empty() { String::new() } else { format!(" ({})", spec.symbol) };
    let source = match scenario.origin(key) {
        Origin::Example => ". An example's.",
        Origin::Published => ". Published.",
        Origin::Assumed => ". Assumed.",
        Origin::Measured => ". Measured.",
        Origin::Default if spec.need == Need::Defaulted => ". A default.",
        Origin::Default | Origin::Typed => "",
    };
    let detail = match (
        key.idle_reason(&scenario.parameters),
        show::range(scenario, key, &scenario.units(state.unit)),
    ) {
        (Some(reason), _) => format!("not used now, as {reason}"),
        (None, Some(range)) => format!("could be {range}{source}"),
        (None, None) => format!("{}{source}", spec.hint),
    };
    let detail = match what_if::changes_to(scenario, key).join(" ") {
        none if none.is_empty() => detail,
        changes => {
            format!("its own change, {}. Backspace follows the original.", printable(&changes))
        }
    };
    let mut lines = Line::wrapped(spec.help, Tone::Plain, cells);
    lines.push(Line::new(format!("{key}{symbol}: {detail}"), Tone::Dim));
    lines
}
