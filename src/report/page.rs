//! A result as blocks that any front end can set.

use super::chart::Chart;
use super::{Glyphs, Line, Table, Tone, ascii};
use crate::scenario::Key;
use crate::text::TokenUnit;

/// The space that a page is made for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Room {
    pub(crate) width: usize,
    /// `None` on paper, where a page is as long as it needs.
    pub(crate) height: Option<usize>,
    pub(crate) glyphs: Glyphs,
    /// What the user chose to see tokens in, if anything.
    pub(crate) unit: Option<TokenUnit>,
}

/// With fewer rows than this, a chart leaves out its lesser curves.
const CRAMPED: usize = 20;

impl Room {
    pub(crate) fn is_cramped(self) -> bool {
        self.height.is_some_and(|height| height < CRAMPED)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Page {
    /// Empty for a page that continues another.
    pub(crate) title: String,
    pub(crate) blocks: Vec<Block>,
    /// A sentence about what the cursor stands on.
    pub(crate) readout: String,
}

#[derive(Clone, Debug)]
pub(crate) enum Block {
    Heading(String),
    Text(String, Tone),
    /// A paragraph whose first words stand out, in this tone.
    Topic(String, Tone, String),
    /// An item of a bulleted list.
    Item(String),
    /// An item that this key adopts. Outside the explorer it is a plain item.
    Choice(char, String),
    Warning(String),
    Table(Table),
    Chart(Box<Chart>),
    /// Lines that are already laid out, and are not wrapped again.
    Picture(Vec<Line>),
    /// What follows may be left to scrolling, so that the charts above keep a useful height.
    Fold,
    /// In print, what follows starts a sheet of paper.
    NewSheet,
}

impl Page {
    pub(crate) fn titled(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    pub(crate) fn heading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Heading(text.into()));
    }

    /// The answer, which a page starts with.
    pub(crate) fn lead(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Text(text.into(), Tone::Strong));
    }

    pub(crate) fn say(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Text(text.into(), Tone::Plain));
    }

    pub(crate) fn topic(
        &mut self,
        opening: impl Into<String>,
        tone: Tone,
        text: impl Into<String>,
    ) {
        self.blocks.push(Block::Topic(opening.into(), tone, text.into()));
    }

    pub(crate) fn item(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Item(text.into()));
    }

    pub(crate) fn aside(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Text(text.into(), Tone::Dim));
    }

    pub(crate) fn warn(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Warning(text.into()));
    }

    pub(crate) fn table(&mut self, table: Table) {
        self.blocks.push(Block::Table(table));
    }

    pub(crate) fn chart(&mut self, chart: Chart) {
        self.blocks.push(Block::Chart(Box::new(chart)));
    }

    /// Adds another page as a section of this one.
    pub(crate) fn section(&mut self, other: Self) {
        self.heading(other.title);
        self.blocks.extend(other.blocks);
    }

    pub(crate) fn charts(&mut self) -> impl Iterator<Item = &mut Chart> {
        self.blocks.iter_mut().filter_map(|block| match block {
            Block::Chart(chart) => Some(&mut **chart),
            _ => None,
        })
    }

    fn first_chart(&self) -> Option<usize> {
        self.blocks.iter().position(|block| matches!(block, Block::Chart(_)))
    }

    /// Moves the last plain sentence above the first chart. Returns whether there was one.
    pub(super) fn move_a_sentence_below_the_chart(&mut self) -> bool {
        let Some(chart) = self.first_chart() else { return false };
        let is_plain = |block: &Block| matches!(block, Block::Text(_, Tone::Plain));
        let Some(sentence) = self.blocks[..chart].iter().rposition(is_plain) else { return false };
        self.blocks[sentence..=chart].rotate_left(1);
        true
    }

    pub(super) fn use_labels_in_warnings(&mut self) {
        for block in &mut self.blocks {
            if let Block::Warning(text) = block {
                *text = with_labels(text);
            }
        }
    }

    /// Spells out symbols before the page is set, because that changes the width of its text.
    pub(super) fn make_ascii(&mut self) {
        for block in &mut self.blocks {
            match block {
                Block::Heading(text)
                | Block::Text(text, _)
                | Block::Item(text)
                | Block::Choice(_, text)
                | Block::Warning(text) => *text = ascii(text),
                Block::Topic(opening, _, text) => (*opening, *text) = (ascii(opening), ascii(text)),
                Block::Table(table) => table.make_ascii(),
                Block::Chart(_) | Block::Picture(_) | Block::Fold | Block::NewSheet => {}
            }
        }
    }
}

/// For a reader who sees inputs by their labels, and types no keys.
pub(crate) fn with_labels(text: &str) -> String {
    let keys = Key::all().filter(|key| key.name().contains('_'));
    keys.fold(text.to_owned(), |text, key| {
        text.replace(key.name(), &format!("\"{}\"", key.label()))
    })
}
