//! Makes any text safe to show, and measures it in terminal cells.

use std::io;
use std::path::Path;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// Leaves room for a counter and an extension within the usual 255 bytes.
const MAX_STEM_BYTES: usize = 80;

/// One line that a terminal cannot take for a command: line breaks become spaces, and control
/// and direction-changing characters are spelled out.
pub(crate) fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\n' | '\r' | '\t' | '\u{2028}' | '\u{2029}' => safe.push(' '),
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => safe.extend(c.escape_unicode()),
            c if c.is_control() => safe.push_str(&format!("\\x{:02x}", c as u32)),
            c => safe.push(c),
        }
    }
    safe
}

/// Users' text, made safe and short enough for a message.
pub(crate) fn quoted(text: &str) -> String {
    let start = first_bytes(text, 400);
    format!("\"{}\"", fit(&printable(start), 60))
}

pub(crate) fn printable_path(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

/// An I/O error without its number or a temporary file's path.
pub(crate) fn io_reason(error: &io::Error) -> String {
    let text = printable(&error.to_string());
    text.split(" (os error").next().unwrap_or_default().to_owned()
}

pub(crate) fn width(text: &str) -> usize {
    text.width()
}

/// Cuts `text` to `cells`, with an ellipsis where something was lost.
pub(crate) fn fit(text: &str, cells: usize) -> String {
    if width(text) <= cells {
        return text.to_owned();
    }
    if cells == 0 {
        return String::new();
    }
    format!("{}…", head(text, cells - 1))
}

/// The longest start of `text` that takes at most `cells`.
fn head(text: &str, cells: usize) -> &str {
    let mut used = 0;
    let end = text.grapheme_indices(true).find(|(_, grapheme)| {
        used += width(grapheme);
        used > cells
    });
    &text[..end.map_or(text.len(), |(at, _)| at)]
}

/// The longest start of `text` that takes at most `bytes`, with no character cut in two.
fn first_bytes(text: &str, bytes: usize) -> &str {
    let mut end = bytes.min(text.len());
    while !text.is_char_boundary(end) {
        end -= 1;
    }
    &text[..end]
}

/// The first character, and the rest.
pub(crate) fn split_first(text: &str) -> (&str, &str) {
    text.split_at(text.chars().next().map_or(0, char::len_utf8))
}

pub(crate) fn pad_right(text: &str, cells: usize) -> String {
    format!("{text}{}", " ".repeat(cells.saturating_sub(width(text))))
}

pub(crate) fn pad_left(text: &str, cells: usize) -> String {
    format!("{}{text}", " ".repeat(cells.saturating_sub(width(text))))
}

/// Breaks one paragraph into lines of at most `cells`, between words where it can.
pub(crate) fn wrap(text: &str, cells: usize) -> Vec<String> {
    let mut lines = vec![String::new()];
    for mut word in text.split(' ') {
        if let Some(line) = lines.last_mut().filter(|line| !line.is_empty()) {
            if width(line) + 1 + width(word) <= cells {
                line.push(' ');
                line.push_str(word);
                continue;
            }
        } else {
            lines.pop();
        }
        loop {
            let piece = head(word, cells);
            let piece = if piece.is_empty() { word } else { piece };
            lines.push(piece.to_owned());
            word = &word[piece.len()..];
            if word.is_empty() {
                break;
            }
        }
    }
    lines
}

/// A file name, without its extension, that is safe in any folder and any shell.
pub(crate) fn file_stem(name: &str) -> String {
    let lower = name.to_lowercase();
    let words = lower.split(|c: char| !c.is_alphanumeric());
    let stem = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    match first_bytes(&stem, MAX_STEM_BYTES).trim_end_matches('-') {
        "" => "scenario".to_owned(),
        stem => stem.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(printable("a\x1b[31m\nb\u{9b}\u{202e}"), "a\\x1b[31m b\\x9b\\u{202e}");
    }

    #[test]
    fn wide_characters_are_cut_by_cells() {
        assert_eq!(fit("予算計画案", 6), "予算…");
        assert_eq!(fit("abc", 3), "abc");
        assert_eq!(pad_right("予算", 5), "予算 ");
    }

    #[test]
    fn wrapping_breaks_between_words_and_inside_long_ones() {
        assert_eq!(wrap("one two three", 7), ["one two", "three"]);
        assert_eq!(wrap("a abcdefgh b", 3), ["a", "abc", "def", "gh", "b"]);
    }

    #[test]
    fn any_name_gives_a_safe_file_name() {
        for (name, stem) in [
            ("../../etc/passwd", "etc-passwd"),
            ("..", "scenario"),
            ("Équipe 予算", "équipe-予算"),
            ("-rf \x1b[2J\0", "rf-2j"),
        ] {
            assert_eq!(file_stem(name), stem);
        }
        assert!(file_stem(&"予".repeat(500)).len() <= 80);
    }
}
