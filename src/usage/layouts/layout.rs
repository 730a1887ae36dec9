//! What a layout can say about an export.
//!
//! Names match whatever their case, spacing and punctuation. A JSON field is named by its path.

use crate::usage::formats::row::{self, text};
use crate::warning::UsageCaution;

pub(crate) struct Layout {
    pub(crate) name: &'static str,
    /// Columns that must all be there; `a|b` is either.
    pub(crate) signature: &'static [&'static str],
    /// In each list below, a row uses the first entry that it fills.
    pub(crate) person: &'static [&'static str],
    /// Names the people of a file in which `person` names nobody.
    pub(crate) stand_in: &'static [&'static str],
    pub(crate) date: &'static [&'static str],
    /// The end of a row's time bucket, which is not part of it.
    pub(crate) until: &'static [&'static str],
    /// `a+b` is a sum. Every token is counted once, cache included.
    pub(crate) tokens: &'static [&'static str],
    pub(crate) cost: &'static [&'static str],
    /// Replaces `cost` throughout a file in which any row has it above zero.
    pub(crate) better_cost: Option<&'static str>,
    /// Or in credits that are worth a cent.
    pub(crate) in_cents: bool,
    /// The vendor writes a cost of 0 for tokens that it has no price for.
    pub(crate) zero_is_unknown: bool,
    pub(crate) requests: &'static [&'static str],
    /// The first that fits a row decides it.
    pub(crate) rules: &'static [Rule],
    /// The vendor may leave the date out.
    pub(crate) date_optional: bool,
    /// With no person column, a file is the whole team's and not one person's.
    pub(crate) is_for_a_team: bool,
    pub(crate) query: Query,
    /// The vendor cuts its reply at this many records, and does not say so.
    pub(crate) cut_at: Option<u64>,
    /// The layouts whose tokens these are the costs of, where the vendor has two downloads.
    pub(crate) costs_of: &'static [&'static str],
    /// What to beware of in every export of this layout.
    pub(crate) caveat: Option<&'static UsageCaution>,
}

pub(super) const EMPTY: Layout = Layout {
    name: "",
    signature: &[],
    person: &[],
    stand_in: &[],
    date: &[],
    until: &[],
    tokens: &[],
    cost: &[],
    better_cost: None,
    in_cents: false,
    zero_is_unknown: false,
    requests: &[],
    rules: &[],
    date_optional: false,
    is_for_a_team: false,
    query: Query::Any,
    cut_at: None,
    costs_of: &[],
    caveat: None,
};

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

/// Words match in any case.
pub(crate) enum Cell {
    Blank,
    Filled,
    OneOf(&'static [&'static str]),
    /// Filled, but with no mention of any of these.
    OtherThan(&'static [&'static str]),
}

impl Cell {
    pub(crate) fn fits(&self, cell: &[u8]) -> bool {
        let is_in =
            |words: &[&str]| words.iter().any(|it| cell.eq_ignore_ascii_case(it.as_bytes()));
        match self {
            Self::Blank => cell.is_empty(),
            Self::Filled => !cell.is_empty(),
            Self::OneOf(words) => is_in(words),
            Self::OtherThan(words) => {
                let mentions = |key: String| words.iter().any(|word| key.contains(word));
                !(cell.is_empty() || is_in(words) || mentions(row::normalized(&text(cell))))
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effect {
    LeaveOut(Skip),
    /// It counts in the totals, but is nobody's.
    Machine,
    /// With the reason, and what to download instead.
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
}

impl Skip {
    /// These are also keys in the JSON of `calibrate`.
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
