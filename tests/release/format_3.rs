//! Files of format 3, as release 0.3.0 read and wrote them. Expected values are typed from the files.

use std::fs;

use serde_json::json;

use crate::session::Session;
use crate::{User, fixture, user_with_files};

const LIBRARY: &str = ".config/headspend/scenarios";

#[test]
fn every_part_that_a_person_types_opens_whole() {
    let user = user_with_files();
    let solved = user.json("solve company.toml");
    let inputs = &solved["inputs"];
    assert_eq!((&inputs["spend_jumps"], &inputs["uncapped_share"]), (&json!(0.08), &json!(0.15)));
    assert_eq!(inputs["actuals"], json!({ "2026-11": 90_000.0, "2026-12": 96_000.0 }));
    assert_eq!(solved["past_engineers"], json!({ "2026-12": 118 }));
    assert_eq!(
        inputs["vendors"],
        json!({ "Copilot": { "share": 0.12, "seats": 80, "seat_fee": 39.0, "seat_credit": 19.0 } })
    );
    assert_eq!(
        inputs["changes"],
        json!([
            { "from": "2027-03", "engineers": 12, "note": "The platform team" },
            { "from": "2027-04", "salary": "+3%" },
            { "from": "2027-06", "until": "2027-08", "vendor": "Copilot", "price": "+20%" },
            { "from": "2027-08", "until": "2027-08", "use": "-25%" },
            { "from": "2027-09", "money": -2000.0 },
        ])
    );
}

#[test]
fn a_refreshed_team_keeps_its_baseline_its_expectations_and_its_import() {
    let user = user_with_files();
    let review = &user.json("forecast refreshed.toml")["review"];
    assert_eq!(
        review["expected"],
        json!({ "low": 86_626.37, "typical": 104_023.32, "high": 125_161.71 })
    );
    assert_eq!(
        (&review["bill"], &review["year"]["planned"]),
        (&json!(120_498.96), &json!(1_912_800.11))
    );
    assert_eq!(user.json("solve refreshed.toml")["origins"]["spend_growth"], "measured");

    let exports = format!("\"{}\"", user.path("exports").display());
    user.write(
        "here.toml",
        fixture("format-3/written/refreshed.toml").replace("\"/exports\"", &exports),
    );
    assert_eq!(user.json("refresh here.toml")["spent"], 120_498.96);
    assert!(fs::read_to_string(user.path("here.toml")).unwrap().contains("--allowance=Claude=0"));
}

#[test]
fn drafts_of_what_ifs_are_recovered_and_still_follow_their_original() {
    let user = User::new();
    user.write(&format!("{LIBRARY}/ours.toml"), fixture("format-3/written/refreshed.toml"));
    let library = format!("\"{}", user.path(LIBRARY).canonicalize().unwrap().display());
    let drafts = fixture("format-3/written/drafts.json").replace("\"/library", &library);
    user.write(".local/state/headspend/drafts/1798137613811-8c5a4acb.json", drafts);
    let mut session = Session::explorer(&user.path("").canonicalize().unwrap(), "");
    assert!(session.wait_for("drafts of 2").press("Sq").wait_for_exit().success());

    let inputs = |name: &str| user.json(&format!("solve '{name}'"))["inputs"].clone();
    let price = inputs("Prices halve")["token_price"].as_f64().unwrap();
    assert!((price - 0.690_969_032_648_249_5 / 2.0).abs() < 1e-9, "{price}");
    assert_eq!(inputs("Hiring more")["changes"][1], json!({ "from": "2026-03", "engineers": 5 }));
}
