//! A line of text whose parts have meanings, which a front end may show as colours.

use crate::text::{self, fit, width};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Tone {
    #[default]
    Plain,
    Strong,
    Dim,
    Accent,
    Good,
    Bad,
    /// Where a cursor stands.
    Selected,
    /// One of several things told apart in a chart.
    Series(usize),
    /// A series' colour made faint, for the fill behind its line.
    Faint(usize),
    /// A part of a bar, in a series' colour. Its pattern shows only where there is no colour.
    Bar(usize),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Line {
    pub(crate) spans: Vec<(String, Tone)>,
}

impl<T: Into<String>> From<T> for Line {
    fn from(text: T) -> Self {
        Self::new(text, Tone::Plain)
    }
}

impl Line {
    pub(crate) fn new(text: impl Into<String>, tone: Tone) -> Self {
        Self { spans: vec![(text.into(), tone)] }
    }

    pub(crate) fn push(&mut self, text: &str, tone: Tone) {
        match self.spans.last_mut() {
            Some((last, last_tone)) if *last_tone == tone => last.push_str(text),
            _ => self.spans.push((text.to_owned(), tone)),
        }
    }

    pub(crate) fn and(mut self, text: impl AsRef<str>, tone: Tone) -> Self {
        self.push(text.as_ref(), tone);
        self
    }

    pub(crate) fn then(mut self, other: Self) -> Self {
        self.spans.extend(other.spans);
        self
    }

    pub(crate) fn width(&self) -> usize {
        self.spans.iter().map(|(text, _)| width(text)).sum()
    }

    pub(crate) fn text(&self) -> String {
        self.spans.iter().map(|(text, _)| text.as_str()).collect()
    }

    pub(crate) fn is_selected(&self) -> bool {
        self.spans.iter().any(|(_, tone)| *tone == Tone::Selected)
    }

    pub(crate) fn toned(self, tone: Tone) -> Self {
        Self::new(self.text(), tone)
    }

    pub(crate) fn mapped(mut self, change: impl Fn(&str) -> String) -> Self {
        self.spans.iter_mut().for_each(|(text, _)| *text = change(text));
        self
    }

    /// Cut to `cells`, with an ellipsis where something was lost.
    pub(crate) fn fit(self, cells: usize) -> Self {
        if self.width() <= cells {
            return self;
        }
        let (mut cut, mut left) = (Self::default(), cells);
        for (text, tone) in self.spans {
            if width(&text) >= left {
                return cut.and(fit(&format!("{text}  "), left), tone);
            }
            left -= width(&text);
            cut.push(&text, tone);
        }
        cut
    }

    pub(crate) fn pad_right(self, cells: usize) -> Self {
        let gap = " ".repeat(cells.saturating_sub(self.width()));
        self.and(gap, Tone::Plain)
    }

    pub(crate) fn pad_left(self, cells: usize) -> Self {
        Self::from(" ".repeat(cells.saturating_sub(self.width()))).then(self)
    }

    /// This line at the left of `cells` and `right` at the right, which keeps its room first.
    pub(crate) fn with_right(self, right: Self, cells: usize) -> Self {
        let left = cells.saturating_sub(right.width());
        self.fit(left.saturating_sub(1)).pad_right(left).then(right).fit(cells)
    }

    /// One paragraph as lines of at most `cells`.
    pub(crate) fn wrapped(text: &str, tone: Tone, cells: usize) -> Vec<Self> {
        text::wrap(text, cells).into_iter().map(|line| Self::new(line, tone)).collect()
    }

    /// `items` side by side, going on to further lines where they need more than `cells`.
    pub(crate) fn flow(items: impl IntoIterator<Item = Self>, cells: usize) -> Vec<Self> {
        let mut lines: Vec<Self> = Vec::new();
        for item in items {
            match lines.last_mut() {
                Some(line) if line.width() + 2 + item.width() <= cells => {
                    line.push("  ", Tone::Plain);
                    line.spans.extend(item.spans);
                }
                _ => lines.push(item.fit(cells)),
            }
        }
        lines
    }
}
