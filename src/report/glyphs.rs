//! The characters that a terminal can be trusted to draw.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use super::Line;
use crate::text::width;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Glyphs {
    /// The finest lines
    Braille,
    /// Half blocks, for fonts without braille
    Block,
    /// Plain ASCII, for any terminal
    Ascii,
}

impl Glyphs {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Braille => "braille",
            Self::Block => "block",
            Self::Ascii => "ascii",
        }
    }

    pub(crate) fn next(self) -> Self {
        match self {
            Self::Braille => Self::Block,
            Self::Block => Self::Ascii,
            Self::Ascii => Self::Braille,
        }
    }

    /// The finest glyphs that the locale and the terminal can show.
    pub(crate) fn detect() -> Self {
        Self::allowed_by(|name| std::env::var(name).ok())
    }

    fn allowed_by(variable: impl Fn(&str) -> Option<String>) -> Self {
        let mut locales = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(&variable);
        let locale = locales.find(|locale| !locale.is_empty()).unwrap_or_default();
        let terminal = variable("TERM").unwrap_or_default();
        if !locale.to_lowercase().replace('-', "").contains("utf8") {
            Self::Ascii
        } else if terminal.starts_with("linux") {
            Self::Block
        } else {
            Self::Braille
        }
    }

    /// `text` as it can be drawn.
    pub(crate) fn adapt(self, text: &str) -> String {
        if self == Self::Ascii { ascii(text) } else { text.to_owned() }
    }

    pub(crate) fn adapt_line(self, line: Line) -> Line {
        if self == Self::Ascii { line.mapped(ascii) } else { line }
    }

    /// Adapting changes widths, and cutting adds an ellipsis that needs adapting in its turn.
    pub(crate) fn fit(self, line: Line, cells: usize) -> Line {
        self.adapt_line(self.adapt_line(line).fit(cells))
    }
}

/// `text` in pure ASCII. Drawing characters keep their width; symbols are spelled out.
pub(crate) fn ascii(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            _ if c.is_ascii() => plain.push(c),
            _ => plain.push_str(&stand_in(c).map_or_else(|| unaccented(c), str::to_owned)),
        }
    }
    plain
}

fn stand_in(c: char) -> Option<&'static str> {
    Some(match c {
        '─' | '−' | '–' | '—' => "-",
        '│' => "|",
        '┌' | '┐' | '└' | '┘' | '├' | '┤' | '┬' | '┴' | '┼' => "+",
        '█' => "#",
        '▓' => "=",
        '▒' => "+",
        '░' => ":",
        '·' => ".",
        '…' => "~",
        '●' => "@",
        '◆' => "&",
        '○' => "o",
        '▲' => "^",
        '←' => "<",
        '→' => ">",
        '↑' => "^",
        '↓' => "v",
        '×' => "x",
        '±' => "+/-",
        '√' => "sqrt ",
        '²' => "^2",
        'α' => "alpha",
        'β' => "beta",
        'γ' => "gamma",
        'ε' => "epsilon",
        'λ' => "lambda",
        'σ' => "sigma",
        '€' => "EUR",
        '£' => "GBP",
        '¥' => "JPY",
        '₹' => "INR",
        _ => return None,
    })
}

fn unaccented(c: char) -> String {
    let mut base = None;
    unicode_normalization::char::decompose_compatible(c, |part| base = base.or(Some(part)));
    let cells = width(c.encode_utf8(&mut [0; 4]));
    base.filter(char::is_ascii_graphic).map_or_else(|| "?".repeat(cells), String::from)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_environment_limits_the_glyphs() {
        for (variables, glyphs) in [
            ("LANG=en_US.UTF-8", Glyphs::Braille),
            ("LC_ALL= LANG=C.utf8", Glyphs::Braille),
            ("LC_ALL=C LANG=en_US.UTF-8", Glyphs::Ascii),
            ("LANG=de_DE.ISO-8859-1", Glyphs::Ascii),
            ("TERM=xterm", Glyphs::Ascii),
            ("LANG=C.UTF-8 TERM=linux", Glyphs::Block),
        ] {
            let variable = |name: &str| {
                variables
                    .split(' ')
                    .find_map(|pair| pair.strip_prefix(&format!("{name}=")))
                    .map(str::to_owned)
            };
            assert_eq!(Glyphs::allowed_by(variable), glyphs, "{variables}");
        }
    }

    #[test]
    fn any_text_becomes_ascii() {
        assert_eq!(ascii("Équipe 予 σ €5…"), "Equipe ?? sigma EUR5~");
    }
}
