//! The answer to a goal seek.

use crate::analysis::Measure;
use crate::analysis::seek::Sought;
use crate::plan::Plan;
use crate::scenario::{Key, Scenario, show};
use crate::text::{TokenUnit, Units, number};

/// `scenario` is the one that the search started from.
pub(crate) fn in_words(
    scenario: &Scenario,
    (measure, goal): (Measure, f64),
    key: Key,
    sought: &Sought,
    unit: Option<TokenUnit>,
) -> String {
    let units = &scenario.units(unit);
    let show = |value: f64| show::value(scenario, key, value, units);
    let other =
        sought.other_value.map(|other| format!(" {} does too; this is the nearer.", show(other)));
    let range = sought.same_team.map(|ends| {
        // Enough digits to tell the ends apart.
        let digits = (ends.1 / (ends.1 - ends.0)).log10().clamp(1.0, 10.0) as usize + 3;
        let [least, most] = [ends.0, ends.1].map(|end| show(number::round_to(end, digits)));
        format!(" So does anything from about {least} to {most}.")
    });
    let gives = match measure {
        Measure::Spend => format!("an AI spend of {} each", units.money.amount(goal)),
        Measure::YearTotal => format!("a year's AI total of {}", units.money.amount(goal)),
        _ => measure.phrase(goal),
    };
    let gives = match sought
        .plan
        .filter(|plan| !matches(plan, measure, goal, sought.parameters.token_price))
    {
        None => gives,
        Some(plan) => {
            let p = &sought.parameters;
            let is_held = (p.min_headcount > 1 && plan.headcount == p.min_headcount)
                || p.max_headcount == Some(plan.headcount);
            format!(
                "an optimum with {gives}, but {} the plan is {} at {}",
                if is_held { "within your limits" } else { "in whole people" },
                number::engineers(plan.headcount),
                Units { price: p.token_price, ..units.clone() }.show(plan.tokens)
            )
        }
    };
    let remarks: String = range.into_iter().chain(other).collect();
    format!(
        "{} {} (was {}) gives {gives}.{remarks}",
        show::label(scenario, key, units),
        show(sought.value),
        show::input(scenario, key, units)
    )
}

/// Whether the plan shows the goal, to the digits that it is shown with.
fn matches(plan: &Plan, measure: Measure, goal: f64, price: f64) -> bool {
    match measure {
        Measure::Headcount => plan.headcount as f64 == goal,
        Measure::Tokens => number::tokens(plan.tokens) == number::tokens(goal),
        Measure::Spend => number::tokens(plan.tokens * price) == number::tokens(goal),
        Measure::YearTotal | Measure::YearOverrun | Measure::TodayOverrun => true,
        Measure::Output => number::output(plan.output) == number::output(goal),
    }
}
