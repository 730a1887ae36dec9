//! Warnings that follow from where a scenario's figures came from.

use super::key::Key;
use super::record::Notation;
use super::record::Scenario;
use super::{show, what_if};
use crate::model::{Change, ChangeKind, Origin};
use crate::text::{fit, printable};
use crate::warning::{ScenarioCaution, Warning};

const DOLLARS: [&str; 3] = ["$", "us$", "usd"];
/// Currencies of about a dollar's size, in which an amount can be judged.
const LIKE_DOLLARS: [&str; 5] = ["€", "£", "eur", "gbp", "chf"];
/// Few engineers cost this much a month, and most cost more a year.
const YEARLY_SALARY: f64 = 60_000.0;
/// A budget of this many payrolls is nearer to a year's than to a month's.
const YEARLY_PAYROLLS: f64 = 8.0;

impl Scenario {
    /// The example's money that still stands in a scenario about the user's own team.
    pub(crate) fn example_valued_keys(&self) -> Vec<Key> {
        let is_measured = Key::stored().any(|key| self.origin(key) == Origin::Measured);
        let has_own_team = is_measured
            || self.origin(Key::CurrentHeadcount).is_own()
            || self.origin(Key::CurrentTokens).is_own();
        let is_stand_in = |key: &Key| has_own_team && self.origin(*key) == Origin::Example;
        [Key::Budget, Key::Salary, Key::TokenPrice].into_iter().filter(is_stand_in).collect()
    }

    pub(crate) fn warnings(&self) -> Vec<Warning> {
        let cautions = [
            self.lost_original(),
            self.past_change()
                .map(|it| ScenarioCaution::PastChange { change: show::change(self, &it) }),
            self.odd_month(),
            self.illustrative_base(),
            self.assumed_price(),
            self.unconverted(),
            self.looks_yearly(),
        ];
        cautions.into_iter().flatten().map(Warning::from).collect()
    }

    fn lost_original(&self) -> Option<ScenarioCaution> {
        let link = self.link.as_ref()?;
        let problem = printable(link.problem.as_ref()?);
        Some(ScenarioCaution::LostOriginal { name: fit(&printable(&link.name), 60), problem })
    }

    /// A what-if's own change that has come due. Its actuals are the original's, so it does nothing.
    pub(crate) fn past_change(&self) -> Option<Change> {
        let year = &self.parameters.year;
        let mut own = what_if::dated_changes(self).map(|change| change.dated(year.start()));
        own.find(|it| it.kind != ChangeKind::Money && it.from.index() <= year.today())
    }

    fn odd_month(&self) -> Option<ScenarioCaution> {
        let half = self.parameters.year.unanswered()?;
        Some(ScenarioCaution::OddMonth {
            month: half.from.date()?,
            gap: (1.0 + half.amount).powi(2) - 1.0,
        })
    }

    fn illustrative_base(&self) -> Option<ScenarioCaution> {
        let example_values: Vec<_> = self
            .example_valued_keys()
            .iter()
            .map(|key| (key.name(), show::as_given(self, *key)))
            .collect();
        (!example_values.is_empty()).then_some(ScenarioCaution::IllustrativeBase { example_values })
    }

    fn is_typical(&self, key: Key) -> bool {
        matches!(self.origin(key), Origin::Assumed | Origin::Published)
    }

    fn assumed_price(&self) -> Option<ScenarioCaution> {
        let gives_money = self.parameters.current_tokens.is_some_and(|tokens| tokens > 0.0)
            && self.notation(Key::CurrentTokens) != Some(Notation::Money);
        (gives_money && self.is_typical(Key::TokenPrice))
            .then(|| ScenarioCaution::AssumedPrice { price: show::as_given(self, Key::TokenPrice) })
    }

    fn has_currency(&self, labels: &[&str]) -> bool {
        labels.contains(&self.currency.trim().to_lowercase().as_str())
    }

    fn unconverted(&self) -> Option<ScenarioCaution> {
        let has_dollars = self.is_typical(Key::TokenPrice)
            || (self.is_typical(Key::Satiation)
                && self.notation(Key::Satiation) == Some(Notation::Money));
        (has_dollars && !self.has_currency(&DOLLARS))
            .then(|| ScenarioCaution::Unconverted { currency: self.money().label().to_owned() })
    }

    fn looks_yearly(&self) -> Option<ScenarioCaution> {
        let p = &self.parameters;
        let payroll = p.current_headcount? as f64 * (p.head_cost() + p.get(Key::CurrentSpend)?);
        let is_monthly = |key: Key| self.origin(key).is_own() && self.notation(key).is_none();
        let can_judge = self.has_currency(&DOLLARS) || self.has_currency(&LIKE_DOLLARS);
        let key = if can_judge && p.salary >= YEARLY_SALARY && is_monthly(Key::Salary) {
            Key::Salary
        } else {
            (p.budget >= YEARLY_PAYROLLS * payroll && is_monthly(Key::Budget))
                .then_some(Key::Budget)?
        };
        Some(ScenarioCaution::LooksYearly { key: key.name(), amount: show::as_given(self, key) })
    }
}
