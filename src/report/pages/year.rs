//! Will the budget hold, when does the money run out, and what would hold it?

mod chart;
mod months;
mod remarks;
mod remedies;
mod review;

use super::terms;
use crate::Warning;
use crate::analysis::forecast::{Band, Forecast, Standing};
use crate::calendar::YearMonth;
use crate::report::{Block, Page, Tone};
use crate::scenario::Scenario;
pub(crate) use crate::text::number::whole_chance as chance;
use crate::text::number::{self, Currency};
pub(crate) use chart::chart;
pub(super) use months::months_table;
pub(super) use remarks::{growth_range, remarks, what_is_available};
pub(crate) use remedies::{
    BUDGET_KEY, CAP_KEY, CUT_KEY, budget_to_adopt, cap_to_adopt, use_to_adopt,
};
pub(super) use remedies::{first_month, guessed_cap, has_own_spread, remedies, spread_origin};
pub(crate) use review::actuals_in_words;
pub(super) use review::review;

pub(super) const GROUNDS: &str = "What this rests on";

#[derive(Clone, Copy, Default)]
pub(crate) struct Options {
    pub(crate) shows_bills: bool,
    /// A place among the months.
    pub(crate) cursor: Option<usize>,
}

pub(crate) fn warnings(scenario: &Scenario, forecast: &Forecast) -> Vec<Warning> {
    [scenario.warnings(), forecast.warnings.clone()].concat()
}

pub(crate) fn page(scenario: &Scenario, forecast: &Forecast, options: Options) -> Page {
    let money = &scenario.money();
    let mut page = Page::titled(title(forecast));
    page.lead(answer(forecast, money));
    page.chart(chart(scenario, forecast, options));
    review(forecast, money, &mut page);
    remedies(scenario, forecast, &mut page);
    page.blocks.push(Block::Fold);
    let remarks = remarks(scenario, forecast);
    if !remarks.is_empty() {
        page.heading(GROUNDS);
    }
    remarks.into_iter().for_each(|remark| page.item(remark));
    warnings(scenario, forecast).into_iter().for_each(|warning| page.warn(warning.message));
    terms::list_changes(scenario, &mut page);
    page.heading("Month by month");
    page.table(months_table(scenario, forecast));
    page.aside("A range holds 8 years in 10, and the typical figure is the middle one.");
    terms::list_vendors(scenario, &mut page);
    if let Some(at) = options.cursor {
        page.readout = months::readout(scenario, forecast, at);
    }
    page
}

fn title(forecast: &Forecast) -> String {
    match dates(forecast) {
        Some((first, last)) => format!("AI spend, {} to {}", first.in_brief(), last.in_brief()),
        None => format!("AI spend, {}", span(forecast).trim_start_matches("the ")),
    }
}

/// `January 2027 to December 2027`, or `the next 12 months`.
pub(super) fn span(forecast: &Forecast) -> String {
    match dates(forecast) {
        Some((first, last)) => format!("{} to {}", first.in_words(), last.in_words()),
        None => format!("the next {}", number::counted(forecast.months.len() as u64, "month")),
    }
}

fn dates(forecast: &Forecast) -> Option<(YearMonth, YearMonth)> {
    forecast.months.first()?.date.zip(forecast.months.last()?.date)
}

/// What to call the budget period.
pub(crate) fn period(forecast: &Forecast) -> &'static str {
    if forecast.months.len() == 12 { "year" } else { "period" }
}

pub(crate) fn tone(standing: Standing) -> Tone {
    match standing {
        Standing::Over => Tone::Bad,
        Standing::Holds => Tone::Good,
        Standing::NoBudget => Tone::Strong,
    }
}

/// Three digits, which is all that a forecast has.
pub(crate) fn rounded(amount: f64, money: &Currency) -> String {
    money.with(amount, |size| number::compact(size, 3))
}

/// The year's chance of an overrun. It has a decimal where a whole percent would lie on the wrong
/// side of the allowed risk.
pub(crate) fn chance_of(forecast: &Forecast) -> Option<String> {
    let overrun = forecast.overrun_chance?;
    let looks_over = (100.0 * overrun).round() / 100.0 > forecast.allowed_risk;
    Some(match looks_over == (forecast.standing() == Standing::Over) {
        true => chance(overrun),
        false => number::percent(overrun),
    })
}

fn month_name(forecast: &Forecast, at: usize) -> String {
    forecast.months[at].date.map_or(format!("month {}", at + 1), |date| date.in_words())
}

fn spread(band: Band, money: &Currency) -> Option<String> {
    let [low, high] = [band.low, band.high].map(|end| rounded(end, money));
    (low != high).then(|| format!("{low} to {high}"))
}

pub(crate) fn answer(forecast: &Forecast, money: &Currency) -> String {
    against_available(forecast, money) + &whole_budget(forecast, money)
}

/// The sentence to add where salaries leave less than the budget for AI.
fn whole_budget(forecast: &Forecast, money: &Currency) -> String {
    match forecast.binding_total() {
        None => String::new(),
        Some(left @ ..0.0) => {
            format!(" But salaries alone pass the whole budget by {}.", rounded(-left, money))
        }
        Some(left) => {
            format!(" But salaries leave only {} of the whole budget.", rounded(left, money))
        }
    }
}

fn against_available(forecast: &Forecast, money: &Currency) -> String {
    if forecast.has_ended() {
        return outcome(forecast, money);
    }
    let band = spread(forecast.total, money).map_or(String::new(), |band| format!(" ({band})"));
    let total = format!("AI will cost about {}{band}", rounded(forecast.total.typical, money));
    let Some((available, overrun)) = forecast.available.zip(chance_of(forecast)) else {
        return format!("{total}.");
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
            None if forecast.standing() == Standing::Over => {
                "that is more than you allow".to_owned()
            }
            None => "the money should last".to_owned(),
        },
    };
    format!(
        "{total}, of {} available. The chance of an overrun is {}, and {when}.",
        rounded(available, money),
        overrun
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
        "This period has ended. AI cost {}{against}. To start the next, set period_start to {}, or press P in the explorer.",
        rounded(forecast.spent, money),
        next.unwrap_or_default()
    )
}

/// The year in one short sentence.
pub(crate) fn in_brief(forecast: &Forecast, money: &Currency) -> String {
    let total = rounded(forecast.total.typical, money);
    match forecast.available.zip(chance_of(forecast)) {
        _ if forecast.has_ended() => format!("The year has ended, at {total} for AI."),
        Some((available, overrun)) => {
            format!(
                "The year's AI costs about {total}, of {} available. The chance of an overrun is {}.{}",
                rounded(available, money),
                overrun,
                whole_budget(forecast, money)
            )
        }
        None => format!("The year's AI costs about {total}."),
    }
}

/// How a refresh moved the forecast.
pub(crate) fn moved(before: &Forecast, after: &Forecast, money: &Currency) -> String {
    let [old, new] = [before, after].map(|it| rounded(it.total.typical, money));
    let chances = chance_of(before).zip(chance_of(after));
    let risk = chances.map(|(old, new)| format!(", and its overrun chance from {old} to {new}"));
    format!("The year's typical total went from {old} to {new}{}.", risk.unwrap_or_default())
}
