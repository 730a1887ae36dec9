//! Reads the words in a column's name.

use super::layout::is_named;
use crate::usage::cells::number::is_currency_code;
use crate::usage::options::TokenUnit;

/// The columns whose names are among the `a|b` alternatives of `pattern`.
pub(super) fn columns_named(names: &[String], pattern: &str) -> Vec<usize> {
    let matches = |&column: &usize| is_named(&names[column], pattern);
    (0..names.len()).filter(matches).collect()
}

/// The lower-case words of a header, `camelCase` included.
pub(crate) fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for c in name.chars() {
        if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(c);
    }
    let lower = spaced.to_lowercase();
    let words = lower.split(|c: char| !c.is_alphanumeric());
    words.filter(|w| !w.is_empty()).map(str::to_owned).collect()
}

/// A header without its units and padding words: `Total tokens (millions)` is `tokens`.
pub(super) fn base_name(name: &str) -> String {
    const PADDING: &str = "total|sum|of|in|used|monthly|ai|utc|cents|dollars|estimated";
    let words = words(name);
    let is_unit = |word: &str| TokenUnit::multiple(word).is_some();
    let kept =
        |word: &&String| !is_unit(word) && !is_currency_code(word) && !is_named(word, PADDING);
    let base: String = words.iter().filter(kept).map(String::as_str).collect();
    let counts_tokens = words.iter().any(|w| is_unit(w) && w.contains("tok"));
    match base.as_str() {
        "" | "usage" if counts_tokens => "tokens".to_owned(),
        // Dropping the unit would turn a price per MTok or a cost in thousands into a cost.
        _ if !base.contains("token") && words.iter().any(|w| is_unit(w)) => words.concat(),
        "totaltokens" => "tokens".to_owned(),
        "totalcost" | "costusd" => "cost".to_owned(),
        _ => base,
    }
}

/// Whether one of the name's words is among the `a|b` alternatives.
pub(super) fn has_word(name: &str, wanted: &str) -> bool {
    words(name).iter().any(|word| is_named(word, wanted))
}
