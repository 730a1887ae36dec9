//! Reads a sheet's figures, and hands on one entry for each vendor and month.

use std::collections::{BTreeMap, BTreeSet};

use super::labels::{self, Kind};
use super::page::Page;
use super::shape::{Form, Line, Shape};
use super::totals::{self, Item, Role};
use super::{figures, months, recognise, sums};
use crate::text::number::Currency;
use crate::text::{printable, quoted};
use crate::usage::cells::date::{DAY, Days, Moment, YearMonth};
use crate::usage::cells::number::currency_in;
use crate::usage::error::{Fault, Question, listed};
use crate::usage::formats::row::normalized;
use crate::usage::layouts::header::words;
use crate::usage::layouts::layout::{Skip, is_named};
use crate::usage::options::{Condition, DecimalMark};
use crate::usage::rows::records::Records;
use crate::usage::tally::sums::Entry;
use crate::usage::vendor::{Basis, OTHER};
use crate::warning::SheetCaution;

pub(crate) const LAYOUT: &str = "Finance sheet";
/// Finding totals compares every line with every other.
const MAX_LINES: usize = 1_000;

/// A sheet whose months and way of writing numbers are known.
struct Sheet<'a> {
    page: &'a Page,
    shape: &'a Shape,
    /// The text above the figures, where a year, a currency or a unit may be given.
    title: String,
    /// The date of each of `shape.months`.
    dates: Vec<Moment>,
    /// Each month once, oldest first.
    months: Vec<YearMonth>,
    mark: DecimalMark,
    unit: f64,
}

pub(super) fn add(page: &Page, shape: &Shape, records: &mut Records) -> Result<(), Fault> {
    let sheet = Sheet::new(page, shape, records)?;
    let items = shape.lines.iter().map(|line| sheet.item(line)).collect::<Result<Vec<_>, _>>()?;
    let (roles, difference) = totals::roles(&items);
    let with_role = |test: fn(Role) -> bool| {
        Vec::from_iter(
            shape.lines.iter().zip(&roles).filter(|(_, role)| test(**role)).map(|(line, _)| line),
        )
    };
    let bills = chosen(with_role(Role::counts), shape, records)?;
    sheet.hand_on(&bills, records)?;
    sheet.describe(records);

    let export = &mut records.export;
    export.rows = match shape.form {
        Form::Across => bills.len(),
        Form::Down => shape.months.len(),
        Form::List => bills.iter().map(|line| line.cells.len()).sum(),
    } as u64;
    for (line, role) in shape.lines.iter().zip(&roles).filter(|(_, role)| !role.counts()) {
        let rows = if shape.form == Form::List { line.cells.len() } else { 1 };
        let why = if *role == Role::Total { Skip::Totals } else { Skip::Text };
        (0..rows).for_each(|_| export.skip(why, None));
    }

    let currency = Currency::new(export.currencies.first().copied().unwrap_or_default());
    let money = |amount: f64| currency.amount(amount * sheet.unit);
    let mut cautions = Vec::new();
    let in_a_month = difference.map(|it| {
        let stated = items[it.item].figures[it.month].unwrap_or(0.0);
        (items[it.item].label, sheet.months[it.month].in_words(), stated, it.sum)
    });
    if let Some((label, when, stated, sum)) =
        in_a_month.or_else(|| sheet.line_total_differs(&items, &roles))
    {
        let (label, stated, sum) = (label.to_owned(), money(stated), money(sum));
        cautions.push(SheetCaution::TotalDiffers { label, when, stated, sum });
    }
    let names = |lines: Vec<&Line>| Vec::from_iter(lines.iter().map(|line| line.label.clone()));
    let passed_over =
        [names(with_role(|it| it == Role::PassedOver)), shape.passed_over.clone()].concat();
    let mut doubtful = with_role(|it| it == Role::DoubtfulBill);
    doubtful.retain(|line| bills.iter().any(|bill| std::ptr::eq(*bill, *line)));
    let not_ai = bills.into_iter().filter(|line| labels::is_not_ai(&line.label)).collect();
    cautions.extend(in_words(passed_over).map(|labels| SheetCaution::NotCounted { labels }));
    cautions.extend(in_words(names(doubtful)).map(|labels| SheetCaution::AssumedBills { labels }));
    cautions.extend(in_words(names(not_ai)).map(|labels| SheetCaution::MayNotBeAi { labels }));
    export.warnings.extend(cautions.into_iter().map(Into::into));
    Ok(())
}

fn in_words(mut labels: Vec<String>) -> Option<String> {
    let mut seen = BTreeSet::new();
    labels.retain(|label| seen.insert(label.clone()));
    labels.iter_mut().filter(|it| it.is_empty()).for_each(|it| *it = "(no label)".to_owned());
    (!labels.is_empty()).then(|| listed(&labels))
}

/// The bills that `--where` and `--cost-column` leave.
fn chosen<'a>(
    mut bills: Vec<&'a Line>,
    shape: &Shape,
    records: &mut Records,
) -> Result<Vec<&'a Line>, Fault> {
    let options = records.context.options;
    if bills.is_empty() {
        return Err(Fault::new(
            "it is shaped like a finance sheet, but none of its figures is a bill",
        ));
    }
    if let Some(flag) = options.cost_column.as_deref().filter(|_| shape.form == Form::Down) {
        // Naming the total's column asks for every bill.
        let is_flagged = |line: &&Line| {
            is_named(&line.label, flag) || is_named(&line.label, &flag.replace('+', "|"))
        };
        if bills.iter().any(is_flagged) {
            bills.retain(is_flagged);
        }
    }
    let value_of = |line: &Line, column: &str| {
        let tag = line.tags.iter().find(|(name, _)| !name.is_empty() && is_named(name, column));
        let is_label = is_named(column, "vendor")
            || is_named(&shape.heading, column) && shape.form != Form::Down;
        if is_label {
            Some(normalized(&line.label))
        } else {
            tag.map(|(_, value)| normalized(value))
        }
    };
    let conditions = &options.conditions;
    if let Some(unknown) = conditions.iter().find(|it| value_of(bills[0], &it.column).is_none()) {
        return Err(Fault::new(format!(
            "--where names {}, but this finance sheet has no such column, so its bills cannot be \
             split that way",
            quoted(&unknown.column)
        )));
    }
    let labels = Vec::from_iter(bills.iter().map(|line| line.label.clone()));
    let holds =
        |line: &Line, it: &Condition| value_of(line, &it.column) == Some(normalized(&it.value));
    let choice = &mut records.export.choice;
    choice.tested.extend(0..conditions.len());
    choice.met.extend(
        (0..conditions.len()).filter(|at| bills.iter().any(|line| holds(line, &conditions[*at]))),
    );
    bills.retain(|line| {
        let holds_for =
            |column| conditions.iter().any(|it| is_named(&it.column, column) && holds(line, it));
        conditions.iter().all(|it| holds_for(&it.column))
    });
    if bills.is_empty() && !records.context.has_other_files {
        let labels = in_words(labels).unwrap_or_default();
        return Err(Fault::new(format!("--where matches none of its bills, which are {labels}")));
    }
    Ok(bills)
}

impl<'a> Sheet<'a> {
    fn new(page: &'a Page, shape: &'a Shape, records: &mut Records) -> Result<Self, Fault> {
        if let Some(fault) = &shape.fault {
            return Err(fault.clone());
        }
        if shape.lines.len() > MAX_LINES {
            return Err(Fault::new(format!(
                "a finance sheet may have up to {MAX_LINES} lines of bills"
            )));
        }
        let (options, stem) = (records.context.options, records.context.stem);
        let above = (0..shape.header).flat_map(|row| page.texts(row));
        let title =
            Vec::from_iter(above.chain([&shape.heading, &shape.amount]).map(String::as_str))
                .join(" ");
        let are_months = shape.form != Form::List
            || shape.months.first().is_some_and(|((_, side), _)| {
                labels::has_word(page.text((shape.header, *side)), "month period")
            });
        let dates =
            months::read(page, &shape.months, [&title, stem], are_months, &mut records.cells)?;
        let mut months = BTreeSet::new();
        for (date, &(place, _)) in dates.iter().zip(&shape.months) {
            if !months.insert(YearMonth::of(date.seconds)) && shape.form != Form::List {
                return Err(page.fault(
                    place,
                    "is in a month that the sheet already has. Give each month once, or list the \
                     bills under the headings Month, Vendor and Amount",
                ));
            }
        }
        let places = shape.lines.iter().flat_map(|line| &line.cells).map(|&(_, place)| place);
        let mark = match options.decimal_mark {
            Some(mark) => mark,
            None => figures::decimal_mark(page, places, records.cells.expects_points)?,
        };
        let is_scaled = labels::has_word(&title, "thousands 000s kusd keur teur millions cents")
            || ["$000", "'000", "(000", "$k", "€k", "£k", "k$", "k€"]
                .iter()
                .any(|it| title.to_lowercase().contains(it))
            || labels::has_word(&shape.amount, "credits");
        if is_scaled && options.cost_unit.is_none() {
            let problem = "its heading suggests that its figures are not in whole currency units. \
                           Say what 1 is worth with --cost-unit: 1000 for thousands, cents, or 1";
            return Err(Fault::new(problem).asking(Question::CostUnit));
        }
        let (months, unit) = (Vec::from_iter(months), options.cost_unit.unwrap_or(1.0));
        Ok(Self { page, shape, title, dates, months, mark, unit })
    }

    fn month_of(&self, cell: usize) -> usize {
        let month = YearMonth::of(self.dates[cell].seconds);
        self.months.partition_point(|it| *it < month)
    }

    fn item(&self, line: &'a Line) -> Result<Item<'a>, Fault> {
        let places = || line.cells.iter().map(|&(_, place)| place);
        let shows_money = places().any(|place| figures::shows_money(self.page, place));
        let is_plan = line
            .tags
            .iter()
            .any(|(name, value)| !labels::is_notes(name) && labels::marks_plan(value));
        let is_percentage = places().any(|place| self.page.text(place).ends_with('%'));
        let section = labels::kind(&line.section);
        let kind = match labels::kind(&line.label) {
            _ if is_plan || is_percentage || section == Kind::NotMoney => Kind::NotMoney,
            _ if section == Kind::Running => Kind::Running,
            Kind::CountOrBill if shows_money => Kind::Bill,
            kind => kind,
        };
        let mut figures = vec![None; self.months.len()];
        for &(cell, place) in &line.cells {
            let figure = match figures::read(self.page, place, self.mark) {
                // What is no bill need not be readable, such as a total that was never calculated.
                Err(_)
                    if kind >= Kind::NotMoney
                        && !(kind == Kind::Subtotal && labels::names_vendor(&line.label)) =>
                {
                    None
                }
                figure => figure?,
            };
            let sum: &mut Option<f64> = &mut figures[self.month_of(cell)];
            *sum = figure.map(|it| it + sum.unwrap_or(0.0)).or(*sum);
        }
        let is_summary = labels::has_word(&line.section, "summary recap overview kpis metrics")
            || line.section.to_lowercase().starts_with("by ");
        Ok(Item { label: &line.label, kind, is_summary, figures })
    }

    /// The first bill whose own total is not the sum of its months, with both figures.
    fn line_total_differs(
        &self,
        items: &[Item],
        roles: &[Role],
    ) -> Option<(&'a str, String, f64, f64)> {
        let lines = self.shape.lines.iter().zip(items).zip(roles);
        let mut bills =
            lines.filter(|(_, role)| role.counts() && self.shape.passed_over.is_empty());
        bills.find_map(|((line, item), _)| {
            let stated = figures::read(self.page, line.total?, self.mark).ok()??;
            let sum = sums::size(&item.figures);
            let differs = (stated - sum).abs() > sums::slack(stated, self.months.len());
            differs.then(|| (line.label.as_str(), "all its months".to_owned(), stated, sum))
        })
    }

    fn hand_on(&self, bills: &[&Line], records: &mut Records) -> Result<(), Fault> {
        let export = &mut records.export;
        let named_currency = |text: &str| currency_in(text, &words(text));
        let mut costs = BTreeMap::new();
        let mut codes = BTreeSet::new();
        for line in bills {
            let is_general = matches!(labels::kind(&line.label), Kind::General | Kind::Total);
            let name = if is_general { OTHER.to_owned() } else { printable(&line.label) };
            let vendor = records.context.vendors.id(&name, Basis::Bill);
            let code = line
                .tags
                .iter()
                .find(|(name, code)| is_named(name, "currency") && !code.is_empty());
            codes.extend(
                code.map(|(_, code)| {
                    named_currency(code).map_or(code.to_uppercase(), str::to_owned)
                }),
            );
            // A price in a label, as in "Copilot ($19 a seat)", need not be in the sheet's currency.
            let label = Some(&line.label).filter(|it| !it.contains(|c: char| c.is_ascii_digit()));
            let stated = code
                .map(|(_, code)| code)
                .into_iter()
                .chain(label)
                .find_map(|it| named_currency(it));
            for &(cell, place) in &line.cells {
                let Some(figure) = figures::read(self.page, place, self.mark)? else { continue };
                if figure != 0.0 {
                    export.currencies.extend(figures::currency(self.page, place).or(stated));
                }
                if figure < 0.0 {
                    export.skip(Skip::Credits, Some(figure * self.unit));
                }
                *costs.entry((self.month_of(cell), vendor)).or_insert(0.0) +=
                    figure.max(0.0) * self.unit;
            }
        }
        if codes.len() > 1 {
            let found = listed(&Vec::from_iter(codes));
            return Err(Fault::new(format!(
                "its bills are in {found}. Convert them to one currency first"
            )));
        }
        if export.currencies.is_empty() {
            let months = self.shape.months.iter().map(|&(place, _)| self.page.text(place));
            export.currencies.extend(months.chain([self.title.as_str()]).find_map(named_currency));
        }

        // A template's months to come hold zeros, and a line of credits alone is no vendor.
        let billed =
            Vec::from_iter(costs.iter().filter(|(_, cost)| **cost > 0.0).map(|(key, _)| *key));
        let vendors = BTreeSet::from_iter(billed.iter().map(|&(_, vendor)| vendor));
        let last = billed.last().map(|&(month, _)| month);
        costs.retain(|(month, vendor), _| Some(*month) <= last && vendors.contains(vendor));
        let logged = self.days_logged();
        for ((month, vendor), cost) in costs {
            let whole = self.months[month].days();
            let days = logged.map_or(whole, |it| Days {
                first: it.first.max(whole.first),
                last: it.last.min(whole.last),
            });
            let seconds = days.first * DAY;
            if logged.is_none() {
                records.export.dates.add(Moment { seconds, whole_month: true });
            }
            records.export.dates.reach(days);
            records.export.cover(vendor, days);
            records.push(
                Entry { vendor, seconds: Some(seconds), cost: Some(cost), ..Entry::default() },
                || 0,
            );
        }
        Ok(())
    }

    /// The days of a list that has a row a day, and so may start or end in the middle of a month.
    fn days_logged(&self) -> Option<Days> {
        let days =
            self.dates.iter().map(|it| Days { first: it.seconds / DAY, last: it.seconds / DAY });
        days.reduce(Days::hull).filter(|_| recognise::is_daily(self.page, self.shape))
    }

    fn describe(&self, records: &mut Records) {
        let (shape, export) = (self.shape, &mut records.export);
        export.layout = Some(LAYOUT);
        export.records = (self.page.len() - shape.header - 1) as u64;
        (0..shape.text_rows).for_each(|_| export.skip(Skip::Text, None));
        (0..shape.total_rows).for_each(|_| export.skip(Skip::Totals, None));
        let months = self.months.first().zip(self.months.last());
        let heading = if shape.form == Form::Down { "" } else { &shape.heading };
        let roles = [
            ("vendor", printable(heading)),
            (
                "months",
                months.map(|(first, last)| format!("{first} to {last}")).unwrap_or_default(),
            ),
            ("cost", printable(&shape.amount)),
        ];
        export.columns = roles.into_iter().filter(|(_, names)| !names.is_empty()).collect();
        let header = self.page.texts(shape.header);
        for (role, flag) in records.context.options.column_flags() {
            let is_here = |name: &str| header.iter().any(|it| !it.is_empty() && is_named(it, name));
            if role != "tokens" && (is_here(flag) || flag.split('+').all(is_here)) {
                export.flagged.insert(role);
            }
        }
    }
}
