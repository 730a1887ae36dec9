//! Pages that are only read: the help, the warnings, and what went wrong.

use super::{Dialog, Flow, Sheet, scroll};
use crate::report::pages::plan;
use crate::report::{Block, Line, Page, Room, Tone};
use crate::text::pad_right;
use crate::tui::app::App;
use crate::tui::keys::{BINDINGS, Input};
use crate::tui::workers::Lane;

const GLOSSARY: [(&str, &str); 7] = [
    (
        "MTok",
        "A million tokens. The plan's MTok are an average per engineer and month, not an allowance: a cap at the average would block about 40% of demand.",
    ),
    ("Output", "An index of what the team gets done. Only its changes mean anything."),
    ("Risk buffer", "Money held back for months of heavy use."),
    ("Skew tax", "More money held back, because a few people's months are enormous."),
    ("Satiation", "The use at which reviewing AI output costs all that more of it gives."),
    ("Optimum", "The best team if engineers came in fractions. The plan is the best whole one."),
    (
        "Frontier",
        "The teams that just fit the budget at the allowed risk. The best is where a curve of equal output touches it.",
    ),
];

pub(in crate::tui) enum Reader {
    Help,
    Warnings,
    Problem(Page),
}

impl Reader {
    pub(in crate::tui) fn problem(title: &str, problem: &str, comfort: &str) -> Self {
        let mut page = Page::titled(title);
        page.warn(problem);
        page.say(comfort);
        Self::Problem(page)
    }
}

impl Dialog for Reader {
    fn take(&mut self, input: &Input, app: &mut App) -> Flow {
        if scroll(input, app) { Flow::Stay } else { Flow::Close }
    }

    fn sheet(&self, app: &mut App, room: Room) -> Sheet {
        let page = match self {
            Self::Help => help(room),
            Self::Warnings => warnings(app),
            Self::Problem(page) => page.clone(),
        };
        Sheet { page, keys: vec![("↑↓", "scroll"), ("Esc", "close")], ..Sheet::default() }
    }
}

fn help(room: Room) -> Page {
    let mut page = Page::titled("Help");
    page.say("Change a value on the left, and the plan and the view follow. No file changes until you save.");
    for group in BINDINGS.chunk_by(|a, b| a.group == b.group) {
        page.heading(group[0].group);
        let rows = group.iter().filter(|binding| !binding.help.is_empty());
        page.blocks.push(Block::Picture(
            rows.flat_map(|binding| defined(binding.label, binding.help, room)).collect(),
        ));
    }
    page.heading("Words");
    page.blocks.push(Block::Picture(
        GLOSSARY.iter().flat_map(|(word, meaning)| defined(word, meaning, room)).collect(),
    ));
    page
}

fn defined(term: &str, meaning: &str, room: Room) -> Vec<Line> {
    const TERM_WIDTH: usize = 13;
    let lines = Line::wrapped(meaning, Tone::Plain, room.width.saturating_sub(TERM_WIDTH))
        .into_iter()
        .enumerate();
    lines
        .map(|(at, line)| {
            Line::new(pad_right(if at == 0 { term } else { "" }, TERM_WIDTH), Tone::Accent)
                .then(line)
        })
        .collect()
}

fn warnings(app: &mut App) -> Page {
    let mut page = Page::titled("About this plan");
    let Some(scenario) = app.workspace.scenario() else { return page };
    match app.plans.of(&scenario.parameters, Lane::Plan, &app.workers).as_deref() {
        None => page.aside("Working out the plan…"),
        Some(Err(failure)) => {
            page.warn(format!("No plan: {}.", failure.explain(&scenario.money())))
        }
        Some(Ok(solution)) => {
            solution.warnings.iter().for_each(|warning| page.warn(&warning.message));
            if solution.warnings.is_empty() {
                page.say("There are no warnings.");
            }
            page.heading("In words");
            plan::in_words(scenario, solution)
                .into_iter()
                .chain(plan::defaults(scenario))
                .for_each(|line| page.say(line));
        }
    }
    page
}
