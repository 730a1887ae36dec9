//! What-ifs follow their originals, saved or not.

use std::fs;

use super::Explorer;
use crate::scenario::{Key, Scenario};
use crate::testing::assert_close;
use crate::tui::focus::Pane;

fn team() -> Explorer {
    let mut explorer = Explorer::open("paper");
    explorer.press("T120\n225k/yr\n96k\n29.5M/yr\n12\n\n");
    explorer
}

impl Explorer {
    fn named(&self, name: &str) -> &Scenario {
        let workspace = &self.app.state.workspace;
        workspace.get(workspace.named(name).expect(name)).unwrap().scenario.as_ref().unwrap()
    }

    /// Selects a scenario, and turns to its inputs.
    fn go_to(&mut self, name: &str) -> &mut Self {
        self.press(&format!("/{name}\n\x1b"))
    }

    #[track_caller]
    fn holds(&mut self, name: &str, values: &[(Key, f64)]) -> &mut Self {
        for (key, want) in values {
            assert_close(self.named(name).parameters.get(*key).unwrap(), *want, 1e-9);
        }
        self
    }
}

#[test]
fn a_rule_is_applied_afresh_a_typed_value_stays_and_the_rest_follows() {
    let mut explorer = team();
    explorer.press("c↓\nc\n").enter(Key::CurrentTokens, "*1.5").enter(Key::SpendCap, "2000");
    explorer.press("S").shows("Everything is saved");
    let mut explorer = Explorer::at(explorer.home, "our-team");
    explorer.enter(Key::TokenPrice, "1.4").enter(Key::SpendCap, "3000").enter(Key::Hires, "2");
    explorer.holds(
        "Prices halve",
        &[(Key::TokenPrice, 0.7), (Key::SpendCap, 3000.0), (Key::Hires, 2.0)],
    );
    explorer.holds(
        "What if",
        &[(Key::CurrentSpend, 2400.0), (Key::SpendCap, 2000.0), (Key::Hires, 2.0)],
    );
    assert_eq!(explorer.app.state.workspace.unsaved().count(), 1);
    explorer
        .press("uuu")
        .holds("Prices halve", &[(Key::TokenPrice, 0.35), (Key::CurrentSpend, 400.0)]);
}

#[test]
fn an_edit_of_a_what_if_is_one_more_change_and_can_be_dropped() {
    let mut explorer = team();
    explorer.press("c↓\n]").enter(Key::CurrentTokens, "1000").enter(Key::TokenPrice, "0.7");
    // As in any scenario, the new price holds the MTok and moves the bill.
    explorer.holds("Prices halve", &[(Key::CurrentSpend, 2000.0)]).shows("$0.70 ◆");
    explorer.select(Key::Hires).press("lh").go_to("Our team").enter(Key::Hires, "3");
    explorer
        .enter(Key::TokenPrice, "1")
        .holds("Prices halve", &[(Key::Hires, 3.0), (Key::TokenPrice, 0.7)]);
    explorer.go_to("halve").press("\x08").shows("follows the original again");
    explorer.holds("Prices halve", &[(Key::TokenPrice, 1.0), (Key::CurrentSpend, 2000.0)]);
}

#[test]
fn a_what_if_stands_under_its_original_through_a_rename_until_it_is_cut_loose() {
    let mut explorer = team();
    // Saving the what-if alone saves the team that it needs.
    explorer.press("c↓\n]s[rZebra\ns");
    let mut explorer = Explorer::at(explorer.home, "Zebra").sized(140, 40);
    let screen = explorer.press("\x1b").screen();
    let mut rows = screen.lines().skip_while(|row| !row.contains("> Zebra"));
    assert!(rows.nth(1).unwrap().contains("└Prices halve"), "{screen}");
    explorer.press("]X").shows("no longer follows Zebra").press("s[").enter(Key::TokenPrice, "9");
    explorer.holds("Prices halve", &[(Key::TokenPrice, 0.35)]);
    assert!(!explorer.file("prices-halve.toml").contains("what_if"));
}

#[test]
fn without_its_original_it_keeps_its_last_figures_and_says_so() {
    let mut explorer = team().sized(140, 40);
    explorer.press("c↓\nS").enter(Key::TokenPrice, "3").press("sDy").go_to("halve").settle();
    explorer.shows("Our team, is gone").holds("Prices halve", &[(Key::TokenPrice, 1.5)]);
    explorer.press("u").go_to("halve").settle().lacks("is gone");
    fs::write(explorer.path("our-team.toml"), "=").unwrap();
    let mut explorer = Explorer::at(explorer.home, "prices-halve").sized(140, 40);
    explorer
        .settle()
        .shows("Our team, does not read")
        .holds("Prices halve", &[(Key::TokenPrice, 1.5)]);
}

#[test]
fn compare_takes_the_whole_width_when_it_needs_it_and_enter_gives_the_inputs_back() {
    let mut explorer = Explorer::open("paper volatile proportional");
    explorer.settle().lacks("Inputs").lacks("2 of 3").shows("B Volatile").shows("C Proportional");
    explorer.press("\n").shows("> Monthly budget");
    assert_eq!(explorer.press("l").parameters().budget, 910e3);
    explorer.press("4").lacks("Inputs").press("1");
    assert_eq!(explorer.app.state.focus, Pane::Parameters);
    Explorer::open("paper volatile").shows("Inputs");
}

#[test]
fn undo_takes_a_what_if_away_in_one_step() {
    let mut explorer = team();
    explorer.press("c↓\nc↓↓\nu").settle().shows("Prices halve");
    assert_eq!(explorer.app.state.workspace.named("Usage triples"), None);
}
