//! Names that are the same, or that only look so.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// `name` with each accent joined to its letter. macOS often writes the two apart.
#[inline]
pub(super) fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || unicode_normalization::is_nfc(name) {
        Cow::Borrowed(name)
    } else {
        Cow::Owned(name.nfc().collect())
    }
}

/// What names share that differ only in case, spaces, the width of letters or a last full stop.
pub(super) fn outline(name: &str) -> String {
    let mut outline = if name.is_ascii() {
        name.to_ascii_lowercase()
    } else {
        name.nfkc().flat_map(char::to_lowercase).collect()
    };
    outline.retain(|letter| !letter.is_whitespace());
    outline.truncate(outline.trim_end_matches('.').len());
    outline
}
