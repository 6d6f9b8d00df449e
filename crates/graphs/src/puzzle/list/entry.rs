//! An instance of a list, as text.

use std::borrow::Cow;

use crate::puzzle::notation;
use crate::text::{ReadError, is_comment};

/// An instance as its file has it, whatever the puzzle.
#[derive(Default)]
pub(super) struct Entry<'a> {
    pub(super) line: u64,
    pub(super) id: Option<&'a str>,
    pub(super) start: Cow<'a, str>,
    pub(super) goal: Option<Cow<'a, str>>,
    pub(super) length: Option<&'a str>,
}

pub(super) type Add<'a> = dyn FnMut(Entry<'_>) -> Result<(), ReadError> + 'a;

/// A line without its comment, unless that leaves no word.
pub(super) fn content(line: &str) -> Option<&str> {
    let mut marks = line.match_indices('#').map(|(at, _)| at);
    let comment = marks.next().filter(|&at| is_comment(&line[at..]));
    let content = line[..comment.unwrap_or(line.len())].trim_matches(' ');
    notation::words(content).next().map(|_| content)
}
