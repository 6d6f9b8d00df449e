//! Tables as spreadsheets and programs write them: CSV, TSV, and columns set off by spaces.

mod cells;
mod layout;
mod sample;

use std::collections::{HashSet, VecDeque};

pub use cells::{Cells, Separator};
use cells::{RowReader, is_marked};
pub use layout::Layout;
pub use sample::Row;

use crate::{Line, Occurrences, ReadError, Text};

/// What a reader knows of its kind of table, which helps to find the [`Layout`].
pub trait Contents {
    /// Whether these are names that its columns usually have.
    fn is_header(&self, cells: &[String]) -> bool;

    /// Whether the table has a header, if that is known.
    fn has_header(&self) -> Option<bool> {
        None
    }

    /// Whether a line at the top is a title or header, if that can be told from the line alone.
    fn is_heading(&self, _row: &Row) -> Option<bool> {
        None
    }

    /// Whether a first cell that begins as a comment does, such as `#rust`, is known to be data.
    fn is_name(&self, _cell: &str) -> bool {
        false
    }
}

/// A table that must have a header, which is the first line with at least two of these names.
#[derive(Clone, Copy, Debug)]
pub struct NamedColumns<'a>(pub &'a [&'a str]);

impl Contents for NamedColumns<'_> {
    fn is_header(&self, cells: &[String]) -> bool {
        let names: Vec<_> = cells.iter().map(|cell| plain_name(cell)).collect();
        let found = self
            .0
            .iter()
            .filter(|name| names.contains(&plain_name(name)));
        found.count() >= 2
    }

    fn has_header(&self) -> Option<bool> {
        Some(true)
    }
}

/// A column's name in lower case, without its unit or anything but letters and digits.
pub fn plain_name(name: &str) -> String {
    let name = name.split(['(', '[']).next().unwrap_or(name);
    name.to_lowercase()
        .replace(|c: char| !c.is_alphanumeric(), "")
}

/// Whether `word` is one of `words`, which spaces separate.
pub fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// The rows of a table, without its title, header, units and comments.
///
/// A row that begins with `#`, `%`, `~` or `//` is a comment, unless its first cell also stands in
/// a plain row, or no row is plain. A header is skipped wherever it stands, as in sorted or joined
/// files.
///
/// ```
/// use halfway_text::{NamedColumns, Table, Text};
///
/// let text = Text::from_bytes("towns.csv", "Towns\n\nName;People\n\"Hull; East\";267\n");
/// let (mut table, layout) = Table::open(text, &NamedColumns(&["name", "people"]))?;
/// let name = layout.column("name")?;
/// let (line, cells) = table.next_row()?.unwrap();
/// assert_eq!((line.number(), cells.get(name)), (4, "Hull; East"));
/// # Ok::<(), halfway_text::ReadError>(())
/// ```
pub struct Table<'a, 'c> {
    reader: RowReader<'a>,
    contents: &'c dyn Contents,
    first_line: u64,
    header: Vec<String>,
    /// How many cells a row may have.
    widths: std::ops::RangeInclusive<usize>,
    has_plain_row: bool,
    /// The cells of plain rows that begin as comments do.
    marked_names: HashSet<String>,
    /// Comments that are rows if a later plain row has their first cell.
    undecided: VecDeque<(u64, Cells)>,
    left_out: Occurrences,
}

impl<'a, 'c> Table<'a, 'c> {
    /// Finds the layout from the first rows.
    ///
    /// # Errors
    /// If the text cannot be read, or its first row could be a header as well as data.
    pub fn open(
        mut text: Text<'a>,
        contents: &'c dyn Contents,
    ) -> Result<(Self, Layout), ReadError> {
        let layout = Layout::find(&mut text, contents)?;
        // Between spaces, a missing cell would shift those after it under other names.
        let is_rigid = layout.separator == Separator::Spaces && !layout.header.is_empty();
        let cells = layout.rows.iter().flat_map(|row| &row.cells);
        let table = Self {
            reader: RowReader::new(text, layout.separator),
            contents,
            first_line: layout.first_line,
            header: layout.header.clone(),
            widths: if is_rigid { layout.width } else { 0 }..=layout.width,
            has_plain_row: false,
            marked_names: cells.filter(|cell| is_marked(cell)).cloned().collect(),
            undecided: VecDeque::new(),
            left_out: Occurrences::default(),
        };
        Ok((table, layout))
    }

    /// Takes rows of up to `width` cells, in place of the layout's width.
    pub fn set_width(&mut self, width: usize) {
        self.widths = 0..=width;
    }

    /// The text, for errors and for its file's name.
    pub fn text(&self) -> &Text<'a> {
        &self.reader.text
    }

    /// The same, when the table has been read.
    pub fn into_text(self) -> Text<'a> {
        self.reader.text
    }

    /// The next row, and the line on which it begins.
    ///
    /// # Errors
    /// If the text cannot be read, or the row does not have the table's width.
    #[inline]
    pub fn next_row(&mut self) -> Result<Option<(Line<'_>, &Cells)>, ReadError> {
        let Some(number) = self.next_in_place()?.or_else(|| self.next_undecided()) else {
            return Ok(None);
        };
        let cells = &self.reader.cells;
        let line = Line::new(self.reader.text.file(), number, cells.line());
        if !self.widths.contains(&cells.count()) {
            return Err(line.error(format!(
                "the row has {} cells, but the table has {} columns; a name or number that holds \
                 the separator needs double quotes, and a column of row numbers needs a name",
                cells.count(),
                self.widths.end()
            )));
        }
        Ok(Some((line, cells)))
    }

    /// In a table where some rows begin as comments do: those that were left out all the same.
    pub fn note(&self) -> Option<String> {
        let what = "a row is left out as a comment; if it begins with a name, put that in quotes";
        self.left_out
            .note(what)
            .filter(|_| !self.marked_names.is_empty())
    }

    #[inline]
    fn next_in_place(&mut self) -> Result<Option<u64>, ReadError> {
        while let Some(number) = self.reader.next()? {
            let cells = &self.reader.cells;
            if cells.is_numeric && number >= self.first_line {
                self.has_plain_row = true;
                return Ok(Some(number));
            }
            let is_header = cells.count() == self.header.len()
                && (cells.iter().zip(&self.header)).all(|(a, b)| a.eq_ignore_ascii_case(b));
            if number < self.first_line || is_header {
                continue;
            }
            if !cells.iter().any(is_marked) {
                self.has_plain_row = true;
                return Ok(Some(number));
            }
            let first = cells.get(0);
            if sample::is_plain_comment(cells.line(), first, cells.count()) {
                continue;
            }
            if !is_marked(cells.line()) {
                self.has_plain_row = true;
                let marked = cells.iter().filter(|cell| is_marked(cell));
                self.marked_names.extend(marked.map(str::to_owned));
            } else if !self.marked_names.contains(first) && !self.contents.is_name(first) {
                if cells.count() <= *self.widths.end() {
                    let cells = std::mem::take(&mut self.reader.cells);
                    self.undecided.push_back((number, cells));
                }
                continue;
            }
            return Ok(Some(number));
        }
        Ok(None)
    }

    fn next_undecided(&mut self) -> Option<u64> {
        while let Some((number, cells)) = self.undecided.pop_front() {
            if !self.has_plain_row || self.marked_names.contains(cells.get(0)) {
                self.reader.cells = cells;
                return Some(number);
            }
            (self.left_out).add(&Line::new(self.reader.text.file(), number, ""));
        }
        None
    }
}
