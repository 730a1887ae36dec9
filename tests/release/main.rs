//! What each release promised: its scripts and programs keep working, and its files open whole.
//!
//! An addition passes these tests. If one fails, mend the program and not the test.

mod api;
mod flags;
mod format_3;
mod outputs;
#[allow(dead_code, reason = "shared with the terminal tests, which use the rest")]
#[path = "../terminal/session.rs"]
mod session;
mod shape;
mod stored;
#[path = "../common/user.rs"]
mod user;

use std::fs;
use std::path::Path;

use user::User;

const EXAMPLES: [&str; 7] =
    ["agents", "capped", "freeze", "paper", "proportional", "startup", "volatile"];

fn fixture(name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    fs::read_to_string(folder.join(name)).expect(name)
}

/// A file that the release wrote.
fn written(name: &str) -> String {
    fixture(&format!("format-1/written/{name}"))
}

/// A user with the files that the frozen command lines name.
fn user_with_files() -> User {
    let user = User::new();
    for name in EXAMPLES {
        user.write(&format!("lib/{name}.toml"), written(&format!("examples/{name}.toml")));
    }
    user.write("lib/broken.toml", "=");
    user.write("full.toml", written("saved.toml"));
    user.write("team.toml", fixture("format-2/written/new.toml"));
    user.write("measured.toml", fixture("format-2/written/calibrated.toml"));
    user.write("company.toml", fixture("format-3/every-part.toml"));
    user.write("refreshed.toml", fixture("format-3/written/refreshed.toml"));
    let sample = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/sample");
    for file in
        ["exports", "january"].into_iter().flat_map(|it| fs::read_dir(sample.join(it)).unwrap())
    {
        let file = file.unwrap();
        user.write(
            &format!("exports/{}", file.file_name().display()),
            fs::read(file.path()).unwrap(),
        );
    }
    user.write("usage.csv", include_str!("../../docs/usage-sample.csv"));
    for name in ["growing.csv", "requests.csv"] {
        user.write(name, fixture(&format!("release-0.1.0/{name}")));
    }
    user
}
