//! Lays the tally out month by month: fills in zeros, and finds the months that are not whole.

use std::collections::{BTreeMap, BTreeSet};

use super::sums::{Sums, Tally};
use crate::usage::cells::date::{DAY, Days, YearMonth, calendar_date};
use crate::usage::options::Measure;
use crate::usage::rows::export::Export;
use crate::usage::{Amounts, Month, Priced};
use crate::warning::{UsageCaution, Warning};

/// A month may start or end with a long weekend and still be whole.
const GRACE_DAYS: i64 = 3;

/// A longer silence between two files is more likely a missing download than a holiday.
const MAX_QUIET_DAYS: i64 = 7;

type History = BTreeMap<Option<YearMonth>, Sums>;

/// Each person's months. People are ordered by their usage, so that no result depends on their
/// names or on the order of the rows.
pub(crate) fn histories(tally: &Tally, measure: Measure) -> Vec<History> {
    let mut people: BTreeMap<u32, History> = BTreeMap::new();
    for (&(person, (_, month)), sums) in &tally.person_months {
        people.entry(person).or_default().entry(month).or_default().merge(sums);
    }
    let mut people: Vec<_> = people.into_values().collect();
    people.sort_by_cached_key(|history| {
        let rounded = |(&month, sums): (_, &Sums)| (month, (sums.of(measure) * 1e6).round() as u64);
        history.iter().map(rounded).collect::<Vec<_>>()
    });
    people
}

pub(crate) fn priced(history: &History) -> Priced {
    Priced {
        cost: history.values().map(|sums| sums.priced_cost).sum(),
        mtok: history.values().map(|sums| sums.priced_tokens).sum::<f64>() / 1e6,
    }
}

pub(crate) fn lay_out(
    people: &[History],
    tally: &Tally,
    exports: &[Export],
    measure: Measure,
    warnings: &mut Vec<Warning>,
) -> Vec<Month> {
    let mut values: BTreeMap<Option<YearMonth>, Vec<(u32, f64)>> = BTreeMap::new();
    for (person, history) in (0..).zip(people) {
        let mut add = |month| {
            let value = history.get(&month).map_or(0.0, |sums| sums.of(measure));
            values.entry(month).or_default().push((person, value));
        };
        if history.contains_key(&None) {
            add(None);
        }
        let dated = || history.keys().flatten().copied();
        let all = std::iter::successors(dated().next(), |month| Some(month.next()));
        let last = dated().next_back();
        all.take_while(|&month| Some(month) <= last).map(Some).for_each(add);
    }
    if people.is_empty() {
        values.extend(tally.nobody.keys().map(|(_, month)| (*month, Vec::new())));
    }
    if values.contains_key(&None) {
        if values.len() == 1 {
            warnings.push(UsageCaution::NoDates.into());
        } else {
            values.remove(&None);
            warnings.push(UsageCaution::SomeUndated.into());
        }
    }
    let coverage = Coverage::new(exports, measure, warnings);
    let has_costs = exports.iter().any(|export| export.has_costs);
    let has_usage = |month, values: &[(u32, f64)]| match people {
        [] => by_month(&tally.nobody).get(&month).is_some_and(|sums| sums.of(measure) > 0.0),
        _ => values.iter().any(|&(_, value)| value > 0.0),
    };
    let mut months: Vec<_> = values
        .into_iter()
        .map(|(month, values)| Month {
            partial: month.is_some_and(|month| coverage.of(month).partial),
            in_statistics: has_usage(month, &values),
            values,
            ..totals(month, people, tally, has_costs)
        })
        .collect();
    let empty = names_of(&months, |month| !month.in_statistics);
    if !empty.is_empty() {
        warnings.push(UsageCaution::EmptyMonths { measure: measure.name(), months: empty }.into());
    }
    settle_partial(&mut months, &coverage, warnings);
    // Where no row names a person, the months are scaled as usual but give no statistics.
    months.iter_mut().for_each(|month| month.in_statistics &= !people.is_empty());
    months
}

/// A month with only its totals filled in.
fn totals(month: Option<YearMonth>, people: &[History], tally: &Tally, has_costs: bool) -> Month {
    let amounts = |history: &History| history.get(&month).map(Sums::amounts).unwrap_or_default();
    let (own, unattributed) = (people.iter().map(amounts), amounts(&by_month(&tally.nobody)));
    let total =
        own.clone().fold(unattributed.plus(amounts(&by_month(&tally.unmeasured))), Amounts::plus);
    Month {
        month,
        total,
        unattributed,
        heaviest: own.fold(Amounts::default(), |most, own| most.join(own, f64::max)),
        billed: has_costs.then_some(total.cost),
        ..Month::default()
    }
}

fn scale(month: &mut Month, factor: f64) {
    month.values.iter_mut().for_each(|(_, value)| *value *= factor);
    month.total = month.total.times(factor);
    month.unattributed = month.unattributed.times(factor);
    month.heaviest = month.heaviest.times(factor.min(1.0));
    month.is_scaled = true;
}

fn settle_partial(months: &mut [Month], coverage: &Coverage, warnings: &mut Vec<Warning>) {
    let any_whole = months.iter().any(|m| m.in_statistics && !m.partial);
    let partial = names_of(months, |month| month.partial && month.in_statistics);
    if any_whole && !partial.is_empty() {
        warnings.push(UsageCaution::PartialMonths { months: partial }.into());
    }
    for month in months.iter_mut().filter(|month| month.in_statistics) {
        let Some(name) = month.month else { continue };
        let (covered, length) = (coverage.of(name).days, name.days().count());
        let caution = if month.partial && any_whole {
            month.in_statistics = false;
            continue;
        } else if month.partial {
            UsageCaution::ScaledMonth { month: name.to_string(), covered, length }
        } else if covered > length + GRACE_DAYS {
            UsageCaution::LongPeriod { month: name.to_string(), covered, length }
        } else {
            continue;
        };
        scale(month, length as f64 / covered as f64);
        warnings.push(caution.into());
    }
}

fn names_of(months: &[Month], applies: impl Fn(&Month) -> bool) -> Vec<String> {
    let chosen = months.iter().filter(|month| applies(month));
    chosen.filter_map(|month| Some(month.month?.to_string())).collect()
}

/// The first long stretch that lies between the files and in none of them.
fn gap(spans: &BTreeSet<Days>) -> Option<Warning> {
    let mut reached = spans.first()?.last;
    for span in spans {
        if span.first - reached - 1 > MAX_QUIET_DAYS {
            let [from, to] = [reached + 1, span.first - 1].map(|day| calendar_date(day * DAY));
            return Some(UsageCaution::Gap { from, to }.into());
        }
        reached = reached.max(span.last);
    }
    None
}

/// The days that the files cover.
struct Coverage {
    dated: Option<Days>,
    /// Each period belongs wholly to the month of its middle day.
    periods: BTreeSet<Days>,
}

struct Covered {
    days: i64,
    partial: bool,
}

impl Coverage {
    fn new(exports: &[Export], measure: Measure, warnings: &mut Vec<Warning>) -> Self {
        let counted = || exports.iter().filter(|export| export.is_in_statistics(measure));
        let periods: BTreeSet<_> = counted().flat_map(|export| &export.periods).copied().collect();
        // Some downloads end on the day that the next one starts.
        let mut neighbours = periods.iter().zip(periods.iter().skip(1));
        if neighbours.any(|(a, b)| b.first < a.last) {
            warnings.push(UsageCaution::OverlappingPeriods.into());
        }
        let spans: BTreeSet<_> = counted().filter_map(|export| export.dates.days()).collect();
        warnings.extend(gap(&spans));
        Self { dated: spans.into_iter().reduce(Days::hull), periods }
    }

    fn of(&self, month: YearMonth) -> Covered {
        let whole = month.days();
        if let Some(dated) = self.dated.filter(|dated| dated.overlaps(whole)) {
            let before = (dated.first - whole.first).max(0);
            let after = (whole.last - dated.last).max(0);
            return Covered {
                days: whole.count() - before - after,
                partial: before.max(after) > GRACE_DAYS,
            };
        }
        let own = self
            .periods
            .iter()
            .filter(|p| (whole.first..=whole.last).contains(&(p.middle() / DAY)));
        let days = own.map(|period| period.count()).sum();
        Covered { days, partial: days > 0 && days < whole.count() - GRACE_DAYS }
    }
}

fn by_month(sums: &BTreeMap<super::sums::Slot, Sums>) -> History {
    let mut history = History::new();
    sums.iter().for_each(|((_, month), sums)| history.entry(*month).or_default().merge(sums));
    history
}
