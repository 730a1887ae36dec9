//! The plan in plain words, above the view.

use ratatui::layout::Rect;

use super::{bars, indented};
use crate::plan::Solution;
use crate::report::pages::plan;
use crate::report::{Line, Room, Tone, layout};
use crate::scenario::Scenario;
use crate::text::{number, printable_path};
use crate::tui::screen::{Frame, Panel, inside};
use crate::tui::state::State;
use crate::tui::workers::Lane;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Detail {
    Hidden,
    Headlines,
    /// Also where the money goes.
    Short,
    /// Also the warnings in full.
    Full,
}

/// The pane at the top of `area`, as tall as it needs to be.
pub(super) fn pane(state: &mut State, area: Rect, detail: Detail) -> Option<Panel> {
    let is_stale = follow_plan(state);
    let padding = usize::from(inside(area).0 > 60);
    let room = state.room(inside(area).0 - 2 * padding, None);
    let saved = state
        .workspace
        .current()
        .and_then(|entry| entry.saved.as_ref().filter(|_| entry.is_unsaved()));
    let saved = saved.and_then(|saved| {
        state.plans.want(&saved.parameters, Lane::List, &state.workers);
        state.plans.get(&saved.parameters)
    });
    let saved = saved.as_deref().and_then(|solved| solved.as_ref().ok());

    let mut frame = Frame::titled("Plan", false);
    let say = |text: &str| layout::warning(&room.glyphs.adapt(text), room.width);
    let mut lines = match (&state.last_plan, state.workspace.current()) {
        (Some((_, scenario, solved)), _) => match solved.as_ref() {
            Err(failure) => say(&format!("No plan: {}.", failure.explain(&scenario.money()))),
            Ok(_) if detail == Detail::Hidden => return None,
            Ok(solution) => {
                if saved.is_some_and(|saved| saved.plan != solution.plan) {
                    frame.top[0].push(" (change from saved)", Tone::Dim);
                }
                if !solution.warnings.is_empty() {
                    let count = number::counted(solution.warnings.len() as u64, "warning");
                    frame.top[1] = Line::new(format!("! {count}, "), Tone::Bad)
                        .and("w", Tone::Accent)
                        .and(" reads", Tone::Plain);
                }
                frame.bottom[1] = Line::new(plan::NOT_AN_ALLOWANCE, Tone::Dim);
                summary(scenario, solution, saved, detail, room)
            }
        },
        (None, Some(entry))
            if let Some((file, Err(error))) =
                entry.file.as_ref().map(|file| (file, &file.scenario))
                && entry.scenario.is_none() =>
        {
            say(&format!("{}: {error}. Mend the file, then press R.", printable_path(&file.path)))
        }
        (None, Some(_)) if detail == Detail::Hidden => return None,
        (None, Some(_)) => vec![Line::new("Working out the plan…", Tone::Dim)],
        (None, None) => vec!["There are no scenarios yet. n makes one.".into()],
    };
    if is_stale {
        frame.top[1] = bars::stale_mark(0);
        lines = lines.into_iter().map(|line| line.toned(Tone::Dim)).collect();
    }
    // A steady height keeps the chart below from jumping.
    let usual = [0, 2, 5, 5][detail as usize];
    let height = (lines.len().max(usual) as u16 + 2).min((area.height / 2).max(4)).min(area.height);
    Some(Panel::framed(Rect { height, ..area }, frame, indented(lines, padding)))
}

/// Brings `last_plan` up to date if it can, and says whether it is stale.
fn follow_plan(state: &mut State) -> bool {
    let current =
        state.workspace.current().and_then(|entry| Some((entry.id, entry.scenario.as_ref()?)));
    let Some((id, scenario)) = current else {
        state.last_plan = None;
        return false;
    };
    match {
        state.plans.want(&scenario.parameters, Lane::Plan, &state.workers);
        state.plans.get(&scenario.parameters)
    } {
        Some(solved) => {
            state.last_plan = Some((id, scenario.clone(), solved));
            false
        }
        None => {
            state.last_plan.take_if(|(owner, ..)| *owner != id);
            true
        }
    }
}

fn summary(
    scenario: &Scenario,
    solution: &Solution,
    saved: Option<&Solution>,
    detail: Detail,
    room: Room,
) -> Vec<Line> {
    let mut lines = plan::headlines(scenario, solution, saved, room.width).to_vec();
    if detail >= Detail::Short {
        lines.push(plan::money_bar(&solution.plan.costs, room));
        let mut legend = plan::money_legend(&solution.plan.costs, &scenario.money(), room);
        let is_narrow = room.width < 84;
        let near_best = plan::near_best(solution, is_narrow).map(Line::from);
        let beside_legend = near_best.clone().filter(|_| is_narrow);
        let last = legend.pop();
        lines.extend(
            legend.into_iter().chain(Line::flow(last.into_iter().chain(beside_legend), room.width)),
        );
        let remarks = [plan::today(scenario, solution, room.width), plan::cap_cost(solution)];
        let remarks = remarks.into_iter().flatten().map(Line::from);
        lines.extend(Line::flow(remarks.chain(near_best.filter(|_| !is_narrow)), room.width));
    }
    if detail == Detail::Full {
        lines.extend(
            solution
                .warnings
                .iter()
                .flat_map(|warning| layout::warning(&warning.message, room.width)),
        );
    }
    lines
}
