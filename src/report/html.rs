//! Sets a page as one HTML file that runs nothing and fetches nothing. maud escapes all text.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::{Block, Line, Page, Table, Tone};

const STYLE: &str = include_str!("html.css");
/// A first sheet with more characters than these is set smaller, and smaller again, to stay on one page.
const CROWDED: usize = 2500;
const PACKED: usize = 3400;
/// The characters whose room the sheet's one table takes.
const TABLE_LENGTH: usize = 500;

pub(crate) fn text(page: &Page) -> String {
    let sheets = page.blocks.split(|block| matches!(block, Block::NewSheet));
    let sheets = sheets.enumerate().filter(|(at, blocks)| *at == 0 || !blocks.is_empty());
    let document = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                title { (page.title) }
                style { (PreEscaped(STYLE)) }
            }
            body {
                @for (at, blocks) in sheets {
                    @let length = if at == 0 { length(blocks) } else { 0 };
                    section.crowded[length > CROWDED].packed[length > PACKED] {
                        @if at == 0 { h1 { (page.title) } }
                        @for run in blocks.chunk_by(|a, b| is_item(a) && is_item(b)) {
                            @if is_item(&run[0]) {
                                ul { @for item in run { (block(item)) } }
                            } @else {
                                @for one in run { (block(one)) }
                            }
                            "\n"
                        }
                    }
                }
            }
        }
    };
    document.into_string() + "\n"
}

fn is_item(block: &Block) -> bool {
    matches!(block, Block::Item(_) | Block::Choice(..))
}

fn length(sheet: &[Block]) -> usize {
    let length = |block: &Block| match block {
        Block::Text(text, _)
        | Block::Topic(_, _, text)
        | Block::Item(text)
        | Block::Choice(_, text)
        | Block::Warning(text) => text.chars().count(),
        Block::Table(_) => TABLE_LENGTH,
        _ => 0,
    };
    sheet.iter().map(length).sum()
}

fn class(tone: Tone) -> Option<&'static str> {
    match tone {
        Tone::Strong | Tone::Bad => Some("strong"),
        Tone::Dim => Some("aside"),
        _ => None,
    }
}

fn block(block: &Block) -> Markup {
    match block {
        Block::Heading(text) => html! { h2 { (text) } },
        Block::Text(text, tone) => html! { p class=[class(*tone)] { (text) } },
        Block::Topic(opening, _, text) => html! { p.topic { b { (opening) } " " (text) } },
        Block::Item(text) | Block::Choice(_, text) => html! { li { (text) } },
        Block::Warning(text) => html! { p.warning { b { "Warning. " } (text) } },
        Block::Table(it) => table(it),
        Block::Chart(chart) => chart.svg(),
        Block::Picture(lines) => {
            html! { pre { @for line in lines { (line.text().trim_end()) "\n" } } }
        }
        Block::Fold | Block::NewSheet => html! {},
    }
}

fn table(table: &Table) -> Markup {
    let tone = |cell: &Line| cell.spans.first().and_then(|(_, tone)| class(*tone));
    html! {
        div.table {
            table {
                thead { tr { @for column in &table.columns { th.text[column.is_text] { (column.title) } } } }
                tbody {
                    @for row in &table.rows {
                        tr {
                            @for (cell, column) in row.iter().zip(&table.columns) {
                                td.text[column.is_text] { span class=[tone(cell)] { (cell.text().trim()) } }
                            }
                        }
                    }
                }
            }
        }
    }
}
