//! What every screen looks like. `INSTA_UPDATE=always cargo test` redraws them, for review.

use insta::assert_snapshot;

use super::Explorer;
use crate::scenario::Key;
use crate::tui::views::ViewId;

#[test]
fn every_view_on_a_small_and_a_large_terminal() {
    for (columns, rows) in [(80, 24), (140, 40)] {
        for view in ViewId::ALL {
            let name = view.name();
            let scenarios = match view {
                ViewId::Compare => "paper volatile proportional",
                ViewId::Advice | ViewId::Year => "typical",
                _ => "paper",
            };
            let mut explorer = Explorer::open(scenarios).sized(columns, rows);
            let screen = explorer.press(&view.key().to_string()).settle().screen();
            assert_snapshot!(format!("{}-{columns}", name.to_lowercase()), screen);
        }
    }
}

#[test]
fn other_sizes_and_states() {
    for (name, scenario, (columns, rows), keys) in [
        ("wide", "freeze", (200, 50), ""),
        ("narrow", "paper", (50, 16), ""),
        ("blocks", "paper", (80, 24), "b\t"),
        ("ascii", "paper", (80, 24), "bb\t"),
        ("edited", "paper", (80, 24), "lllll"),
        ("no-plan", "paper", (80, 24), "\n20k\n"),
        ("regimes", "paper", (80, 24), "Fusage_sd\n3o\tlll"),
        ("two-way", "paper", (80, 24), "3tFprice\n\tl"),
        ("find", "typical", (80, 24), "Fswi"),
        ("unfolded", "typical", (80, 24), "I"),
        ("what-if", "typical", (80, 24), "c"),
        ("export", "typical", (80, 24), "el"),
        ("team-risk", "typical", (80, 24), "6"),
        ("team-output", "typical", (80, 24), "2"),
        ("caps", "capped", (140, 44), "6"),
        ("help", "paper", (80, 24), "?"),
        ("goal-seek", "paper", (80, 24), "g50"),
        ("import", "paper", (80, 24), "i"),
        ("team", "paper", (80, 24), "T120\n225k/yr\n96k\n29.5M/yr"),
        ("year", "paper", (80, 24), "T120\n225k/yr\n96k\n29.5M/yr\n12\n\n8"),
        ("actual", "typical", (80, 24), "8v"),
        ("guesses", "typical", (80, 24), "vj"),
        ("in-money", "typical", (80, 24), "1"),
        ("quit", "paper", (80, 24), "lq"),
    ] {
        let mut explorer = Explorer::open(scenario).sized(columns, rows);
        assert_snapshot!(name, explorer.settle().press(keys).settle().screen());
    }
}

#[test]
fn every_parameter_explains_itself_whole_at_80_columns() {
    let mut explorer = Explorer::open("paper");
    for key in Key::on_screen() {
        explorer.select(key).shows(key.spec().help).shows(&format!(" {key}"));
        let detail = key.idle_reason(explorer.parameters()).unwrap_or(key.spec().hint);
        explorer.shows(detail).shows(key.label());
    }
}
