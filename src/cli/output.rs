//! Writes results in the chosen format, and shows progress on a terminal.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::ProgressStyle;
use serde_json::Value;

use super::args::Format;
use super::failure::Failure;
use crate::analysis::Progress;
use crate::report::csv::{self, Row};
use crate::report::{Glyphs, Page, Room, html, json, layout, markdown};
use crate::text::TokenUnit;

/// Work that is done by then never shows a bar.
const PATIENCE: Duration = Duration::from_millis(300);

pub(super) struct Output {
    pub(super) format: Option<Format>,
    pub(super) room: Room,
    table_width: usize,
}

impl Output {
    pub(super) fn new(
        format: Option<Format>,
        glyphs: Option<Glyphs>,
        unit: Option<TokenUnit>,
    ) -> Self {
        let glyphs = glyphs.unwrap_or_else(Glyphs::detect);
        let window =
            rustix::termios::tcgetwinsize(io::stdout()).ok().filter(|size| size.ws_col >= 40);
        let columns = window.map(|size| usize::from(size.ws_col));
        let room = Room { width: columns.unwrap_or(88).min(100), height: None, glyphs, unit };
        Self { format, room, table_width: columns.unwrap_or(usize::MAX) }
    }

    pub(super) fn write_page(&self, page: &Page, out: &mut dyn Write) -> io::Result<()> {
        match self.format {
            Some(Format::Markdown) => markdown::write(page, self.room, out),
            Some(Format::Html) => out.write_all(html::text(page).as_bytes()),
            _ => layout::write(page, self.room, self.table_width, out),
        }
    }

    /// `result` is for JSON, `rows` for CSV, and `page` for people.
    pub(super) fn write(
        &self,
        result: Value,
        rows: impl IntoIterator<Item = Row>,
        page: impl FnOnce() -> Result<Page, Failure>,
    ) -> Result<(), Failure> {
        let mut out = BufWriter::new(io::stdout().lock());
        match self.format {
            Some(Format::Json) => out.write_all(json::text(&result).as_bytes())?,
            Some(Format::Csv) => csv::write(rows, &mut out)?,
            _ => self.write_page(&page()?, &mut out)?,
        }
        Ok(out.flush()?)
    }
}

/// A bar on standard error that appears only once the work has taken a while.
pub(super) struct ProgressBar {
    started: Option<Instant>,
    bar: OnceLock<indicatif::ProgressBar>,
}

impl ProgressBar {
    pub(super) fn new() -> Self {
        Self { started: io::stderr().is_terminal().then(Instant::now), bar: OnceLock::new() }
    }

    pub(super) fn update(&self, done: u64, total: Option<u64>) {
        if self.started.is_none_or(|started| started.elapsed() < PATIENCE) {
            return;
        }
        let bar = self.bar.get_or_init(|| {
            let template =
                if total.is_some() { "working [{bar:30}] {percent}%" } else { "read {bytes}" };
            let style = ProgressStyle::with_template(template)
                .unwrap_or_else(|_| ProgressStyle::default_bar());
            indicatif::ProgressBar::no_length().with_style(style.progress_chars("=> "))
        });
        bar.set_length(total.unwrap_or(done));
        bar.set_position(done);
    }

    /// Runs work that takes a [`Progress`]. Nothing cancels it, so it always has a result.
    pub(super) fn run<T>(work: impl FnOnce(Progress) -> Option<T>) -> Result<T, Failure> {
        let progress = Self::new();
        let result = work(&|done, total| {
            progress.update(done as u64, Some(total as u64));
            true
        });
        result.ok_or_else(|| Failure::bad("the work was cancelled"))
    }
}

impl Drop for ProgressBar {
    fn drop(&mut self) {
        self.bar.get().into_iter().for_each(indicatif::ProgressBar::finish_and_clear);
    }
}
