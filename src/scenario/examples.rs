//! The example scenarios, built into the program.

use std::sync::LazyLock;

use super::key::Key;
use super::parse;
use super::record::Scenario;
use crate::model::Origin;

macro_rules! bundled {
    ($($stem:literal),*) => {
        &[$(($stem, include_str!(concat!("../../scenarios/", $stem, ".toml")))),*]
    };
}

/// Each example's file stem and text.
pub(super) const FILES: &[(&str, &str)] = bundled!(
    "paper",
    "proportional",
    "volatile",
    "startup",
    "freeze",
    "agents",
    "capped",
    "typical"
);

static EXAMPLES: LazyLock<Vec<(&str, Scenario)>> = LazyLock::new(|| {
    let read = |&(stem, text): &(&'static str, &str)| {
        let mut example = parse::as_written(text, stem).ok()?.scenario;
        for key in Key::stored() {
            if example.origin(key) == Origin::Typed {
                example.set_origin(key, Origin::Example);
            }
        }
        Some((stem, example))
    };
    FILES.iter().filter_map(read).collect()
});

pub(crate) fn all() -> impl Iterator<Item = &'static Scenario> {
    EXAMPLES.iter().map(|(_, example)| example)
}

/// The example with this stem or name, in any letter case.
pub(crate) fn named(name: &str) -> Option<Scenario> {
    let is_it = |(stem, example): &&(&str, Scenario)| {
        stem.eq_ignore_ascii_case(name) || example.name.eq_ignore_ascii_case(name)
    };
    EXAMPLES.iter().find(is_it).map(|(_, example)| example.clone())
}

/// The one place that holds the typical values.
pub(crate) fn typical() -> Scenario {
    named("typical").unwrap_or_else(|| Scenario::blank("Typical team"))
}
