//! A vendor's terms as people type them, such as `vendors.Copilot.seat_fee=39`.

use strum::VariantArray;

use super::editing::ValueError;
use super::key::Key;
use super::reader::Style;
use super::record::Scenario;
use crate::model::{Origin, SHARE_ROUNDING, Vendor};
use crate::text::{canonical, number, quoted};

#[derive(Clone, Copy, Debug, PartialEq, VariantArray)]
pub(crate) enum Term {
    Share,
    Seats,
    SeatFee,
    SeatCredit,
}

impl Term {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Share => "share",
            Self::Seats => "seats",
            Self::SeatFee | Self::SeatCredit => self.like().name(),
        }
    }

    /// The input that it is typed, stepped and shown like.
    pub(crate) fn like(self) -> Key {
        match self {
            Self::Share => Key::UncappedShare,
            Self::Seats => Key::MaxHeadcount,
            Self::SeatFee => Key::SeatFee,
            Self::SeatCredit => Key::SeatCredit,
        }
    }

    /// `None` for seats that every engineer has.
    pub(crate) fn of(self, vendor: &Vendor) -> Option<f64> {
        match self {
            Self::Share => Some(vendor.share),
            Self::Seats => vendor.seats.map(|seats| seats as f64),
            Self::SeatFee => Some(vendor.seat_fee),
            Self::SeatCredit => Some(vendor.seat_credit),
        }
    }

    /// After every key's; see [`Key::order`].
    pub(super) fn order(self) -> u8 {
        if self == Self::Share { 4 } else { 5 }
    }

    pub(super) fn read(name: &str) -> Result<Self, String> {
        Self::VARIANTS.iter().copied().find(|term| term.name() == canonical(name)).ok_or_else(
            || {
                format!(
                    "a vendor has a share, seats, a seat_fee and a seat_credit, but no {}",
                    quoted(name)
                )
            },
        )
    }

    /// `vendors.Copilot.seat_fee`.
    pub(crate) fn path(self, vendor: &str) -> String {
        format!("vendors.{vendor}.{}", self.name())
    }
}

/// The vendor and the term that a path names. `None` if it is not about a vendor.
pub(super) fn read_path(path: &str) -> Option<Result<(String, Term), String>> {
    let (_, rest) = path.split_once('.').filter(|(table, _)| canonical(table) == "vendors")?;
    let parts = rest
        .rsplit_once('.')
        .ok_or("write vendors.NAME.TERM, such as vendors.Copilot.seat_fee".to_owned());
    Some(parts.and_then(|(name, term)| Ok((name.trim().to_owned(), Term::read(term)?))))
}

/// `NAME=VALUE`, where a vendor's name may hold an equals sign of its own.
pub(super) fn split_setting(text: &str) -> Option<(&str, &str)> {
    if read_path(text).is_some() { text.rsplit_once('=') } else { text.split_once('=') }
}

impl Scenario {
    pub(super) fn known_vendor(&self, name: &str) -> Result<&Vendor, String> {
        let year = &self.parameters.year;
        year.vendor(name).ok_or_else(|| {
            let names: Vec<String> = year.vendors.iter().map(|it| quoted(&it.name)).collect();
            let known = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
            format!(
                "unknown vendor {}; this scenario has {known}. Giving its share adds one",
                quoted(name)
            )
        })
    }

    pub(crate) fn add_vendor(&mut self, name: &str) -> Result<(), String> {
        let year = &mut self.parameters.year;
        if name.trim().is_empty() {
            return Err("a vendor needs a name".to_owned());
        }
        year.vendors.extend(year.vendor(name).is_none().then(|| Vendor::new(name)));
        Ok(())
    }

    /// Takes a term as it was typed. A share adds a vendor that is new, and a share of `none` removes
    /// one, with the changes of its price. [`Self::check_shares`] must follow.
    pub(crate) fn set_term(
        &mut self,
        name: &str,
        term: Term,
        text: &str,
        style: Style,
    ) -> Result<(), String> {
        if term == Term::Share && canonical(text) == "none" {
            let name = Some(self.known_vendor(name)?.name.clone());
            let year = &mut self.parameters.year;
            year.vendors.retain(|vendor| Some(&vendor.name) != name.as_ref());
            year.changes.retain(|change| change.vendor != name);
            return Ok(());
        }
        let (key, present) =
            (term.like(), self.parameters.year.vendor(name).and_then(|it| term.of(it)));
        let is_edit = matches!(style, Style::Editor(_))
            || (style == Style::Flag && key.is_change(text.trim()));
        let value = match text.trim() {
            "0" if term == Term::Seats => Ok(0.0.into()),
            _ if is_edit => key.read_edit(text, present, &self.currency),
            _ => key.read(text, &self.currency),
        };
        let value = value.map_err(|error: ValueError| error.reason())?.number();
        match term {
            Term::Share => self.add_vendor(name)?,
            _ => _ = self.known_vendor(name)?,
        }
        for vendor in self.parameters.year.vendors.iter_mut().filter(|it| it.is_named(name)) {
            match term {
                Term::Share => {
                    (vendor.share, vendor.share_origin) = (value.unwrap_or(0.0), Origin::Typed)
                }
                Term::Seats => vendor.seats = value.map(|seats| seats as u64),
                Term::SeatFee => vendor.seat_fee = value.unwrap_or(0.0),
                Term::SeatCredit => vendor.seat_credit = value.unwrap_or(0.0),
            }
        }
        Ok(())
    }

    pub(crate) fn check_shares(&self) -> Result<(), String> {
        match self.parameters.year.vendors.iter().map(|vendor| vendor.share).sum::<f64>() {
            sum if sum > 1.0 + SHARE_ROUNDING => Err(format!(
                "the vendors' shares add up to {}%, and must not pass 100%",
                number::trimmed(100.0 * sum, 5)
            )),
            _ => Ok(()),
        }
    }
}
