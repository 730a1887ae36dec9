//! What an edit did, in words.

use crate::analysis::Outcome;
use crate::analysis::forecast::todays_bill;
use crate::scenario::{Key, Scenario, show};
use crate::text::Units;

/// `Spend cap none to $2,400`, with a range that has changed too.
pub(crate) fn edited(key: Key, before: &Scenario, after: &Scenario, units: &Units) -> String {
    let at_own_price = |it: &Scenario| it.units(Some(units.unit));
    let [old, new] = [before, after]
        .map(|it| show::value(after, key, key.value(&it.parameters), &at_own_price(it)));
    let [old_range, new_range] = [before, after].map(|it| show::range(it, key, &at_own_price(it)));
    let value = if old == new { new } else { format!("{old} to {new}") };
    let range = match new_range {
        _ if old_range == new_range => String::new(),
        Some(range) => format!(", in a range of {range}"),
        None => ", with no range".to_owned(),
    };
    format!("{} {value}{range}", show::label(after, key, units))
}

/// A new price is a what-if: the MTok hold still, so the bill does not.
pub(crate) fn bill_moved(before: &Scenario, after: &Scenario) -> Option<String> {
    let (p, q) = (&before.parameters, &after.parameters);
    q.today().filter(|today| p.today() == Some(*today) && p.token_price != q.token_price)?;
    let [old, new] = [todays_bill(p)?, todays_bill(q)?].map(|bill| after.money().amount(bill));
    Some(format!("the same tokens at this price take today's AI bill from {old} to {new} a month"))
}

/// A smaller move of the plan's tokens goes unremarked.
const NOTICEABLE: f64 = 0.03;

/// Says so where whole engineers turn the plan's tokens against what Sweep and Sensitivity show.
pub(crate) fn against_the_trend(before: &Scenario, after: &Scenario) -> Option<&'static str> {
    let tokens = |it: &Scenario| {
        let outcome = Outcome::of(Some(&it.parameters).filter(|p| p.risk_model.has_closed_form())?);
        Some((outcome.plan?.tokens, outcome.trend?.point.tokens))
    };
    let (old, new) = (tokens(before)?, tokens(after)?);
    let (planned, smooth) = (new.0 / old.0 - 1.0, new.1 / old.1 - 1.0);
    (planned * smooth < 0.0 && planned.abs() > NOTICEABLE).then_some(match planned < 0.0 {
        true => "Tokens each fell only because engineers are whole. The trend is up.",
        false => "Tokens each rose only because engineers are whole. The trend is down.",
    })
}
