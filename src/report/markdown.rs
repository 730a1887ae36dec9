//! Sets a page as Markdown, in which users' text stays text.

use std::io::{self, Write};

use super::layout::PAPER_ROWS;
use super::{Block, Line, Page, Room, Table};

pub(crate) fn write(page: &Page, room: Room, out: &mut dyn Write) -> io::Result<()> {
    if !page.title.is_empty() {
        writeln!(out, "# {}", escaped(&page.title))?;
    }
    for block in &page.blocks {
        match block {
            Block::Heading(text) => writeln!(out, "\n## {}", escaped(text))?,
            Block::Text(text, _) => writeln!(out, "\n{}", paragraph(text))?,
            Block::Topic(opening, _, text) => {
                writeln!(out, "\n**{}** {}", escaped(opening), escaped(text))?
            }
            Block::Item(text) | Block::Choice(_, text) => writeln!(out, "\n- {}", paragraph(text))?,
            Block::Warning(text) => writeln!(out, "\n> **Warning.** {}", escaped(text))?,
            Block::Table(table) => write_table(table, out)?,
            Block::Chart(chart) => write_fenced(&chart.text(room, PAPER_ROWS), out)?,
            Block::Picture(lines) => write_fenced(lines, out)?,
            Block::Fold | Block::NewSheet => {}
        }
    }
    Ok(())
}

fn write_table(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    let row = |cells: &mut dyn Iterator<Item = String>| {
        cells.map(|cell| format!("| {cell} ")).collect::<String>() + "|"
    };
    let rule = |is_text: bool| if is_text { ":--" } else { "--:" }.to_owned();
    writeln!(out, "\n{}", row(&mut table.columns.iter().map(|column| escaped(&column.title))))?;
    writeln!(out, "{}", row(&mut table.columns.iter().map(|column| rule(column.is_text))))?;
    for cells in &table.rows {
        writeln!(out, "{}", row(&mut cells.iter().map(|cell| escaped(cell.text().trim()))))?;
    }
    Ok(())
}

fn write_fenced(lines: &[Line], out: &mut dyn Write) -> io::Result<()> {
    let text: String = lines.iter().map(|line| format!("{}\n", line.text().trim_end())).collect();
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    writeln!(out, "\n{fence}text\n{text}{fence}")
}

fn escaped(text: &str) -> String {
    let chars: Vec<char> = text.chars().collect();
    let is_word =
        |at: Option<usize>| at.and_then(|at| chars.get(at)).is_some_and(|c| c.is_alphanumeric());
    let mut safe = String::with_capacity(text.len());
    for (at, &c) in chars.iter().enumerate() {
        let is_inert = c == '_' && is_word(at.checked_sub(1)) && is_word(Some(at + 1));
        if "\\`*_[]<>|#&~".contains(c) && !is_inert {
            safe.push('\\');
        }
        safe.push(c);
    }
    safe
}

/// A paragraph must also not start like a list or a rule.
fn paragraph(text: &str) -> String {
    let mut safe = escaped(text.trim_start());
    let digits = safe.bytes().take_while(u8::is_ascii_digit).count();
    let rest = &safe[digits..];
    let is_numbered = rest.starts_with(". ") || rest.starts_with(") ");
    if if digits == 0 { rest.starts_with(['-', '+', '=']) } else { is_numbered } {
        safe.insert(digits, '\\');
    }
    safe
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_in_text_is_escaped() {
        assert_eq!(
            escaped("=1+1|x <b>[a](b) _c_ usage_sd"),
            "=1+1\\|x \\<b\\>\\[a\\](b) \\_c\\_ usage_sd"
        );
        assert_eq!(paragraph("  1. First"), "1\\. First");
        assert_eq!(paragraph("--- 5.0%"), "\\--- 5.0%");
        assert_eq!(paragraph("5.0% risk"), "5.0% risk");
    }
}
