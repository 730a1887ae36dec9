//! What the user gave stays theirs, wherever they gave it.

use serde_json::json;

use crate::team::ACME;
use crate::{User, assert_near};

const REFRESH: &str = "calibrate usage.csv --save Ours --replace";

/// Three people whose use costs $0.50 an MTok, and doubles each month from $600 in all.
fn export(months: u32) -> String {
    let rows = (1..=months).flat_map(|month| {
        (1..=3).map(move |n| {
            format!("p{n},2026-0{month},{},{}\n", (100 * n) << month, (50 * n) << month)
        })
    });
    format!("user,month,mtok,cost\n{}", rows.collect::<String>())
}

fn imported() -> User {
    let user = User::new();
    user.write("usage.csv", export(4));
    user.text("calibrate usage.csv --save Ours");
    user
}

fn file(user: &User, stem: &str) -> String {
    std::fs::read_to_string(user.path(&format!(".config/headspend/scenarios/{stem}.toml"))).unwrap()
}

/// Gives the first line for `name`, at or after the `heading`, a new value.
fn edit_under(user: &User, stem: &str, heading: &str, name: &str, value: &str) {
    let text = file(user, stem);
    let from = text.find(heading).unwrap();
    let start = from + text[from..].find(&format!("\n{name} = ")).unwrap() + 1;
    let end = start + text[start..].find('\n').unwrap();
    let edited = format!("{}{name} = {value}{}", &text[..start], &text[end..]);
    user.write(&format!(".config/headspend/scenarios/{stem}.toml"), edited);
}

fn edit(user: &User, stem: &str, name: &str, value: &str) {
    edit_under(user, stem, "", name, value);
}

#[test]
fn a_refresh_keeps_each_figure_that_was_edited_in_the_file() {
    let user = imported();
    let edits = [
        ("spend_growth", 0.04),
        ("usage_cv", 1.3),
        ("token_price", 2.0),
        ("current_headcount", 5.0),
    ];
    edits.iter().for_each(|(name, value)| edit(&user, "ours", name, &value.to_string()));
    edit(&user, "ours", "2026-02", "1234");
    user.write("usage.csv", export(5));
    assert!(
        user.text(REFRESH).replace('\n', " ").contains("2026-02 $1,234 (the export shows $1,200)")
    );
    user.text(REFRESH);
    let solved = user.json("solve Ours");
    for (name, value) in edits {
        assert_eq!(
            (solved["inputs"][name].as_f64(), &solved["origins"][name]),
            (Some(value), &json!(null))
        );
    }
    let actuals = &solved["inputs"]["actuals"];
    assert_eq!((&actuals["2026-02"], &actuals["2026-05"]), (&json!(1234.0), &json!(9600.0)));
    assert_eq!(solved["origins"]["2026-05"], "measured");
    // Today's spend is still the bill, whatever the price.
    assert_near(&solved["inputs"]["current_tokens"], 9600.0 / 5.0 / 2.0, 1e-9);
}

#[test]
fn todays_spend_follows_the_users_latest_figure_until_a_later_month_comes() {
    let spend = |user: &User| user.json("advise Ours")["today"]["spend"].clone();
    for (name, value) in [("current_spend", "1000"), ("2026-04", "3000")] {
        let user = imported();
        edit(&user, "ours", name, value);
        user.text(REFRESH);
        assert_near(&spend(&user), 1000.0, 1e-6);
        user.write("usage.csv", export(5));
        user.text(REFRESH);
        assert_near(&spend(&user), 3200.0, 1e-6);
    }
}

#[test]
fn rounding_another_spelling_and_a_new_price_are_no_edits() {
    let user = imported();
    let before = user.json("solve Ours")["origins"].clone();
    // The fixed spread is half of $1,600, and the budget about $52,079.
    let spellings = [
        ("doubling_gain", "\"10%\""),
        ("2026-03", "\"2.4k\""),
        ("usage_sd", "1600"),
        ("budget", "52_100"),
    ];
    spellings.iter().for_each(|(name, value)| edit(&user, "ours", name, value));
    assert_eq!(user.json("solve Ours")["origins"], before);
    edit(&user, "ours", "token_price", "0.9");
    let origins = &user.json("solve Ours")["origins"];
    assert_eq!(
        (&origins["satiation"], &origins["current_spend"]),
        (&json!("assumed"), &json!("measured"))
    );
    assert_eq!(origins["token_price"], json!(null));
}

#[test]
fn a_budget_typed_in_the_file_is_one_to_run_out_of() {
    let user = User::new();
    user.text(ACME);
    assert_eq!(user.json("forecast Acme")["available"], json!(null));
    edit(&user, "acme", "budget", "\"29.5M/yr\"");
    assert_near(&user.json("forecast Acme")["available"], 2.5e6, 1e-6);
}

#[test]
fn a_supplied_range_of_growth_moves_with_its_value_and_a_typed_one_stays() {
    let user = User::new();
    user.text(&format!("{ACME} --growth 12%"));
    let range =
        |flags: &str| user.json(&format!("solve Acme {flags}"))["ranges"]["spend_growth"].clone();
    assert_eq!(range("--set spend_growth=0%"), json!([-0.048_770_6, 0.051_271_1]));
    assert_eq!(range("--set spend_growth=2%..20% --set spend_growth=5%"), json!([0.02, 0.2]));
    edit(&user, "acme", "spend_growth", "0");
    assert_eq!(range(""), json!([-0.048_770_6, 0.051_271_1]));
    // Saving must leave it the program's, where it now is.
    user.text("calibrate --gain 15% --save Acme --replace");
    assert_eq!(range("--set spend_growth=1%"), json!([-0.039_258_3, 0.061_783_8]));
    edit_under(&user, "acme", "[ranges]", "spend_growth", "\"-3%..9%\"");
    assert_eq!(range("--set spend_growth=4%"), json!([-0.03, 0.09]));

    // Just what the program would have given, but typed.
    user.text(&format!("{ACME} --growth 0%..12%..17% --replace"));
    assert_eq!(range("--set spend_growth=3%"), json!([0.0, 0.17]));
}

#[test]
fn a_refresh_keeps_a_range_that_was_edited_in_the_file() {
    let user = imported();
    edit_under(&user, "ours", "[ranges]", "spend_growth", "\"50%..120%\"");
    user.text(REFRESH);
    assert_eq!(user.json("solve Ours")["ranges"]["spend_growth"], json!([0.5, 1.2]));
}

#[test]
fn in_format_2_the_range_is_the_programs_where_the_release_supplied_it() {
    let (user, typed) = (User::new(), include_str!("../fixtures/format-2/written/new.toml"));
    let range = |text: &str| {
        user.write("team.toml", text);
        user.json("solve team.toml --set spend_growth=10%")["ranges"]["spend_growth"].clone()
    };
    assert_eq!(range(typed), json!([0.046_352_4, 0.156_398]));
    let own_range = typed.replace("0%..17%", "1%..17%");
    assert_eq!(range(&own_range), json!([0.01, 0.17]));
    assert_eq!(
        range(&format!("{own_range}spend_growth = \"measured\"\n")),
        json!([0.046_352_4, 0.156_398])
    );
}

#[test]
fn a_bill_is_what_was_paid_under_the_cap() {
    let user = User::new();
    assert_near(&user.json(&format!("{ACME} --set spend_cap=1500"))["today"]["spend"], 800.0, 1e-6);
    user.fails(
        &format!("{ACME} --set spend_cap=700 --replace"),
        2,
        &["--ai-spend", "$800", "cap of $700"],
    );
    // The wanted use is stored, so a cap that is set later lowers the bill.
    user.text(&format!("{ACME} --replace"));
    assert_near(&user.json("advise Acme --set spend_cap=1500")["today"]["spend"], 555.0, 0.5);
}

#[test]
fn every_spelling_of_a_value_means_the_same() {
    let user = User::new();
    user.text(&format!("{ACME} --growth 12%"));
    let growth = |goal: &str| {
        user.json(&format!("seek Acme --for 'year_total={goal}' --vary spend_growth"))["value"]
            .clone()
    };
    let plain = growth("2.4M");
    for goal in ["2.4M/yr", "2.4M a year", "$2,400,000 per year", "2.4m/Y", "200k/mo"] {
        assert_eq!(growth(goal), plain, "{goal}");
    }
    let chance = |tokens: &str| {
        user.json(&format!("risk paper --headcount 42 --tokens {tokens}"))["overrun"].clone()
    };
    assert_eq!(chance("$5400"), chance("18"));
    user.fails("sweep Acme budget=28M..31M/yr", 2, &["/yr"]);
    user.fails("sweep Acme current_tokens=$400..1600", 2, &["MTok"]);
}

#[test]
fn the_bookkeeping_stays_last() {
    let user = User::new();
    user.text(ACME);
    user.write("usage.csv", export(2));
    user.text("calibrate usage.csv --save Acme --replace");
    let text = file(&user, "acme");
    let headings: Vec<&str> = text.lines().filter(|line| line.starts_with('[')).collect();
    assert_eq!(headings, ["[ranges]", "[actuals]", "[import]", "[origins]"]);
    assert!(text.starts_with("format = 3\n"), "{text}");
}
