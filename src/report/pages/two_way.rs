//! Two parameters swept together, as a table shaded by size.

use super::sweep::{Figure, Swept, idle_note, reading};
use crate::analysis::Outcome;
use crate::report::chart::span_of;
use crate::report::{Line, Page, Room, Table, Tone};
use crate::scenario::{Key, Kind, Scenario, show};
use crate::text::{Units, number};

/// The shades of a cell, from the lowest value to the highest.
const SHADES: [&str; 5] = ["·", "░", "▒", "▓", "█"];

fn heading(key: Key, value: f64, scenario: &Scenario, units: &Units) -> String {
    let money = &units.money;
    match key.spec().kind {
        Kind::Money if scenario.is_yearly(key) => {
            money.with(12.0 * value, |amount| number::compact(amount, 3))
        }
        Kind::Tokens if units.are_money() => money.compact(units.scale(value)),
        Kind::Money => money.with(value, |amount| number::compact(amount, 3)),
        Kind::Tokens => number::trimmed(value, 4),
        _ => key.show(Some(value), money),
    }
}

/// The first axis runs across and the second down. `cursor` is a place on each.
pub(crate) fn page(
    scenario: &Scenario,
    swept: &Swept,
    figure: Figure,
    cursor: Option<[usize; 2]>,
    room: Room,
) -> Page {
    let units = &scenario.units(room.unit);
    let figure = figure.in_units(units);
    let (money, [across, down]) = (scenario.money(), [&swept.axes[0], &swept.axes[1]]);
    let at = |column: usize, row: usize| &swept.outcomes[0][column * down.values.len() + row];
    let (least, most) = span_of(swept.outcomes[0].iter().filter_map(|outcome| figure.of(outcome)));
    let cell = |outcome: &Outcome| {
        figure.of(outcome).map_or(Line::new("none", Tone::Dim), |value| {
            let level = if most - least > 1e-9 * most.abs() {
                (value - least) / (most - least)
            } else {
                0.0
            };
            let shade = SHADES[((level * SHADES.len() as f64) as usize).min(SHADES.len() - 1)];
            Line::from(figure.show(value, &money)).and(shade.repeat(2), Tone::Series(0))
        })
    };

    let title = |key: Key, value: f64| {
        let is_now =
            scenario.parameters.get(key).is_some_and(|now| (value - now).abs() <= 1e-9 * now);
        format!("{}{}", if is_now { ">" } else { "" }, heading(key, value, scenario, units))
    };
    let titles = across.values.iter().map(|value| title(across.key, *value));
    let mut table = Table::new([String::new()].into_iter().chain(titles));
    for (row, value) in down.values.iter().enumerate() {
        let cells = (0..across.values.len()).map(|column| match cell(at(column, row)) {
            cell if cursor == Some([column, row]) => cell.toned(Tone::Selected),
            cell => cell,
        });
        table.row([Line::from(title(down.key, *value))].into_iter().chain(cells));
    }

    let mut page = Page::titled(format!("Two-way table of {}", figure.title()));
    page.say(format!(
        "{} across, {} down",
        show::label(scenario, across.key, units),
        show::label(scenario, down.key, units)
    ));
    page.table(table);
    page.aside(format!(
        "{} {} {} {}; > is now",
        figure.show(least, &money),
        SHADES.concat(),
        figure.show(most, &money),
        figure.title()
    ));
    [across.key, down.key]
        .into_iter()
        .filter_map(|key| idle_note(key, scenario))
        .for_each(|note| page.aside(note));
    if let Some([column, row]) = cursor {
        let [first, second] = [(across, column), (down, row)].map(|(axis, at)| {
            format!(
                "{} {}",
                show::label(scenario, axis.key, units),
                show::value(scenario, axis.key, axis.values[at], units)
            )
        });
        page.readout =
            format!("{first}, {second}. {}", reading(at(column, row), &[figure], units, true));
    }
    page
}
