//! Files that another program changes while the explorer is open.

use std::fs;

use super::Explorer;

fn rewrite(explorer: &Explorer, file: &str, from: &str, to: &str) {
    let text = explorer.file(file);
    assert!(text.contains(from), "{text}");
    fs::write(explorer.path(file), text.replacen(from, to, 1)).unwrap();
}

#[test]
fn a_changed_file_is_read_again_at_the_next_key_and_no_sooner() {
    let mut explorer = Explorer::open("paper");
    explorer.press("ls");
    rewrite(&explorer, "paper.toml", "910000", "700000");
    explorer.shows("$910,000").press("j").shows("$700,000").shows("Read again").lacks("unsaved");
    // Undo must not bring back what the other program replaced.
    explorer.press("u").shows("Nothing to undo").lacks("Read again");
    rewrite(&explorer, "paper.toml", "700000", "800000");
    assert_eq!(explorer.press("kl").parameters().budget, 810e3);
}

#[test]
fn unsaved_edits_and_the_last_good_version_stay_and_the_user_is_told_once() {
    let mut explorer = Explorer::open("paper");
    rewrite(explorer.press("l"), "paper.toml", "900_000", "700_000");
    explorer.press("j").shows("you have unsaved edits").shows("$910,000");
    explorer.press("j").lacks("you have unsaved edits").press("R").shows("$700,000");
    rewrite(&explorer, "paper.toml", "700_000", "= =");
    explorer.press("j").shows("no longer reads").shows("$700,000");
    rewrite(&explorer, "paper.toml", "= = =", "= 600_000");
    explorer.press("j").shows("$600,000");
}

#[test]
fn a_scenario_in_compare_is_read_again_though_it_is_not_selected() {
    let mut explorer = Explorer::open("paper volatile");
    rewrite(&explorer, "volatile.toml", "900_000", "765_000");
    explorer.press("j").shows("Read again after a change on disk: Volatile usage.");
}
