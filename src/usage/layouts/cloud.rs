//! Cloud bills, which hold every service, and which of those services are AI.

use super::columns::Columns;
use super::conditions::Place;
use super::layout::Cell::OneOf;
use super::layout::Effect::LeaveOut;
use super::layout::{EMPTY, Layout, Rule, Skip, is_named};
use crate::usage::cells::date;
use crate::usage::error::Fault;
use crate::usage::formats::row::normalized;
use crate::usage::options::{DateOrder, ReadOptions};

/// A service is AI if its name, run together in lower case, holds one of these.
const AI_SERVICES: &str = "bedrock|openai|foundrymodels|foundrytools|aifoundry|microsoftfoundry|\
    cognitiveservices|azureaiservices|vertexai|gemini|generativelanguage|claude|anthropic|\
    aiandmachinelearning";

pub(crate) const NO_AI: &str = "it is a cloud bill with no AI service in it, such as Bedrock, Azure \
    OpenAI or Vertex AI. If some of its rows are AI, choose them with --where COLUMN=VALUE";

/// A bill has one cost column: the first of `cost` that is there.
const BILL: Layout = Layout {
    currency: None,
    rules: &[Rule {
        when: &[("line item line item type|ChargeCategory|ChargeType|Cost type", OneOf(&["tax"]))],
        then: LeaveOut(Skip::Tax),
    }],
    is_for_a_team: true,
    ..EMPTY
};

const AZURE: Layout = Layout {
    name: "Azure costs",
    vendor: "Azure",
    date: &["Date", "UsageDate", "UsageDateTime", "BillingMonth"],
    cost: &["CostInBillingCurrency", "Cost", "PreTaxCost", "CostUSD|CostInUsd"],
    services: &[
        "MeterCategory",
        "ServiceName",
        "MeterSubCategory",
        "ConsumedService",
        "ResourceType",
    ],
    ..BILL
};

pub(super) const BILLS: &[Layout] = &[
    Layout {
        name: "FOCUS bill",
        vendor: "Cloud",
        vendor_column: Some("ServiceProviderName|ProviderName"),
        signature: &["ChargePeriodStart", "BilledCost|EffectiveCost"],
        date: &["ChargePeriodStart"],
        until: &["ChargePeriodEnd"],
        cost: &["BilledCost", "EffectiveCost"],
        services: &["ServiceCategory", "ServiceName"],
        ..BILL
    },
    // The older report writes `lineItem/UnblendedCost`, and version 2.0 `line_item_unblended_cost`.
    Layout {
        name: "AWS cost and usage report",
        vendor: "AWS",
        signature: &["line item unblended cost|line item net unblended cost"],
        person: &["line item iam principal"],
        date: &["line item usage start date", "bill billing period start date"],
        until: &["line item usage end date"],
        cost: &["line item unblended cost", "line item net unblended cost"],
        currency: Some("$"),
        // A Marketplace model has a random product code, so only its other columns tell.
        services: &[
            "line item product code",
            "product product name|product.product_name|product",
            "product servicename|product servicecode",
            "line item line item description",
        ],
        ..BILL
    },
    Layout { signature: &["MeterCategory|ConsumedService"], ..AZURE },
    Layout { signature: &["UsageDate|BillingMonth", "Cost|PreTaxCost", "CostUSD"], ..AZURE },
    Layout { signature: &["UsageDate", "ServiceName", "Currency"], ..AZURE },
    Layout {
        name: "Google Cloud bill",
        vendor: "Google Cloud",
        signature: &["Service description", "Service ID|SKU ID|SKU description|usage_start_time"],
        date: &["Usage start date|usage_start_time", "Date", "Month"],
        until: &["Usage end date|usage_end_time"],
        cost: &["Unrounded cost", "Cost", "Unrounded subtotal", "Subtotal"],
        services: &["Service description"],
        ..BILL
    },
];

/// It has a column for each service, and its dates stand under the heading `Service`.
const COST_EXPLORER: Layout = Layout {
    name: "AWS Cost Explorer",
    vendor: "AWS",
    signature: &["Service"],
    date: &["Service"],
    currency: Some("$"),
    services: &["Service"],
    ..BILL
};

pub(crate) fn is_ai(service: &str) -> bool {
    let letters: String = service.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
    AI_SERVICES.split('|').any(|name| letters.contains(name))
}

/// `Cost (€)` is `Cost`.
pub(super) fn without_currency(name: &str) -> &str {
    let split = name.strip_suffix(')').and_then(|name| name.rsplit_once('('));
    split.filter(|(_, sign)| sign.chars().count() <= 3).map_or(name, |(name, _)| name.trim_end())
}

/// The columns of a download from Cost Explorer, or `None` for any other header.
pub(super) fn cost_explorer(
    names: &[String],
    options: &ReadOptions,
) -> Result<Option<Columns>, Fault> {
    let mut filled = (0..names.len()).filter(|&at| !names[at].is_empty());
    if !filled.next().is_some_and(|first| is_named(&names[first], "Service")) {
        return Ok(None);
    }
    let service = |at: usize| without_currency(&names[at]);
    let (totals, services): (Vec<_>, Vec<_>) =
        filled.partition(|&at| is_named(service(at), "Total costs|Total cost"));
    let is_service = |&at: &usize| {
        names[at].ends_with("($)")
            && date::parse(service(at).as_bytes(), DateOrder::DayFirst).is_none()
    };
    if totals.is_empty() || services.is_empty() || !services.iter().all(is_service) {
        return Ok(None);
    }
    let mut columns = Columns::vendor(&COST_EXPLORER, names, options)?;
    let mut chosen = Vec::new();
    for (place, condition) in columns.conditions.iter_mut().zip(&options.conditions) {
        if is_named(&condition.column, "Service") {
            let is_it = |&&at: &&usize| normalized(service(at)) == normalized(&condition.value);
            let found = services.iter().find(is_it);
            *place = Place::Header { holds: found.is_some() };
            chosen.extend(found.filter(|at| !chosen.contains(*at)));
        }
    }
    if chosen.is_empty() {
        chosen.extend(services.iter().filter(|&&at| is_ai(service(at))));
    }
    if columns.cost.is_empty() {
        if chosen.is_empty() {
            return Err(Fault::new(NO_AI.replace("rows", "services").replace("COLUMN", "Service")));
        }
        columns.cost = vec![chosen];
    }
    columns.other_services =
        services.into_iter().filter(|at| !columns.cost[0].contains(at)).collect();
    columns.services.clear();
    Ok(Some(columns))
}
