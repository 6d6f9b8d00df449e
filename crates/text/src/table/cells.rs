//! Splitting lines into cells.

use std::ops::Range;

use csv_core::{ReadRecordResult, Reader, ReaderBuilder};

use crate::{MAX_LINE_BYTES, ReadError, Text, is_comment};

/// What stands between cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    /// Any run of spaces and tabs.
    Spaces,
    /// One character, with the quoting of CSV.
    Mark(u8),
}

/// Whether `text` begins as a comment does.
#[inline]
pub(super) fn is_marked(text: &str) -> bool {
    match text.as_bytes() {
        [b'%' | b'~', ..] | [b'/', b'/', ..] => true,
        _ => is_comment(text),
    }
}

/// The cells of one row, trimmed, without the empty ones at its end.
#[derive(Debug, Default)]
pub struct Cells {
    /// The row's first line, followed by the cells of a row that has quotes.
    text: String,
    line_length: usize,
    ranges: Vec<Range<usize>>,
    /// Whether the line is only digits, points and separators, as most are.
    pub(super) is_numeric: bool,
}

impl Cells {
    /// How many there are.
    #[inline]
    pub fn count(&self) -> usize {
        self.ranges.len()
    }

    /// The cell in `column`, from 0. Those beyond the last are empty.
    #[inline]
    pub fn get(&self, column: usize) -> &str {
        (self.ranges.get(column)).map_or("", |range| &self.text[range.clone()])
    }

    /// All of them.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.count()).map(|column| self.get(column))
    }

    #[inline]
    pub(super) fn line(&self) -> &str {
        self.text[..self.line_length].trim_ascii()
    }

    #[inline]
    fn push(&mut self, range: Range<usize>) {
        let cell = &self.text.as_bytes()[range.clone()];
        let start = range.end - cell.trim_ascii_start().len();
        let cell = cell.trim_ascii();
        let quote = usize::from(matches!(cell, [b'"', .., b'"']));
        self.ranges.push(start + quote..start + cell.len() - quote);
    }

    /// The quick way to split a line of numbers. It gives up at any other byte.
    #[inline]
    fn split_numbers(&mut self, line: &[u8], separator: Separator) -> bool {
        let mark = match separator {
            Separator::Spaces => b' ',
            Separator::Mark(mark) => mark,
        };
        let mut start = 0;
        for (at, &byte) in line.iter().enumerate() {
            if byte == mark && start < at {
                self.ranges.push(start..at);
                start = at + 1;
            } else if !byte.is_ascii_digit() && byte != b'.' {
                return false;
            }
        }
        self.ranges.push(start..line.len());
        true
    }

    /// Splits a line, unless it has quotes that need a parser of CSV. Brackets hold a cell together.
    #[inline]
    fn split(&mut self, line: &str, separator: Separator) -> bool {
        self.text.clear();
        self.text.push_str(line);
        self.line_length = line.len();
        self.ranges.clear();
        self.is_numeric = self.split_numbers(line.as_bytes(), separator);
        if self.is_numeric {
            return true;
        }
        self.ranges.clear();
        let (bytes, is_spaced) = (line.as_bytes(), separator == Separator::Spaces);
        let (mut start, mut at, mut brackets_close) = (0, 0, true);
        while let Some(&byte) = bytes.get(at) {
            match byte {
                _ if separator == Separator::Mark(byte) || is_spaced && byte <= b' ' => {
                    if !is_spaced || start < at {
                        self.push(start..at);
                    }
                    start = at + 1;
                }
                b'"' if start == at && !is_spaced => return false,
                b'"' if start == at => at += line[at + 1..].find('"').map_or(0, |end| end + 1),
                b'(' | b'[' | b'{' if brackets_close => match closing_bracket(&bytes[at..]) {
                    Some(length) => at += length,
                    None => brackets_close = false,
                },
                // In the first two cells, `#name` may be a name.
                b'#' if is_spaced
                    && start == at
                    && at > 0
                    && is_comment(&line[at..])
                    && (self.count() > 1
                        || bytes.get(at + 1).is_none_or(u8::is_ascii_whitespace)) =>
                {
                    return true;
                }
                _ => {}
            }
            at += 1;
        }
        self.push(start..at);
        true
    }
}

/// Where the bracket that opens `bytes` is closed. A dictionary may hold any text.
fn closing_bracket(bytes: &[u8]) -> Option<usize> {
    if bytes[0] == b'{' && matches!(bytes.get(1), Some(b'\'' | b'"')) {
        return memchr::memrchr(b'}', bytes);
    }
    let mut depth = 0;
    bytes.iter().position(|byte| {
        depth += i32::from(b"([{".contains(byte)) - i32::from(b")]}".contains(byte));
        depth == 0
    })
}

/// Reads a text's rows, with its comments and titles among them.
pub(super) struct RowReader<'a> {
    pub(super) text: Text<'a>,
    pub(super) cells: Cells,
    separator: Separator,
    /// Made for the first row that has quotes.
    csv: Option<Box<Reader>>,
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl<'a> RowReader<'a> {
    pub(super) fn new(text: Text<'a>, separator: Separator) -> Self {
        Self {
            text,
            cells: Cells::default(),
            separator,
            csv: None,
            bytes: Vec::new(),
            ends: Vec::new(),
        }
    }

    /// Fills `cells` from the next line that has any, and gives its number.
    #[inline]
    pub(super) fn next(&mut self) -> Result<Option<u64>, ReadError> {
        while let Some(line) = self.text.next_raw_line()? {
            let number = line.number();
            // A quote in a comment must not run on into the rows below.
            if !self.cells.split(line.text(), self.separator) && !is_marked(self.cells.line()) {
                self.split_quoted(number)?;
            }
            while self
                .cells
                .ranges
                .pop_if(|last| last.start == last.end)
                .is_some()
            {}
            if self.cells.count() > 0 {
                return Ok(Some(number));
            }
        }
        Ok(None)
    }

    /// Splits the line in `cells` as CSV, with those that follow if a quoted cell holds line breaks.
    fn split_quoted(&mut self, number: u64) -> Result<(), ReadError> {
        let mark = match self.separator {
            Separator::Mark(mark) => mark,
            Separator::Spaces => b' ',
        };
        let csv =
            (self.csv).get_or_insert_with(|| ReaderBuilder::new().delimiter(mark).build().into());
        let (mut input, mut bytes, mut ends) = (format!("{}\n", self.cells.text), 0, 0);
        loop {
            self.bytes.resize(bytes + input.len(), 0);
            self.ends.resize(ends + input.len(), 0);
            let (result, _, more_bytes, more_ends) = csv.read_record(
                input.as_bytes(),
                &mut self.bytes[bytes..],
                &mut self.ends[ends..],
            );
            (bytes, ends) = (bytes + more_bytes, ends + more_ends);
            if result == ReadRecordResult::Record {
                break;
            }
            match self.text.next_raw_line()? {
                Some(line) if bytes + ends <= MAX_LINE_BYTES => {
                    input = format!("{}\n", line.text());
                }
                _ => return Err(self.text.error_at(number, "a quote is never closed")),
            }
        }
        let (offset, cells) = (self.cells.line_length, &mut self.cells);
        cells
            .text
            .push_str(&String::from_utf8_lossy(&self.bytes[..bytes]));
        cells.ranges.clear();
        let mut start = offset;
        for end in self.ends[..ends].iter().map(|end| offset + end) {
            cells.push(std::mem::replace(&mut start, end)..end);
        }
        Ok(())
    }
}
