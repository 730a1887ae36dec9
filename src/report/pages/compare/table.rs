//! The one table: the answers, the inputs that differ, and then the money.

use super::columns::{Columns, Compared, is_same};
use super::pictures::swatch;
use super::terms;
use crate::analysis::forecast::{Standing, todays_bill};
use crate::plan::PlanRange;
use crate::report::pages::{plan, tone_of_change, year};
use crate::report::{Line, Room, Table, Tone};
use crate::scenario::{Key, show};
use crate::text::Units;
use crate::text::number::{self, Currency};

/// In the order of [`plan::costs`].
const COSTS: [&str; 5] = ["Payroll", "Tokens", "Risk buffer", "Skew tax", "Unspent"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Detail {
    Full,
    /// For a short pane: no subheadings that can be spared, and `~` in place of a plan's range.
    Brief,
}

/// A change is given as an amount and a percentage, or where both do not fit, as one of them.
pub(super) fn table(columns: &Columns, detail: Detail, room: Room) -> Table {
    let build = |has_long_changes: bool| {
        let mut rows = Rows { table: heading(columns), columns, detail, has_long_changes };
        rows.todays_team();
        if columns.are_teams() {
            rows.inputs(room);
        } else {
            rows.best_plan(room);
            rows.inputs(room);
            rows.money(room);
        }
        rows.table
    };
    let long = build(true);
    if long.fits(room.width) { long } else { build(false) }
}

/// The labels, the base, and then two columns for each other scenario: its figures and their changes.
fn heading(columns: &Columns) -> Table {
    let (mut titles, mut tones) = (vec!["<".to_owned()], Vec::new());
    for &(at, it) in &columns.shown {
        tones.push((
            titles.len(),
            if columns.selected == Some(at) { Tone::Selected } else { Tone::Accent },
        ));
        titles.push(it.heading(at));
        if at > 0 {
            titles.push("&change".to_owned());
        }
    }
    let mut table = Table::new(titles);
    for (column, tone) in tones {
        table.set_title_tone(column, tone);
    }
    table
}

/// What a row's figure is, which decides how it is marked and how its change reads.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// What today's team spends, where more is worse.
    Bill,
    /// Real engineers.
    Count,
    /// The plan's engineers.
    Headcount,
    Tokens,
    Output,
    /// Money that is neither good nor bad, such as a part of the plan's budget.
    Cost,
}

struct Rows<'a> {
    table: Table,
    columns: &'a Columns<'a>,
    detail: Detail,
    has_long_changes: bool,
}

impl Rows<'_> {
    /// What happens to the real team over its year.
    fn todays_team(&mut self) {
        let are_teams = self.columns.are_teams();
        if !self.any(|it| it.scenario.parameters.has_team()) {
            return;
        }
        let rounded = |money: &Currency, amount: f64| year::rounded(amount, money);
        let whole = |_: &Currency, count: f64| number::whole(count);
        let today = |it: &Compared| Some(it.scenario.parameters.current_headcount? as f64);
        let at_end = |it: &Compared| Some(it.forecast()?.months.last()?.headcount as f64);
        self.figure("Engineers today", Kind::Count, today, whole);
        if self.any(|it| at_end(it).is_some_and(|count| Some(count) != today(it))) {
            self.figure("  at the end", Kind::Count, at_end, whole);
        }
        self.figure(
            "AI a month now",
            Kind::Bill,
            |it| todays_bill(&it.scenario.parameters),
            rounded,
        );
        self.figure("Year's AI", Kind::Bill, |it| Some(it.forecast()?.total.typical), rounded);
        if are_teams && self.any(|it| it.forecast().is_some_and(|year| year.available.is_some())) {
            self.figure("Available", Kind::Cost, |it| it.forecast()?.available, rounded);
        }
        self.text("Overrun chance", |it| {
            let year = it.forecast()?;
            Some(Line::new(year::chance_of(year)?, year::tone(year.standing())))
        });
        if are_teams {
            self.text("Does it hold?", |it| match it.forecast()?.standing() {
                Standing::Over => Some(Line::new("no", Tone::Bad)),
                Standing::Holds => Some(Line::new("yes", Tone::Good)),
                Standing::NoBudget => None,
            });
            self.text("Cap to hold it", |it| {
                let (cap, _) =
                    it.forecast().filter(|it| it.standing() == Standing::Over)?.loosest_cap()?;
                let mark = if year::has_own_spread(&it.scenario) { "" } else { "~" };
                Some(
                    format!("{mark}{}", it.scenario.money().amount(year::cap_to_adopt(cap))).into(),
                )
            });
        } else {
            // Never left out, or the plan's engineers would be taken for today's.
            self.table.row([Line::new("One month's plan", Tone::Dim)]);
        }
    }

    fn best_plan(&mut self, room: Room) {
        let columns = self.columns;
        let units = columns.units(columns.base());
        self.figure(
            "Engineers",
            Kind::Headcount,
            |it| Some(it.plan()?.headcount as f64),
            |_, count| number::whole(count),
        );
        self.range(|range, _| plan::headcount_range(range));
        self.figure(
            units.title(),
            Kind::Tokens,
            |it| Some(columns.units(it).scale(it.plan()?.tokens)),
            |money, each| if units.are_money() { money.amount(each) } else { number::tokens(each) },
        );
        self.range(|range, units| plan::token_range(range.tokens, units).replace(" MTok", ""));
        self.figure(
            "Output",
            Kind::Output,
            |it| Some(it.plan()?.output),
            |_, output| number::output(output),
        );
        let risk =
            |it: &Compared| Some(number::chance(it.solution.as_ref().ok()?.plan_overrun_risk));
        if !room.is_cramped() || self.any(|it| risk(it) != risk(columns.base())) {
            self.text("Plan's risk", |it| Some(Line::new(risk(it)?, Tone::Strong)));
        }
    }

    fn inputs(&mut self, room: Room) {
        let (differing, _) = self.columns.differing_and_shared_inputs();
        let (terms, base) = (terms::differing(self.columns), &self.columns.base().scenario);
        if !(differing.is_empty() && terms.is_empty()) {
            self.subheading("What differs");
        }
        for key in differing {
            self.input(key, room);
        }
        for subject in terms {
            self.row(subject.label().into(), |it| {
                (
                    marked(subject.value(&it.scenario), subject.differs(&it.scenario, base)),
                    Line::default(),
                )
            });
        }
    }

    /// These rows are also the legend of the bars below them.
    fn money(&mut self, room: Room) {
        if self.any(|it| it.plan().is_some()) {
            self.subheading("Money a month");
        }
        for (part, name) in COSTS.into_iter().enumerate() {
            let cost = |it: &Compared| Some(plan::costs(&it.plan()?.costs)[part].1);
            if self.any(|it| cost(it).is_some_and(|cost| cost != 0.0)) {
                let label = swatch(part, room).and(format!(" {name}"), Tone::Plain);
                self.figure(label, Kind::Cost, cost, Currency::compact);
            }
        }
    }

    fn any(&self, test: impl Fn(&Compared) -> bool) -> bool {
        self.columns.shown.iter().any(|(_, it)| test(it))
    }

    /// `cells` gives a scenario's figure, and its change.
    fn row(&mut self, label: Line, cells: impl Fn(&Compared) -> (Line, Line)) {
        let mut row = vec![label];
        for &(at, it) in &self.columns.shown {
            let (figure, change) = cells(it);
            row.push(figure);
            if at > 0 {
                row.push(change);
            }
        }
        self.table.row(row);
    }

    fn subheading(&mut self, text: &str) {
        if self.detail == Detail::Full {
            self.table.row([Line::new(text, Tone::Dim)]);
        }
    }

    /// A row that says more about the one above it.
    fn aside(&mut self, label: &str, text: impl Fn(&Compared) -> String) {
        self.row(Line::new(format!("  {label}"), Tone::Dim), |it| {
            (Line::new(text(it), Tone::Dim), Line::default())
        });
    }

    /// Left out where no scenario has one.
    fn text(&mut self, label: &str, text: impl Fn(&Compared) -> Option<Line>) {
        if self.any(|it| text(it).is_some()) {
            self.row(label.into(), |it| (text(it).unwrap_or("-".into()), Line::default()));
        }
    }

    /// How far the figure above moves across the guesses, where any scenario has ranges.
    fn range(&mut self, show: impl Fn(PlanRange, &Units) -> String) {
        let columns = self.columns;
        if self.detail == Detail::Full && self.any(|it| plan_range(it).is_some()) {
            self.aside("could be", |it| {
                plan_range(it)
                    .map_or(String::new(), |range| dashed(&show(range, &columns.units(it))))
            });
        }
    }

    fn input(&mut self, key: Key, room: Room) {
        let (columns, base) = (self.columns, self.columns.base());
        let differs = |it: &Compared| !is_same(key, &it.scenario, &base.scenario);
        // All are for one period, which the label or each value names.
        let yearly = columns.all.iter().find(|it| it.scenario.is_yearly(key));
        let period_of = &yearly.unwrap_or(base).scenario;
        let label = show::label(period_of, key, &columns.units(base));
        self.row(label.into(), |it| {
            let p = &it.scenario.parameters;
            let value = match key {
                // It only stands in for one month's plan.
                Key::Budget if columns.are_teams() && !p.year.is_budget_real => "none".to_owned(),
                _ => show::value(period_of, key, key.value(p), &columns.units(it)),
            };
            (marked(value, differs(it)), Line::default())
        });
        let range = |it: &Compared| {
            dashed(&show::range(&it.scenario, key, &columns.units(it)).unwrap_or("none".to_owned()))
        };
        if self.any(|it| range(it) != range(base)) {
            self.aside("range", range);
        }
        let origin = |it: &Compared| it.scenario.origin(key).name().to_owned();
        // On a screen, these rows would push the money and the bars out of sight.
        if room.height.is_none() && self.any(|it| differs(it) && origin(it) != origin(base)) {
            self.aside("origin", origin);
        }
    }

    /// A figure and its change from the base.
    fn figure(
        &mut self,
        label: impl Into<Line>,
        kind: Kind,
        value: impl Fn(&Compared) -> Option<f64>,
        show: impl Fn(&Currency, f64) -> String,
    ) {
        let (old, is_long) = (value(self.columns.base()), self.has_long_changes);
        let hides_range =
            self.detail == Detail::Brief && matches!(kind, Kind::Headcount | Kind::Tokens);
        self.row(label.into(), |it| {
            let Some(new) = value(it) else {
                let missing = if kind == Kind::Headcount { "no plan" } else { "-" };
                return (missing.into(), Line::default());
            };
            let show = |value: f64| show(&it.scenario.money(), value);
            let mark = if hides_range && plan_range(it).is_some() { "~" } else { "" };
            let tone = if kind == Kind::Cost { Tone::Plain } else { Tone::Strong };
            let change = old.map(|old| change(old, new, kind, is_long, show));
            (Line::new(format!("{mark}{}", show(new)), tone), change.unwrap_or_default())
        });
    }
}

/// An input, with a star if it `differs` from the base's.
fn marked(value: String, differs: bool) -> Line {
    if differs { Line::new(format!("*{value}"), Tone::Accent) } else { value.into() }
}

fn change(old: f64, new: f64, kind: Kind, is_long: bool, show: impl Fn(f64) -> String) -> Line {
    let difference = new - old;
    if difference.abs() <= 1e-9 * old.abs() {
        return Line::default();
    }
    let amount = number::signed(number::round_to(difference, 3), |size| shortened(show(size)));
    let text = match percentage(difference / old.abs()).filter(|_| old * new >= 0.0) {
        Some(share) if is_long => format!("{amount} {share:>5}"),
        Some(share) if !matches!(kind, Kind::Count | Kind::Headcount) => share,
        _ => amount,
    };
    let tone = match kind {
        Kind::Bill => tone_of_change(-difference),
        Kind::Output => tone_of_change(difference),
        Kind::Count | Kind::Headcount | Kind::Tokens | Kind::Cost => Tone::Dim,
    };
    Line::new(text, tone)
}

/// `None` for a change from nothing, or from next to nothing.
fn percentage(share: f64) -> Option<String> {
    match share.abs() {
        ..0.0995 => Some(number::signed_percent(share)),
        ..100.0 => Some(number::signed(100.0 * share, number::whole) + "%"),
        _ => None,
    }
}

fn plan_range(it: &Compared) -> Option<PlanRange> {
    it.solution.as_ref().ok()?.range()
}

/// A range in a narrow cell.
fn dashed(range: &str) -> String {
    range.replace(" to ", "-").replace("about ", "")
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
