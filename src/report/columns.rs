//! Each result as a row of CSV. Scripts rely on the order, so a new column goes at a row's end.

use serde::Serialize;

use super::csv::Row;
use crate::Warning;
use crate::analysis::advice::{Advice, GUESSES};
use crate::analysis::forecast::hiring::{Hiring, Point};
use crate::analysis::forecast::{Band, Forecast, Month, YearOutcome, todays_bill};
use crate::analysis::frontier::Stop;
use crate::analysis::overrun::{CapOption, OverrunStudy};
use crate::analysis::seek::Sought;
use crate::analysis::sensitivity::{Effect, Shift};
use crate::analysis::sweep::SweepPoint;
use crate::analysis::teams::TeamCurve;
use crate::calibrate::Calibration;
use crate::model::{Optimum, RiskModel};
use crate::plan::{Plan, Solution};
use crate::scenario::{Key, Scenario, Stored};

/// The named fields of an optional struct, each under its own name. A typo does not compile.
macro_rules! fields {
    ($source:expr, $($field:ident)+) => {{
        let source = $source;
        Row::default()$(.and(stringify!($field), source.as_ref().map(|it| &it.$field)))+
    }};
}

fn named(scenario: &str) -> Row {
    Row::default().and("scenario", scenario)
}

fn codes(warnings: &[Warning]) -> Vec<&str> {
    warnings.iter().map(|warning| warning.code).collect()
}

fn inputs(scenario: &Scenario, keys: impl Iterator<Item = Key>) -> Row {
    keys.fold(Row::default(), |row, key| {
        row.input(key.name(), key.to_json(key.value(&scenario.parameters)))
    })
}

/// The keys, ranges and origins that came with format 2.
fn format_2(scenario: &Scenario) -> Row {
    let mut row = inputs(scenario, Key::added_in_format(2));
    for key in Key::RANGED {
        row = row.nest(&format!("ranges_{key}"), ends(scenario.parameters.range(key)));
    }
    let origin = |key: Key| Some(format!("{key}:{}", scenario.origin(key).supplied()?));
    row.and("origins", Key::stored().filter_map(origin).collect::<Vec<_>>())
}

fn plan(plan: Option<Plan>) -> Row {
    let costs =
        fields!(plan.map(|plan| plan.costs), payroll token_spend risk_buffer skew_tax unspent);
    Row::default().nest("plan", fields!(plan, headcount tokens output).nest("costs", costs))
}

fn outcome(whole: Option<Plan>, optimum: Option<Optimum>) -> Row {
    let margins =
        fields!(optimum, shadow_price hessian marginal_headcount marginal_tokens cross_partial);
    plan(whole).nest("optimum", fields!(optimum, headcount tokens output).then(margins))
}

pub(crate) fn solved(scenario: &Scenario, solution: Option<&Solution>) -> Row {
    named(&scenario.name)
        .input("notes", &scenario.notes)
        .input("currency", &scenario.currency)
        .then(inputs(scenario, Key::added_in_format(1)))
        .and("defaulted", scenario.defaulted().map(Key::name).collect::<Vec<_>>())
        .then(fields!(solution, satiation))
        .then(outcome(solution.map(|it| it.plan), solution.and_then(|it| it.optimum)))
        .nest(
            "deterministic",
            fields!(solution.map(|it| it.deterministic), headcount tokens output),
        )
        .nest("near_best", fields!(solution.map(|it| it.near_best), min_headcount max_headcount))
        .nest("current", fields!(solution.and_then(|it| it.current), tokens output overrun_risk))
        .nest("cap", fields!(solution.and_then(|it| it.cap), capped_share blocked_share))
        .then(fields!(solution, plan_overrun_risk))
        .and("warnings", codes(&super::pages::plan::warnings(scenario, solution)))
        .then(format_2(scenario))
}

fn ends<T: Serialize + Copy>(ends: Option<[T; 2]>) -> Row {
    Row::default().and("low", ends.map(|ends| ends[0])).and("high", ends.map(|ends| ends[1]))
}

pub(crate) fn advice(scenario: &Scenario, advice: &Advice, year: Option<&Forecast>) -> Row {
    let (price, Advice { best, safest, today, .. }) = (scenario.parameters.token_price, advice);
    let mut row = named(&scenario.name)
        .and("verdict", advice.verdict)
        .then(fields!(today.map(|it| it.doubling), break_even_gain))
        .nest("net_gain", ends(today.and_then(|today| today.doubling.net_gain)))
        .nest("best_headcount", ends(Some(best.headcount)))
        .nest("best_tokens", ends(Some(best.tokens)))
        .nest("best_spend", ends(Some(best.tokens.map(|end| end * price))))
        .nest(
            "safest",
            fields!(Some(safest), headcount tokens worst_loss).and("spend", safest.tokens * price),
        )
        .nest(
            "today",
            fields!(today, headcount tokens worst_loss)
                .and("spend", today.map(|it| it.tokens * price)),
        );
    for key in GUESSES {
        let guess = advice.guesses.iter().find(|guess| guess.key == key);
        row = row.nest(
            key.name(),
            ends(guess.map(|it| it.ends)).then(fields!(guess, value worst_loss_if_known)),
        );
    }
    row.and("warnings", codes(&super::pages::advice::warnings(scenario, advice, year)))
        .and("decision", year.map(Forecast::standing))
}

/// With `None`, the row has its column titles and no values.
pub(crate) fn listed(entry: Option<(&Stored, &Result<Plan, String>)>) -> Row {
    let (file, result) = entry.unzip();
    Row::default()
        .and("name", file.map(Stored::name))
        .and("path", file.map(|file| file.path.to_string_lossy()))
        .then(plan(result.and_then(|it| it.as_ref().ok().copied())))
        .and("error", result.and_then(|it| it.as_ref().err()))
}

fn year(year: Option<YearOutcome>) -> Row {
    Row::default().nest("year", fields!(year, total overrun_chance))
}

pub(crate) fn compared(
    scenario: &Scenario,
    solution: Option<&Solution>,
    outcome: Option<YearOutcome>,
) -> Row {
    solved(scenario, solution)
        .and("today_bill", todays_bill(&scenario.parameters))
        .then(year(outcome))
}

/// A row for each month, each ending with the figures of the whole period.
pub(crate) fn forecast(scenario: &Scenario, forecast: &Forecast) -> Vec<Row> {
    let band = |band: Band| fields!(Some(band), low typical high);
    let (spend_cap, cost) = forecast.loosest_cap().unzip();
    let row = |(at, month): (usize, &Month)| {
        named(&scenario.name)
            .and("month", forecast.label(at))
            .then(fields!(Some(month), headcount actual))
            .nest("bill", band(month.bill))
            .nest("running", band(month.running))
            .and("run_out_chance", month.run_out_chance)
            .then(fields!(Some(forecast), available spent))
            .nest("total", band(forecast.total))
            .then(fields!(Some(forecast), overrun_chance needed))
            .and("runs_out", forecast.runs_out.map(|at| forecast.label(at)))
            .and("cap_spend_cap", spend_cap)
            .nest("cap", fields!(cost.map(|it| it.shares), capped_share blocked_share))
            .and("growth_limit", forecast.growth_limit)
            .and("warnings", codes(&super::pages::year::warnings(scenario, forecast)))
            .and("bill_on_trend", month.on_trend)
            .then(fields!(Some(forecast), on_trend headroom))
            .and("cap_break_even", cost.and_then(|it| it.break_even))
    };
    forecast.months.iter().enumerate().map(row).collect()
}

pub(crate) fn point(point: &SweepPoint, price: f64) -> Row {
    let swept = point
        .inputs
        .iter()
        .fold(Row::default(), |row, (key, value)| row.input(key.name(), key.to_json(*value)));
    swept
        .then(outcome(point.plan, point.optimum))
        .and("spend", point.spend(price))
        .then(year(point.year))
}

pub(crate) fn point_on_line(line: &str, point: Row) -> Row {
    named(line).then(point)
}

pub(crate) fn effect(effect: &Effect) -> Row {
    let shift = |it: Shift| fields!(Some(it), value regret).then(outcome(it.plan, it.optimum));
    let more = |it: Shift| Row::default().and("spend", it.spend()).then(year(it.outcome.year));
    Row::default()
        .and("key", effect.key.name())
        .nest("down", shift(effect.down))
        .nest("up", shift(effect.up))
        .nest("down", more(effect.down))
        .nest("up", more(effect.up))
}

pub(crate) fn sought(key: Key, sought: &Sought, scenario: &Scenario, solution: &Solution) -> Row {
    Row::default()
        .and("key", key.name())
        .and("value", key.to_json(sought.value))
        .and("other_value", key.to_json(sought.other_value))
        .nest("result", solved(scenario, Some(solution)))
}

fn cap(option: Option<&CapOption>) -> Row {
    fields!(option, spend_cap)
        .then(fields!(option.map(|it| it.cost), capped_share blocked_share))
        .then(fields!(option, overrun_risk buffer_freed engineers_freed))
}

/// The overrun chances under these models, and then their bills.
fn outlooks(study: &OverrunStudy, models: &[RiskModel]) -> Row {
    let (mut chances, mut bills) = (Row::default(), Row::default());
    for model in models {
        let outlook = study.outlook(*model);
        chances = chances.and(model.name(), outlook.map(|it| it.chance));
        bills = bills.nest(
            model.name(),
            fields!(outlook, typical one_in_20 one_in_100 mean_overshoot within_a_year),
        );
    }
    Row::default().nest("overrun", chances).nest("bill", bills)
}

pub(crate) fn risk(scenario: &Scenario, study: &OverrunStudy) -> Row {
    risk_start(scenario, study).then(risk_end(scenario, study))
}

fn risk_end(scenario: &Scenario, study: &OverrunStudy) -> Row {
    outlooks(study, &[RiskModel::Observed])
        .nest("cap", fields!(study.own_cap(&scenario.parameters), saved))
}

fn risk_start(scenario: &Scenario, study: &OverrunStudy) -> Row {
    named(&scenario.name)
        .and("headcount", study.subject.headcount)
        .and("tokens", study.tokens)
        .and("target", scenario.parameters.overrun_risk)
        .then(outlooks(study, &[RiskModel::CornishFisher, RiskModel::Gamma, RiskModel::Lognormal]))
        .nest("cap", cap(study.own_cap(&scenario.parameters)))
        .and("warnings", codes(&super::pages::risk::warnings(scenario, study)))
}

pub(crate) fn cap_option(scenario: &Scenario, study: &OverrunStudy, option: &CapOption) -> Row {
    risk_start(scenario, study)
        .nest("option", cap(Some(option)))
        .then(risk_end(scenario, study))
        .nest("option", fields!(Some(option), saved))
}

pub(crate) fn hiring(scenario: &Scenario, hiring: &Hiring) -> Vec<Row> {
    let row = |point: Option<&Point>| {
        let (spend_cap, cost) = point.and_then(|it| it.cap).unzip();
        named(&scenario.name)
            .then(fields!(point, change available))
            .and("spend_cap", spend_cap)
            .then(fields!(cost.map(|it| it.shares), capped_share blocked_share))
            .then(fields!(point, spend loss worst_loss))
            .and("headcount", point.map(|it| hiring.team as i64 + it.change))
            .then(fields!(Some(hiring), most uncapped best safest))
            .and("warnings", codes(&super::pages::hiring::warnings(scenario, hiring)))
    };
    // With no points, one empty row still gives the columns.
    let points = hiring.points.iter().map(Some).chain(hiring.points.is_empty().then_some(None));
    points.map(row).collect()
}

pub(crate) fn frontier_stop(scenario: &Scenario, plan: &Plan, stop: &Stop) -> Row {
    named(&scenario.name)
        .then(fields!(Some(stop), headcount tokens output))
        .and("output_lost", 1.0 - stop.output / plan.output)
}

pub(crate) fn team_point(
    scenario: &Scenario,
    team: &TeamCurve,
    (tokens, output): (f64, f64),
) -> Row {
    named(&scenario.name)
        .and("headcount", team.headcount)
        .and("tokens", tokens)
        .and("output", output)
        .and("affordable_tokens", team.affordable.map(|point| point.0))
}

pub(crate) fn calibration(
    Calibration { fits, observed, scenario, warnings, .. }: &Calibration,
) -> Row {
    let usage = observed.as_ref().map(|observed| &observed.measured);
    Row::default()
        .nest("fits_gamma", fields!(fits.and_then(|it| it.gamma), cv skew))
        .nest("fits_lognormal", fields!(fits.and_then(|it| it.lognormal), cv skew))
        .nest("usage", fields!(usage, measure people total_tokens total_cost mean sd cv skew))
        .nest("usage", fields!(usage, price shared_swing persistence))
        .nest("usage_regime", fields!(usage.map(|it| &it.regime), verdict exponent low high))
        .input("name", &scenario.name)
        .then(inputs(scenario, Key::added_in_format(1)))
        .and("warnings", codes(warnings))
        .then(format_2(scenario))
}
