//! The manual's walk-through, key by key. Each sentence that it quotes must be on a small screen.

use std::fs;
use std::path::Path;

use super::Explorer;

fn copy_sample(name: &str, to: &Path) {
    let sample = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/sample").join(name);
    for file in fs::read_dir(sample).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), to.join(file.file_name())).unwrap();
    }
}

#[test]
fn the_walk_through_says_what_the_screen_does() {
    let manual = include_str!("../../../docs/walkthrough.md");
    let mut quotes = manual.lines().filter_map(|line| line.strip_prefix("> "));
    let mut step = |explorer: &mut Explorer, keys: &str| {
        explorer.press(keys).settle().says(&[quotes.next().unwrap().trim_start_matches("- ")]);
    };
    let exports = tempfile::tempdir().unwrap();
    copy_sample("exports", exports.path());
    let mut explorer = Explorer::open("paper");
    let import = format!("i{}\n", exports.path().display());
    let answers = "\n\n225k/yr\n30M/yr\n\n2026-01\n+6\njun\ns";
    for keys in [&import, answers, "", "", "", "+5\nmar\n", "", "uc↑↑\n20\njun\nS"] {
        step(&mut explorer, keys);
    }

    let mut explorer = Explorer::at(explorer.home, "our-team");
    explorer.press("4").settle().shows("B Claude");
    explorer.press("U").settle().shows("Nothing new").press("\n");
    copy_sample("january", exports.path());
    for keys in ["0U", ""] {
        step(&mut explorer, keys);
    }
    assert_eq!(quotes.next(), None);
    explorer.press("\ne").shows("our-team-one-page.html");
}
