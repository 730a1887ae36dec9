//! Teams whose true figures are known, for the tests.

use fastrand::Rng;

use crate::calendar::YearMonth;
use crate::testing::{gamma, log_normal, normal};
use crate::usage::{Amounts, Measure, Month, Part, Priced, Usage};

#[derive(Clone, Copy, Debug)]
pub(super) enum Family {
    Gamma,
    LogNormal,
}

/// Twelve months of a team whose mean starts at 100 MTok.
#[derive(Clone, Copy, Debug)]
pub(super) struct Team {
    pub(super) people: usize,
    pub(super) family: Family,
    /// The cv in the first month.
    pub(super) cv: f64,
    /// The last month's mean over the first's.
    pub(super) growth: f64,
    /// b in sd ∝ mean^b.
    pub(super) exponent: f64,
    pub(super) swing: f64,
    /// The share of the variance that is each person's own; of the logarithm's for a log-normal.
    pub(super) persistence: f64,
}

impl Default for Team {
    fn default() -> Self {
        Self {
            people: 300,
            family: Family::Gamma,
            cv: 1.1,
            growth: 1.0,
            exponent: 1.0,
            swing: 0.0,
            persistence: 0.0,
        }
    }
}

impl Team {
    pub(super) fn simulate(self, seed: u64) -> Usage {
        // Neighbouring seeds of this generator start alike.
        let random = &mut Rng::with_seed(seed).fork();
        let habits: Vec<_> = (0..self.people).map(|_| random.u64(..)).collect();
        let month = |month: i32| {
            let level = self.growth.powf(f64::from(month) / 11.0);
            let cv = self.cv * level.powf(self.exponent - 1.0);
            let mean = 100.0 * level * log_normal(self.swing, normal(random));
            habits
                .iter()
                .map(|&habit| mean * self.draw(cv, &mut Rng::with_seed(habit), random))
                .collect()
        };
        usage_of(&(0..12).map(month).collect::<Vec<_>>())
    }

    /// A value of mean 1. `habit` gives the same numbers in each of a person's months.
    fn draw(self, cv: f64, habit: &mut Rng, chance: &mut Rng) -> f64 {
        let (own, rest) = (self.persistence, 1.0 - self.persistence);
        match self.family {
            Family::Gamma => {
                (gamma(own / (cv * cv), habit) + gamma(rest / (cv * cv), chance)) * cv * cv
            }
            Family::LogNormal => {
                log_normal(cv, own.sqrt() * normal(habit) + rest.sqrt() * normal(chance))
            }
        }
    }
}

/// Checks a `rate` seen in this many simulated `teams` against the one that the manual quotes.
/// They may differ by two standard errors, and by one team more so that 0% and 100% have a margin.
#[track_caller]
pub(super) fn assert_as_quoted(rate: f64, quoted: f64, teams: u64) {
    let teams = teams as f64;
    let margin = 2.0 * (quoted * (1.0 - quoted) / teams).sqrt() + 1.0 / teams;
    assert!((rate - quoted).abs() <= margin, "the rate is {rate}, but the manual says {quoted}");
}

/// Whole months from January 2025, each listing MTok from the first person on.
pub(super) fn usage_of(months: &[Vec<f64>]) -> Usage {
    let people = months.iter().map(Vec::len).max().unwrap_or(0);
    let unpriced = |mtok| Amounts { mtok, cost: 0.0, unpriced_mtok: mtok };
    let month = |(number, values): (i8, &Vec<f64>)| Month {
        month: Some(YearMonth::new(2025, number)),
        counts: true,
        in_statistics: true,
        team: (0..).zip(values.iter().copied()).collect(),
        parts: vec![Part {
            amounts: unpriced(values.iter().sum()),
            people: (0..values.len() as u32).collect(),
            is_whole: true,
            ..Part::default()
        }],
        values: (0..).zip(values.iter().copied()).collect(),
        total: unpriced(values.iter().sum()),
        heaviest: unpriced(values.iter().copied().fold(0.0, f64::max)),
        ..Month::default()
    };
    Usage {
        layouts: Vec::new(),
        measure: Measure::Tokens,
        people,
        total_tokens: None,
        total_cost: None,
        total_requests: None,
        currency: None,
        people_picked_by: Vec::new(),
        priced: Priced::default(),
        priced_by_person: vec![Priced::default(); people],
        priced_share: None,
        is_team_in_money: false,
        allowance: 0.0,
        vendors: Vec::new(),
        months: (1..).zip(months).map(month).collect(),
        month_totals: Vec::new(),
        warnings: Vec::new(),
    }
}
