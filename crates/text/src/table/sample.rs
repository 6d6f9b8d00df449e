//! A table's first rows, and the separator that explains them best.

use super::cells::{RowReader, is_marked};
use super::{Contents, Separator};
use crate::{Text, is_among, is_number, is_quantity};

pub(super) const SAMPLE_ROWS: usize = 200;

/// One of a table's first rows.
#[derive(Clone, Debug)]
pub struct Row {
    /// The number of its line.
    pub line: u64,
    /// That line, trimmed.
    pub text: String,
    /// Its cells, without the empty ones at its end.
    pub cells: Vec<String>,
}

impl Row {
    /// The cell in `column`, from 0. Those beyond the last are empty.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// Whether it has a cell that no header has: a number, a missing number or a dictionary.
    pub(super) fn has_values(&self) -> bool {
        let is_missing = |cell: &str| is_among("na n/a #n/a nan null none", &cell.to_lowercase());
        let is_value =
            |cell: &String| is_quantity(cell) || is_missing(cell) || cell.starts_with('{');
        self.cells.iter().any(is_value)
    }
}

/// Whether a line is a comment whatever the other rows hold: its mark is not part of a word, or it
/// is one cell, which a spreadsheet may have put in quotes.
pub(super) fn is_plain_comment(line: &str, first_cell: &str, cells: usize) -> bool {
    let rest = line.trim_start_matches(['#', '%', '~', '/']);
    is_marked(first_cell) && cells == 1 || is_marked(line) && rest.starts_with([' ', '\t'])
}

/// Up to `limit` rows of `start`, of which no more than `limit` others begin as comments do.
pub(super) fn split(start: &str, separator: Separator, limit: usize) -> Vec<Row> {
    let mut reader = RowReader::new(Text::from_bytes("", start), separator);
    let (mut rows, mut counts) = (Vec::new(), [0, 0]);
    while let (true, Ok(Some(line))) = (counts[0] < limit, reader.next()) {
        let cells = &reader.cells;
        let count = &mut counts[usize::from(is_marked(cells.line()))];
        if *count < limit && !is_plain_comment(cells.line(), cells.get(0), cells.count()) {
            *count += 1;
            rows.push(Row {
                line,
                text: cells.line().to_owned(),
                cells: cells.iter().map(str::to_owned).collect(),
            });
        }
    }
    rows
}

/// The first rows, without comments.
fn rows(start: &str, separator: Separator, contents: &dyn Contents) -> Vec<Row> {
    // A header that must be there is looked for further down, where sorting may have put it.
    let is_required = contents.has_header() == Some(true);
    let limit = if is_required { usize::MAX } else { SAMPLE_ROWS };
    let mut rows = split(start, separator, limit);
    let plain = || rows.iter().filter(|row| !is_marked(&row.text));
    let has_plain_row = plain().any(|row| row.has_values() || !contents.is_header(&row.cells));
    let names = plain()
        .flat_map(|row| &row.cells)
        .filter(|cell| is_marked(cell));
    let names: std::collections::HashSet<_> = names.cloned().collect();
    let is_name = |cell: &str| !has_plain_row || names.contains(cell) || contents.is_name(cell);
    rows.retain(|row| !is_marked(&row.text) || is_name(row.cell(0)));
    rows
}

/// The separator, and the first rows as it splits them. It is the mark that splits the most rows,
/// unless spaces explain them better.
pub(super) fn take(start: &str, contents: &dyn Contents) -> (Separator, Vec<Row>) {
    if let Some(stated) = stated_separator(start) {
        return (stated, rows(start, stated, contents));
    }
    let spaced = rows(start, Separator::Spaces, contents);
    let score = |mark: u8| {
        let rows = rows(start, Separator::Mark(mark), contents);
        let is_split = |row: &Row| row.cells.len() > 1;
        let split = rows.iter().filter(|row| is_split(row)).count();
        let is_header =
            |row: &Row| is_split(row) && !row.has_values() && contents.is_header(&row.cells);
        let is_named = rows.iter().any(is_header);
        let is_likely = 2 * split >= rows.len().max(1) || rows.last().is_some_and(is_split);
        let is_spaced = mark == b'\t' && are_aligned(&rows, &spaced)
            || !is_named && (run_on(&rows) || is_beside(&rows, &spaced, mark));
        ((is_likely || is_named) && !is_spaced).then_some(((is_named, split), mark, rows))
    };
    // The last of equals wins: a comma may be a decimal mark, and a tab is hardly ever text.
    let used = b",|;\t"
        .iter()
        .filter(|mark| start.as_bytes().contains(mark));
    match used
        .filter_map(|&mark| score(mark))
        .max_by_key(|best| best.0)
    {
        Some((_, mark, rows)) => (Separator::Mark(mark), rows),
        None => (Separator::Spaces, spaced),
    }
}

/// The later half of some rows, which is below any title.
pub(super) fn body(rows: &[Row]) -> &[Row] {
    &rows[(rows.len() / 2).max(rows.len().saturating_sub(SAMPLE_ROWS))..]
}

pub(super) fn widest(rows: &[Row]) -> usize {
    rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)
}

/// Excel's first line, `sep=;`.
pub(super) fn stated_separator(start: &str) -> Option<Separator> {
    let line = start.trim_ascii_start().lines().next()?.trim_matches('"');
    match line.as_bytes().split_at_checked(4)? {
        (key, [mark, ..]) if key.eq_ignore_ascii_case(b"sep=") && mark.is_ascii() => {
            Some(Separator::Mark(*mark))
        }
        _ => None,
    }
}

/// Whether most rows are split within their cells, as `1 2 3,5` and `0,0 0,1` are at their commas.
fn run_on(rows: &[Row]) -> bool {
    let is_run_on = |row: &&Row| {
        let [first, second] =
            [0, 1].map(|at| row.cell(at).split_ascii_whitespace().collect::<Vec<_>>());
        match (&first[..], &second[..]) {
            ([_, _, third, ..], _) if is_number(third) => row.cells.len() < 3,
            ([one, other, ..], _) => is_number(one) && is_number(other) && !is_number(row.cell(0)),
            ([_], [_, _]) => {
                !is_number(row.cell(1))
                    && row.cells.len() > 2
                    && row.text.chars().all(|sign| "0123456789,.- ".contains(sign))
            }
            _ => false,
        }
    };
    let split = || rows.iter().filter(|row| row.cells.len() > 1);
    2 * split().filter(is_run_on).count() > split().count()
}

fn are_even(rows: &[Row]) -> bool {
    widest(rows) > 1
        && rows
            .iter()
            .all(|row| row.cells.len() == rows[0].cells.len())
}

/// Whether tabs only align columns that spaces would split evenly.
fn are_aligned(tabbed: &[Row], spaced: &[Row]) -> bool {
    let has_gaps = tabbed.iter().any(|row| row.cells.contains(&String::new()));
    are_even(spaced) && (has_gaps || !are_even(tabbed))
}

/// Whether `mark` only stands in a title or indents the rows, which spaces split evenly.
fn is_beside(marked: &[Row], spaced: &[Row], mark: u8) -> bool {
    let [marked, spaced] = [marked, spaced].map(|rows| body(body(rows)));
    let is_indented = mark == b'\t' && marked.iter().all(|row| row.cell(0).is_empty());
    are_even(spaced) && (is_indented || marked.last().is_some_and(|row| row.cells.len() == 1))
}
