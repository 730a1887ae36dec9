//! Which rows count: a cloud bill's AI services, and `--where`.

use serde_json::json;

use super::{assert_refused, file, file_with, files, try_files};
use crate::usage::ReadOptions;

const AWS: &str = "\
lineItem/LineItemType,lineItem/UsageStartDate,lineItem/ProductCode,product/ProductName,\
lineItem/UnblendedCost,lineItem/CurrencyCode,lineItem/IamPrincipal
Usage,2025-03-01T00:00:00Z,AmazonS3,Storage,70,USD,
Usage,2025-03-10T00:00:00Z,AmazonBedrock,Amazon Bedrock,10,USD,arn:aws:sts::1:assumed-role/x/Ada
Usage,2025-03-11T00:00:00Z,9xk2,Model (Amazon Bedrock Edition),20,USD,arn:aws:iam::1:user/ada
Usage,2025-03-12T00:00:00Z,AmazonBedrock,Amazon Bedrock,5,USD,arn:aws:sts::1:assumed-role/x/i-0ab
Credit,2025-03-12T00:00:00Z,AmazonBedrock,Amazon Bedrock,-3,USD,
Tax,2025-03-12T00:00:00Z,AmazonBedrock,Amazon Bedrock,2,USD,
Usage,2025-03-31T00:00:00Z,AmazonS3,Storage,30,USD,
";

const TEAMS: &str = "user,date,team,model,cost
a,2025-03-01,Web,small,1
b,2025-03-10,Core,small,20
b,2025-03-11,Core,large,300
c,2025-03-31,Data,large,4000
";

fn only(conditions: &[&str]) -> ReadOptions {
    let conditions = conditions.iter().map(|text| text.parse().unwrap()).collect();
    ReadOptions { conditions, ..ReadOptions::default() }
}

fn refusal(content: &str, conditions: &[&str]) -> String {
    try_files(&[("usage.csv", content)], &only(conditions)).unwrap_err().to_string()
}

#[test]
fn only_bedrock_counts_in_an_aws_bill_and_the_rest_is_listed() {
    let (header, rows) = AWS.split_once('\n').unwrap();
    let version_two = format!("{}\n{rows}", header.replace("lineItem/", "line_item_"));
    let saved = format!("March bill\n\n{}", AWS.replace(',', ";").replace('\n', "\r\n\r\n"));
    for usage in [file(AWS), file(version_two), file(saved)] {
        assert_eq!(usage.totals(), (1, None, Some(35.0)));
        assert_eq!(usage.table(), "2025-03: 30", "other services show that the month is whole");
        let set_aside = ["products", "credits", "tax"].map(|why| usage.set_aside(why));
        assert_eq!(set_aside, [(2, 100.0), (1, -3.0), (1, 2.0)]);
    }
}

#[test]
fn each_clouds_bill_is_nobodys_and_in_its_own_currency() {
    let azure = "Date,AccountId,MeterCategory,Cost,BillingCurrency
03/31/2025,7,Foundry Models,12,EUR\n03/31/2025,7,Storage,88,EUR\n";
    let focus = "ChargePeriodStart,BilledCost,BillingCurrency,ServiceCategory
2025-03-31T00:00:00Z,12,SEK,AI and Machine Learning\n2025-03-31T00:00:00Z,88,SEK,Compute\n";
    let google = "Invoice number,1,\nService description,SKU ID,Usage start date,Cost (£)
Vertex AI,1,2025-03-31,7\nGemini API,2,2025-03-31,5\nCloud Run,3,2025-03-31,88\n,,Total,100\n";
    let explorer = "Service,S3($),Bedrock($),Model (Amazon Bedrock Edition)($),Total costs($)
Service total,88,7,5,100\n2025-03-01,88,7,5,100\n";
    for (bill, currency) in [(azure, "€"), (focus, "SEK"), (google, "£"), (explorer, "$")] {
        let usage = file(bill);
        assert_eq!((usage.totals(), usage.currency), ((0, None, Some(12.0)), Some(currency)));
        assert_eq!(usage.set_aside("products"), (1, 88.0));
    }
    assert_eq!(file_with(explorer, &only(&["service=s3"])).total_cost, Some(88.0));
}

#[test]
fn a_bill_that_names_no_service_is_all_taken_for_ai() {
    let bill = "UsageDate,CostUSD,Cost,Currency\n2025-03-01,2,170,INR\n2025-04-01,3,255,INR\n";
    let in_dollars = ReadOptions { cost_column: Some("CostUSD".into()), ..ReadOptions::default() };
    for (usage, cost, sign) in [(file(bill), 425.0, "₹"), (file_with(bill, &in_dollars), 5.0, "$")]
    {
        assert_eq!((usage.totals(), usage.currency), ((0, None, Some(cost)), Some(sign)));
        assert!(usage.warns("all-taken-for-ai"));
    }
}

#[test]
fn a_bill_with_no_ai_is_refused_unless_where_chooses_its_rows() {
    let no_ai = AWS.replace("Bedrock", "SageMaker");
    assert_refused(&no_ai, &["no AI service", "--where"]);
    let chosen = file_with(&no_ai, &only(&["line_item_product_code=amazonsagemaker"]));
    assert_eq!((chosen.total_cost, chosen.warns("all-taken-for-ai")), (Some(15.0), true));
    assert_eq!(file_with(AWS, &only(&["vendor=aws"])).total_cost, Some(35.0));
    assert_eq!(files(&[("1.csv", AWS), ("2.csv", &no_ai)]).total_cost, Some(35.0));
}

#[test]
fn values_of_one_column_are_alternatives_and_different_columns_must_all_hold() {
    let cost = |conditions| file_with(TEAMS, &only(conditions)).total_cost;
    assert_eq!(cost(&["TEAM=core", "team=WEB"]), Some(321.0));
    assert_eq!(cost(&["team=core", "model=small", "team=web"]), Some(21.0));

    let core = file_with(TEAMS, &only(&["team=Core"]));
    assert_eq!(core.table(), "2025-03: 320", "the other teams' rows show that the month is whole");
    assert_eq!(core.set_aside("not chosen"), (2, 4001.0));
}

#[test]
fn a_condition_that_does_nothing_is_reported() {
    assert!(refusal(TEAMS, &["team=Sales"]).contains("no row matches"));
    assert!(refusal(TEAMS, &["vendor=Cursor"]).contains("no row matches"));
    assert!(refusal(TEAMS, &["team=Web", "model=large"]).contains("matches all"));
    assert!(refusal(TEAMS, &["site=Oslo"]).contains("no file has"));
    assert!(refusal(AWS, &["team=Web"]).contains("--people"));
    assert!(file_with(TEAMS, &only(&["team=Web", "team=Coer"])).warns("where-unmatched"));

    let pair = [("a.csv", TEAMS), ("b.csv", "user,date,cost\nd,2025-03-05,50000\n")];
    let usage = try_files(&pair, &only(&["model=small"])).unwrap();
    assert_eq!((usage.total_cost, usage.warns("flag-unused")), (Some(50_021.0), true));
}

#[test]
fn a_json_record_without_the_field_does_not_match() {
    let records = json!([
        {"user": "a", "date": "2025-03-01", "cost": 1},
        {"user": "b", "date": "2025-03-02", "cost": 20, "tags": {"team": "Core"}},
        {"user": "c", "date": "2025-03-03", "cost": 300, "tags": {"team": "Web"}},
    ]);
    assert_eq!(
        file_with(records.to_string(), &only(&["team=core"])).totals(),
        (1, None, Some(20.0))
    );
}

#[test]
fn another_vendors_file_leaves_no_trace() {
    let copilot = ("a.csv", "date,username,gross_amount\n2025-03-10,a,7\n2025-03-20,b,1\n");
    let others = [
        copilot,
        ("b.csv", "user,month,vendor,cost (EUR)\nz,2025-01,Acme,5\nz,2025-06,Acme,-5\n"),
        ("c.csv", "date_partition,email,usage_credits\n2025-03-01,y,300\n"),
        ("d-2025-03.csv", "user_email,total_gross_spend_usd\nx,9\n"),
    ];
    let (chosen, alone) =
        (try_files(&others, &only(&["vendor=copilot"])).unwrap(), files(&[copilot]));
    assert_eq!(format!("{chosen:?}"), format!("{alone:?}"));
    assert_eq!(try_files(&others, &only(&["vendor=acme"])).unwrap().currency, Some("€"));
}

#[test]
fn a_workbook_is_filtered_as_a_csv_file_is() {
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet();
    for (down, line) in (2..).zip(AWS.lines()) {
        for (across, cell) in (1..).zip(line.split(',')) {
            match cell.parse::<f64>() {
                Ok(number) => sheet.write(down, across, number).unwrap(),
                Err(_) => sheet.write(down, across, cell).unwrap(),
            };
        }
    }
    let bytes = book.save_to_buffer().unwrap();
    assert_eq!(
        (file(&bytes).total_cost, file(&bytes).set_aside("credits")),
        (Some(35.0), (1, -3.0))
    );
    assert_eq!(file_with(&bytes, &only(&["lineItem/ProductCode=9XK2"])).total_cost, Some(20.0));
}
