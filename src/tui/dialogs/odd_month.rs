//! The question about a latest month that lies far from the trend.

use super::choice::answer_line;
use super::dialog::{Dialog, Flow, Sheet, scroll};
use super::import::Import;
use crate::calendar::YearMonth;
use crate::calibrate::answer_odd_month;
use crate::model::Origin;
use crate::report::{Block, Line, Page, Room, Tone};
use crate::scenario::Scenario;
use crate::text::number;
use crate::tui::input::Input;
use crate::tui::monthly::Step;
use crate::tui::state::State;
use crate::usage::OddMonth;
use crate::warning::{Caution, ScenarioCaution};

#[derive(Clone, Copy)]
pub(super) enum Answer {
    Was(OddMonth),
    /// The exports are whole only until this month.
    CutShort(YearMonth),
    NotNow,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Odd {
    month: YearMonth,
    gap: f64,
    may_be_cut_short: bool,
}

impl Odd {
    /// `can_read` is whether the exports could be read again, without that month.
    pub(super) fn of(scenario: &Scenario, can_read: bool) -> Option<Self> {
        scenario.warnings().into_iter().find_map(|warning| {
            let Caution::Scenario(ScenarioCaution::OddMonth { month, gap }) = warning.cause else {
                return None;
            };
            let is_imported = scenario
                .parameters
                .year
                .actuals
                .get(&month)
                .is_none_or(|it| it.origin != Origin::Typed);
            Some(Self { month, gap, may_be_cut_short: can_read && is_imported && gap < 0.0 })
        })
    }

    fn answers(&self) -> Vec<(char, &'static str, Answer)> {
        let cut_short = (
            'c',
            "A download cut short: leave the month out",
            Answer::CutShort(self.month.plus(-1)),
        );
        let mut answers = vec![
            ('o', "A one-off: the year goes on from the trend", Answer::Was(OddMonth::OneOff)),
            ('l', "Lasting: the year goes on from this month", Answer::Was(OddMonth::Lasting)),
        ];
        answers.extend(self.may_be_cut_short.then_some(cut_short));
        answers.push(('n', "Not now: the year's range holds both", Answer::NotNow));
        answers
    }

    pub(super) fn answer(&self, input: &Input) -> Option<Answer> {
        self.answers().into_iter().find(|(key, ..)| *input == Input::Char(*key)).map(|it| it.2)
    }

    pub(super) fn sheet(&self, room: Room, escape: &'static str) -> Sheet {
        let question = format!(
            "{} is {}% {} the trend. What was it?",
            self.month.in_words(),
            number::whole(100.0 * self.gap.abs()),
            if self.gap > 0.0 { "above" } else { "below" }
        );
        let mut page = Page::titled("An odd month");
        let lines = self.answers().into_iter().map(|(key, words, _)| answer_line(key, words));
        page.blocks.push(Block::Picture(lines.collect()));
        let head = Line::wrapped(&room.glyphs.adapt(&question), Tone::Strong, room.width);
        Sheet { head, page, keys: vec![("Esc", escape)] }
    }
}

struct Question {
    odd: Odd,
    news: Vec<String>,
}

/// Asks about the selected scenario's odd month, with the `news` of the edit that made it odd.
pub(in crate::tui) fn ask_odd_month(state: &mut State, news: Vec<String>) -> Flow {
    match state.workspace.scenario().and_then(|it| Odd::of(it, Step::Refresh.is_due(it))) {
        Some(odd) => Flow::open(Question { odd, news }),
        None => {
            state.say("No odd month waits for an answer. C lists those that have one.");
            Flow::Close
        }
    }
}

impl Dialog for Question {
    fn handle_input(&mut self, input: &Input, state: &mut State) -> Flow {
        let Some(mut scenario) = state.workspace.scenario().cloned() else { return Flow::Close };
        let month = self.odd.month.in_words();
        match self.odd.answer(input).or((*input == Input::Esc).then_some(Answer::NotNow)) {
            Some(Answer::Was(answer)) => {
                answer_odd_month(&mut scenario.parameters.year, answer);
                state.workspace.edit(format!("the answer for {month}"), scenario);
                let kind = if answer == OddMonth::OneOff { "a one-off" } else { "a lasting step" };
                state.say(format!("{month} is taken as {kind}. u undoes it, and s saves it."));
            }
            Some(Answer::CutShort(until)) => {
                return Flow::open(Import::refreshing(state, scenario, Some(until)));
            }
            Some(Answer::NotNow) => {
                state.say(format!("{month} stays open. o in the Year view answers it."))
            }
            None => {
                scroll(input, state);
                return Flow::Stay;
            }
        }
        Flow::Close
    }

    fn sheet(&self, _: &State, room: Room) -> Sheet {
        let mut sheet = self.odd.sheet(room, "not now");
        self.news.iter().for_each(|paragraph| sheet.page.aside(paragraph));
        sheet
    }
}
