//! Giving a scenario the typical values, and a price that leaves its money alone.

use super::editing::ValueError;
use super::examples;
use super::key::Key;
use super::origin::Origin;
use super::reader::Notation;
use super::record::{Scenario, Setting};
use crate::model::Ends;

impl Scenario {
    /// The typical values, with the example's money and nobody in the team.
    pub(crate) fn without_team(name: String) -> Self {
        let mut scenario = Self { name, notes: String::new(), ..examples::typical() };
        for key in [Key::CurrentHeadcount, Key::CurrentTokens] {
            // Both are optional, so neither refuses.
            let _ = scenario.put(key, None::<f64>);
        }
        scenario
    }

    /// What a typical figure of this key is multiplied by, so that money holds at this price. With
    /// free tokens it cannot, and the MTok hold.
    fn typical_scale(&self, key: Key, typical: &Self) -> f64 {
        let is_money =
            typical.notation(key) == Some(Notation::Money) && self.parameters.token_price > 0.0;
        if is_money { typical.parameters.token_price / self.parameters.token_price } else { 1.0 }
    }

    fn typical_range(&self, key: Key, typical: &Self) -> Option<Ends> {
        Some(typical.parameters.range(key)?.map(|end| end * self.typical_scale(key, typical)))
    }

    /// Takes the typical value of a key, with its range and its origin, at this scenario's price.
    pub(crate) fn adopt_typical(&mut self, key: Key) -> Result<(), ValueError> {
        let typical = examples::typical();
        let scaled =
            typical.parameters.get(key).map(|value| value * self.typical_scale(key, &typical));
        let value = scaled.map_or(key.value(&typical.parameters), Into::into);
        self.put_from(key, value, typical.origin(key).unwrap_or(Origin::Assumed))?;
        self.set_notation(key, typical.notation(key));
        self.parameters.put_range(key, self.typical_range(key, &typical).unwrap_or_default());
        Ok(())
    }

    /// Gives each guess that has no range the typical one, and leaves the values alone.
    pub(crate) fn add_typical_ranges(&mut self) {
        let typical = examples::typical();
        for key in Key::RANGED {
            if let (None, Some(ends)) =
                (self.parameters.range(key), self.typical_range(key, &typical))
            {
                self.parameters.put_range(key, ends);
            }
        }
    }

    /// Applies any currency and price among the `settings`, the price as [`Scenario::reprice`] does.
    pub(crate) fn apply_price(&mut self, settings: &[Setting]) -> Result<(), ValueError> {
        let mut priced = self.clone();
        let is_early = |setting: &&Setting| {
            matches!(setting, Setting::Currency(_) | Setting::Parameter(Key::TokenPrice, _))
        };
        priced.apply(&settings.iter().filter(is_early).cloned().collect::<Vec<_>>())?;
        self.currency.clone_from(&priced.currency);
        self.reprice(priced.parameters.token_price, priced.origin(Key::TokenPrice))
    }

    /// Sets the price as making or calibrating a scenario does: what was given or assumed in money
    /// holds still, and its MTok follow.
    pub(crate) fn reprice(&mut self, price: f64, origin: Option<Origin>) -> Result<(), ValueError> {
        let scale = self.parameters.token_price / price;
        self.put(Key::TokenPrice, price)?;
        self.set_origin(Key::TokenPrice, origin);
        for key in [Key::CurrentTokens, Key::UsageSd, Key::Satiation] {
            let is_money = self.notation(key) == Some(Notation::Money) && scale.is_normal();
            if let Some(tokens) = self.parameters.get(key).filter(|_| is_money) {
                let range = self.parameters.range(key).unwrap_or_default();
                self.parameters.put(key, (tokens * scale).into())?;
                self.parameters.put_range(key, range.map(|end| end * scale));
            }
        }
        Ok(())
    }
}
