//! Results as JSON. Scripts rely on every field here, and `docs/json.md` lists them.

use std::path::Path;

use serde_json::{Map, Value, json};

use crate::analysis::advice::{Advice, Guess};
use crate::analysis::forecast::hiring::{Hiring, Point};
use crate::analysis::forecast::{Forecast, Month, YearOutcome, todays_bill};
use crate::analysis::frontier::{FrontierStudy, Stop};
use crate::analysis::overrun::OverrunStudy;
use crate::analysis::seek::Sought;
use crate::analysis::sensitivity::{Effect, Shift};
use crate::analysis::sweep::SweepPoint;
use crate::calibrate::{Calibration, Observed};
use crate::model::RiskModel;
use crate::plan::Solution;
use crate::scenario::{Key, Scenario};

/// Indented JSON that a terminal can take for nothing but text.
pub(crate) fn text(value: &Value) -> String {
    let mut safe = String::new();
    for c in format!("{value:#}\n").chars() {
        match c {
            '\u{7f}'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                safe.push_str(&format!("\\u{:04x}", c as u32));
            }
            _ => safe.push(c),
        }
    }
    safe
}

/// `first` followed by the fields of `rest`.
fn joined(mut first: Value, rest: Value) -> Value {
    if let (Some(first), Value::Object(rest)) = (first.as_object_mut(), rest) {
        first.extend(rest);
    }
    first
}

/// `inputs`, and what stands beside them.
fn inputs(scenario: &Scenario) -> Value {
    let mut inputs = joined(
        json!({ "format": scenario.format_of_values() }),
        scenario.contents(Key::stored()).into(),
    );
    if scenario.notes.is_empty() {
        inputs["notes"] = Value::Null;
    }
    // These are about the inputs, so they stand beside them.
    let mut lift = |name: &str| inputs.as_object_mut().and_then(|inputs| inputs.shift_remove(name));
    let (ranges, origins) = (lift("ranges"), lift("origins"));
    let actuals = scenario.parameters.year.actuals.iter();
    let counts: Value =
        actuals.filter_map(|(month, it)| Some((month.to_string(), it.engineers?))).collect();
    json!({ "inputs": inputs, "ranges": ranges, "origins": origins, "past_engineers": counts })
}

pub(crate) fn solved(scenario: &Scenario, solution: Option<&Solution>) -> Value {
    let defaulted: Vec<&str> = scenario.defaulted().map(Key::name).collect();
    let mut result = joined(json!({ "scenario": scenario.name }), inputs(scenario));
    result["defaulted"] = json!(defaulted);
    result = joined(result, json!(solution));
    result["warnings"] = json!(super::pages::plan::warnings(scenario, solution));
    result
}

pub(crate) fn advice(scenario: &Scenario, advice: &Advice, year: Option<&Forecast>) -> Value {
    let (price, Advice { best, safest, today, .. }) = (scenario.parameters.token_price, advice);
    let team = |headcount: u64, tokens: f64, worst_loss: Option<f64>| json!({ "headcount": headcount, "tokens": tokens, "spend": tokens * price, "worst_loss": worst_loss });
    let guess = |it: &Guess| {
        json!({
            "key": it.key.name(),
            "low": it.ends[0],
            "value": it.value,
            "high": it.ends[1],
            "worst_loss_if_known": it.worst_loss_if_known,
            "origin": scenario.origin(it.key).supplied(),
        })
    };
    json!({
        "scenario": scenario.name,
        "decision": year.map(Forecast::standing),
        "verdict": advice.verdict,
        "break_even_gain": today.map(|today| today.doubling.break_even_gain),
        "net_gain": today.and_then(|today| today.doubling.net_gain),
        "best": { "headcount": best.headcount, "tokens": best.tokens, "spend": best.tokens.map(|end| end * price) },
        "safest": team(safest.headcount, safest.tokens, Some(safest.worst_loss)),
        "today": today.map(|today| team(today.headcount, today.tokens, today.worst_loss)),
        "guesses": advice.guesses.iter().map(guess).collect::<Vec<_>>(),
        "warnings": super::pages::advice::warnings(scenario, advice, year),
    })
}

pub(crate) fn forecast(scenario: &Scenario, forecast: &Forecast) -> Value {
    let month = |(at, month): (usize, &Month)| {
        json!({
            "month": forecast.label(at),
            "headcount": month.headcount,
            "actual": month.actual,
            "bill": month.bill,
            "running": month.running,
            "run_out_chance": month.run_out_chance,
            "on_trend": month.on_trend,
        })
    };
    let cap = forecast.loosest_cap().map(|(spend_cap, cost)| {
        let cap = joined(json!({ "spend_cap": spend_cap }), json!(cost.shares));
        joined(cap, json!({ "break_even": cost.break_even }))
    });
    json!({
        "scenario": scenario.name,
        "available": forecast.available,
        "spent": forecast.spent,
        "total": forecast.total,
        "overrun_chance": forecast.overrun_chance,
        "needed": forecast.needed,
        "runs_out": forecast.runs_out.map(|at| forecast.label(at)),
        "cap": cap,
        "growth_limit": forecast.growth_limit,
        "on_trend": forecast.on_trend,
        "headroom": forecast.headroom,
        "review": forecast.review,
        "months": forecast.months.iter().enumerate().map(month).collect::<Vec<_>>(),
        "warnings": super::pages::year::warnings(scenario, forecast),
    })
}

pub(crate) fn hiring(scenario: &Scenario, hiring: &Hiring) -> Value {
    let point = |point: &Point| {
        let (spend_cap, shares) = point.cap.map(|(cap, cost)| (cap, cost.shares)).unzip();
        json!({
            "change": point.change,
            "available": point.available,
            "spend_cap": spend_cap,
            "capped_share": shares.map(|it| it.capped_share),
            "blocked_share": shares.map(|it| it.blocked_share),
            "spend": point.spend,
            "loss": point.loss,
            "worst_loss": point.worst_loss,
        })
    };
    json!({
        "scenario": scenario.name,
        "period": "year",
        "most": hiring.most,
        "uncapped": hiring.uncapped,
        "best": hiring.best,
        "safest": hiring.safest,
        "points": hiring.points.iter().map(point).collect::<Vec<_>>(),
        "warnings": super::pages::hiring::warnings(scenario, hiring),
    })
}

pub(crate) fn frontier(scenario: &Scenario, solution: &Solution, study: &FrontierStudy) -> Value {
    let point = |Stop { headcount, tokens, output, .. }: &Stop| json!({ "headcount": headcount, "tokens": tokens, "output": output, "output_lost": 1.0 - output / solution.plan.output });
    json!({
        "scenario": scenario.name,
        "period": "month",
        "most": null,
        "uncapped": null,
        "best": null,
        "safest": null,
        "points": study.stops.iter().map(point).collect::<Vec<_>>(),
        "warnings": super::pages::plan::warnings(scenario, Some(solution)),
    })
}

/// A `solve` result, with what happens to today's team.
pub(crate) fn compared(
    scenario: &Scenario,
    solution: &Solution,
    year: Option<YearOutcome>,
) -> Value {
    let solved = solved(scenario, Some(solution));
    match todays_bill(&scenario.parameters) {
        Some(bill) => joined(solved, json!({ "today_bill": bill, "year": year })),
        None => solved,
    }
}

pub(crate) fn point(point: &SweepPoint, price: f64) -> Value {
    let inputs: Map<String, Value> = point
        .inputs
        .iter()
        .map(|&(key, value)| (key.name().to_owned(), key.to_json(value)))
        .collect();
    json!({ "inputs": inputs, "plan": point.plan, "optimum": point.optimum, "spend": point.spend(price), "year": point.year })
}

pub(crate) fn effect(effect: &Effect) -> Value {
    let shift =
        |it: Shift| joined(json!(it), json!({ "spend": it.spend(), "year": it.outcome.year }));
    json!({ "key": effect.key.name(), "down": shift(effect.down), "up": shift(effect.up) })
}

pub(crate) fn sought(key: Key, sought: &Sought, scenario: &Scenario, solution: &Solution) -> Value {
    json!({
        "key": key.name(),
        "value": key.to_json( sought.value),
        "other_value": sought.other_value.map(|value| key.to_json( value)),
        "result": solved(scenario, Some(solution)),
    })
}

pub(crate) fn calibration(calibration: &Calibration, saved: Option<&Path>) -> Value {
    let usage = calibration.observed.as_ref().map(|Observed { usage, measured, .. }| {
        let read = json!({ "total_requests": usage.total_requests, "priced_share": usage.priced_share, "layouts": usage.layouts, "month_totals": usage.month_totals, "vendors": usage.vendors, "allowance": usage.allowance });
        joined(json!(measured), read)
    });
    let result = json!({ "fits": calibration.fits,
        "usage": usage,
        "backtest": calibration.backtest,
        "growth": calibration.growth.map(|it| json!({ "value": it.rate, "low": it.range[0], "high": it.range[1] })),
        "year": calibration.forecast.as_ref().map(Forecast::outcome),
        "earlier_year": calibration.earlier_forecast.as_ref().map(Forecast::outcome),

        "saved": saved.map(Path::to_string_lossy),
        "warnings": calibration.warnings, });
    joined(result, inputs(&calibration.scenario))
}

pub(crate) fn risk(scenario: &Scenario, study: &OverrunStudy) -> Value {
    let by_model = |field: &dyn Fn(RiskModel) -> Value| {
        RiskModel::all().map(|model| (model.name(), field(model))).collect::<Value>()
    };
    let cap = study.own_cap(&scenario.parameters).map(|cap| json!(cap));
    json!({
        "scenario": scenario.name,
        "headcount": study.subject.headcount,
        "tokens": study.tokens,
        "target": scenario.parameters.overrun_risk,
        "overrun": by_model(&|model| json!(study.outlook(model).map(|outlook| outlook.chance))),
        "bill": by_model(&|model| json!(study.outlook(model))),
        "cap": cap,
        "caps": study.caps,
        "warnings": super::pages::risk::warnings(scenario, study),
    })
}
