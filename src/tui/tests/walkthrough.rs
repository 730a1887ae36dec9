//! The manual's walk-through, key by key. Each sentence that it quotes must be on the screen.

use super::Explorer;

#[test]
fn the_walk_through_says_what_the_screen_does() {
    let manual = include_str!("../../../docs/walkthrough.md");
    let mut quotes = manual.lines().filter_map(|line| line.strip_prefix("> "));
    let export = concat!("i", env!("CARGO_MANIFEST_DIR"), "/docs/spend-sample.csv\n");
    let mut explorer = Explorer::open("paper").sized(300, 60);
    for keys in [export, "\n\n200k/yr\n24.6M/yr\n\n2027-01\n", "s", "8", "", "c↓\nc↓↓\n"] {
        explorer.press(keys).settle().shows(quotes.next().unwrap());
    }
    assert_eq!(quotes.next(), None);
    explorer.press("e←").shows("our-team-one-page.html");
}
