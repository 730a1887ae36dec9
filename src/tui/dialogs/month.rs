//! A month as it is typed in a form, where its name is enough.

use crate::calendar::YearMonth;
use crate::model::When;
use crate::scenario::changes;

/// From 1 for January. Three letters are enough.
fn number_of(name: &str) -> Option<i8> {
    let name = name.to_lowercase();
    let is_named =
        |month: &i8| YearMonth::new(2000, *month).in_words().to_lowercase().starts_with(&name);
    (1..=12).find(is_named).filter(|_| name.len() >= 3)
}

/// A bare name is the first such month from `earliest` on. With no dates, January is month 1.
pub(super) fn read(text: &str, earliest: When) -> Result<When, String> {
    let (name, year) = text.split_once(' ').unwrap_or((text, ""));
    match number_of(name) {
        Some(month) if year.is_empty() => Ok(match earliest {
            When::Date(date) => When::Date(date.plus((month - date.month()).rem_euclid(12).into())),
            When::Number(_) => When::Number(month as u16),
        }),
        Some(month) => changes::read_month(&format!("{}-{month}", year.trim())),
        None => changes::read_month(text),
    }
    .map_err(|_| "type a month such as March or 2027-03, or its number in the year".to_owned())
}
