//! A scenario's dated changes and its vendors' terms: in full, and cut down for a page that is full.

use strum::VariantArray;

use crate::model::{Change, Origin, Parameters, SHARE_ROUNDING, Vendor};
use crate::report::{Page, Table, Tone};
use crate::scenario::{Scenario, Term, show};
use crate::text::{fit, printable, width};

/// What the brief's first sheet can spare, in characters: for the changes, and for the vendors.
const ROOM_FOR_CHANGES: usize = 640;
const ROOM_FOR_VENDORS: usize = 260;
/// There, notes are cut to the first of these lengths at which every change fits.
const NOTE_LENGTHS: [usize; 3] = [160, 60, 32];

pub(super) fn has_credit(p: &Parameters) -> bool {
    p.year.seat_credit > 0.0 || p.year.vendors.iter().any(|vendor| vendor.seat_credit > 0.0)
}

/// The change, with its note in at most `note_length` characters.
pub(super) fn with_note(scenario: &Scenario, change: &Change, note_length: usize) -> String {
    let note = fit(printable(&change.note).trim(), note_length);
    let assumed = if change.origin == Origin::Assumed { ", assumed" } else { "" };
    let line = show::change(scenario, change) + assumed;
    if note.is_empty() { line } else { format!("{line} ({note})") }
}

fn in_order(scenario: &Scenario) -> Vec<&Change> {
    let mut changes: Vec<&Change> = scenario.parameters.year.changes.iter().collect();
    changes.sort_by_key(|change| change.from.index());
    changes
}

pub(super) fn list_changes(scenario: &Scenario, page: &mut Page) {
    let changes = in_order(scenario);
    if !changes.is_empty() {
        page.heading("Dated changes");
    }
    changes.into_iter().for_each(|change| page.item(with_note(scenario, change, usize::MAX)));
}

/// The listed vendors, and then the use that none of them holds, on the scenario's own terms.
fn vendors_and_rest(p: &Parameters) -> Vec<Vendor> {
    let (share, seat_fee, seat_credit) = (p.unlisted_share(), p.seat_fee, p.year.seat_credit);
    let rest = Vendor { share, seat_fee, seat_credit, ..Vendor::new("All other use") };
    let counts = !p.year.vendors.is_empty() && (share > SHARE_ROUNDING || seat_fee > 0.0);
    p.year.vendors.iter().cloned().chain(counts.then_some(rest)).collect()
}

pub(super) fn list_vendors(scenario: &Scenario, page: &mut Page) {
    let vendors = vendors_and_rest(&scenario.parameters);
    if vendors.is_empty() {
        return;
    }
    let mut table = Table::new(["<Vendor", "Share of use", "Seats", "Seat fee", "Seat credit"]);
    for vendor in &vendors {
        let terms = Term::VARIANTS.iter().map(|term| show::vendor_term(scenario, vendor, *term));
        table.row([show::vendor_name(&vendor.name)].into_iter().chain(terms));
    }
    page.heading("Vendors, today");
    page.table(table);
}

/// A paragraph for the changes and one for the vendors, each of a bounded length.
pub(super) fn summarise(scenario: &Scenario, page: &mut Page) {
    let (mut changes, today) = (in_order(scenario), scenario.parameters.year.today());
    // What is still to come is the last to be left out.
    changes.sort_by_key(|change| change.from.index() <= today);
    let cut_to = |length| changes.iter().map(|it| with_note(scenario, it, length)).collect();
    let [long, medium, short]: [Vec<String>; 3] = NOTE_LENGTHS.map(cut_to);
    let fits = |items: &Vec<String>| count_within(items, ROOM_FOR_CHANGES) == items.len();
    let changes = [long, medium].into_iter().find(fits).unwrap_or(short);
    let vendors = vendors_and_rest(&scenario.parameters);
    let vendors = vendors.iter().map(|vendor| in_words(scenario, vendor)).collect();
    for (title, mut items, room) in
        [("Dated changes", changes, ROOM_FOR_CHANGES), ("Vendors", vendors, ROOM_FOR_VENDORS)]
    {
        let left_out = items.split_off(count_within(&items, room)).len();
        items.extend((left_out > 0).then(|| format!("and {left_out} more in the whole brief")));
        if !items.is_empty() {
            page.topic(format!("{title}:"), Tone::Strong, items.join("; ") + ".");
        }
    }
}

fn count_within(items: &[String], room: usize) -> usize {
    let mut used = 0;
    let fits = |item: &&String| {
        used += width(item) + "; ".len();
        used <= room
    };
    items.iter().take_while(fits).count()
}

/// `Copilot, 12% of use, 80 seats, $39 a seat, $39 of credit each`.
fn in_words(scenario: &Scenario, vendor: &Vendor) -> String {
    let term =
        |term: Term, words: &str| format!("{} {words}", show::vendor_term(scenario, vendor, term));
    let parts = [
        Some(show::vendor_name(&vendor.name)),
        Some(term(Term::Share, "of use")),
        vendor.seats.map(|_| term(Term::Seats, "seats")),
        (vendor.seat_fee > 0.0).then(|| term(Term::SeatFee, "a seat")),
        (vendor.seat_credit > 0.0).then(|| term(Term::SeatCredit, "of credit each")),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
