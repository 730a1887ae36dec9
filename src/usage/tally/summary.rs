//! Says what was read and what to beware of, without naming a person or a file.

use std::collections::BTreeSet;

use super::sums::Tally;
use crate::usage::layouts::layout::Skip;
use crate::usage::options::Measure;
use crate::usage::rows::export::{Export, merge_columns};
use crate::usage::rows::people::OWNER;
use crate::usage::{Basis, LayoutRead, Month, Usage};
use crate::warning::{UsageCaution, Warning};

/// A person's month below this many MTok suggests that the counts are in a larger unit.
const SMALL_MONTH_MTOK: f64 = 0.01;
/// No model costs this much per MTok, so the tokens are in some larger unit.
const ABSURD_PRICE: f64 = 5_000.0;

/// Past this share of the tokens, costs of zero move the price enough to mention.
const MUCH_FREE: f64 = 0.05;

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
        for (why, (count, cost)) in &export.skipped {
            *layout.skipped.entry(why.reason()).or_default() += count;
            if let Some(cost) = cost {
                *layout.skipped_cost.entry(why.reason()).or_default() += cost;
            }
        }
    }
    layouts
}

/// The best measure that every file has in full, or else the best that any has.
pub(crate) fn choose_measure(exports: &[Export]) -> Option<Measure> {
    let ranked = [Measure::Tokens, Measure::Spend, Measure::Requests];
    let used = || exports.iter().filter(|export| !export.total.is_zero());
    let in_full = |export: &Export, measure| {
        export.has(measure) && (measure != Measure::Spend || export.unknown_costs == 0)
    };
    let in_any = |measure: &Measure| used().any(|export| export.has(*measure));
    let in_all = |measure: &Measure| in_any(measure) && used().all(|e| in_full(e, *measure));
    ranked.into_iter().find(in_all).or(ranked.into_iter().find(in_any))
}

pub(crate) fn currencies(exports: &[Export]) -> BTreeSet<&'static str> {
    exports.iter().flat_map(|e| &e.currencies).copied().collect()
}

pub(crate) fn warnings(usage: &Usage, exports: &[Export], tally: &Tally) -> Vec<Warning> {
    let mut warnings: Vec<Warning> = Vec::new();
    let cautions = exports.iter().flat_map(|export| &export.cautions).cloned().map(Warning::from);
    for warning in cautions.chain(exports.iter().flat_map(|export| export.warnings.clone())) {
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }
    let checks = [
        super::pages::missing(exports),
        left_out(exports),
        free_tokens(usage, exports),
        which_measure(usage),
        mixed_measures(usage, exports),
        unknown_cost(usage, exports),
        blank_tokens(exports, tally),
        small_tokens(usage, exports),
        unattributed(usage, tally),
        one_person(exports),
        assumed_month(usage, exports),
    ];
    warnings.extend(checks.into_iter().flatten().map(Warning::from));
    warnings
}

fn left_out(exports: &[Export]) -> Option<UsageCaution> {
    let rows = |why| exports.iter().filter_map(|it| it.skipped.get(&why)).map(|it| it.0).sum();
    let (seats, others): (u64, u64) = (rows(Skip::Seats), rows(Skip::NotAi));
    (seats + others > 0)
        .then_some(UsageCaution::NotAi { rows: seats + others, has_seats: seats > 0 })
}

fn free_tokens(usage: &Usage, exports: &[Export]) -> Option<UsageCaution> {
    let sum = |part: fn(&Export) -> f64| exports.iter().map(part).sum::<f64>();
    let share = sum(|it| it.free_tokens) / sum(|it| it.total.priced_tokens);
    (usage.priced.price().is_some() && share > MUCH_FREE)
        .then_some(UsageCaution::FreeTokens { share })
}

fn which_measure(usage: &Usage) -> Option<UsageCaution> {
    match usage.measure {
        Measure::Tokens if usage.priced.price().is_some() => None,
        Measure::Tokens => Some(UsageCaution::NoPrice),
        Measure::Spend => Some(UsageCaution::SpendOnly),
        Measure::Requests => Some(UsageCaution::RequestsOnly),
    }
}

fn mixed_measures(usage: &Usage, exports: &[Export]) -> Option<UsageCaution> {
    let lacking =
        exports.iter().filter(|it| !it.is_in_statistics(usage.measure) && !it.is_companion).count();
    let (measure, files) = (usage.measure.name(), exports.len());
    (lacking > 0).then_some(UsageCaution::MixedMeasures { measure, lacking, files })
}

fn unknown_cost(usage: &Usage, exports: &[Export]) -> Option<UsageCaution> {
    let rows: u64 = exports.iter().map(|export| export.unknown_costs).sum();
    if usage.measure == Measure::Spend && rows > 0 {
        return Some(UsageCaution::UnknownSpend { rows });
    }
    let share = usage.priced_share?;
    (share < 1.0 - 1e-9).then_some(UsageCaution::PartlyPriced { share })
}

fn blank_tokens(exports: &[Export], tally: &Tally) -> Option<UsageCaution> {
    let numbered = (1..).zip(exports).filter(|(_, e)| e.has(Measure::Tokens));
    let blanks: Vec<_> =
        numbered.filter_map(|(n, e)| Some((n, e.blank_tokens.as_ref()?))).collect();
    let &(file, (_, line, column)) = blanks.first()?;
    let rows: u64 = blanks.iter().map(|(_, blank)| blank.0).sum();
    let cost_share = 1.0 - tally.total.priced_cost / tally.total.cost;
    let cost_share = (cost_share > 1e-3).then_some(cost_share);
    Some(UsageCaution::BlankTokens { rows, file, line: *line, column: column.clone(), cost_share })
}

fn small_tokens(usage: &Usage, exports: &[Export]) -> Option<UsageCaution> {
    let looks_small = |export: &Export| {
        let months = export.dates.days().map_or(1, |days| (days.count() + 15) / 30).max(1);
        let person_months = export.people.keys.len().max(1) as f64 * months as f64;
        let mtok = export.total.of(Measure::Tokens);
        let is_dear = export.total.priced_cost > ABSURD_PRICE * mtok;
        let is_small = mtok > 0.0 && (is_dear || mtok / person_months < SMALL_MONTH_MTOK);
        export.unit_assumed && (export.token_fractions || is_small)
    };
    (usage.total_tokens.is_some() && exports.iter().any(looks_small))
        .then_some(UsageCaution::SmallTokens)
}

fn unattributed(usage: &Usage, tally: &Tally) -> Option<UsageCaution> {
    if usage.people == 0 {
        // A sheet of bills has no people to look for.
        let is_use = |month: &Month| month.parts.iter().any(|part| part.basis != Basis::Bill);
        return usage.months.iter().any(is_use).then_some(UsageCaution::NoPeople);
    }
    let nobodys: f64 = tally.nobody.values().map(|sums| sums.of(usage.measure)).sum();
    let share = nobodys / tally.total.of(usage.measure);
    (share > 0.0).then_some(UsageCaution::Unattributed { measure: usage.measure.name(), share })
}

fn one_person(exports: &[Export]) -> Option<UsageCaution> {
    let may_be_a_team = |export: &Export| {
        export.people.keys == [OWNER] && !matches!(export.layout, Some("Cursor CSV" | "ccusage"))
    };
    exports.iter().any(may_be_a_team).then_some(UsageCaution::NoPersonColumn)
}

/// Warns where a lone date was taken for its whole month.
fn assumed_month(usage: &Usage, exports: &[Export]) -> Option<UsageCaution> {
    usage.months.last().filter(|month| !month.partial)?.month?;
    exports
        .iter()
        .any(|export| export.dates.is_guessed_month())
        .then_some(UsageCaution::AssumedMonth)
}
