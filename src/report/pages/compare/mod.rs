//! Scenarios side by side, against the first: a table, a bar for each, and a chart.

mod columns;
pub(crate) mod hires;
mod pictures;
mod table;
mod terms;
mod words;
mod years;

use crate::report::layout::{LEGIBLE_ROWS, LaidOut};
use crate::report::{Block, Page, Room};
use columns::Columns;
pub(crate) use columns::{Compared, columns_within};
use table::Detail;
pub(crate) use terms::changes_only_in;

#[derive(Clone, Copy, Default)]
pub(crate) struct Options {
    /// How many scenarios after the base are scrolled out to the left.
    pub(crate) skip: usize,
    /// The place, among all that are compared, of the scenario to highlight.
    pub(crate) selected: Option<usize>,
    /// The chart takes the place of the table.
    pub(crate) shows_chart: bool,
}

/// The first compared is the base, and always shows.
pub(crate) fn page(all: &[Compared], options: Options, room: Room) -> Page {
    let columns = Columns::new(all, options.skip, options.selected, room);
    let (chart, subject, reading) = if columns.are_teams() {
        let reading = "Each line is a scenario's typical AI spend, added up through the year.";
        (years::running_totals(&columns), "each year's running total", reading)
    } else {
        let reading = "Each line is the teams that just fit a budget. Its letter marks the plan.";
        (pictures::frontiers(&columns), "what each budget can buy", reading)
    };
    if options.shows_chart
        && let Some(chart) = chart
    {
        let mut page = Page::titled(super::capitalised(subject));
        page.lead(reading);
        page.chart(chart);
        return page;
    }

    let spare_rows = |page: &Page| match room.height {
        Some(height) => height.checked_sub(LaidOut::new(page.clone(), room).height()),
        None => Some(usize::MAX),
    };
    let with_chart = |detail: Detail| {
        let mut page = figures(&columns, detail, room);
        if let Some(chart) = &chart {
            // One more for the blank line above it.
            let needed = LEGIBLE_ROWS + chart.chrome_rows(room) + 1;
            if spare_rows(&page).is_some_and(|rows| rows >= needed) {
                page.chart(chart.clone());
            } else {
                page.aside(format!("Press z to chart {subject}."));
            }
        }
        page
    };
    let mut page = with_chart(Detail::Full);
    if spare_rows(&page).is_none() {
        // A tall pane that must scroll either way keeps its subheadings.
        let brief = with_chart(Detail::Brief);
        if room.is_cramped() || spare_rows(&brief).is_some() {
            page = brief;
        }
    }
    page.blocks.push(Block::Fold);
    terms::spell_out(&columns, &mut page);
    words::notes(&columns, &mut page);
    page
}

/// The part that should be in sight without scrolling.
fn figures(columns: &Columns, detail: Detail, room: Room) -> Page {
    let mut page = Page::titled(match (columns.shown.len(), columns.all.len()) {
        (shown, all) if shown < all => format!("Side by side ({shown} of {all}, against A)"),
        _ => "Side by side, against A".to_owned(),
    });
    if let Some(answer) = words::answer(columns) {
        page.lead(answer);
    }
    page.table(table::table(columns, detail, room));
    let bars = if columns.are_teams() { years::bars } else { pictures::budget_bars };
    page.blocks.push(Block::Picture(bars(columns, room)));
    words::warn_of_unlike_scales(columns, &mut page);
    page
}
