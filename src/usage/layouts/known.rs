//! The names that a home-made table may use, and those that mean the same in every layout.

use super::layout::{EMPTY, Layout};

/// The layout of a table that matches no vendor. Its names are matched after units and words such
/// as "total" are dropped, and only the first match in each list is used.
pub(crate) const PLAIN: Layout = Layout {
    name: "Plain table",
    person: &[
        "email|e-mail address|user email|member email|employee email|actor.email_address",
        "user|username|login|user id|person|engineer|developer|employee|member|team member",
        "employee id|engineer id|person id|developer id|account id|actor.api_key_name",
        "name|full name|employee name|engineer name|developer name|member name|row labels",
    ],
    date: &[
        "date|usage date|day|timestamp|datetime",
        "month|usage month|billing month|year month|period|billing period",
        "start time|starting at|start date|period start|created at|time|week",
    ],
    tokens: &["tokens|token|token count|token usage"],
    cost: &["cost|costs|spend|spent", VAGUE_COSTS],
    requests: &["requests|request count"],
    ..EMPTY
};

/// Column names that may hold the cost of anything, in any unit.
pub(crate) const VAGUE_COSTS: &str = "amount|charge|charges";

/// Column names that hold a cost in credits.
pub(crate) const CREDIT_COLUMNS: &str =
    "credits|usage credits|credits consumed|credits spent|credit usage|cost credits|acus";

/// Columns that name each row's team.
pub(crate) const TEAM_COLUMNS: &str = "team|team name|team alias";

/// Column names which show that a table came from a vendor, and was not made by hand.
pub(crate) const VENDOR_MARKS: &str = "sku|unit type|cost type|line item|list amount|starting_at|\
    actor.type|actor.user_id|actor.email|actor.email_address|group.actor.user_id|request_id";

/// The cost columns that are added up where a plain table has no total.
pub(crate) const PLAIN_COST_PARTS: [&str; 4] = [
    "input cost|prompt cost",
    "output cost|completion cost",
    "cache read cost|cache cost",
    "cache write cost|cache creation cost",
];

/// The token columns that are added up where a plain table has no total.
pub(crate) const PLAIN_TOKEN_PARTS: [&str; 4] = [
    "input tokens|prompt tokens|tokens input",
    "output tokens|completion tokens|tokens output",
    "cache read tokens|cache read input tokens|cache read",
    "cache write tokens|cache creation tokens|cache creation input tokens|cache write",
];

/// Token columns that most vendors already count in the input or the output.
pub(crate) const INNER_TOKEN_PARTS: &str = "cached tokens|cache tokens|cached input tokens|input cached tokens|reasoning tokens|thinking tokens";

pub(crate) const WIDE_NAME: &str = "Table with a column per month";

/// A row with a value in one of these columns belongs to a service account.
pub(crate) const SERVICE_COLUMNS: &str = "service account id|service account name";

/// Cost columns in which 0 means that a plan included the usage, so its cost is unknown.
pub(crate) const CHARGE_COLUMNS: &str = "chargedCents";

/// Columns that tell apart two rows with the same person, time and amounts.
pub(crate) const DETAIL_COLUMNS: &str = "model|model version|product|sku|tool|vendor|organization|workspace|project id|request id|\
    line item usage account id|line item usage type|line item resource id|subscription id|\
    sub account id|resource id|meter name|sku id|usage type|endpoint id";

/// Columns that give the currency of a row's cost.
pub(crate) const CURRENCY_COLUMNS: &str = "currency|amount.currency|estimated_cost.currency|\
    cost.currency|billing currency|billing currency code|line item currency code";

/// Names that stand for a machine, in lower case and run together. The second is LiteLLM's master key.
pub(crate) const MACHINE_NAMES: [&str; 2] = ["(orgserviceusage)", "defaultuserid"];

/// Vendors' other columns that are in cents or in credits of a cent, should a flag name one.
pub(crate) const OTHER_CENTS: &str = "list_amount|aic_quantity|cursorTokenFee";

/// The field that the JSON reader adds for the tokens of a record's models that have no price.
pub(crate) const UNPRICED_TOKENS: &str = "unpricedTokens";

/// Columns of a plain table that name each row's vendor.
pub(crate) const VENDOR_COLUMNS: &str = "vendor|vendor name|supplier";
