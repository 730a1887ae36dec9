//! Dated changes, vendors' terms and actuals, as they are typed in the explorer.

use super::Explorer;
use crate::model::Origin;
use crate::scenario::{Key, changes};

fn undated() -> Explorer {
    let mut explorer = Explorer::open("paper");
    explorer.press("T120\n225k/yr\n96k\n29.5M/yr\n12\n\n");
    explorer
}

fn team() -> Explorer {
    let mut explorer = undated();
    explorer.enter(Key::PeriodStart, "2027-02");
    explorer
}

impl Explorer {
    #[track_caller]
    fn has_changes(&mut self, wanted: &[&str]) -> &mut Self {
        let held: Vec<_> = self.parameters().year.changes.iter().map(changes::text).collect();
        assert_eq!(held, wanted, "{}", self.screen());
        self
    }
}

#[test]
fn twelve_engineers_from_march_take_eight_keys() {
    team().press("+12\nmar\n").has_changes(&["2027-03:engineers=+12"]).press("u").has_changes(&[]);
    undated().press("+12\nmar").shows("month 3").press("\n").has_changes(&["3:engineers=+12"]);
}

#[test]
fn a_months_name_is_the_next_such_month() {
    team().press("+s3\n\n+u-30\nJanuary\tfeb\tLeave\n+m5k\nmay 2026\n").has_changes(&[
        "2027-02:salary=+3%",
        "2028-01..2028-02:use=-30% # Leave",
        "2026-05:money=+5000",
    ]);
}

#[test]
fn a_refused_change_keeps_what_was_typed() {
    let mut explorer = team();
    explorer.press("+1.5\nsoon\t2027-01\tNew team\n").shows("not whole").shows("> Changes by");
    explorer.press("\x152\n\n").shows("Type a month").press("\x15apr\n").shows("ends before");
    explorer.press("\x15\n").has_changes(&["2027-04:engineers=+2 # New team"]);
}

#[test]
fn the_list_edits_and_removes_in_the_order_of_the_months() {
    let mut explorer = team();
    explorer.press("C12\njun\nC+s3\napr\nC↓\n15\n");
    explorer.has_changes(&["2027-06:engineers=+15", "2027-04:salary=+3%"]);
    explorer.press("Cd").has_changes(&["2027-06:engineers=+15"]).press("d").has_changes(&[]);
    explorer.lacks("Dated changes").press("uus");
    let mut explorer = Explorer::at(explorer.home, "our-team");
    explorer.has_changes(&["2027-06:engineers=+15", "2027-04:salary=+3%"]);
}

#[test]
fn a_vendors_terms_are_inputs_like_any_other() {
    let mut explorer = team();
    explorer.press("Fvendor").shows("V adds one").press("\x1b").lacks("Share of use");
    explorer.press("VCopilot\n40\n\n39\n").shows("─ Copilot");
    explorer.press("Fcopilot seats\n").shows("everyone").press("\n50\nl↑l");
    let vendor = &explorer.parameters().year.vendors[0];
    assert_eq!((vendor.share, vendor.seats, vendor.seat_fee), (0.41, Some(51), 39.0));
    explorer.press("u↓\x08");
    let vendor = &explorer.parameters().year.vendors[0];
    assert_eq!((vendor.share, vendor.seats), (0.4, None));
    explorer.press("VClaude\n70\n").shows("110%").press("\x1b+p20\n\n");
    explorer.has_changes(&["2027-02:Copilot.price=+20%"]);
    explorer.press("Fcopilot share\n\nnone\n").has_changes(&[]).lacks("Share of use");
    assert_eq!(explorer.press("u").parameters().year.vendors.len(), 1);
}

#[test]
fn names_and_notes_stay_text() {
    let mut explorer = team();
    explorer.press("VX\n40\n+p20\n\n");
    let mut scenario = explorer.app.state.workspace.scenario().unwrap().clone();
    let (year, odd) = (&mut scenario.parameters.year, "A\x1b[2J\u{202e}\nB".to_owned());
    (year.vendors[0].name, year.changes[0].vendor) = (odd.clone(), Some(odd.clone()));
    year.changes[0].note = odd;
    explorer.app.state.workspace.edit(String::new(), scenario);
    for keys in ["Fshare of use", "\n\n", "\x1bC", "\n"] {
        explorer.press(keys).lacks("\x1b").lacks("\u{202e}");
    }
}

#[test]
fn dated_what_ifs_come_last_and_follow_their_original() {
    let mut explorer = team();
    explorer.press("VCopilot\n40\nc↑\n10\njun\nc↑↑\n20\n\nc↑↑↑\n3\napr\n").has_changes(&[]);
    explorer.press("+m1k\n\n]").has_changes(&["2027-02:money=+1000", "2027-06:engineers=+10"]);
    explorer.press("]").has_changes(&["2027-02:money=+1000", "2027-02:Copilot.price=+20%"]);
    explorer.press("]").has_changes(&["2027-02:money=+1000", "2027-04:salary=+3%"]);
    explorer.press("Fcopilot seat fee\n\n19\n").shows("$19 ◆").press("\x08").lacks("$19");
}

#[test]
fn an_actual_takes_its_engineers_and_says_all_that_came_due() {
    let mut explorer = team();
    explorer.press("VCopilot\n40\n↑\n60\n+12\n\n+s3\n\n8v100k\n");
    explorer.shows("120 to 132").shows("66").shows("$231.8k/yr.");
    explorer.press("v110k\tmany\n").shows("whole number").press("\x15130\n");
    let counts = explorer.parameters().year.actuals.values().map(|it| it.engineers);
    assert_eq!(counts.collect::<Vec<_>>(), [Some(132), Some(130)]);
}

#[test]
fn a_measured_share_is_marked_until_it_is_typed() {
    let mut explorer = team();
    let mut scenario =
        explorer.press("VCopilot\n40\n").app.state.workspace.scenario().unwrap().clone();
    scenario.parameters.year.vendors[0].share_origin = Origin::Measured;
    explorer.app.state.workspace.edit(String::new(), scenario);
    explorer.press("↑↑").shows("40% m").press("\n45\n").shows("45%").lacks("45% m");
}

#[test]
fn a_what_if_keeps_its_own_vendors_and_removals() {
    let mut explorer = team();
    explorer.press("VCopilot\n40\n\n39\n+p20\n\n+12\n\nc\nC↓d\x1b");
    explorer.press("Fcopilot share\n\nnone\nVClaude\n80\n\n20\nS");
    let mut explorer = Explorer::at(explorer.home, "our-team");
    explorer.press("+s3\n\nFcopilot seat fee\n\n45\n]").has_changes(&["2027-02:salary=+3%"]);
    let vendors = explorer.parameters().year.vendors.iter().map(|it| (&it.name[..], it.seat_fee));
    assert_eq!(vendors.collect::<Vec<_>>(), [("Claude", 20.0)]);
}
