//! Results as text. `pages` turns each result into blocks of prose, tables and charts; `layout`,
//! `markdown` and `html` set those for a terminal or a document; `json` and `csv` serve scripts.

pub(crate) mod chart;
pub(crate) mod columns;
pub(crate) mod csv;
mod glyphs;
pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod layout;
mod line;
pub(crate) mod markdown;
mod page;
pub(crate) mod pages;
mod table;
mod theme;

pub(crate) use glyphs::{Glyphs, ascii};
pub(crate) use line::{Line, Tone};
pub(crate) use page::{Block, Page, Room, with_labels};
pub(crate) use table::Table;
pub(crate) use theme::Theme;
