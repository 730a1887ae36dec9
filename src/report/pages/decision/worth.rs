//! Is AI worth it? First the break-even, which needs no guess, and then what the guesses allow.

use crate::analysis::advice::Doubling;
use crate::analysis::decision::Decision;
use crate::analysis::forecast::{Forecast, Standing};
use crate::report::pages::year;
use crate::report::{Page, Tone};
use crate::scenario::Scenario;
use crate::text::number;

pub(in crate::report::pages) const STUDIES: &str = "Studies saw 8% to 28% more output where AI use was twice as high. That is association only, and mostly at low spend.";

pub(in crate::report::pages) fn worth(scenario: &Scenario, decision: &Decision, page: &mut Page) {
    let Some(doubling) = decision.doubling else { return };
    let Some(mut text) = break_even(scenario, doubling) else {
        return page.topic("Is AI worth it?", Tone::Strong, "Its use costs nothing here.");
    };
    let may_pay = doubling.net_gain.is_some_and(|[_, most]| most > doubling.break_even_gain);
    if let Some(limit) = decision.year.as_ref().ok().filter(|_| may_pay).and_then(limit) {
        text += &limit;
    }
    page.topic("Is AI worth it?", Tone::Strong, text);
}

/// `None` where nothing is spent.
pub(in crate::report::pages) fn break_even(
    scenario: &Scenario,
    doubling: Doubling,
) -> Option<String> {
    let (p, needed) = (&scenario.parameters, doubling.break_even_gain);
    let [least, most] = doubling.net_gain.filter(|_| doubling.spend > 0.0)?;
    let change = |share: f64| number::signed((100.0 * share).round(), number::whole) + "%";
    let guessed = match [least, most].map(change) {
        [least, most] if least == most => format!("A single guess puts that rise at {most}"),
        [least, most] => format!("Guesses put that rise at {least} to {most}"),
    };
    let verdict = match (least > needed, most > needed) {
        (true, _) if p.ranges.are_about_ai() => "it would",
        (_, false) if p.ranges.are_about_ai() => "it would not",
        _ => "it may or may not",
    };
    Some(format!(
        "{} each a month{} is {share} of the team's cost, so doubling it pays if output rises over {share}. {guessed}, so {verdict} pay.",
        scenario.money().amount(number::round_to(doubling.spend, 3)),
        if p.is_capped() { ", under the cap," } else { "" },
        share = number::percent(needed),
    ))
}

/// What stops a doubling, however well it might pay.
fn limit(forecast: &Forecast) -> Option<String> {
    let is_short = match (forecast.standing(), forecast.headroom) {
        _ if forecast.has_ended() => false,
        (Standing::NoBudget, _) => false,
        (Standing::Over, _) => true,
        _ if forecast.binding_total().is_some_and(|left| left < 2.0 * forecast.needed) => true,
        (Standing::Holds, Some(more)) => more < 1.0,
        // No amount of use would break the year, as the cap lets so little of it through.
        (Standing::Holds, None) => return Some(" Your cap would have to rise first.".to_owned()),
    };
    is_short.then(|| format!(" This {}'s budget has no room for it.", year::period(forecast)))
}
