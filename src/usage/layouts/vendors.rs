//! The vendors' exports, as data. A header takes the first layout that it fits.

use super::layout::Cell::{Blank, EndsWith, Filled, OneOf, OtherThan};
use super::layout::CostUnit::{Cents, Credits};
use super::layout::Effect::{LeaveOut, Machine, NotCharged, Refuse, UsualCost};
use super::layout::{EMPTY, Layout, Query, Rule, Skip};
use crate::usage::vendor::Basis;
use crate::warning::UsageCaution;

const ENTERPRISE_ACTOR: &str = "actor.email|actor.email_address|actor.user_id";
/// `email` became `email_address` in the API's version 2026-10-21.
const ENTERPRISE_ADDRESS: &str = "actor.email|actor.email_address|group.actor.email_address";
const ENTERPRISE_ID: &str = "actor.user_id|group.actor.user_id";

const ENTERPRISE: Layout = Layout {
    person: &[ENTERPRISE_ADDRESS, ENTERPRISE_ID],
    stand_in: &[ENTERPRISE_ID],
    date: &["starting_at"],
    until: &["ending_at"],
    rules: &[
        Rule {
            when: &[("rbac_group_id|group.rbac_group_id", Filled)],
            then: Refuse(
                "it is grouped by rbac_group_id, which counts a person once for each group that \
                 they are in. Export it again without that grouping",
            ),
        },
        // An actor with no address is a machine, unless it is a deleted person.
        Rule {
            when: &[
                (ENTERPRISE_ADDRESS, Blank),
                ("actor.deleted|group.actor.deleted", OneOf(&["false"])),
            ],
            then: Machine,
        },
    ],
    date_optional: true,
    is_for_a_team: true,
    query: Query::OnePeriod,
    ..EMPTY
};

/// GitHub bills all of its products in one report.
const GITHUB: Layout = Layout {
    cost: &["gross_amount"],
    better_cost: Some("aic_gross_amount"),
    zero_is_unknown: true,
    rules: &[
        Rule {
            when: &[("timePeriod.year", Filled), ("timePeriod.month", Blank), ("date", Blank)],
            then: Refuse("it adds up a whole year. Ask for each month, with year= and month="),
        },
        Rule { when: &[("unit_type", OneOf(&["user-months"]))], then: LeaveOut(Skip::Seats) },
        Rule {
            when: &[(
                "sku",
                OneOf(&[
                    "copilot_for_business",
                    "copilot_business",
                    "copilot_enterprise",
                    "copilot_standalone",
                ]),
            )],
            then: LeaveOut(Skip::Seats),
        },
        Rule {
            when: &[("product", OtherThan(&["copilot", "spark", "models"]))],
            then: LeaveOut(Skip::NotAi),
        },
        Rule {
            when: &[("unit_type", OneOf(&["minutes", "hours", "gigabytes", "gigabyte-hours"]))],
            then: LeaveOut(Skip::NotAi),
        },
        // Once a row is billed in credits, GitHub leaves its preview column at 0.
        Rule { when: &[("unit_type", EndsWith(&["credits", "credit"]))], then: UsualCost },
        Rule { when: &[("sku", EndsWith(&["credits", "credit"]))], then: UsualCost },
    ],
    ..EMPTY
};

/// Cursor shows what a failed request would have cost.
const CURSOR_RULES: &[Rule] = &[Rule {
    when: &[("Kind", EndsWith(&["no charge", "not charged", "no_charge", "not_charged"]))],
    then: NotCharged,
}];

const ENTERPRISE_TOKENS: &[&str] =
    &["Claude Enterprise user report", "Claude Enterprise analytics"];

const LITELLM_DAYS: Layout = Layout {
    name: "LiteLLM daily activity",
    vendor: "LiteLLM",
    signature: &["date", "metrics.spend"],
    date: &["date"],
    tokens: &["metrics.total_tokens"],
    cost: &["metrics.spend"],
    zero_is_unknown: true,
    is_for_a_team: true,
    ..EMPTY
};

pub(crate) const VENDORS: &[Layout] = &[
    Layout {
        name: "Cursor CSV",
        vendor: "Cursor",
        signature: &["Date", "Kind", "Model", "Total Tokens|Tokens|Max Mode"],
        person: &["User"],
        date: &["Date"],
        tokens: &["Total Tokens", "Tokens"],
        cost: &["Cost"],
        requests: &["Requests"],
        rules: CURSOR_RULES,
        ..EMPTY
    },
    Layout {
        name: "Cursor Admin API",
        vendor: "Cursor",
        signature: &[
            "timestamp",
            "chargedCents|isTokenBasedCall|requestsCosts|tokenUsage.totalCents|\
             tokenUsage.inputTokens|tokenUsage.outputTokens",
        ],
        person: &["userEmail"],
        date: &["timestamp"],
        tokens: &["tokenUsage.inputTokens+tokenUsage.outputTokens+\
                   tokenUsage.cacheWriteTokens+tokenUsage.cacheReadTokens"],
        cost: &["chargedCents", "tokenUsage.totalCents+cursorTokenFee"],
        unit: Cents,
        requests: &["requestsCosts"],
        rules: CURSOR_RULES,
        ..EMPTY
    },
    Layout {
        name: "Claude Code Analytics",
        vendor: "Claude",
        signature: &["date", "actor.email_address|actor.api_key_name"],
        person: &["actor.email_address", "actor.api_key_name"],
        date: &["date"],
        tokens: &["tokens.input+tokens.output+tokens.cache_read+tokens.cache_creation"],
        cost: &["estimated_cost.amount"],
        zero_is_unknown: true,
        query: Query::OneDay,
        unit: Cents,
        ..EMPTY
    },
    Layout {
        name: "Claude Enterprise user report",
        vendor: "Claude",
        signature: &[ENTERPRISE_ACTOR, "total_tokens"],
        tokens: &["total_tokens"],
        caveat: Some(&UsageCaution::HeaviestFirst),
        ..ENTERPRISE
    },
    Layout {
        name: "Claude Enterprise cost report",
        vendor: "Claude",
        signature: &[ENTERPRISE_ACTOR, "amount"],
        cost: &["amount"],
        unit: Cents,
        costs_of: ENTERPRISE_TOKENS,
        caveat: Some(&UsageCaution::HeaviestFirst),
        ..ENTERPRISE
    },
    Layout {
        name: "Claude Enterprise analytics",
        vendor: "Claude",
        signature: &["starting_at", "usage.total_tokens"],
        tokens: &["usage.total_tokens"],
        query: Query::Any,
        ..ENTERPRISE
    },
    Layout {
        name: "Claude Enterprise analytics costs",
        vendor: "Claude",
        signature: &["starting_at", "cost.amount"],
        cost: &["cost.amount"],
        unit: Cents,
        costs_of: ENTERPRISE_TOKENS,
        query: Query::Any,
        ..ENTERPRISE
    },
    Layout {
        name: "Claude Enterprise total costs",
        vendor: "Claude",
        signature: &["starting_at", "amount", "list_amount"],
        cost: &["amount"],
        unit: Cents,
        costs_of: &[ENTERPRISE_TOKENS[0], ENTERPRISE_TOKENS[1], "Anthropic usage report"],
        query: Query::Any,
        ..ENTERPRISE
    },
    Layout {
        name: "Anthropic usage report",
        vendor: "Claude",
        signature: &["starting_at", "uncached_input_tokens"],
        person: &["account_id", "api_key_id"],
        date: &["starting_at"],
        until: &["ending_at"],
        tokens: &["uncached_input_tokens+cache_read_input_tokens+output_tokens+\
                   cache_creation.ephemeral_5m_input_tokens+\
                   cache_creation.ephemeral_1h_input_tokens"],
        outside_costs: Some(("service_tier", "priority")),
        ..EMPTY
    },
    Layout {
        name: "Anthropic cost report",
        vendor: "Claude",
        signature: &["starting_at", "amount", "cost_type"],
        date: &["starting_at"],
        until: &["ending_at"],
        cost: &["amount"],
        unit: Cents,
        is_for_a_team: true,
        costs_of: &["Anthropic usage report"],
        ..EMPTY
    },
    Layout {
        name: "Anthropic Console CSV",
        vendor: "Claude",
        signature: &["usage_date_utc"],
        person: &["api_key"],
        date: &["usage_date_utc"],
        tokens: &["usage_input_tokens_no_cache+usage_input_tokens_cache_write_5m+\
                   usage_input_tokens_cache_write_1h+usage_input_tokens_cache_read+\
                   usage_output_tokens"],
        ..EMPTY
    },
    Layout {
        name: "Anthropic Console costs",
        vendor: "Claude",
        signature: &["usage_date_utc", "cost_usd"],
        person: &["api_key"],
        date: &["usage_date_utc"],
        cost: &["cost_usd"],
        is_for_a_team: true,
        costs_of: &["Anthropic Console CSV"],
        ..EMPTY
    },
    Layout {
        name: "Claude spend report",
        vendor: "Claude",
        basis: Basis::Overage,
        signature: &["user_email", "total_gross_spend_usd|total_net_spend_usd"],
        person: &["user_email"],
        // The download has no date column, but people add one when they join several.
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
        vendor: "Copilot",
        signature: &["date", "username", "gross_amount"],
        person: &["username"],
        date: &["date"],
        tokens: &[
            "input+output+cache_read+cache_write",
            "total_input_tokens+total_output_tokens+total_cache_read_tokens+\
             total_cache_creation_tokens",
        ],
        ..GITHUB
    },
    Layout {
        name: "GitHub billing",
        vendor: "Copilot",
        signature: &["date|timePeriod.year", "sku", "grossAmount"],
        person: &["user"],
        date: &["date", "timePeriod"],
        is_for_a_team: true,
        ..GITHUB
    },
    // The reply for someone who used nothing has no items.
    Layout {
        name: "GitHub billing",
        vendor: "Copilot",
        signature: &["timePeriod.year", "user|enterprise|organization"],
        person: &["user"],
        date: &["timePeriod"],
        cost: &[],
        is_for_a_team: true,
        ..GITHUB
    },
    Layout {
        name: "Copilot metrics",
        vendor: "Copilot",
        signature: &["day", "user_login", "ai_credits_used|user_initiated_interaction_count"],
        person: &["user_login"],
        date: &["day"],
        cost: &["ai_credits_used"],
        unit: Cents,
        ..EMPTY
    },
    Layout {
        name: "Copilot CSV (2025)",
        vendor: "Copilot",
        signature: &["Timestamp", "User", "Requests Used"],
        person: &["User"],
        date: &["Timestamp"],
        requests: &["Requests Used"],
        ..EMPTY
    },
    Layout {
        name: "LiteLLM usage export",
        signature: &["date", "entity_id", "spend"],
        person: &["user_id", "entity_id"],
        tokens: &["total_tokens", "prompt_tokens+completion_tokens"],
        cost: &["spend"],
        caveat: Some(&UsageCaution::EntitiesAsPeople),
        ..LITELLM_DAYS
    },
    Layout {
        name: "LiteLLM spend logs",
        vendor: "LiteLLM",
        signature: &["startTime|date", "spend", "total_tokens|prompt_tokens"],
        person: &["user", "user_id"],
        date: &["startTime", "date"],
        tokens: &["total_tokens", "prompt_tokens+completion_tokens"],
        cost: &["spend"],
        stand_in: &["end_user"],
        zero_is_unknown: true,
        rules: &[Rule { when: &[("cache_hit", OneOf(&["true"]))], then: LeaveOut(Skip::Cached) }],
        cut_at: Some(10_000),
        ..EMPTY
    },
    Layout {
        signature: &["date", "entity", "entity.metrics.spend"],
        person: &["entity"],
        tokens: &["entity.metrics.total_tokens"],
        cost: &["entity.metrics.spend"],
        caveat: Some(&UsageCaution::EntitiesAsPeople),
        ..LITELLM_DAYS
    },
    LITELLM_DAYS,
    Layout {
        name: "OpenAI usage",
        vendor: "OpenAI",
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
    // A month with no usage has no other columns.
    Layout {
        name: "OpenAI usage",
        vendor: "OpenAI",
        signature: &["start_time", "end_time", "start_time_iso", "end_time_iso"],
        date: &["start_time"],
        until: &["end_time"],
        ..EMPTY
    },
    Layout {
        name: "OpenAI costs",
        vendor: "OpenAI",
        signature: &["start_time", "amount.value"],
        person: &["user_id"],
        date: &["start_time"],
        until: &["end_time"],
        cost: &["amount.value"],
        is_for_a_team: true,
        costs_of: &["OpenAI usage"],
        ..EMPTY
    },
    Layout {
        name: "OpenRouter CSV",
        vendor: "OpenRouter",
        signature: &["created_at", "tokens_prompt"],
        person: &["user", "api_key_name"],
        date: &["created_at"],
        tokens: &["tokens_prompt+tokens_completion"],
        cost: &["cost_total+byok_usage_inference"],
        ..EMPTY
    },
    Layout {
        name: "OpenRouter activity",
        vendor: "OpenRouter",
        signature: &["date", "usage", "byok_usage_inference|endpoint_id"],
        date: &["date"],
        tokens: &["prompt_tokens+completion_tokens"],
        cost: &["usage+byok_usage_inference"],
        is_for_a_team: true,
        ..EMPTY
    },
    Layout {
        name: "Portkey logs",
        vendor: "Portkey",
        signature: &["created_at", "total_units|req_units|ai_org", "cost"],
        person: &["metadata._user"],
        date: &["created_at"],
        tokens: &["total_units", "req_units+res_units"],
        cost: &["cost"],
        unit: Cents,
        zero_is_unknown: true,
        is_for_a_team: true,
        ..EMPTY
    },
    Layout {
        name: "ChatGPT credits",
        vendor: "ChatGPT",
        signature: &["date_partition", "usage_credits"],
        person: &["email", "account_user_id"],
        date: &["date_partition"],
        cost: &["usage_credits"],
        unit: Credits,
        currency: None,
        is_for_a_team: true,
        ..EMPTY
    },
    Layout {
        name: "Windsurf consumption",
        vendor: "Windsurf",
        signature: &["consumption.prompt_credits|consumption.flex_credits|consumption.billed_acus"],
        person: &["user_email", "user_id"],
        date: &["timestamp"],
        cost: &["consumption.prompt_credits+consumption.flex_credits", "consumption.billed_acus"],
        unit: Credits,
        currency: None,
        is_for_a_team: true,
        ..EMPTY
    },
    Layout {
        name: "ccusage",
        vendor: "Claude",
        signature: &["date|month|period", "totalTokens", "totalCost|costUSD"],
        date: &["date", "month", "period"],
        tokens: &["totalTokens"],
        cost: &["totalCost", "costUSD"],
        zero_is_unknown: true,
        caveat: Some(&UsageCaution::ListPrice),
        ..EMPTY
    },
];
