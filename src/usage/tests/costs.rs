//! What a cost is counted in, which costs are set aside, and the layouts that turn on either.

use serde_json::{Value, json};

use super::{assert_refused, file, file_with, files, millionths, try_files};
use crate::usage::error::Question;
use crate::usage::{ReadOptions, Usage, UsageError};

const CHATGPT: &str = "date_partition,email,usage_type,usage_credits
2025-03-01,a@example.com,codex,300
2025-03-31,b@example.com,chat,200
";

fn worth(unit: f64) -> ReadOptions {
    ReadOptions { cost_unit: Some(unit), ..ReadOptions::default() }
}

fn cost_in(column: &str) -> ReadOptions {
    ReadOptions { cost_column: Some(column.into()), ..ReadOptions::default() }
}

impl Usage {
    /// The rows and the money set aside for the reason that starts so.
    pub(super) fn set_aside(&self, reason: &str) -> (u64, f64) {
        let layout = &self.layouts[0];
        let (reason, rows) = layout.skipped.iter().find(|(it, _)| it.starts_with(reason)).unwrap();
        (*rows, millionths(layout.skipped_cost[reason]))
    }
}

#[test]
fn a_report_in_credits_asks_for_their_worth_whatever_column_is_named() {
    let windsurf = json!({
        "data": [{"timestamp": "2025-03-01T00:00:00Z", "user_email": "a@example.com",
                  "consumption": {"prompt_credits": 100, "flex_credits": 400}}],
        "pagination": {"next_page_cursor": "next"},
    })
    .to_string();
    let plain = "user,month,credits used\na,2025-03,500\n";
    for (report, column) in [
        (CHATGPT, "usage_credits"),
        (&windsurf, "consumption.prompt_credits+consumption.flex_credits"),
        (plain, "credits used"),
    ] {
        for options in [ReadOptions::default(), cost_in(column)] {
            let refusal = try_files(&[("usage.csv", report)], &options).unwrap_err();
            assert!(refusal.to_string().contains("--cost-unit"), "{refusal}");
            assert!(matches!(refusal, UsageError::File { asks: Some(Question::CostUnit), .. }));
            let advised = ReadOptions { cost_unit: Some(0.05), ..options };
            assert_eq!(file_with(report, &advised).totals().2, Some(25.0));
        }
    }
    assert!(file_with(&windsurf, &worth(0.05)).warns("missing-pages"));
}

#[test]
fn a_cost_unit_leaves_known_units_alone() {
    let copilot = "date,username,gross_amount\n2025-03-02,c,7\n";
    let read = |other| try_files(&[("a.csv", CHATGPT), ("b.csv", other)], &worth(0.1));
    assert_eq!(read(copilot).unwrap().totals().2, Some(57.0));
    assert_eq!(read("user,date,cost_usd\nc,2025-03-02,7\n").unwrap().totals().2, Some(57.0));
    assert_eq!(read("user,date,cost\nc,2025-03-02,$7\n").unwrap().totals().2, Some(57.0));
    let unclear = "user,date,cost\nc,2025-03-02,700\n";
    assert!(read(unclear).unwrap_err().to_string().contains("cost_usd"));
    assert_eq!(file_with(unclear, &worth(0.01)).totals().2, Some(7.0));

    let unused = file_with(copilot, &worth(0.1));
    assert_eq!((unused.total_cost, unused.warns("flag-unused")), (Some(7.0), true));
}

#[test]
fn negative_costs_are_set_aside_however_they_are_written() {
    for refund in ["-4.5", "−4.5", "-$4.50", "$-4.50", "($4.50)", "4.50-", "-45E-1"] {
        let usage = file(format!(
            "user,month,tokens,cost\na,2025-03,10,9\nb,2025-03,5,1\nc,2025-03,-5,{refund}\n,,,5.5\n"
        ));
        assert_eq!(usage.totals(), (2, Some(15), Some(10.0)), "{refund}");
        assert_eq!(usage.set_aside("credits"), (1, -4.5));
        assert!(usage.warns("credits-left-out"));
    }
    let by_month = file("user,2025-03,2025-04\na,$5,-$2\nb,$1,$3\n");
    assert_eq!((by_month.total_cost, by_month.set_aside("credits")), (Some(9.0), (1, -2.0)));
    let in_cents = json!({"data": [{"starting_at": "2025-03-01T00:00:00Z", "results": [
        {"amount": "900", "cost_type": "tokens"}, {"amount": "-250", "cost_type": "tokens"}]}]});
    let usage = file(in_cents.to_string());
    assert_eq!((usage.total_cost, usage.set_aside("credits")), (Some(9.0), (1, -2.5)));
    assert!(!file("user,month,cost\na,2025-03,2\nb,2025-03,-0.00\n").warns("credits-left-out"));
}

#[test]
fn cursors_uncharged_rows_give_tokens_but_no_cost_or_price() {
    let table = "Date,User,Kind,Model,Total Tokens,Cost
2025-03-01,a,On-Demand,m,2000000,6
2025-03-30,a,\"Errored, No Charge\",m,1000000,2
2025-03-31,a,\"Aborted, Not Charged\",m,1000000,1
";
    let event = |kind, tokens, charged| {
        json!({"timestamp": "1740787200000", "userEmail": "a", "kind": kind,
               "serviceAccountId": "null", "chargedCents": charged,
               "tokenUsage": {"inputTokens": tokens, "totalCents": 300}})
    };
    let events =
        [event("Usage-based", 2e6, 600), event("USAGE_EVENT_KIND_ERRORED_NOT_CHARGED", 2e6, 0)];
    for usage in [file(table), file(json!({"usageEvents": events}).to_string())] {
        assert_eq!(usage.totals(), (1, Some(4_000_000), Some(6.0)));
        assert_eq!(usage.priced.price(), Some(3.0));
        assert_eq!(usage.months[0].total.unpriced_mtok, 0.0, "or the actual would price them");
        assert!(!usage.warns("unknown-cost"));
    }
    assert_eq!(file(table).set_aside("not charged"), (2, 3.0));
}

fn march(mut record: Value) -> String {
    record["starting_at"] = json!("2025-03-01T00:00:00Z");
    record["ending_at"] = json!("2025-04-01T00:00:00Z");
    json!({"data": [record], "has_more": false}).to_string()
}

#[test]
fn claudes_enterprise_costs_are_in_cents_and_price_its_tokens() {
    let group = json!({"actor": {"user_id": "u", "email_address": "a@example.com"}});
    let tokens = march(json!({"group": group, "usage": {"total_tokens": 4_000_000}}));
    let cost =
        json!({"amount": "800.00", "list_amount": "1000", "currency": "USD", "cost_type": null});
    for costs in [march(json!({"group": group, "cost": cost})), march(json!({"results": [cost]}))] {
        let usage = files(&[("tokens.json", &tokens), ("costs.json", &costs)]);
        assert_eq!(usage.totals(), (1, Some(4_000_000), Some(8.0)));
        assert_eq!(usage.priced.price(), Some(2.0));
    }
}

#[test]
fn githubs_api_spells_seats_its_own_way_and_lists_nothing_for_the_idle() {
    let reply = |user, items: Value| {
        json!({"timePeriod": {"year": 2025, "month": 3}, "user": user, "usageItems": items})
            .to_string()
    };
    let items = json!([
        {"sku": "Copilot Business", "unitType": "UserMonths", "grossAmount": 19},
        {"sku": "Copilot AI Credits", "unitType": "AICredits", "grossAmount": 8},
    ]);
    let usage = files(&[("a.json", reply("a", items)), ("b.json", reply("b", json!([])))]);
    assert_eq!((usage.table().as_str(), usage.set_aside("seats")), ("2025-03: 0 8", (1, 19.0)));
    assert!(!usage.warns("unknown-cost"));
}

#[test]
fn a_copilot_row_in_credits_keeps_its_gross_amount() {
    let usage = file(
        "date,username,unit_type,gross_amount,aic_gross_amount,total_input_tokens,\
         total_output_tokens,total_cache_read_tokens,total_cache_creation_tokens
2025-03-01,a,requests,1,20,1,2,3,4
2025-03-02,a,requests,1,0,1,2,3,4
2025-03-31,a,ai-credits,300,0,1,2,3,4
",
    );
    assert_eq!(usage.totals(), (1, Some(30), Some(320.0)));
}

#[test]
fn openais_costs_may_name_people_and_a_month_may_be_empty() {
    let bucket = |start: u64, results: Value| {
        json!({"data": [{"start_time": start, "end_time": start + 86_400, "results": results}]})
            .to_string()
    };
    let cost =
        |user, value| json!({"user_id": user, "amount": {"value": value, "currency": "usd"}});
    let used = |user| json!({"user_id": user, "input_tokens": 1_000_000, "output_tokens": 0});
    let usage = files(&[
        ("costs.json", bucket(1_740_787_200, json!([cost("a", 1), cost("b", 9)]))),
        ("usage.json", bucket(1_740_787_200, json!([used("a"), used("b")]))),
        ("quiet.json", bucket(1_740_873_600, json!([]))),
    ]);
    let mut costs = Vec::from_iter(usage.priced_by_person.iter().map(|it| it.cost));
    costs.sort_by(f64::total_cmp);
    assert_eq!((costs, usage.warns("costs-of-nobody")), (vec![1.0, 9.0], false));
}

#[test]
fn gateways() {
    let openrouter = json!({"data": [{"date": "2025-03-01", "usage": 2, "byok_usage_inference": 3,
        "prompt_tokens": 7, "completion_tokens": 4, "reasoning_tokens": 1}]});
    assert_eq!(file(openrouter.to_string()).totals(), (0, Some(11), Some(5.0)));

    let litellm = "date,entity_id,user_id,spend,prompt_tokens,completion_tokens
2025-03-01,a,,1,5,1\n2025-03-01,b,,2,5,1\n";
    assert_eq!(file(litellm).totals(), (2, Some(12), Some(3.0)));

    let log = |user| {
        json!({"created_at": "2025-03-01T09:00:00Z", "total_units": 50, "cost": 125,
               "metadata": {"_user": user}})
    };
    assert_eq!(file(format!("{}\n{}\n", log("a"), log("b"))).totals(), (2, Some(100), Some(2.5)));
}

#[test]
fn running_totals_are_refused_with_a_query_whose_result_can_be_read() {
    let samples = "Time,__name__,user_email,Value\n2025-03-01 10:00:00,cost_total,a,5\n";
    assert_refused(samples, &["running totals", "sum by (user_email)", "--cost-column Value"]);
    assert!(try_files(&[("usage.csv", samples)], &cost_in("Value")).is_err());
    let result = "Time,user_email,Value\n2025-03-01 00:00:00,a,5\n2025-03-31 00:00:00,b,7\n";
    assert_eq!(file_with(result, &cost_in("Value")).table(), "2025-03: 5 7");
}
