//! Reads the year's tables of a scenario file: its actuals, vendors and changes.

use toml_edit::{Item, TableLike};

use super::changes::{self, KINDS};
use super::entry::{Entry, FileError, line_at};
use super::key::Key;
use super::reader::{Reader, Style};
use super::record::Scenario;
use super::vendors::Term;
use crate::model::{Actual, Change};
use crate::text::{canonical, fit, quoted};

pub(super) fn read_actual(
    entry: &Entry,
    scenario: &mut Scenario,
    text: &str,
) -> Result<(), FileError> {
    let name = fit(entry.name, 40);
    let month = entry.name.parse().map_err(|_| {
        entry.error(format!("under [actuals], {name} must be a month such as 2027-01"))
    })?;
    if scenario.parameters.year.actuals.contains_key(&month) {
        return Err(entry.error(format!("{month} is given twice")));
    }
    let (mut bill, mut engineers) = (Some(*entry), None);
    if entry.item.is_table_like() {
        bill = None;
        for part in Entry::rows(Some(*entry), text)? {
            match canonical(part.name).as_str() {
                "bill" => bill = Some(part),
                "engineers" => {
                    let count = Key::CurrentHeadcount.read(&part.text()?, "");
                    let count = count.map_err(|error| {
                        part.error(format!("{name}: engineers: {}", error.reason()))
                    })?;
                    engineers = count.number().map(|count| count as u64);
                }
                _ => return Err(part.error(format!("{name} takes only a bill and its engineers"))),
            }
        }
    }
    let bill = bill.ok_or_else(|| entry.error(format!("{name} needs its bill")))?;
    let bill = Reader::new(scenario, Style::File)
        .actual(&bill.text()?)
        .map_err(|problem| bill.error(format!("{name}: {problem}")))?;
    let actual = bill.map(|bill| (month, Actual { engineers, ..Actual::typed(bill) }));
    scenario.parameters.year.actuals.extend(actual);
    Ok(())
}

pub(super) fn read_vendor(
    entry: &Entry,
    scenario: &mut Scenario,
    text: &str,
) -> Result<(), FileError> {
    if !entry.item.is_table_like() {
        return Err(entry.error("each vendor needs a table of its own, such as [vendors.Copilot]"));
    }
    scenario.add_vendor(entry.name).map_err(|problem| entry.error(problem))?;
    for row in Entry::rows(Some(*entry), text)? {
        let (term, value) =
            (Term::read(row.name).map_err(|problem| row.error(problem))?, row.text()?);
        let refuse =
            |problem| row.error(format!("{} = {}: {problem}", term.name(), quoted(&value)));
        if term == Term::Share && canonical(&value) == "none" {
            return Err(refuse("a value is needed".to_owned()));
        }
        scenario.set_term(entry.name, term, &value, Style::File).map_err(refuse)?;
        scenario.check_shares().map_err(|problem| row.error(problem))?;
    }
    Ok(())
}

pub(super) fn read_changes(
    list: &Entry,
    scenario: &mut Scenario,
    text: &str,
) -> Result<(), FileError> {
    let tables: Option<Vec<(&dyn TableLike, _)>> = match list.item {
        Item::ArrayOfTables(tables) => Some(tables.iter().map(|it| (it as _, it.span())).collect()),
        item => item.as_array().and_then(|values| {
            values.iter().map(|it| Some((it.as_inline_table()? as _, it.span()))).collect()
        }),
    };
    let tables = tables
        .ok_or_else(|| list.error("each change needs a table of its own, headed [[changes]]"))?;
    for (table, span) in tables {
        let line = span.map(|span| line_at(text, span.start)).or(list.line);
        let change = read_change(&Entry::all(table, text)?, scenario, line)?;
        scenario.parameters.year.changes.push(change);
    }
    Ok(())
}

/// `line` is that of the change's heading.
fn read_change(
    rows: &[Entry],
    scenario: &Scenario,
    line: Option<usize>,
) -> Result<Change, FileError> {
    let row = |name: &str| rows.iter().find(|row| canonical(row.name) == name);
    let month =
        |row: &Entry| changes::read_month(&row.text()?).map_err(|problem| row.error(problem));
    let is_known =
        |row: &&Entry| ["from", "until", "vendor", "note"].contains(&canonical(row.name).as_str());
    let mut amounts = Vec::new();
    for row in rows.iter().filter(|row| !is_known(row)) {
        let unknown = || {
            row.error(format!(
                "a change takes from, until, vendor, note and one of {KINDS}, but no {}",
                quoted(row.name)
            ))
        };
        amounts.push((changes::read_kind(row.name).ok_or_else(unknown)?, row));
    }
    let (kind, amount) = match amounts[..] {
        [only] => only,
        [] => return Err(FileError::new(line, format!("this change needs one of {KINDS}"))),
        [_, (_, second), ..] => {
            return Err(
                second.error("one change says one thing; give this a [[changes]] of its own")
            );
        }
    };
    let amount = changes::read_amount(kind, &amount.text()?, &scenario.currency)
        .map_err(|problem| amount.error(problem))?;
    let from = row("from").ok_or_else(|| {
        FileError::new(line, "this change needs its month, as in from = \"2027-03\"")
    })?;
    // Checked as each part is added, so that an error has that part's line.
    let mut change = Change::new(month(from)?, kind, amount);
    let check = |change: &Change, row: &Entry| {
        scenario.checked(change).map_err(|problem| row.error(problem))
    };
    change = check(&change, from)?;
    if let Some(until) = row("until") {
        change = check(&Change { until: Some(month(until)?), ..change }, until)?;
    }
    if let Some(vendor) = row("vendor") {
        change = check(&Change { vendor: Some(vendor.text()?), ..change }, vendor)?;
    }
    change.note = row("note").map(Entry::text).transpose()?.unwrap_or_default();
    Ok(change)
}
