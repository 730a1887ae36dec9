//! What an import read, to hold against the invoices.

use crate::calibrate::Observed;
use crate::report::{Page, Table};
use crate::scenario::Scenario;
use crate::text::number::{self, Currency};
use crate::text::{fit, printable};
use crate::usage::{Usage, VendorTotal};

/// The vendors that fit side by side in 80 columns.
const MOST_VENDORS: usize = 3;

/// An export's costs are in its own currency, where it shows one.
pub(super) fn money_of(usage: &Usage, scenario: &Scenario) -> Currency {
    usage.currency.map_or(scenario.money(), Currency::new)
}

pub(super) fn in_brief(usage: &Usage, money: &Currency) -> String {
    let vendors = number::counted(usage.vendors.len() as u64, "vendor");
    let whose = match usage.people {
        0 => format!("the bills of {vendors}"),
        1 => "1 person".to_owned(),
        // Where vendors cannot be matched, the count of names is not a count of people.
        _ if usage.months.iter().any(|month| month.headcount() < month.values.len()) => {
            format!("the exports of {vendors}")
        }
        people => format!("{} people", number::whole(people as f64)),
    };
    let period = period(usage)
        .map(|it| format!(" {} {it}", if it.contains(" to ") { "from" } else { "in" }));
    let cost = usage.total_cost.map(|cost| format!(", costing {}", money.amount(cost)));
    format!("Read {whose}{}{}.", period.unwrap_or_default(), cost.unwrap_or_default())
}

pub(super) fn files(
    Observed { usage, measured, .. }: &Observed,
    money: &Currency,
    page: &mut Page,
) {
    page.heading("What was read");
    let in_full = |cost: f64| money.with(cost, |cost| number::fixed(cost, 2));
    for layout in &usage.layouts {
        let columns: Vec<String> = layout
            .columns
            .iter()
            .map(|(role, names)| format!("{role} from {}", printable(names)))
            .collect();
        let (files, rows) =
            (number::counted(layout.files as u64, "file"), number::counted(layout.rows, "row"));
        page.say(format!("{}: {files}, {rows}; {}.", layout.name, columns.join(", ")));
        if layout.counted_once > 0 {
            page.say(format!(
                "Counted once, as another file has them too: {}.",
                number::counted(layout.counted_once, "row")
            ));
        }
        let left_out = |(what, count): (&&str, &u64)| match layout.skipped_cost.get(what) {
            Some(cost) => format!("{what} ({count}, for {})", in_full(*cost)),
            None => format!("{what} ({count})"),
        };
        let skipped: Vec<String> = layout.skipped.iter().map(left_out).collect();
        if !skipped.is_empty() {
            page.say(format!("Rows skipped: {}.", skipped.join(", ")));
        }
    }
    if usage.allowance > 0.0 {
        page.say(format!("Taken off as each person's allowance: {}.", in_full(usage.allowance)));
    }
    let partial = usage.months.iter().filter(|month| month.partial).count();
    let totals = [
        Some(format!("People: {}", number::whole(measured.people as f64))),
        Some(format!(
            "months: {} ({}, {partial} partial)",
            usage.months.len(),
            period(usage).unwrap_or("undated".to_owned())
        )),
        measured.total_tokens.map(|tokens| format!("tokens: {}", number::whole(tokens as f64))),
        measured.total_cost.map(|cost| format!("cost: {}", in_full(cost))),
        usage.total_requests.map(|requests| format!("requests: {}", number::whole(requests))),
    ];
    page.say(totals.into_iter().flatten().collect::<Vec<_>>().join("; ") + ".");
    if let Some(share) = usage.priced_share {
        page.say(format!("The price rests on {} of the tokens.", number::percent(share)));
    }
}

/// `2026-01 to 2026-07`.
fn period(usage: &Usage) -> Option<String> {
    let mut months = usage.months.iter().filter_map(|month| month.month);
    let first = months.next()?;
    Some(months.next_back().map_or(first.to_string(), |last| format!("{first} to {last}")))
}

/// Each month's total by vendor. Vendors that do not fit side by side go on in a further table.
pub(super) fn totals(usage: &Usage, money: &Currency, page: &mut Page) {
    let in_full = |cost: Option<f64>| {
        cost.map_or("-".to_owned(), |it| money.with(it, |it| number::fixed(it, 2)))
    };
    let count = |count: Option<f64>| count.map_or("-".to_owned(), number::whole);
    let is_alone = usage.vendors.len() == 1;
    for (at, vendors) in usage.vendors.chunks(MOST_VENDORS).enumerate() {
        let is_last = (at + 1) * MOST_VENDORS >= usage.vendors.len();
        // A leading space keeps a name such as "<x" from being taken for a column's mark.
        let name = |it: &VendorTotal| {
            if is_alone && it.name == "Other" {
                "Cost".to_owned()
            } else {
                format!(" {}", fit(&printable(&it.name), 24))
            }
        };
        let mut titles: Vec<String> =
            ["<Month".to_owned()].into_iter().chain(vendors.iter().map(name)).collect();
        let extras = [
            ("Total", !is_alone),
            ("?Tokens", usage.total_tokens.is_some()),
            ("?Requests", usage.total_requests.is_some()),
            ("<", usage.months.iter().any(|month| !month.counts)),
        ];
        let shown = |cells: [String; 4]| {
            cells
                .into_iter()
                .zip(extras)
                .filter(|(_, (_, has))| *has && is_last)
                .map(|(cell, _)| cell)
        };
        titles.extend(shown(extras.map(|(title, _)| title.to_owned())));
        let mut table = Table::new(titles);
        for total in &usage.month_totals {
            let cost = |vendor: &VendorTotal| {
                in_full(
                    total.vendors.iter().find(|it| it.name == vendor.name).and_then(|it| it.cost),
                )
            };
            let month =
                usage.months.iter().find(|it| it.month.map(|it| it.to_string()) == total.month);
            let remark =
                if month.is_some_and(|it| it.partial && !it.counts) { "not whole" } else { "" };
            let rest = [
                in_full(total.cost),
                count(total.tokens.map(|it| it as f64)),
                count(total.requests),
                remark.to_owned(),
            ];
            let label = total.month.clone().unwrap_or("undated".to_owned());
            table.row([label].into_iter().chain(vendors.iter().map(cost)).chain(shown(rest)));
        }
        page.table(table);
    }
    page.aside("Check these against your invoices. They cover every row that was counted.");
}
