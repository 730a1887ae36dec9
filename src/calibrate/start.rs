//! A scenario from the few figures that a manager knows, on top of the typical values.

use super::today::wanted_tokens;
use crate::model::Parameters;
use crate::risk::Bill;
use crate::scenario::{
    Key, Origin, Scenario, Setting, Style, ValueError, examples, growth_range, setting, typical,
};

/// Each figure as it was typed. [`Key::CurrentSpend`] stands for the whole team's AI bill.
pub(crate) type Answers = [(Key, String)];

/// `settings` are any further changes, which win. An error says which key's text is at fault.
pub(crate) fn start(
    name: &str,
    answers: &Answers,
    settings: &[Setting],
    style: Style,
) -> Result<Scenario, ValueError> {
    let mut scenario = examples::typical().named(name.to_owned());
    scenario.notes.clear();
    typical::apply_price(&mut scenario, settings)?;
    // What is typed next is the user's own, so the example's way of writing it must not linger.
    for key in [Key::Budget, Key::Salary] {
        scenario.set_notation(key, None);
    }
    for (key, text) in answers {
        setting::enter(&mut scenario, *key, text, style)?;
    }
    let is_answered = |key: Key| answers.iter().any(|(answered, _)| *answered == key);
    if let Some((headcount, tokens)) =
        scenario.parameters.today().filter(|_| is_answered(Key::CurrentSpend))
    {
        scenario.put(Key::CurrentTokens, tokens / headcount as f64)?;
    }
    let is_applied = |it: &&Setting| matches!(it, Setting::Parameter(Key::TokenPrice, _));
    setting::apply(&mut scenario, settings.iter().filter(|it| !is_applied(it)))?;

    // The bill is what the cap let through, while the scenario holds the use that was wanted.
    let sets_use = settings.iter().any(|it| it.key().map(Key::target) == Some(Key::CurrentTokens));
    if let Some((headcount, billed)) = scenario.parameters.today()
        && is_answered(Key::CurrentSpend)
        && !sets_use
    {
        scenario.put(Key::CurrentTokens, wanted_tokens(&scenario, headcount, billed)?)?;
    }
    if scenario.origin(Key::SpendGrowth).is_own() && scenario.parameters.ranges.is_growth_supplied {
        add_growth_range(&mut scenario);
    }
    if !scenario.origin(Key::Budget).is_own() {
        assume_budget(&mut scenario)?;
    }
    Ok(scenario)
}

pub(super) fn add_growth_range(scenario: &mut Scenario) {
    let p = &mut scenario.parameters;
    p.supply_range(Key::SpendGrowth, growth_range(p.year.spend_growth));
}

/// With no budget of the user's, the question becomes how to split what is spent now.
pub(super) fn assume_budget(scenario: &mut Scenario) -> Result<(), ValueError> {
    if let Some(budget) = least_budget(&scenario.parameters) {
        scenario.put_from(Key::Budget, budget, Origin::Assumed)?;
        scenario.set_notation(Key::Budget, None);
    }
    Ok(())
}

/// The least at which today's team meets the allowed risk, rounded up to the next cent.
fn least_budget(p: &Parameters) -> Option<f64> {
    let (headcount, tokens) = p.today()?;
    let bill = Bill::from_demand(p, p.risk_model, headcount, tokens).ok()?;
    // A hair inside the risk, as a chance is itself right only to a few digits.
    Some((100.0 * bill.upper_quantile(p.overrun_risk * (1.0 - 1e-5))).ceil() / 100.0)
}
