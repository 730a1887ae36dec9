//! An import as a scenario remembers it, so that a refresh needs no arguments.

use std::path::{Path, PathBuf, absolute};

use clap::{Args, Command, FromArgMatches};

use super::layouts::layout::is_named;
use super::options::{DateOrder, DecimalMark, ReadOptions, TokenUnit};
use super::{Source, Usage};
use crate::text::{printable, printable_path};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Remembered {
    /// `None` where several files were given, or a pipe.
    pub(crate) path: Option<String>,
    /// Those that say how to read, each as `--flag=value`.
    pub(crate) flags: Vec<String>,
    /// The columns in which `--where` picked people. Its values are not kept, as they are names.
    pub(crate) picked_by: Vec<String>,
}

fn in_full(path: &Path) -> Option<String> {
    let path: PathBuf = absolute(path).ok()?.components().collect();
    path.into_os_string().into_string().ok()
}

impl Remembered {
    pub(crate) fn of(sources: &[Source], options: &ReadOptions, usage: &Usage) -> Self {
        let path = match sources {
            [Source::Path(path)]
                if (path.is_file() || path.is_dir()) && !path.starts_with("/dev") =>
            {
                in_full(path)
            }
            _ => None,
        };
        let unit = |unit| match unit {
            TokenUnit::Tokens => "tokens",
            TokenUnit::Thousands => "thousands",
            TokenUnit::Millions => "mtok",
            TokenUnit::Billions => "billions",
        };
        let words = [
            ("token-unit", options.token_unit.map(unit)),
            (
                "date-order",
                options.date_order.map(|it| if it == DateOrder::DayFirst { "dmy" } else { "mdy" }),
            ),
            (
                "decimal-mark",
                options
                    .decimal_mark
                    .map(|it| if it == DecimalMark::Point { "point" } else { "comma" }),
            ),
            ("month-values", options.month_values.map(|it| it.name())),
            ("sheet", options.sheet.as_deref()),
        ];
        let mut flags = Vec::from_iter(
            options.column_flags().map(|(role, name)| format!("--{role}-column={name}")),
        );
        flags
            .extend(words.iter().filter_map(|(flag, word)| Some(format!("--{flag}={}", (*word)?))));
        flags.extend(options.bills.then(|| "--bills".to_owned()));
        flags.extend(options.cost_unit.map(|unit| format!("--cost-unit={unit}")));
        flags.extend(
            options.people.as_deref().and_then(in_full).map(|path| format!("--people={path}")),
        );
        let kept =
            options.conditions.iter().filter(|it| !usage.people_picked_by.contains(&it.column));
        flags.extend(kept.map(|it| format!("--where={}={}", it.column, it.value)));
        flags.extend(options.allowances.iter().map(|it| {
            format!(
                "--allowance={}{}",
                it.vendor.as_ref().map_or(String::new(), |name| format!("{name}=")),
                it.amount
            )
        }));
        flags.extend(options.vendor_months.iter().map(|it| {
            let [from, until] =
                [it.from, it.until].map(|end| end.map(|it| it.to_string()).unwrap_or_default());
            format!("--vendor-months={}={from}..{until}", it.vendor)
        }));
        Self { path, flags, picked_by: usage.people_picked_by.clone() }
    }

    /// What a refresh reads, and how. The `files` and the flags that are `given` now win.
    pub(crate) fn recall(
        &self,
        files: Vec<Source>,
        given: ReadOptions,
    ) -> Result<(Vec<Source>, ReadOptions), String> {
        let is_given =
            |column: &str| given.conditions.iter().any(|it| is_named(&it.column, column));
        if let Some(column) = self.picked_by.iter().find(|column| !is_given(column)) {
            return Err(format!(
                "its import picked people, whom a scenario does not remember. Give them again, as in --where {}=NAME",
                printable(column)
            ));
        }
        let files = match self.path.as_deref().map(Path::new) {
            _ if !files.is_empty() => files,
            Some(path) if path.is_file() || path.is_dir() => vec![Source::Path(path.to_owned())],
            Some(path) => {
                return Err(format!(
                    "its exports are no longer at {}. Give their path",
                    printable_path(path)
                ));
            }
            None => {
                return Err(
                    "it remembers no one folder or file to read. Give the path of its exports"
                        .to_owned(),
                );
            }
        };
        let mut old = ReadOptions::parse(self.flags.clone())
            .map_err(|problem| format!("its remembered flags do not read: {problem}"))?;
        old.conditions.retain(|it| !is_given(&it.column));
        let lowercase = |name: &Option<String>| name.as_deref().map(str::to_lowercase);
        old.allowances.retain(|old| {
            given.allowances.iter().all(|it| lowercase(&it.vendor) != lowercase(&old.vendor))
        });
        old.vendor_months.retain(|old| {
            given.vendor_months.iter().all(|it| !it.vendor.eq_ignore_ascii_case(&old.vendor))
        });
        let options = ReadOptions {
            person_column: given.person_column.or(old.person_column),
            date_column: given.date_column.or(old.date_column),
            tokens_column: given.tokens_column.or(old.tokens_column),
            cost_column: given.cost_column.or(old.cost_column),
            token_unit: given.token_unit.or(old.token_unit),
            date_order: given.date_order.or(old.date_order),
            decimal_mark: given.decimal_mark.or(old.decimal_mark),
            month_values: given.month_values.or(old.month_values),
            sheet: given.sheet.or(old.sheet),
            bills: given.bills || old.bills,
            cost_unit: given.cost_unit.or(old.cost_unit),
            people: given.people.or(old.people),
            conditions: [old.conditions, given.conditions].concat(),
            allowances: [old.allowances, given.allowances].concat(),
            vendor_months: [old.vendor_months, given.vendor_months].concat(),
            ..given
        };
        Ok((files, options))
    }
}

impl ReadOptions {
    /// From flags as they are typed.
    pub(crate) fn parse(words: Vec<String>) -> Result<Self, String> {
        let flags =
            Self::augment_args(Command::new("flags").no_binary_name(true).disable_help_flag(true));
        let options =
            flags.try_get_matches_from(words).and_then(|matches| Self::from_arg_matches(&matches));
        options.map_err(|error| {
            printable(error.to_string().lines().next().unwrap_or_default()).replace("error: ", "")
        })
    }
}
