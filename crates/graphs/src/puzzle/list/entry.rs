//! An instance of a list, as text.

use std::borrow::Cow;

use halfway_text::{ReadError, is_comment};

use crate::puzzle::notation;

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

/// A row's line without its comment, and its cells.
pub(super) struct ListRow<'a> {
    pub(super) content: &'a str,
    pub(super) cells: Vec<&'a str>,
}

/// A row without the comment at its end, unless that leaves no word.
pub(super) fn list_row<'a>(
    line: &'a str,
    cells: impl Iterator<Item = &'a str>,
) -> Option<ListRow<'a>> {
    let content = without_comment(line);
    let cells = cells
        .take_while(|cell| !is_comment(cell))
        .map(without_comment)
        .collect();
    notation::words(content)
        .next()
        .map(|_| ListRow { content, cells })
}

fn without_comment(text: &str) -> &str {
    let comment = text.find('#').filter(|&at| is_comment(&text[at..]));
    text[..comment.unwrap_or(text.len())].trim_end()
}
