//! One JSON object, flattened into fields that are named by their paths.

use std::fmt::Display;

use super::shapes;
use crate::usage::formats::row::RowBuffer;
use crate::usage::layouts::known::UNPRICED_TOKENS;
use crate::usage::rows::export::Page;

#[derive(Default)]
pub(super) struct Record {
    /// Each field's path, ended by a NUL.
    pub(super) shape: String,
    pub(super) values: RowBuffer,
    /// Nested records. They wait for this one to end, as fields that they share may come later.
    pub(super) parts: Vec<Record>,
    /// This object held a list of records, so it is a page and not a record itself.
    pub(super) is_page: bool,
    /// This object has a list of parts. If that is empty, nothing was used.
    pub(super) lists_parts: bool,
    pub(super) line: u64,
}

impl Record {
    pub(super) fn push(&mut self, path: &str, value: impl Display, typed: bool) {
        self.shape.push_str(path);
        self.shape.push('\0');
        self.values.push(value, typed);
    }

    /// The first of these fields that the record has.
    fn field(&self, paths: &[&str]) -> Option<&str> {
        let place = |path: &&str| self.shape.split_terminator('\0').position(|it| it == *path);
        str::from_utf8(self.values.row(self.line).cell(paths.iter().find_map(place)?)).ok()
    }

    fn number(&self, paths: &[&str]) -> Option<f64> {
        self.field(paths)?.parse().ok()
    }

    /// The tokens of a model that costs nothing, which is how ccusage shows one with no price.
    pub(super) fn unpriced_tokens(&self) -> f64 {
        match self.number(&[shapes::MODEL_COST]) {
            Some(cost) if cost > 0.0 => 0.0,
            _ => shapes::MODEL_TOKENS.iter().filter_map(|path| self.number(&[path])).sum(),
        }
    }

    pub(super) fn note_unpriced(&mut self, tokens: f64) {
        if tokens > 0.0 {
            self.push(UNPRICED_TOKENS, tokens, true);
        }
    }

    pub(super) fn join_date(&mut self) {
        let parts = shapes::DATE_PARTS.iter().map_while(|path| self.number(&[path]));
        let parts: Vec<_> = parts.map(|part| format!("{part:02}")).collect();
        if parts.len() > 1 {
            self.push(shapes::WHOLE_DATE, parts.join("-"), false);
        }
    }

    /// What this page says about the other pages, if anything.
    pub(super) fn page(&self) -> Option<Page> {
        let whole = |paths: &[&str]| self.number(paths).map(|it| it as u64);
        let place = whole(&shapes::PAGE_NUMBER).zip(whole(&shapes::PAGE_COUNT));
        let has_more = (self.field(&shapes::HAS_MORE).map(|it| it == "true"))
            .or(self.field(&shapes::NEXT_PAGE).map(|it| !it.is_empty()))
            .or(place.map(|(number, count)| number < count))?;
        Some(Page {
            has_more,
            place,
            records: whole(&shapes::RECORD_COUNT),
            is_cut: self.field(&shapes::IS_CUT) == Some("true"),
            query: None,
            days: None,
            size: whole(&shapes::PAGE_SIZE),
            records_so_far: 0,
        })
    }
}
