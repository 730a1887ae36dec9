//! A vendor's terms as inputs: their words, and the edits to them.

use strum::VariantArray;

use super::selection::VendorTerm;
use super::state::State;
use crate::model::Vendor;
use crate::report::pages::sentence;
use crate::scenario::{Scenario, Style, Term};
use crate::text::{fit, printable};

/// Short enough to leave room for the rest of a sentence.
pub(super) fn vendor_label(name: &str) -> String {
    fit(&printable(name), 24)
}

impl VendorTerm {
    pub(super) fn all_of(vendor: &Vendor) -> impl Iterator<Item = Self> {
        Term::VARIANTS.iter().map(|term| Self { vendor: vendor.name.clone(), term: *term })
    }

    /// Under its vendor's heading.
    pub(super) fn label(&self) -> &'static str {
        match self.term {
            Term::Share => "Share of use",
            Term::Seats => "Seats",
            Term::SeatFee => "Seat fee",
            Term::SeatCredit => "Seat credit",
        }
    }

    /// `Copilot seat fee`.
    pub(super) fn full_label(&self) -> String {
        format!("{} {}", vendor_label(&self.vendor), self.label().to_lowercase())
    }

    pub(super) fn help(&self) -> String {
        let name = vendor_label(&self.vendor);
        match self.term {
            Term::Share => format!("The part of today's use that goes to {name}."),
            Term::Seats => format!("Seats paid for at {name} today. They grow with the team."),
            Term::SeatFee => format!("What {name} charges for each seat, before any use."),
            Term::SeatCredit => format!("The use that each {name} seat includes. It is pooled."),
        }
    }

    /// What can be typed for it.
    pub(super) fn hint(&self) -> &'static str {
        match self.term {
            Term::Share => "a percentage, or none to remove the vendor",
            Term::Seats => "a number, or none for every engineer",
            Term::SeatFee | Term::SeatCredit => "an amount a month for each seat",
        }
    }

    fn value(&self, scenario: &Scenario) -> Option<f64> {
        self.term.of(scenario.parameters.year.vendor(&self.vendor)?)
    }

    pub(super) fn shown(&self, scenario: &Scenario) -> String {
        match self.value(scenario) {
            Some(value) => self.term.like().show(value, &scenario.money()),
            None if self.term == Term::Seats => "everyone".to_owned(),
            None => "none".to_owned(),
        }
    }

    pub(super) fn is_edited(&self, scenario: &Scenario, saved: &Scenario) -> bool {
        self.value(scenario) != self.value(saved)
    }

    /// The place of this term among a what-if's own changes.
    pub(super) fn own_change(&self, scenario: &Scenario) -> Option<usize> {
        let start = self.term.path(&self.vendor) + "=";
        scenario.link.as_ref()?.changes.iter().position(|line| line.starts_with(&start))
    }
}

impl State {
    /// Takes a term as it was typed, as one step to undo.
    pub(super) fn enter_term(&mut self, input: &VendorTerm, text: &str) -> Result<(), String> {
        let before = self.workspace.scenario().ok_or("no scenario is selected")?;
        let mut after = before.clone();
        let style = Style::Editor(before.units(self.unit).unit);
        after.set_term(&input.vendor, input.term, text, style)?;
        after.check_shares()?;
        let (old, new) = (&before.parameters.year, &after.parameters.year);
        let name = vendor_label(&input.vendor);
        let what = if new.vendors.len() < old.vendors.len() {
            let has_changes = new.changes.len() < old.changes.len();
            let more = if has_changes { ", with the changes to its price" } else { "" };
            self.say(format!("Removed {name}{more}. u undoes it."));
            format!("removing {name}")
        } else if new.vendors.len() > old.vendors.len() {
            format!("adding {name}")
        } else {
            format!("{} {} → {}", input.full_label(), input.shown(before), input.shown(&after))
        };
        self.workspace.edit(what, after);
        Ok(())
    }

    fn enter_term_or_complain(&mut self, input: &VendorTerm, text: &str) {
        if let Err(problem) = self.enter_term(input, text) {
            self.complain(sentence(&problem));
        }
    }

    pub(super) fn adjust_term(&mut self, input: &VendorTerm, scenario: &Scenario, steps: isize) {
        let like = input.term.like();
        let everyone = scenario.parameters.current_headcount.unwrap_or(1) as f64;
        let start = input.value(scenario).unwrap_or(everyone);
        let values = std::iter::successors(Some(start), |value| like.step(*value, steps > 0));
        let Some(value) = values.skip(1).take(steps.unsigned_abs()).last() else {
            return self.complain(format!("{} must be {}.", input.label(), like.allowed()));
        };
        let text = if input.term == Term::Share { like.retype(value) } else { value.to_string() };
        self.enter_term_or_complain(input, &text);
    }

    /// Goes back to the default or, in a what-if, to the original's value.
    pub(super) fn reset_term(&mut self, input: &VendorTerm, mut scenario: Scenario) {
        if let (Some(at), Some(link)) = (input.own_change(&scenario), &mut scenario.link) {
            link.changes.remove(at);
            if input.term == Term::Share && !self.original_has(&input.vendor) {
                return self.complain("Only this what-if has the vendor. Type none to remove it.");
            }
            let label = input.full_label();
            self.workspace.replace(format!("dropping the change to {label}"), scenario);
            return self.say(format!("{label} follows the original again. u undoes it."));
        }
        match input.term {
            Term::Share => self.complain("A share has no default. Type none to remove the vendor."),
            Term::Seats => self.enter_term_or_complain(input, "none"),
            Term::SeatFee | Term::SeatCredit => self.enter_term_or_complain(input, "0"),
        }
    }

    fn original_has(&self, vendor: &str) -> bool {
        let workspace = &self.workspace;
        let original = workspace.current().and_then(|it| workspace.get(it.original?));
        original.and_then(|it| it.scenario.as_ref()?.parameters.year.vendor(vendor)).is_some()
    }
}
