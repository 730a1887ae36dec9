//! What an edit did, in words.

use crate::analysis::forecast::todays_bill;
use crate::scenario::{Key, Scenario};
use crate::text::Units;

/// `Spend cap none to $2,400`, with a range that has changed too.
pub(crate) fn edited(key: Key, before: &Scenario, after: &Scenario, units: &Units) -> String {
    let at_own_price = |it: &Scenario| it.units(Some(units.unit));
    let [old, new] = [before, after].map(|it| it.show_in(key, &at_own_price(it)));
    let [old_range, new_range] = [before, after].map(|it| it.show_range(key, &at_own_price(it)));
    let value = if old == new { new } else { format!("{old} to {new}") };
    let range = match new_range {
        _ if old_range == new_range => String::new(),
        Some(range) => format!(", in a range of {range}"),
        None => ", with no range".to_owned(),
    };
    format!("{} {value}{range}", after.label(key, units))
}

/// A new price is a what-if: the MTok hold still, so the bill does not.
pub(crate) fn bill_moved(before: &Scenario, after: &Scenario) -> Option<String> {
    let (p, q) = (&before.parameters, &after.parameters);
    q.today().filter(|today| p.today() == Some(*today) && p.token_price != q.token_price)?;
    let [old, new] = [todays_bill(p)?, todays_bill(q)?].map(|bill| after.money().amount(bill));
    Some(format!("the same tokens at this price take today's AI bill from {old} to {new} a month"))
}
