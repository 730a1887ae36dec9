//! Tests each row against `--where`.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::export::Export;
use super::people::{People, Who};
use super::records::{Records, is_service_account};
use super::services::person_name;
use crate::usage::error::Fault;
use crate::usage::formats::row::{Row, normalized, text};
use crate::usage::layouts::columns::Columns;
use crate::usage::layouts::conditions::{Place, is_team, is_vendor};
use crate::usage::layouts::layout::is_named;
use crate::usage::options::Condition;
use crate::usage::vendor::OTHER;

/// A column of ids has a new value on every row, so answers cannot be kept for ever.
const MOST_ANSWERS: usize = 1 << 14;

/// The answers for cells already met, so that a row costs one look-up and no allocation.
pub(super) type Answers = HashMap<Box<[u8]>, bool>;

pub(super) fn remembered(
    answers: &mut Answers,
    cell: &[u8],
    work_out: impl FnOnce() -> bool,
) -> bool {
    if let Some(&answer) = answers.get(cell) {
        return answer;
    }
    if answers.len() == MOST_ANSWERS {
        answers.clear();
    }
    *answers.entry(cell.into()).or_insert(work_out())
}

/// How the conditions fared in one file. Each is known by its place among the flags.
#[derive(Default)]
pub(crate) struct Choice {
    /// The conditions that the file had something to test against.
    pub(crate) tested: BTreeSet<usize>,
    /// Those that some row met.
    pub(crate) met: BTreeSet<usize>,
    /// The file's columns, for a message.
    pub(crate) names: Vec<String>,
    /// The rows of a cloud bill that were chosen though their service is not known as AI.
    pub(crate) other_services: u64,
}

pub(super) struct Chooser {
    tests: Vec<Test>,
    /// The people on rows that were not chosen, who must stay out of the export's own list.
    pub(super) others: People,
    saw_other_vendor: bool,
    saw_wanted_vendor: bool,
}

struct Test {
    value: String,
    is_team: bool,
    /// The first test of the same column. One of a column's tests must hold.
    group: usize,
    /// In the first test of a group: whether the latest row met the group.
    holds: bool,
    has_column: bool,
    lacks_column: bool,
    is_tested: bool,
    is_met: bool,
    by_cell: Answers,
    by_person: Answers,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Chosen,
    Unwanted,
    OtherVendor,
}

fn bit(condition: usize) -> u64 {
    1 << condition.min(63)
}

impl Chooser {
    pub(super) fn new(conditions: &[Condition]) -> Self {
        let test = |(at, condition): (usize, &Condition)| Test {
            value: normalized(&condition.value),
            is_team: is_team(condition),
            group: conditions
                .iter()
                .position(|it| is_named(&it.column, &condition.column))
                .unwrap_or(at),
            holds: false,
            has_column: false,
            lacks_column: false,
            is_tested: false,
            is_met: false,
            by_cell: Answers::default(),
            by_person: Answers::default(),
        };
        Self {
            tests: conditions.iter().enumerate().map(test).collect(),
            others: People::default(),
            saw_other_vendor: false,
            saw_wanted_vendor: false,
        }
    }

    /// The conditions whose field only some JSON records have. In the others it is blank.
    pub(super) fn patchy_conditions(&self) -> u64 {
        let patchy =
            self.tests.iter().enumerate().filter(|(_, it)| it.has_column && it.lacks_column);
        patchy.fold(0, |bits, (at, _)| bits | bit(at))
    }
}

impl Test {
    fn matches(&mut self, cell: &[u8]) -> bool {
        remembered(&mut self.by_cell, cell, || normalized(&text(cell)) == self.value)
    }
}

impl Records<'_> {
    pub(super) fn verdict(&mut self, columns: &Columns, row: &Row) -> Verdict {
        if self.export.choice.names.is_empty() && columns.has_amounts() {
            self.export.choice.names = columns.names.clone();
        }
        self.chooser.tests.iter_mut().for_each(|test| test.holds = false);
        for (at, &place) in columns.conditions.iter().enumerate() {
            let answer = self.test(at, place, columns, row);
            let test = &mut self.chooser.tests[at];
            test.is_tested |= answer.is_some();
            test.is_met |= answer == Some(true);
            let group = test.group;
            self.chooser.tests[group].holds |= answer.unwrap_or(true);
        }
        let mut verdict = Verdict::Chosen;
        for (test, &place) in self.chooser.tests.iter().zip(&columns.conditions) {
            let holds = self.chooser.tests[test.group].holds;
            if place == Place::Vendor && !holds {
                self.chooser.saw_other_vendor = true;
                return Verdict::OtherVendor;
            }
            self.chooser.saw_wanted_vendor |= place == Place::Vendor && test.is_met;
            if !holds {
                verdict = Verdict::Unwanted;
            }
        }
        verdict
    }

    /// `None` where the row has nothing to test the condition against.
    fn test(&mut self, at: usize, place: Place, columns: &Columns, row: &Row) -> Option<bool> {
        let test = &mut self.chooser.tests[at];
        match place {
            Place::Header { holds } => Some(holds),
            Place::Column(column) => {
                test.has_column = true;
                Some(test.matches(row.cell(column)))
            }
            // A JSON record of a day without usage does not show whose it is.
            Place::Vendor if columns.is_plain() && !columns.has_amounts() => None,
            Place::Vendor => {
                let name =
                    columns.vendor.map_or(columns.layout.vendor.as_bytes(), |it| row.cell(it));
                Some(test.matches(if name.is_empty() { OTHER.as_bytes() } else { name }))
            }
            Place::Missing if self.context.findings.patchy_conditions & bit(at) != 0 => {
                Some(test.value.is_empty())
            }
            Place::Missing => {
                test.lacks_column = true;
                if test.is_team { self.is_in_team(at, columns, row) } else { None }
            }
        }
    }

    /// Asks the people file. `None` without one that has teams.
    fn is_in_team(&mut self, at: usize, columns: &Columns, row: &Row) -> Option<bool> {
        let directory = self.context.directory;
        directory.team("")?;
        let mut names = columns.person.iter().map(|&column| person_name(row.cell(column)));
        let others = &mut self.chooser.others;
        let name = if columns.person.is_empty() && !columns.layout.is_for_a_team {
            // One person's file, such as ccusage's, goes by the file's name.
            Some(self.context.stem.as_bytes())
        } else {
            names.find(|name| others.identify(name, directory) != Who::Blank)
        };
        let Some(name) = name.filter(|_| !is_service_account(columns, row)) else {
            return Some(false);
        };
        let test = &mut self.chooser.tests[at];
        Some(remembered(&mut test.by_person, name, || {
            let team = directory.team(&normalized(&text(name)));
            team.is_some_and(|team| normalized(team) == test.value)
        }))
    }

    /// Whether `vendor=` leaves out the whole file.
    pub(super) fn is_other_vendors_file(&self) -> bool {
        self.chooser.saw_other_vendor && !self.chooser.saw_wanted_vendor
    }

    /// What is left of another vendor's file: only that the flags fitted it.
    pub(super) fn into_blank_export(self) -> Export {
        let conditions = self.context.options.conditions.iter().enumerate();
        let tested = conditions.filter(|(_, it)| is_vendor(it)).map(|(at, _)| at).collect();
        let choice = Choice { tested, ..Choice::default() };
        Export { flagged: self.export.flagged, choice, ..Export::default() }
    }

    pub(super) fn finish_choice(&mut self) -> Result<(), Fault> {
        for (at, test) in self.chooser.tests.iter().enumerate() {
            if test.is_team && !test.is_tested && self.export.rows > 0 {
                return Err(Fault::new(
                    "it has no team column for --where to look in. Give --people FILE, a table \
                     with a row for each person and a team column",
                ));
            }
            self.export.choice.tested.extend(test.is_tested.then_some(at));
            self.export.choice.met.extend(test.is_met.then_some(at));
        }
        Ok(())
    }
}
