//! A brief for a meeting: each scenario's plan, charts and working, and their comparison.

use super::compare::{self, Compared};
use super::{details, frontier, output, plan, risk, sensitivity};
use crate::analysis::frontier::FrontierStudy;
use crate::analysis::overrun::{OverrunStudy, Subject};
use crate::analysis::sensitivity::{Rank, Sensitivity};
use crate::analysis::teams::{TeamsStudy, lean_and_large};
use crate::analysis::{Measure, Watch};
use crate::plan::Solution;
use crate::report::{Glyphs, Page, Room, Table};
use crate::scenario::{Key, Scenario};

pub(crate) fn page(all: &[Compared], room: Room, watch: Watch) -> Option<Page> {
    let titles: Vec<String> = all.iter().map(|it| it.scenario.title()).collect();
    let mut brief = Page::titled(format!("Engineers and AI tokens: {}", titles.join(", ")));
    if all.len() > 1 {
        brief.section(compare::page(all, 0, room));
    }
    for Compared { scenario, solution, frontier, .. } in all {
        match solution.as_ref().ok().zip(frontier.as_ref()) {
            Some((solution, frontier)) => sections(scenario, solution, frontier, room, watch)?
                .into_iter()
                .for_each(|page| brief.section(page)),
            None => {
                brief.heading(scenario.title());
                brief.say("This scenario has no plan.");
            }
        }
    }
    brief.aside("Made with headspend, from the model in Montes de Oca, \"Joint Optimization of Human Headcount and Stochastic AI Resource Capacity\".");
    Some(brief)
}

fn sections(
    scenario: &Scenario,
    solution: &Solution,
    study: &FrontierStudy,
    room: Room,
    watch: Watch,
) -> Option<Vec<Page>> {
    let p = &scenario.parameters;
    let teams = TeamsStudy::of(p, solution, &lean_and_large(p, solution), watch)?;
    let effects = Sensitivity::of(p, &solution.plan, 0.1, watch)?;
    let overrun = OverrunStudy::of(p, Subject::plan(&solution.plan), watch)?;
    let (mut inputs, mut working) =
        (inputs(scenario, room), details::working(scenario, solution, &scenario.units(room.unit)));
    if room.glyphs == Glyphs::Ascii {
        // Only here, so that the user's own words keep their letters.
        working.make_ascii();
    }
    inputs.blocks.extend(working.blocks);
    Some(vec![
        plan::page(scenario, solution, room),
        frontier::page(scenario, solution, study, None, room),
        output::page(scenario, solution, &teams, None, room),
        risk::page(scenario, &overrun, None, room),
        sensitivity::page(scenario, &effects, Rank::Effect(Measure::Headcount), None, room),
        inputs,
    ])
}

fn inputs(scenario: &Scenario, room: Room) -> Page {
    let units = &scenario.units(room.unit);
    let mut table = Table::new(["<Input", "<Key", "Value", "<Range", "<Source"]);
    let is_used = |key: &Key| {
        key.value(&scenario.parameters).is_set() && key.idle_reason(&scenario.parameters).is_none()
    };
    for key in Key::on_screen().filter(is_used) {
        let range = scenario.show_range(key, units).unwrap_or_default();
        table.row([
            scenario.label(key, units),
            key.name(),
            &scenario.show_in(key, units),
            &range,
            scenario.source(key),
        ]);
    }
    let mut page = Page::titled("Inputs");
    page.table(table);
    page.say(details::ASSUMPTIONS);
    page
}
