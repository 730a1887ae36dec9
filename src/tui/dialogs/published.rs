//! The rows that take published figures, and how they are read.

use super::form::Form;
use crate::calibrate::Fits;
use crate::scenario::{Key, Kind, Reader, Scenario, Setting, Style};
use crate::text::TokenUnit;

pub(super) const ROWS: [(&str, &str); 4] = [
    ("Mean usage", "such as 13, in any unit"),
    ("90th percentile", "such as 30, in the same unit"),
    ("Doubling gain", "optional; such as 15%"),
    ("Satiation", "optional; in MTok a month"),
];

/// The row's figure, if it has one.
fn figure(
    form: &Form,
    row: usize,
    read: impl Fn(&str) -> Result<f64, String>,
) -> Result<Option<f64>, String> {
    let text = Some(form.text(row)).filter(|text| !text.is_empty());
    text.map(read).transpose().map_err(|problem| format!("{}: {problem}", form.rows[row].0))
}

/// The spread that the published figures give. The guesses among them join the `settings`.
pub(super) fn fits(
    form: &Form,
    base: &Scenario,
    settings: &mut Vec<Setting>,
) -> Result<Option<Fits>, String> {
    let reader = Reader::new(base, Style::Editor(TokenUnit::Mtok));
    let [mean, p90] = [0, 1].map(|row| figure(form, row, |text| reader.figure(Kind::Price, text)));
    let (mean, p90) = (mean?, p90?);
    if mean.is_some() != p90.is_some() {
        return Err(
            "give both the mean and the 90th percentile; ↓ moves to the next row".to_owned()
        );
    }
    if (0..4).all(|row| form.text(row).is_empty()) {
        return Err("give at least one figure".to_owned());
    }
    for (row, key) in [(2, Key::DoublingGain), (3, Key::Satiation)] {
        let read = |text: &str| {
            let (value, _) = reader.value(key, text).map_err(|error| error.reason())?;
            Ok(value.number().unwrap_or_default())
        };
        settings
            .extend(figure(form, row, read)?.map(|it| Setting::Parameter(key, format!("{it:e}"))));
    }
    Ok(mean.zip(p90).map(|(mean, p90)| Fits::of(mean, p90)))
}
