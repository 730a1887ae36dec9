//! Token figures, shown as MTok or as the money that they cost.

use clap::ValueEnum;
use serde::Deserialize;

use super::number::{self, Currency};

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum TokenUnit {
    /// What the tokens cost
    Money,
    /// Millions of tokens
    Mtok,
}

/// Writes one scenario's token figures.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Units {
    pub(crate) money: Currency,
    pub(crate) price: f64,
    pub(crate) unit: TokenUnit,
}

impl Units {
    /// Plain MTok, for text that belongs to no scenario.
    pub(crate) fn mtok() -> Self {
        Self { money: Currency::new(""), price: 0.0, unit: TokenUnit::Mtok }
    }

    pub(crate) fn are_money(&self) -> bool {
        self.unit == TokenUnit::Money
    }

    /// The number that stands for `mtok` on a chart.
    pub(crate) fn scale(&self, mtok: f64) -> f64 {
        if self.are_money() { mtok * self.price } else { mtok }
    }

    pub(crate) fn spend(&self, mtok: f64) -> String {
        self.money.amount(mtok * self.price)
    }

    /// `$800`, or `1,143 MTok`.
    pub(crate) fn show(&self, mtok: f64) -> String {
        if self.are_money() { self.spend(mtok) } else { format!("{} MTok", number::tokens(mtok)) }
    }

    /// Like [`Units::show`] but to two digits, for a figure that rests on guesses.
    pub(crate) fn rough(&self, mtok: f64) -> String {
        let rounded = number::round_to(self.scale(mtok), 2);
        if self.are_money() {
            self.money.amount(rounded)
        } else {
            format!("{} MTok", number::trimmed(rounded, 2))
        }
    }

    /// The figure for a table cell under [`Units::title`]. MTok are shown to this many `digits`.
    pub(crate) fn cell(&self, mtok: f64, digits: usize) -> String {
        if self.are_money() { self.spend(mtok) } else { number::significant(mtok, digits) }
    }

    /// The figure in this unit, and then in the other.
    pub(crate) fn both(&self, mtok: f64, digits: usize) -> [String; 2] {
        let (spend, tokens) =
            (self.spend(mtok), format!("{} MTok", number::significant(mtok, digits)));
        if self.are_money() { [spend, tokens] } else { [tokens, spend] }
    }

    pub(crate) fn title(&self) -> &'static str {
        if self.are_money() { "AI spend each" } else { "MTok each" }
    }
}
