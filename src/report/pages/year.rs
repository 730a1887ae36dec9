//! Will the budget hold, when does the money run out, and what would hold it?

mod chart;

use super::risk::people_capped;
use super::sentence;
use crate::Warning;
use crate::analysis::advice::Advice;
use crate::analysis::forecast::{Band, Cap, Forecast, Month};
use crate::report::{Block, Line, Page, Table, Tone};
use crate::scenario::{Key, Scenario, show};
use crate::text::number::{self, Currency};
pub(super) use chart::chart;

#[derive(Clone, Copy, Default)]
pub(crate) struct Options {
    pub(crate) shows_bills: bool,
    /// A place among the months.
    pub(crate) cursor: Option<usize>,
}

pub(crate) fn warnings(scenario: &Scenario, forecast: &Forecast) -> Vec<Warning> {
    [scenario.warnings(), forecast.warnings.clone()].concat()
}

pub(crate) fn page(
    scenario: &Scenario,
    forecast: &Forecast,
    advice: Option<&Advice>,
    options: Options,
) -> Page {
    let money = &scenario.money();
    let mut page = Page::titled(title(forecast));
    page.lead(answer(forecast, money));
    page.chart(chart(scenario, forecast, options));
    remedies(scenario, forecast, &mut page);
    page.blocks.push(Block::Fold);
    remarks(scenario, forecast, advice).into_iter().for_each(|remark| page.say(remark));
    warnings(scenario, forecast).into_iter().for_each(|warning| page.warn(warning.message));
    page.heading("Month by month");
    page.table(months_table(forecast, money));
    page.aside("A range holds 8 years in 10, and the typical figure is the middle one.");
    if let Some(at) = options.cursor {
        page.readout = readout(forecast, at, money);
    }
    page
}

pub(super) fn title(forecast: &Forecast) -> String {
    let dates = forecast
        .months
        .first()
        .and_then(|it| it.date)
        .zip(forecast.months.last().and_then(|it| it.date));
    match dates {
        Some((first, last)) => format!("AI spend, {} to {}", first.in_brief(), last.in_brief()),
        None => {
            format!("AI spend, next {}", number::counted(forecast.months.len() as u64, "month"))
        }
    }
}

/// Three digits, which is all that a forecast has.
pub(crate) fn rounded(amount: f64, money: &Currency) -> String {
    money.with(amount, |size| number::compact(size, 3))
}

/// Whole percents, which is all that the method gives, and never a certainty that it cannot.
pub(crate) fn chance(chance: f64) -> String {
    match chance {
        ..0.005 => "<1%".to_owned(),
        0.995.. => ">99%".to_owned(),
        _ => format!("{}%", number::whole(100.0 * chance)),
    }
}

fn month_name(forecast: &Forecast, at: usize) -> String {
    forecast.months[at].date.map_or(format!("month {}", at + 1), |date| date.in_words())
}

fn spread(band: Band, money: &Currency) -> Option<String> {
    let [low, high] = [band.low, band.high].map(|end| rounded(end, money));
    (low != high).then(|| format!("{low} to {high}"))
}

pub(crate) fn answer(forecast: &Forecast, money: &Currency) -> String {
    if forecast.has_ended() {
        return outcome(forecast, money);
    }
    let band = spread(forecast.total, money).map_or(String::new(), |band| format!(" ({band})"));
    let total = format!("AI will cost about {}{band}", rounded(forecast.total.typical, money));
    let Some((available, overrun)) = forecast.available.zip(forecast.overrun_chance) else {
        return format!("{total}. To be safe, allow {}.", rounded(forecast.needed, money));
    };
    if available <= 0.0 {
        return format!(
            "{total}, and salaries alone pass the budget by {}.",
            rounded(-available, money)
        );
    }
    let when = match forecast.runs_out {
        Some(at) if forecast.months[at].actual.is_some() => {
            format!("the money ran out in {}", month_name(forecast, at))
        }
        Some(at) => format!("the money typically runs out in {}", month_name(forecast, at)),
        None => match forecast.months.iter().position(|month| month.running.high > available) {
            Some(at) => {
                format!("in a heavy year the money runs out in {}", month_name(forecast, at))
            }
            None => "the money should last".to_owned(),
        },
    };
    format!(
        "{total}, of {} available. The chance of an overrun is {}, and {when}.",
        rounded(available, money),
        chance(overrun)
    )
}

fn outcome(forecast: &Forecast, money: &Currency) -> String {
    let against = forecast.available.map_or(String::new(), |available| {
        let side = if forecast.spent > available { "over" } else { "under" };
        format!(
            ", {} {side} the {} available",
            rounded((forecast.spent - available).abs(), money),
            rounded(available, money)
        )
    });
    let next =
        forecast.months.last().and_then(|month| month.date).map(|last| last.next().to_string());
    format!(
        "This period has ended. AI cost {}{against}. To start the next, set period_start to {}.",
        rounded(forecast.spent, money),
        next.unwrap_or_default()
    )
}

/// The year in one short sentence.
pub(crate) fn in_brief(forecast: &Forecast, money: &Currency) -> String {
    let total = rounded(forecast.total.typical, money);
    match forecast.available.zip(forecast.overrun_chance) {
        _ if forecast.has_ended() => format!("The year has ended, at {total} for AI."),
        Some((available, overrun)) => {
            format!(
                "The year: about {total} of {} for AI. The chance of an overrun is {}.",
                rounded(available, money),
                chance(overrun)
            )
        }
        None => format!("The year: about {total} for AI."),
    }
}

/// How a refresh moved the forecast.
pub(crate) fn moved(before: &Forecast, after: &Forecast, money: &Currency) -> String {
    let [old, new] = [before, after].map(|it| rounded(it.total.typical, money));
    let chances = before.overrun_chance.zip(after.overrun_chance);
    let risk = chances.map(|(old, new)| {
        format!(", and its overrun chance from {} to {}", chance(old), chance(new))
    });
    format!("The year's typical total went from {old} to {new}{}.", risk.unwrap_or_default())
}

pub(super) fn remedies(scenario: &Scenario, forecast: &Forecast, page: &mut Page) {
    let Some((available, cap)) = forecast.available.zip(forecast.cap) else { return };
    let (p, money) = (&scenario.parameters, &scenario.money());
    let (risk, needed, extra) = (
        show::as_given(scenario, Key::OverrunRisk),
        rounded(forecast.needed, money),
        forecast.needed - available,
    );
    let salaries = extra.abs() / (p.salary * forecast.months.len() as f64);
    let gap = rounded(extra.abs(), money);
    let in_salaries = match (0.1..1e6).contains(&salaries) {
        true => format!(", or {} salaries", number::trimmed(salaries, 2)),
        false => String::new(),
    };
    let (heading, budget) = match extra > 0.0 {
        true => (
            format!("To hold it at {risk} risk:"),
            format!("Allow {needed}: {gap} more{in_salaries}."),
        ),
        false if needed == rounded(available, money) => {
            (format!("It holds at {risk} risk:"), format!("It needs all {needed}."))
        }
        false => (
            format!("It holds at {risk} risk:"),
            format!("It needs {needed}: {gap} to spare{in_salaries}."),
        ),
    };
    let cap = match cap {
        Cap::NotNeeded => "No cap is needed.".to_owned(),
        Cap::NoneWouldDo => {
            "No cap would do: what is spent or committed is too much already.".to_owned()
        }
        Cap::Loosest { spend_cap, cost } => format!(
            "{} {} each a month. That stops {} by the end, and blocks {} of use.",
            if extra > 0.0 { "Or cap at" } else { "The loosest cap that holds it is" },
            money.amount(cap_to_adopt(spend_cap)),
            people_capped(
                cost.shares.capped_share,
                forecast.months.last().map_or(1, |month| month.headcount)
            ),
            chance(cost.shares.blocked_share),
        ),
    };
    let growth = match forecast.growth_limit {
        Some(limit) => format!(
            "A typical year fits up to {} growth a month.",
            number::signed_percent(limit).trim_start_matches('+')
        ),
        None if forecast.total.typical > available => "No rate of growth would fit.".to_owned(),
        None => "A typical year fits at any growth.".to_owned(),
    };
    page.lead(heading);
    [budget, cap, growth].into_iter().for_each(|line| page.item(line));
}

/// Rounded down, so that it still holds the year.
pub(crate) fn cap_to_adopt(loosest: f64) -> f64 {
    let unit = 10f64.powf(loosest.log10().floor() - 2.0);
    number::round_to((loosest / unit).floor() * unit, 3)
}

pub(super) fn remarks(
    scenario: &Scenario,
    forecast: &Forecast,
    advice: Option<&Advice>,
) -> Vec<String> {
    let (p, units) = (&scenario.parameters, scenario.units(Some(crate::text::TokenUnit::Money)));
    let mut remarks = Vec::new();
    if let Some(advice) = advice.filter(|_| p.ranges.affect_the_plan() && !forecast.has_ended()) {
        let passes = |what: &str, tokens: f64| {
            let when = match forecast.passes(tokens * p.token_price) {
                _ if advice.today.is_some_and(|today| today.tokens > tokens) => {
                    return format!("is already past {what}, {}", units.rough(tokens));
                }
                Some(at) => month_name(forecast, at),
                None => return format!("stays under {what}, {}", units.rough(tokens)),
            };
            format!("passes {what}, {}, in {when}", units.rough(tokens))
        };
        let (safest, top) = (
            passes("the safest level", advice.safest.tokens),
            passes("the top of the best range", advice.best.tokens[1]),
        );
        remarks.push(format!("Typical spend per engineer {safest}. It {top}."));
    }
    let is_covered = |month: &Month| {
        month.actual.is_some() || month.bill.high <= month.fixed + 1e-12 * month.fixed.abs()
    };
    let has_credit =
        p.year.seat_credit > 0.0 || p.year.vendors.iter().any(|it| it.seat_credit > 0.0);
    if has_credit && !forecast.has_ended() && forecast.months.iter().all(is_covered) {
        remarks.push(
            "The seats' credit covers all use, so the bill is the seat fees alone.".to_owned(),
        );
    }
    if forecast.spent > 0.0 && !forecast.has_ended() {
        remarks.push(format!("Spent so far: {}.", units.money.amount(forecast.spent)));
    }
    if forecast.available.is_some() && p.year.ai_budget.is_none() {
        let budget = rounded(p.budget * forecast.months.len() as f64, &units.money);
        remarks.push(format!(
            "Available is the budget of {budget}, less {} of salaries.",
            rounded(forecast.salaries, &units.money)
        ));
    }
    if scenario.origin(Key::SpendGrowth).is_given() && !forecast.has_ended() {
        let range = show::range(scenario, Key::SpendGrowth, &units)
            .map_or(String::new(), |range| format!(", and could be {range}"));
        remarks.push(format!(
            "Growth is {} a month ({}){range}.",
            show::as_given(scenario, Key::SpendGrowth),
            scenario.origin(Key::SpendGrowth).name()
        ));
    }
    remarks
}

pub(super) fn months_table(forecast: &Forecast, money: &Currency) -> Table {
    let mut table = Table::new([
        "<Month",
        "?Engineers",
        "Bill",
        "?Its range",
        "Total so far",
        "?Its range",
        "Run out",
    ]);
    for (at, month) in forecast.months.iter().enumerate() {
        let range = |band: Band| spread(band, money).unwrap_or_default();
        let paid = if month.actual.is_some() { " paid" } else { "" };
        table.row([
            Line::from(forecast.label(at) + paid),
            number::whole(month.headcount as f64).into(),
            rounded(month.bill.typical, money).into(),
            Line::new(range(month.bill), Tone::Dim),
            rounded(month.running.typical, money).into(),
            Line::new(range(month.running), Tone::Dim),
            month
                .run_out_chance
                .filter(|_| month.actual.is_none())
                .map(chance)
                .unwrap_or_default()
                .into(),
        ]);
    }
    table
}

fn readout(forecast: &Forecast, at: usize, money: &Currency) -> String {
    let (month, name) = (&forecast.months[at], month_name(forecast, at));
    let about = |band: Band| {
        rounded(band.typical, money)
            + &spread(band, money).map_or(String::new(), |it| format!(" ({it})"))
    };
    let gone = month
        .run_out_chance
        .map_or(String::new(), |it| format!(" Chance that the money is gone: {}.", chance(it)));
    match month.actual {
        Some(paid) => sentence(&format!(
            "{name}: paid {}, making {}",
            money.amount(paid),
            money.amount(month.running.typical)
        )),
        None => {
            sentence(&format!(
                "{name}: about {}, making {}",
                about(month.bill),
                about(month.running)
            )) + &gone
        }
    }
}
