//! Finds what each `--where` condition is to be tested against.

use super::flags::flagged;
use super::header::columns_named;
use super::known::TEAM_COLUMNS;
use super::layout::is_named;
use crate::usage::options::Condition;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Place {
    Column(usize),
    /// The layout's vendor, or the vendor column.
    Vendor,
    /// The condition picks columns and not rows, so the header has settled it.
    Header {
        holds: bool,
    },
    Missing,
}

pub(crate) fn is_vendor(condition: &Condition) -> bool {
    is_named(&condition.column, "vendor")
}

pub(crate) fn is_team(condition: &Condition) -> bool {
    is_named(&condition.column, "team")
}

pub(super) fn place(condition: &Condition, names: &[String]) -> Place {
    if is_vendor(condition) {
        return Place::Vendor;
    }
    let wanted = &condition.column;
    let named = flagged(names, wanted).filter(|found| found.len() == 1).map(|found| found[0]);
    let team =
        || columns_named(names, TEAM_COLUMNS).first().copied().filter(|_| is_team(condition));
    // `model` also finds the JSON field `group.model`.
    let ends_so =
        |name: &String| name.rsplit_once('.').is_some_and(|(_, end)| is_named(end, wanted));
    let column = named.or_else(team).or_else(|| names.iter().position(ends_so));
    column.map_or(Place::Missing, Place::Column)
}
