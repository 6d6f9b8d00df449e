//! A text as a stream of bytes, for the parsers of other crates.

use std::io::{self, BufRead, Read};

use crate::{ReadError, Text};

/// Hands a text to a parser, with no limit on the length of a line, and counts the lines.
#[derive(Debug)]
pub struct ByteStream<'a> {
    text: Text<'a>,
    /// How much more the parser may take before [`allow`](Self::allow) is called again.
    allowance: usize,
    failure: Option<ReadError>,
}

impl<'a> ByteStream<'a> {
    /// The unread part of `text`.
    pub fn new(text: Text<'a>) -> Self {
        Self {
            text,
            allowance: 0,
            failure: None,
        }
    }

    /// Bounds what the parser can gather in one piece.
    pub fn allow(&mut self, bytes: usize) {
        self.allowance = bytes;
    }

    /// The text, whose last line is the one that the parser has reached.
    pub fn text(&self) -> &Text<'a> {
        &self.text
    }

    /// Why reading failed, if the cause is the file's and not the parser's.
    pub fn failure(&self) -> Option<ReadError> {
        self.failure.clone()
    }
}

impl BufRead for ByteStream<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let bytes = match self.allowance {
            0 => Err(self.text.error("a tag or value never ends")),
            _ => self.text.unread_bytes(),
        };
        bytes.map_err(|error| io::Error::other(self.failure.insert(error).clone()))
    }

    fn consume(&mut self, bytes: usize) {
        self.allowance = self.allowance.saturating_sub(bytes);
        self.text.skip_bytes(bytes);
    }
}

impl Read for ByteStream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
