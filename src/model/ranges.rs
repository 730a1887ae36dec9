//! The range of each guess, beside its value.

/// The low end and the high end.
pub(crate) type Ends = [f64; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ranges {
    pub(crate) doubling_gain: Option<Ends>,
    /// In MTok.
    pub(crate) satiation: Option<Ends>,
    pub(crate) labor_elasticity: Option<Ends>,
    pub(crate) spend_growth: Option<Ends>,
    /// Whether growth has a range that the program gave it. Such a range moves with the value.
    pub(crate) is_growth_supplied: bool,
}

impl Ranges {
    pub(crate) const NONE: Self = Self {
        doubling_gain: None,
        satiation: None,
        labor_elasticity: None,
        spend_growth: None,
        is_growth_supplied: false,
    };

    /// Whether any guess that moves the monthly plan has a range.
    pub(crate) fn affect_the_plan(&self) -> bool {
        self.are_about_ai() || self.labor_elasticity.is_some()
    }

    pub(crate) fn are_about_ai(&self) -> bool {
        self.doubling_gain.is_some() || self.satiation.is_some()
    }
}
