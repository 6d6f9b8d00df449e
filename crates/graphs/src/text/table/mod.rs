//! Tables as spreadsheets and programs write them: CSV, TSV, and columns set off by spaces.

mod cells;
mod sample;

use std::path::Path;

pub(crate) use cells::Cells;
use cells::{CsvRow, Separator};
pub(crate) use sample::{Sample, plain_name};

use super::{Line, MAX_LINE_BYTES, Occurrences, ReadError, Text, is_comment};

/// The rows of a table, without its title, header and comments.
pub(crate) struct Table<'a> {
    text: Text<'a>,
    /// Absent if spaces separate the cells.
    csv: Option<CsvRow>,
    cells: Cells,
    first_line: u64,
    header: Vec<String>,
    /// The most cells in a row.
    width: usize,
    /// Comments that could be rows whose first cell begins with the comment's mark.
    doubtful_comments: Occurrences,
    separator: Separator,
}

impl<'a> Table<'a> {
    /// Finds the separator and the header from the first rows. `is_header` knows the names that
    /// such a table's columns usually have.
    pub(crate) fn open(
        mut text: Text<'a>,
        is_header: impl Fn(&[String]) -> bool,
    ) -> Result<(Self, Sample), ReadError> {
        let (separator, sample) = Sample::take(text.preview()?.text, &is_header);
        let mut table = Self::new(text, separator);
        table.first_line = sample.first_line;
        if let Some(header) = &sample.header {
            table.header.clone_from(header);
            table.width = sample.width();
        }
        Ok((table, sample))
    }

    fn new(text: Text<'a>, separator: Separator) -> Self {
        Self {
            text,
            csv: match separator {
                Separator::Spaces => None,
                Separator::Mark(mark) => Some(CsvRow::new(mark)),
            },
            cells: Cells::default(),
            first_line: 0,
            header: Vec::new(),
            width: usize::MAX,
            doubtful_comments: Occurrences::default(),
            separator,
        }
    }

    /// Refuses rows of more than `width` cells.
    pub(crate) fn limit_width(&mut self, width: usize) {
        self.width = width;
    }

    pub(crate) fn text(&self) -> &Text<'a> {
        &self.text
    }

    pub(crate) fn file(&self) -> &Path {
        self.text.file()
    }

    /// The next row that is not empty, and the line on which it begins.
    pub(crate) fn next_row(&mut self) -> Result<Option<(Line<'_>, &Cells)>, ReadError> {
        while let Some(number) = self.read_cells()? {
            // Files that were joined repeat their header.
            if self.cells.len() == 0 || self.cells.iter().eq(&self.header) {
                continue;
            }
            let line = Line::new(self.text.file(), number, "");
            if self.cells.len() > self.width {
                return Err(line.error(format!(
                    "the row has {} cells, but the table has {} columns; a name or number that \
                     holds the separator needs double quotes",
                    self.cells.len(),
                    self.width
                )));
            }
            return Ok(Some((line, &self.cells)));
        }
        Ok(None)
    }

    /// What was left out that might have been a row.
    pub(crate) fn note(&self) -> Option<String> {
        self.doubtful_comments
            .note("a row that begins with # or % is left out as a comment; quote such a name")
    }

    fn read_cells(&mut self) -> Result<Option<u64>, ReadError> {
        while let Some(line) = self.text.next_line_as_it_is()? {
            let (number, content) = (line.number(), line.text().trim_ascii());
            if number < self.first_line || content.is_empty() {
                continue;
            }
            if is_comment(content) || content.starts_with('%') {
                if let Separator::Mark(mark) = self.separator
                    && content.contains(char::from(mark))
                    && !content[1..].starts_with(' ')
                {
                    self.doubtful_comments.add(&line);
                }
                continue;
            }
            let Some(csv) = &mut self.csv else {
                self.cells.split_at_spaces(content);
                return Ok(Some(number));
            };
            let mut is_complete = csv.feed(line.text(), &mut self.cells);
            while !is_complete {
                match self.text.next_line_as_it_is()? {
                    Some(line) if csv.size() <= MAX_LINE_BYTES => {
                        is_complete = csv.feed(line.text(), &mut self.cells);
                    }
                    _ => return Err(self.text.error_at(number, "a quote is never closed")),
                }
            }
            return Ok(Some(number));
        }
        Ok(None)
    }
}
