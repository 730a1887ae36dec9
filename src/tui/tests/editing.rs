use super::Explorer;
use crate::scenario::Key;
use crate::tui::input::Input;

#[test]
fn it_opens_on_the_papers_plan_with_the_budget_selected() {
    let mut explorer = Explorer::open("");
    explorer.shows("> Monthly budget").shows("41 engineers").shows("17.8 MTok");
    explorer.shows("not an allowance").shows("a month");
}

#[test]
fn arrows_take_round_steps_and_each_can_be_undone_and_redone() {
    let mut explorer = Explorer::open("paper");
    assert_eq!(explorer.press("→→").parameters().budget, 920e3);
    assert_eq!(explorer.press("H").parameters().budget, 820e3);
    assert_eq!(explorer.press("uu").parameters().budget, 910e3);
    assert_eq!(explorer.press("\x12").parameters().budget, 920e3);
    explorer.shows("unsaved").press("uu").lacks("unsaved").press("u").shows("Nothing to undo");
}

#[test]
fn typed_values_replace_or_change_the_old_one() {
    let mut explorer = Explorer::open("paper");
    assert_eq!(explorer.enter(Key::Budget, "1.2M").parameters().budget, 1.2e6);
    assert_eq!(explorer.enter(Key::Budget, "+10%").parameters().budget, 1.32e6);
    assert_eq!(explorer.enter(Key::TokenPrice, "*2").parameters().token_price, 600.0);
    assert_eq!(explorer.enter(Key::OverrunRisk, "2").parameters().overrun_risk, 0.02);
    assert_eq!(explorer.press("\n9\x1b").parameters().overrun_risk, 0.02);
}

#[test]
fn a_value_out_of_range_is_refused_in_place_and_can_be_mended() {
    let mut explorer = Explorer::open("paper");
    explorer.enter(Key::OverrunRisk, "80").shows("[80").shows("50%");
    assert_eq!(explorer.parameters().overrun_risk, 0.05);
    assert_eq!(explorer.press("\x08\n").parameters().overrun_risk, 0.08);
}

#[test]
fn with_no_plan_it_names_the_budget_that_has_one() {
    // One salary, a buffer of 1.645 · $6,000, and a skew tax of $3,411.
    Explorer::open("paper").enter(Key::Budget, "20k").shows("No plan").shows("$28,28");
}

#[test]
fn pasted_text_is_a_value_and_never_commands() {
    let mut explorer = Explorer::open("paper");
    explorer.send(&Input::Paste("$1,500,000\n".into())).press("\n");
    assert_eq!(explorer.parameters().budget, 1.5e6);
    explorer.press("\t").send(&Input::Paste("Dyqd".into())).lacks("Deleted");
    assert!(explorer.path("paper.toml").exists() && explorer.app.state.requests.is_empty());
}

#[test]
fn the_filter_narrows_the_list_and_escape_lifts_it() {
    let mut explorer = Explorer::open("paper").sized(140, 40);
    explorer.press("/VOLA\n").lacks("Paper baseline");
    assert_eq!(
        explorer.parameters().usage_sd,
        crate::scenario::examples::named("volatile").unwrap().parameters.usage_sd
    );
    explorer.press("\x1b\x1b\x1b").shows("Paper baseline");
    assert!(explorer.app.state.requests.is_empty(), "Esc never quits");
}

#[test]
fn internals_are_folded_and_a_handle_shares_its_inputs_row() {
    let mut explorer = Explorer::open("paper").sized(140, 50);
    explorer.lacks("Shared swing").press("jj").shows("> Engineers now");
    explorer.press("I").shows("Shared swing").lacks("Friction").press("I").lacks("Shared swing");
    explorer
        .press("Ffric\n")
        .shows("> Friction")
        .lacks("  Satiation  ")
        .press("k")
        .shows("  Satiation  ");
    explorer.press("Fzzz").shows("No input has that").press("\x1b").shows("> Doubling gain");
}

#[test]
fn a_seventh_line_of_a_sweep_is_not_dropped_in_silence() {
    let mut explorer = Explorer::open("paper").sized(140, 50);
    explorer.press("[[[[ ] ] ] ] ] ] 3").settle().shows("1 left out");
}
