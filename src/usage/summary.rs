//! Says what was read and what to beware of, without naming a person or a file.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;

use super::date::YearMonth;
use super::export::{Export, merge_columns};
use super::options::Measure;
use super::people::OWNER;
use super::tally::Tally;
use super::{LayoutRead, Usage};
use crate::Warning;
use crate::text::number::percent;
use crate::text::quoted;

/// A month of real use is far more tokens than this, and far fewer MTok.
const SMALL_MONTH_MTOK: f64 = 0.01;
/// No model costs this much per MTok, so the tokens are in some larger unit.
const ABSURD_PRICE: f64 = 5_000.0;

pub(super) fn layouts(exports: &[Export]) -> Vec<LayoutRead> {
    let mut layouts: Vec<LayoutRead> = Vec::new();
    for export in exports {
        let Some(name) = export.layout else { continue };
        let at = layouts.iter().position(|layout| layout.name == name);
        let at = at.unwrap_or_else(|| {
            layouts.push(LayoutRead { name, ..LayoutRead::default() });
            layouts.len() - 1
        });
        let layout = &mut layouts[at];
        layout.files += 1;
        layout.rows += export.rows;
        layout.counted_once += export.counted_once;
        merge_columns(&mut layout.columns, export.columns.clone());
        for (why, count) in &export.skipped {
            *layout.skipped.entry(why.reason()).or_default() += count;
        }
    }
    layouts
}

/// The best measure that every file has in full, or else the best that any has.
pub(super) fn choose_measure(exports: &[Export]) -> Option<Measure> {
    let ranked = [Measure::Tokens, Measure::Spend, Measure::Requests];
    let used = || exports.iter().filter(|export| !export.total.is_zero());
    let in_full = |export: &Export, measure| {
        export.has(measure) && (measure != Measure::Spend || export.unknown_costs == 0)
    };
    let in_any = |measure: &Measure| used().any(|export| export.has(*measure));
    let in_all = |measure: &Measure| in_any(measure) && used().all(|e| in_full(e, *measure));
    ranked.into_iter().find(in_all).or(ranked.into_iter().find(in_any))
}

pub(super) fn currencies(exports: &[Export]) -> BTreeSet<&'static str> {
    exports.iter().flat_map(|e| &e.currencies).copied().collect()
}

pub(super) fn warnings(usage: &Usage, exports: &[Export], tally: &Tally) -> Vec<Warning> {
    let mut warnings: Vec<Warning> = Vec::new();
    for warning in exports.iter().flat_map(|export| &export.warnings) {
        if !warnings.contains(warning) {
            warnings.push(warning.clone());
        }
    }
    let checks = [
        missing_pages(exports),
        which_measure(usage),
        mixed_measures(usage, exports),
        unknown_cost(usage, exports),
        blank_tokens(exports, tally),
        small_tokens(usage, exports),
        nobody(usage, tally),
        one_person(exports),
        month_in_doubt(usage, exports),
    ];
    warnings.extend(checks.into_iter().flatten());
    warnings
}

fn missing_pages(exports: &[Export]) -> Option<Warning> {
    let mut last_page = BTreeMap::new();
    let mut layout = None;
    for export in exports {
        // An empty page has no layout of its own.
        layout = export.layout.or(layout);
        last_page.extend(export.more_pages.map(|more| (layout, more)));
    }
    let message = "The last page given says that more pages follow, so usage is missing. Download \
                   the rest and give them all.";
    last_page.values().any(|&more| more).then(|| Warning::new("missing-pages", message))
}

fn which_measure(usage: &Usage) -> Option<Warning> {
    let (code, message) = match usage.measure {
        Measure::Tokens if usage.priced.price().is_some() => return None,
        Measure::Tokens => {
            ("no-price", "The files give tokens but no cost for them, so no price was measured.")
        }
        Measure::Spend => ("spend-only", "Usage was measured in spend, for want of token counts."),
        Measure::Requests => (
            "requests-only",
            "Usage was measured in requests, for want of token counts. They give its shape, but \
             neither its level nor a price.",
        ),
    };
    Some(Warning::new(code, message))
}

fn mixed_measures(usage: &Usage, exports: &[Export]) -> Option<Warning> {
    let count = exports.iter().filter(|export| !export.is_in_statistics(usage.measure)).count();
    let message = format!(
        "No {} in {count} of the {} files. Those count in the totals, but not in the statistics.",
        usage.measure.name(),
        exports.len()
    );
    (count > 0).then(|| Warning::new("mixed-measures", message))
}

fn unknown_cost(usage: &Usage, exports: &[Export]) -> Option<Warning> {
    let rows: u64 = exports.iter().map(|export| export.unknown_costs).sum();
    let message = match usage.priced_share {
        _ if usage.measure == Measure::Spend && rows > 0 => {
            format!("The cost is unknown on {rows} of the rows, so spend is understated.")
        }
        Some(share) if share < 1.0 - 1e-9 => format!(
            "The price rests on {} of the tokens. The cost of the rest is unknown, not zero, and \
             is missing from the total cost.",
            percent(share)
        ),
        _ => return None,
    };
    Some(Warning::new("unknown-cost", message))
}

fn blank_tokens(exports: &[Export], tally: &Tally) -> Option<Warning> {
    let numbered = (1..).zip(exports).filter(|(_, e)| e.has(Measure::Tokens));
    let blanks: Vec<_> =
        numbered.filter_map(|(n, e)| Some((n, e.blank_tokens.as_ref()?))).collect();
    let &(file, (_, line, column)) = blanks.first()?;
    let rows: u64 = blanks.iter().map(|(_, blank)| blank.0).sum();
    let mut message = format!(
        "The token count is blank on {rows} of the rows, first in file {file}, line {line}, \
         column {}. They add no tokens",
        quoted(column)
    );
    let cost_share = 1.0 - tally.total.priced_cost / tally.total.cost;
    if cost_share > 1e-3 {
        message +=
            &format!(", though rows without tokens carry {} of the cost", percent(cost_share));
    }
    Some(Warning::new("blank-tokens", message + "."))
}

fn small_tokens(usage: &Usage, exports: &[Export]) -> Option<Warning> {
    let looks_small = |export: &Export| {
        let months = export.dates.days().map_or(1, |days| (days.count() + 15) / 30).max(1);
        let person_months = export.people.keys.len().max(1) as f64 * months as f64;
        let mtok = export.total.of(Measure::Tokens);
        let is_dear = export.total.priced_cost > ABSURD_PRICE * mtok;
        let is_small = mtok > 0.0 && (is_dear || mtok / person_months < SMALL_MONTH_MTOK);
        export.unit_assumed && (export.token_fractions || is_small)
    };
    let message = "The token counts look too small to be whole tokens, which is how they were \
                   read. If they are millions, give --token-unit mtok; if they are money, name \
                   the column with --cost-column or give --month-values spend.";
    (usage.total_tokens.is_some() && exports.iter().any(looks_small))
        .then(|| Warning::new("small-tokens", message))
}

fn nobody(usage: &Usage, tally: &Tally) -> Option<Warning> {
    if usage.people == 0 {
        let message = "No row names a person, so there are only totals. Download the export \
                       grouped by user, or name a column with --person-column.";
        return Some(Warning::new("no-people", message));
    }
    let share = tally.nobody.of(usage.measure) / tally.total.of(usage.measure);
    let message = format!(
        "Service accounts and rows with no person hold {} of the {}. They count in the totals \
         and the price, but not in anyone's usage.",
        percent(share),
        usage.measure.name()
    );
    (share > 0.0).then(|| Warning::new("unattributed", message))
}

fn one_person(exports: &[Export]) -> Option<Warning> {
    let may_be_a_team = |export: &Export| {
        export.people.keys == [OWNER] && !matches!(export.layout, Some("Cursor CSV" | "ccusage"))
    };
    let message = "A file has no person column, so all of it was taken as one person's. If it \
                   is a team's, name the column with --person-column.";
    exports.iter().any(may_be_a_team).then(|| Warning::new("no-person-column", message))
}

/// A monthly figure does not say how much of its month it covers.
fn month_in_doubt(usage: &Usage, exports: &[Export]) -> Option<Warning> {
    let last = usage.months.last().filter(|month| !month.partial)?.month?;
    let is_monthly = exports.iter().any(|export| export.dates.stand_for_months());
    if is_monthly && last == YearMonth::of(Timestamp::now().as_second()) {
        let message = format!("{last} is not over, but its figures were taken as a whole month's.");
        return Some(Warning::new("month-in-progress", message));
    }
    let message =
        "A file has one date only, at an end of its month, and was taken as that whole month.";
    let guessed = exports.iter().any(|export| export.dates.is_guessed_month());
    guessed.then(|| Warning::new("assumed-month", message))
}
