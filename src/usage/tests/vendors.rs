//! What vendors' downloads mean, beyond which column holds what.

use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};
use serde_json::{Value, json};

use super::*;

const M: u64 = 1_000_000;

fn json_file(value: Value) -> Usage {
    file(value.to_string())
}

fn skipped(usage: &Usage, why: &str) -> (u64, Option<f64>) {
    (usage.layouts[0].skipped[why], usage.layouts[0].skipped_cost.get(why).copied())
}

#[test]
fn a_tier_called_average_is_no_total_but_a_persons_subtotal_is() {
    let usage =
        file("user,tier,tokens,cost\na,average,4,2\nb,heavy,9,3\nb,Total,9,3\n,average,6.5,2.5\n");
    assert_eq!(
        (usage.totals(), skipped(&usage, "totals")),
        ((2, Some(13), Some(5.0)), (2, Some(5.5)))
    );
}

#[test]
fn an_unlabelled_total_is_found_wherever_it_stands() {
    for rows in [",7\na,3\nb,4", "a,3\n,7\nb,4", "a,3\nb,4\n,7", ",7\na,3\nb,4\n,7"] {
        assert_eq!(file(format!("user,cost\n{rows}")).totals(), (2, None, Some(7.0)), "{rows}");
    }
    // It equals the rows above it, but only by chance.
    assert_eq!(file("user,cost\na,3\nb,4\n,7\nc,1").totals(), (3, None, Some(15.0)));
}

#[test]
fn one_currency_sign_anywhere_makes_a_wide_table_spend() {
    assert_eq!(file("user,2025-01,2025-02\na,0,5\nb,$2,$3\n").totals(), (2, None, Some(10.0)));
}

#[test]
fn an_undated_record_among_dated_ones_is_refused_in_either_order() {
    let (dated, undated) =
        (json!({"user": "a", "date": "2025-01-05", "cost": 1}), json!({"user": "b", "cost": 1}));
    assert_refused(json!([dated, undated]).to_string(), &["no date was found"]);
    assert_refused(json!([undated, dated]).to_string(), &["no date was found"]);
}

#[test]
fn githubs_seats_and_other_products_are_left_out_with_their_money() {
    let usage = file(
        "date,product,sku,unit_type,gross_amount,username\n\
         2025-01-01,copilot,copilot_ai_credit,ai-credits,3,a\n\
         2025-01-01,copilot,copilot_for_business,user-months,19,a\n\
         2025-01-01,ghec,ghec_licenses,user-months,21,b\n\
         2025-01-31,actions,actions_linux,minutes,6.5,b\n",
    );
    assert_eq!((usage.totals(), usage.table().as_str()), ((1, None, Some(3.0)), "2025-01: 3"));
    assert_eq!(skipped(&usage, "seats and licences"), (2, Some(40.0)));
    assert_eq!(skipped(&usage, "products other than AI"), (1, Some(6.5)));
    assert!(usage.warning("not-ai").unwrap().contains("seat_fee"));
}

#[test]
fn cost_in_two_columns_is_added_up() {
    let router = "created_at,cost_total,byok_usage_inference,tokens_prompt,tokens_completion,user\n\
                  2025-01-01,0.5,10,7,1,a\n2025-01-31,2,,1,1,a\n";
    assert_eq!(file(router).totals(), (1, Some(10), Some(12.5)));
    assert_eq!(file("user,input cost,output cost\na,1,2\n").total_cost, Some(3.0));

    let split = "user,cost,overage cost\na,1,2\n";
    assert!(file(split).warning("uncounted-cost").unwrap().contains("overage cost"));
    let both =
        ReadOptions { cost_column: Some("cost+overage cost".into()), ..ReadOptions::default() };
    assert_eq!(file_with(split, &both).total_cost, Some(3.0));
}

#[test]
fn one_row_in_credits_puts_the_whole_copilot_file_in_credits() {
    let preview = |last: u32| {
        file(format!(
            "date,username,gross_amount,aic_gross_amount\n2025-01-01,a,2,0\n2025-01-31,b,2,{last}\n"
        ))
    };
    assert_eq!((preview(30).total_cost, preview(30).warns("credit-preview")), (Some(30.0), true));
    assert_eq!((preview(0).total_cost, preview(0).warns("credit-preview")), (Some(4.0), false));
}

fn actor(id: &str, field: &str, address: Option<&str>, deleted: bool) -> Value {
    json!({"user_id": id, field: address, "deleted": deleted})
}

fn engineer(id: &str) -> Value {
    actor(id, "email_address", Some(&format!("{id}@example.com")), false)
}

#[test]
fn enterprise_costs_are_in_cents_and_price_the_user_report() {
    let costs = json!({"data": [{"actor": engineer("a"), "amount": "250.5", "currency": "USD"}]})
        .to_string();
    assert_eq!(file(&costs).totals(), (1, None, Some(2.505)));
    let tokens = json!({"data": [{"actor": engineer("a"), "total_tokens": M}]}).to_string();
    let usage = files(&[("cost-2025-01.json", costs), ("usage-2025-01.json", tokens)]);
    assert_eq!((usage.totals(), usage.priced.price()), ((1, Some(M), Some(2.505)), Some(2.505)));
}

#[test]
fn a_cost_of_zero_beside_tokens_is_unknown_or_else_mentioned() {
    let day = |date, tokens: u64, cost| json!({"date": date, "totalTokens": tokens * M, "totalCost": cost});
    let by_day = json_file(json!({"daily": [day("2025-01-01", 1, 2), day("2025-01-31", 3, 0)]}));
    let mut mixed = day("2025-01-01", 4, 2);
    mixed["modelBreakdowns"] = json!([{"inputTokens": M, "cost": 2}, {"inputTokens": M, "cacheReadTokens": 2 * M, "cost": 0}]);
    let gateway =
        "startTime,user,total_tokens,spend\n2025-01-01,a,1000000,2\n2025-01-31,a,3000000,0\n";
    for usage in [by_day, json_file(json!({"daily": [mixed]})), file(gateway)] {
        assert_eq!((usage.priced.price(), usage.priced_share), (Some(2.0), Some(0.25)));
        assert!(usage.warns("unknown-cost") && usage.total_tokens == Some(4 * M));
    }
    assert!(
        file("user,mtok,cost\na,1,2\nb,3,0\n").warning("free-tokens").unwrap().starts_with("75")
    );
}

fn call(user: &str, end_user: &str, cache_hit: &str) -> Value {
    json!({"startTime": "2025-01-01T09:00:00Z", "spend": 1, "total_tokens": M, "user": user,
           "end_user": end_user, "cache_hit": cache_hit})
}

#[test]
fn a_reply_from_the_cache_used_no_tokens() {
    let usage =
        json_file(json!([call("a", "", "False"), call("a", "", "True"), call("a", "", "None")]));
    assert_eq!((usage.total_tokens, skipped(&usage, "replies from the cache").0), (Some(2 * M), 1));
}

#[test]
fn the_master_key_is_a_machine_and_alone_it_leaves_the_naming_to_end_user() {
    let master = |end_user| call("default_user_id", end_user, "False");
    let mixed = json_file(json!([master("x"), master("y"), call("a", "", "False")]));
    assert_eq!(mixed.totals(), (1, Some(3 * M), Some(3.0)));
    assert_eq!(
        json_file(json!([master("x"), master("y"), master("")])).totals(),
        (2, Some(3 * M), Some(3.0))
    );
}

#[test]
fn an_enterprise_actor_with_no_address_is_a_machine_unless_deleted() {
    let actors = [
        engineer("a"),
        actor("bot", "email_address", None, false),
        actor("left", "email_address", None, true),
    ];
    let usage =
        json_file(json!({"data": actors.map(|actor| json!({"actor": actor, "total_tokens": M}))}));
    assert_eq!(usage.totals(), (2, Some(3 * M), None));
}

#[test]
fn a_person_stays_one_when_the_address_field_is_renamed() {
    let page = |field| {
        json!({"data": [{"actor": actor("a", field, Some("a@example.com"), false), "total_tokens": M}]}).to_string()
    };
    let usage = files(&[("2025-01.json", page("email")), ("2025-02.json", page("email_address"))]);
    assert_eq!((usage.people, usage.table().as_str()), (1, "2025-01: 1; 2025-02: 1"));
}

#[test]
fn groups_that_overlap_are_refused() {
    let page = |group: Value| json!({"data": [{"actor": engineer("a"), "rbac_group_id": group, "total_tokens": M}]});
    assert_refused(page(json!("g")).to_string(), &["without that grouping"]);
    assert_eq!(json_file(page(Value::Null)).people, 1);
}

#[test]
fn each_day_of_claude_code_has_its_own_last_page() {
    let page = |day: u32, who: &str, has_more: bool| {
        let record = json!({"date": format!("2025-01-0{day}"), "actor": {"email_address": who},
                            "model_breakdown": [{"tokens": {"input": 5}}]});
        json!({"data": [record], "has_more": has_more}).to_string()
    };
    let mut pages = vec![("a.json", page(1, "a", true)), ("b.json", page(2, "a", false))];
    assert!(files(&pages).warns("missing-pages"));
    pages.push(("c.json", page(1, "b", false)));
    assert!(!files(&pages).warns("missing-pages"));
}

#[test]
fn numbered_pages_must_all_be_there() {
    let read = |numbers: &[u32]| {
        let page = |n: &u32| {
            json!({"data": [call(&n.to_string(), "", "")], "page": n, "total_pages": 3}).to_string()
        };
        file(numbers.iter().map(page).collect::<String>()).warns("missing-pages")
    };
    assert_eq!([read(&[1]), read(&[1, 3]), read(&[3, 1, 2])], [true, true, false]);
}

#[test]
fn exactly_ten_thousand_gateway_rows_are_probably_cut() {
    let read = |rows| {
        file("startTime,user,total_tokens,spend\n".to_owned() + &"2025-01-01,a,1,1\n".repeat(rows))
    };
    assert_eq!(
        [9_999, 10_000, 10_001].map(|rows| read(rows).warns("missing-pages")),
        [false, true, false]
    );
}

fn workbook(header: [&str; 3], fill: impl Fn(&mut Worksheet)) -> Vec<u8> {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(0, 0, header).unwrap().write(1, 0, "a").unwrap();
    fill(sheet);
    book.save_to_buffer().unwrap()
}

fn formatted(header: [&str; 3], code: &str) -> Usage {
    file(workbook(header, |sheet| {
        sheet.write_row_with_format(1, 1, [20, 30], &Format::new().set_num_format(code)).unwrap();
    }))
}

#[test]
fn a_cells_format_gives_its_currency_or_its_unit() {
    let wide = ["user", "2025-01", "2025-02"];
    assert_eq!(formatted(wide, "$#,##0.00").totals(), (1, None, Some(50.0)));
    assert_eq!(formatted(wide, "0\" MTok\"").totals(), (1, Some(50 * M), None));
    assert_eq!(formatted(wide, "#,##0").totals(), (1, Some(50), None));
    assert_eq!(formatted(["user", "cost", "other"], "[$€-407]#,##0.00").currency, Some("€"));
    assert_eq!(file("user,cost,currency\na,5,EUR\n").currency, Some("€"));
}

#[test]
fn a_formula_never_calculated_is_refused_only_where_it_is_read() {
    let book = |column: u16, result: &str| {
        workbook(["user", "tokens", "other"], |sheet| {
            sheet.write_row(1, 1, [5, 5]).unwrap();
            sheet.write_formula(1, column, Formula::new("=3*4").set_result(result)).unwrap();
            sheet.write_formula(2, 1, "=SUM(B2:B2)").unwrap();
        })
    };
    assert_refused(book(1, ""), &["line 2", "=3*4", "never calculated", "save it"]);
    assert_eq!(file(book(1, "12")).total_tokens, Some(12));
    assert_eq!(file(book(2, "")).total_tokens, Some(5));
}

#[test]
fn the_consoles_two_downloads_are_one_usage() {
    let tokens =
        "usage_date_utc,api_key,usage_output_tokens\n2025-01-01,a,1000000\n2025-01-31,b,3000000\n";
    let costs =
        "usage_date_utc,api_key,cost_usd\n2025-01-01,a,1\n2025-01-01,a,1\n2025-01-31,b,10\n";
    let usage = files(&[("tokens.csv", tokens), ("cost.csv", costs), ("cost again.csv", costs)]);
    assert_eq!((usage.totals(), usage.priced.price()), ((2, Some(4 * M), Some(12.0)), Some(3.0)));
    assert!(!usage.warns("mixed-measures") && !usage.warns("differing-rows"));
    assert_eq!(file(costs).table(), "2025-01: 2 10");
}

#[test]
fn openais_costs_give_the_price_over_the_days_that_both_files_cover() {
    let usage = files(&[
        (
            "empty.csv",
            "start_time,end_time,start_time_iso,end_time_iso\n1733011200,1733097600,x,y\n",
        ),
        (
            "usage.csv",
            "start_time,input_tokens,user_id\n2025-01-01,1000000,a\n2025-01-02,3000000,b\n2025-01-31,4000000,b\n",
        ),
        (
            "cost.csv",
            "start_time,amount_value,amount_currency\n2025-01-01,5,usd\n2025-01-02,3,usd\n",
        ),
    ]);
    assert_eq!(
        (usage.totals(), usage.table().as_str()),
        ((2, Some(8 * M), Some(8.0)), "2025-01: 1 7")
    );
    assert_eq!((usage.priced.price(), usage.priced_share), (Some(2.0), Some(0.5)));
}

#[test]
fn copilots_metrics_count_credits_as_cents() {
    let day = json!({"day": "2025-01-01", "user_id": 7, "user_login": "a", "ai_credits_used": 250});
    let quiet = json!({"day": "2025-01-31", "user_id": 7, "user_login": "a", "user_initiated_interaction_count": 0});
    assert_eq!(file(format!("{day}\n{quiet}\n")).totals(), (1, None, Some(2.5)));
    assert_eq!(json_file(json!({"day_totals": [day]})).totals(), (1, None, Some(2.5)));
}

#[test]
fn githubs_billing_api_is_dated_by_its_period() {
    let item = |product, gross| json!({"product": product, "sku": "s", "grossAmount": gross, "netAmount": 1, "user": "a"});
    let reply = |period: Value| json!({"timePeriod": period, "usageItems": [item("Copilot", 4), item("Actions", 9)]});
    assert_eq!(json_file(reply(json!({"year": 2025, "month": 3}))).table(), "2025-03: 4");
    assert_refused(reply(json!({"year": 2025})).to_string(), &["whole year", "month="]);
}

#[test]
fn enterprise_analytics_nests_the_actor_and_the_tokens() {
    let record = json!({"starting_at": "2025-01-01T00:00:00Z", "ending_at": "2025-02-01T00:00:00Z",
                        "group": {"actor": engineer("a")}, "usage": {"total_tokens": 2 * M}});
    let usage = json_file(json!({"data": [record], "next_page": "p2"}));
    assert_eq!((usage.table().as_str(), usage.warns("missing-pages")), ("2025-01: 2", true));
}

#[test]
fn litellms_daily_activity_names_people_by_its_keys() {
    let part = |n: u64| json!({"metrics": {"spend": n, "total_tokens": n * M}});
    let mut day = part(7);
    day["date"] = json!("2025-01-01");
    day["breakdown"] = json!({"models": {"m": part(7)},
        "entities": {"a@example.com": part(1), "b.c": part(2), "default_user_id": part(4)}});
    let usage = json_file(json!({"results": [day], "metadata": {"page": 1, "total_pages": 2}}));
    assert_eq!((usage.totals(), usage.warns("missing-pages")), ((2, Some(7 * M), Some(7.0)), true));
}

#[test]
fn ccusages_projects_are_added_up_and_its_other_groupings_refused() {
    let days = json!([{"date": "2025-01-01", "totalTokens": M, "totalCost": 1}]);
    assert_eq!(
        json_file(json!({"projects": {"a.b": days, "c": days}})).totals(),
        (1, Some(2 * M), Some(2.0))
    );
    for list in ["weekly", "sessions", "blocks"] {
        assert_refused(json!({list: [{"totalTokens": 1}]}).to_string(), &["`daily` or `monthly`"]);
    }
}

#[test]
fn an_amount_is_never_taken_for_the_cost_in_silence() {
    assert!(file("user,amount\na,5\n").warns("assumed-layout"));
    let vendors = "user,sku,amount\na,x,5\n";
    assert_refused(vendors, &["no known layout", "cents", "--cost-column"]);
    let stated = ReadOptions { cost_column: Some("amount".into()), ..ReadOptions::default() };
    assert_eq!(file_with(vendors, &stated).total_cost, Some(5.0));
}

#[test]
fn a_refusal_lists_the_records_columns_and_its_flags_work() {
    let wrapped = json!({"version": 2, "lines": [{"who": "a", "paid": 5}]}).to_string();
    assert_refused(&wrapped, &["who", "paid", "--cost-column"]);
    let flags = ReadOptions {
        person_column: Some("who".into()),
        cost_column: Some("paid".into()),
        ..ReadOptions::default()
    };
    assert_eq!(file_with(&wrapped, &flags).totals(), (1, None, Some(5.0)));

    let folder =
        [("2025-01.json", wrapped.as_str()), ("other.csv", "user,month,cost\nb,2025-01,2\n")];
    let usage = try_files(&folder, &flags).unwrap();
    assert_eq!((usage.totals(), usage.warns("flag-unused")), ((2, None, Some(7.0)), true));
}

#[test]
fn a_date_order_for_one_file_leaves_another_to_its_own() {
    let folder = [
        ("a.csv", "user,date,cost\na,01/02/2025,1\n"),
        ("b.csv", "user,date,cost\nb,02/28/2025,2\n"),
    ];
    let flags = ReadOptions { date_order: Some("dmy".parse().unwrap()), ..ReadOptions::default() };
    assert_eq!(try_files(&folder, &flags).unwrap().table(), "2025-02: 1 2");
}

#[test]
fn each_months_total_holds_every_row_unscaled() {
    let usage = file("user,date,cost\na,2025-01-20,1\n,2025-01-21,2\n,2025-02-03,4\n");
    let totals: Vec<_> =
        usage.month_totals.iter().map(|it| (it.month.as_deref(), it.cost)).collect();
    assert_eq!(totals, [(Some("2025-01"), Some(3.0)), (Some("2025-02"), Some(4.0))]);
}
