//! A table that gives way gracefully when it is short of width.

use super::{Line, Tone, ascii};
use crate::text::{fit, width, wrap};

/// A column of words is never squeezed below this.
const LEAST_LABEL: usize = 8;
/// Between columns, unless room is short.
const GAP: usize = 2;

#[derive(Clone, Debug)]
pub(super) struct Column {
    pub(super) title: String,
    pub(super) is_text: bool,
    /// Of the columns that may be dropped, those with the highest rank go first. 0 is never dropped.
    drop_rank: usize,
    is_attached: bool,
    tone: Tone,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Vec<Line>>,
    selected: Option<usize>,
}

impl Table {
    /// Columns align right, or left where the title starts with `<`. A title that starts with `?`
    /// marks one to drop when room is short, and with `??` one to drop sooner. One that starts with `&`
    /// is attached to the column before it: on a terminal, that column's title stands over both.
    pub(crate) fn new<T: AsRef<str>>(titles: impl IntoIterator<Item = T>) -> Self {
        let column = |title: T| {
            let marks =
                title.as_ref().len() - title.as_ref().trim_start_matches(['<', '?', '&']).len();
            let (marks, title) = title.as_ref().split_at(marks);
            Column {
                title: title.to_owned(),
                is_text: marks.contains('<'),
                drop_rank: marks.matches('?').count(),
                is_attached: marks.contains('&'),
                tone: Tone::Dim,
            }
        };
        Self { columns: titles.into_iter().map(column).collect(), ..Self::default() }
    }

    pub(crate) fn row<T: Into<Line>>(&mut self, cells: impl IntoIterator<Item = T>) {
        let mut row: Vec<Line> = cells.into_iter().map(Into::into).collect();
        row.resize(self.columns.len(), Line::default());
        self.rows.push(row);
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// Puts the cursor on the row that was added last.
    pub(crate) fn select_last(&mut self) {
        self.selected = self.rows.len().checked_sub(1);
    }

    pub(crate) fn set_title_tone(&mut self, column: usize, tone: Tone) {
        self.columns[column].tone = tone;
    }

    /// Whether it can be set in `cells` with nothing squeezed. Titles may wrap.
    pub(crate) fn fits(&self, cells: usize) -> bool {
        self.measure(cells).1 == GAP
    }

    fn content_width(&self, at: usize) -> usize {
        self.rows.iter().map(|row| row[at].width()).max().unwrap_or(0)
    }

    /// What the column attached to this one adds to its width, with the space before it.
    fn attached_width(&self, at: usize) -> usize {
        let is_attached = self.columns.get(at + 1).is_some_and(|next| next.is_attached);
        if is_attached { self.content_width(at + 1) + 1 } else { 0 }
    }

    pub(super) fn make_ascii(&mut self) {
        self.columns.iter_mut().for_each(|column| column.title = ascii(&column.title));
        self.rows.iter_mut().flatten().for_each(|cell| *cell = std::mem::take(cell).mapped(ascii));
    }

    /// Short of `cells`, titles wrap, then optional columns go, then gaps and labels shrink.
    fn measure(&self, cells: usize) -> (Vec<(usize, usize)>, usize) {
        let content: Vec<usize> = (0..self.columns.len())
            .map(|at| self.content_width(at) + self.attached_width(at))
            .collect();
        let title = |at: usize| self.columns[at].title.as_str();
        let on_two_lines = |at: usize| {
            let longest_word = title(at).split(' ').map(width).max().unwrap_or(0);
            (longest_word..).find(|cells| wrap(title(at), *cells).len() <= 2).unwrap_or(0)
        };
        let total = |widths: &[(usize, usize)], gap: usize| {
            widths.iter().map(|(_, cells)| cells + gap).sum::<usize>().saturating_sub(gap)
        };
        let sized = |title_cells: &dyn Fn(usize) -> usize| -> Vec<(usize, usize)> {
            let titled = (0..content.len()).filter(|at| !self.columns[*at].is_attached);
            titled.map(|at| (at, title_cells(at).max(content[at]))).collect()
        };

        let whole = sized(&|at| width(title(at)));
        if total(&whole, GAP) <= cells {
            return (whole, GAP);
        }
        let mut widths = sized(&on_two_lines);
        let rank = |at: usize| self.columns[at].drop_rank;
        while total(&widths, GAP) > cells
            && let Some(place) = (0..widths.len()).max_by_key(|place| rank(widths[*place].0))
            && rank(widths[place].0) > 0
        {
            widths.remove(place);
        }
        let unwrapped: Vec<_> =
            widths.iter().map(|&(at, _)| (at, width(title(at)).max(content[at]))).collect();
        if total(&unwrapped, GAP) <= cells {
            return (unwrapped, GAP);
        }
        // Words are cut before any figure is.
        let can_be_cut = |(at, cells): &&mut (usize, usize)| {
            (*at == 0 || self.columns[*at].is_text) && *cells > LEAST_LABEL
        };
        let gap = if total(&widths, GAP) <= cells { GAP } else { 1 };
        while total(&widths, gap) > cells {
            let has_slack =
                |(at, cells): &&mut (usize, usize)| *cells > content[*at].max(LEAST_LABEL);
            if let Some(widest) =
                widths.iter_mut().filter(has_slack).max_by_key(|(_, cells)| *cells)
            {
                widest.1 -= 1;
            } else if let Some(words) = widths.iter_mut().filter(can_be_cut).max_by_key(|it| it.1) {
                words.1 -= 1;
            } else {
                break;
            }
        }
        (widths, gap)
    }

    pub(super) fn lines(&self, cells: usize) -> impl Iterator<Item = Line> {
        let (widths, gap) = self.measure(cells);
        let titles: Vec<Vec<String>> =
            widths.iter().map(|&(at, cells)| two_lines(&self.columns[at].title, cells)).collect();
        let join = move |cell: &dyn Fn(usize, usize) -> Line| {
            let mut line = Line::default();
            for (place, &(at, cells)) in widths.iter().enumerate() {
                let cell = cell(place, at).fit(cells);
                let cell = if self.columns[at].is_text {
                    cell.pad_right(cells)
                } else {
                    cell.pad_left(cells)
                };
                line = line.and(&"  "[..if place > 0 { gap } else { 0 }], Tone::Plain).then(cell);
            }
            line.fit(cells)
        };
        let header = (0..2).filter(|row| titles.iter().any(|title| !title[*row].is_empty()));
        let header: Vec<Line> = header
            .map(|row| join(&|place, at| Line::new(&titles[place][row], self.columns[at].tone)))
            .collect();
        let attached: Vec<usize> =
            (0..self.columns.len()).map(|at| self.attached_width(at)).collect();
        let body = self.rows.iter().enumerate().map(move |(index, row)| {
            let line = join(&|_, at| match attached[at] {
                0 => row[at].clone(),
                cells => row[at].clone().then(row[at + 1].clone().pad_left(cells)),
            });
            if self.selected == Some(index) { line.toned(Tone::Selected) } else { line }
        });
        header.into_iter().chain(body)
    }
}

/// A title set at the bottom of two lines.
fn two_lines(title: &str, cells: usize) -> Vec<String> {
    match wrap(title, cells).as_slice() {
        [first, rest @ ..] if !rest.is_empty() => {
            vec![first.clone(), fit(title[first.len()..].trim_start(), cells)]
        }
        _ => vec![String::new(), title.to_owned()],
    }
}
