//! Pages that are only read: the help, the warnings, and what went wrong.

use super::dialog::{Dialog, Flow, Sheet, scroll};
use super::paper_figures::FIGURES;
use crate::report::pages::{decision, plan};
use crate::report::{Block, Line, Page, Room, Tone};
use crate::text::pad_right;
use crate::tui::input::Input;
use crate::tui::state::State;
use crate::tui::views::ViewId;

const GLOSSARY: [(&str, &str); 17] = [
    (
        "e p a m",
        "Beside an input: it is an example's, published, assumed or measured. With no letter it is yours, or a default.",
    ),
    ("◆", "Beside an input of a what-if: one of its own changes. The rest follow its original."),
    ("~", "Before a figure: it is a guess with a range, or a plan that rests on one."),
    (
        "Holds",
        "The year holds when its chance of an overrun is no more than the risk that you allow.",
    ),
    (
        "Available",
        "The year's money for AI: your AI budget, or else the whole budget less salaries.",
    ),
    (
        "Typical",
        "The middle of the years that could happen. The range beside it holds 8 in 10 of them.",
    ),
    ("Cap", "The most that one engineer may spend on AI in a month."),
    (
        "Spread",
        "How unevenly people use AI. It decides what a cap saves, and an import measures it.",
    ),
    ("Baseline", "The forecast that each month's real bill is held against."),
    (
        "Plan",
        "The paper's best team and AI spend for one month. Its spend is an average, not an allowance: a cap at the average would block about 40% of demand.",
    ),
    ("MTok", "A million tokens."),
    ("Output", "An index of what the team gets done. Only its changes mean anything."),
    ("Risk buffer", "Money held back for months of heavy use."),
    ("Skew tax", "More money held back, because a few people's months are enormous."),
    ("Satiation", "The use at which reviewing AI output costs all that more of it gives."),
    ("Optimum", "The best team if engineers came in fractions. The plan is the best whole one."),
    (
        "Frontier",
        "The teams that just fit the budget at the allowed risk. Over the year, each hire forces a tighter cap. In the paper's month, the best is where a curve of equal output touches it.",
    ),
];

/// A heading of the help screen, and each key under it with what it does.
pub(in crate::tui) type KeyGroup = (&'static str, Vec<(String, &'static str)>);

pub(in crate::tui) enum Reader {
    Help(Vec<KeyGroup>),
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
    fn handle_input(&mut self, input: &Input, state: &mut State) -> Flow {
        if matches!(self, Self::Help(_))
            && let Some(figure) = FIGURES.iter().find(|it| *input == Input::Char(it.key))
        {
            figure.open(state);
            return Flow::Close;
        }
        if scroll(input, state) { Flow::Stay } else { Flow::Close }
    }

    fn sheet(&self, state: &State, room: Room) -> Sheet {
        let page = match self {
            Self::Help(groups) => help(groups, room),
            Self::Warnings => warnings(state),
            Self::Problem(page) => page.clone(),
        };
        let mut keys = vec![("↑↓", "scroll"), ("Esc", "close")];
        if matches!(self, Self::Help(_)) {
            keys.insert(1, ("1-4", "open a figure of the paper"));
        }
        Sheet { page, keys, ..Sheet::default() }
    }
}

fn help(groups: &[KeyGroup], room: Room) -> Page {
    let mut page = Page::titled("Help");
    page.say("Change a value on the left, and the answers follow. No file changes until you save.");
    let figures = FIGURES.iter().map(|it| (it.key.to_string(), it.title)).collect();
    let figures = ("The paper's figures: press one now", figures);
    // Second, which is still on the first screen.
    for (heading, keys) in groups.iter().take(1).chain([&figures]).chain(groups.iter().skip(1)) {
        page.heading(*heading);
        let lines = keys.iter().flat_map(|(label, help)| defined(label, help, room));
        page.blocks.push(Block::Picture(lines.collect()));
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

fn warnings(state: &State) -> Page {
    let mut page = Page::titled("About this plan");
    let Some(scenario) = state.workspace.scenario() else { return page };
    if state.is_about_the_year() {
        page = Page::titled("About this year");
        match state.answers.year(scenario).map(|year| decision::warnings(scenario, &year)) {
            None => page.aside("Working out the year…"),
            Some(warnings) if warnings.is_empty() => page.say("There are no warnings."),
            Some(warnings) => warnings.into_iter().for_each(|it| page.warn(it.message)),
        }
        if !matches!(state.views.active, ViewId::Output | ViewId::Risk | ViewId::Details) {
            return page;
        }
        page.heading("About one month's plan");
    }
    match state.answers.plan(&scenario.parameters).as_deref() {
        None => page.aside("Working out the plan…"),
        Some(Err(failure)) => {
            page.warn(format!("No plan: {}.", failure.explain(&scenario.money())))
        }
        Some(Ok(solution)) => {
            let units = &scenario.units(state.unit);
            plan::warn(scenario, solution, units, &mut page);
            if page.blocks.is_empty() {
                page.say("There are no warnings.");
            }
            page.heading("In words");
            plan::in_words(scenario, solution, units)
                .into_iter()
                .chain(plan::defaults(scenario))
                .for_each(|line| page.say(line));
        }
    }
    page
}
