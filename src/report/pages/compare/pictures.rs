//! The bars of the budgets, and the chart of the frontiers.

use super::columns::{Columns, Compared};
use crate::plan::Costs;
use crate::report::chart::{Chart, Shape, Stroke};
use crate::report::pages::frontier::framed;
use crate::report::pages::{letter, plan};
use crate::report::{Line, Room, Tone};
use crate::text::{fit, width};

/// A cell for each kind of cost.
const LEAST_BAR: usize = 5;
/// Longer names would take the rows of the plot.
pub(super) const LEGEND_NAME: usize = 24;

/// A bar for each scenario in sight. The largest budget fills the width, and sets the scale.
pub(super) fn budget_bars(columns: &Columns, room: Room) -> Vec<Line> {
    let budget = |it: &Compared| it.scenario.parameters.budget;
    let total = |it: &Compared| {
        room.glyphs.adapt(&format!(" {} a month", it.scenario.money().compact(budget(it))))
    };
    let largest = columns.all.iter().map(budget).fold(0.0, f64::max);
    let total_width = columns.all.iter().map(|it| width(&total(it))).max().unwrap_or(0);
    let longest = room.width.saturating_sub("A ".len() + total_width);
    let line = |&(at, it): &(usize, &Compared)| {
        let width = ((budget(it) / largest * longest as f64).round() as usize).max(LEAST_BAR);
        let bar = match it.plan() {
            Some(plan) => plan::money_bar(&plan.costs, Room { width, ..room }),
            None => Line::new("no plan", Tone::Dim),
        };
        Line::new(format!("{} ", letter(at)), Tone::Strong)
            .then(bar.pad_right(longest))
            .and(total(it), Tone::Dim)
    };
    columns.shown.iter().map(line).collect()
}

/// One cell of a bar's `part`, in the order of [`plan::costs`]. It is cut from a real bar, so
/// that the legend cannot differ from the bars.
pub(super) fn swatch(part: usize, room: Room) -> Line {
    let [payroll, token_spend, risk_buffer, skew_tax, unspent] =
        std::array::from_fn(|at| f64::from(at == part));
    plan::money_bar(
        &Costs { payroll, token_spend, risk_buffer, skew_tax, unspent },
        Room { width: 1, ..room },
    )
}

/// `None` if no scenario has a plan.
pub(super) fn frontiers(columns: &Columns) -> Option<Chart> {
    let drawn: Vec<_> = (columns.all.iter().enumerate())
        .filter_map(|(at, it)| {
            let (plan, scale) = (it.plan()?, columns.units(it).scale(1.0));
            Some((
                at,
                it.frontier.as_ref()?.scaled(scale),
                (plan.headcount as f64, scale * plan.tokens),
            ))
        })
        .collect();
    if drawn.is_empty() {
        return None;
    }
    let (studies, plans): (Vec<_>, Vec<_>) =
        drawn.iter().map(|(_, study, plan)| (study, *plan)).unzip();
    let mut chart = framed(&studies, &plans, &columns.units(columns.base()));
    for (at, study, _) in drawn.iter().rev() {
        let curve = Shape::Line(study.affordable.clone(), Stroke::nth(*at));
        chart.add(fit(&columns.all[*at].heading(*at), LEGEND_NAME), Tone::Series(*at), curve);
    }
    for (at, _, plan) in drawn.iter().rev() {
        chart.add("", Tone::Strong, Shape::Marker(*plan, letter(*at)));
    }
    Some(chart)
}
