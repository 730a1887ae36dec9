//! Scenarios side by side, against the first.

use super::frontier::framed;
use super::{letter, plan};
use crate::analysis::Progress;
use crate::analysis::forecast::{YearOutcome, todays_bill};
use crate::analysis::frontier::FrontierStudy;
use crate::model::{Regime, RiskModel};
use crate::plan::{NoPlan, PlanRange, Solution};
use crate::report::chart::{Shape, Stroke};
use crate::report::{Block, Line, Page, Room, Table, Tone};
use crate::scenario::{Key, Scenario, Value, show};
use crate::text::number::{self, Currency};
use crate::text::{TokenUnit, Units};

const LABEL_WIDTH: usize = 13;
const LEAST_COLUMN: usize = 12;
/// From this width on, a change stands beside its result and not under it.
const WIDE_COLUMN: usize = 24;

#[derive(Clone, Debug)]
pub(crate) struct Compared {
    pub(crate) scenario: Scenario,
    pub(crate) solution: Result<Solution, NoPlan>,
    pub(crate) frontier: Option<FrontierStudy>,
    pub(crate) year: Option<YearOutcome>,
}

impl Compared {
    pub(crate) fn new(
        scenario: Scenario,
        solution: Result<Solution, NoPlan>,
        progress: Progress,
    ) -> Option<Self> {
        let frontier = match &solution {
            Ok(solution) => Some(FrontierStudy::of(&scenario.parameters, solution, progress)?),
            Err(_) => None,
        };
        Some(Self { year: YearOutcome::of(&scenario.parameters), scenario, solution, frontier })
    }
}

/// How many scenarios fit side by side.
pub(crate) fn columns_within(width: usize) -> usize {
    (width.saturating_sub(LABEL_WIDTH) / LEAST_COLUMN).max(2)
}

struct Columns<'a> {
    /// Each with its place among all the scenarios. The base comes first.
    shown: Vec<(usize, &'a Compared)>,
    is_wide: bool,
    unit: TokenUnit,
}

/// The first compared is the base, and always shows; `skip` scrolls the others.
pub(crate) fn page(all: &[Compared], skip: usize, room: Room) -> Page {
    let count = if room.height.is_some() { columns_within(room.width) } else { all.len() };
    let shown: Vec<_> =
        all.iter().enumerate().filter(|(at, _)| *at == 0 || *at > skip).take(count).collect();
    let is_wide = room.width.saturating_sub(LABEL_WIDTH + 2) / shown.len().max(1) >= WIDE_COLUMN;
    // One unit for all, or a row could not be read across.
    let can_price = all.iter().all(|it| it.scenario.parameters.token_price > 0.0);
    let units = &all[0].scenario.units(if can_price { room.unit } else { Some(TokenUnit::Mtok) });
    let columns = Columns { shown, is_wide, unit: units.unit };
    let mut page = Page::titled(match columns.shown.len() {
        visible if visible < all.len() => {
            format!("Side by side ({visible} of {}, against A)", all.len())
        }
        _ => "Side by side, against A".to_owned(),
    });

    if let [(_, base), (at, other), ..] = columns.shown[..] {
        page.lead(
            years(&columns.shown).unwrap_or_else(|| plans(base, other, letter(at), units.unit)),
        );
    }

    let (differing, shared): (Vec<Key>, Vec<Key>) = Key::stored()
        .map(|key| {
            if all.iter().any(|it| it.scenario.parameters.range(key.handle()).is_some()) {
                key.handle()
            } else {
                key
            }
        })
        .filter(|key| all.iter().any(|it| key.idle_reason(&it.scenario.parameters).is_none()))
        .partition(|key| all.iter().any(|it| !is_same(*key, &it.scenario, &all[0].scenario)));
    let mut table = columns.table(true);
    if all.iter().any(|it| it.scenario.parameters.today().is_some()) {
        columns.todays_team(&mut table);
    }
    columns.result(
        &mut table,
        "Engineers",
        |_, it| it.plan.headcount as f64,
        |_, count| number::whole(count),
    );
    columns.range(&mut table, |range, _| plan::headcount_range(range));
    columns.result(
        &mut table,
        units.title(),
        |scenario, it| scenario.units(Some(units.unit)).scale(it.plan.tokens),
        |money, amount| {
            if units.are_money() { money.amount(amount) } else { number::tokens(amount) }
        },
    );
    columns.range(&mut table, |range, units| {
        plan::token_range(range.tokens, units).replace(" MTok", "")
    });
    columns.result(
        &mut table,
        "Output",
        |_, it| it.plan.output,
        |_, output| number::output(output),
    );
    differing.iter().for_each(|key| columns.input(&mut table, *key));
    page.table(table);
    if all.iter().any(|it| !it.scenario.parameters.same_production(&all[0].scenario.parameters)) {
        page.warn("Output is an index, and these differ in productivity: their outputs are not on one scale.");
    }
    if all.iter().any(|it| it.scenario.currency != all[0].scenario.currency) {
        page.warn("The currencies differ, and amounts are not converted.");
    }

    let mut table = columns.table(false);
    for (at, name) in
        ["Payroll", "Tokens", "Risk buffer", "Skew tax", "Unspent"].into_iter().enumerate()
    {
        columns.result(
            &mut table,
            name,
            |_, it| plan::costs(&it.plan.costs)[at].1,
            Currency::compact,
        );
    }
    let risk = |it: &Compared| {
        it.solution.as_ref().map_or(String::new(), |it| number::chance(it.plan_overrun_risk))
    };
    table.row(columns.spread("Plan's risk".to_owned(), |_, it| (risk(it), String::new())));
    page.table(table);
    frontiers(all, units, &mut page);
    page.blocks.push(Block::Fold);
    for (at, it) in all.iter().enumerate() {
        match &it.solution {
            Ok(solution) => {
                for warning in plan::warnings(&it.scenario, Some(solution)) {
                    page.warn(format!(
                        "{}: {}",
                        letter(at),
                        warning.message_in(&it.scenario.units(Some(units.unit)))
                    ));
                }
            }
            Err(failure) => page.warn(format!(
                "{} has no plan: {}.",
                letter(at),
                failure.explain(&it.scenario.money())
            )),
        }
    }
    let is_set = |key: &&Key| {
        key.value(&all[0].scenario.parameters).is_set()
            && (key.spec().format == 1 || all[0].scenario.origin(**key).is_given())
    };
    let shared: Vec<String> = shared
        .iter()
        .filter(is_set)
        .map(|key| {
            format!(
                "{} {}",
                show::label(&all[0].scenario, *key, units),
                show::input(&all[0].scenario, *key, units)
            )
        })
        .collect();
    page.aside(format!(
        "* marks an input that differs from A's. The same in all: {}.",
        shared.join("; ")
    ));
    page.aside(super::sentence(plan::NOT_AN_ALLOWANCE));
    page
}

/// What happens to the real team's year, where each has one and they differ.
fn years(shown: &[(usize, &Compared)]) -> Option<String> {
    let total = |it: &Compared| Some(super::year::rounded(it.year?.total, &it.scenario.money()));
    let totals: Vec<String> = shown.iter().map(|(_, it)| total(it)).collect::<Option<_>>()?;
    let others = shown.iter().zip(&totals).skip(1);
    let others: Vec<_> =
        others.map(|((at, _), total)| format!("{total} in {}", letter(*at))).collect();
    let (last, rest) = others.split_last()?;
    let others =
        if rest.is_empty() { last.clone() } else { format!("{} and {last}", rest.join(", ")) };
    let differ = totals.iter().any(|total| *total != totals[0]);
    differ.then(|| format!("The year's AI costs {others}, against {} in A.", totals[0]))
}

fn plans(base: &Compared, other: &Compared, name: char, unit: TokenUnit) -> String {
    let plan = |it: &Compared| {
        it.solution.as_ref().map_or("no plan".to_owned(), |Solution { plan, .. }| {
            let each = it.scenario.units(Some(unit)).show(plan.tokens);
            format!("{} at {each}", number::engineers(plan.headcount))
        })
    };
    match (plan(base), plan(other)) {
        (old, new) if old != new => format!("{name} has {new}, against {old}."),
        _ => format!("{name} has the same plan as A."),
    }
}

/// In value, range and origin. A handle may read back a last digit apart.
fn is_same(key: Key, a: &Scenario, b: &Scenario) -> bool {
    let [p, q] = [a, b].map(|it| &it.parameters);
    let is_equal = match p.get(key).zip(q.get(key)) {
        Some((a, b)) => (a - b).abs() <= 1e-12 * a.abs(),
        None => key.value(p) == key.value(q),
    };
    is_equal && show::range(a, key, &Units::mtok()) == show::range(b, key, &Units::mtok())
}

/// A range in a narrow cell.
fn dashed(range: &str) -> String {
    range.replace(" to ", "-").replace("about ", "")
}

impl Columns<'_> {
    /// What happens to the real team, ahead of the plan.
    fn todays_team(&self, table: &mut Table) {
        let chances =
            |table: &mut Table, label: &str, chance: &dyn Fn(&Compared) -> Option<String>| {
                let cell =
                    |it: &Compared| Line::new(chance(it).unwrap_or("-".to_owned()), Tone::Strong);
                table.row(self.spread(label.into(), |_, it| (cell(it), Line::default())));
            };
        let in_money = |money: &Currency, amount: f64| super::year::rounded(amount, money);
        self.figure(
            table,
            "AI bill today",
            "-",
            |it| todays_bill(&it.scenario.parameters),
            in_money,
        );
        if self.shown.iter().any(|(_, it)| !it.scenario.has_assumed_budget()) {
            chances(table, "Risk a month", &|it| {
                it.solution.as_ref().ok()?.current?.overrun_risk.map(number::chance)
            });
        }
        self.figure(table, "Year's AI", "-", |it| it.year.map(|year| year.total), in_money);
        chances(table, "Year's risk", &|it| it.year?.overrun_chance.map(super::year::chance));
        table.row([Line::new("Best plan:", Tone::Dim)]);
    }

    /// A row for how far the figure above moves across the guesses, where any scenario has ranges.
    fn range(&self, table: &mut Table, show: impl Fn(PlanRange, &Units) -> String) {
        let range = |it: &Compared| it.solution.as_ref().ok()?.range();
        if self.shown.iter().any(|(_, it)| range(it).is_some()) {
            let cell = |it: &Compared| {
                range(it).map(|range| show(range, &it.scenario.units(Some(self.unit))))
            };
            table.row(self.spread(Line::new("  could be", Tone::Dim), |_, it| {
                (dashed(&cell(it).unwrap_or_default()).into(), Line::default())
            }));
        }
    }

    /// Lays out a row: each scenario's cell, followed by its change where there is room.
    fn spread<T: Default>(
        &self,
        label: T,
        mut cells: impl FnMut(usize, &Compared) -> (T, T),
    ) -> Vec<T> {
        let mut row = vec![label];
        for (at, it) in &self.shown {
            let (cell, change) = cells(*at, it);
            row.push(cell);
            row.extend(Some(change).filter(|_| self.is_wide && *at > 0));
        }
        row
    }

    fn table(&self, with_names: bool) -> Table {
        Table::new(self.spread("<".to_owned(), |at, it| {
            let name = if with_names { format!(" {}", it.scenario.title()) } else { String::new() };
            (format!("{}{name}", letter(at)), "<change".to_owned())
        }))
    }

    fn input(&self, table: &mut Table, key: Key) {
        let (base, units) = (&self.shown[0].1.scenario, |it: &Scenario| it.units(Some(self.unit)));
        let cell = |it: &Compared| {
            let value = match (key.value(&it.scenario.parameters), self.is_wide) {
                (Value::RiskModel(RiskModel::CornishFisher), false) => "C-Fisher".to_owned(),
                (Value::Regime(Regime::Proportional), false) => "proport.".to_owned(),
                // All for the same period, which the label names.
                (value, _) => show::value(base, key, value, &units(&it.scenario)),
            };
            if is_same(key, &it.scenario, base) {
                Line::from(value)
            } else {
                Line::new(format!("*{value}"), Tone::Accent)
            }
        };
        table.row(self.spread(show::label(base, key, &units(base)).into(), |_, it| {
            (cell(it), Line::default())
        }));
        let mut detail = |label: &str, text: &dyn Fn(&Scenario) -> String| {
            if self.shown.iter().any(|(_, it)| text(&it.scenario) != text(base)) {
                table.row(self.spread(Line::new(label, Tone::Dim), |_, it| {
                    (Line::new(text(&it.scenario), Tone::Dim), Line::default())
                }));
            }
        };
        detail("  range", &|it| {
            dashed(&show::range(it, key, &units(it)).unwrap_or("none".to_owned()))
        });
        if self.is_wide {
            detail("  origin", &|it| it.origin(key).name().to_owned());
        }
    }

    fn result(
        &self,
        table: &mut Table,
        label: &str,
        figure: impl Fn(&Scenario, &Solution) -> f64,
        show: impl Fn(&Currency, f64) -> String,
    ) {
        let value = |it: &Compared| {
            it.solution.as_ref().ok().map(|solution| figure(&it.scenario, solution))
        };
        self.figure(table, label, "no plan", value, show);
    }

    /// A figure and its change from the base. `missing` stands where there is none.
    fn figure(
        &self,
        table: &mut Table,
        label: &str,
        missing: &str,
        value: impl Fn(&Compared) -> Option<f64>,
        show: impl Fn(&Currency, f64) -> String,
    ) {
        let base = self.shown[0].1;
        let change = |it: &Compared| {
            let (old, new) = value(base)
                .zip(value(it))
                .filter(|(old, new)| (new - old).abs() > 1e-9 * old.abs())?;
            let size = number::signed(number::round_to(new - old, 3), |size| {
                shortened(show(&it.scenario.money(), size))
            });
            let share = (new - old) / old.abs();
            let share = match share.abs() {
                ..0.0995 => number::signed_percent(share),
                ..100.0 => number::signed(100.0 * share, number::whole) + "%",
                _ => return Some(size),
            };
            Some(if self.is_wide { format!("{size} ({share})") } else { format!("{size} {share}") })
        };
        let shown = |it: &Compared| {
            value(it).map_or(missing.to_owned(), |value| show(&it.scenario.money(), value))
        };
        table.row(self.spread(label.into(), |_, it| {
            (Line::new(shown(it), Tone::Strong), change(it).unwrap_or_default().into())
        }));
        if !self.is_wide && self.shown.iter().any(|(_, it)| change(it).is_some()) {
            let changes =
                self.shown.iter().map(|(_, it)| Line::from(change(it).unwrap_or_default()));
            table.row([Line::new("  change", Tone::Dim)].into_iter().chain(changes));
        }
    }
}

/// A small change to two decimals, and a larger one to one.
fn shortened(figure: String) -> String {
    match figure.parse::<f64>() {
        Ok(size) if figure.contains('.') && size >= 0.01 => {
            number::fixed(size, if size < 1.0 { 2 } else { 1 })
        }
        _ => figure,
    }
}

fn frontiers(all: &[Compared], units: &Units, page: &mut Page) {
    let drawn: Vec<(usize, FrontierStudy, (f64, f64))> = (all.iter().enumerate())
        .filter_map(|(at, it)| {
            let (plan, scale) =
                (it.solution.as_ref().ok()?.plan, it.scenario.units(Some(units.unit)).scale(1.0));
            Some((
                at,
                it.frontier.as_ref()?.scaled(scale),
                (plan.headcount as f64, scale * plan.tokens),
            ))
        })
        .collect();
    if drawn.is_empty() {
        return;
    }
    let (studies, plans): (Vec<_>, Vec<_>) =
        drawn.iter().map(|(_, study, plan)| (study, *plan)).unzip();
    let mut chart = framed(&studies, &plans, units);
    for (at, study, _) in drawn.iter().rev() {
        chart.add(
            letter(*at),
            Tone::Series(*at),
            Shape::Line(study.affordable.clone(), Stroke::nth(*at)),
        );
    }
    for (at, _, plan) in drawn.iter().rev() {
        chart.add("", Tone::Strong, Shape::Marker(*plan, letter(*at)));
    }
    page.chart(chart);
}
