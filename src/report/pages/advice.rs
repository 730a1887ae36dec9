//! Too much AI or too little, over one month: the verdict, the break-even, and what the doubt rests on.

use super::decision::{STUDIES, break_even};
use super::{PLAN_MARKER, SAFEST_MARKER, TODAY_MARKER};
use crate::Warning;
use crate::analysis::advice::{Advice, GUESSES, Today, Verdict};
use crate::analysis::forecast::Forecast;
use crate::plan::Solution;
use crate::report::chart::{Axis, Chart, Shape, Stroke, Unit, span_of};
use crate::report::{Block, Line, Page, Room, Table, Tone};
use crate::scenario::{Key, Scenario, show};
use crate::text::{Units, number};
use crate::warning::{Caution, YearCaution};

const NOT_A_TARGET: &str = "These amounts are room to allow, not a target for anyone to hit.";

/// Of the `year`'s warnings, only the one that can make "holds" mislead a script.
pub(crate) fn warnings(
    scenario: &Scenario,
    advice: &Advice,
    year: Option<&Forecast>,
) -> Vec<Warning> {
    let binds = year.into_iter().flat_map(|year| year.warnings.clone()).filter(|warning| {
        matches!(warning.cause, Caution::Year(YearCaution::TotalBudgetBinds { .. }))
    });
    [scenario.warnings(), advice.warnings.clone(), binds.collect()].concat()
}

/// `cursor` is a place among the guesses.
pub(crate) fn page(
    scenario: &Scenario,
    solution: &Solution,
    advice: &Advice,
    cursor: Option<usize>,
    room: Room,
) -> Page {
    let units = &scenario.units(room.unit);
    let mut page = Page::titled(match scenario.parameters.has_team() {
        true => "One month: too much AI, or too little?",
        false => "Too much AI, or too little?",
    });
    page.lead(verdict(scenario, advice, units));
    in_words(scenario, advice, units).into_iter().for_each(|sentence| page.say(sentence));
    chart(solution, advice, units, &mut page);
    page.blocks.push(Block::Fold);

    page.heading("The guesses behind it");
    page.table(guesses(scenario, advice, cursor, units));
    if !advice.guesses.is_empty() {
        page.aside(format!(
            "Loss if right is what the safest choice could still lose if that value proved right, against {} now. \
             The lower it is, the more of the doubt that guess carries.",
            loss(advice.safest.worst_loss)
        ));
    }
    remarks(scenario, advice, units).into_iter().for_each(|remark| page.say(remark));
    warnings(scenario, advice, None)
        .iter()
        .for_each(|warning| page.warn(warning.message_in(units)));
    page.aside(STUDIES);
    page.aside(NOT_A_TARGET);
    page
}

/// Losses rest on guesses, so they have no decimals.
fn loss(share: f64) -> String {
    if share < 0.005 { "under 1%".to_owned() } else { format!("{}%", number::whole(100.0 * share)) }
}

pub(crate) fn verdict(scenario: &Scenario, advice: &Advice, units: &Units) -> String {
    let best = super::plan::token_range(advice.best.tokens, units);
    let what = if units.are_money() { "spend" } else { "use" };
    let Some(Today { tokens, .. }) = advice.today else {
        return format!(
            "The best {what} is {best} an engineer a month. For a verdict, give today's engineers and AI spend."
        );
    };
    let now = units.show(tokens);
    let when = if scenario.parameters.is_capped() { "a month under the cap" } else { "a month" };
    let guesses = match advice.guesses.len() {
        1 => "one guess",
        2 => "two guesses",
        _ => "three guesses",
    };
    match advice.verdict {
        Some(Verdict::More) => {
            format!(
                "Too little. You {what} {now} each {when}; across the guesses, the best is {best}."
            )
        }
        Some(Verdict::Less) => {
            format!(
                "Too much. You {what} {now} each {when}; across the guesses, the best is {best}."
            )
        }
        Some(Verdict::Depends) => {
            format!(
                "It depends on {guesses}. You {what} {now} each {when}; the best could be {best}."
            )
        }
        None => format!(
            "No verdict: you {what} {now} an engineer {when}, and the best of {best} rests on a single guess at satiation, {}.",
            show::input(scenario, Key::Satiation, units)
        ),
    }
}

/// The break-even, and the safest choice.
pub(crate) fn in_words(scenario: &Scenario, advice: &Advice, units: &Units) -> Vec<String> {
    let break_even = advice.today.and_then(|today| break_even(scenario, today.doubling));
    let safest = scenario.parameters.ranges.affect_the_plan().then(|| {
        let against = advice.today.and_then(|today| today.worst_loss);
        let fewer = advice.today.and_then(|it| it.headcount.checked_sub(advice.safest.headcount));
        format!(
            "{} is about {} with {}{}: at worst {} below the best output{}.",
            if scenario.parameters.is_capped() { "With no cap, safest" } else { "Safest" },
            units.rough(advice.safest.tokens),
            number::engineers(advice.safest.headcount),
            fewer
                .filter(|count| *count > 0)
                .map_or(String::new(), |count| format!(", {} fewer", number::whole(count as f64))),
            loss(advice.safest.worst_loss),
            against.map_or(String::new(), |today| format!(
                ", against {} at today's level",
                loss(today)
            )),
        )
    });
    let beyond = safest.as_ref().and_then(|_| beyond_the_ai_budget(scenario, advice));
    break_even.into_iter().chain(safest).chain(beyond).collect()
}

/// The advice moves money between pay and AI, while the year holds AI to its own budget.
fn beyond_the_ai_budget(scenario: &Scenario, Advice { safest, .. }: &Advice) -> Option<String> {
    let p = &scenario.parameters;
    let bill = safest.headcount as f64
        * (number::round_to(safest.tokens * p.token_price, 2) + p.seat_fees());
    let yearly = scenario.money().with(12.0 * bill, |amount| number::compact(amount, 2));
    (bill > p.year.ai_budget?)
        .then(|| format!("That choice needs {yearly} a year for AI, more than your AI budget."))
}

pub(super) fn remarks(scenario: &Scenario, advice: &Advice, units: &Units) -> Vec<String> {
    let Some(today) = advice.today else { return Vec::new() };
    let mut remarks = Vec::new();
    if advice.best.headcount[0].min(advice.safest.headcount) < today.headcount {
        let kept = match today.room {
            Some(tokens) => format!("allows up to about {} each", units.rough(tokens)),
            None => "leaves nothing for AI".to_owned(),
        };
        let which = if advice.safest.headcount < today.headcount {
            "The safest team is"
        } else {
            "Some of the best teams are"
        };
        remarks.push(format!(
            "{which} smaller than today's, but the model puts no cost on people leaving. With all {} kept, the budget {kept}.",
            number::whole(today.headcount as f64)
        ));
    }
    if scenario.has_assumed_budget() {
        remarks.push(format!(
            "No budget was given{}, so this splits what today's team needs, heavy months included: {} a month.",
            if scenario.parameters.year.ai_budget.is_some() { " for pay and AI together" } else { "" },
            units.money.amount(scenario.parameters.budget)
        ));
    }
    remarks
}

pub(super) fn chart(solution: &Solution, advice: &Advice, units: &Units, page: &mut Page) {
    if advice.losses.len() < 2 {
        return;
    }
    let (lower, upper): (Vec<_>, Vec<_>) = advice
        .losses
        .iter()
        .map(|at| ((units.scale(at.tokens), at.least), (units.scale(at.tokens), at.worst)))
        .unzip();
    let today = advice.today.and_then(|today| Some((units.scale(today.tokens), today.worst_loss?)));
    let safest = (units.scale(advice.safest.tokens), advice.safest.worst_loss);
    let plan = solution.plan;
    let plan_loss = solution
        .corners
        .iter()
        .map(|it| it.shortfall(plan.headcount, plan.tokens))
        .fold(0.0, f64::max);
    // Far from the best, the loss nears 100% and would flatten the part that matters.
    let marked = [safest.1, plan_loss, today.map_or(0.0, |today| today.1)];
    let top = span_of(upper.iter().map(|point| point.1))
        .1
        .min(2.5 * span_of(marked.into_iter()).1)
        .clamp(0.05, 1.0);

    let mut chart = Chart::new(
        Axis::exact(
            units.title(),
            Unit::of_tokens(units),
            span_of(upper.iter().map(|point| point.0)),
            true,
        ),
        Axis::exact("output lost", Unit::Percent, (0.0, top), false),
    );
    // With no ranges there is one loss, so the band has no height to name.
    let band = if solution.corners.is_empty() { "" } else { "range" };
    chart.add(band, Tone::Faint(0), Shape::band(&lower, &upper));
    chart.add("", Tone::Series(0), Shape::Line(upper, Stroke::Solid));
    chart.add(
        "plan",
        Tone::Strong,
        Shape::Marker((units.scale(plan.tokens), plan_loss), PLAN_MARKER),
    );
    if !solution.corners.is_empty() {
        chart.add("safest", Tone::Good, Shape::Marker(safest, SAFEST_MARKER));
    }
    today
        .into_iter()
        .for_each(|today| chart.add("today", Tone::Bad, Shape::Marker(today, TODAY_MARKER)));
    page.chart(chart);
}

pub(super) fn guesses(
    scenario: &Scenario,
    advice: &Advice,
    cursor: Option<usize>,
    units: &Units,
) -> Table {
    let mut table = Table::new(["<Guess", "?Value", "<Range", "<Origin", "Loss if right"]);
    for (at, key) in GUESSES.into_iter().enumerate() {
        let known = advice
            .guesses
            .iter()
            .find(|guess| guess.key == key)
            .and_then(|guess| guess.worst_loss_if_known);
        let range = show::range(scenario, key, units).map(|range| range.replace(" to ", "-"));
        table.row([
            Line::from(key.label()),
            show::input(scenario, key, units).into(),
            range.map_or(Line::new("none", Tone::Dim), Line::from),
            scenario.origin(key).name().into(),
            known.map_or(String::new(), |share| loss(share).replace("under ", "<")).into(),
        ]);
        if cursor == Some(at) {
            table.select_last();
        }
    }
    table
}
