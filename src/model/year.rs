//! The inputs of the budget year, which the monthly plan ignores.
//!
//! A month is known here by its index: a date's, or its number in the period if there are no dates.

use std::collections::BTreeMap;

use super::{Baseline, Change, ChangeKind, Expected, Origin, Vendor, When};
use crate::calendar::YearMonth;

/// What AI really cost in one month.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Actual {
    pub(crate) bill: f64,
    /// That month's headcount. Without one, it is today's.
    pub(crate) engineers: Option<u64>,
    pub(crate) origin: Origin,
}

impl Actual {
    pub(crate) fn typed(bill: f64) -> Self {
        Self { bill, engineers: None, origin: Origin::Typed }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Year {
    pub(crate) spend_growth: f64,
    pub(crate) growth_fade: f64,
    pub(crate) spend_jumps: f64,
    pub(crate) uncapped_share: f64,
    pub(crate) hires: f64,
    /// What rounding left out of today's headcount when it took up the hires, so that fractions of
    /// a hire add up.
    pub(crate) part_hire: f64,
    pub(crate) ai_budget: Option<f64>,
    pub(crate) seat_credit: f64,
    pub(crate) period_start: Option<YearMonth>,
    pub(crate) period_months: u64,
    pub(crate) actuals: BTreeMap<YearMonth, Actual>,
    /// For a month that has no actual, the vendor whose files missed it.
    pub(crate) gaps: BTreeMap<YearMonth, String>,
    pub(crate) vendors: Vec<Vendor>,
    pub(crate) changes: Vec<Change>,
    pub(crate) baseline: Option<Baseline>,
    pub(crate) expected: BTreeMap<YearMonth, Expected>,
    /// Whether the budget is the user's own. Until it is, the forecast gives totals but no chance
    /// of an overrun. A scenario sets this from the budget's origin.
    pub(crate) is_budget_real: bool,
}

impl Year {
    pub(crate) const DEFAULT: Self = Self {
        spend_growth: 0.0,
        growth_fade: 0.0,
        spend_jumps: 0.0,
        uncapped_share: 0.0,
        hires: 0.0,
        part_hire: 0.0,
        ai_budget: None,
        seat_credit: 0.0,
        period_start: None,
        period_months: 12,
        actuals: BTreeMap::new(),
        gaps: BTreeMap::new(),
        vendors: Vec::new(),
        changes: Vec::new(),
        baseline: None,
        expected: BTreeMap::new(),
        is_budget_real: true,
    };

    pub(crate) fn bill(&self, month: YearMonth) -> Option<f64> {
        self.actuals.get(&month).map(|actual| actual.bill)
    }

    /// The month of the latest actual.
    pub(crate) fn latest(&self) -> Option<YearMonth> {
        self.actuals.keys().next_back().copied()
    }

    /// The period's first month. `None` if the scenario has no dates.
    pub(crate) fn start(&self) -> Option<YearMonth> {
        self.period_start.or(self.latest().map(YearMonth::next))
    }

    /// The month that today's figures describe: the latest actual's, or else the one before the start.
    pub(crate) fn todays_date(&self) -> Option<YearMonth> {
        self.latest().or(self.period_start.map(|start| start.plus(-1)))
    }

    pub(crate) fn today(&self) -> i32 {
        self.todays_date().map_or(0, YearMonth::index)
    }

    /// The first month to come that lies in the period, or the one after a period that has ended.
    pub(crate) fn first_to_come(&self) -> When {
        let next = self.todays_date().map(YearMonth::next);
        next.max(self.period_start).map_or(When::Number(1), When::Date)
    }

    /// The baseline, unless it is another period's.
    pub(crate) fn own_baseline(&self) -> Option<&Baseline> {
        self.baseline.as_ref().filter(|it| {
            it.months.keys().next().copied() == self.period_start
                && it.months.len() as u64 == self.period_months
        })
    }

    /// The change that stands for today, if today is an odd month that waits for the user's answer.
    pub(crate) fn unanswered(&self) -> Option<&Change> {
        self.changes.iter().find(|it| it.is_unanswered() && it.from.index() == self.today())
    }

    pub(crate) fn vendor(&self, name: &str) -> Option<&Vendor> {
        self.vendors.iter().find(|vendor| vendor.is_named(name))
    }

    fn in_force(&self, kind: ChangeKind, month: i32) -> impl Iterator<Item = &Change> {
        self.changes.iter().filter(move |change| change.kind == kind && change.holds_in(month))
    }

    /// The engineers or the money that the changes in force add up to.
    pub(crate) fn sum(&self, kind: ChangeKind, month: i32) -> f64 {
        self.in_force(kind, month).map(|change| change.amount).sum::<f64>() + 0.0
    }

    /// What the changes in force multiply the salary or the use by.
    pub(crate) fn factor(&self, kind: ChangeKind, month: i32) -> f64 {
        self.in_force(kind, month).map(|change| 1.0 + change.amount).product()
    }

    /// The same for a vendor's price. `None` is a vendor that is not listed.
    pub(crate) fn price_factor(&self, vendor: Option<&str>, month: i32) -> f64 {
        let changes = self.in_force(ChangeKind::Price, month);
        let own = changes.filter(|it| it.vendor.is_none() || it.vendor.as_deref() == vendor);
        own.map(|change| 1.0 + change.amount).product()
    }

    /// The unrounded team in `month`, if it has this `headcount` in `today`. Hires lie ahead only.
    pub(crate) fn team_in(&self, month: i32, (headcount, today): (u64, i32)) -> f64 {
        let hired = if month > today {
            self.part_hire + self.hires * f64::from(month - today)
        } else {
            0.0
        };
        let changed = |month| self.sum(ChangeKind::Engineers, month);
        headcount as f64 + hired + changed(month) - changed(today)
    }

    /// Gives this `headcount` to every past month that has none, before today's changes.
    pub(crate) fn record_headcount(&mut self, headcount: Option<u64>) {
        self.actuals
            .values_mut()
            .for_each(|actual| actual.engineers = actual.engineers.or(headcount));
    }

    /// Keeps the changes' months true after the period's start has moved from `earlier`: numbers
    /// become dates, and dates keep the start that they need.
    pub(crate) fn settle_dates(&mut self, earlier: Option<YearMonth>) {
        if self.start().is_none() && self.changes.iter().any(Change::has_date) {
            self.period_start = earlier;
        }
        let start = self.start();
        self.changes.iter_mut().for_each(|change| *change = change.dated(start));
    }
}

/// A team is rounded half up, and never has nobody.
pub(crate) fn whole_team(engineers: f64) -> u64 {
    // A sum of fractions such as 0.1 may fall a hair short of its half.
    (engineers + 0.5 + 1e-9).floor().max(1.0) as u64
}

/// What that rounding leaves out, to as many digits as a file keeps.
pub(crate) fn part_hire(engineers: f64) -> f64 {
    (1e4 * (engineers - whole_team(engineers) as f64)).round() / 1e4 + 0.0
}
