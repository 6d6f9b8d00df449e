//! Breaking text into lines.

use crate::layout::escape;

/// Breaks text into lines of at most `width` columns, between words where it can.
pub(crate) fn wrap(text: &str, width: usize) -> Vec<String> {
    let options =
        textwrap::Options::new(width).word_splitter(textwrap::WordSplitter::NoHyphenation);
    let lines = text.lines().map(escape::plain);
    let wrapped = lines.flat_map(|line| {
        let parts = textwrap::wrap(line.trim(), &options);
        parts.into_iter().map(String::from).collect::<Vec<_>>()
    });
    wrapped.filter(|line| !line.is_empty()).collect()
}
