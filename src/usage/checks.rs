//! Checks, once all the files are read, that the right rows were counted in the right unit.

use super::error::{Fault, UsageError, listed};
use super::formats::source::Source;
use super::layouts::cloud::NO_AI;
use super::layouts::layout::{CostUnit, Skip, is_named};
use super::options::{Condition, ReadOptions};
use super::rows::export::Export;
use crate::text::number::Currency;
use crate::text::quoted;
use crate::warning::{UsageCaution, Warning};

pub(super) fn rows_and_units(
    exports: &[Export],
    files: &[Source],
    options: &ReadOptions,
) -> Result<Vec<Warning>, UsageError> {
    let mut cautions = conditions(exports, &options.conditions)?;
    if let Some((_, file)) = exports.iter().zip(files).find(|(it, _)| has_no_ai(it, exports)) {
        return Err(Fault::new(NO_AI).in_file(&file.name()));
    }
    if options.cost_unit.is_some() {
        cautions.extend(cost_unit(exports, files)?);
    }
    let set_aside = |why| exports.iter().filter_map(move |export| export.skipped.get(&why));
    let rows = set_aside(Skip::Credits).map(|(rows, _)| rows).sum();
    if rows > 0 {
        let money: f64 = set_aside(Skip::Credits).filter_map(|(_, money)| *money).sum();
        let currency = exports.iter().find_map(|it| it.currencies.first()).unwrap_or(&"$");
        let amount = Currency::new(currency).amount(money.abs());
        cautions.push(UsageCaution::CreditsLeftOut { rows, amount });
    }
    let rows = exports.iter().map(|export| export.choice.other_services).sum();
    if rows > 0 {
        cautions.push(UsageCaution::OtherServicesChosen { rows });
    }
    Ok(cautions.into_iter().map(Warning::from).collect())
}

/// A bill may come in several files, and only one of them need hold AI.
fn has_no_ai(bill: &Export, exports: &[Export]) -> bool {
    let may_hold_ai = |it: &Export| it.rows > 0 || it.skipped.contains_key(&Skip::Unwanted);
    bill.is_cloud_bill
        && bill.skipped.contains_key(&Skip::NotAi)
        && !exports.iter().any(|it| it.layout == bill.layout && may_hold_ai(it))
}

fn conditions(
    exports: &[Export],
    conditions: &[Condition],
) -> Result<Vec<UsageCaution>, UsageError> {
    let mut cautions = Vec::new();
    let is_tested = |at: usize| exports.iter().any(|export| export.choice.tested.contains(&at));
    let is_met = |at: usize| exports.iter().any(|export| export.choice.met.contains(&at));
    for (at, Condition { column, value }) in conditions.iter().enumerate() {
        if !is_tested(at) || is_met(at) {
            continue;
        }
        let is_rival = |&other: &usize| is_named(&conditions[other].column, column);
        if !(0..conditions.len()).filter(is_rival).any(is_met) {
            let condition = quoted(&format!("{column}={value}"));
            return Err(UsageError::Files(format!("no row matches --where {condition}")));
        }
        cautions.push(UsageCaution::ValueUnmatched { column: column.clone() });
    }
    for (at, Condition { column, .. }) in conditions.iter().enumerate() {
        if !is_tested(at) {
            let mut problem =
                format!("--where names the column {}, which no file has", quoted(column));
            if let Some(export) = exports.iter().find(|it| !it.choice.names.is_empty()) {
                problem += &format!(". The first has {}", listed(&export.choice.names));
            }
            return Err(UsageError::Files(problem));
        }
        let files =
            exports.iter().filter(|it| it.rows > 0 && !it.choice.tested.contains(&at)).count();
        let caution = UsageCaution::ConditionUnused { column: column.clone(), files };
        if files > 0 && !cautions.contains(&caution) {
            cautions.push(caution);
        }
    }
    if !conditions.is_empty() && exports.iter().all(|export| export.rows == 0) {
        return Err(UsageError::Files("no row of AI usage matches all of --where".to_owned()));
    }
    Ok(cautions)
}

/// One `--cost-unit` cannot be right for two kinds of unit.
fn cost_unit(exports: &[Export], files: &[Source]) -> Result<Option<UsageCaution>, UsageError> {
    let given = || exports.iter().zip(files).filter(|(it, _)| it.unit_given_for.is_some());
    let in_credits = |export: &Export| export.unit_given_for == Some(CostUnit::Credits);
    let Some((first, _)) = given().next() else {
        return Ok(Some(UsageCaution::CostUnitUnused));
    };
    if let Some((_, file)) = given().find(|(it, _)| !in_credits(it))
        && exports.iter().any(in_credits)
    {
        let problem = "it does not say what its costs are in, and --cost-unit is needed for \
            another file's credits. Put the unit in its cost column's name, as in cost_usd, \
            cost_cents or credits";
        return Err(Fault::new(problem).in_file(&file.name()));
    }
    Ok(given().any(|(it, _)| it.layout != first.layout).then_some(UsageCaution::OneCostUnit))
}
