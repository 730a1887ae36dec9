//! Turns tones and lines into ratatui's styles and text.

use ratatui::style::{Color, Modifier, Style};
use ratatui::text::{self, Span};
use ratatui::widgets::Paragraph;

use super::{Glyphs, Line, Tone};

/// Of the sixteen named colours, the ones that read on both light and dark backgrounds. GNU screen
/// garbles any others.
const SERIES: [Color; 5] =
    [Color::LightBlue, Color::Magenta, Color::Green, Color::Red, Color::Cyan];

#[derive(Clone, Copy)]
pub(crate) struct Theme {
    pub(crate) glyphs: Glyphs,
    pub(crate) has_colour: bool,
}

impl Theme {
    /// A whole style, which owes nothing to whatever it is drawn over.
    pub(crate) fn style(self, tone: Tone) -> Style {
        let (colour, modifier) = match tone {
            Tone::Plain => (None, Modifier::empty()),
            Tone::Strong => (None, Modifier::BOLD),
            Tone::Dim => (None, Modifier::DIM),
            Tone::Selected => (None, Modifier::REVERSED),
            Tone::Accent => (Some(Color::LightBlue), Modifier::BOLD),
            Tone::Good => (Some(Color::Green), Modifier::empty()),
            Tone::Bad => (Some(Color::Red), Modifier::BOLD),
            Tone::Faint(at) => (Some(SERIES[at % SERIES.len()]), Modifier::DIM),
            Tone::Series(at) | Tone::Bar(at) => {
                (Some(SERIES[at % SERIES.len()]), Modifier::empty())
            }
        };
        Style::reset()
            .fg(colour.filter(|_| self.has_colour).unwrap_or(Color::Reset))
            .add_modifier(modifier)
    }

    /// The line in the glyphs that can be drawn, cut to `cells`.
    pub(crate) fn line(self, line: Line, cells: usize) -> text::Line<'static> {
        let spans = self.glyphs.fit(line, cells).spans.into_iter();
        let has_solid_bars = self.has_colour && self.glyphs != Glyphs::Ascii;
        let span = |(text, tone): (String, Tone)| {
            let is_solid = has_solid_bars && matches!(tone, Tone::Bar(_));
            let text =
                if is_solid { text.replace(['▓', '▒', '░', '·'], "█") } else { text };
            Span::styled(text, self.style(tone))
        };
        spans.map(span).collect()
    }

    pub(crate) fn paragraph(self, lines: Vec<Line>, cells: u16) -> Paragraph<'static> {
        let lines = lines.into_iter().map(|line| self.line(line, cells.into()));
        Paragraph::new(lines.collect::<Vec<_>>())
    }
}
