//! The selected scenario's inputs, and the lines that explain the selected one.

use ratatui::Frame;
use ratatui::layout::Rect;

use super::border::{Border, inside, key_hints};
use super::list;
use crate::report::{Line, Theme, Tone};
use crate::scenario::{Key, Need, OPEN_SECTIONS, Origin, SECTIONS, Scenario, Term, show, what_if};
use crate::text::{Units, printable, width};
use crate::tui::focus::Pane;
use crate::tui::selection::{Selection, VendorTerm};
use crate::tui::state::State;
use crate::tui::terms::vendor_label;

/// The cells that a value is typed in.
pub(super) const FIELD_WIDTH: usize = 12;

pub(in crate::tui) enum Row {
    Heading(String),
    Input(Selection),
}

impl Row {
    pub(in crate::tui) fn is(&self, wanted: &Selection) -> bool {
        matches!(self, Self::Input(input) if input == wanted)
    }
}

/// The first section needs no heading under the pane's own title. Each vendor has a section, after
/// those that are always open.
pub(in crate::tui) fn rows(state: &State) -> Vec<Row> {
    let input = |key: &Key| {
        Row::Input(Selection::Key(if *key == state.key.row() { state.key } else { *key }))
    };
    let section = |(name, keys): &'static (&str, &[Key])| {
        [Row::Heading((*name).to_owned())].into_iter().chain(keys.iter().map(input))
    };
    let (open, folded) = SECTIONS.split_at(OPEN_SECTIONS);
    let mut rows: Vec<Row> = open.iter().flat_map(section).skip(1).collect();
    for vendor in state.workspace.scenario().iter().flat_map(|it| &it.parameters.year.vendors) {
        rows.push(Row::Heading(state.glyphs.adapt(&vendor_label(&vendor.name))));
        rows.extend(VendorTerm::all_of(vendor).map(Selection::Term).map(Row::Input));
    }
    if state.shows_internals || state.key.row().is_internal() {
        rows.extend(folded.iter().flat_map(section));
    }
    rows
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

    let (rows, selection) = (rows(state), state.selection());
    let line = |at: usize| match &rows[at] {
        Row::Heading(name) => {
            let rule = "─".repeat(cells.saturating_sub(width(name) + 3));
            Line::new(format!("─ {name} {rule}"), Tone::Dim)
        }
        Row::Input(own) => {
            let (label, value) = match own {
                Selection::Key(key) => input(state, *key, scenario, entry.saved.as_ref()),
                Selection::Term(term) => term_input(state, term, scenario, entry.saved.as_ref()),
            };
            let is_selected = *own == selection;
            let tone = label.spans.first().map_or(Tone::Plain, |(_, tone)| *tone);
            let label = Line::new(if is_selected { ">" } else { " " }, tone).then(label);
            label.with_right(field.filter(|_| is_selected).map_or(value, bracketed), cells)
        }
    };
    let selected = rows.iter().position(|row| row.is(&selection)).filter(|_| field.is_none());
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
    let star = if is_edited { "*" } else { " " };
    let label = Line::new(format!("{star}{}", show::label(scenario, key, units)), tone);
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

fn term_input(
    state: &State,
    term: &VendorTerm,
    scenario: &Scenario,
    saved: Option<&Scenario>,
) -> (Line, Line) {
    let is_edited = saved.is_some_and(|saved| term.is_edited(scenario, saved));
    let (star, tone) = if is_edited { ("*", Tone::Accent) } else { (" ", Tone::Plain) };
    let label = Line::new(format!("{star}{}", term.label()), tone);
    let value = Line::new(state.glyphs.adapt(&term.shown(scenario)), tone);
    let origin = term_origin(term, scenario).map_or(" ", |name| &name[..1]);
    match term.own_change(scenario) {
        None => (label, value.and(format!(" {origin}"), Tone::Dim)),
        Some(_) => (label, value.and(" ◆", Tone::Accent)),
    }
}

/// Only a share can come from anywhere but the user.
fn term_origin(term: &VendorTerm, scenario: &Scenario) -> Option<&'static str> {
    let vendor = scenario.parameters.year.vendor(&term.vendor)?;
    vendor.share_origin.supplied().filter(|_| term.term == Term::Share)
}

fn term_explanation(
    state: &State,
    term: &VendorTerm,
    scenario: &Scenario,
    cells: usize,
) -> Vec<Line> {
    let detail = match (term.own_change(scenario), term_origin(term, scenario)) {
        (Some(_), _) => "its own change. Backspace follows the original.".to_owned(),
        (None, Some(origin)) => format!("{origin}; {}", term.hint()),
        (None, None) => term.hint().to_owned(),
    };
    let path = term.term.path(&vendor_label(&term.vendor));
    let mut lines = Line::wrapped(&state.glyphs.adapt(&term.help()), Tone::Plain, cells);
    lines.push(Line::new(state.glyphs.adapt(&format!("{path}: {detail}")), Tone::Dim));
    lines
}

fn bracketed(field: &Line) -> Line {
    Line::new("[", Tone::Accent).then(field.clone().pad_right(FIELD_WIDTH)).and("]", Tone::Accent)
}

/// What the selected parameter means; then its name, symbol, unit and plausible range.
pub(super) fn explanation(state: &State, cells: usize) -> Vec<Line> {
    let (key, spec) = (state.key, state.key.spec());
    let Some(scenario) = state.workspace.scenario() else { return Vec::new() };
    if let Selection::Term(term) = state.selection() {
        return term_explanation(state, &term, scenario, cells);
    }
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
