//! Warnings about how usage exports were read. None names a person or a file.

use jiff::civil::Date;

use super::table::warnings;
use crate::text::number::{counted, percent, whole};
use crate::text::quoted;

warnings! {
    /// A `measure` is `tokens`, `spend` or `requests`, and a month is written as `2025-11`.
    enum UsageCaution;

    HeaviestFirst => "heaviest-first",
        "The Claude Enterprise report lists the heaviest users first, 20 to a page. Without every \
         page, the mean is too high and the spread is wrong.";

    OverageOnly => "overage-only",
        "On seat plans the Claude spend report shows only spend past the allowance, so it can \
         understate the price. No allowance or seat credit is taken off it a second time.";

    ListPrice => "list-price",
        "ccusage works out costs at list price, which a subscription or a discount lowers.";

    UncountedTokens { column: String } => "uncounted-tokens", format!(
        "The column {} was taken to be inside the input or the output. If it is not, name all the \
         columns to add up with --tokens-column A+B+C.",
        quoted(column)
    );

    SummedTokens => "summed-tokens",
        "Several token columns were added up. If the input column already includes the cache, name \
         the right ones with --tokens-column A+B.";

    MissingColumn { layout: &'static str, column: &'static str } => "missing-column", format!(
        "{layout}: the column {} is missing, so tokens may be too few.",
        quoted(column)
    );

    JoinedFiles => "joined-files",
        "The header recurs inside a file, as when downloads are joined. Rows that they share count \
         twice; give them as separate files to count those once.";

    IgnoredFiles { files: usize } => "ignored-files", format!(
        "Files in the folder that are not CSV, JSON or .xlsx were passed over: {files}."
    );

    MissingPages => "missing-pages",
        "A page says that there are others, which were not given, so usage is missing. Download \
         the rest and give them all.";

    CutShort { rows: u64 } => "missing-pages", format!(
        "A file has exactly {} rows, where LiteLLM's /spend/logs cuts its reply, so usage is \
         probably missing. Download every page of /spend/logs/v2.",
        whole(*rows as f64)
    );

    NotAi { rows: u64, has_seats: bool } => "not-ai", format!(
        "Left out, as they are not AI usage: {}.{}",
        counted(*rows, "row"),
        if *has_seats { " To count what a seat for AI costs, set seat_fee." } else { "" }
    );

    CreditsLeftOut { rows: u64, amount: String } => "credits-left-out", format!(
        "Left out, as credits and refunds: {}, worth {amount}. The totals are before them, so an invoice may be \
         lower.",
        counted(*rows, "negative figure")
    );

    AllTakenForAi => "all-taken-for-ai",
        "A cloud bill names no service, so all of it was taken for AI. If it holds other services \
         too, download it again grouped by service.";

    OtherServicesChosen { rows: u64 } => "all-taken-for-ai", format!(
        "In a cloud bill, --where replaces the choice of AI services, and it took in {} of other \
         services. To leave those out, add a --where on the service's column.",
        counted(*rows, "row")
    );

    ConditionUnused { column: String, files: usize } => "flag-unused", format!(
        "The column {} that --where names is not in {}, so every row there was counted.",
        quoted(column),
        counted(*files as u64, "file")
    );

    /// The value is not given, as it may be a person's name.
    ValueUnmatched { column: String } => "where-unmatched", format!(
        "One of the values that --where gives for {} matches no row. Check its spelling.",
        quoted(column)
    );

    CostUnitUnused => "flag-unused",
        "--cost-unit did nothing, as it fits no file. It is for a report in credits, or a plain \
         table whose costs show no unit.";

    OneCostUnit => "one-cost-unit",
        "The one --cost-unit was applied to several kinds of report. If their credits differ in \
         worth, read each on its own.";

    CreditPreview => "credit-preview",
        "Costs come from aic_gross_amount: what this usage costs in AI credits, which may differ \
         from what it was billed as requests.";

    EntitiesAsPeople => "entities-as-people",
        "LiteLLM's entities were taken as people. That holds for the activity of users or \
         customers, but not for that of teams or tags.";

    CostsOfNobody => "costs-of-nobody",
        "The cost file names nobody, so it gives only the price, over the days that both files \
         cover. If it has other products too, the price is too high.";

    FreeTokens { share: f64 } => "free-tokens", format!(
        "{} of the priced tokens cost 0, and were taken as free. If their cost is unknown, empty \
         those cells, or the price is too low.",
        percent(*share)
    );

    UnknownVendor => "assumed-layout",
        "A file looks like a vendor's download, but matches no known layout. Every row was taken \
         as AI usage, and any cost as money, not credits. Check the totals against your invoice.";

    UnknownCurrency { code: String } => "unknown-currency", format!(
        "The costs are in {}, and were taken to be in the scenario's currency.",
        quoted(code)
    );

    AssumedCost { column: String } => "assumed-layout", format!(
        "The column {} was taken as what AI cost, in money and not in credits. Check the totals \
         against your invoice.",
        quoted(column)
    );

    AssumedList { list: String } => "assumed-layout", format!(
        "No known layout keeps its records under {}, but they were taken as the usage. Check the \
         totals against your invoice.",
        quoted(list)
    );

    UncountedCost { column: String } => "uncounted-cost", format!(
        "The column {} was not counted. If it adds to the cost, name both with --cost-column A+B.",
        quoted(column)
    );

    FlagUnused { role: &'static str, files: usize } => "flag-unused", format!(
        "The column that --{role}-column names is not in {}, so the flag did nothing there.",
        counted(*files as u64, "file")
    );

    NoPrice => "no-price",
        "The files give tokens but no cost for them, so no price was measured.";

    SpendOnly => "spend-only",
        "Usage was measured in spend, for want of token counts.";

    RequestsOnly => "requests-only",
        "Usage was measured in requests, for want of token counts. They give its shape, but \
         neither its level nor a price.";

    MixedMeasures { measure: &'static str, lacking: usize, files: usize }
    => "mixed-measures", format!(
        "No {measure} in {lacking} of the {files} files. Those count in the totals, but not in the \
         statistics."
    );

    UnknownSpend { rows: u64 } => "unknown-cost", format!(
        "The cost is unknown on {rows} of the rows, so spend is understated."
    );

    PartlyPriced { share: f64 } => "unknown-cost", format!(
        "The price rests on {} of the tokens. The cost of the rest is unknown, not zero, and is \
         missing from the total cost.",
        percent(*share)
    );

    /// The place is the first blank's. `cost_share` is given where it is worth a mention.
    BlankTokens { rows: u64, file: usize, line: u64, column: String, cost_share: Option<f64> }
    => "blank-tokens", {
        let cost = cost_share.map_or(String::new(), |share| {
            format!(", though rows without tokens carry {} of the cost", percent(share))
        });
        format!(
            "The token count is blank on {rows} of the rows, first in file {file}, line \
             {line}, column {}. They add no tokens{cost}.",
            quoted(column)
        )
    };

    SmallTokens => "small-tokens",
        "The token counts look too small to be whole tokens, which is how they were read. If they \
         are millions, give --token-unit mtok; if they are money, name the column with \
         --cost-column or give --month-values spend.";

    NoPeople => "no-people",
        "No row names a person, so there are only totals. Download the export grouped by user, or \
         name a column with --person-column.";

    Unattributed { measure: &'static str, share: f64 } => "unattributed", format!(
        "Service accounts and rows with no person hold {} of the {measure}. They count in the \
         totals and the price, but not in anyone's usage.",
        percent(*share)
    );

    NoPersonColumn => "no-person-column",
        "A file has no person column, so all of it was taken as one person's. If it is a team's, \
         name the column with --person-column.";

    FilesAsPeople { files: usize, people: usize } => "files-as-people", format!(
        "{files} files name nobody, and were taken as {people} people by their names and the rows \
         they share. One person's files count as one only if they overlap or have the same name."
    );

    FilesAsOnePerson => "files-as-one-person",
        "Files that name nobody, have the same name and cover different days were taken as one \
         person's. If they are several people's, rename them.";

    DifferingRows { count: u64 } => "differing-rows", format!(
        "Different files give different amounts for the same person and time ({count} in all), and \
         these were added up. If one download is a later copy of another, leave out the older."
    );

    AssumedMonth => "assumed-month",
        "A file has one date only, at an end of its month, and was taken as that whole month.";

    NoDates => "no-dates",
        "The rows have no dates, so they were taken as one whole month. If they cover another \
         span, end the file's name with it, as in 2025-11-01-to-2025-11-14.";

    SomeUndated => "no-dates",
        "Some rows have no dates. They count in the totals, but in no month.";

    EmptyMonths { measure: &'static str, months: Vec<String> } => "empty-month", format!(
        "Left out of the statistics, because nobody has any {measure} there: {}. A download may be \
         missing.",
        listed(months)
    );

    PartialMonths { months: Vec<String> } => "partial-month", format!(
        "Counted in the totals but not in the statistics, because the rows cover only part of the \
         month: {}.",
        listed(months)
    );

    /// Scaled up from `covered` days to its `length`.
    ScaledMonth { month: String, covered: i64, length: i64 } => "scaled-month", format!(
        "{}. No month is whole, and a short span usually overstates the spread.",
        scaled(month, *covered, *length)
    );

    /// Scaled down from `covered` days to its `length`.
    LongPeriod { month: String, covered: i64, length: i64 } => "long-period", format!(
        "{}. A long span understates the spread; download one file per month.",
        scaled(month, *covered, *length)
    );

    Gap { from: Date, to: Date } => "gap", format!(
        "No file covers {from} to {to}, so the months that those days fall in are not whole. Is a \
         download missing?"
    );

    OverlappingPeriods => "overlapping-periods",
        "The files' periods overlap, and rows without dates cannot be matched, so the totals count \
         the shared days twice. Download periods that do not overlap.";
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
