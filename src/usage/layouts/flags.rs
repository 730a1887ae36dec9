//! The flags that name columns, such as `--cost-column`, and the errors that suggest them.

use super::layout::is_named;
use crate::text::quoted;
use crate::usage::error::{Fault, listed};
use crate::usage::options::ReadOptions;

/// The refusal of a table whose likeliest header is `names`.
pub(crate) fn unknown_table(names: &[String], options: &ReadOptions) -> Fault {
    let found = listed(names);
    let count = names.iter().filter(|name| !name.is_empty()).count();
    let problem = match missing_flag(names, options) {
        _ if found.is_empty() => "it is empty".to_owned(),
        Some((role, name)) => format!(
            "--{role}-column names {}, which is not among its columns: {found}",
            quoted(name)
        ),
        // It takes two columns to say whose usage is how much, so no flag would help.
        None if count < 2 => format!("this is no table of usage. Its only column is {found}"),
        None => format!(
            "this is no known usage export. Its columns are {found}. Name the ones to read with \
             --person-column, --date-column, and --tokens-column or --cost-column. If the costs \
             are in cents or credits, add --cost-unit"
        ),
    };
    Fault { unknown_columns: Some(count), ..Fault::new(problem) }
}

/// The only column in `found`. More than one is an error, unless a flag will choose among them.
pub(super) fn unique_column(
    found: Vec<usize>,
    names: &[String],
    flag: &Option<String>,
    role: &str,
) -> Result<Option<usize>, Fault> {
    if found.len() < 2 || flag.is_some() {
        return Ok(found.first().copied());
    }
    let rivals: Vec<_> = found.iter().map(|&column| names[column].clone()).collect();
    Err(Fault::new(format!(
        "more than one column could hold the {role}: {}. Choose one with --{role}-column",
        listed(&rivals)
    )))
}

/// The column that a flag names, or the columns of its `a+b`.
pub(super) fn flagged(names: &[String], flag: &str) -> Option<Vec<usize>> {
    let one = |wanted: &str| {
        let exact = names.iter().position(|name| name == wanted.trim());
        let loose = |name: &String| !name.is_empty() && is_named(name, wanted);
        exact.or_else(|| names.iter().position(loose))
    };
    let whole = one(flag).map(|column| vec![column]);
    whole.or_else(|| flag.split('+').map(one).collect())
}

fn fits(names: &[String], role: &str, flag: &str) -> bool {
    flagged(names, flag).is_some_and(|found| found.len() == 1 || matches!(role, "tokens" | "cost"))
}

pub(super) fn missing_flag<'a>(
    names: &[String],
    options: &'a ReadOptions,
) -> Option<(&'static str, &'a str)> {
    options.column_flags().find(|(role, flag)| !fits(names, role, flag))
}

/// The options without the flags that name a column which this header lacks.
pub(crate) fn applicable_options(names: &[String], options: &ReadOptions) -> ReadOptions {
    let kept = |role, flag: &Option<String>| flag.clone().filter(|flag| fits(names, role, flag));
    ReadOptions {
        person_column: kept("person", &options.person_column),
        date_column: kept("date", &options.date_column),
        tokens_column: kept("tokens", &options.tokens_column),
        cost_column: kept("cost", &options.cost_column),
        ..options.clone()
    }
}
