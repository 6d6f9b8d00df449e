//! Reading a text line by line, or whole.

use std::fmt::{self, Display};
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::decode::{Chunks, size};
use crate::{Line, MAX_LINE_BYTES, MAX_WHOLE_TEXT_BYTES, ReadError};

/// A text that is being read: unpacked, decoded, and split into lines.
pub struct Text<'a> {
    file: PathBuf,
    chunks: Chunks<'a>,
    buffer: String,
    /// Where the unread part of `buffer` begins.
    position: usize,
    lines_read: u64,
}

/// The start of a text.
#[derive(Clone, Copy, Debug)]
pub struct Preview<'a> {
    /// Its whole lines.
    pub text: &'a str,
    /// The same, and the start of the line that follows, which may be too long to be read.
    pub with_open_line: &'a str,
    /// Whether the text ends there.
    pub is_whole: bool,
}

impl Text<'static> {
    /// Opens a file.
    ///
    /// # Errors
    /// If it is missing, unreadable or a folder.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let path = path.as_ref();
        if path.is_dir() {
            return Err(ReadError::new(path, None, "this is a folder, not a file"));
        }
        match File::open(path) {
            Ok(file) => Ok(Self::new(path.into(), BufReader::new(file))),
            Err(error) => Err(ReadError::new(
                path,
                None,
                format!("cannot open it: {error}"),
            )),
        }
    }
}

impl<'a> Text<'a> {
    /// Reads what a file would hold from memory. Errors call it `name`.
    pub fn from_bytes(name: impl Into<PathBuf>, bytes: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self::new(name.into(), bytes.as_ref())
    }

    fn new(file: PathBuf, bytes: impl BufRead + Send + 'a) -> Self {
        Self {
            file,
            chunks: Chunks::new(bytes),
            buffer: String::new(),
            position: 0,
            lines_read: 0,
        }
    }

    /// Refuses the text once more than `bytes` of it have been unpacked. This never raises a limit.
    #[must_use]
    pub fn limited_to(mut self, bytes: u64) -> Self {
        self.chunks.limit = self.chunks.limit.min(bytes);
        self
    }

    /// The file's path, or the name given to the bytes.
    pub fn file(&self) -> &Path {
        &self.file
    }

    /// The next line that is not blank, trimmed, or `None` at the end.
    ///
    /// # Errors
    /// If the file cannot be read, is not text, or passes a limit.
    #[inline]
    pub fn next_line(&mut self) -> Result<Option<Line<'_>>, ReadError> {
        while let Some(range) = self.advance()? {
            if !self.buffer.as_bytes()[range.clone()]
                .trim_ascii()
                .is_empty()
            {
                let text = self.buffer[range].trim_ascii();
                return Ok(Some(Line::new(&self.file, self.lines_read, text)));
            }
        }
        Ok(None)
    }

    /// The next line, untrimmed, and even if it is blank.
    ///
    /// # Errors
    /// As [`next_line`](Self::next_line).
    #[inline]
    pub fn next_raw_line(&mut self) -> Result<Option<Line<'_>>, ReadError> {
        let range = self.advance()?;
        Ok(range.map(|range| Line::new(&self.file, self.lines_read, &self.buffer[range])))
    }

    /// Takes a line, and says where in the buffer it is.
    #[inline]
    fn advance(&mut self) -> Result<Option<Range<usize>>, ReadError> {
        loop {
            let rest = &self.buffer.as_bytes()[self.position..];
            let end = memchr::memchr(b'\n', rest);
            if end.unwrap_or(rest.len()) > MAX_LINE_BYTES {
                let cause = format!("the line is longer than {}", size(MAX_LINE_BYTES as u64));
                return Err(self.error_at(self.lines_read + 1, cause));
            } else if let Some(length) = end {
                self.position += length + 1;
                self.lines_read += 1;
                return Ok(Some(self.position - length - 1..self.position - 1));
            } else if !self.fill()? {
                return Ok(None);
            }
        }
    }

    /// What comes next, without taking it.
    ///
    /// # Errors
    /// If the file cannot be read, is not text, or passes a limit.
    pub fn preview(&mut self) -> Result<Preview<'_>, ReadError> {
        const PREVIEW_BYTES: usize = 256 << 10;
        let mut is_whole = false;
        while !is_whole && self.buffer.len() - self.position < PREVIEW_BYTES {
            is_whole = !self.fill()?;
        }
        let rest = &self.buffer[self.position..];
        Ok(Preview {
            text: &rest[..rest.rfind('\n').map_or(0, |end| end + 1)],
            with_open_line: rest,
            is_whole,
        })
    }

    /// The bytes that come next, whatever the length of their line. There are none at the end.
    pub(crate) fn unread_bytes(&mut self) -> Result<&[u8], ReadError> {
        while self.position == self.buffer.len() && self.fill()? {}
        Ok(&self.buffer.as_bytes()[self.position..])
    }

    /// Takes so many of the [`unread_bytes`](Self::unread_bytes).
    pub(crate) fn skip_bytes(&mut self, count: usize) {
        let taken = &self.buffer.as_bytes()[self.position..][..count];
        self.lines_read += memchr::memchr_iter(b'\n', taken).count() as u64;
        self.position += count;
    }

    /// The place of the line that was read last, without its text.
    pub fn last_line(&self) -> Line<'_> {
        let is_within = self.buffer.as_bytes()[..self.position].last();
        let begun = u64::from(is_within.is_some_and(|&byte| byte != b'\n'));
        Line::new(&self.file, (self.lines_read + begun).max(1), "")
    }

    /// The whole text, with every line ended by LF. Blank lines stay, and with them line numbers.
    ///
    /// # Errors
    /// If the file cannot be read, is not text, or is longer than [`MAX_WHOLE_TEXT_BYTES`].
    pub fn into_string(self) -> Result<String, ReadError> {
        let mut text = self.limited_to(MAX_WHOLE_TEXT_BYTES);
        while let Some(chunk) = text.next_chunk()? {
            text.buffer.push_str(&chunk);
        }
        Ok(text.buffer.split_off(text.position))
    }

    /// A fault on the line that was read last: at the end, the file's last line.
    pub fn error(&self, cause: impl Display) -> ReadError {
        self.last_line().error(cause)
    }

    /// A fault on an earlier line, such as a header that the rest contradicts.
    pub fn error_at(&self, line: u64, cause: impl Display) -> ReadError {
        ReadError::new(&self.file, Some(line), cause)
    }

    /// Adds a chunk to the unread part of the buffer, unless the text is at its end.
    fn fill(&mut self) -> Result<bool, ReadError> {
        let Some(chunk) = self.next_chunk()? else {
            return Ok(false);
        };
        self.buffer.drain(..std::mem::take(&mut self.position));
        self.buffer.push_str(&tidied(chunk));
        Ok(true)
    }

    fn next_chunk(&mut self) -> Result<Option<String>, ReadError> {
        let chunk = self.chunks.next();
        chunk.map_err(|cause| {
            let unread = memchr::memchr_iter(b'\n', &self.buffer.as_bytes()[self.position..]);
            self.error_at(self.lines_read + unread.count() as u64 + 1, cause)
        })
    }
}

/// Without what terminals, word processors, joined files and DOS leave behind.
fn tidied(mut chunk: String) -> String {
    if chunk.contains('\u{1b}') {
        // Line by line, so that a code that is never ended cannot swallow the lines below it.
        let plain = |line| anstream::adapter::strip_str(line).to_string();
        chunk = chunk.split('\n').map(plain).collect::<Vec<_>>().join("\n");
    }
    if chunk.is_ascii() && !chunk.ends_with("\u{1a}\n") {
        return chunk;
    }
    let spaces = ['\u{a0}', '\u{202f}', '\u{feff}', '\u{200b}', '\u{1a}'];
    chunk.replace(spaces, " ").replace('\u{2212}', "-")
}

impl fmt::Debug for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (out.debug_struct("Text"))
            .field("file", &self.file)
            .field("lines_read", &self.lines_read)
            .finish_non_exhaustive()
    }
}

/// Reads a small file whole: [`Text::open`], then [`Text::into_string`].
///
/// # Errors
/// As those two.
pub fn read_to_string(path: impl AsRef<Path>) -> Result<String, ReadError> {
    Text::open(path)?.into_string()
}
