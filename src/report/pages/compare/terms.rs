//! The vendors' terms and the dated changes in which the scenarios differ.

use strum::VariantArray;

use super::columns::Columns;
use crate::model::{Change, When};
use crate::report::Page;
use crate::report::pages::{letter, terms};

use crate::scenario::{Scenario, Term, show};

/// One row of the table.
pub(super) enum Subject<'a> {
    Term(&'a str, Term),
    /// Every change of this one's kind, vendor and months.
    Changes(&'a Change),
}

impl Subject<'_> {
    pub(super) fn label(&self) -> String {
        let month = |when: When| when.date().map_or(format!("month {when}"), |it| it.in_brief());
        match self {
            Self::Term(name, term) => {
                format!("{} {}", show::vendor_name(name), term.name().trim_start_matches("seat_"))
            }
            Self::Changes(change) => {
                let (subject, from) = (show::change_subject(change), month(change.from));
                match change.until {
                    None => format!("{subject} from {from}"),
                    Some(until) if until == change.from => format!("{subject} in {from}"),
                    Some(until) => format!("{subject} {from} to {}", month(until)),
                }
            }
        }
    }

    pub(super) fn value(&self, scenario: &Scenario) -> String {
        let year = &scenario.parameters.year;
        let values: Vec<String> = match self {
            Self::Term(name, term) => {
                year.vendor(name).iter().map(|it| show::vendor_term(scenario, it, *term)).collect()
            }
            Self::Changes(like) => year
                .changes
                .iter()
                .filter(|it| is_like(it, like))
                .map(|it| show::change_amount(scenario, it))
                .collect(),
        };
        if values.is_empty() { "none".to_owned() } else { values.join(", ") }
    }

    /// By the figures themselves, which may differ in a digit that is not shown.
    pub(super) fn differs(&self, a: &Scenario, b: &Scenario) -> bool {
        let figures = |scenario: &Scenario| -> Vec<f64> {
            let year = &scenario.parameters.year;
            let mut figures: Vec<f64> = match self {
                // A vendor with no fee costs the same as no vendor, so only its share tells them apart.
                Self::Term(name, term) => {
                    let figure = year.vendor(name).and_then(|vendor| term.of(vendor));
                    let is_price = matches!(term, Term::SeatFee | Term::SeatCredit);
                    figure.filter(|it| !is_price || *it > 0.0).into_iter().collect()
                }
                Self::Changes(like) => {
                    year.changes.iter().filter(|it| is_like(it, like)).map(|it| it.amount).collect()
                }
            };
            figures.sort_by(f64::total_cmp);
            figures
        };
        figures(a) != figures(b)
    }
}

fn is_like(a: &Change, b: &Change) -> bool {
    (a.from, a.until, a.kind, &a.vendor) == (b.from, b.until, b.kind, &b.vendor)
}

/// The vendors' terms first, and then the changes by month.
pub(super) fn differing<'a>(columns: &Columns<'a>) -> Vec<Subject<'a>> {
    let years = || columns.all.iter().map(|it| &it.scenario.parameters.year);
    let (mut names, mut changes) = (Vec::<&str>::new(), Vec::<&Change>::new());
    for vendor in years().flat_map(|year| &year.vendors) {
        if !names.iter().any(|name| vendor.is_named(name)) {
            names.push(&vendor.name);
        }
    }
    for change in years().flat_map(|year| &year.changes) {
        if !changes.iter().any(|known| is_like(known, change)) {
            changes.push(change);
        }
    }
    changes.sort_by_key(|change| change.from.index());
    let of_vendor = |name| Term::VARIANTS.iter().map(move |term| Subject::Term(name, *term));
    let all =
        names.into_iter().flat_map(of_vendor).chain(changes.into_iter().map(Subject::Changes));
    let base = &columns.base().scenario;
    all.filter(|subject| columns.all.iter().any(|it| subject.differs(&it.scenario, base))).collect()
}

/// The changes that differ once more, in full and with their notes, as the table may cut its labels.
pub(super) fn spell_out(columns: &Columns, page: &mut Page) {
    let base = &columns.base().scenario;
    for (at, other) in columns.all.iter().enumerate().skip(1) {
        let other = &other.scenario;
        for (verb, changes) in
            [("adds", changes_only_in(other, base)), ("leaves out", changes_only_in(base, other))]
        {
            if !changes.is_empty() {
                page.say(format!("{} {verb}: {}.", letter(at), changes.join("; ")));
            }
        }
    }
}

/// The changes that `scenario` has and `other` lacks, in words.
pub(crate) fn changes_only_in(scenario: &Scenario, other: &Scenario) -> Vec<String> {
    let mut unmatched: Vec<&Change> = other.parameters.year.changes.iter().collect();
    let is_own = |change: &&Change| {
        let twin =
            unmatched.iter().position(|it| is_like(it, change) && it.amount == change.amount);
        twin.map(|at| unmatched.swap_remove(at)).is_none()
    };
    let own = scenario.parameters.year.changes.iter().filter(is_own);
    own.map(|change| terms::with_note(scenario, change, usize::MAX)).collect()
}
