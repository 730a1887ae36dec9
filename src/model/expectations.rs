//! What the forecast said earlier, kept so that a review can hold the actuals against it.

use std::collections::BTreeMap;

use crate::calendar::YearMonth;

/// The forecast that the year is held against.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Baseline {
    /// The typical total.
    pub(crate) year: f64,
    pub(crate) months: BTreeMap<YearMonth, Planned>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Planned {
    /// The typical bill.
    pub(crate) bill: f64,
    pub(crate) engineers: f64,
}

/// What stood just before a month's bill came in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Expected {
    /// The bill's low, typical and high figures.
    pub(crate) bill: [f64; 3],
    /// The year's typical total.
    pub(crate) year: f64,
}
