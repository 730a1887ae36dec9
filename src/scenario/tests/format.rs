use crate::model::{Parameters, Regime, RiskModel};
use crate::scenario::file::{parse, render};
use crate::scenario::{Key, examples, setting};
use crate::testing::assert_close;

const EVERY_KEY: &str = include_str!("../../../tests/fixtures/format-1/every-key.toml");
const LEAST: &str = include_str!("../../../tests/fixtures/format-1/least.toml");
const HANDLES: &str = include_str!("../../../tests/fixtures/format-1/handles.toml");

#[test]
fn a_frozen_file_with_every_key_opens_whole() {
    let scenario = parse(EVERY_KEY, "stem").unwrap();
    assert_eq!(scenario.name, "Équipe 予算 \"A\"");
    assert_eq!((&*scenario.notes, &*scenario.currency), ("Two lines\nof notes.", "€"));
    let want = Parameters {
        budget: 1.2e6,
        salary: 14_500.5,
        token_price: 0.55,
        overrun_risk: 0.025,
        regime: Regime::Proportional,
        usage_sd: 300.0,
        usage_cv: 1.4,
        usage_skew: 3.0,
        efficiency: 2.0,
        labor_elasticity: 0.7,
        token_elasticity: 0.25,
        friction: 1e-4,
        min_headcount: 10,
        max_headcount: Some(90),
        current_headcount: Some(70),
        current_tokens: Some(1200.0),
        risk_model: RiskModel::Lognormal,
        shared_swing: 0.15,
        spend_cap: Some(2500.0),
        ..Parameters::BASELINE
    };
    assert_eq!(scenario.parameters, want);
    assert_eq!(parse(&render(&scenario, None, ""), "other"), Ok(scenario));
}

#[test]
fn a_no_break_space_from_a_web_page_is_named() {
    let error = parse("salary = 1\nbudget =\u{a0}9", "stem").unwrap_err().to_string();
    assert!(error.starts_with("line 2") && error.contains("no-break space"), "{error}");
}

#[test]
fn frozen_files_keep_their_defaults_and_handles() {
    let least = parse(LEAST, "stem").unwrap();
    assert_eq!(least.name, "stem");
    assert_close(crate::solve(&least.parameters).unwrap().plan.tokens, 17.755747995, 1e-9);
    assert_eq!((least.parameters.usage_cv, least.defaulted().count()), (1.1, 12));
    let handles = parse(HANDLES, "").unwrap().parameters;
    assert_close(handles.token_elasticity, 0.5, 1e-9);
    assert_close(handles.friction, 0.005, 1e-9);
}

#[test]
fn every_example_has_a_plan_and_says_what_is_illustrative() {
    assert_eq!(examples::all().count(), examples::FILES.len());
    for example in examples::all() {
        assert!(crate::solve(&example.parameters).is_ok(), "{}", example.name);
        assert!(example.notes.contains("illustrative"));
    }
}

#[test]
fn errors_give_the_line_the_key_and_what_is_allowed() {
    for (extra, want) in [
        ("frction = 1", "line 5: unknown key \"frction\"; did you mean \"friction\"?"),
        ("usage_sd = -1", "line 5: usage_sd = \"-1\": this is out of range; it must be 0 or more"),
        (
            "spend_cap = 9k",
            "line 5: cannot read `spend_cap = 9k`: a value that is not a plain number needs",
        ),
        ("Budget = 1", "line 5: budget is given twice"),
        ("[usage]\nsd = 1", "line 5: usage holds a table"),
        ("friction = 0.01\nsatiation = 10", "line 6: satiation contradicts friction"),
        ("novel = 1\nformat = 4", "line 6: format = 4 is newer"),
    ] {
        let message = parse(&format!("{LEAST}{extra}"), "").unwrap_err().to_string();
        assert!(message.starts_with(want), "{message}");
    }
    assert!(
        parse("budget = 1", "").unwrap_err().message.starts_with("missing salary, token_price")
    );
}

#[test]
fn a_toml_number_with_three_decimals_is_not_ambiguous() {
    let scenario = parse(&format!("{LEAST}spend_cap = 15.125"), "").unwrap();
    assert_eq!(scenario.parameters.spend_cap, Some(15.125));
}

#[test]
fn rewriting_touches_only_what_changed() {
    let old = "# Ours\r\nSalary = \"15k\"  # loaded\r\n\r\n# From finance\r\nbudget = 1 # soon\r\ntoken_price = 3e2\r\n\
               satiation = 50\r\nspend_cap = 9 # trial\r\n";
    let mut scenario = parse(old, "team").unwrap();
    assert_eq!(render(&scenario, Some(old), "team"), old);
    let settings = ["budget=950k", "satiation=70", "spend_cap=none", "usage_sd=30"];
    setting::apply(&mut scenario, &settings.map(|setting| setting.parse().unwrap())).unwrap();
    assert_eq!(
        render(&scenario, Some(old), "team"),
        "# Ours\r\nSalary = \"15k\"  # loaded\r\n\r\n# From finance\r\nbudget = 950000 # soon\r\ntoken_price = 3e2\r\n\
         satiation = 70\r\nspend_cap = \"none\" # trial\r\nusage_sd = 30\r\n"
    );
}

#[test]
fn any_text_survives_a_round_trip() {
    let mut scenario = parse(LEAST, "stem").unwrap();
    scenario.name = "../a\u{1b}[2J\"\\\0'''".to_owned();
    scenario.notes = "one\r\ntwo\r\"\"\"\n".to_owned();
    scenario.put(Key::Friction, Some(1e-9 / 3.0)).unwrap();
    for old in [LEAST.to_owned(), LEAST.replace('\n', "\r\n")] {
        assert_eq!(parse(&render(&scenario, Some(&old), "stem"), "stem").as_ref(), Ok(&scenario));
    }
}
