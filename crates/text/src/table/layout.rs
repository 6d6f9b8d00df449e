//! How a table is laid out: its separator, title, header, units and index column.

use std::path::PathBuf;

use super::sample::{self, Row, SAMPLE_ROWS, body, widest};
use super::{Contents, Separator, is_among, plain_name};
use crate::number::UNITS;
use crate::{DecimalMark, Numbers, ReadError, Text, is_number, is_quantity, listed};

/// The most lines of a title.
const MAX_TITLE_ROWS: usize = 30;

/// What a row below the header may say of a column, besides its unit.
const TYPES: &str = "int integer long float double real number numeric str string text id -";

/// How a table is laid out, as its first rows show.
#[derive(Debug)]
#[non_exhaustive]
pub struct Layout {
    /// What stands between cells.
    pub separator: Separator,
    /// The names of the columns. It is empty if they have none, or only numbers or `V1`, `V2`.
    pub header: Vec<String>,
    /// Whether the first column has no name, and so labels the rows, as in pandas and R.
    pub has_index: bool,
    /// How many columns there are.
    pub width: usize,
    /// The first rows.
    pub rows: Vec<Row>,
    /// Whether there are no others.
    pub is_whole: bool,
    /// The lines above the first row: comments, title and header.
    pub heading: Vec<String>,
    /// Which lines were left out as a title although no header follows them.
    pub note: Option<String>,
    /// The lines before this one hold no row.
    pub(super) first_line: u64,
    /// The line of the header, or else of the first row.
    top_line: u64,
    file: PathBuf,
}

impl Layout {
    pub(super) fn find(text: &mut Text<'_>, contents: &dyn Contents) -> Result<Self, ReadError> {
        let file = text.file().to_owned();
        let start = text.preview()?;
        let (separator, mut rows) = sample::take(start.text, contents);
        let mut layout = Self {
            separator,
            header: Vec::new(),
            has_index: false,
            width: 0,
            rows: Vec::new(),
            is_whole: start.is_whole && rows.len() < SAMPLE_ROWS,
            heading: Vec::new(),
            note: None,
            first_line: 1,
            top_line: 1,
            file,
        };
        if sample::stated_separator(start.text).is_some() && !rows.is_empty() {
            layout.first_line = rows.remove(0).line + 1;
        }
        layout.rows = rows;
        let header = layout.take_header(contents)?;
        let first_row = layout
            .rows
            .first()
            .map_or(layout.first_line, |row| row.line);
        let above = start
            .text
            .lines()
            .take(first_row as usize - 1)
            .map(str::trim);
        layout.heading = above
            .filter(|line| !line.is_empty())
            .map(str::to_owned)
            .collect();
        (layout.top_line, layout.width) = (first_row, widest(&layout.rows));
        match header {
            Some(header) => layout.name_columns(header),
            None if contents.has_header() == Some(false) => {}
            None => layout.header = layout.commented_header(contents).unwrap_or_default(),
        }
        layout.rows.truncate(SAMPLE_ROWS);
        Ok(layout)
    }

    /// A fault in the header, or without one in the first row.
    pub fn error(&self, cause: impl std::fmt::Display) -> ReadError {
        ReadError::new(&self.file, Some(self.top_line), cause)
    }

    /// The column that is called `name`, whatever its case, spaces and punctuation.
    ///
    /// # Errors
    /// If there is none, or more than one.
    pub fn column(&self, name: &str) -> Result<usize, ReadError> {
        let is_it = |&at: &usize| plain_name(&self.header[at]) == plain_name(name);
        match (0..self.header.len()).filter(is_it).collect::<Vec<_>>()[..] {
            [column] => Ok(column),
            [] => Err(self.error(format!(
                "the header lacks the column `{name}`; it has {}",
                listed(&self.header)
            ))),
            _ => Err(self.error(format!("two columns are named `{name}`"))),
        }
    }

    /// The cells of `column` in the first rows, but for the empty ones.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        filled(&self.rows, column)
    }

    /// Whether at least half of what `column` holds is numbers.
    pub fn is_numeric(&self, column: usize) -> bool {
        is_numeric(&self.rows, column)
    }

    /// A reader of the numbers in `columns`, whose decimal mark may have been `stated`.
    pub fn numbers(&self, columns: &[usize], stated: Option<DecimalMark>) -> Numbers {
        let cells = columns.iter().flat_map(|&column| self.cells(column));
        Numbers::of_table(stated, self.separator == Separator::Mark(b';'), cells)
    }

    /// Takes the title, header and units out of `rows`, and gives the header.
    fn take_header(&mut self, contents: &dyn Contents) -> Result<Option<Row>, ReadError> {
        let (stated, rows) = (contents.has_header(), &self.rows);
        let is_named = |at: &usize| {
            let row = &rows[*at];
            let is_sure = stated == Some(true);
            (is_sure || !row.has_values() && contents.is_heading(row) != Some(false))
                && contents.is_header(&row.cells)
                && (is_sure || !could_be_data(rows, *at))
        };
        if let Some(at) = (0..rows.len())
            .find(is_named)
            .filter(|_| stated != Some(false))
        {
            let header = self.rows.remove(at);
            let is_row = |row: &Row| match contents.is_heading(row) {
                Some(is_heading) => !is_heading,
                None => is_row_above(row, &header, &self.rows[at..]),
            };
            let titles = self.rows[..at]
                .iter()
                .take_while(|row| !is_row(row))
                .count();
            self.drop_rows(titles);
            if titles == at {
                self.first_line = header.line + 1;
                self.drop_units();
            }
            return Ok(Some(header));
        }
        let is_heading = |&at: &usize| {
            let known = contents.is_heading(&rows[at]);
            known.unwrap_or_else(|| is_prose(&rows[at], &rows[at + 1..]))
        };
        let candidates = 0..rows.len().saturating_sub(1).min(MAX_TITLE_ROWS);
        let mut count = candidates.take_while(is_heading).count();
        let (titles, below) = rows.split_at(count);
        let mut has_header = titles.last().is_some_and(|last| {
            let is_wide = (last.cells.len()..=last.cells.len() + 1).contains(&widest(below));
            let has_rows_below = last.cells.len() == widest(below) || has_quoted_index(below);
            is_wide && has_rows_below && !last.has_values() || is_numbered(last)
        });
        if has_header && stated == Some(false) {
            (count, has_header) = (count - 1, false);
        } else if let (false, Some(first)) = (has_header, below.first()) {
            has_header = match stated {
                Some(stated) => stated,
                None => self.is_pandas_header(first, &below[1..])?,
            };
            count += usize::from(has_header);
        }
        let mut heading = self.drop_rows(count);
        let header = heading.pop_if(|_| has_header);
        if header.is_some() {
            self.drop_units();
        } else if let (Some(first), Some(last)) = (heading.first(), heading.last()) {
            self.note = Some(match (first.line, last.line) {
                (first, last) if first == last => format!("line {first} is left out as a title"),
                (first, last) => format!("lines {first} to {last} are left out as a title"),
            });
        }
        Ok(header)
    }

    /// Whether `first` is a header as pandas writes it: above an index, or as `0,1,2`.
    fn is_pandas_header(&self, first: &Row, below: &[Row]) -> Result<bool, ReadError> {
        if first.cell(0).is_empty() && !first.has_values() && filled(below, 0).next().is_some() {
            return Ok(true);
        }
        if self.separator == Separator::Spaces || !is_numbered(first) || below.is_empty() {
            return Ok(false);
        }
        let is_name = |column| !is_numeric(below, column);
        if first.cell(0).is_empty() || is_name(0) && is_name(1) {
            return Ok(true);
        }
        let has_fraction = |cell: &str| cell.contains(['.', ',']);
        let is_repeated = below
            .iter()
            .any(|row| row.cells.starts_with(&first.cells[..2]));
        let is_doubtful = (2..first.cells.len()).any(|column| {
            let mut cells = filled(below, column);
            cells.clone().any(has_fraction) && (is_repeated || cells.all(has_fraction))
        });
        if is_doubtful {
            let cause = "the row could be data, or a header that numbers the columns, since those \
                         below have decimals; set header = false or header = true";
            return Err(ReadError::new(&self.file, Some(first.line), cause));
        }
        Ok(false)
    }

    fn drop_rows(&mut self, count: usize) -> Vec<Row> {
        let dropped: Vec<_> = self.rows.drain(..count).collect();
        self.first_line = dropped.last().map_or(self.first_line, |row| row.line + 1);
        dropped
    }

    /// Drops the rows below the header that give units or types, or only draw a rule.
    fn drop_units(&mut self) {
        let is_unit = |cell: &String| {
            let word = cell
                .trim_matches(['(', ')', '[', ']', '<', '>'])
                .to_lowercase();
            let name = word.trim_end_matches(|last: char| last.is_ascii_digit());
            word.len() < cell.len()
                || name.is_empty()
                || is_among(UNITS, name)
                || is_among(TYPES, name)
        };
        while let [first, below @ ..] = &self.rows[..] {
            let is_rule = first.text.chars().all(|sign| "-=+|:,; \t".contains(sign));
            let is_above_numbers = |at| !first.cell(at).is_empty() && is_numeric(body(below), at);
            let is_units = !first.has_values()
                && (0..first.cells.len()).any(is_above_numbers)
                && (first.cells.iter().all(is_unit)
                    || (0..first.cells.len()).all(is_above_numbers));
            if !is_rule && !is_units {
                break;
            }
            self.drop_rows(1);
        }
    }

    fn name_columns(&mut self, mut header: Row) {
        if widest(&self.rows) == header.cells.len() + 1 && has_quoted_index(&self.rows) {
            header.cells.insert(0, String::new());
        }
        self.top_line = header.line;
        self.has_index = header.cell(0).is_empty();
        // A first row of counts names no column.
        if !header.cells.iter().all(|cell| is_number(cell)) {
            self.width = header.cells.len();
            if !is_numbered(&header) {
                self.header = header.cells;
            }
        }
    }

    /// The comment just above the rows, where SNAP, NumPy and TNTP put a header.
    fn commented_header(&self, contents: &dyn Contents) -> Option<Vec<String>> {
        let comment = self
            .heading
            .last()?
            .trim_start_matches(['#', '%', '~', '/', ' ']);
        let splits = [
            self.separator,
            Separator::Mark(b'\t'),
            Separator::Mark(b','),
            Separator::Spaces,
        ];
        let rows = splits.map(|separator| sample::split(comment, separator, 1).pop());
        let mut names = rows.into_iter().flatten().map(|row| row.cells);
        names.find(|names| names.len() == self.width && contents.is_header(names))
    }
}

fn filled(rows: &[Row], column: usize) -> impl Iterator<Item = &str> + Clone {
    let cells = rows.iter().map(move |row| row.cell(column));
    cells.filter(|cell| !cell.is_empty())
}

fn is_numeric(rows: &[Row], column: usize) -> bool {
    let numbers = filled(rows, column)
        .filter(|cell| is_quantity(cell))
        .count();
    numbers > 0 && 2 * numbers >= filled(rows, column).count()
}

/// Whether the cells only number the columns, after one for an index: `0,1,2` or `V1,V2,V3`.
fn is_numbered(row: &Row) -> bool {
    let names = &row.cells[usize::from(row.cell(0).is_empty())..];
    let styles = [("", 0), ("V", 1), ("X", 1), ("Column", 1), ("column_", 1)];
    let has_style = |(prefix, first): (&str, usize)| {
        (names.iter().zip(first..)).all(|(name, number)| *name == format!("{prefix}{number}"))
    };
    names.len() > 1 && styles.into_iter().any(has_style)
}

/// Whether each row begins with a number of its own in quotes, as R's `write.table` writes it.
fn has_quoted_index(rows: &[Row]) -> bool {
    let labels: std::collections::HashSet<_> = filled(rows, 0).collect();
    let is_labelled = |row: &Row| row.text.starts_with('"') && row.cell(0).parse::<u64>().is_ok();
    labels.len() == rows.len() && rows.iter().all(is_labelled)
}

/// Whether a word at the start of `row` is also a cell of a different row among `others`.
fn recurs(row: &Row, others: &[Row]) -> bool {
    let others = || others.iter().filter(|other| other.cells != row.cells);
    let mut words = row
        .cells
        .iter()
        .take(4)
        .filter(|cell| !cell.is_empty() && !is_number(cell));
    words.any(|word| others().any(|other| other.cells.contains(word)))
}

/// Whether a row with the names of columns, such as `a b` or `start,end`, may name two things.
fn could_be_data(rows: &[Row], at: usize) -> bool {
    let (row, others) = (&rows[at], [&rows[..at], &rows[at + 1..]]);
    if (0..row.cells.len()).any(|column| others.iter().any(|rows| is_numeric(body(rows), column))) {
        return false;
    }
    let is_letters = |row: &Row| row.cells.iter().all(|cell| cell.chars().count() == 1);
    let is_below_rows = at > 1
        && others[0]
            .iter()
            .all(|above| above.cells.len() == row.cells.len());
    is_below_rows || recurs(row, rows) || is_letters(row) && others[1].iter().any(is_letters)
}

/// Whether a line above the header is a row, as after sorting, and no title.
fn is_row_above(row: &Row, header: &Row, below: &[Row]) -> bool {
    const ENOUGH_CELLS: usize = 4;
    let width = header.cells.len();
    let is_sound = |(at, cell): (usize, &String)| {
        cell.is_empty() || is_quantity(cell) || !is_numeric(body(below), at)
    };
    let is_as_wide = (width.min(ENOUGH_CELLS)..=width).contains(&row.cells.len());
    is_as_wide
        && (row.has_values() || width > ENOUGH_CELLS)
        && row.cells.iter().enumerate().all(is_sound)
}

/// Whether a line has words, and not the form of the rows below it.
fn is_prose(row: &Row, below: &[Row]) -> bool {
    let (cells, width) = (row.cells.len(), widest(body(below)));
    let numeric: Vec<_> = (0..width)
        .map(|column| is_numeric(body(below), column))
        .collect();
    let is_value = |column: usize| is_quantity(row.cell(column));
    let fits = if !numeric.contains(&true) {
        cells == width || row.cell(cells - 1).starts_with('{')
    } else if cells > width {
        // A name of several words moves the numbers to the right.
        (0..width).all(|column| numeric[column] == is_value(column + cells - width))
    } else {
        (0..width).any(|column| numeric[column] && is_value(column))
            && (cells == width || is_value(0))
            || cells == width && row.has_values()
    };
    let has_words = row
        .cells
        .iter()
        .any(|cell| !cell.is_empty() && !is_number(cell));
    // The lines of a title may share words with each other.
    let is_as_wide = |other: &&Row| other.cells.len() == width;
    let names_a_cell = || {
        recurs(
            row,
            &below.iter().filter(is_as_wide).cloned().collect::<Vec<_>>(),
        )
    };
    has_words && !fits && (cells > width + 2 || !names_a_cell())
}
