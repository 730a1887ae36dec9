//! What a layout can say about an export.
//!
//! Names match whatever their case, spacing and punctuation. A JSON field is named by its path.

use crate::usage::formats::row::{self, text};
use crate::usage::vendor::{Basis, OTHER};
use crate::warning::UsageCaution;

pub(crate) struct Layout {
    pub(crate) name: &'static str,
    pub(crate) vendor: &'static str,
    pub(crate) basis: Basis,
    /// Columns that must all be there; `a|b` is either.
    pub(crate) signature: &'static [&'static str],
    /// In each list below, a row uses the first entry that it fills.
    pub(crate) person: &'static [&'static str],
    /// Columns to use instead of `person`, in a file where `person` names nobody.
    pub(crate) stand_in: &'static [&'static str],
    pub(crate) date: &'static [&'static str],
    /// The exclusive end of a row's time bucket.
    pub(crate) until: &'static [&'static str],
    /// `a+b` is a sum. Every token is counted once, cache included.
    pub(crate) tokens: &'static [&'static str],
    pub(crate) cost: &'static [&'static str],
    /// Replaces `cost` throughout a file in which any row has it above zero.
    pub(crate) better_cost: Option<&'static str>,
    pub(crate) unit: CostUnit,
    /// The currency, where neither a column nor the cost's header gives one.
    pub(crate) currency: Option<&'static str>,
    /// In a cloud bill, the columns that may name a row's service. Only AI services count.
    pub(crate) services: &'static [&'static str],
    /// The column that names each row's vendor, where one layout serves several.
    pub(crate) vendor_column: Option<&'static str>,
    /// The vendor writes a cost of 0 for tokens that it has no price for.
    pub(crate) zero_is_unknown: bool,
    pub(crate) requests: &'static [&'static str],
    /// The first rule that matches a row decides what happens to it.
    pub(crate) rules: &'static [Rule],
    /// The vendor may leave the date out.
    pub(crate) date_optional: bool,
    /// With no person column, a file is the whole team's and not one person's.
    pub(crate) is_for_a_team: bool,
    pub(crate) query: Query,
    /// The vendor cuts its reply at this many records, and does not say so.
    pub(crate) cut_at: Option<u64>,
    /// Where the vendor has two downloads, the layouts whose tokens this one gives the costs of.
    pub(crate) costs_of: &'static [&'static str],
    /// A column, and the value in it that marks tokens which the vendor's cost report leaves out.
    pub(crate) outside_costs: Option<(&'static str, &'static str)>,
    /// What to beware of in every export of this layout.
    pub(crate) caveat: Option<&'static UsageCaution>,
}

pub(super) const EMPTY: Layout = Layout {
    name: "",
    vendor: OTHER,
    basis: Basis::Use,
    signature: &[],
    person: &[],
    stand_in: &[],
    date: &[],
    until: &[],
    tokens: &[],
    cost: &[],
    better_cost: None,
    unit: CostUnit::Money,
    currency: Some("$"),
    services: &[],
    vendor_column: None,
    zero_is_unknown: false,
    requests: &[],
    rules: &[],
    date_optional: false,
    is_for_a_team: false,
    query: Query::Any,
    cut_at: None,
    costs_of: &[],
    outside_costs: None,
    caveat: None,
};

impl Layout {
    pub(crate) fn is_cloud_bill(&self) -> bool {
        !self.services.is_empty()
    }
}

/// What a cost is counted in.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum CostUnit {
    Money,
    /// Cents, or credits that are always worth a cent.
    Cents,
    /// Credits whose worth depends on the contract, so only the user can give it.
    Credits,
}

/// What one request to the vendor covers. Each request has its own run of pages.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Query {
    Any,
    OneDay,
    OnePeriod,
}

pub(crate) struct Rule {
    /// Columns, each with a test that its cell must pass. A column that is not there is blank.
    pub(crate) when: &'static [(&'static str, Cell)],
    pub(crate) then: Effect,
}

/// A test of a cell's text. Words match in any case, and the text `null` is blank.
pub(crate) enum Cell {
    Blank,
    Filled,
    /// Whatever its punctuation: a CSV's `user-months` is an API's `UserMonths`.
    OneOf(&'static [&'static str]),
    EndsWith(&'static [&'static str]),
    /// Filled, but with no mention of any of these.
    OtherThan(&'static [&'static str]),
}

impl Cell {
    pub(crate) fn fits(&self, cell: &[u8]) -> bool {
        let is_in = |words: &[&str]| words.iter().any(|word| is_same_word(cell, word.as_bytes()));
        let is_blank = || cell.is_empty() || cell.eq_ignore_ascii_case(b"null");
        match self {
            Self::Blank => is_blank(),
            Self::Filled => !is_blank(),
            Self::OneOf(words) => is_in(words),
            Self::EndsWith(endings) => endings.iter().any(|ending| {
                let start = cell.len().saturating_sub(ending.len());
                cell[start..].eq_ignore_ascii_case(ending.as_bytes())
            }),
            Self::OtherThan(words) => {
                let mentions = |key: String| words.iter().any(|word| key.contains(word));
                !(cell.is_empty() || is_in(words) || mentions(row::normalized(&text(cell))))
            }
        }
    }
}

fn is_same_word(one: &[u8], other: &[u8]) -> bool {
    fn letters(word: &[u8]) -> impl Iterator<Item = u8> {
        word.iter().filter(|byte| !matches!(byte, b' ' | b'-' | b'_')).map(u8::to_ascii_lowercase)
    }
    one.eq_ignore_ascii_case(other) || letters(one).eq(letters(other))
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effect {
    LeaveOut(Skip),
    /// The row counts in the totals, but belongs to no person.
    Machine,
    /// The row's tokens count, but the cost that it shows was never billed.
    NotCharged,
    /// The row keeps the layout's `cost`, even in a file that uses `better_cost`.
    UsualCost,
    /// The file is refused, with this reason and what to download instead.
    Refuse(&'static str),
}

/// Why a row adds nothing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Skip {
    Text,
    Totals,
    Header,
    NoAmounts,
    OtherList,
    Seats,
    NotAi,
    Cached,
    Credits,
    Tax,
    NotCharged,
    Unwanted,
}

impl Skip {
    /// The reason in words. Scripts depend on it, as it is a key in the JSON of `calibrate`.
    pub(crate) fn reason(self) -> &'static str {
        match self {
            Self::Text => "titles or notes",
            Self::Totals => "totals",
            Self::Header => "the header again",
            Self::NoAmounts => "no amounts",
            Self::OtherList => "the same usage grouped another way",
            Self::Seats => "seats and licences",
            Self::NotAi => "products other than AI",
            Self::Cached => "replies from the cache",
            Self::Credits => "credits and refunds",
            Self::Tax => "tax",
            Self::NotCharged => "not charged, so only their tokens count",
            Self::Unwanted => "not chosen by --where",
        }
    }
}

/// Whether `name` is one of the `a|b` alternatives in `pattern`.
pub(crate) fn is_named(name: &str, pattern: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = char> {
        let kept = text.chars().filter(|c| c.is_alphanumeric());
        kept.map(|c| c.to_ascii_lowercase())
    }
    pattern.split('|').any(|one| letters(one).eq(letters(name)))
}
