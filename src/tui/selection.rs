//! Which input is selected: one of the scenario's own, or a vendor's term.

use crate::scenario::{Key, Term};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Selection {
    Key(Key),
    Term(VendorTerm),
}

/// One term of one vendor.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct VendorTerm {
    pub(super) vendor: String,
    pub(super) term: Term,
}
