//! A brief for a meeting. Its first sheet stands alone, and the working comes last.

use super::compare::{self, Compared};
use super::sources::used;
use super::{advice, details, first_sheet, frontier, hiring, letter, plan, risk, terms, year};
use crate::analysis::Progress;
use crate::analysis::advice::Advice;
use crate::analysis::forecast::hiring::Hiring;
use crate::analysis::overrun::{OverrunStudy, Subject};
use crate::report::{Block, Glyphs, Page, Room, Table};
use crate::scenario::{Scenario, show};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Length {
    OnePage,
    Whole,
}

const ONE_MONTH: &str = "This is the paper's question: how to split one month's budget between people and AI. It leaves out growth and dated changes, so its team and its risk are not the year's.";
const CREDIT: &str = "Made with headspend, from the model in Montes de Oca, \"Joint Optimization of Human Headcount and Stochastic AI Resource Capacity\".";

/// The first of `all` is the subject, and the others are held against it.
pub(crate) fn page(
    all: &[Compared],
    length: Length,
    room: Room,
    progress: Progress,
) -> Option<Page> {
    let subject @ Compared { scenario, .. } = all.first()?;
    let p = &scenario.parameters;
    let hires = if Hiring::applies(p) { Hiring::of(scenario, progress)?.ok() } else { None };
    let is_advised = length == Length::Whole || !p.has_team();
    let advised = if is_advised { advice_for(subject, progress)? } else { None };
    let mut brief = match p.has_team() {
        true => first_sheet::of_a_team(all, hires.as_ref(), room),
        false => first_sheet::of_a_plan(all, advised.as_ref(), room),
    };
    if length == Length::Whole {
        brief.blocks.push(Block::NewSheet);
        side_by_side(all, room, progress, &mut brief)?;
        if p.has_team() {
            the_year(subject, hires.as_ref(), &mut brief);
            brief.blocks.push(Block::NewSheet);
            brief.heading("Appendix: one month's plan");
            brief.aside(ONE_MONTH);
            first_sheet::month_in_words(subject, advised.as_ref(), room, &mut brief);
        }
        the_month(subject, advised.as_ref(), room, progress, &mut brief)?;
        brief.blocks.push(Block::NewSheet);
        appendix(all, room, &mut brief);
        brief.aside(CREDIT);
    }
    brief.use_labels_in_warnings();
    Some(brief)
}

fn side_by_side(all: &[Compared], room: Room, progress: Progress, brief: &mut Page) -> Option<()> {
    if all.len() > 1 {
        brief.section(compare::page(all, compare::Options::default(), room));
    }
    let plans = all.iter().enumerate().skip(1).filter(|(_, it)| !it.scenario.parameters.has_team());
    for (at, other @ Compared { scenario, .. }) in plans {
        if let Some(advised) = advice_for(other, progress)? {
            let verdict = advice::verdict(scenario, &advised, &scenario.units(room.unit));
            brief.item(format!("{}, {}: {verdict}", letter(at), scenario.title()));
        }
    }
    Some(())
}

fn the_year(subject: &Compared, hires: Option<&Hiring>, brief: &mut Page) {
    let scenario = &subject.scenario;
    if let Some(forecast) = subject.forecast() {
        brief.heading("The year, month by month");
        brief.table(year::months_table(scenario, forecast));
        year::remarks(scenario, forecast).into_iter().for_each(|it| brief.say(it));
    }
    if let Some(hires) = hires {
        let mut section = hiring::page(scenario, hires, None);
        // The scenario's own warnings need saying only once.
        let is_said = |text: &String| {
            brief.blocks.iter().any(|it| matches!(it, Block::Warning(said) if said == text))
        };
        section.blocks.retain(|it| !matches!(it, Block::Warning(text) if is_said(text)));
        brief.section(section);
    }
}

fn the_month(
    subject: &Compared,
    advised: Option<&Advice>,
    room: Room,
    progress: Progress,
    brief: &mut Page,
) -> Option<()> {
    let Compared { scenario, solution, frontier, .. } = subject;
    let (p, units) = (&scenario.parameters, &scenario.units(room.unit));
    let planned = solution.as_ref().ok().map(|solution| Subject::plan(&solution.plan));
    if let Some(subject) = Subject::today(p).or(planned) {
        risk::caps(scenario, &OverrunStudy::of(p, subject, progress)?, None, brief);
    }
    if let Some((solution, study)) = solution.as_ref().ok().zip(frontier.as_ref()) {
        brief.section(frontier::page(scenario, solution, study, None, room));
        if let Some(advised) = advised {
            brief.heading("What each level of spend could lose");
            advice::chart(solution, advised, units, brief);
            advised.warnings.iter().for_each(|warning| brief.warn(warning.message_in(units)));
        }
    }
    Some(())
}

/// Gives `None` if the work was cancelled.
fn advice_for(it: &Compared, progress: Progress) -> Option<Option<Advice>> {
    match &it.solution {
        Ok(solution) => Some(Advice::of(&it.scenario.parameters, solution, progress)?.ok()),
        Err(_) => Some(None),
    }
}

fn appendix(all: &[Compared], room: Room, brief: &mut Page) {
    for Compared { scenario, solution, .. } in all {
        brief.heading(format!(
            "Appendix: the inputs of {}, and its plan for one month",
            scenario.title()
        ));
        if let Ok(solution) = solution {
            let blocks = plan::page(scenario, solution, room).blocks.into_iter();
            // The bar of money says nothing that its table does not.
            brief.blocks.extend(blocks.filter(|block| !matches!(block, Block::Picture(_))));
        }
        brief.table(inputs(scenario, room));
        terms::list_changes(scenario, brief);
        terms::list_vendors(scenario, brief);
    }
    if let [Compared { scenario, solution: Ok(solution), .. }, ..] = all {
        let mut working = details::working(scenario, solution, &scenario.units(room.unit));
        if room.glyphs == Glyphs::Ascii {
            // Only here, so that the user's own words keep their letters.
            working.make_ascii();
        }
        brief.heading("Appendix: the working");
        brief.say(details::ASSUMPTIONS);
        brief.blocks.extend(working.blocks);
    }
}

fn inputs(scenario: &Scenario, room: Room) -> Table {
    let units = &scenario.units(room.unit);
    let mut table = Table::new(["<Input", "<Key", "Value", "<Range", "<Source"]);
    for key in used(scenario) {
        let range = show::range(scenario, key, units).unwrap_or_default();
        let value = show::input(scenario, key, units);
        table.row([
            show::label(scenario, key, units),
            key.name(),
            &value,
            &range,
            scenario.origin(key).name(),
        ]);
    }
    table
}
