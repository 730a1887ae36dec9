//! Finding a key by its name, however that is spelled.

use std::fmt;
use std::str::FromStr;

use super::key::Key;
use crate::text::{canonical, fit, printable};

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A name that is no parameter's.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("unknown key \"{}\"; did you mean \"{nearest}\"?", fit(&printable(.name), 60))]
pub struct UnknownKey {
    name: String,
    nearest: &'static str,
}

impl UnknownKey {
    /// `others` are the further names allowed where this one stood.
    pub(super) fn among(name: &str, others: &[&'static str]) -> Self {
        let wanted = fit(&canonical(name), 60);
        let likeness = |known: &str| {
            let has_word = wanted.len() > 1 && known.split('_').any(|word| word == wanted);
            strsim::jaro_winkler(&wanted, known) + f64::from(u8::from(has_word))
        };
        let known = Key::all().map(Key::name).chain(others.iter().copied());
        let nearest = known.reduce(|a, b| if likeness(b) > likeness(a) { b } else { a });
        Self { name: name.to_owned(), nearest: nearest.unwrap_or_default() }
    }
}

impl FromStr for Key {
    type Err = UnknownKey;

    fn from_str(name: &str) -> Result<Self, UnknownKey> {
        let wanted = canonical(name);
        Self::all().find(|key| key.name() == wanted).ok_or_else(|| UnknownKey::among(name, &[]))
    }
}
