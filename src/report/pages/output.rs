//! Output against tokens, for a lean, the planned and a large team.

use super::PLAN_MARKER;
use crate::analysis::teams::{TeamCurve, TeamsStudy};
use crate::plan::Solution;
use crate::report::chart::{Axis, Chart, Shape, Stroke, Unit, span_of};
use crate::report::{Line, Page, Room, Table, Tone};
use crate::scenario::Scenario;
use crate::text::{Units, number};

/// `cursor` is a number of MTok each.
pub(crate) fn page(
    scenario: &Scenario,
    solution: &Solution,
    study: &TeamsStudy,
    cursor: Option<f64>,
    room: Room,
) -> Page {
    let units = &scenario.units(room.unit);
    let (plan, satiation) = (solution.plan, units.scale(solution.satiation));
    let placed = |(tokens, output): (f64, f64)| (units.scale(tokens), output);
    let peak = span_of(study.teams.iter().flat_map(|team| &team.curve).map(|point| point.1)).1;
    let mut chart = Chart::new(
        Axis::steady(
            units.title(),
            Unit::of_tokens(units),
            (0.0, units.scale(study.most_tokens) / 1.06),
            (0.0, 1.2 * satiation),
        ),
        Axis::steady("output", Unit::Plain, (0.0, peak), (0.0, peak)),
    );
    chart.add("overloaded", Tone::Dim, Shape::Beyond(satiation));
    chart.add("satiation", Tone::Dim, Shape::Upright(satiation));

    let mut table = Table::new(["<Engineers", "Can afford", "Output", "Vs the plan"]);
    let mut others = 0;
    for team in &study.teams {
        let is_plan = team.headcount == plan.headcount;
        others += usize::from(!is_plan);
        let style = if is_plan { 0 } else { others };
        let name = number::whole(team.headcount as f64);
        chart.add(
            &name,
            Tone::Series(style),
            Shape::Line(team.curve.iter().copied().map(placed).collect(), Stroke::nth(style)),
        );
        let label = Line::new(name + if is_plan { " (plan)" } else { "" }, Tone::Series(style));
        table.row(
            [label]
                .into_iter()
                .chain(figures(team, plan.output, units).into_iter().map(Line::from)),
        );
    }
    let affordable = study.teams.iter().filter_map(|team| team.affordable);
    for (at, point) in affordable.enumerate() {
        chart.add(
            if at == 0 { "affords" } else { "" },
            Tone::Plain,
            Shape::Marker(placed(point), '○'),
        );
    }
    chart.add("best", Tone::Strong, Shape::Marker(placed((plan.tokens, plan.output)), PLAN_MARKER));

    let mut page = Page::titled("Output as tokens grow");
    if let Some(tokens) = cursor {
        chart.add("", Tone::Accent, Shape::Upright(units.scale(tokens)));
        let output = |team: &TeamCurve| {
            let output = scenario.parameters.output(team.headcount as f64, tokens);
            format!("{} give {}", number::engineers(team.headcount), number::output(output))
        };
        let outputs: Vec<String> = study.teams.iter().map(output).collect();
        page.readout =
            format!("At {} each, whatever the budget: {}.", units.show(tokens), outputs.join(", "));
    }
    page.chart(chart);
    page.table(table);
    page
}

fn figures(team: &TeamCurve, best: f64, units: &Units) -> Vec<String> {
    match team.affordable {
        None => vec!["over budget".to_owned()],
        Some(_) if team.is_unbounded => vec!["any amount".to_owned()],
        Some((tokens, output)) => {
            let figure = |value: f64| {
                if value < 1.0 { number::significant(value, 2) } else { number::fixed(value, 2) }
            };
            vec![
                if units.are_money() {
                    units.spend(tokens)
                } else {
                    format!("{} MTok", figure(tokens))
                },
                figure(output),
                number::signed_percent(output / best - 1.0),
            ]
        }
    }
}
