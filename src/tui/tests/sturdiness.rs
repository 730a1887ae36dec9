//! No size, key or name may break the screen.

use fastrand::Rng;

use super::Explorer;
use crate::report::Glyphs;
use crate::scenario::Key;
use crate::tui::input::Input;
use crate::tui::keys::BINDINGS;
use crate::tui::views::ViewId;

const HOSTILE: (&str, &str) = (
    "hostile.toml",
    "name = \"予算\\u001b[2J\\u202e=1+1|x 👩‍👩‍👧 e\\u0301\\n\"\nnotes = \"\\u0007\\t予\"\ncurrency = \"\\u001b円\"\n\
     budget = 1e15\nsalary = 0.01\ntoken_price = 1e-9\ncurrent_headcount = 3\ncurrent_tokens = 1e9",
);

#[track_caller]
fn check(explorer: &mut Explorer) {
    let screen = explorer.screen();
    assert!(!screen.trim().is_empty());
    assert!(
        !screen.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202e}'),
        "{screen}"
    );
    assert!(!screen.contains("NaN") && !screen.contains("$inf"), "{screen}");
    assert!(explorer.app.state.glyphs != Glyphs::Ascii || screen.is_ascii(), "{screen}");
}

#[test]
fn every_view_and_dialog_survives_every_size() {
    let states = "0 0v 0vv T T9\n9k\n9 M 8 8\tl 8m 8v 1 2\t 3 3tj\t 4 c c↓\nc↓↓\n c↓\n] c↓\nz 5\t 6\t 7 z \t\t \n ? w g5 i e N / lq D";
    for (at, keys) in states.split(' ').enumerate() {
        let mut explorer =
            Explorer::with_files(&[HOSTILE], ["paper", "hostile", "typical"][at % 3]);
        explorer.press(keys).settle();
        let across = (1..=210).map(|columns| (columns, [8, 13, 24, 40][usize::from(columns) % 4]));
        let down = (1..=52).flat_map(|rows| [1, 30, 70, 176].map(|columns| (columns, rows)));
        for (columns, rows) in across.chain(down) {
            explorer = explorer.sized(columns, rows);
            check(&mut explorer);
        }
    }
}

#[test]
fn seeded_random_keys_break_nothing() {
    // Export and import would reach files outside the test's own folder.
    let bound = BINDINGS.iter().flat_map(|binding| binding.keys).map(|(input, _)| input);
    let views: Vec<Input> = ViewId::ALL.iter().map(|view| Input::Char(view.key())).collect();
    let keys: Vec<&Input> =
        bound.chain(&views).filter(|input| !matches!(input, Input::Char('e' | 'i'))).collect();
    let values = [
        "0", "1", "1e-300", "1e300", "*1000", "-99%", "none", "50", "1..2", "$900", "9M/yr",
        "1%..90%", "予", "gamma",
    ];
    let seeds = std::env::var("HEADSPEND_TEST_SEEDS").map_or(24, |count| count.parse().unwrap());
    for seed in 0..seeds {
        let mut random = Rng::with_seed(seed);
        let first = ["paper", "hostile", "freeze", "agents", "typical"][seed as usize % 5];
        let mut explorer = Explorer::with_files(&[HOSTILE, ("broken.toml", "=")], first);
        for _ in 0..400 {
            match random.u8(..40) {
                0 => explorer = explorer.sized(random.u16(1..220), random.u16(1..60)),
                1..4 => {
                    let key = random.choice(Key::on_screen().collect::<Vec<_>>()).unwrap();
                    let value = Input::Paste(random.choice(values).unwrap().to_owned());
                    explorer.press("\x1b\x1b\x1b").select(key).send(&value).press("\n");
                }
                4 => _ = explorer.send(&Input::Paste(random.choice(values).unwrap().to_owned())),
                5 if random.u8(..8) == 0 => _ = explorer.settle(),
                _ => _ = explorer.send(random.choice(&keys).unwrap()),
            }
            check(&mut explorer);
        }
    }
}
