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
    // No team buys past satiation, here as in a plan with a limit on its size.
    let used = |team: &TeamCurve| {
        let tokens = team.affordable?.0.min(solution.satiation);
        Some((tokens, scenario.parameters.output(team.headcount as f64, tokens)))
    };
    // From zero, the curves of teams of like size would lie on one another.
    let lowest =
        span_of(study.teams.iter().filter_map(used).map(|point| point.1).chain([plan.output])).0;
    let floor = (lowest - 0.25 * (peak - lowest) - 0.02 * peak).max(0.0);
    let mut chart = Chart::new(
        Axis::steady(
            units.title(),
            Unit::of_tokens(units),
            (0.0, units.scale(study.most_tokens)),
            (0.0, 1.2 * satiation),
        ),
        Axis::steady("output", Unit::Plain, (floor, peak), (lowest, peak)),
    );

    chart.add("satiation", Tone::Dim, Shape::Upright(satiation));

    let mut table = Table::new(["<Engineers", "Would use", "Output", "Vs the plan"]);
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
                .chain(figures(used(team), plan.output, units).into_iter().map(Line::from)),
        );
    }
    let affordable = study.teams.iter().filter_map(used);
    for (at, point) in affordable.enumerate() {
        chart.add(
            if at == 0 { "uses" } else { "" },
            Tone::Plain,
            Shape::Marker(placed(point), '○'),
        );
    }
    // The table names the plan too, so a small legend can keep to one line.
    let name = if room.is_cramped() { "" } else { "plan" };
    chart.add(name, Tone::Strong, Shape::Marker(placed((plan.tokens, plan.output)), PLAN_MARKER));

    let mut page = Page::titled(super::for_one_month(scenario, "Output as tokens grow"));
    page.lead(format!("Output peaks at {} each (satiation).", units.show(solution.satiation)));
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
    page.aside("Past satiation, review costs more than AI adds.");
    for team in study.teams.iter().filter(|team| !team.is_unbounded) {
        if let Some((tokens, output)) = team.affordable.filter(|it| it.0 > solution.satiation) {
            let (amount, output) = (amount(tokens, units), figure(output));
            page.aside(format!(
                "{} could buy {amount}; output falls to {output}.",
                number::whole(team.headcount as f64)
            ));
        }
    }
    page
}

fn figure(value: f64) -> String {
    if value < 1.0 { number::significant(value, 2) } else { number::fixed(value, 2) }
}

fn amount(tokens: f64, units: &Units) -> String {
    if units.are_money() { units.spend(tokens) } else { format!("{} MTok", figure(tokens)) }
}

/// `used` is the point of its curve that a team would choose.
fn figures(used: Option<(f64, f64)>, best: f64, units: &Units) -> Vec<String> {
    used.map_or(vec!["over budget".to_owned()], |(tokens, output)| {
        vec![amount(tokens, units), figure(output), number::signed_percent(output / best - 1.0)]
    })
}
