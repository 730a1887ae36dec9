//! The price, today's headcount and today's spend.

use super::builder::ScenarioBuilder;
use super::today::{Use, billed_tokens, wanted_tokens};
use super::{Measured, Observed};
use crate::calendar::YearMonth;
use crate::scenario::{
    DEFAULT_CURRENCY, Key, Notation, Origin, Value, ValueError, examples, show, typical,
};
use crate::usage::{Amounts, Basis, Measure, Month, Usage};
use crate::warning::{CalibrationCaution, Caution, UsageCaution};

/// A vendor stops someone only after the request that crosses the cap, so bills pass it a little.
const CAP_SLACK: f64 = 0.05;
/// With more of the bill than this out of a cap's reach, what a cap saves is overstated.
const MOST_UNATTRIBUTED: f64 = 0.1;

/// What the latest month says of today.
pub(super) struct Level {
    /// `None` for an export without dates.
    month: Option<YearMonth>,
    headcount: u64,
    /// MTok billed for each engineer, machines included.
    pub(super) billed: f64,
    /// The scenario's MTok for one unit of the team's values.
    pub(super) mtok_per_unit: f64,
    /// The level is shown and saved in money if it was measured from costs.
    pub(super) notation: Option<Notation>,
    /// Whether the scenario's cap is in force, so that the export shows less than was wanted.
    pub(super) is_capped: bool,
}

fn has_doubtful_tokens(measured: &Measured) -> bool {
    let small_tokens = Caution::Usage(UsageCaution::SmallTokens);
    measured.warnings.iter().any(|warning| warning.cause == small_tokens)
}

/// Whether the export's amounts can be trusted, and turned into money.
pub(super) fn gives_money(measured: &Measured) -> bool {
    !has_doubtful_tokens(measured) && measured.measure != Measure::Requests
}

impl ScenarioBuilder<'_> {
    fn measured_price(&self, measured: &Measured) -> Option<f64> {
        measured
            .price
            .filter(|_| !self.is_stated(Key::TokenPrice) && !has_doubtful_tokens(measured))
    }

    /// A scenario that still has the default currency takes the export's.
    pub(super) fn write_currency(&mut self, usage: &Usage) {
        let is_default = self.scenario.currency == DEFAULT_CURRENCY && !self.states_currency();
        if let Some(currency) = usage
            .currency
            .filter(|_| is_default && self.scenario.parameters.year.actuals.is_empty())
        {
            currency.clone_into(&mut self.scenario.currency);
        }
    }

    pub(super) fn write_price(&mut self, measured: &Measured) -> Result<(), ValueError> {
        match self.measured_price(measured) {
            Some(price) if self.keeps(Key::TokenPrice, price) => Ok(()),
            Some(price) => typical::reprice(&mut self.scenario, price, Origin::Measured),
            None if self.scenario.origin(Key::TokenPrice).is_own() => Ok(()),
            None => {
                let typical = examples::typical();
                typical::reprice(
                    &mut self.scenario,
                    typical.parameters.token_price,
                    typical.origin(Key::TokenPrice),
                )
            }
        }
    }

    pub(super) fn write_headcount(&mut self, observed: &Observed) -> Result<(), ValueError> {
        let Some(people) = observed.headcount() else {
            return Ok(());
        };
        if !self.is_typed(Key::CurrentHeadcount) {
            return self.write(Key::CurrentHeadcount, people as f64, Origin::Measured);
        }
        if let Some(headcount) =
            self.scenario.parameters.current_headcount.filter(|it| *it != people)
        {
            self.warn(CalibrationCaution::HeadcountDiffers { headcount, people });
        }
        Ok(())
    }

    /// `None` where the export gives no level, with a warning unless it has one of its own.
    pub(super) fn level(&mut self, observed: &Observed) -> Option<Level> {
        let Observed { usage, measured, .. } = observed;
        if has_doubtful_tokens(measured) {
            self.warn(CalibrationCaution::DoubtfulTokenUnit);
            return None;
        }
        let month = usage.latest_month().filter(|_| measured.measure != Measure::Requests)?;
        let p = &self.scenario.parameters;
        let own_headcount =
            p.current_headcount.filter(|_| self.scenario.origin(Key::CurrentHeadcount).is_own());
        let Some(headcount) = own_headcount.or(observed.headcount()) else {
            self.warn(CalibrationCaution::NoHeadcount);
            return None;
        };
        let (price, is_in_spend) = (p.token_price, measured.measure == Measure::Spend);
        if is_in_spend && price == 0.0 {
            self.warn(CalibrationCaution::FreeTokens);
            return None;
        }
        // The price spans every month, so only this month's own costs add up to its bill.
        let has_bare_costs =
            month.billed_parts().any(|it| it.amounts.cost > 0.0 && it.amounts.mtok == 0.0);
        let is_priced = (self.measured_price(measured).is_some() || has_bare_costs) && price > 0.0;
        let mtok = |amounts: Amounts| match (is_in_spend, is_priced) {
            (true, _) => amounts.cost / price,
            (false, true) => amounts.cost / price + amounts.unpriced_mtok,
            (false, false) => amounts.mtok,
        };
        let total = mtok(month.total).max(0.0);
        let has = |basis: Basis| month.billed_parts().any(|part| part.basis == basis);
        let pools = p.terms(p.year.today(), headcount).pools;
        let is_past_credit = month
            .billed_parts()
            .any(|it| it.basis == Basis::Overage && pools[self.pool_of(it)].credit > 0.0);
        // These are not the use itself, so that is worked back, as for a typed actual.
        let behind_bill = (has(Basis::Bill) || is_past_credit).then(|| {
            let index = month.month.map_or(p.year.today(), YearMonth::index);
            billed_tokens(p, index, self.bill(usage, month, Some(headcount)))
        });
        let level = Level {
            month: month.month,
            headcount,
            billed: behind_bill.flatten().unwrap_or(total / headcount as f64),
            mtok_per_unit: if usage.is_team_in_money && price > 0.0 {
                price.recip()
            } else {
                total / month.total.mtok
            },
            notation: (is_in_spend || is_priced).then_some(Notation::Money),
            is_capped: self.is_cap_in_force(month),
        };

        if is_past_credit {
            self.warn(CalibrationCaution::PastCredit);
        }
        let share = mtok(month.unattributed) / total;
        if share > MOST_UNATTRIBUTED && usage.people > 0 {
            self.warn(CalibrationCaution::BeyondCaps { share });
        }
        if let Some(of_costs) = usage.currency.filter(|it| *it != self.scenario.currency) {
            let of_scenario = self.scenario.money().label().to_owned();
            self.warn(CalibrationCaution::Currency { of_costs, of_scenario });
        }
        Some(level)
    }

    fn is_cap_in_force(&self, Month { heaviest, .. }: &Month) -> bool {
        let p = &self.scenario.parameters;
        let most = if heaviest.cost > 0.0 { heaviest.cost } else { heaviest.mtok * p.token_price };
        p.spend_cap.is_some_and(|cap| most <= cap * (1.0 + CAP_SLACK))
    }

    /// Under a cap this depends on the spread and the risk model, so they go first.
    pub(super) fn measured_use(
        &mut self,
        level: Option<&Level>,
        dropped: &[YearMonth],
    ) -> Result<Option<Use>, ValueError> {
        if self.is_stated(Key::CurrentTokens) {
            return Ok(None);
        }
        // An example's usage would pass for the team's own.
        if self.scenario.origin(Key::CurrentTokens) == Origin::Example {
            self.scenario.put(Key::CurrentTokens, Value::Unset)?;
        }
        let Some(level) = level else { return Ok(None) };
        // Today stays where it is if its month is no longer whole, or no longer has all its use.
        let is_behind = level
            .month
            .is_some_and(|month| dropped.contains(&month) || self.latest_measured() > Some(month));
        if is_behind && self.choices.is_refresh && self.scenario.parameters.current_tokens.is_some()
        {
            return Ok(None);
        }
        let tokens = if level.is_capped { self.demand_behind(level) } else { level.billed };
        // A spend that the user typed is about their today, so it stays until a later month comes.
        let is_same_today = level.month <= self.scenario.parameters.year.latest();
        if is_same_today && self.keeps(Key::CurrentTokens, tokens) {
            return Ok(None);
        }
        Ok(Some(Use { month: level.month, tokens, notation: level.notation }))
    }

    fn latest_measured(&self) -> Option<YearMonth> {
        let mut actuals = self.scenario.parameters.year.actuals.iter();
        actuals.rfind(|(_, actual)| actual.origin == Origin::Measured).map(|(month, _)| *month)
    }

    /// The demand that the cap cuts down to what was billed, or failing that the bill itself.
    fn demand_behind(&mut self, level: &Level) -> f64 {
        let p = &self.scenario.parameters;
        let demand = wanted_tokens(&self.scenario, level.headcount, level.billed).ok();
        let spend = |tokens: f64| self.scenario.money().amount(tokens * p.token_price);
        self.warn(CalibrationCaution::CapInForce {
            cap: show::as_given(&self.scenario, Key::SpendCap),
            billed: spend(level.billed),
            demand: demand.map(spend),
        });
        demand.unwrap_or(level.billed)
    }
}
