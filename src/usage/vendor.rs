//! The vendors met in a read, so that each row carries a small number and not a name.

use std::sync::{Mutex, PoisonError};

/// The vendor of a row that names none.
pub(crate) const OTHER: &str = "Other";

/// How much of the real bill a report's costs are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Basis {
    /// What was used, before seat fees and before whatever the seats include.
    #[default]
    Use,
    /// Only the use past what the seats include, so no allowance or credit comes off it.
    Overage,
    /// The whole bill, seats and all.
    Bill,
}

/// One vendor's costs on one basis. It is an index into [`Vendors`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct VendorId(u32);

/// Shared by all the files of a read. Ids follow the order of reading, so no result may rest on them.
#[derive(Default)]
pub(crate) struct Vendors(Mutex<Vec<(String, Basis)>>);

impl Vendors {
    /// Names match in any letter case.
    pub(crate) fn id(&self, name: &str, basis: Basis) -> VendorId {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let is_it =
            |(known, its): &(String, Basis)| *its == basis && known.eq_ignore_ascii_case(name);
        let place = known.iter().position(is_it).unwrap_or_else(|| {
            known.push((name.to_owned(), basis));
            known.len() - 1
        });
        VendorId(place as u32)
    }

    pub(crate) fn get(&self, id: VendorId) -> (String, Basis) {
        let known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        known.get(id.0 as usize).cloned().unwrap_or((OTHER.to_owned(), Basis::Use))
    }
}
