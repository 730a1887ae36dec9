//! Warnings about how usage exports were read. None names a person or a file.

use jiff::civil::Date;

use super::{Caution, Warning};
use crate::text::number::{counted, percent, whole};
use crate::text::quoted;

/// A `measure` is `tokens`, `spend` or `requests`, and a month is written as `2025-11`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum UsageCaution {
    HeaviestFirst,
    OverageOnly,
    ListPrice,
    UncountedTokens {
        column: String,
    },
    SummedTokens,
    MissingColumn {
        layout: &'static str,
        column: &'static str,
    },
    JoinedFiles,
    IgnoredFiles {
        files: usize,
    },
    MissingPages,
    CutShort {
        rows: u64,
    },
    NotAi {
        rows: u64,
        has_seats: bool,
    },
    CreditPreview,
    EntitiesAsPeople,
    CostsOfNobody,
    FreeTokens {
        share: f64,
    },
    UnknownVendor,
    UnknownCurrency {
        code: String,
    },
    AssumedCost {
        column: String,
    },
    AssumedList {
        list: String,
    },
    UncountedCost {
        column: String,
    },
    FlagUnused {
        role: &'static str,
        files: usize,
    },
    NoPrice,
    SpendOnly,
    RequestsOnly,
    MixedMeasures {
        measure: &'static str,
        lacking: usize,
        files: usize,
    },
    UnknownSpend {
        rows: u64,
    },
    PartlyPriced {
        share: f64,
    },
    /// The place is the first blank's. `cost_share` is given where it is worth a mention.
    BlankTokens {
        rows: u64,
        file: usize,
        line: u64,
        column: String,
        cost_share: Option<f64>,
    },
    SmallTokens,
    NoPeople,
    Unattributed {
        measure: &'static str,
        share: f64,
    },
    NoPersonColumn,
    FilesAsPeople {
        files: usize,
        people: usize,
    },
    FilesAsOnePerson,
    DifferingRows {
        count: u64,
    },
    MonthInProgress {
        month: String,
    },
    AssumedMonth,
    NoDates,
    SomeUndated,
    EmptyMonths {
        measure: &'static str,
        months: Vec<String>,
    },
    PartialMonths {
        months: Vec<String>,
    },
    /// Scaled up from `covered` days to its `length`.
    ScaledMonth {
        month: String,
        covered: i64,
        length: i64,
    },
    /// Scaled down from `covered` days to its `length`.
    LongPeriod {
        month: String,
        covered: i64,
        length: i64,
    },
    Gap {
        from: Date,
        to: Date,
    },
    OverlappingPeriods,
}

impl From<UsageCaution> for Warning {
    fn from(caution: UsageCaution) -> Self {
        Caution::Usage(caution).into()
    }
}

impl UsageCaution {
    pub(super) fn code(&self) -> &'static str {
        match self {
            Self::HeaviestFirst => "heaviest-first",
            Self::OverageOnly => "overage-only",
            Self::ListPrice => "list-price",
            Self::UncountedTokens { .. } => "uncounted-tokens",
            Self::SummedTokens => "summed-tokens",
            Self::MissingColumn { .. } => "missing-column",
            Self::JoinedFiles => "joined-files",
            Self::IgnoredFiles { .. } => "ignored-files",
            Self::MissingPages | Self::CutShort { .. } => "missing-pages",
            Self::NotAi { .. } => "not-ai",
            Self::CreditPreview => "credit-preview",
            Self::EntitiesAsPeople => "entities-as-people",
            Self::CostsOfNobody => "costs-of-nobody",
            Self::FreeTokens { .. } => "free-tokens",
            Self::UnknownVendor | Self::AssumedCost { .. } | Self::AssumedList { .. } => {
                "assumed-layout"
            }
            Self::UnknownCurrency { .. } => "unknown-currency",
            Self::UncountedCost { .. } => "uncounted-cost",
            Self::FlagUnused { .. } => "flag-unused",
            Self::NoPrice => "no-price",
            Self::SpendOnly => "spend-only",
            Self::RequestsOnly => "requests-only",
            Self::MixedMeasures { .. } => "mixed-measures",
            Self::UnknownSpend { .. } => "unknown-cost",
            Self::PartlyPriced { .. } => "unknown-cost",
            Self::BlankTokens { .. } => "blank-tokens",
            Self::SmallTokens => "small-tokens",
            Self::NoPeople => "no-people",
            Self::Unattributed { .. } => "unattributed",
            Self::NoPersonColumn => "no-person-column",
            Self::FilesAsPeople { .. } => "files-as-people",
            Self::FilesAsOnePerson => "files-as-one-person",
            Self::DifferingRows { .. } => "differing-rows",
            Self::MonthInProgress { .. } => "month-in-progress",
            Self::AssumedMonth => "assumed-month",
            Self::NoDates => "no-dates",
            Self::SomeUndated => "no-dates",
            Self::EmptyMonths { .. } => "empty-month",
            Self::PartialMonths { .. } => "partial-month",
            Self::ScaledMonth { .. } => "scaled-month",
            Self::LongPeriod { .. } => "long-period",
            Self::Gap { .. } => "gap",
            Self::OverlappingPeriods => "overlapping-periods",
        }
    }

    pub(super) fn message(&self) -> String {
        match self {
            Self::HeaviestFirst => {
                "The Claude Enterprise report lists the heaviest users first, 20 to a page. \
                 Without every page, the mean is too high and the spread is wrong."
                    .to_owned()
            }
            Self::OverageOnly => {
                "On seat plans the Claude spend report shows only spend past the allowance, so it \
                 can understate the price."
                    .to_owned()
            }
            Self::ListPrice => {
                "ccusage works out costs at list price, which a subscription or a discount lowers."
                    .to_owned()
            }
            Self::UncountedTokens { column } => format!(
                "The column {} was taken to be inside the input or the output. If it is not, name \
                 all the columns to add up with --tokens-column A+B+C.",
                quoted(column)
            ),
            Self::SummedTokens => {
                "Several token columns were added up. If the input column already includes the \
                 cache, name the right ones with --tokens-column A+B."
                    .to_owned()
            }
            Self::MissingColumn { layout, column } => format!(
                "{layout}: the column {} is missing, so tokens may be too few.",
                quoted(column)
            ),
            Self::JoinedFiles => {
                "The header recurs inside a file, as when downloads are joined. Rows that they \
                 share count twice; give them as separate files to count those once."
                    .to_owned()
            }
            Self::IgnoredFiles { files } => format!(
                "Files in the folder that are not CSV, JSON or .xlsx were passed over: {files}."
            ),
            Self::MissingPages => {
                "A page says that there are others, which were not given, so usage is missing. \
                 Download the rest and give them all."
                    .to_owned()
            }
            Self::CutShort { rows } => format!(
                "A file has exactly {} rows, where LiteLLM's /spend/logs cuts its reply, so usage \
                 is probably missing. Download every page of /spend/logs/v2.",
                whole(*rows as f64)
            ),
            Self::NotAi { rows, has_seats } => format!(
                "Left out, as they are not AI usage: {}.{}",
                counted(*rows, "row"),
                if *has_seats { " To count what a seat for AI costs, set seat_fee." } else { "" }
            ),
            Self::CreditPreview => {
                "Costs come from aic_gross_amount: what this usage costs in AI credits, which may \
                 differ from what it was billed as requests."
                    .to_owned()
            }
            Self::EntitiesAsPeople => {
                "LiteLLM's entities were taken as people. That holds for the activity of users or \
                 customers, but not for that of teams or tags."
                    .to_owned()
            }
            Self::CostsOfNobody => {
                "The cost file names nobody, so it gives only the price, over the days that both \
                 files cover. If it has other products too, the price is too high."
                    .to_owned()
            }
            Self::FreeTokens { share } => format!(
                "{} of the priced tokens cost 0, and were taken as free. If their cost is unknown, \
                 empty those cells, or the price is too low.",
                percent(*share)
            ),
            Self::UnknownVendor => {
                "A file looks like a vendor's download, but matches no known layout. Every row was \
                 taken as AI usage, and any cost as money, not credits. Check the totals against \
                 your invoice."
                    .to_owned()
            }
            Self::AssumedCost { column } => format!(
                "The column {} was taken as what AI cost, in money and not in credits. Check the \
                 totals against your invoice.",
                quoted(column)
            ),
            Self::AssumedList { list } => format!(
                "No known layout keeps its records under {}, but they were taken as the usage. \
                 Check the totals against your invoice.",
                quoted(list)
            ),
            Self::UnknownCurrency { code } => format!(
                "The costs are in {}, and were taken to be in the scenario's currency.",
                quoted(code)
            ),
            Self::UncountedCost { column } => format!(
                "The column {} was not counted. If it adds to the cost, name both with \
                 --cost-column A+B.",
                quoted(column)
            ),
            Self::FlagUnused { role, files } => format!(
                "The column that --{role}-column names is not in {}, so the flag did nothing there.",
                counted(*files as u64, "file")
            ),
            Self::NoPrice => {
                "The files give tokens but no cost for them, so no price was measured.".to_owned()
            }
            Self::SpendOnly => "Usage was measured in spend, for want of token counts.".to_owned(),
            Self::RequestsOnly => {
                "Usage was measured in requests, for want of token counts. They give its shape, \
                 but neither its level nor a price."
                    .to_owned()
            }
            Self::MixedMeasures { measure, lacking, files } => format!(
                "No {measure} in {lacking} of the {files} files. Those count in the totals, but \
                 not in the statistics."
            ),
            Self::UnknownSpend { rows } => {
                format!("The cost is unknown on {rows} of the rows, so spend is understated.")
            }
            Self::PartlyPriced { share } => format!(
                "The price rests on {} of the tokens. The cost of the rest is unknown, not zero, \
                 and is missing from the total cost.",
                percent(*share)
            ),
            Self::BlankTokens { rows, file, line, column, cost_share } => {
                let cost = cost_share.map_or(String::new(), |share| {
                    format!(", though rows without tokens carry {} of the cost", percent(share))
                });
                format!(
                    "The token count is blank on {rows} of the rows, first in file {file}, line \
                     {line}, column {}. They add no tokens{cost}.",
                    quoted(column)
                )
            }
            Self::SmallTokens => {
                "The token counts look too small to be whole tokens, which is how they were read. \
                 If they are millions, give --token-unit mtok; if they are money, name the column \
                 with --cost-column or give --month-values spend."
                    .to_owned()
            }
            Self::NoPeople => {
                "No row names a person, so there are only totals. Download the export grouped by \
                 user, or name a column with --person-column."
                    .to_owned()
            }
            Self::Unattributed { measure, share } => format!(
                "Service accounts and rows with no person hold {} of the {measure}. They count in \
                 the totals and the price, but not in anyone's usage.",
                percent(*share)
            ),
            Self::NoPersonColumn => {
                "A file has no person column, so all of it was taken as one person's. If it is a \
                 team's, name the column with --person-column."
                    .to_owned()
            }
            Self::FilesAsPeople { files, people } => format!(
                "{files} files name nobody, and were taken as {people} people by their names and \
                 the rows they share. One person's files count as one only if they overlap or have \
                 the same name."
            ),
            Self::FilesAsOnePerson => {
                "Files that name nobody, have the same name and cover different days were taken as \
                 one person's. If they are several people's, rename them."
                    .to_owned()
            }
            Self::DifferingRows { count } => format!(
                "Different files give different amounts for the same person and time ({count} in \
                 all), and these were added up. If one download is a later copy of another, leave \
                 out the older."
            ),
            Self::MonthInProgress { month } => {
                format!("{month} is not over, but its figures were taken as a whole month's.")
            }
            Self::AssumedMonth => {
                "A file has one date only, at an end of its month, and was taken as that whole \
                 month."
                    .to_owned()
            }
            Self::NoDates => {
                "The rows have no dates, so they were taken as one whole month. If they cover \
                 another span, end the file's name with it, as in 2025-11-01-to-2025-11-14."
                    .to_owned()
            }
            Self::SomeUndated => {
                "Some rows have no dates. They count in the totals, but in no month.".to_owned()
            }
            Self::EmptyMonths { measure, months } => format!(
                "Left out of the statistics, because nobody has any {measure} there: {}. A \
                 download may be missing.",
                listed(months)
            ),
            Self::PartialMonths { months } => format!(
                "Counted in the totals but not in the statistics, because the rows cover only part \
                 of the month: {}.",
                listed(months)
            ),
            Self::ScaledMonth { month, covered, length } => format!(
                "{}. No month is whole, and a short span usually overstates the spread.",
                scaled(month, *covered, *length)
            ),
            Self::LongPeriod { month, covered, length } => format!(
                "{}. A long span understates the spread; download one file per month.",
                scaled(month, *covered, *length)
            ),
            Self::Gap { from, to } => format!(
                "No file covers {from} to {to}. If a download is missing, the months that it falls \
                 in are understated."
            ),
            Self::OverlappingPeriods => {
                "The files' periods overlap, and rows without dates cannot be matched, so the \
                 totals count the shared days twice. Download periods that do not overlap."
                    .to_owned()
            }
        }
    }
}

/// Up to five months by name, and more as a range.
fn listed(months: &[String]) -> String {
    match months {
        [first, _, _, _, _, .., last] => {
            format!("{} months between {first} and {last}", months.len())
        }
        _ => months.join(", "),
    }
}

fn scaled(month: &str, covered: i64, length: i64) -> String {
    let days = if covered == 1 { "day" } else { "days" };
    format!("{month} was scaled from {covered} {days} to {length}")
}
