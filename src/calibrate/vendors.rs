//! What an import writes of vendors and machines: each one's share of today's use.

use super::builder::ScenarioBuilder;
use crate::model::{Origin, Vendor};
use crate::scenario::{Key, Setting, ValueError, changes};
use crate::usage::{Basis, Month, Part};
use crate::warning::CalibrationCaution;

/// A long finance sheet's smaller lines stay with the use that no listed vendor holds.
const MOST_VENDORS: usize = 12;
/// With less use than this, the scenario's own credit covers none to speak of.
const NO_USE: f64 = 0.005;

/// Rounded down, so that shares never add up to over 100%.
fn rounded(share: f64) -> f64 {
    (share * 1e6 + 1e-3).floor() / 1e6
}

impl ScenarioBuilder<'_> {
    /// In money, with tokens that have no cost at the scenario's price.
    pub(super) fn value(&self, part: &Part) -> f64 {
        part.amounts.cost + part.amounts.unpriced_mtok * self.scenario.parameters.token_price
    }

    fn names_vendor(&self, vendor: &Vendor) -> bool {
        self.stated.iter().any(|setting| match setting {
            Setting::Term(name, ..) => vendor.is_named(name),
            Setting::Change(text) => changes::read(text, &self.scenario.currency)
                .is_ok_and(|change| change.vendor.is_some_and(|name| vendor.is_named(&name))),
            _ => false,
        })
    }

    /// Lists the vendors of the `months`, where there are several or the user names one. Their shares
    /// wait for their terms.
    pub(super) fn list_vendors(&mut self, months: &[Month], today: &Month) {
        let mut parts: Vec<&Part> = today.billed_parts().collect();
        parts.sort_by(|a, b| self.value(b).total_cmp(&self.value(a)));
        let are_several = parts.iter().any(|it| it.vendor != parts[0].vendor);
        let is_wanted = are_several || !self.scenario.parameters.year.vendors.is_empty();
        let all = months.iter().flat_map(|month| &month.parts).map(|part| (part, false));
        for (part, is_listed) in
            parts.into_iter().take(MOST_VENDORS).map(|it| (it, is_wanted)).chain(all)
        {
            let vendor = Vendor { share_origin: Origin::Measured, ..Vendor::new(&part.vendor) };
            let is_new = !vendor.name.is_empty()
                && self.scenario.parameters.year.vendor(&vendor.name).is_none();
            if is_new && (is_listed || self.names_vendor(&vendor)) {
                self.scenario.parameters.year.vendors.push(vendor);
            }
        }
        // A share that is about to be typed must not be refused for what will be measured anew.
        let vendors = self.scenario.parameters.year.vendors.iter_mut();
        vendors.filter(|it| it.share_origin == Origin::Measured).for_each(|it| it.share = 0.0);
    }

    /// A share that the user typed stays, and the measured ones fit into what those leave.
    pub(super) fn write_shares(&mut self, today: &Month) {
        let p = &self.scenario.parameters;
        let pools = p.terms(p.year.today(), p.current_headcount.unwrap_or(0)).pools;
        let mut used = vec![0.0; pools.len()];
        for part in today.billed_parts() {
            let (at, value) = (self.pool_of(part), self.value(part));
            // A bill has its vendor's fees in it, and overage lacks what the credit covered.
            let is_listed = at < p.year.vendors.len();
            used[at] += match part.basis {
                Basis::Bill if is_listed => (value - pools[at].fees + pools[at].credit).max(0.0),
                Basis::Overage if is_listed => value + pools[at].credit,
                _ => value,
            };
        }
        let total = used.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let vendors = &mut self.scenario.parameters.year.vendors;
        let (measured, typed): (Vec<_>, Vec<_>) =
            vendors.iter_mut().zip(used).partition(|(it, _)| it.share_origin == Origin::Measured);
        let room = (1.0 - typed.iter().map(|(it, _)| it.share).sum::<f64>()).max(0.0);
        let wanted = measured.iter().map(|(_, used)| used / total).sum::<f64>();
        let fit = if wanted > room { room / wanted } else { 1.0 };
        measured.into_iter().for_each(|(it, used)| it.share = rounded(fit * used / total));
        let p = &self.scenario.parameters;
        if p.year.seat_credit > 0.0 && p.unlisted_share() < NO_USE {
            self.warn(CalibrationCaution::WhoseCredit);
        }
    }

    /// The part's place among a month's pools.
    pub(super) fn pool_of(&self, part: &Part) -> usize {
        let vendors = &self.scenario.parameters.year.vendors;
        vendors.iter().position(|it| it.is_named(&part.vendor)).unwrap_or(vendors.len())
    }

    /// Only the files that name people can tell a machine from a person.
    pub(super) fn write_uncapped_share(&mut self, today: &Month) -> Result<(), ValueError> {
        let named: f64 =
            today.parts.iter().filter(|it| !it.people.is_empty()).map(|it| self.value(it)).sum();
        let machines = self.value(&Part { amounts: today.unattributed, ..Part::default() });
        let share = rounded((machines / named).min(1.0));
        let is_worth_saying = share > 0.0 || self.scenario.origin(Key::UncappedShare).is_given();
        if named > 0.0 && is_worth_saying && !self.is_typed(Key::UncappedShare) {
            self.write(Key::UncappedShare, share, Origin::Measured)?;
        }
        Ok(())
    }
}
