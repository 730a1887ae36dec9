//! What a calibration read, measured and would change.

use super::measured::{regime_in_words, why_not_estimated};
use super::what_was_read::{self, money_of};
use super::{plan, sentence, year};
use crate::calibrate::{Calibration, Fit, Fits, Histogram, Measured, Observed};
use crate::model::RiskModel;
use crate::model::Vendor;
use crate::report::chart::{Axis, Chart, Shape, Stroke, Unit, span_of};
use crate::report::{Line, Page, Table, Tone};
use crate::scenario::{Key, Origin, Scenario, show};
use crate::text::TokenUnit;
use crate::text::number::{self, Currency};
use crate::text::{fit, printable};
use crate::usage::Measure;
use crate::warning::{CalibrationCaution, Caution};

/// The evidence, and then what follows from it.
pub(crate) fn page(calibration: &Calibration) -> Page {
    let mut page = Page::titled("Calibration");
    evidence(calibration, true, &mut page);
    year_in_words(calibration).into_iter().for_each(|year| page.lead(year));
    changes(calibration, &mut page);
    warnings(calibration, &mut page);
    page
}

/// What to check comes first, for someone who is about to accept it.
pub(crate) fn preview(calibration: &Calibration) -> Page {
    let mut page = Page::default();
    // A new team's year and budget are yet to be asked for.
    let year = year_in_words(calibration).filter(|_| calibration.earlier_forecast.is_some());
    if let Some(Observed { usage, .. }) = &calibration.observed {
        let money = &money_of(usage, &calibration.scenario);
        page.lead(what_was_read::in_brief(usage, money));
        year.into_iter().for_each(|year| page.lead(year));
        what_was_read::totals(usage, money, &mut page);
    }
    warnings(calibration, &mut page);
    changes(calibration, &mut page);
    evidence(calibration, false, &mut page);
    page
}

/// What a refresh read, and what that did to the scenario's own figures.
pub(crate) fn refresh_in_words(calibration: &Calibration) -> Vec<String> {
    let usage = calibration.observed.as_ref().map(|it| &it.usage);
    let read =
        usage.map(|usage| what_was_read::in_brief(usage, &money_of(usage, &calibration.scenario)));
    let news = [read, calibration.taken_up.in_words(), new_start(calibration), kept(calibration)];
    news.into_iter().flatten().collect()
}

/// The figures that the forecast starts from, where they moved. A small gap in one month can move
/// the year a long way, and this says why.
fn new_start(Calibration { base, scenario, .. }: &Calibration) -> Option<String> {
    let moved = |(key, what): (Key, &str)| {
        let [old, new] =
            [base, scenario].map(|it| show::input(it, key, &it.units(Some(TokenUnit::Money))));
        (old != new && base.origin(key).is_given()).then(|| format!("{new} {what} (was {old})"))
    };
    let figures = [
        (Key::CurrentHeadcount, "engineers"),
        (Key::CurrentTokens, "each a month"),
        (Key::SpendGrowth, "growth a month"),
    ];
    let moved: Vec<String> = figures.into_iter().filter_map(moved).collect();
    (!moved.is_empty()).then(|| format!("The forecast now starts from {}.", moved.join(", ")))
}

/// The import's warnings that the year does not give itself. Satiation does not bear on the year,
/// and would be named again every month.
pub(crate) fn warnings_beyond_the_year(
    Calibration { scenario, forecast, warnings, .. }: &Calibration,
) -> impl Iterator<Item = &crate::Warning> {
    let known = forecast.as_ref().map(|it| year::warnings(scenario, it)).unwrap_or_default();
    warnings.iter().filter(move |warning| {
        !known.contains(warning)
            && !matches!(
                warning.cause,
                Caution::Calibration(CalibrationCaution::AssumedSatiation { .. })
            )
    })
}

/// The year's forecast, and how a refresh moved it.
pub(crate) fn year_in_words(
    Calibration { scenario, forecast, earlier_forecast, .. }: &Calibration,
) -> Option<String> {
    let (forecast, money) = (forecast.as_ref()?, &scenario.money());
    Some(match earlier_forecast {
        Some(earlier) => year::moved(earlier, forecast, money),
        None => year::in_brief(forecast, money),
    })
}

fn year_inputs(
    Calibration { base, scenario, growth, taken_up, .. }: &Calibration,
    page: &mut Page,
) {
    let (before, after) = (&base.parameters.year, &scenario.parameters.year.actuals);
    let changed = after.iter().filter(|(month, it)| before.bill(**month) != Some(it.bill));
    let recorded: Vec<String> = changed
        .map(|(month, it)| format!("{month} {}", scenario.money().amount(it.bill)))
        .collect();
    if !recorded.is_empty() {
        page.say(format!("Actuals recorded: {}.", recorded.join(", ")));
    }
    taken_up.in_words().into_iter().for_each(|due| page.say(due));
    let share =
        |it: &Vendor| format!("{} {}", fit(&printable(&it.name), 40), number::percent(it.share));
    let shares: Vec<String> = scenario.parameters.year.vendors.iter().map(share).collect();
    if !shares.is_empty() {
        page.say(format!("Shares of today's use: {}.", shares.join(", ")));
    }
    if let Some(growth) = growth.filter(|_| scenario.origin(Key::SpendGrowth) != Origin::Measured) {
        let [rate, low, high] =
            [growth.rate, growth.range[0], growth.range[1]].map(number::signed_percent);
        page.say(format!(
            "Growth stays at {} a month. The last {} whole months show {rate}, which could be {low} to {high}.",
            show::as_given(scenario, Key::SpendGrowth),
            growth.months
        ));
    }
}

/// The user's own figures that stay, although the export shows others.
fn kept(Calibration { scenario, kept, .. }: &Calibration) -> Option<String> {
    let (units, year) = (&scenario.units(None), &scenario.parameters.year);
    let inputs = kept.inputs.iter().map(|&(key, measured)| {
        let label = show::label(scenario, key, units).to_owned();
        (label, show::input(scenario, key, units), show::value(scenario, key, measured, units))
    });
    let bills = kept.bills.iter().filter_map(|&(month, measured)| {
        Some((
            month.to_string(),
            units.money.amount(year.bill(month)?),
            units.money.amount(measured),
        ))
    });
    let differing = inputs.chain(bills).filter(|(_, own, measured)| own != measured);
    let figures: Vec<String> = differing
        .map(|(label, own, measured)| format!("{label} {own} (the export shows {measured})"))
        .collect();
    (!figures.is_empty()).then(|| format!("Your own figures stay: {}.", figures.join("; ")))
}

fn changes(calibration: &Calibration, page: &mut Page) {
    let Calibration { base, scenario, solution, .. } = calibration;
    page.heading(format!("Changes from {}", base.title()));
    let rows = changed_inputs(base, scenario);
    if rows.is_empty() {
        page.say("No input changes.");
    } else {
        let mut table = Table::new(["<Input", "?<Key", "Was", "Becomes", "<Range", "<Origin"]);
        rows.into_iter().for_each(|row| table.row(row));
        page.table(table);
    }
    let p = &scenario.parameters;
    year_inputs(calibration, page);
    kept(calibration).into_iter().for_each(|kept| page.say(kept));
    let has_new_sd = show::as_given(scenario, Key::UsageSd) != show::as_given(base, Key::UsageSd);
    if has_new_sd && Key::UsageSd.idle_reason(p).is_some() {
        page.aside("The fixed spread is the ratio times today's tokens. It is unused unless you switch to it.");
    }
    if p.budget != base.parameters.budget && scenario.has_assumed_budget() {
        page.aside("With no budget of yours, it is the least at which today's team meets the allowed risk.");
    }
    match solution {
        Some(Ok(solution)) => {
            page.say(plan::in_words(scenario, solution, &scenario.units(None)).join(" "))
        }
        Some(Err(failure)) => {
            page.say(format!("There is no plan: {}.", failure.explain(&scenario.money())))
        }
        None => {}
    }
}

fn warnings(Calibration { scenario, solution, warnings, .. }: &Calibration, page: &mut Page) {
    let plan_warnings = solution.iter().flatten().flat_map(|solution| &solution.warnings);
    let plan_warnings =
        plan_warnings.filter(|it| !warnings.iter().any(|own| own.cause.covers(&it.cause)));
    let units = scenario.units(None);
    warnings.iter().chain(plan_warnings).for_each(|warning| page.warn(warning.message_in(&units)));
}

fn changed_inputs(base: &Scenario, scenario: &Scenario) -> Vec<[Line; 6]> {
    let units = scenario.units(None);
    // Each side is in money at its own price.
    let base_units = base.units(Some(units.unit));
    let mut rows = Vec::new();
    let is_shown_by_another =
        |key: &Key| matches!(key, Key::TokenElasticity | Key::Friction | Key::CurrentSpend);
    for key in Key::all().filter(|key| !is_shown_by_another(key)) {
        // Both for the same period, which the label names.
        let was = show::value(scenario, key, key.value(&base.parameters), &base_units);
        let becomes = show::input(scenario, key, &units);
        let range = show::range(scenario, key, &units);
        if was == becomes && range == show::range(base, key, &base_units) {
            continue;
        }
        let name = if units.are_money() { key.handle() } else { key }.name();
        rows.push([
            show::label(scenario, key, &units).into(),
            name.into(),
            was.into(),
            Line::new(becomes, Tone::Strong),
            range.unwrap_or_default().into(),
            scenario.origin(key).name().into(),
        ]);
    }
    let [was, becomes] = [base, scenario].map(|it| it.parameters.usage_shape.as_ref());
    if was != becomes {
        rows.push([
            "Usage shape".into(),
            "usage_shape".into(),
            if was.is_some() { "earlier" } else { "none" }.into(),
            Line::new(if becomes.is_some() { "new" } else { "none" }, Tone::Strong),
            Line::default(),
            Origin::Measured.name().into(),
        ]);
    }
    rows
}

fn evidence(calibration: &Calibration, with_totals: bool, page: &mut Page) {
    calibration.fits.iter().for_each(|fits| fitted(fits, calibration.observed.is_some(), page));
    let Some(observed @ Observed { usage, measured, .. }) = &calibration.observed else { return };
    let money = money_of(usage, &calibration.scenario);
    what_was_read::files(observed, &money, page);
    if with_totals {
        what_was_read::totals(usage, &money, page);
    }
    page.heading("What was measured");
    page.table(figures(measured, &money));
    measured.not_estimated.iter().for_each(|reason| page.say(why_not_estimated(*reason)));
    page.say(regime_in_words(&measured.regime));
    Histogram::of(measured).iter().for_each(|histogram| chart(histogram, page));

    if let Some(backtest) = &calibration.backtest {
        page.heading("Back-test of the risk models");
        let mut table = Table::new(["<Model", "Promises", "Really crossed"]);
        for model in calibration.scenario.parameters.risk_models() {
            let crossed = backtest.crossed(model).map_or("unknown".to_owned(), number::chance);
            table.row([model.label().to_owned(), number::chance(backtest.target), crossed]);
        }
        page.table(table);
        page.aside(format!(
            "From {} teams of {}, drawn from your person-months. It tests the shape of usage, not a swing or a cap.",
            number::whole(backtest.teams as f64),
            backtest.headcount,
        ));
    }
}

fn fitted(fits: &Fits, is_outranked: bool, page: &mut Page) {
    page.heading("Fits to the mean and the 90th percentile");
    let mut table = Table::new(["<Family", "Spread, ratio", "Skew", "Or a ratio of"]);
    for (model, fit) in [(RiskModel::Gamma, fits.gamma), (RiskModel::Lognormal, fits.lognormal)] {
        let figures = |fit: Fit| {
            [fit.cv, fit.skew]
                .into_iter()
                .chain(fit.other_cv)
                .map(|value| number::fixed(value, 3))
                .collect()
        };
        table.row(
            [model.label().to_owned()]
                .into_iter()
                .chain(fit.map_or(vec!["no fit".to_owned()], figures)),
        );
    }
    page.table(table);
    fits.misfit().into_iter().for_each(|reason| page.say(sentence(&reason)));
    page.aside(match is_outranked {
        true => "These are for comparison: your own usage sets the scenario.",
        false => "A family that fits does so twice. The scenario takes the less dispersed gamma, as the paper does.",
    });
}

fn figures(measured: &Measured, money: &Currency) -> Table {
    let plain = |value: f64| number::significant(value, 3);
    let level = |value: f64| match measured.measure {
        Measure::Tokens => format!("{} MTok", plain(value)),
        Measure::Spend => money.amount(value),
        Measure::Requests => format!("{} requests", plain(value)),
    };
    let intervals = &measured.intervals;
    let mut table = Table::new(["<Figure", "Value", "<Interval"]);
    let mut row = |name: &str,
                   value: Option<f64>,
                   interval: Option<[f64; 2]>,
                   show: &dyn Fn(f64) -> String| {
        let interval = interval
            .map_or(String::new(), |[low, high]| format!("{} to {}", show(low), show(high)));
        table.row([name.to_owned(), value.map_or("unknown".to_owned(), show), interval]);
    };
    row("Mean, latest month", measured.mean, intervals.mean, &level);
    row("Spread (sd)", measured.sd, intervals.sd, &level);
    row("Spread, ratio (cv)", measured.cv, intervals.cv, &plain);
    row("Skew", measured.skew, intervals.skew, &plain);
    row("Price per MTok", measured.price, intervals.price, &|price| money.with(price, plain));
    row("Shared swing", measured.shared_swing, intervals.shared_swing, &number::percent);
    row("Persistence", measured.persistence, intervals.persistence, &number::percent);
    table
}

fn chart(histogram: &Histogram, page: &mut Page) {
    let width = histogram.bin_width;
    let fitted = histogram.fitted.iter().flat_map(|(_, shares)| shares);
    let tallest = span_of(histogram.observed.iter().chain(fitted).copied()).1;
    let mut chart = Chart::new(
        Axis::exact(
            "times the month's mean",
            Unit::Plain,
            (0.0, width * histogram.observed.len() as f64),
            false,
        ),
        Axis::exact("person-months", Unit::Percent, (0.0, tallest), false),
    );
    let bars = histogram.observed.iter().enumerate().flat_map(|(bin, share)| {
        [(0.0, 0.0), (0.0, *share), (1.0, *share), (1.0, 0.0)]
            .map(|(side, height)| ((bin as f64 + side) * width, height))
    });
    chart.add("observed", Tone::Series(0), Shape::Line(bars.collect(), Stroke::Solid));
    for (at, (model, shares)) in histogram.fitted.iter().enumerate() {
        let curve =
            shares.iter().enumerate().map(|(bin, share)| ((bin as f64 + 0.5) * width, *share));
        chart.add(
            model.label(),
            Tone::Series(at + 1),
            Shape::Line(curve.collect(), Stroke::nth(at + 1)),
        );
    }
    page.chart(chart);
    if histogram.beyond > 0 {
        page.aside(format!(
            "Off the right of the chart: {}.",
            number::counted(histogram.beyond as u64, "person-month")
        ));
    }
}
