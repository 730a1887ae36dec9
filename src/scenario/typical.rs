//! Giving a scenario the typical values, and a price that leaves its money alone.

use super::editing::ValueError;
use super::examples;
use super::key::Key;
use super::record::{Notation, Scenario};
use super::setting::{self, Setting};
use crate::model::{Ends, Origin};

/// The typical values, with the example's money and nobody in the team.
pub(crate) fn without_team(name: String) -> Scenario {
    let mut scenario = examples::typical().named(name);
    scenario.notes.clear();
    for key in [Key::CurrentHeadcount, Key::CurrentTokens] {
        // Both are optional, so neither refuses.
        let _ = scenario.put(key, None::<f64>);
    }
    scenario
}

/// The key's typical value and range at this token price. A figure that is given in money keeps its
/// money, unless tokens are free.
fn at_price(key: Key, price: f64, typical: &Scenario) -> (Option<f64>, Option<Ends>) {
    let p = &typical.parameters;
    let is_money = typical.notation(key) == Some(Notation::Money) && price > 0.0;
    let scale = if is_money { p.token_price / price } else { 1.0 };
    (p.get(key).map(|value| value * scale), p.range(key).map(|ends| ends.map(|end| end * scale)))
}

/// Takes the typical value of a guess, with its range and its origin.
pub(crate) fn adopt(scenario: &mut Scenario, key: Key) -> Result<(), ValueError> {
    let typical = examples::typical();
    let (value, range) = at_price(key, scenario.parameters.token_price, &typical);
    scenario.put(key, value)?;
    scenario.set_record(key, typical.record(key));
    scenario.parameters.supply_range(key, range.unwrap_or_default());
    Ok(())
}

/// Gives each guess that has no range the typical one, and leaves the values alone.
pub(crate) fn add_ranges(scenario: &mut Scenario) {
    let (typical, p) = (examples::typical(), &mut scenario.parameters);
    for key in Key::RANGED {
        if let (None, Some(ends)) = (p.range(key), at_price(key, p.token_price, &typical).1) {
            p.supply_range(key, ends);
        }
    }
}

/// Applies any currency and price among the `settings`, the price as [`reprice`] does.
pub(crate) fn apply_price(scenario: &mut Scenario, settings: &[Setting]) -> Result<(), ValueError> {
    let mut priced = scenario.clone();
    let is_early = |setting: &&Setting| {
        matches!(setting, Setting::Currency(_) | Setting::Parameter(Key::TokenPrice, _))
    };
    setting::apply(&mut priced, settings.iter().filter(is_early))?;
    scenario.currency.clone_from(&priced.currency);
    reprice(scenario, priced.parameters.token_price, priced.origin(Key::TokenPrice))
}

/// Sets the price as making or calibrating a scenario does: what was given or assumed in money
/// holds still, and its MTok follow.
pub(crate) fn reprice(
    scenario: &mut Scenario,
    price: f64,
    origin: Origin,
) -> Result<(), ValueError> {
    let scale = scenario.parameters.token_price / price;
    scenario.put_from(Key::TokenPrice, price, origin)?;
    for key in [Key::CurrentTokens, Key::UsageSd, Key::Satiation] {
        let is_money = scenario.notation(key) == Some(Notation::Money) && scale.is_normal();
        let p = &mut scenario.parameters;
        if let Some(tokens) = p.get(key).filter(|_| is_money) {
            let range = p.range(key).unwrap_or_default();
            p.put(key, (tokens * scale).into())?;
            p.put_range(key, range.map(|end| end * scale));
        }
    }
    Ok(())
}
