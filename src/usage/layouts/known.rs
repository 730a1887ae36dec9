//! The exports that are recognised, as data.
//!
//! Names match whatever their case, spacing and punctuation. A JSON field is named by its path.

use crate::warning::UsageCaution;

pub(crate) struct Layout {
    pub(crate) name: &'static str,
    /// Columns that must all be there; `a|b` is either.
    pub(crate) signature: &'static [&'static str],
    /// In each list below, a row uses the first entry that it fills.
    pub(crate) person: &'static [&'static str],
    pub(crate) date: &'static [&'static str],
    /// The end of a row's time bucket, which is not part of it.
    pub(crate) until: &'static [&'static str],
    /// `a+b` is a sum. Every token is counted once, cache included.
    pub(crate) tokens: &'static [&'static str],
    pub(crate) cost: &'static [&'static str],
    pub(crate) in_cents: bool,
    pub(crate) requests: &'static [&'static str],
    /// The vendor may leave the date out.
    pub(crate) date_optional: bool,
    /// What to beware of in every export of this layout.
    pub(crate) caveat: Option<&'static UsageCaution>,
}

const EMPTY: Layout = Layout {
    name: "",
    signature: &[],
    person: &[],
    date: &[],
    until: &[],
    tokens: &[],
    cost: &[],
    in_cents: false,
    requests: &[],
    date_optional: false,
    caveat: None,
};

pub(crate) const VENDORS: &[Layout] = &[
    Layout {
        name: "Cursor CSV",
        signature: &["Date", "Kind", "Model", "Total Tokens|Tokens|Max Mode"],
        person: &["User"],
        date: &["Date"],
        tokens: &["Total Tokens", "Tokens"],
        cost: &["Cost"],
        requests: &["Requests"],
        ..EMPTY
    },
    Layout {
        name: "Cursor Admin API",
        signature: &[
            "timestamp",
            "chargedCents|isTokenBasedCall|requestsCosts|tokenUsage.totalCents|\
             tokenUsage.inputTokens|tokenUsage.outputTokens",
        ],
        person: &["userEmail"],
        date: &["timestamp"],
        tokens: &["tokenUsage.inputTokens+tokenUsage.outputTokens+\
                   tokenUsage.cacheWriteTokens+tokenUsage.cacheReadTokens"],
        cost: &["chargedCents", "tokenUsage.totalCents"],
        in_cents: true,
        requests: &["requestsCosts"],
        ..EMPTY
    },
    Layout {
        name: "Claude Code Analytics",
        signature: &["date", "actor.email_address|actor.api_key_name"],
        person: &["actor.email_address", "actor.api_key_name"],
        date: &["date"],
        tokens: &["tokens.input+tokens.output+tokens.cache_read+tokens.cache_creation"],
        cost: &["estimated_cost.amount"],
        in_cents: true,
        ..EMPTY
    },
    Layout {
        name: "Claude Enterprise user report",
        signature: &["actor.email|actor.user_id", "total_tokens"],
        person: &["actor.email", "actor.user_id"],
        date: &["starting_at"],
        until: &["ending_at"],
        tokens: &["total_tokens"],
        date_optional: true,
        caveat: Some(&UsageCaution::HeaviestFirst),
        ..EMPTY
    },
    Layout {
        name: "Anthropic usage report",
        signature: &["starting_at", "uncached_input_tokens"],
        person: &["account_id", "api_key_id"],
        date: &["starting_at"],
        until: &["ending_at"],
        tokens: &["uncached_input_tokens+cache_read_input_tokens+output_tokens+\
                   cache_creation.ephemeral_5m_input_tokens+\
                   cache_creation.ephemeral_1h_input_tokens"],
        ..EMPTY
    },
    Layout {
        name: "Anthropic Console CSV",
        signature: &["usage_date_utc"],
        person: &["api_key"],
        date: &["usage_date_utc"],
        tokens: &["usage_input_tokens_no_cache+usage_input_tokens_cache_write_5m+\
                   usage_input_tokens_cache_write_1h+usage_input_tokens_cache_read+\
                   usage_output_tokens"],
        ..EMPTY
    },
    Layout {
        name: "Claude spend report",
        signature: &["user_email", "total_gross_spend_usd|total_net_spend_usd"],
        person: &["user_email"],
        // Not in the download, but people add one when they join several.
        date: &["date", "month"],
        tokens: &["total_prompt_tokens+total_completion_tokens"],
        cost: &["total_gross_spend_usd"],
        requests: &["total_requests"],
        date_optional: true,
        caveat: Some(&UsageCaution::OverageOnly),
        ..EMPTY
    },
    Layout {
        name: "Copilot CSV",
        signature: &["date", "username", "gross_amount"],
        person: &["username"],
        date: &["date"],
        tokens: &["input+output+cache_read+cache_write"],
        cost: &["gross_amount"],
        ..EMPTY
    },
    Layout {
        name: "Copilot CSV (2025)",
        signature: &["Timestamp", "User", "Requests Used"],
        person: &["User"],
        date: &["Timestamp"],
        requests: &["Requests Used"],
        ..EMPTY
    },
    Layout {
        name: "LiteLLM spend logs",
        signature: &["startTime|date", "spend", "total_tokens|prompt_tokens"],
        person: &["user", "user_id"],
        date: &["startTime", "date"],
        tokens: &["total_tokens", "prompt_tokens+completion_tokens"],
        cost: &["spend"],
        ..EMPTY
    },
    Layout {
        name: "OpenAI usage",
        signature: &[
            "start_time",
            "input_tokens",
            "user_id|num_model_requests|input_cached_tokens",
        ],
        person: &["user_id"],
        date: &["start_time"],
        until: &["end_time"],
        tokens: &["input_tokens+output_tokens"],
        ..EMPTY
    },
    Layout {
        name: "OpenRouter CSV",
        signature: &["created_at", "tokens_prompt"],
        person: &["user", "api_key_name"],
        date: &["created_at"],
        tokens: &["tokens_prompt+tokens_completion"],
        cost: &["cost_total"],
        ..EMPTY
    },
    Layout {
        name: "ccusage",
        signature: &["date|month|period", "totalTokens", "totalCost|costUSD"],
        date: &["date", "month", "period"],
        tokens: &["totalTokens"],
        cost: &["totalCost", "costUSD"],
        caveat: Some(&UsageCaution::ListPrice),
        ..EMPTY
    },
];

/// Any other table. Its names are matched after units and words such as "total" are dropped, and
/// only the first match in each list is used.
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
    cost: &["cost|costs|spend|spent", "amount|charge|charges"],
    requests: &["requests|request count"],
    ..EMPTY
};

/// Added up in a plain table that has no total.
pub(crate) const PLAIN_TOKEN_PARTS: [&str; 4] = [
    "input tokens|prompt tokens|tokens input",
    "output tokens|completion tokens|tokens output",
    "cache read tokens|cache read input tokens|cache read",
    "cache write tokens|cache creation tokens|cache creation input tokens|cache write",
];

/// Most vendors count these inside the input or the output, but a plain table does not say.
pub(crate) const INNER_TOKEN_PARTS: &str = "cached tokens|cache tokens|cached input tokens|input cached tokens|reasoning tokens|thinking tokens";

pub(crate) const WIDE_NAME: &str = "Table with a column per month";

/// A row that fills one of these is a machine's.
pub(crate) const SERVICE_COLUMNS: &str = "service account id|service account name";

/// These are 0 for usage that a plan includes, which says nothing of what it cost.
pub(crate) const CHARGE_COLUMNS: &str = "chargedCents";

/// These tell apart two rows that agree in person, time and amounts.
pub(crate) const DETAIL_COLUMNS: &str =
    "model|model version|product|sku|tool|vendor|organization|workspace|project id|request id";

/// JSON arrays whose items are records, or pages of them.
pub(crate) const RECORD_LISTS: &str = "data|usageEvents|daily|monthly|rows|records|items|usage";

/// JSON arrays whose items share the fields of the record around them.
pub(crate) const PART_LISTS: &str = "results|model_breakdown";

/// JSON fields that say another page follows.
pub(crate) const MORE_PAGES: &str = "has_more|pagination.hasNextPage";

/// Whether `name` is one of the `a|b` alternatives in `pattern`.
pub(crate) fn is_named(name: &str, pattern: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = char> {
        let kept = text.chars().filter(|c| c.is_alphanumeric());
        kept.map(|c| c.to_ascii_lowercase())
    }
    pattern.split('|').any(|one| letters(one).eq(letters(name)))
}
