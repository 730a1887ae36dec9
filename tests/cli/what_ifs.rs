//! Saved what-ifs follow their originals in the commands too.

use std::fs;

use serde_json::json;

use crate::{User, assert_near};

const TEAM: &str = include_str!("../fixtures/format-3/written/our-team.toml");
const HALF: &str = include_str!("../fixtures/format-3/written/prices-halve.toml");

fn library(team: &str, what_if: &str) -> User {
    let user = User::new();
    user.write("lib/our-team.toml", team);
    user.write("lib/prices-halve.toml", what_if);
    user
}

fn solved(user: &User) -> serde_json::Value {
    user.json("solve prices-halve --dir lib")
}

fn dearer_team() -> String {
    TEAM.replace("token_price = 0.7\n", "token_price = 3\n")
        .replace("225000/yr\"\n", "240000/yr\"\n")
}

#[test]
fn it_follows_an_original_that_is_edited_and_renamed_either_way() {
    let user = library(&dearer_team().replace("Our team", "Platform"), HALF);
    let check = || {
        let inputs = &solved(&user)["inputs"];
        assert_eq!((&inputs["token_price"], &inputs["salary"]), (&json!(1.5), &json!(20_000.0)));
    };
    check();
    fs::remove_file(user.path("lib/our-team.toml")).unwrap();
    user.write("lib/moved.toml", dearer_team());
    check();
    assert_eq!(fs::read_to_string(user.path("lib/prices-halve.toml")).unwrap(), HALF);
}

#[test]
fn a_figure_edited_in_its_own_file_becomes_one_of_its_changes() {
    let edited = HALF.replace("current_headcount = 120", "current_headcount = 150\nhires = 2");
    let edited = edited.replace("doubling_gain = \"1%..25%\"", "doubling_gain = \"5%..15%\"");
    let team = dearer_team().replace("current_headcount = 120", "current_headcount = 90");
    let result = solved(&library(&team, &edited));
    let inputs = &result["inputs"];
    for (key, want) in
        [("current_headcount", 150.0), ("hires", 2.0), ("token_price", 1.5), ("salary", 20e3)]
    {
        assert_near(&inputs[key], want, 1e-9);
    }
    assert_eq!(result["ranges"]["doubling_gain"], json!([0.05, 0.15]));
    let typed = HALF.replace("token_price = 0.35\n", "token_price = 0.2\n");
    assert_eq!(solved(&library(&team, &typed))["inputs"]["token_price"], 0.2);
}

#[test]
fn without_its_original_it_has_its_last_figures_and_a_warning() {
    let user = library("budget = [", HALF);
    for _ in 0..2 {
        let result = solved(&user);
        assert_eq!(
            (&result["inputs"]["token_price"], &result["warnings"][0]["code"]),
            (&json!(0.35), &json!("lost-original"))
        );
        assert!(user.text("forecast prices-halve --dir lib").contains("last figures"));
        let _ = fs::remove_file(user.path("lib/our-team.toml"));
    }
}

#[test]
fn a_loop_or_a_change_that_does_not_read_is_a_clear_error() {
    let looped = TEAM.replace("[ranges]", "[what_if]\nof = \"Prices halve\"\n[ranges]");
    let words = ["loop", "Prices halve follows Our team follows Prices halve"];
    library(&looped, HALF).fails("solve prices-halve --dir lib", 2, &words);
    let misspelt = HALF.replace("token_price=/2", "tokn_price=/2");
    library(TEAM, &misspelt).fails("solve prices-halve --dir lib", 2, &["line", "token_price"]);
}
