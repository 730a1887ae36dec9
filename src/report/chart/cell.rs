//! One character of a plot: what was drawn in it, and which of that shows.

use super::Fill;
use crate::report::{Glyphs, Tone};

/// The bit of each braille dot, by row from the bottom and then by column.
const BRAILLE_BITS: [[u8; 2]; 4] = [[0x40, 0x80], [0x04, 0x20], [0x02, 0x10], [0x01, 0x08]];
/// The dots of a light fill where only its pattern can set a line apart from it: ⠡
const SPARSE: u8 = 0x21;
/// The dots of a light fill where colour helps: ⢕
const DENSE: u8 = 0x95;

#[derive(Clone, Copy, Default)]
pub(super) struct Dots {
    pub(super) bits: u8,
    pub(super) tone: Tone,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    /// A marker, a letter of a label, or a line's character where there is no braille.
    pub(super) symbol: Option<char>,
    pub(super) line: Dots,
    pub(super) rule: Option<(char, Tone)>,
    solid: Dots,
    light: Dots,
    /// The dots on the outline of a light fill, which its pattern would leave ragged.
    edge: u8,
}

/// The bit of a dot, counted from the bottom left of its cell.
pub(super) fn bit(glyphs: Glyphs, column: usize, row: usize) -> u8 {
    if glyphs == Glyphs::Braille { BRAILLE_BITS[row][column] } else { 1 << row }
}

impl Cell {
    pub(super) fn fill(&mut self, bit: u8, fill: Fill, tone: Tone, is_edge: bool) {
        let (own, other) = match fill {
            Fill::Light => (&mut self.light, &mut self.solid),
            Fill::Solid => (&mut self.solid, &mut self.light),
        };
        *own = Dots { bits: own.bits | bit, tone };
        other.bits &= !bit;
        if is_edge {
            self.edge |= bit;
        }
    }

    /// Whether a label here would hide nothing that matters.
    pub(super) fn is_free(&self) -> bool {
        self.line.bits | self.solid.bits == 0
    }

    pub(super) fn is_blank(&self) -> bool {
        self.is_free() && self.light.bits == 0
    }

    pub(super) fn shown(&self, glyphs: Glyphs, has_colour: bool) -> (char, Tone) {
        let Self { line, solid, light, .. } = *self;
        if let Some(symbol) = self.symbol {
            return (symbol, line.tone);
        }
        if let Some((rule, tone)) = self.rule.filter(|_| self.is_free()) {
            // A thin rule would cut a gap through a fill of dots.
            let on_dots = if rule == '─' { '⠶' } else { '⡇' };
            let is_on_dots = glyphs == Glyphs::Braille && light.bits.count_ones() > 2;
            return (if is_on_dots { on_dots } else { rule }, tone);
        }
        match glyphs {
            _ if self.is_blank() => (' ', Tone::Plain),
            Glyphs::Braille => self.in_braille(has_colour),
            _ if line.bits != 0 => ([' ', '▄', '▀', '█'][usize::from(line.bits)], line.tone),
            Glyphs::Block if solid.bits != 0 => ('▒', solid.tone),
            Glyphs::Ascii if solid.bits != 0 => ('#', solid.tone),
            _ => ('░', light.tone),
        }
    }

    /// A cell has one colour, so on a fill a line is drawn thicker, in place of the pattern.
    fn in_braille(&self, has_colour: bool) -> (char, Tone) {
        let Self { line, solid, light, .. } = *self;
        // A solid fill's own outline is part of it.
        let is_solid = solid.bits != 0 && (line.bits == 0 || line.tone == solid.tone);
        let (bits, tone) = if is_solid {
            (solid.bits | line.bits, solid.tone)
        } else if line.bits != 0 {
            (line.bits | ((light.bits | solid.bits) & below(line.bits)), line.tone)
        } else {
            let pattern = if has_colour { DENSE } else { SPARSE };
            (light.bits & (pattern | self.edge), light.tone)
        };
        let braille = char::from_u32(0x2800 + u32::from(bits)).filter(|_| bits != 0);
        (braille.unwrap_or(' '), tone)
    }
}

/// The dots just below those of `bits`.
fn below(bits: u8) -> u8 {
    let pairs =
        BRAILLE_BITS.windows(2).flat_map(|rows| [0, 1].map(|at| (rows[0][at], rows[1][at])));
    pairs.filter(|(_, upper)| upper & bits != 0).fold(0, |all, (lower, _)| all | lower)
}
