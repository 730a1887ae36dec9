//! The short answer above the view: a team's year, or else the plan.

use ratatui::Frame;
use ratatui::layout::Rect;

use super::border::{Border, padding, stale_note, text_width};
use crate::plan::Solution;
use crate::report::pages::{decision, plan, sentence, year};
use crate::report::{Line, Room, Theme, Tone, layout, with_labels};
use crate::scenario::Scenario;
use crate::text::{number, printable_path};

use crate::tui::state::{Latest, State};
use crate::tui::workspace::Entry;

/// Below this width, the near-best range is shortened to share a line.
const NARROW: usize = 84;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Detail {
    Hidden,
    /// The first two lines of the headlines, which leaves the frontier ten rows on a small screen.
    TwoLines,
    Headlines,
    /// Also where the money goes.
    Short,
    /// Also the warnings in full.
    Full,
}

/// The rows that the pane takes from the top of `area`: none where it is hidden.
pub(super) fn height(state: &State, area: Rect, detail: Detail) -> u16 {
    // A steady height keeps the chart below from jumping.
    let usual = match detail {
        Detail::Hidden => 0,
        _ if state.is_about_the_year() => 1 + usize::from(text_width(area) < NARROW),
        Detail::TwoLines | Detail::Headlines => 2,
        Detail::Short | Detail::Full => 5,
    };
    contents(state, area, detail).map_or(0, |(_, lines)| {
        (lines.len().max(usual) as u16 + 2).min((area.height / 2).max(4)).min(area.height)
    })
}

pub(super) fn draw(frame: &mut Frame, area: Rect, state: &State, detail: Detail, theme: Theme) {
    let Some((mut border, mut lines)) = contents(state, area, detail) else { return };
    let is_stale = match state.workspace.scenario() {
        Some(scenario) if state.is_about_the_year() => state.answers.year(scenario).is_none(),
        _ => state.is_plan_stale(),
    };
    if is_stale {
        border.top[1] = stale_note(0);
        lines = lines.into_iter().map(|line| line.toned(Tone::Dim)).collect();
    }
    let inner = border.draw(frame, area, padding(area), theme);
    frame.render_widget(theme.paragraph(lines, inner.width), inner);
}

/// A problem shows even where a plan would be hidden.
fn contents(state: &State, area: Rect, detail: Detail) -> Option<(Border, Vec<Line>)> {
    let (mut border, room) = (Border::titled("Plan", false), state.room(text_width(area), None));
    let Some(entry) = state.workspace.current() else {
        return Some((border, vec!["There are no scenarios yet. n makes one.".into()]));
    };
    if state.is_about_the_year() {
        return (detail != Detail::Hidden).then(|| the_year(state, room));
    }
    if state.workspace.scenario().is_some_and(|it| it.parameters.has_team()) {
        border = Border::titled("One month's plan", false);
    }
    if let Some(problem) = problem(state, entry) {
        return Some((border, layout::warning(&room.glyphs.adapt(&problem), room.width)));
    }
    if detail == Detail::Hidden {
        return None;
    }
    let Some(shown) = &state.shown_plan else {
        return Some((border, vec![Line::new("Working out the plan…", Tone::Dim)]));
    };
    let solution = shown.answer.as_ref().as_ref().ok()?;
    let saved = entry.saved.as_ref().filter(|_| entry.is_unsaved());
    let saved = saved.and_then(|saved| Some((saved, state.answers.plan(&saved.parameters)?)));
    let saved =
        saved.as_ref().and_then(|(saved, solved)| Some((*saved, solved.as_ref().as_ref().ok()?)));
    if saved.is_some_and(|(_, saved)| saved.plan != solution.plan) {
        border.top[0].push(" (change from saved)", Tone::Dim);
    }
    border.top[1] = warning_note(state);
    border.bottom[1] = Line::new(plan::NOT_AN_ALLOWANCE, Tone::Dim);
    Some((border, summary(&shown.scenario, solution, saved, detail, room)))
}

fn the_year(state: &State, room: Room) -> (Border, Vec<Line>) {
    let Some(Latest { scenario, answer, .. }) = &state.shown_year else {
        return (Border::titled("The year", false), vec![Line::new("Working it out…", Tone::Dim)]);
    };
    let team = number::engineers(scenario.parameters.current_headcount.unwrap_or(0));
    let mut border = Border::titled(&format!("The year: {team}"), false);
    border.top[1] = warning_note(state);
    let lines = match answer.as_ref() {
        Ok(forecast) => {
            let text = room.glyphs.adapt(&year::in_brief(forecast, &scenario.money()));
            Line::wrapped(&text, Tone::Plain, room.width)
        }
        Err(reason) => layout::warning(&with_labels(&sentence(&reason.to_string())), room.width),
    };
    (border, lines)
}

pub(super) fn warning_note(state: &State) -> Line {
    let warnings = if state.is_about_the_year() {
        state.shown_year.as_ref().map(|it| decision::warnings(&it.scenario, &it.answer))
    } else {
        let shown = state.shown_plan.as_ref();
        shown.map(|it| plan::warnings(&it.scenario, it.answer.as_ref().as_ref().ok()))
    };
    match warnings.map_or(0, |warnings| warnings.len()) {
        0 => Line::default(),
        count => Line::new(format!("! {} ", number::counted(count as u64, "warning")), Tone::Bad)
            .and("(w)", Tone::Accent),
    }
}

fn problem(state: &State, entry: &Entry) -> Option<String> {
    if let Some(shown) = &state.shown_plan {
        let failure = shown.answer.as_ref().as_ref().err()?;
        return Some(format!("No plan: {}.", failure.explain(&shown.scenario.money())));
    }
    let file = entry.file.as_ref().filter(|_| entry.scenario.is_none())?;
    let error = file.scenario.as_ref().err()?;
    Some(format!("{}: {error}. Mend the file, then press R.", printable_path(&file.path)))
}

fn summary(
    scenario: &Scenario,
    solution: &Solution,
    saved: Option<(&Scenario, &Solution)>,
    detail: Detail,
    room: Room,
) -> Vec<Line> {
    let units = &scenario.units(room.unit);
    let [team, risk] = plan::headlines(scenario, solution, saved, room);
    let range = plan::range(scenario, solution, units, room.width).map(Line::from);
    let mut lines = vec![team];
    // A short pane has room for the range or the risk, and the range says more.
    let has_room_for_risk = range.is_none() || detail >= Detail::Short;
    lines.extend(range.into_iter().chain(has_room_for_risk.then_some(risk)));
    lines.extend(plan::today(scenario, solution, units, room.width).map(Line::from));
    if detail == Detail::TwoLines {
        lines.truncate(2);
    }
    if detail >= Detail::Short {
        lines.push(plan::money_bar(&solution.plan.costs, room));
        let mut legend = plan::money_legend(&solution.plan.costs, &scenario.money(), room);
        let is_narrow = room.width < NARROW;
        let near_best = plan::near_best(solution, is_narrow)
            .filter(|_| solution.range().is_none())
            .map(Line::from);
        let beside_legend = near_best.clone().filter(|_| is_narrow);
        let last = legend.pop();
        lines.extend(
            legend.into_iter().chain(Line::flow(last.into_iter().chain(beside_legend), room.width)),
        );
        // Beside the views' figures for today's team, it would read as a second answer.
        let remarks = plan::cap_cost(solution).filter(|_| solution.current.is_none());
        let remarks = remarks.into_iter().map(Line::from);
        lines.extend(Line::flow(remarks.chain(near_best.filter(|_| !is_narrow)), room.width));
    }
    if detail == Detail::Full {
        lines.extend(plan::warnings(scenario, Some(solution)).iter().flat_map(|warning| {
            layout::warning(&with_labels(&warning.message_in(units)), room.width)
        }));
    }
    lines
}
