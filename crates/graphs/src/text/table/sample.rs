//! What a table's first rows say about it: its separator, its title and its header.

use super::{Cells, Separator, Table};
use crate::text::{Text, is_number};

const SAMPLE_ROWS: usize = 200;

/// The most rows above a header.
const MAX_TITLE_ROWS: usize = 30;

/// The first rows of a table.
#[derive(Debug)]
pub(crate) struct Sample {
    pub(crate) header: Option<Vec<String>>,
    /// Those below the header.
    pub(crate) rows: Vec<Row>,
    /// Where the rows begin.
    pub(super) first_line: u64,
    /// The line of the header, or else of the first row.
    pub(crate) top_line: u64,
    /// What was taken for a title or a header only because it looks like no row.
    pub(crate) note: Option<String>,
}

#[derive(Debug)]
pub(crate) struct Row {
    pub(crate) line: u64,
    pub(crate) cells: Vec<String>,
}

impl Row {
    pub(crate) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn has_numbers(&self) -> bool {
        self.cells.iter().any(|cell| is_number(cell))
    }
}

/// A column's name in lower case, without its unit or anything but letters and digits.
pub(crate) fn plain_name(name: &str) -> String {
    let name = name.split(['(', '[']).next().unwrap_or(name);
    name.to_lowercase()
        .replace(|c: char| !c.is_alphanumeric(), "")
}

impl Sample {
    pub(super) fn take(start: &str, is_header: &dyn Fn(&[String]) -> bool) -> (Separator, Self) {
        let stated = stated_separator(start);
        let separator = stated.unwrap_or_else(|| likeliest_separator(start));
        let mut rows = rows(start, separator);
        rows.drain(..usize::from(stated.is_some()).min(rows.len()));
        let named = (0..rows.len().min(MAX_TITLE_ROWS)).find(|&at| {
            let row = &rows[at];
            !row.has_numbers() && is_header(&row.cells) && !could_be_names(row, &rows[at + 1..])
        });
        let above = named.map_or_else(|| rows_of_prose(&rows), |header| header + 1);
        let mut above: Vec<Row> = rows.drain(..above).collect();
        let first_line = rows.first().map(|row| row.line);
        let mut sample = Self {
            header: None,
            // A last row that could not be read must still be met, and refused.
            first_line: (above.last().map(|row| row.line + 1).or(first_line))
                .unwrap_or(2 * u64::from(stated.is_some())),
            top_line: first_line.unwrap_or(1),
            note: None,
            rows,
        };
        if let (None, Some(first), Some(last)) = (named, above.first(), above.last()) {
            sample.note = Some(match (first.line, last.line) {
                (first, last) if first == last => format!("line {first} is taken for a heading"),
                (first, last) => format!("lines {first} to {last} are taken for a heading"),
            });
        }
        let width = sample.width();
        let header = above
            .pop_if(|row| named.is_some() || row.cells.len() == width && !row.has_numbers())
            .or_else(|| {
                let comment = last_comment(start, first_line?, separator)?;
                (comment.cells.len() == width && is_header(&comment.cells)).then_some(comment)
            });
        if let Some(row) = header {
            (sample.top_line, sample.header) = (row.line, Some(row.cells));
        }
        (separator, sample)
    }

    /// How many columns there are.
    pub(crate) fn width(&self) -> usize {
        (self.header.as_ref()).map_or_else(|| widest(&self.rows), Vec::len)
    }

    /// Whether at least half of what `column` holds is numbers.
    pub(crate) fn is_numeric(&self, column: usize) -> bool {
        is_numeric(&self.rows, column)
    }
}

fn widest(rows: &[Row]) -> usize {
    rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)
}

fn is_numeric(rows: &[Row], column: usize) -> bool {
    let filled = || (rows.iter().map(|row| row.cell(column))).filter(|cell| !cell.is_empty());
    let numbers = filled().filter(|cell| is_number(cell)).count();
    numbers > 0 && 2 * numbers >= filled().count()
}

fn rows(start: &str, separator: Separator) -> Vec<Row> {
    let mut table = Table::new(Text::from_bytes("", start), separator);
    let next = || {
        let (line, cells) = table.next_row().ok()??;
        Some(Row {
            line: line.number(),
            cells: cells.iter().map(str::to_owned).collect(),
        })
    };
    std::iter::from_fn(next).take(SAMPLE_ROWS).collect()
}

/// Excel's first line, `sep=;`.
fn stated_separator(start: &str) -> Option<Separator> {
    let line = start.trim_ascii_start().lines().next()?.trim_matches('"');
    match line.as_bytes().split_at_checked(4)? {
        (key, [mark, ..]) if key.eq_ignore_ascii_case(b"sep=") && mark.is_ascii() => {
            Some(Separator::Mark(*mark))
        }
        _ => None,
    }
}

/// The mark that splits the most rows, unless spaces explain them better.
fn likeliest_separator(start: &str) -> Separator {
    let spaced = rows(start, Separator::Spaces);
    let score = |mark: u8| {
        let rows = rows(start, Separator::Mark(mark));
        let is_split = |row: &Row| row.cells.len() > 1;
        let split = rows.iter().filter(|row| is_split(row)).count();
        let is_likely = 2 * split >= rows.len().max(1) || rows.last().is_some_and(is_split);
        (is_likely && !are_spaced(&rows, &spaced, mark)).then_some((split, mark))
    };
    // The last of equals wins: a comma may be a decimal mark, and a tab is hardly ever text.
    let best = b",|;\t".iter().filter_map(|&mark| score(mark));
    best.max_by_key(|&(split, _)| split)
        .map_or(Separator::Spaces, |(_, mark)| Separator::Mark(mark))
}

/// Whether `mark` only seems to separate cells, as in `1 2 3,5` or in columns aligned with tabs.
fn are_spaced(marked: &[Row], spaced: &[Row], mark: u8) -> bool {
    let is_run_on = |row: &&Row| {
        let words: Vec<_> = row.cells[0].split_ascii_whitespace().collect();
        match words[..] {
            [_, _, third, ..] if third.starts_with('{') || is_number(third) => {
                row.cells.len() < 3 || third.starts_with('{')
            }
            [first, second, ..] => is_number(first) && is_number(second),
            _ => false,
        }
    };
    let is_even = |rows: &[Row]| rows.iter().all(|row| row.cells.len() == widest(&rows[..1]));
    let has_gaps = marked.iter().any(|row| row.cells.contains(&String::new()));
    2 * marked.iter().filter(is_run_on).count() > marked.len()
        || is_even(spaced)
            && widest(spaced) > 1
            && marked.last().is_some_and(|row| row.cells.len() == 1)
        || mark == b'\t' && is_even(spaced) && (has_gaps || !is_even(marked))
}

/// Whether a row with the names of columns, such as `a b` or `start,end`, may name two nodes.
fn could_be_names(row: &Row, below: &[Row]) -> bool {
    if (0..row.cells.len()).any(|column| is_numeric(below, column)) {
        return false;
    }
    let is_letters = |row: &Row| row.cells.iter().all(|cell| cell.chars().count() == 1);
    recurs(row, below) || is_letters(row) && below.iter().any(is_letters)
}

/// Whether one of the row's first two cells is also in a different row below.
fn recurs(row: &Row, below: &[Row]) -> bool {
    let others = || below.iter().filter(|other| other.cells != row.cells);
    let names = row.cells.iter().take(2).filter(|cell| !cell.is_empty());
    names
        .into_iter()
        .any(|name| others().any(|other| other.cells.contains(name)))
}

/// How many rows at the top have not the shape of those below.
fn rows_of_prose(rows: &[Row]) -> usize {
    let is_prose = |at: &usize| {
        let (row, below) = (&rows[*at], &rows[at + 1..]);
        let body = &below[below.len() / 2..];
        let (cells, width) = (row.cells.len(), widest(body));
        let mut numeric = (0..width)
            .filter(|&column| is_numeric(body, column))
            .peekable();
        let fits = match numeric.peek() {
            Some(_) => cells <= width && numeric.any(|column| is_number(row.cell(column))),
            None => cells == width,
        };
        let has_words = row.cells.iter().any(|cell| !is_number(cell));
        has_words && !fits && (cells > width + 1 || !recurs(row, below))
    };
    let candidates = 0..rows.len().saturating_sub(1).min(MAX_TITLE_ROWS);
    candidates.take_while(is_prose).count()
}

/// The comment just above `first_line`, where SNAP and NumPy put a header.
fn last_comment(start: &str, first_line: u64, separator: Separator) -> Option<Row> {
    let above = (1..first_line).zip(start.lines());
    let (line, text) = above.filter(|(_, text)| !text.trim().is_empty()).last()?;
    let text = text.trim().trim_start_matches(['#', '%']);
    let mut row = rows(text, separator).pop()?;
    if row.cells.len() == 1 {
        let mut cells = Cells::default();
        cells.split_at_spaces(text);
        row.cells = cells.iter().map(str::to_owned).collect();
    }
    Some(Row { line, ..row })
}
