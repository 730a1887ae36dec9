//! From a first start to advice on a real team.

use std::fs;

use super::Explorer;
use crate::model::RiskModel;
use crate::scenario::Key;
use crate::testing::assert_close;
use crate::tui::dialogs::{Flow, Welcome};
use crate::tui::input::Input;

fn welcomed() -> Explorer {
    let mut explorer = Explorer::open("");
    explorer.app.follow(Flow::open(Welcome::default()));
    explorer
}

#[test]
fn the_welcome_leads_to_the_decision_as_the_form_is_filled_in() {
    welcomed().shows("Enter my team").press("\x1b").lacks("Enter my team").shows("41 engineers");
    let mut explorer = welcomed();
    explorer.press("\n120\n225k/yr\n96k").settle().shows("no budget yet");
    explorer
        .press("\n29.5M/yr\n12\n\n")
        .settle()
        .shows("The year does not hold")
        .press("\n")
        .shows("$29.5M/yr")
        .press("s");
    let file = explorer.file("our-team.toml");
    for line in
        ["budget = \"29500000/yr\"", "current_spend = 800", "spend_growth = \"6.5377%..17.7424%\""]
    {
        assert!(file.contains(line), "{file}");
    }
}

#[test]
fn the_form_holds_a_row_that_does_not_read() {
    let mut explorer = Explorer::open("paper");
    explorer
        .press("T120\nlots")
        .lacks("not a number")
        .press("\n")
        .shows("Full cost of one: this is not a number");
    explorer.press("\x15225k\n96k").settle().shows("If it is for a year");
}

#[test]
fn one_remembered_key_changes_money_for_mtok() {
    let mut explorer = Explorer::open("typical");
    explorer
        .press("1")
        .settle()
        .shows("AI spend each")
        .press("M")
        .shows("MTok each")
        .lacks("AI spend each");
    Explorer::at(explorer.home, "typical").press("1").settle().shows("MTok each");
}

#[test]
fn ranges_are_added_edited_and_undone_in_the_advice() {
    let mut explorer = Explorer::open("agents");
    explorer
        .press("m")
        .settle()
        .shows("No verdict")
        .press("a")
        .settle()
        .lacks("No verdict")
        .press("vj\n900..3k\n");
    let [low, high] = explorer.parameters().range(Key::Satiation).unwrap();
    assert_close(low, 900.0 / 0.55, 1e-12);
    assert_close(high, 3000.0 / 0.55, 1e-12);
    explorer.press("uu\x1b").settle().shows("No verdict").lacks("unsaved");
}

#[test]
fn a_typed_cap_brings_a_model_that_uses_it_and_both_undo_together() {
    let mut explorer = Explorer::open("paper");
    explorer.enter(Key::SpendCap, "15k").shows("risk model is now gamma");
    let p = explorer.press("u").parameters();
    assert_eq!((p.spend_cap, p.risk_model), (None, RiskModel::CornishFisher));
}

#[test]
fn a_new_price_says_how_the_bill_moved() {
    Explorer::open("typical").enter(Key::TokenPrice, "/2").shows("$50,000").shows("$25,000");
}

#[test]
fn an_examples_money_is_flagged_in_every_view_once_the_team_is_the_users() {
    let mut explorer = Explorer::open("paper");
    explorer.enter(Key::CurrentHeadcount, "9");
    for view in crate::tui::views::ViewId::ALL {
        explorer.press(&view.key().to_string()).settle().shows("Still an example's");
    }
}

#[test]
fn an_older_library_is_offered_the_typical_example_and_gets_no_file_unasked() {
    let explorer = Explorer::open("paper");
    fs::remove_file(explorer.path("typical.toml")).unwrap();
    let mut explorer = Explorer::at(explorer.home, "");
    explorer.shows("Typical team").press("/typ\nDy");
    assert_eq!(fs::read_dir(explorer.path("")).unwrap().count(), 7);
    Explorer::at(explorer.home, "").sized(140, 50).lacks("Typical team");
}

fn acme() -> Explorer {
    let mut explorer = Explorer::open("paper").sized(140, 40);
    explorer.press("T120\n225k/yr\n96k\n29.5M/yr\n12↓↓2027-01\n\n8").settle();
    explorer
}

#[test]
fn actuals_are_typed_corrected_and_removed_and_the_level_follows() {
    let mut explorer = acme().sized(140, 60);
    let spend = |explorer: &Explorer| explorer.parameters().get(Key::CurrentSpend).unwrap();
    explorer.press("v108k\nv120k\n").settle().shows("Spent so far: $228,000");
    assert_close(spend(&explorer), 1000.0, 1e-12);
    explorer.press("\tlv110k\n").settle().shows("Spent so far: $230,000");
    assert_close(spend(&explorer), 1000.0, 1e-12);
    explorer.press("vnone\n").settle().shows("2027-01 is missing");
}

#[test]
fn compare_shows_what_happens_to_the_real_team() {
    acme()
        .press("c\n")
        .enter(Key::CurrentTokens, "*3")
        .settle()
        .shows("$96k")
        .shows("$288k")
        .shows("Overrun chance");
}

#[test]
fn an_input_that_cannot_move_the_plan_opens_on_the_year() {
    let mut explorer = acme();
    explorer.select(Key::SpendGrowth).press("3").settle().shows("year's overrun chance");
    explorer.press("g2M\n").settle();
    assert!((0.05..0.12).contains(&explorer.parameters().year.spend_growth));
}

#[test]
fn an_import_refreshes_the_users_own_team_and_says_how_the_year_moved() {
    let mut explorer = acme();
    let count = explorer.app.state.workspace.entries.len();
    explorer.press(concat!("i", env!("CARGO_MANIFEST_DIR"), "/docs/usage-sample.csv\n")).settle();
    explorer.press("\n").shows("typical total went from");
    assert_eq!(
        (explorer.app.state.workspace.entries.len(), explorer.parameters().year.actuals.len()),
        (count, 8)
    );
}

#[test]
fn two_what_ifs_start_from_the_same_original_and_stand_side_by_side() {
    let mut explorer = acme().sized(80, 24);
    explorer.press("c↓\nc↓↓\n").settle().shows("B Prices halve").shows("C Usage triples");
    explorer.shows("$96k").shows("$48k").shows("$288k");
    explorer.press("8").settle().shows("> Yearly budget").shows("about $2.61M");
    explorer.press("4").settle().shows("C Usage triples");
}

#[test]
fn only_changes_that_do_something_are_offered() {
    Explorer::open("paper").press("c").shows("Prices halve").lacks("Usage triples");
    let mut explorer = acme();
    let p = explorer.press("c↑↑↑↑\n]").parameters();
    assert_eq!((p.year.spend_growth, p.ranges.spend_growth), (0.0, None));
}

#[test]
fn the_brief_is_about_the_team_and_not_its_last_what_if() {
    let mut explorer = acme();
    explorer.press("c↓↓\ne→").shows("our-team-brief.html");
    explorer.shows("It is about Our team. Beside it: Usage triples.");
}

#[test]
fn amounts_under_one_label_are_for_one_period() {
    let mut explorer = Explorer::open("paper").sized(140, 50);
    explorer.enter(Key::Budget, "12M/yr").press("u").shows("Yearly budget $10.8M/yr to $12M/yr");
    explorer.press("\x12c\n").enter(Key::Budget, "1.1M a month").settle().shows("*$13.2M/yr");
}

#[test]
fn a_budget_for_ai_alone_is_never_confused_with_the_assumed_one() {
    let mut explorer = Explorer::open("paper").sized(140, 40);
    explorer
        .press("T120\n225k/yr\n40k↓↓↓600k/yr\n\n")
        .settle()
        .press("m")
        .settle()
        .shows("more than your AI budget");
    explorer.press("6").settle().shows("the assumed budget");
    explorer.press("c↓\n").settle().shows("Overrun chance").shows("$600k");
}

#[test]
fn a_step_against_the_trend_is_put_down_to_whole_engineers() {
    // The plan goes from 41 engineers at 17.0 MTok to 40 at 18.0, though tokens cost more.
    let mut explorer = Explorer::open("paper");
    explorer.enter(Key::TokenPrice, "310").lacks("only because");
    explorer.enter(Key::TokenPrice, "320").shows("rose only because engineers are whole");
}

#[test]
fn saving_all_comes_back_to_the_team_and_not_its_last_what_if() {
    let mut explorer = acme();
    explorer.press("c↓↓\nS");
    let explorer = Explorer::at(explorer.home, "");
    assert_eq!(explorer.app.state.workspace.scenario().unwrap().name, "Our team");
}

#[test]
fn a_bill_typed_under_a_cap_is_what_was_paid() {
    let mut explorer = Explorer::open("paper");
    explorer.press("T120\n225k/yr\n96k\n↓↓↓↓700\n\n").shows("this bill is $800 of use");
    explorer
        .press("\x1bT120\n225k/yr\n96k\n↓↓↓↓1500\n\n")
        .settle()
        .shows("$800 each a month, under the cap");
    explorer.press("8").settle().press("v2026-11\n180k\n").shows("This bill is $1,500 of use");
    assert!(explorer.parameters().year.actuals.is_empty());
}

#[test]
fn an_import_asks_about_what_its_files_leave_open() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    write(
        "usage.csv",
        "user,month,vendor,cost\na@example.com,2025-01,One,100\na@example.com,2025-02,One,100\n\
         a_gh,2025-02,Two,60\n",
    );
    write("people.csv", "email,login\na@example.com,a_gh\n");
    let root = folder.path().display();
    let mut explorer = Explorer::open("paper").sized(80, 24);
    explorer.press(&format!("i{root}/usage.csv\n")).settle().shows("$160.00");
    explorer.press("\n").shows("Did your use of Two really begin in 2025-02?");
    explorer.press("l\n").settle().press("\n").shows("who is who");
    explorer.press(&format!("{root}/peo\t\n")).settle().shows("Read 1 person");
    explorer.press("\n").shows("What the export cannot say");
    explorer.send(&Input::Esc);
    assert_eq!(explorer.parameters().year.actuals.len(), 2);
}
