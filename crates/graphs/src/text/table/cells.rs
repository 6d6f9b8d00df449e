//! Splitting a line into cells.

use std::ops::Range;

use csv_core::{ReadRecordResult, Reader, ReaderBuilder};

/// What stands between cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    /// Any run of spaces and tabs.
    Spaces,
    /// One character, with the quoting of CSV.
    Mark(u8),
}

/// The cells of one row, trimmed, without the empty ones at its end.
#[derive(Debug, Default)]
pub(crate) struct Cells {
    text: String,
    ranges: Vec<Range<usize>>,
}

impl Cells {
    pub(crate) fn len(&self) -> usize {
        self.ranges.len()
    }

    /// The cell in `column`, from 0. Those beyond the last are empty.
    #[inline]
    pub(crate) fn get(&self, column: usize) -> &str {
        (self.ranges.get(column)).map_or("", |range| &self.text[range.clone()])
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|column| self.get(column))
    }

    fn reset(&mut self, text: &str) {
        text.clone_into(&mut self.text);
        self.ranges.clear();
    }

    fn push(&mut self, range: Range<usize>) {
        let cell = &self.text[range.clone()];
        let start = range.end - cell.trim_ascii_start().len();
        let (cell, end) = (cell.trim_ascii(), start + cell.trim_ascii().len());
        let quote = usize::from(cell.len() > 1 && cell.starts_with('"') && cell.ends_with('"'));
        self.ranges.push(start + quote..end - quote);
    }

    /// Quotes hold a cell together, `{` begins one that fills the line, and `#` begins a comment.
    pub(super) fn split_at_spaces(&mut self, line: &str) {
        self.reset(line);
        let mut rest = line.trim_ascii_start();
        while !rest.is_empty() && !super::super::is_comment(rest) {
            let word = || rest.bytes().position(|byte| byte.is_ascii_whitespace());
            let length = match rest.as_bytes()[0] {
                b'{' => None,
                b'"' => rest[1..].find('"').map(|inside| inside + 2).or_else(word),
                _ => word(),
            };
            let (start, length) = (line.len() - rest.len(), length.unwrap_or(rest.len()));
            self.push(start..start + length);
            rest = rest[length..].trim_ascii_start();
        }
    }
}

/// Gathers a row of CSV from one line, or from several if a quoted cell holds a line break.
pub(super) struct CsvRow {
    reader: Reader,
    bytes: Vec<u8>,
    ends: Vec<usize>,
    byte_count: usize,
    end_count: usize,
}

impl CsvRow {
    pub(super) fn new(mark: u8) -> Self {
        Self {
            reader: ReaderBuilder::new().delimiter(mark).build(),
            bytes: Vec::new(),
            ends: Vec::new(),
            byte_count: 0,
            end_count: 0,
        }
    }

    /// How much the unfinished row holds.
    pub(super) fn size(&self) -> usize {
        self.byte_count + self.end_count
    }

    /// Takes a line. If that ends the row, it fills `cells` and says so.
    pub(super) fn feed(&mut self, line: &str, cells: &mut Cells) -> bool {
        let room = self.size() + line.len() + 2;
        if self.bytes.len() < room {
            self.bytes.resize(room, 0);
            self.ends.resize(room, 0);
        }
        let mut is_complete = false;
        // To the reader, an empty input is the end of the file.
        for input in [line, "\n"].into_iter().filter(|input| !input.is_empty()) {
            let (result, _, bytes, ends) = self.reader.read_record(
                input.as_bytes(),
                &mut self.bytes[self.byte_count..],
                &mut self.ends[self.end_count..],
            );
            self.byte_count += bytes;
            self.end_count += ends;
            is_complete = result == ReadRecordResult::Record;
        }
        if is_complete {
            cells.reset(&String::from_utf8_lossy(&self.bytes[..self.byte_count]));
            let mut start = 0;
            for &end in &self.ends[..self.end_count] {
                cells.push(std::mem::replace(&mut start, end)..end);
            }
            while cells.ranges.pop_if(|last| last.start == last.end).is_some() {}
            (self.byte_count, self.end_count) = (0, 0);
        }
        is_complete
    }
}
