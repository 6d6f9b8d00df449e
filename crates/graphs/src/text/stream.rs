//! A text as a stream of bytes, for the parsers of other crates.

use std::io::{self, BufRead, Read};

use super::{Line, ReadError, Text};

/// Hands out a text line by line, and so knows on which line its parser is.
pub(crate) struct ByteStream<'a> {
    text: Text<'a>,
    line: Vec<u8>,
    position: usize,
    /// How much more the parser may take before [`allow`](Self::allow) is called again.
    allowance: usize,
    failure: Option<ReadError>,
}

impl<'a> ByteStream<'a> {
    pub(crate) fn new(text: Text<'a>) -> Self {
        Self {
            text,
            line: Vec::new(),
            position: 0,
            allowance: 0,
            failure: None,
        }
    }

    /// Bounds what the parser can gather in one piece.
    pub(crate) fn allow(&mut self, bytes: usize) {
        self.allowance = bytes;
    }

    pub(crate) fn text(&self) -> &Text<'a> {
        &self.text
    }

    /// The line that the parser has reached.
    pub(crate) fn line(&self) -> Line<'_> {
        self.text.last_line()
    }

    /// Why reading failed, if the cause lay under the parser.
    pub(crate) fn failure(&self) -> Option<ReadError> {
        self.failure.clone()
    }

    fn next_line(&mut self) -> Result<(), ReadError> {
        self.line.clear();
        self.position = 0;
        if let Some(line) = self.text.next_line_as_it_is()? {
            let left = self.allowance.checked_sub(line.text().len() + 1);
            self.allowance = left.ok_or_else(|| line.error("a tag or value never ends"))?;
            self.line.extend_from_slice(line.text().as_bytes());
            self.line.push(b'\n');
        }
        Ok(())
    }
}

impl BufRead for ByteStream<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.position == self.line.len() {
            let filled = self.next_line();
            filled.map_err(|error| io::Error::other(self.failure.insert(error).clone()))?;
        }
        Ok(&self.line[self.position..])
    }

    fn consume(&mut self, bytes: usize) {
        self.position += bytes;
    }
}

impl Read for ByteStream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
