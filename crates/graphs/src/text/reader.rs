//! Reading a text line by line, or whole.

use std::fmt::{self, Display};
use std::fs::File;
use std::path::{Path, PathBuf};

use super::decode::{Blocks, Source};
use super::{Line, MAX_TEXT_BYTES, MAX_WHOLE_TEXT_BYTES, ReadError};

/// A text that is being read. See the [module](super) for what it accepts.
pub struct Text<'a> {
    file: PathBuf,
    blocks: Blocks<'a>,
    block: String,
    /// Where the next line begins in `block`.
    position: usize,
    lines_read: u64,
}

/// The start of a text, in whole lines.
#[derive(Clone, Copy)]
pub(crate) struct Preview<'a> {
    pub(crate) text: &'a str,
    pub(crate) is_whole: bool,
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
            Ok(file) => Ok(Self::new(path.into(), Box::new(file))),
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
        Self::new(name.into(), Box::new(bytes.as_ref()))
    }

    fn new(file: PathBuf, source: Source<'a>) -> Self {
        Self {
            file,
            blocks: Blocks::new(source, MAX_TEXT_BYTES),
            block: String::new(),
            position: 0,
            lines_read: 0,
        }
    }

    /// Refuses the text once more than `bytes` of it have been unpacked. This never raises a limit.
    #[must_use]
    pub fn limited_to(mut self, bytes: u64) -> Self {
        self.blocks.limit = self.blocks.limit.min(bytes);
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
        loop {
            let rest = &self.block.as_bytes()[self.position..];
            let Some(length) = rest.iter().position(|&byte| byte == b'\n') else {
                if self.refill()? {
                    continue;
                }
                return Ok(None);
            };
            let line = self.position..self.position + length;
            self.position += length + 1;
            self.lines_read += 1;
            if !rest[..length].iter().all(u8::is_ascii_whitespace) {
                let text = self.block[line].trim_ascii();
                return Ok(Some(Line::new(&self.file, self.lines_read, text)));
            }
        }
    }

    /// The next line, untrimmed, and even if it is blank.
    #[inline]
    pub(crate) fn next_line_as_it_is(&mut self) -> Result<Option<Line<'_>>, ReadError> {
        if self.position == self.block.len() && !self.refill()? {
            return Ok(None);
        }
        let rest = &self.block[self.position..];
        let line = rest.split_once('\n').map_or(rest, |(line, _)| line);
        self.position += line.len() + 1;
        self.lines_read += 1;
        Ok(Some(Line::new(&self.file, self.lines_read, line)))
    }

    /// The lines that come next, without taking them.
    pub(crate) fn preview(&mut self) -> Result<Preview<'_>, ReadError> {
        const PREVIEW_BYTES: usize = 256 << 10;
        let mut is_whole = false;
        while !is_whole && self.block.len() - self.position < PREVIEW_BYTES {
            match self.next_block()? {
                Some(block) => self.block.push_str(&tidied(block)),
                None => is_whole = true,
            }
        }
        let text = &self.block[self.position..];
        Ok(Preview { text, is_whole })
    }

    /// The place of the line that was read last, without its text.
    pub(crate) fn last_line(&self) -> Line<'_> {
        Line::new(&self.file, self.lines_read.max(1), "")
    }

    /// The whole text, with every line ended by LF. Blank lines stay, and with them line numbers.
    ///
    /// # Errors
    /// If the file cannot be read, is not text, or is longer than [`MAX_WHOLE_TEXT_BYTES`].
    pub fn into_string(self) -> Result<String, ReadError> {
        let mut text = self.limited_to(MAX_WHOLE_TEXT_BYTES);
        let mut whole = text.block.split_off(text.position);
        while let Some(block) = text.next_block()? {
            text.lines_read += block.matches('\n').count() as u64;
            whole.push_str(&block);
        }
        Ok(whole)
    }

    /// A fault on the line that was read last: at the end, the file's last line.
    pub fn error(&self, cause: impl Display) -> ReadError {
        self.error_at(self.lines_read.max(1), cause)
    }

    /// A fault on an earlier line, such as a header that the rest contradicts.
    pub fn error_at(&self, line: u64, cause: impl Display) -> ReadError {
        ReadError::new(&self.file, Some(line), cause)
    }

    fn refill(&mut self) -> Result<bool, ReadError> {
        let Some(block) = self.next_block()? else {
            return Ok(false);
        };
        self.block = tidied(block);
        self.position = 0;
        Ok(true)
    }

    fn next_block(&mut self) -> Result<Option<String>, ReadError> {
        let block = self.blocks.next();
        block.map_err(|cause| {
            let previewed = self.block[self.position..].matches('\n').count() as u64;
            self.error_at(self.lines_read + previewed + 1, cause)
        })
    }
}

/// Without what word processors, joined files and DOS leave behind.
fn tidied(block: String) -> String {
    if block.is_ascii() && !block.ends_with("\u{1a}\n") {
        return block;
    }
    let spaces = ['\u{a0}', '\u{202f}', '\u{feff}', '\u{200b}', '\u{1a}'];
    block.replace(spaces, " ").replace('\u{2212}', "-")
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
