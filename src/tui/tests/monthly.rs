//! The monthly routine: a refresh, an odd month, the baseline and the next period.

use std::fs;

use super::Explorer;
use crate::calendar::YearMonth;
use crate::model::Year;
use crate::scenario::Key;

const STEADY: [u32; 5] = [1000; 5];

impl Explorer {
    /// Writes an export with a month for each of these costs, from January 2025.
    fn export(&mut self, costs: &[u32]) -> &mut Self {
        let mut text = "user,month,cost,team\n".to_owned();
        for (month, cost) in (1..).zip(costs) {
            for (user, times) in [("ana", 1), ("bo", 2), ("cy", 3)] {
                text += &format!("{user},2025-{month:02},{},Core team\n", cost * times);
            }
            text += &format!("di,2025-{month:02},77,Sales\n");
        }
        fs::write(self.home.path().join("my usage.csv"), text).unwrap();
        self
    }

    fn next_month(&mut self, cost: u32) -> &mut Self {
        self.export(&[&STEADY[..], &[cost]].concat()).press("U").settle()
    }

    fn the_year(&self) -> &Year {
        &self.parameters().year
    }

    fn june(&self) -> Option<f64> {
        self.the_year().bill(YearMonth::new(2025, 6))
    }
}

/// Saved, with five steady months, and a flag that a refresh must remember.
fn imported() -> Explorer {
    let mut explorer = Explorer::open("typical");
    let path = explorer.home.path().join("my usage.csv");
    explorer.export(&STEADY).press(&format!("i{}↓↓--where 'team=Core team'\n", path.display()));
    explorer.settle().press("\n\x1b").enter(Key::PeriodStart, "2025-01").press("s8").settle();
    explorer
}

#[test]
fn one_key_refreshes_and_saves_and_a_second_press_changes_nothing() {
    let mut explorer = imported();
    explorer.shows("U refresh").lacks("o odd month").lacks("P next");
    explorer
        .press("1")
        .next_month(1050)
        .shows("Refreshed and saved")
        .press("\n")
        .shows("AI will cost");
    assert_eq!(explorer.june(), Some(6300.0));
    let saved = explorer.file("our-team.toml");
    assert!(saved.contains("6300"), "{saved}");
    explorer.press("U").settle().shows("Nothing new").press("u").shows("Undone: the refresh");
    assert_eq!((explorer.june(), explorer.file("our-team.toml")), (None, saved));
}

#[test]
fn a_refresh_can_be_stopped_and_never_saves_other_edits() {
    let mut explorer = imported();
    let saved = explorer.file("our-team.toml");
    explorer.export(&[1000; 6]).press("U").shows("Refreshing").press("\x1b").settle();
    assert_eq!(explorer.june(), None);
    explorer.enter(Key::AiBudget, "9k").next_month(1000).shows("s saves it");
    assert_eq!((explorer.june(), explorer.file("our-team.toml")), (Some(6000.0), saved));
}

#[test]
fn a_refresh_that_cannot_start_says_why() {
    Explorer::open("paper").press("U").shows("remembers no one folder").shows("File or folder");
    let mut explorer = imported();
    fs::remove_file(explorer.home.path().join("my usage.csv")).unwrap();
    explorer.press("U").shows("no longer at").shows("'--where=team=Core team'");
    explorer.press("\x1bc\n").settle().press("U").shows("follows Our team");
}

#[test]
fn one_key_answers_an_odd_month_at_the_refresh_or_later() {
    let mut explorer = imported();
    explorer.next_month(4000).shows("above the trend").lacks("cut short").press("l").settle();
    assert!(
        explorer.the_year().unanswered().is_none()
            && explorer.the_year().changes[0].until.is_none()
    );
    explorer.press("uU").settle().press("n\n").settle().shows("o odd month");
    explorer.press("oo").shows("a one-off").settle().lacks("o odd month");
    assert!(explorer.the_year().changes[0].until.is_some());
    assert!(explorer.press("u").the_year().unanswered().is_some());
}

#[test]
fn a_month_cut_short_is_left_out_at_the_refresh_or_later() {
    let mut explorer = imported();
    assert_eq!(explorer.next_month(100).press("c").settle().june(), None);
    assert_eq!(explorer.press("U").settle().press("n").june(), Some(600.0));
    assert_eq!(explorer.press("oc").settle().june(), None);
    assert!(explorer.the_year().changes.is_empty());
}

#[test]
fn the_import_form_and_a_typed_actual_ask_about_an_odd_month() {
    let mut explorer = imported();
    explorer.press("v600\n").shows("below the trend").lacks("cut short").press("\x1bu");
    explorer.export(&[1000, 1000, 1000, 1000, 1000, 4000]).press("i\n").settle();
    explorer.press("\n").shows("An odd month").press("o").settle().press("\n\x1b");
    assert!(explorer.june() == Some(24000.0) && explorer.the_year().unanswered().is_none());
}

#[test]
fn one_key_takes_a_baseline_and_one_starts_the_next_period() {
    let mut explorer = imported();
    let first = explorer.next_month(1100).press("\n").settle().the_year().baseline.clone();
    explorer.press("P").shows("has not ended").press("p").shows("The baseline is now");
    assert_ne!(explorer.the_year().baseline, first);
    assert_eq!(explorer.press("u").the_year().baseline, first);
    explorer.export(&[1100; 12]).press("U").settle().press("\n").settle().shows("P next period");
    let year = explorer.press("P").settle().lacks("P next period").the_year();
    assert_eq!((year.period_start, year.actuals.len()), (Some(YearMonth::new(2026, 1)), 12));
}
