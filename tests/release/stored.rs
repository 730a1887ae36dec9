//! Scenarios, drafts and settings as the release wrote them. Expected values are typed from the files.

use std::fs;

use serde_json::{Value, json};

use crate::session::Session;
use crate::{User, written};

const LIBRARY: &str = ".config/headspend/scenarios";

/// `base` with the fields of `changes` in place of its own.
fn with(mut base: Value, changes: Value) -> Value {
    base.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    base
}

/// The paper's baseline, whose values are also the defaults of format 1, with `changes`.
fn baseline(changes: Value) -> Value {
    let paper = json!({
        "name": "Paper baseline", "notes": "The paper's example. Every figure is illustrative.",
        "currency": "$", "budget": 900_000, "salary": 15_000, "token_price": 300,
        "overrun_risk": 0.05, "regime": "fixed", "usage_sd": 20, "usage_cv": 1.1, "usage_skew": 2,
        "token_elasticity": 0.4, "friction": 0.008, "labor_elasticity": 0.6, "efficiency": 1,
        "current_headcount": null, "current_tokens": null, "min_headcount": 1, "max_headcount": null,
        "risk_model": "cornish_fisher", "shared_swing": 0, "spend_cap": null,
    });
    with(paper, changes)
}

#[track_caller]
fn assert_holds(user: &User, scenario: &str, want: &Value) {
    let inputs = &user.json(&format!("solve '{scenario}'"))["inputs"];
    for (key, want) in want.as_object().unwrap() {
        match want.as_f64() {
            Some(number) => assert_eq!(inputs[key].as_f64(), Some(number), "{scenario}: {key}"),
            None => assert_eq!(inputs.get(key), Some(want), "{scenario}: {key}"),
        }
    }
}

#[track_caller]
fn assert_opens_whole(file: &str, changes: Value) {
    let user = User::new();
    user.write(file, written(file));
    assert_holds(&user, file, &baseline(changes));
    assert_eq!(fs::read_to_string(user.path(file)).unwrap(), written(file), "only read");
}

/// Puts a frozen file at `place`, with its paths pointed at the user's library.
fn install(user: &User, file: &str, place: &str) {
    let library = user.path(LIBRARY).canonicalize().unwrap();
    user.write(place, written(file).replace("\"/library", &format!("\"{}", library.display())));
}

fn explorer(user: &User, variables: &str) -> Session {
    Session::explorer(&user.path("").canonicalize().unwrap(), variables)
}

#[test]
fn the_examples_that_were_copied_to_libraries_open_whole() {
    assert_opens_whole("examples/paper.toml", json!({}));
    assert_opens_whole(
        "examples/agents.toml",
        json!({
            "name": "Agents today",
            "notes": "Price, use and spread follow published figures. Budget, salary, team and \
                      productivity are illustrative.",
            "token_price": 0.55, "current_headcount": 55, "current_tokens": 360,
            "regime": "proportional", "usage_cv": 1, "token_elasticity": 0.2, "friction": 0.0001,
        }),
    );
    assert_opens_whole(
        "examples/capped.toml",
        json!({
            "name": "Swing and cap",
            "notes": "The baseline with a 20% shared swing and a cap per engineer. Every figure \
                      is illustrative.",
            "risk_model": "gamma", "shared_swing": 0.2, "spend_cap": 15_000,
        }),
    );
    assert_opens_whole("examples/freeze.toml", freeze());
    assert_opens_whole(
        "examples/proportional.toml",
        json!({
            "name": "Proportional twin",
            "notes": "The baseline with a spread that grows with use. Every figure is illustrative.",
            "regime": "proportional",
        }),
    );
    assert_opens_whole(
        "examples/startup.toml",
        json!({
            "name": "Small startup",
            "notes": "A small team that can stand one overrun in fifty months. Every figure is \
                      illustrative.",
            "budget": 120_000, "salary": 13_000, "overrun_risk": 0.02,
            "regime": "proportional", "usage_cv": 1,
        }),
    );
    assert_opens_whole(
        "examples/volatile.toml",
        json!({
            "name": "Volatile usage",
            "notes": "The baseline with three times the spread. Every figure is illustrative.",
            "usage_sd": 60, "usage_skew": 4,
        }),
    );
}

fn freeze() -> Value {
    json!({
        "name": "Hiring freeze",
        "notes": "34 engineers today, and no more allowed. Every figure is illustrative.",
        "max_headcount": 34, "current_headcount": 34, "current_tokens": 12,
    })
}

#[test]
fn scenarios_saved_by_the_explorer_open_whole() {
    assert_opens_whole("edited.toml", json!({ "budget": 1_250_000 }));
    assert_opens_whole(
        "saved.toml",
        json!({
            "name": "Équipe \"A\"", "notes": "Agreed in May; see #budget", "currency": "€",
            "budget": 1_234_567, "salary": 14_500.5, "token_price": 0.62, "overrun_risk": 0.025,
            "regime": "proportional", "usage_sd": 310, "usage_cv": 1.4, "usage_skew": 3,
            "token_elasticity": 0.25, "friction": 0.0002, "labor_elasticity": 0.7, "efficiency": 2,
            "current_headcount": 70, "current_tokens": 420, "min_headcount": 10, "max_headcount": 90,
            "risk_model": "gamma", "shared_swing": 0.15, "spend_cap": 2500,
        }),
    );
}

#[test]
fn calibrated_scenarios_open_whole() {
    let notes = |middle: &str| {
        format!(
            "Measured: usage_cv 0.8717, usage_skew 2.223, current_headcount 40, shared_swing 22.3%, \
             token_price $0.57099, current_tokens 285.1 MTok (tokens of 40 people, 2025-05 to \
             2025-12). Set to suit: risk_model gamma, usage_sd 248.5 MTok.\n\
             {middle} doubling_gain 32%, satiation 580.5 MTok, labor_elasticity 0.6; the \
             proportional regime; that satiation lies above today's usage.\n\
             Caution at calibration: Satiation is an assumption, as usage cannot measure it. Your \
             team's 285 MTok is past the base's 50.0, so it was moved to 580. It largely decides \
             the tokens in the plan: try other values."
        )
    };
    let measured = json!({
        "token_price": 0.5709853761934867, "regime": "proportional", "usage_sd": 248.46617116986562,
        "usage_cv": 0.8716548943940544, "usage_skew": 2.2226178631972617,
        "friction": 0.0006890673094376671, "current_headcount": 40,
        "current_tokens": 285.05108244999997, "risk_model": "gamma",
        "shared_swing": 0.22277666288433795,
    });
    let assumed = notes("Assumed at calibration: salary $15,000,");
    let own = json!({ "name": "Measured", "notes": assumed, "budget": 1_250_000 });
    assert_opens_whole("calibrated.toml", with(measured.clone(), own));
    let given =
        notes("Given at calibration: budget $700,000, salary $16,000.\nAssumed at calibration:");
    let own = json!({ "name": "Our team", "notes": given, "budget": 700_000, "salary": 16_000 });
    assert_opens_whole("calibrated-with-budget.toml", with(measured, own));
}

#[test]
fn drafts_are_recovered_whole_from_each_place_that_they_were_kept() {
    let edits = json!({
        "currency": "£", "budget": 765_432, "overrun_risk": 0.01, "usage_cv": 0.9,
        "min_headcount": 20, "max_headcount": null,
        "risk_model": "gamma", "shared_swing": 0.1, "spend_cap": 12_000,
    });
    let edited = with(baseline(freeze()), edits);
    let own =
        json!({ "name": "Never saved", "notes": "First line\nSecond line", "budget": 654_321 });
    let never_saved = with(edited.clone(), own);
    for (folder, variables) in [
        (".local/state/headspend/drafts", ""),
        ("state/headspend/drafts", "XDG_STATE_HOME=\"$HOME/state\""),
        (&format!("{LIBRARY}/.drafts"), ""),
    ] {
        let (user, file) = (User::new(), format!("{LIBRARY}/freeze.toml"));
        user.write(&file, written("examples/freeze.toml"));
        install(&user, "drafts.json", &format!("{folder}/1797853150825-d7df5d02.json"));
        let mut session = explorer(&user, variables);
        session.wait_for("765,432").wait_for("Never saved");
        // The screen rounds, so the drafts are saved and then read back.
        assert!(session.press("Sq").wait_for_exit().success());
        assert_holds(&user, &file, &edited);
        assert_holds(&user, "Never saved", &never_saved);
    }
}

#[test]
fn settings_still_choose_the_first_scenario_and_the_glyphs() {
    let user = User::new();
    user.write(&format!("{LIBRARY}/paper.toml"), written("examples/paper.toml"));
    user.write(&format!("{LIBRARY}/équipe-a.toml"), written("saved.toml"));
    let has_braille =
        |it: &mut Session| it.screen().contents().contains(|c| ('⠁'..='⣿').contains(&c));
    explorer(&user, "").wait_for("900,000").wait_until("braille", has_braille);

    install(&user, "settings.toml", ".config/headspend/settings.toml");
    let mut session = explorer(&user, "");
    // Its team opens on the decision, and Enter brings the inputs.
    session
        .wait_for("The decision")
        .press("\r1")
        .wait_for("1,234,567")
        .wait_for("Équipe \"A\"")
        .wait_for("▀");
    assert!(!has_braille(&mut session));
}

#[test]
fn teams_written_in_format_2_open_whole() {
    let user = crate::user_with_files();
    let typed = json!({
        "name": "Acme", "budget": 29_500_000.0 / 12.0, "salary": 18_750, "current_headcount": 120,
        "spend_growth": 0.12, "period_start": "2027-01", "risk_model": "gamma", "shared_swing": 0.15,
    });
    assert_holds(&user, "team.toml", &typed);
    let result = user.json("solve team.toml");
    assert_eq!(result["ranges"]["spend_growth"], json!([0.0, 0.17]));
    assert_eq!(result["origins"]["token_price"], "published");

    let measured = json!({ "ai_budget": 100_000.0 / 12.0, "risk_model": "observed" });
    assert_holds(&user, "measured.toml", &measured);
    let year = user.json("forecast measured.toml --set period_start=2025-05");
    let actuals = [0, 7].map(|month| year["months"][month]["actual"].as_f64());
    assert_eq!(actuals, [Some(2609.35), Some(6503.88)]);
}
