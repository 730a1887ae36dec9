//! Lays the ledger out month by month: fills in zeros, and finds the months that are not whole.

use std::collections::{BTreeMap, BTreeSet};

use super::coverage::{Coverage, GRACE_DAYS, VendorCoverage};
use super::ledger::{Ledger, Line};
use super::naming::Naming;
use super::sums::Sums;
use crate::calendar::YearMonth;
use crate::usage::options::Measure;
use crate::usage::vendor::Basis;
use crate::usage::{Amounts, Month, Part, Priced};
use crate::warning::{CoverageCaution, UsageCaution, Warning};

pub(super) type History = BTreeMap<Option<YearMonth>, Sums>;

/// The months of each person who has any of these `lines`. People are ordered by their usage, so that
/// no result depends on their names or on the order of the rows.
pub(super) fn histories<'a>(
    lines: impl Iterator<Item = &'a Line>,
    measure: Measure,
) -> Vec<History> {
    let mut people: BTreeMap<u32, History> = BTreeMap::new();
    for line in lines {
        if let Some(person) = line.person {
            people.entry(person).or_default().entry(line.month).or_default().merge(&line.sums);
        }
    }
    let mut people: Vec<_> = people.into_values().collect();
    people.sort_by_cached_key(|history| {
        let rounded = |(&month, sums): (_, &Sums)| (month, (sums.of(measure) * 1e6).round() as u64);
        history.iter().map(rounded).collect::<Vec<_>>()
    });
    people
}

pub(super) fn priced(history: &History) -> Priced {
    Priced {
        cost: history.values().map(|sums| sums.priced_cost).sum(),
        mtok: history.values().map(|sums| sums.priced_tokens).sum::<f64>() / 1e6,
    }
}

/// Each month's people and their values. A person is zero between their first month and their last.
fn values(
    people: &[History],
    value: impl Fn(&Sums) -> f64,
) -> BTreeMap<Option<YearMonth>, Vec<(u32, f64)>> {
    let mut values: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (person, history) in (0..).zip(people) {
        let dated = || history.keys().flatten().copied();
        let (all, last) = (
            std::iter::successors(dated().next(), |month| Some(month.next())),
            dated().next_back(),
        );
        let undated = history.contains_key(&None).then_some(None);
        for month in
            undated.into_iter().chain(all.take_while(|&month| Some(month) <= last).map(Some))
        {
            values
                .entry(month)
                .or_default()
                .push((person, history.get(&month).map_or(0.0, &value)));
        }
    }
    values
}

/// All that the months are made from.
pub(super) struct Sources<'a> {
    pub(super) ledger: &'a Ledger,
    pub(super) people: &'a [History],
    pub(super) naming: &'a Naming,
    pub(super) coverage: &'a Coverage,
    pub(super) vendors: &'a VendorCoverage,
    pub(super) measure: Measure,
    /// Whether the team's values are in money.
    pub(super) is_team_in_money: bool,
    pub(super) has_costs: bool,
    /// The month that the clock is in.
    pub(super) now: YearMonth,
}

impl Sources<'_> {
    pub(super) fn lay_out(&self, warnings: &mut Vec<Warning>) -> Vec<Month> {
        let Self { ledger, measure, naming, .. } = *self;
        let mut all = values(self.people, |sums| sums.of(measure));
        // A month in which only machines have rows is not the team's, but one with a bill is.
        let nameless = ledger.lines.iter().filter(|line| {
            self.people.is_empty()
                || naming.group[line.vendor].is_none()
                || line.basis == Basis::Bill
        });
        nameless.for_each(|line| _ = all.entry(line.month).or_default());
        if all.contains_key(&None) && all.len() == 1 {
            warnings.push(UsageCaution::NoDates.into());
        } else if all.remove(&None).is_some() {
            warnings.push(UsageCaution::SomeUndated.into());
        }
        let of_the_lead = |line: &&Line| {
            naming.group[line.vendor] == naming.lead && (line.is_measured || self.is_team_in_money)
        };
        let mut team =
            values(&histories(ledger.lines.iter().filter(of_the_lead), measure), |sums| {
                if self.is_team_in_money { ledger.value(sums) } else { sums.of(measure) }
            });
        let (spans, lines) =
            (self.spans(), BTreeMap::from_iter(ledger.by_month().map(|it| (it[0].month, it))));
        let mut months = Vec::new();
        for (date, values) in all {
            let lines = lines.get(&date).copied().unwrap_or_default();
            let has_usage = match &values[..] {
                [] => lines.iter().any(|line| !line.sums.is_zero()),
                values => {
                    values.iter().any(|&(_, value)| value > 0.0)
                        || lines.iter().any(|it| it.basis == Basis::Bill)
                }
            };
            let gaps = date.into_iter().flat_map(|date| self.vendors.gaps(date));
            months.push(Month {
                month: date,
                partial: date.is_some_and(|date| self.coverage.of(date).partial),
                counts: has_usage,
                values,
                team: team.remove(&date).unwrap_or_default(),
                parts: self.parts(date, lines, &spans),
                gaps: gaps.map(|at| ledger.vendors[at].clone()).collect(),
                // A sheet's months to come hold its owner's forecast.
                is_open: date == Some(self.now)
                    || (date > Some(self.now) && lines.iter().any(|it| it.basis == Basis::Bill)),
                ..self.totals(lines)
            });
        }
        let empty = names_of(&months, |month| !month.counts);
        if !empty.is_empty() {
            warnings
                .push(UsageCaution::EmptyMonths { measure: measure.name(), months: empty }.into());
        }
        settle_open(&mut months, warnings);
        settle_partial(&mut months, self.coverage, warnings);
        settle_gaps(&mut months, warnings);
        for month in &mut months {
            month.in_statistics =
                month.counts && month.values.iter().any(|&(_, value)| value > 0.0);
        }
        months
    }

    /// For each vendor and person, their first and last month.
    fn spans(&self) -> BTreeMap<(usize, u32), [Option<YearMonth>; 2]> {
        let mut spans = BTreeMap::new();
        for line in &self.ledger.lines {
            if let Some(person) = line.person {
                spans.entry((line.vendor, person)).or_insert([line.month; 2])[1] = line.month;
            }
        }
        spans
    }

    fn parts(
        &self,
        date: Option<YearMonth>,
        lines: &[Line],
        spans: &BTreeMap<(usize, u32), [Option<YearMonth>; 2]>,
    ) -> Vec<Part> {
        let part = |lines: &[Line]| {
            let Line { vendor, basis, is_inside_a_bill, .. } = lines[0];
            let present = spans
                .range((vendor, 0)..=(vendor, u32::MAX))
                .filter(|(_, [first, last])| (*first..=*last).contains(&date));
            Part {
                vendor: self.ledger.vendors[vendor].clone(),
                basis,
                amounts: sum(lines.iter()),
                people: present
                    .map(|((_, person), _)| *person)
                    .filter(|_| basis != Basis::Bill)
                    .collect(),
                naming: self.naming.group[vendor].filter(|_| basis != Basis::Bill),
                is_whole: date.is_some_and(|date| self.vendors.is_whole(vendor, date)),
                is_inside_a_bill,
            }
        };
        lines.chunk_by(|a, b| (a.vendor, a.basis) == (b.vendor, b.basis)).map(part).collect()
    }

    /// A month with only its totals filled in.
    fn totals(&self, lines: &[Line]) -> Month {
        let counted = || lines.iter().filter(|line| !line.is_inside_a_bill);
        let mut own: BTreeMap<u32, Amounts> = BTreeMap::new();
        for line in lines {
            if let Some(amounts) = line.person.map(|person| own.entry(person).or_default()) {
                *amounts = amounts.plus(line.sums.amounts());
            }
        }
        let of_machines = |line: &&Line| {
            line.person.is_none()
                && line.is_measured
                && line.basis != Basis::Bill
                && self.naming.group[line.vendor].is_some()
        };
        let total = sum(counted());
        Month {
            total,
            unattributed: sum(lines.iter().filter(of_machines)),
            heaviest: own
                .into_values()
                .fold(Amounts::default(), |most, own| most.join(own, f64::max)),
            billed: self.has_costs.then_some(total.cost),
            ..Month::default()
        }
    }
}

fn sum<'a>(lines: impl Iterator<Item = &'a Line>) -> Amounts {
    lines.map(|line| line.sums.amounts()).fold(Amounts::default(), Amounts::plus)
}

fn scale(month: &mut Month, factor: f64) {
    month.values.iter_mut().chain(&mut month.team).for_each(|(_, value)| *value *= factor);
    month.parts.iter_mut().for_each(|part| part.amounts = part.amounts.times(factor));
    month.total = month.total.times(factor);
    month.unattributed = month.unattributed.times(factor);
    month.heaviest = month.heaviest.times(factor.min(1.0));
    month.is_scaled = true;
}

/// Leaves out the months that are `unfit`, unless no whole month would be left. Gives their names.
fn leave_out(months: &mut [Month], unfit: impl Fn(&Month) -> bool) -> Option<Vec<String>> {
    months.iter().find(|month| month.counts && !month.partial && !unfit(month))?;
    let names = names_of(months, |month| month.counts && unfit(month));
    for month in months.iter_mut().filter(|month| month.counts && unfit(month)) {
        (month.counts, month.partial) = (false, true);
    }
    Some(names)
}

/// A month that the files show to be partial needs no word about the clock.
fn settle_open(months: &mut [Month], warnings: &mut Vec<Warning>) {
    let is_open = |month: &Month| month.is_open && !month.partial;
    let names = names_of(months, |month| month.counts && is_open(month));
    if !names.is_empty() {
        let is_used = leave_out(months, is_open).is_none();
        warnings.push(CoverageCaution::MonthInProgress { months: names, is_used }.into());
    }
}

fn settle_partial(months: &mut [Month], coverage: &Coverage, warnings: &mut Vec<Warning>) {
    if let Some(months) = leave_out(months, |month| month.partial).filter(|names| !names.is_empty())
    {
        warnings.push(UsageCaution::PartialMonths { months }.into());
    }
    for month in months.iter_mut().filter(|month| month.counts) {
        let Some(name) = month.month else { continue };
        let (covered, length) = (coverage.of(name).days, name.days().count());
        let caution = if month.partial {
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

fn settle_gaps(months: &mut [Month], warnings: &mut Vec<Warning>) {
    let has_gap = |month: &Month| month.counts && !month.partial && !month.gaps.is_empty();
    let vendors: BTreeSet<String> =
        months.iter().filter(|it| has_gap(it)).flat_map(|it| it.gaps.clone()).collect();
    let missed = |vendor: &String| {
        Vec::from_iter(
            months
                .iter()
                .filter(|it| has_gap(it) && it.gaps.contains(vendor))
                .filter_map(|it| it.month),
        )
    };
    let gaps: Vec<_> = vendors.into_iter().map(|vendor| (missed(&vendor), vendor)).collect();
    let ends = months.iter().filter(|it| it.counts).filter_map(|it| it.month);
    let ends = ends.clone().next().zip(ends.clone().next_back());
    let mut used = None;
    if !gaps.is_empty() && leave_out(months, has_gap).is_none() {
        let latest = months.iter_mut().rfind(|month| month.counts);
        used = latest.and_then(|month| {
            month.gaps.clear();
            month.month
        });
        leave_out(months, has_gap);
    }
    for (months, vendor) in gaps {
        let life = ends.and_then(|ends| life_outside(&months, ends));
        warnings.push(CoverageCaution::VendorGap { vendor, months, life, used }.into());
    }
}

/// The vendor's life, as `--vendor-months` takes it, if the `missed` months at the `ends` lie outside it.
fn life_outside(missed: &[YearMonth], (first, last): (YearMonth, YearMonth)) -> Option<String> {
    let beyond = |end: YearMonth, step: i32| {
        let mut months = std::iter::successors(Some(end), |month| Some(month.plus(step)));
        months
            .find(|month| !missed.contains(month))
            .filter(|month| *month != end && (first..=last).contains(month))
    };
    let [from, until] = [beyond(first, 1), beyond(last, -1)]
        .map(|it| it.map(|it| it.to_string()).unwrap_or_default());
    Some(format!("{from}..{until}")).filter(|life| life != "..")
}

fn names_of(months: &[Month], applies: impl Fn(&Month) -> bool) -> Vec<String> {
    let chosen = months.iter().filter(|month| applies(month));
    chosen.filter_map(|month| Some(month.month?.to_string())).collect()
}
