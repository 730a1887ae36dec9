//! The sentences above and below the table.

use super::columns::{Columns, Compared};
use crate::report::Page;
use crate::report::pages::{decision, letter, plan, sentence, year};
use crate::scenario::{Key, show};
use crate::text::number;

/// `None` for a scenario on its own.
pub(super) fn answer(columns: &Columns) -> Option<String> {
    if let Some((at, _)) = columns.shown.iter().find(|(_, it)| it.scenario.past_change().is_some())
    {
        let name = letter(*at);
        return Some(format!(
            "{name}'s own change is now in the past, so it adds nothing. Give it a later month."
        ));
    }
    let total =
        |it: &Compared| Some(year::rounded(it.forecast()?.total.typical, &it.scenario.money()));
    let chance = |it: &Compared| year::chance_of(it.forecast()?);
    match [against_the_base(&columns.shown, total), against_the_base(&columns.shown, chance)] {
        [Some(totals), _] => Some(format!("The year's AI costs {totals}.")),
        // A raise or a budget moves no bill, only the money that is left for the year.
        [None, Some(chances)] => Some(format!("The year's chance of an overrun is {chances}.")),
        _ if !columns.are_teams() => plans(columns),
        _ => (columns.shown.len() > 1 && columns.shown.iter().all(|(_, it)| it.year.is_ok()))
            .then(|| "The year comes out the same in each.".to_owned()),
    }
}

/// `$2M in B and $3M in C, against $1M in A`. `None` unless each has the `figure`, and they differ.
fn against_the_base(
    shown: &[(usize, &Compared)],
    figure: impl Fn(&Compared) -> Option<String>,
) -> Option<String> {
    let figures: Vec<String> = shown.iter().map(|(_, it)| figure(it)).collect::<Option<_>>()?;
    let others = shown.iter().zip(&figures).skip(1);
    let others: Vec<_> =
        others.map(|((at, _), figure)| format!("{figure} in {}", letter(*at))).collect();
    let (last, rest) = others.split_last()?;
    let others =
        if rest.is_empty() { last.clone() } else { format!("{} and {last}", rest.join(", ")) };
    let differ = figures.iter().any(|figure| *figure != figures[0]);
    differ.then(|| format!("{others}, against {} in A", figures[0]))
}

/// The selected scenario's plan against the base's, or else the second one's.
fn plans(columns: &Columns) -> Option<String> {
    let others = &columns.shown[1..];
    let (at, other) =
        others.iter().find(|(at, _)| Some(*at) == columns.selected).or(others.first())?;
    let describe = |it: &Compared| match it.plan() {
        Some(plan) => format!(
            "{} at {}",
            number::engineers(plan.headcount),
            columns.units(it).show(plan.tokens)
        ),
        None => "no plan".to_owned(),
    };
    let (name, old, new) = (letter(*at), describe(columns.base()), describe(other));
    Some(if old == new {
        format!("{name} has the same plan as A.")
    } else {
        format!("{name} has {new}, against {old} in A.")
    })
}

pub(super) fn warn_of_unlike_scales(columns: &Columns, page: &mut Page) {
    let (all, base) = (columns.all, &columns.base().scenario);
    if !columns.are_teams()
        && all.iter().any(|it| !it.scenario.parameters.same_production(&base.parameters))
    {
        page.warn("Output is an index, and these differ in productivity: their outputs are not on one scale.");
    }
    if all.iter().any(|it| it.scenario.currency != base.currency) {
        page.warn("The currencies differ, and amounts are not converted.");
    }
}

/// Each scenario's warnings, and the inputs that the table leaves out.
pub(super) fn notes(columns: &Columns, page: &mut Page) {
    if columns.are_teams() {
        warn_of_years(columns, page);
        shared_inputs(columns, page);
        let is_guessed = |it: &Compared| !year::has_own_spread(&it.scenario);
        let guessed = if columns.all.iter().any(is_guessed) {
            " With ~, it rests on an assumed spread of use."
        } else {
            ""
        };
        page.aside(format!("A cap is for one engineer and month.{guessed}"));
    } else {
        warn_of_plans(columns, page);
        shared_inputs(columns, page);
        page.aside(sentence(plan::NOT_AN_ALLOWANCE));
    }
}

/// What-ifs share most warnings with their original, so the base's are not said again.
fn warn_of_years(columns: &Columns, page: &mut Page) {
    let of_base = decision::warnings(&columns.base().scenario, &columns.base().year);
    for (at, it) in columns.all.iter().enumerate() {
        if let Err(reason) = &it.year {
            page.warn(format!("{} has no forecast: {reason}.", letter(at)));
        }
        for warning in decision::warnings(&it.scenario, &it.year) {
            if at == 0 || !of_base.contains(&warning) {
                page.warn(format!("{}: {}", letter(at), warning.message));
            }
        }
    }
}

fn warn_of_plans(columns: &Columns, page: &mut Page) {
    for (at, it) in columns.all.iter().enumerate() {
        let (name, units) = (letter(at), columns.units(it));
        match &it.solution {
            Ok(solution) => {
                for warning in plan::warnings(&it.scenario, Some(solution)) {
                    page.warn(format!("{name}: {}", warning.message_in(&units)));
                }
            }
            Err(failure) => {
                page.warn(format!("{name} has no plan: {}.", failure.explain(&units.money)))
            }
        }
    }
}

fn shared_inputs(columns: &Columns, page: &mut Page) {
    let (base, units) = (&columns.base().scenario, &columns.units(columns.base()));
    let is_stand_in = |key: Key| key == Key::Budget && !base.parameters.year.is_budget_real;
    let is_set = |key: &Key| {
        key.value(&base.parameters).is_set()
            && !(columns.are_teams() && (key.is_internal() || is_stand_in(*key)))
            && (key.spec().format == 1 || base.origin(*key).is_given())
    };
    let describe =
        |key: Key| format!("{} {}", show::label(base, key, units), show::input(base, key, units));
    let (_, shared) = columns.differing_and_shared_inputs();
    let shared: Vec<String> = shared.into_iter().filter(is_set).map(describe).collect();
    page.aside(format!(
        "* marks an input that differs from A's. The same in all: {}.",
        shared.join("; ")
    ));
}
