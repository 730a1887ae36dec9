//! What a workbook keeps beside its values: number formats, and formulas never calculated.
//! calamine gives neither, so they are read from the XML.

use std::collections::BTreeMap;
use std::io::{BufReader, Read, Seek};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use crate::usage::cells::number::currency_in;
use crate::usage::error::{Fault, damaged};
use crate::usage::formats::row::Meaning;
use crate::usage::layouts::header::words;
use crate::usage::options::TokenUnit;

/// The built-in formats that show the currency of the reader's own computer.
const LOCAL_MONEY: [&str; 6] = ["5", "6", "7", "8", "42", "44"];

/// The meanings of one sheet's cells. Both maps are keyed by (column, row), counted from 0.
#[derive(Default)]
pub(super) struct Meanings {
    /// Has an entry only where a column's format changes, so a long column takes just one.
    formats: BTreeMap<(u32, u32), Option<Meaning>>,
    uncalculated: BTreeMap<(u32, u32), String>,
}

impl Meanings {
    pub(super) fn format(&self, across: u32, down: u32) -> Option<Meaning> {
        *self.formats.range((across, 0)..=(across, down)).next_back()?.1
    }

    pub(super) fn formula(&self, across: u32, down: u32) -> Option<&String> {
        self.uncalculated.get(&(across, down))
    }
}

/// Reads every sheet's meanings, keyed by the sheet's name.
pub(super) fn read(file: impl Read + Seek) -> Result<BTreeMap<String, Meanings>, Fault> {
    let archive = &mut ZipArchive::new(file).map_err(damaged)?;
    let (mut sheets, mut awaits_calculation) = (BTreeMap::new(), false);
    walk(archive, "xl/workbook.xml", |step| match step {
        Step::Open("sheet", tag) => sheets.extend(attribute(tag, "id").zip(attribute(tag, "name"))),
        Step::Open("calcPr", tag) => {
            awaits_calculation =
                matches!(attribute(tag, "fullCalcOnLoad").as_deref(), Some("1" | "true"));
        }
        _ => {}
    })?;
    let mut paths = Vec::new();
    walk(archive, "xl/_rels/workbook.xml.rels", |step| {
        if let Step::Open("Relationship", tag) = step {
            let name = attribute(tag, "Id").and_then(|id| sheets.remove(&id));
            paths.extend(name.zip(attribute(tag, "Target")));
        }
    })?;
    let styles = styles(archive)?;
    let read = |(name, target): (String, String)| {
        let path = target.strip_prefix('/').map_or(format!("xl/{target}"), str::to_owned);
        Ok((name, sheet(archive, &path, &styles, awaits_calculation)?))
    };
    paths.into_iter().map(read).collect()
}

/// The meaning of each cell style, by its number.
fn styles(archive: &mut ZipArchive<impl Read + Seek>) -> Result<Vec<Option<Meaning>>, Fault> {
    let (mut codes, mut styles, mut is_for_cells) = (BTreeMap::new(), Vec::new(), false);
    walk(archive, "xl/styles.xml", |step| match step {
        Step::Open("numFmt", tag) => {
            codes.extend(attribute(tag, "numFmtId").zip(attribute(tag, "formatCode")))
        }
        Step::Open("cellXfs", _) => is_for_cells = true,
        Step::Close("cellXfs") => is_for_cells = false,
        Step::Open("xf", tag) if is_for_cells => {
            let id = attribute(tag, "numFmtId").unwrap_or_default();
            let built_in = LOCAL_MONEY.contains(&id.as_str()).then_some(Meaning::Money(None));
            styles.push(codes.get(&id).map_or(built_in, |code| meaning_of(code)));
        }
        _ => {}
    })?;
    Ok(styles)
}

/// The meaning of a number format such as `[$€-407]#,##0.00` or `0.0" MTok"`.
fn meaning_of(code: &str) -> Option<Meaning> {
    let positive = code.split(';').next().unwrap_or_default();
    let (mut shown, mut is_money) = (String::new(), false);
    for (at, piece) in positive.split(['[', ']']).enumerate() {
        // In brackets, only `$sign-locale` is shown. The rest are colours and conditions.
        let sign = piece.strip_prefix('$').and_then(|it| it.split('-').next()).unwrap_or_default();
        is_money |= at % 2 == 1 && !sign.is_empty();
        shown += if at % 2 == 0 { piece } else { sign };
        shown.push(' ');
    }
    let shown = shown.replace('\\', "").replace(|c: char| c.is_ascii_digit(), " ").to_lowercase();
    let currency = currency_in(&shown, &words(&shown));
    if currency.is_some() || is_money {
        return Some(Meaning::Money(currency));
    }
    // A comma after the digits shows the value in thousands, so the value itself is whole.
    let digits = positive.rfind(['0', '#']).map_or("", |at| &positive[at + 1..]);
    let unit = words(digits).iter().find_map(|word| TokenUnit::multiple(word));
    let is_scaled = digits.starts_with(',') || positive.contains(",.");
    unit.filter(|_| !is_scaled).map(Meaning::Multiple)
}

#[derive(Default)]
struct OpenCell {
    formula: Option<String>,
    value: String,
    is_text: bool,
}

fn sheet(
    archive: &mut ZipArchive<impl Read + Seek>,
    path: &str,
    styles: &[Option<Meaning>],
    awaits_calculation: bool,
) -> Result<Meanings, Fault> {
    let mut meanings = Meanings::default();
    // These count from 1. A row or a cell that states no position follows the one before.
    let (mut across, mut down) = (0u32, 0u32);
    let (mut cell, mut is_in_formula) = (OpenCell::default(), false);
    walk(archive, path, |step| match step {
        Step::Open("row", tag) => {
            let stated = attribute(tag, "r").and_then(|it| it.parse().ok());
            (across, down) = (0, stated.unwrap_or(down.saturating_add(1)));
        }
        Step::Open("c", tag) => {
            across = attribute(tag, "r").map_or(across.saturating_add(1), |it| column_of(&it));
            let style = attribute(tag, "s").and_then(|it| styles.get(it.parse::<usize>().ok()?));
            let (format, place) =
                (style.copied().flatten(), (across.saturating_sub(1), down.saturating_sub(1)));
            if meanings.format(place.0, place.1) != format {
                meanings.formats.insert(place, format);
            }
            cell = OpenCell {
                is_text: attribute(tag, "t").as_deref() == Some("str"),
                ..OpenCell::default()
            };
        }
        Step::Open("f", _) => (cell.formula, is_in_formula) = (Some("=".to_owned()), true),
        Step::Close("f") => is_in_formula = false,
        Step::Text(text) => match &mut cell.formula {
            Some(formula) if is_in_formula => *formula += text,
            Some(_) => cell.value += text.trim(),
            None => {}
        },
        Step::Close("c") => {
            // Programs that write workbooks leave no result or a zero, and ask for a calculation.
            let is_missing = match cell.value.as_str() {
                "" => !cell.is_text || awaits_calculation,
                value => value == "0" && awaits_calculation,
            };
            let place = (across.saturating_sub(1), down.saturating_sub(1));
            if let Some(formula) = cell.formula.take()
                && is_missing
            {
                meanings.uncalculated.insert(place, formula);
            }
        }
        _ => {}
    })?;
    Ok(meanings)
}

/// `AB7` is in column 28.
fn column_of(reference: &str) -> u32 {
    let letters = reference.bytes().take_while(u8::is_ascii_alphabetic);
    letters.fold(0, |sum, it| {
        sum.saturating_mul(26).saturating_add(u32::from(it.to_ascii_uppercase() - b'@'))
    })
}

enum Step<'a> {
    Open(&'a str, &'a BytesStart<'a>),
    Text(&'a str),
    Close(&'a str),
}

/// Visits the XML events of the part at `path`. A missing part has none.
fn walk(
    archive: &mut ZipArchive<impl Read + Seek>,
    path: &str,
    mut visit: impl FnMut(Step),
) -> Result<(), Fault> {
    let Ok(part) = archive.by_name(path) else { return Ok(()) };
    let (mut reader, mut buffer) =
        (quick_xml::Reader::from_reader(BufReader::new(part)), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    loop {
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => visit(Step::Open(tag.local_name().as_ref(), &tag)),
            Event::Text(text) => visit(Step::Text(&text)),
            Event::End(tag) => visit(Step::Close(tag.local_name().as_ref())),
            Event::Eof => return Ok(()),
            _ => {}
        }
        buffer.clear();
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut all = tag.attributes();
    let found = all.with_checks(false).flatten().find(|it| it.key.local_name().as_ref() == name)?;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_format_shows_money_or_a_unit_or_neither() {
        let money = |sign| Some(Meaning::Money(Some(sign)));
        for (code, meaning) in [
            ("\"$\"#,##0.00_);[Red]\\(\"$\"#,##0.00\\)", money("$")),
            ("[$€-407]#,##0.00", money("€")),
            ("#,##0.00\\ [$CHF-807]", money("CHF")),
            ("0.00\\ \"EUR\"", money("€")),
            ("#,##0\\ [$kr-41D]", Some(Meaning::Money(None))),
            ("0.0\" MTok\"", Some(Meaning::Multiple(TokenUnit::Millions))),
            ("0.0,,\"M\"", None),
            ("[$-409]mmm\\-yy", None),
            ("[Red]#,##0", None),
        ] {
            assert_eq!(meaning_of(code), meaning, "{code}");
        }
    }
}
